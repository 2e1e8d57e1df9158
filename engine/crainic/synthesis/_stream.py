"""From planned sentences to chunks of sound, with their pauses and events."""

from collections import deque
from collections.abc import Iterable, Iterator

from crainic._core.audio import AudioChunk, MarkEvent, WordEvent
from crainic._core.options import DEFAULT_RATE, PAUSE_ELASTICITY, SpeechOptions
from crainic.synthesis._ensemble import Ensemble
from crainic.utterance import Mark, Phrase, Sentence, Span


class Speech:
    """One utterance."""

    def __init__(self, options: SpeechOptions, voice: Ensemble) -> None:
        self._options, self._voice = options, voice
        self._marks: deque[Mark] = deque()
        self._last_span: Span | None = None
        self._starts_sentence = self._starts_phrase = False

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
                yield AudioChunk(
                    b"", self._voice.sample_rate, tuple(MarkEvent(0, mark.name) for mark in self._marks)
                )
                self._marks.clear()

    def _silence(self, seconds: float) -> Iterator[AudioChunk]:
        """Pauses shrink faster than sounds as the rate goes up."""
        tempo, rate = DEFAULT_RATE / self._options.rate, self._voice.sample_rate
        samples = round(seconds * min(tempo, tempo**PAUSE_ELASTICITY) * rate)
        for done in range(0, samples, rate // 2):
            yield AudioChunk(bytes(2 * min(samples - done, rate // 2)), rate)

    def _phrase(self, phrase: Phrase) -> Iterator[AudioChunk]:
        self._starts_phrase = True
        phrase = phrase._replace(awaited=self._last_span is None)
        spans = (word.lexeme.word.span for word in phrase.words)
        for pcm, offsets in self._voice.render(phrase, self._options):
            events = [event for offset in offsets for event in self._events(next(spans), offset)]
            yield AudioChunk(pcm, self._voice.sample_rate, tuple(events))

    def _events(self, span: Span, offset: int) -> Iterator[WordEvent | MarkEvent]:
        while self._marks and self._marks[0].position <= span[0]:
            yield MarkEvent(offset, self._marks.popleft().name)
        if span != self._last_span:
            yield WordEvent(offset, span, self._starts_sentence, starts_phrase=self._starts_phrase)
        self._last_span, self._starts_sentence, self._starts_phrase = span, False, False
