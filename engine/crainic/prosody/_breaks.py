"""Where a sentence is cut into phrases."""

from collections.abc import Sequence
from itertools import pairwise

from crainic.prosody._classes import class_of, is_weak, leans
from crainic.prosody._tree import Stretch, Token, Tree, same_chunk, shipped_tree
from crainic.utterance import Lexeme, PhrasedWord

CLITIC, WORD, SLIGHT, INTERMEDIATE, INTONATIONAL = range(5)
"""The ToBI break indices."""
SHORTEST_PHRASE, LONGEST_PHRASE = 4, 20
"""In syllables."""
_LIKELY = 0.5
# Factors on the rating of a gap where a breath might be taken.
_INSIDE_CHUNK, _INSIDE_TOKEN, _SHORT_PIECE = 0.1, 0.001, 0.01


def place_breaks(lexemes: Sequence[Lexeme], tree: Tree | None = None) -> tuple[PhrasedWord, ...]:
    """Give every word the ToBI break index that follows it."""
    tree = tree or shipped_tree()
    tokens = [Token(each.word.text.lower(), class_of(each).name, len(each.syllables)) for each in lexemes]
    syllables = sum(token.syllables for token in tokens)
    indices: list[int] = []
    for end, lexeme in enumerate(lexemes, 1):
        word, is_last, start = lexeme.word, end == len(lexemes), len(indices)
        if is_last or word.punctuation or word.pause is not None:
            indices += _break_stretch(lexemes[start:end], Stretch(tokens[start:end], syllables), tree)
            indices.append(INTONATIONAL if is_last or word.punctuation not in ("", ",") else INTERMEDIATE)
    return tuple(map(PhrasedWord, lexemes, indices))


def _break_stretch(lexemes: Sequence[Lexeme], stretch: Stretch, tree: Tree) -> list[int]:
    """The index of each gap between two punctuation marks."""
    before = stretch.syllables_before
    indices, ratings, starts = [], [], [0]
    for gap, (left, right) in enumerate(pairwise(lexemes)):
        if leans(left):
            indices.append(CLITIC if is_weak(left) else WORD)
            ratings.append(0.0)
            continue
        rating = tree.chance(stretch.features(gap, starts[-1]))
        if left.word.span == right.word.span:
            rating *= _INSIDE_TOKEN
        elif same_chunk(*stretch.tokens[gap : gap + 2]):
            rating *= _INSIDE_CHUNK
        ratings.append(rating)
        if rating <= _LIKELY:
            indices.append(WORD)
        elif min(before[gap + 1] - before[starts[-1]], before[-1] - before[gap + 1]) < SHORTEST_PHRASE:
            indices.append(SLIGHT)
        else:
            indices.append(INTERMEDIATE)
            starts.append(gap + 1)
    phrases = list(pairwise([*starts, len(lexemes)]))
    while phrases:
        start, end = phrases.pop()
        if before[end] - before[start] > LONGEST_PHRASE and (cut := _find_breath(ratings, before, start, end)):
            indices[cut - 1] = INTERMEDIATE
            phrases += (start, cut), (cut, end)
    return indices


def _find_breath(ratings: Sequence[float], before: Sequence[int], start: int, end: int) -> int | None:
    """The word before which the words from `start` to `end` are best cut, if they may be cut at all."""

    def worth(cut: int) -> float:
        shorter = min(before[cut] - before[start], before[end] - before[cut])
        return ratings[cut - 1] * min(shorter, LONGEST_PHRASE / 2) * (_SHORT_PIECE if shorter < SHORTEST_PHRASE else 1)

    return max((cut for cut in range(start + 1, end) if ratings[cut - 1]), key=worth, default=None)
