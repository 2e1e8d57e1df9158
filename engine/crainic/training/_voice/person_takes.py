"""Taking in a person's recordings: `metadata.csv`, whose lines are `name|text`, and `wavs/`."""

import csv
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
import soundfile
import soxr

from crainic._core.audio import SAMPLE_RATE
from crainic._core.decoding import decode_text
from crainic._core.errors import CrainicError
from crainic._core.translation import tr
from crainic._languages.ro.phones import PHONE_SET
from crainic.training._voice.shards import (
    SHARD_SAMPLES,
    Clip,
    Samples,
    add_shard,
    fingerprint,
    list_shards,
    read_clips,
    tidy,
)
from crainic.training._voice.transcript import transcribe

_LONGEST_CLIP = 60  # Seconds. Alignment takes time by the square of the length.
_PHONES_A_SECOND = 0.7, 30


def import_corpus(corpus: Path, voice: Path, tell: Callable[[str], None]) -> list[str]:
    """Bring the voice's recordings in line with the corpus. Returns a line for each clip that was skipped."""
    skipped: list[str] = []
    entries = {_key(path, text): (name, path, text) for name, path, text in _entries(corpus, skipped)}
    if not entries:
        raise CrainicError(
            tr("{csv} names no clip that is in {wavs}", csv=corpus / "metadata.csv", wavs=corpus / "wavs")
        )
    total, stale = len(entries), []
    for shard in list_shards(voice):
        keys = {clip.name for clip in read_clips(shard, PHONE_SET)}
        if keys <= entries.keys() and shard.exists():
            entries = {key: entry for key, entry in entries.items() if key not in keys}
        else:
            stale.append(shard)
    batch: list[tuple[Clip, Samples]] = []
    fresh = []
    for count, (key, (name, path, text)) in enumerate(entries.items(), total - len(entries) + 1):
        try:
            batch.append(_read_clip(key, path, text))
        except ValueError as error:
            skipped.append(tr("Skipped {name}: {error}.", name=name, error=error))
        if batch and (count == total or sum(clip.length for clip, _ in batch) >= SHARD_SAMPLES):
            fresh.append(add_shard(voice, batch))
            batch = []
            tell(tr("Read {count} of {total} clips.", count=count, total=total))
    if not fresh and len(entries) == total:
        raise CrainicError(
            tr("no clip of {corpus} can be used. {skipped}", corpus=corpus, skipped=skipped[-1])
        )
    # Only its table goes now: the voice that was built before still needs the sound, until it is replaced.
    for shard in set(stale).difference(fresh):
        shard.with_suffix(".tsv").unlink()
    return skipped


def _entries(corpus: Path, skipped: list[str]) -> Iterator[tuple[str, Path, str]]:
    files = {key: path for path in sorted((corpus / "wavs").glob("*")) for key in (path.stem, path.name)}
    for number, line in enumerate(decode_text((corpus / "metadata.csv").read_bytes()).split("\n"), 1):
        cells = [cell.strip() for cell in _cells(line) if cell.strip()]
        if len(cells) == 1:
            skipped.append(
                tr("Skipped line {number} of metadata.csv: it is not a name, a | and a text.", number=number)
            )
        elif cells and (path := files.get(Path(cells[0]).name)):
            yield cells[0], path, cells[-1]
        elif cells:
            skipped.append(tr("Skipped {clip}: it is not in wavs/.", clip=cells[0]))


def _cells(line: str) -> list[str]:
    """A spreadsheet may have saved the line with its own separator and quotes."""
    if "|" in line:
        return line.strip().strip('"').replace('"|', "|").split("|")
    separator = min("\t;,", key=lambda mark: (line + mark).index(mark))
    name, *text = next(csv.reader([line], delimiter=separator), None) or [""]
    return [name, separator.join(text)]


def _key(path: Path, text: str) -> str:
    """It changes when the clip is recorded again or its text is corrected."""
    status = path.stat() if path.is_file() else path.lstat()
    return " ".join(
        f"{path.stem} ({fingerprint(text, str(status.st_size), str(status.st_mtime_ns))})".split()
    )


def _read_clip(key: str, path: Path, text: str) -> tuple[Clip, Samples]:
    if not path.is_file():
        raise ValueError(tr("it is not a file"))
    try:
        with soundfile.SoundFile(path) as file:
            if file.frames > _LONGEST_CLIP * file.samplerate:
                raise ValueError(tr("it is over {limit} seconds long", limit=_LONGEST_CLIP))
            sound = file.read(dtype="float32", always_2d=True).mean(axis=1)
            samples = tidy(soxr.resample(sound, file.samplerate, SAMPLE_RATE).astype(np.float32))
    except soundfile.LibsndfileError as error:
        raise ValueError(tr("it cannot be read ({cause})", cause=error.error_string.rstrip("."))) from error
    _, transcript = transcribe(text)
    phones = sum(len(phones) for word in transcript for phones, _ in word.syllables)
    slowest, fastest = _PHONES_A_SECOND
    if not slowest <= phones * SAMPLE_RATE / len(samples) <= fastest:
        raise ValueError(tr("its length does not match its text"))
    return Clip(key, len(samples), transcript), samples
