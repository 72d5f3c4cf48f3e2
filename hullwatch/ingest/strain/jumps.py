"""Sudden changes in a signal: which are spikes, garbage or a shifted zero, and which are the structure's own.

A slam rises steeply, and then rings or dies away smoothly. A spike comes back as steeply as it left, garbage has
no smoothness at all, and a new zero stays.
"""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from hullwatch.models.fatigue.signals import quantile, quantile_of_positive
from hullwatch.models.units import Array, Indices

WIDEST_SPIKE = 6
_NEIGHBOURS = 12
_LEVEL_SECONDS = 30.0


@dataclass
class Jumps:
    """Spans are [first, last + 1) of the samples given."""

    spikes: list[tuple[int, int]] = field(default_factory=list)
    garbage: list[tuple[int, int]] = field(default_factory=list)
    offsets: list[tuple[int, int]] = field(default_factory=list)
    steps: list[int] = field(default_factory=list)
    pulses: list[int] = field(default_factory=list)
    """Kept as slams, though they do not ring."""
    limit: float = 0.0
    """The largest change from one sample to the next that is normal here."""


def find_jumps(values: Array, apart: Array | None, interval: float) -> Jumps:
    """`apart` is the number of samples from each value to the next, or None if no sample is missing.

    Across a hole that is not bridged, `apart` is infinite.
    """
    return _Search(values, apart, interval).run()


class _Search:
    def __init__(self, values: Array, apart: Array | None, interval: float) -> None:
        self._values = values
        self._reach = int(_LEVEL_SECONDS / interval)
        self._change = np.diff(values) if apart is None else np.diff(values) / apart
        self._size = np.abs(self._change)
        self._found = Jumps()
        # Where the level changed at once and did not come straight back: (first change, last change).
        self._shifts: list[tuple[int, int]] = []

    def run(self) -> Jumps:
        size = self._size
        found = self._found
        self._large = 5 * quantile_of_positive(size, 0.75)
        if not self._large:
            return found
        for first, last in _clusters(np.flatnonzero(size > self._large), _NEIGHBOURS):
            peak = size[first : last + 1].max()
            is_long = last - first > WIDEST_SPIKE
            beside = np.append(size[max(first - _NEIGHBOURS, 0) : first], size[last + 1 : last + 1 + _NEIGHBOURS])
            if peak < (4 * self._large if is_long else 2.5 * beside.max(initial=0)):
                continue  # The steepest part of an oscillation, or the top of the noise: nothing sudden.
            if is_long and _is_smooth(self._change[first : last + 1]):
                for inner in _clusters(self._standing_out(first, last), WIDEST_SPIKE):
                    self._classify(*inner)
            else:
                self._classify(first, last)
        if self._shifts:
            self._settle_shifts()
        for first, last in (*found.spikes, *found.garbage, *self._shifts):
            size[max(first - 1, 0) : last + 1] = 0
        found.limit = max(self._large, 1.5 * float(size.max()))
        return found

    @cached_property
    def _negligible(self) -> float:
        """Anything smaller does no damage beside the signal, whatever it is."""
        return 0.05 * (quantile(self._values[::4], 0.9) - quantile(self._values[::4], 0.1))

    def _standing_out(self, first: int, last: int) -> Indices:
        """Within a burst of real vibration: changes over four times the sixth largest of the 25 around them."""
        low = max(first - _NEIGHBOURS, 0)
        near = self._size[low : last + 1 + _NEIGHBOURS]
        around = sliding_window_view(np.pad(near, _NEIGHBOURS), 2 * _NEIGHBOURS + 1)
        large = np.flatnonzero(near > self._large)
        return low + large[near[large] > 4 * np.partition(around[large], -6, axis=1)[:, -6]]

    def _classify(self, first: int, last: int) -> None:
        change = self._change[first : last + 1]
        found = self._found
        if np.ptp(self._values[first : last + 2]) < self._negligible:
            return
        if last < 3 or first >= len(self._change) - 3:
            found.spikes.append((0, last + 1) if last < 3 else (first + 1, len(self._values)))
            return
        lead = np.sign(change[np.abs(change) > 0.3 * np.abs(change).max()][0])
        rise, fall = (lead * change).max(), (-lead * change).max()
        if fall > 0.6 * rise:
            if last - first <= WIDEST_SPIKE:
                found.spikes.append((first + 1, last + 1))
            else:
                found.garbage.append((first + 1, last + 1))
        elif last - first > WIDEST_SPIKE and not _is_smooth(change):
            found.garbage.append((first + 1, last + 1))
        elif fall > 0.15 * rise and abs(change.sum()) < 0.5 * rise:
            found.pulses.append(first + 1)
            return
        if abs(change.sum()) > self._large * np.sqrt(last - first + 1):
            self._shifts.append((first, last))

    def _settle_shifts(self) -> None:
        """Two shifts that cancel each other are an offset. A single shift is a step if the new level lasts."""
        sound = self._values.copy()
        found = self._found
        shifts = self._shifts
        sizes = [sound[last + 1] - sound[first] for first, last in shifts]
        lone = []
        index = 0
        while index < len(shifts):
            pair = sizes[index : index + 2]
            if (
                len(pair) == 2
                and shifts[index + 1][0] - shifts[index][1] <= self._reach
                and abs(sum(pair)) < 0.4 * abs(pair[0])
            ):
                found.offsets.append((shifts[index][0] + 1, shifts[index + 1][1] + 1))
                index += 2
            else:
                lone.append((*shifts[index], sizes[index]))
                index += 1
        for first, last in (*found.spikes, *found.garbage, *found.offsets):
            sound[first:last] = np.nan
        for first, last, size in lone:
            before, after = sound[max(first + 1 - self._reach, 0) : first + 1], sound[last + 1 : last + 1 + self._reach]
            before, after = before[~np.isnan(before)], after[~np.isnan(after)]
            if (
                min(len(before), len(after)) < max(self._reach / 3, 1)
                or (np.median(after) - np.median(before)) / size > 0.5
            ):
                found.steps.append(last + 1)
                if last > first and not np.isnan(sound[last]):
                    found.offsets.append((first + 1, last + 1))  # The samples on the way to the new level.


def _clusters(at: Indices, gap: int) -> list[tuple[int, int]]:
    """The first and last of each group of indices that lie within `gap` of each other."""
    if not len(at):
        return []
    breaks = np.flatnonzero(np.diff(at) > gap)
    return list(zip(at[np.append(0, breaks + 1)].tolist(), at[np.append(breaks, -1)].tolist(), strict=True))


def _is_smooth(change: Array) -> bool:
    """Does each change follow from those before it? The largest few are left out: an onset, or one spike."""
    cap = np.sort(np.abs(change))[-min(3, 1 + len(change) // 12) - 1]
    change = change.clip(-cap, cap)
    energy = float(change @ change)
    if change[1:] @ change[:-1] > 0.4 * energy:
        return True
    if len(change) < _NEIGHBOURS or change[1:] @ change[:-1] < -0.85 * energy:
        return False
    # Vibration of under five samples a cycle is not smooth, but two samples foretell the third.
    past = np.column_stack([change[1:-1], change[:-2]])
    miss = change[2:] - past @ np.linalg.lstsq(past, change[2:])[0]
    return bool(miss @ miss < 0.15 * energy)
