"""Joining units pitch-synchronously, and bending their pitch and length where they are too far off."""

import numpy as np
from numpy.typing import NDArray

from crainic._kernels import compiled
from crainic.synthesis._acoustic.outlet import FADE, Outlet, fall
from crainic.synthesis._acoustic.stack import Floats
from crainic.synthesis._units.cache import Inventory
from crainic.synthesis._units.seal import StaleCacheError
from crainic.synthesis._units.search import Units
from crainic.synthesis._units.targets import Targets

_LARGEST_SHIFT, _LARGEST_BEND, _FREE_BEND = 9.0, 6.0, 1.0  # Semitones.
# A recording's last sound often curls up or down, against the tune that it is now to end.
_FINAL_UNITS = 4


class PlainJoiner:
    """Makes one phrase's sound from its units, as they are chosen.

    A grain is the sound around a pitch mark. Between two grains the first fades out while the second fades
    in, so unchanged neighbours give back the recording exactly.
    """

    def __init__(self, targets: Targets, inventory: Inventory) -> None:
        self._targets, self._inventory = targets, inventory
        self._outlet = Outlet(targets.volumes[0])
        self._done = 0
        self._pitch: float | None = None
        self._owed_grains = 0.0
        self._held = np.zeros(0, np.float32)  # The last grain's fade-out, waiting for the next one.

    def join(self, units: Units) -> tuple[bytes, NDArray[np.intp]]:
        """The next stretch of sound, and where in it each unit starts."""
        rows = slice(self._done, self._done + len(units))
        self._done = rows.stop
        is_last = self._done == len(self._targets.keys)
        database = self._inventory.database
        first, last = database.mark_spans[units].T
        shifts = self._pitch_shifts(units, rows)
        counts = self._grain_counts(first, last, shifts.mean(axis=1), rows)
        owners = np.arange(len(units)).repeat(counts)
        unit_starts = np.cumsum(counts) - counts
        progress = (np.arange(len(owners)) - unit_starts[owners] + 0.5) / counts[owners]
        # Quick speech leaves out a phone's middle, so that a burst or a glide keeps more of its own pace.
        spans = np.minimum(counts / (last - first), 1) ** self._targets.edge_keeping[rows]
        skipped = (1 - spans) * (np.arange(rows.start, rows.stop) % 2)
        grains = first[owners] + (
            (skipped[owners] + progress * spans[owners]) * (last - first)[owners]
        ).astype(np.intp)
        ends_voiced = self._targets.ends_voiced and is_last
        if ends_voiced:
            # Where a last vowel fades it has no pitch marks, and would jump back to its recorded pitch.
            marked = np.flatnonzero(database.voiced[grains])
            kept = max(marked[-1] if len(marked) else len(grains), unit_starts[-1]) + 1
            owners, progress, grains = owners[:kept], progress[:kept], grains[:kept]

        centres = database.marks[grains]
        periods = database.marks[grains + 1] - centres
        voiced = database.voiced[grains]
        semitones = shifts[owners, 0] + progress * np.diff(shifts)[owners, 0]
        if ends_voiced:
            final = owners >= len(units) - _FINAL_UNITS
            semitones[final] -= self._bends(units[owners], progress, periods)[final]
        factors = np.exp2(semitones / 12)
        steps = np.where(voiced, periods / factors + 0.5, periods).astype(np.intp)
        # Noise that is repeated as it is would hum at the rate of its marks.
        repeated = np.flatnonzero((grains[1:] == grains[:-1]) & ~voiced[1:]) + 1
        centres[repeated] += (repeated * 7919) % periods[repeated] - periods[repeated] // 2
        places = np.concatenate([[0], np.cumsum(steps)])
        lead = len(self._held)
        sound = self._overlap(centres, periods, steps, self._targets.volumes[rows][owners])
        if is_last:
            sound = np.concatenate([sound, self._held])
        return self._outlet.finish(sound, places[unit_starts] + lead, is_last)

    def _pitch_shifts(self, units: Units, rows: slice) -> Floats:
        """Semitones to add at each unit's start and end. Both sides of a join end up at one pitch."""
        own, wanted = self._inventory.database.pitches[units], self._targets.pitches[rows]
        threshold = self._targets.pitch_thresholds[rows, None]
        result = np.clip(own, wanted - threshold, wanted + threshold)
        result[:-1, 1] = result[1:, 0] = (result[:-1, 1] + result[1:, 0]) / 2
        if self._pitch is not None:
            result[0, 0] = self._pitch
        self._pitch = result[-1, 1]
        shifts = np.clip(result - own, -_LARGEST_SHIFT, _LARGEST_SHIFT)
        return shifts + 12 * np.log2(self._targets.pitch_factors[rows, None])

    def _bends(self, units: Units, progress: NDArray[np.float64], periods: NDArray[np.int64]) -> Floats:
        """Semitones by which each grain strays too far from the line between its unit's two pitches."""
        database = self._inventory.database
        start, end = database.pitches[units].T
        strays = 12 * np.log2(database.median_period / periods) - start - progress * (end - start)
        return (strays - strays.clip(-_FREE_BEND, _FREE_BEND)).clip(-_LARGEST_BEND, _LARGEST_BEND)

    def _grain_counts(
        self, first: NDArray[np.int32], last: NDArray[np.int32], shifts: Floats, rows: slice
    ) -> NDArray[np.intp]:
        database, wanted = self._inventory.database, self._targets.lengths[rows]
        own = database.marks[last] - database.marks[first]
        # The quicker the speech, the less a phone can afford to be shorter than it should be.
        tempos = self._targets.tempos[rows]
        slack = np.exp(self._inventory.weights.duration_threshold * np.minimum(tempos, 1) ** 2)
        stretches = np.clip(own, wanted / slack, wanted * slack) * tempos / own
        sizes = last - first
        offsets = np.cumsum(sizes) - sizes
        marks = np.arange(sizes.sum()) + (first - offsets).repeat(sizes)
        periods = database.marks[marks + 1] - database.marks[marks]
        voiced = np.add.reduceat(database.voiced[marks] * periods, offsets) / own
        exact = sizes * stretches / (1 - voiced + voiced * np.exp2(-shifts / 12))
        # What rounding takes from one unit is given to the next; none is ever left out.
        counts = []
        for count in exact.tolist():
            counts.append(max(round(count + self._owed_grains), 1))
            self._owed_grains = max(self._owed_grains + count - counts[-1], -1.5)
        return np.array(counts)

    def _overlap(
        self, centres: NDArray[np.int64], periods: NDArray[np.int64], steps: NDArray[np.intp], volumes: Floats
    ) -> Floats:
        before = np.concatenate([[len(self._held) or FADE], steps[:-1]])
        source, centres = self._read(centres, int(max(before[0], steps.max())))
        at, sizes, leads = centres.tolist(), steps.tolist(), before.tolist()
        widths = np.minimum(periods, steps).tolist()
        rise_widths = [min(leads[0], int(periods[0])), *widths[:-1]]
        falls = np.concatenate([fall(size, width) for size, width in zip(sizes, widths, strict=True)])
        rises = np.concatenate([fall(n, width)[::-1] for n, width in zip(leads, rise_widths, strict=True)])
        falls *= np.concatenate([source[a : a + size] for a, size in zip(at, sizes, strict=True)])
        rises *= np.concatenate([source[a - size : a] for a, size in zip(at, leads, strict=True)])
        if (volumes != 1).any():
            falls *= volumes.repeat(steps)
            rises *= volumes.repeat(before)
        rises[: len(self._held)] += self._held
        rises[leads[0] :] += falls[: -sizes[-1]]
        self._held = falls[-sizes[-1] :]
        return rises

    def _read(self, centres: NDArray[np.int64], reach: int) -> tuple[Floats, NDArray[np.int64]]:
        """The recording within `reach` of the centres, and their places in it. Neighbours share a read."""
        ordered = np.sort(centres)
        firsts = np.flatnonzero(np.diff(ordered, prepend=-3 * reach) > 2 * reach)
        starts, ends = ordered[firsts] - reach, np.maximum.reduceat(ordered, firsts) + reach
        source, moves = self._inventory.sound.pieces(starts, ends)
        return source, centres + moves[np.searchsorted(starts, centres, side="right") - 1]


class _CompiledJoiner:
    def __init__(self, targets: Targets, inventory: Inventory) -> None:
        columns = (
            targets.lengths,
            *targets.pitches.T,
            targets.pitch_thresholds,
            targets.tempos,
            targets.pitch_factors,
            targets.volumes,
            targets.edge_keeping,
        )
        self._sound, self._left = inventory.sound, len(targets.keys)
        self._outlet = Outlet(targets.volumes[0])
        self._grains = compiled.Grains(
            inventory.database,
            np.array(columns, float).T.copy(),
            targets.ends_voiced,
            self._sound.descriptor,
            self._sound.size,
            inventory.weights.duration_threshold,
            (_LARGEST_SHIFT, _LARGEST_BEND, _FREE_BEND, _FINAL_UNITS, FADE),
        )

    def join(self, units: Units) -> tuple[bytes, NDArray[np.intp]]:
        try:
            sound, starts = self._grains.join(units)
        except OSError as error:
            raise StaleCacheError from error
        self._left -= len(units)
        return self._outlet.finish(sound, starts, not self._left)


Joiner = _CompiledJoiner if compiled else PlainJoiner
