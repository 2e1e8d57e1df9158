"""A voice's recordings: compressed shards that are only ever added to, each with the phones that were read.

`recordings/NAME.ogg` holds clips end to end, and `NAME.tsv` has a row for each: its name, its length in
samples, its transcript, and the recognizer's surprise at each word if it was screened.
"""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import soundfile
from numpy.typing import NDArray

from crainic._core.audio import SAMPLE_RATE
from crainic._core.phones import PhoneSet
from crainic._core.storage import damaged
from crainic._core.tables import read_table
from crainic._core.translation import tr
from crainic.training._voice.transcript import Transcript, format_transcript, parse_transcript

SHARD_SAMPLES = 150 * SAMPLE_RATE
_COMPRESSION = 0.65  # About 43 kbit/s.
_FRAME = SAMPLE_RATE // 100
_MARGIN_FRAMES = 8
_SPEECH_LEVEL = 0.11
_HIGHEST_PEAK = 0.9

Samples = NDArray[np.float32]


@dataclass(frozen=True, slots=True)
class Clip:
    name: str
    length: int
    transcript: Transcript
    surprises: tuple[float, ...] = ()


def fingerprint(*parts: str) -> str:
    return hashlib.sha256("\n".join(parts).encode()).hexdigest()[:10]


def tidy(samples: Samples) -> Samples:
    """At the one speech level, with only a little of the silence at each end. Silence raises `ValueError`."""
    frames = samples[: len(samples) // _FRAME * _FRAME].reshape(-1, _FRAME)
    power = frames.var(axis=1)
    if len(power) < _MARGIN_FRAMES or not 1e-8 < power.max() < np.inf:
        raise ValueError(tr("it holds no sound"))
    audible = np.flatnonzero(power > power.max() / 20_000)
    kept = frames[max(audible[0] - _MARGIN_FRAMES, 0) : audible[-1] + 1 + _MARGIN_FRAMES].ravel()
    kept = kept - kept.mean()
    level = np.sqrt(power[power > power.max() / 10].mean())
    return kept * min(_SPEECH_LEVEL / level, _HIGHEST_PEAK / np.abs(kept).max())


def list_shards(voice: Path) -> list[Path]:
    """The sound files that are complete. The table is written last."""
    return [table.with_suffix(".ogg") for table in sorted((voice / "recordings").glob("*.tsv"))]


def read_clips(shard: Path, phone_set: PhoneSet) -> list[Clip]:
    table = shard.with_suffix(".tsv")
    try:
        return [
            Clip(
                name,
                int(length),
                parse_transcript(phones, phone_set),
                tuple(map(float, "".join(heard).split())),
            )
            for name, length, phones, *heard in read_table(table)
        ]
    except (OSError, ValueError) as error:
        raise damaged(table, error) from error


def read_sound(shard: Path) -> Samples:
    try:
        return soundfile.read(shard, dtype="float32")[0]
    except soundfile.LibsndfileError as error:
        raise damaged(shard, error.error_string) from error


def add_shard(voice: Path, clips: Sequence[tuple[Clip, Samples]]) -> Path:
    rows = [
        "\t".join(
            (clip.name, str(clip.length), format_transcript(clip.transcript), _format(clip.surprises))
        ).rstrip()
        for clip, _ in clips
    ]
    shard = voice / "recordings" / f"{fingerprint(*rows)}.ogg"
    shard.parent.mkdir(parents=True, exist_ok=True)
    with soundfile.SoundFile(shard, "w", SAMPLE_RATE, 1, compression_level=_COMPRESSION) as file:
        for _, samples in clips:
            # libsndfile's Vorbis encoder overflows its stack on a long write.
            for at in range(0, len(samples), SAMPLE_RATE):
                file.write(samples[at : at + SAMPLE_RATE])
    partial = shard.with_suffix(".partial")
    partial.write_text("".join(f"{row}\n" for row in rows), encoding="utf-8")
    partial.replace(shard.with_suffix(".tsv"))
    return shard


def _format(surprises: Sequence[float]) -> str:
    return " ".join(f"{surprise:.1f}" for surprise in surprises)
