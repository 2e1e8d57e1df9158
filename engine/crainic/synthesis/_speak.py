"""From planned sentences to chunks of sound, with their pauses and events."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator

import numpy as np
from numpy.typing import NDArray

from crainic._audio import AudioChunk, MarkEvent, WordEvent
from crainic._options import DEFAULT_RATE, SpeechOptions
from crainic.synthesis._psola import Joiner
from crainic.synthesis._search import Units, select_units
from crainic.synthesis._sound import SAMPLE_RATE
from crainic.synthesis._targets import plan_targets
from crainic.synthesis._unpack import Voice
from crainic.utterance import Mark, Phrase, Sentence, Span

_SILENCE_CHUNK = SAMPLE_RATE // 2
_PAUSE_ELASTICITY = 1.5

UnitListener = Callable[[Units, NDArray[np.intp]], None]
"""Hears which units the next chunk holds, and where in it each starts."""


class Speech:
    """One utterance."""

    def __init__(self, options: SpeechOptions, voice: Voice, on_units: UnitListener | None = None) -> None:
        self._options, self._voice, self._on_units = options, voice, on_units
        self._marks: deque[Mark] = deque()
        self._last_span: Span | None = None
        self._starts_sentence = False

    def chunks(self, plan: Iterable[tuple[Sentence, tuple[Phrase, ...]]]) -> Iterator[AudioChunk]:
        # A pause waits for the phrase after it, so that the next utterance does not wait for the last one.
        pause = 0.0
        for sentence, phrases in plan:
            self._marks.extend(sentence.marks)
            self._starts_sentence = True
            if sentence.pause_before:
                yield from self._silence(sentence.pause_before)
                pause = 0.0
            for phrase in phrases:
                yield from self._silence(pause)
                yield from self._phrase(phrase)
                pause = phrase.pause
                if phrase.words[-1].lexeme.word.pause is not None:
                    yield from self._silence(pause)
                    pause = 0.0
            # A stretch with nothing to say still yields, so that a caller can stop in it.
            if self._marks or not phrases:
                yield AudioChunk(b"", SAMPLE_RATE, tuple(MarkEvent(0, mark.name) for mark in self._marks))
                self._marks.clear()

    def _silence(self, seconds: float) -> Iterator[AudioChunk]:
        """Pauses shrink faster than sounds as the rate goes up."""
        tempo = DEFAULT_RATE / self._options.rate
        samples = round(seconds * min(tempo, tempo**_PAUSE_ELASTICITY) * SAMPLE_RATE)
        for done in range(0, samples, _SILENCE_CHUNK):
            yield AudioChunk(bytes(2 * min(samples - done, _SILENCE_CHUNK)), SAMPLE_RATE)

    def _phrase(self, phrase: Phrase) -> Iterator[AudioChunk]:
        targets = plan_targets(phrase, self._options, self._voice)
        joiner = Joiner(targets, self._voice)
        words = deque(zip(targets.word_starts, phrase.words, strict=True))
        done = 0
        for units in select_units(targets, self._voice):
            samples, starts = joiner.join(units)
            if self._on_units:
                self._on_units(units, starts)
            events: list[WordEvent | MarkEvent] = []
            while words and words[0][0] < done + len(units):
                start, word = words.popleft()
                events += self._events(word.lexeme.word.span, int(starts[start - done]))
            done += len(units)
            yield AudioChunk(samples.tobytes(), SAMPLE_RATE, tuple(events))

    def _events(self, span: Span, offset: int) -> Iterator[WordEvent | MarkEvent]:
        while self._marks and self._marks[0].position <= span[0]:
            yield MarkEvent(offset, self._marks.popleft().name)
        if span != self._last_span:
            yield WordEvent(offset, span, self._starts_sentence)
        self._last_span, self._starts_sentence = span, False
