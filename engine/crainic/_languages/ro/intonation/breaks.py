"""Where a sentence is cut into phrases."""

from collections.abc import Sequence
from functools import cache
from itertools import pairwise

from crainic._core.storage import SHIPPED, Model
from crainic._core.tables import table_beside
from crainic._languages.ro.grammar.word_classes import CLASSES, FINITE, class_of, is_weak, leans
from crainic.prosody._breaths import SHORTEST_PHRASE, find_breaths
from crainic.prosody._phrases import CLITIC, INTERMEDIATE, INTONATIONAL, SLIGHT, WORD
from crainic.prosody._tree import FORMAT, GapWord, Stretch, Tree, Vocabulary
from crainic.utterance import Lexeme, PhrasedWord

_LIKELY = 0.5
# Factors on a gap's chance, which leave it to a breath that has no better place.
_INSIDE_CHUNK, _INSIDE_TOKEN, _INSIDE_NUMBER = 0.02, 0.03, 1e-6
VOCABULARY = Vocabulary(
    [kind.name for kind in CLASSES],
    FINITE,
    table_beside(__file__, "break_cues"),
    table_beside(__file__, "chunks"),
)


@cache
def shipped_tree() -> Tree:
    return Tree(Model(SHIPPED / "breaks", FORMAT), VOCABULARY)


def place_breaks(lexemes: Sequence[Lexeme], tree: Tree | None = None) -> tuple[PhrasedWord, ...]:
    """Give every word the ToBI break index that follows it."""
    tree = tree or shipped_tree()
    tokens = [GapWord(each.word.text.lower(), class_of(each).name, len(each.syllables)) for each in lexemes]
    syllables = sum(token.syllables for token in tokens)
    indices: list[int] = []
    for end, lexeme in enumerate(lexemes, 1):
        word, is_last, start = lexeme.word, end == len(lexemes), len(indices)
        if is_last or word.punctuation or word.pause is not None:
            indices += _break_stretch(
                lexemes[start:end], Stretch(tokens[start:end], syllables, tree.habits, VOCABULARY), tree
            )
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
        chance = tree.chance(stretch.features(gap, starts[-1]))
        if left.word.span == right.word.span:
            # A pause in "o mie două sute treizeci" would make two numbers; one after "lei" does no harm.
            chance *= _INSIDE_NUMBER if stretch.tokens[gap].kind == "numeral" else _INSIDE_TOKEN
        elif VOCABULARY.same_chunk(*stretch.tokens[gap : gap + 2]):
            chance *= _INSIDE_CHUNK
        ratings.append(chance)
        if chance <= _LIKELY:
            indices.append(WORD)
        elif min(before[gap + 1] - before[starts[-1]], before[-1] - before[gap + 1]) < SHORTEST_PHRASE:
            indices.append(SLIGHT)
        else:
            indices.append(INTERMEDIATE)
            starts.append(gap + 1)
    for start, end in pairwise([*starts, len(lexemes)]):
        for gap in find_breaths(stretch, ratings, start, end):
            indices[gap] = INTERMEDIATE
    return indices
