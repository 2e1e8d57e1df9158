"""Choosing what to record: our own prompts, then sentences picked greedily for the sounds that they add."""

import heapq
import re
from collections import Counter
from collections.abc import Collection, Hashable, Iterable, Iterator, Sequence
from functools import cache
from pathlib import Path

from crainic._tables import read_table
from crainic.lexical._pronounce import pronounce
from crainic.synthesis._segments import (
    IN_PHRASE,
    LAST,
    LEFT,
    PHONE,
    RIGHT,
    SILENCE,
    STRESS,
    SpokenWord,
    describe,
    spoken_word,
)
from crainic.training._data import read_lines, read_rows
from crainic.utterance import PhrasedWord, Tagged, Word

# Openly licensed and in today's language, each with its weight in deciding which sounds are common.
_TEXTS = {
    "subtitles-xed": 3.0,
    "social": 2.0,
    "children-stories": 3.0,
    "ro-sts": 1.0,
    "ronec": 1.0,
    "apps-and-sites": 1.0,
    "common-voice": 0.5,
    "flores": 1.0,
    "ntrex": 1.0,
    "mlqe-wikipedia": 0.5,
    "xquad": 0.5,
}
_WORD = r"[a-pr-vxzăâîșț]+(?:-[a-zăâîșț]+)*"
_PLAIN_SENTENCE = re.compile(rf"[A-PR-VZĂÂÎȘȚ](?:{_WORD})?(?:,? {_WORD}){{4,17}}[.?!]")
_LEAST_FREQUENCY = 60  # On the keyboard list's scale; rarer words are often slips.
_PHONES_A_MINUTE = 760
_SHARED_RUN = 4


def own_prompts() -> list[str]:
    return [prompt for row in read_table(Path(__file__).with_name("prompts.tsv")) for prompt in row]


def write_script(data: Path | None, minutes: float, held_out: Iterable[str] = ()) -> list[str]:
    """The prompts in the order of their worth. None shares four words in a row with a held-out sentence."""
    barred = {run for sentence in held_out for run in _runs(sentence)}
    script = [prompt for prompt in own_prompts() if barred.isdisjoint(_runs(prompt))]
    if data is not None:
        pool = {text: weight for text, weight in _plain_sentences(data) if barred.isdisjoint(_runs(text))}
        script += _most_useful(pool, script, minutes * _PHONES_A_MINUTE)
    return script


def _words(text: str) -> list[str]:
    return re.findall(r"[\w-]+", text.lower())


def _runs(text: str) -> set[tuple[str, ...]]:
    words = _words(text)
    return {tuple(words[at : at + _SHARED_RUN]) for at in range(len(words) - _SHARED_RUN + 1)}


def _plain_sentences(data: Path) -> Iterator[tuple[str, float]]:
    rows = read_rows(data / "lists" / "aosp-ro.tsv.xz", header=False)
    common = {form for form, frequency in rows if int(frequency) >= _LEAST_FREQUENCY}
    for name, weight in _TEXTS.items():
        for line in read_lines(data / "text" / f"{name}.txt.xz"):
            for text in re.split(r"(?<=[.?!]) ", line):
                if _PLAIN_SENTENCE.fullmatch(text) and common.issuperset(_words(text)):
                    yield text, weight


@cache
def _sound_of(word: str) -> SpokenWord:
    """Out of context, which is quick and close enough for counting sounds."""
    (lexeme,) = pronounce([Tagged(Word(word, (0, len(word))), "", "")])
    return spoken_word(PhrasedWord(lexeme, 1))


def _sounds(text: str) -> tuple[Counter[Hashable], int]:
    """A text's diphones (plain, and by stress and phrase-final position), triphones and words; its length."""
    sounds: Counter[Hashable] = Counter(_words(text))
    length = 0
    for phrase in text.split(","):
        for row in describe([_sound_of(word) for word in _words(phrase)]).tolist():
            place = (row[STRESS], row[IN_PHRASE] == LAST)
            sounds.update([(row[LEFT], row[PHONE]), (row[LEFT], row[PHONE], place), tuple(row[: RIGHT + 1])])
            if row[RIGHT] == SILENCE:
                sounds[row[PHONE], SILENCE] += 1
            length += 1
    return sounds, length


def _most_useful(pool: dict[str, float], taken: Collection[str], phones: float) -> Sequence[str]:
    """Greedy choice. A sound's worth falls as it is collected, so a stale gain is an upper bound."""
    sounds = {text: _sounds(text) for text in (*pool, *taken)}
    commonness: Counter[Hashable] = Counter()
    for text, weight in pool.items():
        commonness.update(dict.fromkeys(sounds[text][0], weight))
    worth = {sound: count**0.5 for sound, count in commonness.items()}
    collected: Counter[Hashable] = Counter()

    def take(text: str) -> int:
        collected.update(sounds[text][0])
        return sounds[text][1]

    def gain(text: str) -> float:
        found, length = sounds[text]
        # Each recording also costs its edges, which keeps very short sentences from winning.
        return sum(worth[sound] / (1 + collected[sound]) for sound in found) / (length + 8)

    phones -= sum(map(take, taken))
    queue = sorted((-gain(text), text) for text in pool if text not in taken)
    chosen = []
    while queue and phones > 0:
        _, text = heapq.heappop(queue)
        entry = (-gain(text), text)
        if queue and entry > queue[0]:
            heapq.heappush(queue, entry)
        else:
            chosen.append(text)
            phones -= take(text)
    return chosen
