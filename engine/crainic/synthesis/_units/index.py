"""The unit index of a voice, `units.npz`, and the phrases that it describes."""

from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from crainic._core.phones import PhoneSet
from crainic._core.storage import damaged
from crainic._core.translation import tr
from crainic.synthesis._acoustic.contexts import PHONE
from crainic.synthesis._acoustic.labels import LABEL_SIZES, Labels
from crainic.synthesis._acoustic.reader import (
    CHANGES,
    FIRST_HALF,
    LOG_LENGTH,
    MEASURES,
    PITCHES,
    SPECTRA,
    Heard,
)
from crainic.synthesis._manifest import Manifest, packed, save_voice

BACK_END = "units"
SPECTRUM_STEP = 0.1
PITCH_STEP = 0.25
DOUBT_STEP = 0.05
DROPPED = 255
UNITS = "units.npz"
_THIRDS_FROM_EDGES = np.array([[2, 0, 0], [1, 3, 1], [0, 0, 2]]) / 3


@dataclass(frozen=True, slots=True)
class UnitIndex:
    """Rows are the half-phones and the silences in the order of the recordings, and each ends where the next
    starts. Spectra are MFCCs with the energy first, in steps of a tenth of their spread within a phone."""

    contexts: NDArray[np.uint8]
    labels: Labels
    halves: NDArray[np.uint8]
    mark_counts: NDArray[np.uint32]
    spectra: NDArray[np.int8]
    edge_spectra: NDArray[np.int8]
    """At the row's start, as are the next two."""
    edge_pitches: NDArray[np.int8]
    """Quarter semitones from the voice's median, interpolated where there is no voicing."""
    edge_voicing: NDArray[np.bool_]
    doubts: NDArray[np.uint8]
    """How unlike its phone the aligner found it; `DROPPED` if it is never to be used."""
    surprises: NDArray[np.uint8]
    """How badly the recognizer made out its word."""
    pruned: NDArray[np.bool_]
    """It was never chosen, so it is not unpacked."""
    periods: NDArray[np.int16]
    """Samples from each pitch mark to the next; negative where there is no voicing."""

    @classmethod
    def read(cls, manifest: Manifest) -> "UnitIndex":
        arrays = manifest.arrays(UNITS)
        try:
            rows = len(arrays["halves"])
            # Format 1 has neither.
            lacking: dict[str, NDArray[Any]] = {
                "labels": np.zeros((rows, len(LABEL_SIZES)), np.uint8),
                "pruned": np.zeros(rows, np.bool_),
            }
            return cls(**{field.name: (lacking | arrays)[field.name] for field in fields(cls)})
        except KeyError as error:
            raise damaged(manifest.folder / UNITS, tr("it is not a model of this kind")) from error

    def save(self, folder: Path, shards: list[str], language: str, phone_set: PhoneSet) -> None:
        data = packed({field.name: getattr(self, field.name) for field in fields(self)}, compressed=True)
        save_voice(folder, BACK_END, {language: phone_set}, {UNITS: data}, shards, shards=shards)

    def spoken(self, phone_set: PhoneSet) -> NDArray[np.bool_]:
        return self.contexts[:, PHONE] != phone_set.silence

    def usable(self, phone_set: PhoneSet) -> NDArray[np.bool_]:
        return self.spoken(phone_set) & (self.doubts != DROPPED) & ~self.pruned

    def lengths(self) -> NDArray[np.int64]:
        """Of each row, in samples."""
        return np.maximum(np.diff(running_sum(np.abs(self.periods))[running_sum(self.mark_counts)]), 1)

    def phrases(self, phone_set: PhoneSet) -> list[Heard]:
        """What lies between two silences."""
        firsts = np.flatnonzero(self.spoken(phone_set) & (self.halves == 0))
        halves = firsts[:, None] + (0, 1)
        lengths, spectra = self.lengths()[halves], self.spectra * np.float32(SPECTRUM_STEP)
        measures = np.full((len(firsts), MEASURES), np.nan, np.float32)
        measures[:, LOG_LENGTH] = np.log(lengths.sum(axis=1))
        measures[:, FIRST_HALF] = lengths[:, 0] / lengths.sum(axis=1)
        measures[:, SPECTRA] = spectra[halves].reshape(len(firsts), -1)
        measures[:, CHANGES] = np.log(np.linalg.norm(spectra[halves] - spectra[halves - 1], axis=2) + 1)
        phrases = []
        for own in np.split(np.arange(len(firsts)), np.flatnonzero(np.diff(firsts) > 2) + 1):
            rows, part = firsts[own], measures[own[0] : own[-1] + 1]
            edges = np.arange(rows[0], rows[-1] + 3)
            # The stored pitch leans toward the next recording where the voicing has ended.
            if len(voiced := edges[self.edge_voicing[edges]]):
                line = np.interp(rows[:, None] + (0, 1, 2), voiced, self.edge_pitches[voiced] * PITCH_STEP)
                part[:, PITCHES] = line @ _THIRDS_FROM_EDGES
            phrases.append(Heard(self.contexts[rows], self.labels[rows], part))
        return phrases


def running_sum(counts: NDArray[Any]) -> NDArray[np.int64]:
    return np.concatenate([[0], np.cumsum(counts, dtype=np.int64)])
