"""Where a sentence is cut into phrases."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import pairwise

from crainic._core.storage import SHIPPED, Model
from crainic._core.tables import table_beside
from crainic._languages.ro.grammar.word_classes import CLASSES, FINITE, class_of, is_weak, leans
from crainic._languages.ro.numbers.cardinals import digit_names
from crainic.prosody._breaths import SHORTEST_PHRASE, find_breaths
from crainic.prosody._digit_runs import with_careful_digits
from crainic.prosody._forest import Forest
from crainic.prosody._gaps import Gap, describe_gaps
from crainic.prosody._phrases import CLITIC, INTERMEDIATE, INTONATIONAL, SLIGHT, WORD
from crainic.prosody._tree import FORMAT, GapWord, Stretch, Tree, Vocabulary
from crainic.utterance import Lexeme, Origin, PhrasedWord

_LIKELY = 0.5
_SURELY_PUNCTUATED = 0.7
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
    """It knows where writers punctuate."""
    return Tree(Model(SHIPPED / "breaks", FORMAT), VOCABULARY)


@cache
def shipped_pauses() -> Forest:
    """It knows where a reader falls silent."""
    return Forest(Model(SHIPPED / "pauses", FORMAT), VOCABULARY)


@cache
def _digit_names() -> frozenset[str]:
    return frozenset(digit_names().values())


def stretch_of(lexemes: Sequence[Lexeme], writers: Tree) -> Stretch:
    tokens = [
        GapWord(each.word.text.lower(), class_of(each).name, len(each.syllables), each.word.punctuation)
        for each in lexemes
    ]
    return Stretch(tokens, sum(token.syllables for token in tokens), writers.habits, VOCABULARY)


def place_breaks(
    lexemes: Sequence[Lexeme], tree: Tree | None = None, pauses: Forest | None = None
) -> tuple[PhrasedWord, ...]:
    """Give every word the ToBI break index that follows it."""
    tree, pauses = tree or shipped_tree(), pauses or shipped_pauses()
    lexemes = with_careful_digits(lexemes, _digit_names())
    stretch = stretch_of(lexemes, tree)
    gaps = describe_gaps(stretch, tree, pauses.habits)
    rated = iter(pauses.chances([gap.features for gap in gaps if gap.features]))
    chances = [next(rated) if gap.features else 0.0 for gap in gaps]
    words: list[PhrasedWord] = []
    for end, lexeme in enumerate(lexemes):
        word, is_last = lexeme.word, end == len(lexemes) - 1
        if is_last or word.punctuation or word.pause is not None:
            words += _break_between(len(words), end, lexemes, stretch, gaps, chances)
            if is_last or word.punctuation not in ("", ","):
                words.append(PhrasedWord(lexeme, INTONATIONAL))
            else:
                # The groups of a code or a number must be heard apart, whatever a reader of prose does.
                is_ours = Origin.TYPED is not word.origin or word.span == lexemes[end + 1].word.span
                words.append(PhrasedWord(lexeme, INTERMEDIATE, silent=is_ours or chances[end] > _LIKELY))
    return tuple(words)


def _break_between(
    first: int,
    last: int,
    lexemes: Sequence[Lexeme],
    stretch: Stretch,
    gaps: Sequence[Gap],
    chances: list[float],
) -> Iterator[PhrasedWord]:
    """The words from one punctuation mark to the next, but for the last."""
    before = stretch.syllables_before
    indices, ratings, starts = {}, {}, [first]
    for gap in range(first, last):
        left, right = lexemes[gap : gap + 2]
        if leans(left):
            indices[gap], ratings[gap] = CLITIC if is_weak(left) else WORD, 0.0
            continue
        factor = 1.0
        if left.word.span == right.word.span:
            # A pause in "o mie două sute treizeci" would make two numbers; one after "lei" does no harm.
            factor = _INSIDE_NUMBER if stretch.tokens[gap].kind == "numeral" else _INSIDE_TOKEN
        elif VOCABULARY.same_chunk(*stretch.tokens[gap : gap + 2]):
            factor = _INSIDE_CHUNK
        chances[gap] *= factor
        ratings[gap] = gaps[gap].punctuated * factor
        if chances[gap] <= _LIKELY and ratings[gap] <= _SURELY_PUNCTUATED:
            indices[gap] = SLIGHT if ratings[gap] > _LIKELY else WORD
        elif min(before[gap + 1] - before[starts[-1]], before[last + 1] - before[gap + 1]) < SHORTEST_PHRASE:
            indices[gap] = SLIGHT
        else:
            indices[gap] = INTERMEDIATE
            starts.append(gap + 1)
    for start, end in pairwise([*starts, last + 1]):
        indices |= dict.fromkeys(find_breaths(stretch, ratings, start, end), INTERMEDIATE)
    return (PhrasedWord(lexemes[gap], index, silent=chances[gap] > _LIKELY) for gap, index in indices.items())
