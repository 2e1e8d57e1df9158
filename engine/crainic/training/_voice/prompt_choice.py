"""Choosing what to record: our own prompts, then sentences picked greedily for the sounds that they add."""

import heapq
import re
from collections import Counter
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass

from crainic._core.phones import PhoneSet
from crainic.synthesis._acoustic.contexts import (
    IN_PHRASE,
    LAST,
    LEFT,
    PHONE,
    RIGHT,
    STRESS,
    SpokenWord,
    describe,
)
from crainic.training._voice.transcript import Transcript

_PHONES_A_MINUTE = 760
_SHARED_RUN = 4


@dataclass(frozen=True, slots=True, kw_only=True)
class PromptLanguage:
    """What it takes to record a language."""

    code: str
    phone_set: PhoneSet
    teacher_symbols: Mapping[str, str]
    """For the phones that the teacher does not take in IPA."""
    own_prompts: list[str]
    sentences: Callable[[], Iterable[tuple[str, float]]]
    """More to choose from, each with its weight in deciding which sounds are common."""
    transcribe: Callable[[str], tuple[str, Transcript]]
    """A prompt's words in letters and in phones; no phones if it cannot be said."""
    sounds_of: Callable[[str], Sequence[SpokenWord]]
    """Of a phrase. It is asked of every sentence, so it may trade care for speed."""


def write_script(language: PromptLanguage, minutes: float, held_out: Iterable[str] = ()) -> list[str]:
    """The prompts in the order of their worth. None shares four words in a row with a held-out sentence."""
    barred = {run for sentence in held_out for run in _runs(sentence)}
    script = [prompt for prompt in language.own_prompts if barred.isdisjoint(_runs(prompt))]
    pool = {text: weight for text, weight in language.sentences() if barred.isdisjoint(_runs(text))}
    return [*script, *_most_useful(language, pool, script, minutes * _PHONES_A_MINUTE)] if pool else script


def words_of(text: str) -> list[str]:
    return re.findall(r"[\w-]+", text.lower())


def _runs(text: str) -> set[tuple[str, ...]]:
    words = words_of(text)
    return {tuple(words[at : at + _SHARED_RUN]) for at in range(len(words) - _SHARED_RUN + 1)}


def _sounds(language: PromptLanguage, text: str) -> tuple[Counter[Hashable], int]:
    """A text's diphones (plain, and by stress and phrase-final position), triphones and words; its length."""
    sounds: Counter[Hashable] = Counter(words_of(text))
    length, silence = 0, language.phone_set.silence
    for phrase in text.split(","):
        for row in describe(language.sounds_of(phrase), language.phone_set).tolist():
            place = (row[STRESS], row[IN_PHRASE] == LAST)
            sounds.update([(row[LEFT], row[PHONE]), (row[LEFT], row[PHONE], place), tuple(row[: RIGHT + 1])])
            if row[RIGHT] == silence:
                sounds[row[PHONE], silence] += 1
            length += 1
    return sounds, length


def _most_useful(
    language: PromptLanguage, pool: dict[str, float], taken: Collection[str], phones: float
) -> Sequence[str]:
    """Greedy choice. A sound's worth falls as it is collected, so a stale gain is an upper bound."""
    sounds = {text: _sounds(language, text) for text in (*pool, *taken)}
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
