"""Whisper as a listener: how sure it is of each word that a clip should hold."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
import soxr
from faster_whisper import WhisperModel
from faster_whisper.audio import pad_or_trim
from faster_whisper.tokenizer import Tokenizer
from numpy.typing import NDArray
from platformdirs import user_cache_path

from crainic._core.audio import SAMPLE_RATE

RATE = 16_000
_WINDOW = 29 * RATE  # The model pays for 30 seconds however short the clip.
_GAP = np.zeros(int(0.3 * RATE), np.float32)

Clip = tuple[str, NDArray[np.float32]]
"""A text, and the samples that should say it."""


def load_whisper(threads: int = 0, size: str = "small") -> WhisperModel:
    folder = user_cache_path("crainic-tools") / f"whisper-{size}-int8"
    if not (folder / "model.bin").exists():
        from ctranslate2.converters import TransformersConverter

        files = ["tokenizer.json", "preprocessor_config.json"]
        converter = TransformersConverter(f"openai/whisper-{size}", copy_files=files)
        converter.convert(str(folder), quantization="int8", force=True)
    return WhisperModel(str(folder), device="cpu", compute_type="int8", cpu_threads=threads)


class Recognizer:
    """Scores the known text in one pass, which is quicker and steadier than comparing a free transcript."""

    def __init__(self, language: str = "ro", size: str = "small") -> None:
        self._whisper = load_whisper(1, size)
        self._tokenizer = Tokenizer(self._whisper.hf_tokenizer, True, task="transcribe", language=language)

    def surprises(self, clips: Sequence[Clip]) -> list[list[float]]:
        """For each clip, the negative log probability of each of its words, in nats."""
        return [words for batch in self._batches(clips) for words in self._score(batch)]

    def compare(self, texts: Sequence[str], samples: NDArray[np.float32]) -> list[float]:
        """The surprise at each of several readings of one clip."""
        ((_, sound),) = next(self._batches([("", samples)]))
        heard = self._hear([sound])
        return [sum(self._read(heard, [text])[0]) for text in texts]

    def _batches(self, clips: Sequence[Clip]) -> Iterator[list[Clip]]:
        batch: list[Clip] = []
        length = 0
        for text, samples in clips:
            resampled = soxr.resample(samples, SAMPLE_RATE, RATE)
            if batch and length + len(resampled) > _WINDOW:
                yield batch
                batch, length = [], 0
            batch.append((text, resampled * (0.8 / max(float(np.abs(resampled).max()), 1e-6))))
            length += len(resampled) + len(_GAP)
        if batch:
            yield batch

    def _score(self, batch: list[Clip]) -> list[list[float]]:
        return self._read(self._hear([samples for _, samples in batch]), [text for text, _ in batch])

    def _hear(self, sounds: Sequence[NDArray[np.float32]]) -> tuple[object, int]:
        """What the encoder makes of them, and their length in its frames."""
        features = self._whisper.feature_extractor(
            np.concatenate([part for own in sounds for part in (_GAP, own)])
        )
        return self._whisper.encode(pad_or_trim(features)), min(features.shape[-1], 3000)

    def _read(self, heard: tuple[object, int], lines: Sequence[str]) -> list[list[float]]:
        encoded, frames = heard
        texts = [[self._tokenizer.encode(f" {word}") for word in line.split()] for line in lines]
        tokens = [token for words in texts for word in words for token in word]
        (result,) = self._whisper.model.align(encoded, self._tokenizer.sot_sequence, [tokens], frames)
        chances = iter(result.text_token_probs)
        return [[self._surprise(word, chances) for word in words] for words in texts]

    def _surprise(self, word: list[int], chances: Iterator[float]) -> float:
        heard = [(token, next(chances)) for token in word]
        # Whether a pause is written as a comma or a full stop says nothing of the sounds.
        spoken = (chance for token, chance in heard if self._tokenizer.decode([token]).strip(",;:.?!…"))
        return -sum(math.log(max(chance, 1e-9)) for chance in spoken)
