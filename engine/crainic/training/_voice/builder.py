"""Turning a voice's recordings into its unit index."""

import zipfile
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, fields
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from platformdirs import user_cache_path

from crainic._core.audio import SAMPLE_RATE
from crainic._core.errors import CrainicError, ModelError
from crainic._core.phones import PhoneSet
from crainic._core.storage import damaged
from crainic._core.translation import tr
from crainic._diagnostics.pitch import HOP
from crainic.synthesis._acoustic.contexts import LEFT, PHONE
from crainic.synthesis._manifest import Manifest
from crainic.synthesis._units.index import DROPPED, StoredVoice, UnitIndex, save_voice
from crainic.training._voice.acoustics import Acoustics, measure
from crainic.training._voice.aligner import Alignment, Chain, align
from crainic.training._voice.cutting import Cuts, cut
from crainic.training._voice.shards import Clip, list_shards, read_clips, read_sound
from crainic.training._voice.unit_index import build_index

_MEASURES_VERSION = 1
_WRONG_TRANSCRIPT = 5.0  # Robust standard deviations of a clip's mean doubt.
_LEAST_WRONG_DOUBT = 3.0


@dataclass(frozen=True, slots=True)
class _Placed:
    clip: Clip
    chain: Chain
    first_frame: int


def index_voice(voice: Path, phone_set: PhoneSet, tell: Callable[[str], None]) -> list[str]:
    """Write the voice's index, and return the lines of a report."""
    shards, replaced = list_shards(voice), _replaced_shards(voice)
    if not shards:
        raise CrainicError(tr("{recordings} holds no recordings", recordings=voice / "recordings"))
    acoustics, placed, too_short = _gather(shards, phone_set, tell)
    if not placed:
        raise CrainicError(
            tr("every clip in {recordings} is too short for its text", recordings=voice / "recordings")
        )
    tell(tr("Aligning {count} clips.", count=len(placed)))
    aligned = list(zip(placed, align([item.chain for item in placed]), strict=True))
    wrong = _wrong_transcripts([alignment for _, alignment in aligned])
    report = [
        tr("Skipped {clip}: its sound does not match its text.", clip=clip.name.partition(" (")[0])
        for clip in (*too_short, *(placed[at].clip for at in np.flatnonzero(wrong)))
    ]
    kept = [pair for pair, is_wrong in zip(aligned, wrong, strict=True) if not is_wrong]

    tell(tr("Cutting units."))
    doubts = np.zeros(len(acoustics.mfcc), np.float32)
    for item, alignment in kept:
        doubts[item.first_frame :][: len(alignment.doubts)] = alignment.doubts
    index, reasons = build_index(_cut_all(kept, phone_set), doubts, acoustics, phone_set)
    save_voice(voice, index, shards)
    for shard in replaced:
        shard.unlink(missing_ok=True)
    minutes = sum(item.clip.length for item, _ in kept) / SAMPLE_RATE / 60
    report += [
        tr("Dropped {count} units {reason}.", count=count, reason=tr(reason))
        for reason, count in reasons.items()
        if count
    ]
    return [
        *report,
        tr(
            "Kept {count} of {total} clips, {minutes:.1f} minutes.",
            count=len(kept),
            total=len(placed),
            minutes=minutes,
        ),
        *_coverage(index, phone_set),
    ]


def _replaced_shards(voice: Path) -> set[Path]:
    """Those of the voice as it was built before that the corpus has no more use for."""
    with suppress(ModelError):
        return {voice / name for name in StoredVoice.open(Manifest.read(voice)).shards}.difference(
            list_shards(voice)
        )
    return set()


def _gather(
    shards: Sequence[Path], phone_set: PhoneSet, tell: Callable[[str], None]
) -> tuple[Acoustics, list[_Placed], list[Clip]]:
    """All shards as one long recording, its clips, and those that are too short for their phones."""
    parts, placed, too_short = [], [], []
    first_frame = 0
    for count, shard in enumerate(shards, 1):
        clips, part = read_clips(shard, phone_set), _measures(shard)
        if sum(clip.length for clip in clips) != np.abs(part.periods).sum():
            raise damaged(shard, tr("its length is not that of its clips"))
        start = 0
        for clip in clips:
            chain = Chain.of(part.mfcc[start : start + clip.length // HOP], clip.transcript, phone_set)
            if len(chain.mfcc) >= len(chain.states):
                placed.append(_Placed(clip, chain, first_frame + start))
            else:
                too_short.append(clip)
            start += clip.length // HOP
        parts.append(Acoustics(part.mfcc[:start], part.pitch[:start], part.periods))
        first_frame += start
        tell(tr("Measured {count} of {total} shards.", count=count, total=len(shards)))
    whole = (np.concatenate([getattr(part, field.name) for part in parts]) for field in fields(Acoustics))
    return Acoustics(*whole), placed, too_short


def _measures(shard: Path) -> Acoustics:
    """Kept in the cache, so that an interrupted or extended build does not measure a shard again."""
    path = (
        user_cache_path("crainic")
        / "measures"
        / f"{shard.stem}-{shard.stat().st_size}-{_MEASURES_VERSION}.npz"
    )
    with suppress(OSError, ValueError, EOFError, zipfile.BadZipFile), np.load(path) as arrays:
        return Acoustics(**arrays)
    acoustics = measure(read_sound(shard))
    path.parent.mkdir(parents=True, exist_ok=True)
    np.savez(path, **{field.name: getattr(acoustics, field.name) for field in fields(acoustics)})
    return acoustics


def _wrong_transcripts(alignments: Sequence[Alignment]) -> NDArray[np.bool_]:
    doubts = np.array([alignment.doubts.mean() for alignment in alignments])
    middle = np.median(doubts)
    spread = 1.48 * np.median(np.abs(doubts - middle))
    return doubts > max(middle + _WRONG_TRANSCRIPT * spread, _LEAST_WRONG_DOUBT)


def _cut_all(aligned: Sequence[tuple[_Placed, Alignment]], phone_set: PhoneSet) -> Cuts:
    """It opens with a silence, which holds whatever comes before the first phone."""
    parts = [Cuts.silence(phone_set)]
    for item, alignment in aligned:
        cuts = cut(item.clip, item.chain, alignment, phone_set)
        parts.append(Cuts(cuts.contexts, cuts.halves, cuts.frames + item.first_frame, cuts.surprises))
    return Cuts(*(np.concatenate([getattr(part, field.name) for part in parts]) for field in fields(Cuts)))


def _coverage(index: UnitIndex, phone_set: PhoneSet) -> list[str]:
    usable = (index.contexts[:, PHONE] != phone_set.silence) & (index.doubts != DROPPED)
    firsts = index.contexts[usable & (index.halves == 0)]
    _, counts = np.unique(firsts[:, [LEFT, PHONE]], axis=0, return_counts=True)
    lines = [
        tr(
            "The voice has {units} units and {count} diphones, {common} of them five times or more.",
            units=usable.sum(),
            count=len(counts),
            common=(counts >= 5).sum(),
        )
    ]
    if missing := [phone for number, phone in enumerate(phone_set.phones) if number not in firsts[:, PHONE]]:
        lines.append(
            tr(
                "It lacks the phones {choices}; the nearest ones will stand in for them.",
                choices=" ".join(missing),
            )
        )
    return lines
