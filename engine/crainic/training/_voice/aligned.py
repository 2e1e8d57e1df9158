"""A voice's recordings, measured and aligned with their phones."""

import zipfile
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, fields
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from platformdirs import user_cache_path

from crainic._core.audio import SAMPLE_RATE
from crainic._core.errors import CrainicError
from crainic._core.phones import PhoneSet
from crainic._core.storage import damaged
from crainic._core.translation import tr
from crainic._diagnostics.pitch import HOP
from crainic.training._voice.acoustics import Acoustics, measure
from crainic.training._voice.aligner import Alignment, Chain, align
from crainic.training._voice.shards import Clip, fingerprint, list_shards, read_clips, read_sound

_MEASURES_VERSION = 1
_WRONG_TRANSCRIPT = 5.0  # Robust standard deviations of a clip's mean doubt.
_LEAST_WRONG_DOUBT = 3.0
_UNREADABLE = OSError, ValueError, EOFError, KeyError, zipfile.BadZipFile


@dataclass(frozen=True, slots=True)
class Placed:
    clip: Clip
    chain: Chain
    first_frame: int


@dataclass(frozen=True, slots=True)
class AlignedVoice:
    """All shards as one long recording."""

    shards: list[Path]
    acoustics: Acoustics
    kept: list[tuple[Placed, Alignment]]
    skipped: list[Clip]
    """Those whose sound does not match their text."""

    def report(self) -> list[str]:
        return [
            *(
                tr("Skipped {clip}: its sound does not match its text.", clip=clip.name.partition(" (")[0])
                for clip in self.skipped
            ),
            tr(
                "Kept {count} of {total} clips, {minutes:.1f} minutes.",
                count=len(self.kept),
                total=len(self.kept) + len(self.skipped),
                minutes=sum(item.clip.length for item, _ in self.kept) / SAMPLE_RATE / 60,
            ),
        ]


def align_voice(voice: Path, phone_set: PhoneSet, tell: Callable[[str], None]) -> AlignedVoice:
    shards = list_shards(voice)
    if not shards:
        raise CrainicError(tr("{recordings} holds no recordings", recordings=voice / "recordings"))
    acoustics, placed, too_short = _gather(shards, phone_set, tell)
    if not placed:
        raise CrainicError(
            tr("every clip in {recordings} is too short for its text", recordings=voice / "recordings")
        )
    tell(tr("Aligning {count} clips.", count=len(placed)))
    alignments = _alignments(shards, [item.chain for item in placed])
    wrong = _wrong_transcripts(alignments)
    kept = [(placed[at], alignments[at]) for at in np.flatnonzero(~wrong)]
    return AlignedVoice(
        shards, acoustics, kept, too_short + [placed[at].clip for at in np.flatnonzero(wrong)]
    )


def _gather(
    shards: Sequence[Path], phone_set: PhoneSet, tell: Callable[[str], None]
) -> tuple[Acoustics, list[Placed], list[Clip]]:
    """The measures, the clips, and those that are too short for their phones."""
    parts, placed, too_short = [], [], []
    first_frame = 0
    for count, shard in enumerate(shards, 1):
        clips, part = read_clips(shard, phone_set), shard_measures(shard)
        if sum(clip.length for clip in clips) != np.abs(part.periods).sum():
            raise damaged(shard, tr("its length is not that of its clips"))
        start = 0
        for clip in clips:
            chain = Chain.of(part.mfcc[start : start + clip.length // HOP], clip.transcript, phone_set)
            if len(chain.mfcc) >= len(chain.states):
                placed.append(Placed(clip, chain, first_frame + start))
            else:
                too_short.append(clip)
            start += clip.length // HOP
        parts.append(Acoustics(part.mfcc[:start], part.pitch[:start], part.periods))
        first_frame += start
        tell(tr("Measured {count} of {total} shards.", count=count, total=len(shards)))
    whole = (np.concatenate([getattr(part, field.name) for part in parts]) for field in fields(Acoustics))
    return Acoustics(*whole), placed, too_short


def _cache_path(*shards: Path) -> Path:
    """Measures are kept, so that an interrupted or extended build does not take them again."""
    names = [f"{shard.stem}-{shard.stat().st_size}-{_MEASURES_VERSION}" for shard in shards]
    folder = user_cache_path("crainic") / "measures"
    folder.mkdir(parents=True, exist_ok=True)
    return folder / f"{names[0] if len(names) == 1 else fingerprint(*names)}.npz"


def shard_measures(shard: Path) -> Acoustics:
    path = _cache_path(shard)
    with suppress(*_UNREADABLE), np.load(path) as arrays:
        return Acoustics(**arrays)
    acoustics = measure(read_sound(shard))
    np.savez(path, **{field.name: getattr(acoustics, field.name) for field in fields(acoustics)})
    return acoustics


def _alignments(shards: Sequence[Path], chains: Sequence[Chain]) -> list[Alignment]:
    path = _cache_path(*shards).with_suffix(".aligned.npz")
    states, ends = np.concatenate([c.states for c in chains]), np.cumsum([len(c.mfcc) for c in chains])
    with suppress(*_UNREADABLE), np.load(path) as arrays:
        if np.array_equal(arrays["states"], states):
            paths, doubts = (np.split(arrays[name], ends[:-1]) for name in ("paths", "doubts"))
            return list(map(Alignment, paths, doubts))
    found = align(chains)
    np.savez(
        path,
        states=states,
        paths=np.concatenate([alignment.path for alignment in found]),
        doubts=np.concatenate([alignment.doubts for alignment in found]),
    )
    return found


def _wrong_transcripts(alignments: Sequence[Alignment]) -> NDArray[np.bool_]:
    doubts = np.array([alignment.doubts.mean() for alignment in alignments])
    middle = np.median(doubts)
    spread = 1.48 * np.median(np.abs(doubts - middle))
    return doubts > max(middle + _WRONG_TRANSCRIPT * spread, _LEAST_WRONG_DOUBT)
