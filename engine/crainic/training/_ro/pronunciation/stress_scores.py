"""Scores stress on word lists and on running text."""

import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from crainic._core.options import SpeechOptions
from crainic._core.tables import read_table
from crainic._languages.ro.pronunciation.letter_rules import STRESS_MARK
from crainic._languages.ro.pronunciation.stress import StressModel
from crainic.pipeline import plan_speech
from crainic.training._common.figures import Figure, share
from crainic.training._ro.pronunciation.batches import in_chunks
from crainic.training._ro.pronunciation.dictionaries import mend_imperfect
from crainic.training._ro.pronunciation.held_out_words import in_tenth
from crainic.training._ro.pronunciation.paradigms import Stressed

_SHORTEST_ROOT = 4


def place_all(model: StressModel, test: Sequence[Stressed]) -> list[int]:
    return [at for chunk in in_chunks(test) for at in model.place([(word, kind) for word, kind, _ in chunk])]


def score_placed(name: str, placed: list[int], test: Sequence[Stressed], note: str = "") -> list[Figure]:
    pairs = list(zip(placed, test, strict=True))
    return [
        share(name, (at == entry.stress for at, entry in pairs), note),
        share(
            f"{name}, the list's imperfects mended",
            (at == mend_imperfect(entry).stress for at, entry in pairs),
        ),
    ]


def score_word_list(model: StressModel, test: Sequence[Stressed]) -> Iterator[Figure]:
    yield from score_placed("stress on stress-racai-test", place_all(model, test), test, "published: 99.11")
    alone = place_all(StressModel(model.labeller, None, 0, 0), test)
    yield share(
        "the labeller alone", (at == e.stress for at, e in zip(alone, test, strict=True)), "published: 98.80"
    )
    assert model.ngrams is not None
    guesses = [(model.ngrams.place(word), stress) for word, _, stress in test]
    yield share("the n-grams alone", (at == stress for (at, _), stress in guesses), "published: 99.11")
    yield share("the n-grams above their threshold", (at == stress for (at, sure), stress in guesses if sure))


def split_by_lemma(
    entries: Sequence[Stressed], stems: Mapping[str, set[str]], test: Sequence[Stressed]
) -> tuple[list[Stressed], list[Stressed]]:
    """Training words and test words that share no lemma: a tenth of hunspell-ro's stems is for testing."""
    test = [entry for entry in test if any(map(in_tenth, stems.get(entry.word, ())))]
    apart = {stem for entry in test for stem in stems[entry.word]}
    roots = {stem.rstrip("aeiuă") for stem in apart}

    def related(word: str) -> bool:
        if word in stems:
            return not apart.isdisjoint(stems[word])
        # A form that hunspell-ro lacks is judged by how it starts.
        return any(word[:size] in roots for size in range(_SHORTEST_ROOT, len(word) + 1))

    return [entry for entry in entries if not related(entry.word)], test


def score_running_text(data: Path) -> Iterator[Figure]:
    """Through the whole front end, lexicon and tagger included."""
    own = sorted(Path(__file__).parent.glob("running_text*.txt"))
    for path in (data.parent / "cases" / "stress.txt", *own):
        if path.exists():
            outcomes = [right for (line,) in read_table(path) for _, right in check_line(line)]
            yield share(f"stress on running text, {path.name}", outcomes)


def check_line(line: str) -> Iterator[tuple[str, bool]]:
    """Each word that has a mark in `line`, and whether the engine stresses that syllable."""
    stressed: set[int] = set()
    for _, phrases in plan_speech(line.replace(STRESS_MARK, ""), SpeechOptions(), None):
        for lexeme in (word.lexeme for phrase in phrases for word in phrase.words):
            index = lexeme.stress or 0
            start = lexeme.word.span[0] + sum(len(syllable.letters) for syllable in lexeme.syllables[:index])
            stressed.update(range(start, start + len(lexeme.syllables[index].letters)))
    for count, match in enumerate(re.finditer(rf"[\w-]*({STRESS_MARK})[\w-]+", line)):
        yield match[0], match.start(1) - count in stressed
