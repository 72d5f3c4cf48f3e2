"""Puts a logger's samples into blocks that have one rate, no gaps, and lie within one UTC half hour."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from hullwatch.ingest.readings import Samples
from hullwatch.ingest.report import Report, clock_text
from hullwatch.models import spans
from hullwatch.models.interpolation import covering
from hullwatch.models.units import Array, Indices, Mask

WINDOW = 1800.0
# A hole this short cannot hide a wave's peak, so the signal is taken as unbroken across it.
LONGEST_BRIDGE = 0.5
_MOST_VALUES = 4_000_000
_RATE_GROUP = 64


@dataclass(frozen=True)
class Block:
    time: Array
    values: dict[str, Array]
    interval: float
    is_last: bool = False


def blocks(stream: Iterable[Samples], report: Report) -> Iterator[Block]:
    clocks: dict[tuple[str, ...], _Clock] = {}
    for samples in stream:
        if len(samples.time):
            names = tuple(samples.values)
            yield from clocks.setdefault(names, _Clock(names, report)).add(samples)
    for clock in clocks.values():
        yield from clock.finish()


class _Clock:
    """Holds back the last half hour, which the next samples may continue."""

    def __init__(self, names: tuple[str, ...], report: Report) -> None:
        self._names = names
        self._report = report
        self._time: Array = np.empty(0)
        self._values: Array = np.empty((len(names), 0))
        self._covered: list[spans.Span] = []
        self._interval: float | None = None
        self._end: float | None = None

    def add(self, samples: Samples) -> Iterator[Block]:
        time = np.concatenate([self._time, samples.time])
        values = np.empty((len(self._names), len(time)))
        for row, held_back, fresh in zip(values, self._values, samples.values.values(), strict=True):
            np.concatenate([held_back, fresh], out=row)
        if self._interval is None and len(time) > 1:
            step = float(np.median(np.abs(np.diff(time))))
            if step > WINDOW / 10:  # So slow that half an hour holds too few samples to show the rate.
                self._interval = step
        held = _start_of_last_run(np.floor(time / WINDOW))
        if (len(time) - held) * len(self._names) > _MOST_VALUES:
            held = _start_of_last_run(time) or len(time)
        self._time = time[held:]
        self._values = values[:, held:]
        yield from self._blocks(time[:held], values[:, :held], is_last=False)

    def finish(self) -> Iterator[Block]:
        yield from self._blocks(self._time, self._values, is_last=True)

    def _blocks(self, time: Array, values: Array, is_last: bool) -> Iterator[Block]:
        if not len(time):
            return
        time, values = self._in_order(*self._one_a_moment(_by_packet(time), values))
        ends = np.flatnonzero((np.diff(time) <= 0) | (np.diff(np.floor(time / WINDOW)) != 0)) + 1
        for first, last in pairwise([0, *ends.tolist(), len(time)]):
            fresh = self._not_yet_covered(time[first:last])
            run = time[first:last][fresh]
            if not len(run):
                continue
            signal = values[:, first:last]
            if not fresh.all():  # A mask copies the samples, so it is used only where it drops some.
                signal = signal[:, fresh]
            for start, stop in pairwise([0, *_rate_changes(run), len(run)]):
                at_end = is_last and last == len(time) and stop == len(run)
                yield from self._without_gaps(run[start:stop], signal[:, start:stop], at_end)

    def _one_a_moment(self, time: Array, values: Array) -> tuple[Array, Array]:
        same = np.diff(time) == 0
        if not same.any():
            return time, values
        before, after = values[:, :-1][:, same], values[:, 1:][:, same]
        differing = (~np.isnan(before) & (before != after)).any(axis=0).sum()
        if differing < 0.1 * len(same) or same.all():
            self._report.count(
                "set aside", "the time is the same as that of the sample before", int(same.sum()), "sample"
            )
            keep = np.append(True, ~same)
            return time[keep], values[:, keep]
        # Stamps coarser than the sampling: dropping the repeats would thin the signal and lose its peaks.
        firsts = np.flatnonzero(np.append(True, ~same))
        sizes = np.diff(firsts, append=len(time))
        usual = int(np.median(sizes[1:-1] if len(sizes) > 2 else sizes.max()))
        tick = float(np.median(np.abs(np.diff(time[firsts]))))
        place = np.arange(len(time)) - np.repeat(firsts, sizes)
        place[: sizes[0]] += max(usual - sizes[0], 0)
        self._report.count(
            "mended", "several samples share each time stamp, and were spaced evenly", len(time), "sample"
        )
        return time + place * tick / np.repeat(np.maximum(sizes, usual), sizes), values

    def _in_order(self, time: Array, values: Array) -> tuple[Array, Array]:
        """Rows that are merely out of order are sorted. A clock that was set back must not be interleaved."""
        backward = np.flatnonzero(np.diff(time) < 0)
        if not len(backward):
            return time, values
        order = np.argsort(time, kind="stable")
        steps = np.diff(time[order])
        as_written = np.abs(np.diff(time))
        usual = min(float(np.median(as_written)), float(np.median(steps[steps > 0])))
        crowded = (steps < 0.75 * usual).sum()
        if crowded <= len(backward) / 2 and (len(backward) > 5 or usual > 0.75 * np.median(as_written)):
            self._report.count("mended", "out of order in time, and sorted", len(backward), "sample")
            order = order[np.append(True, steps > 0)]
            return time[order], values[:, order]
        return time, values

    def _not_yet_covered(self, time: Array) -> Mask:
        covered = np.array(self._covered).reshape(-1, 2)
        fresh = covering(covered[:, 0], covered[:, 1], time + (self._interval or 0) / 2) < 0
        if not fresh.all():
            cause = "the clock jumped back, and these times had already been recorded"
            self._report.count("set aside", cause, int((~fresh).sum()), "sample", [clock_text(time[~fresh][0])])
        return fresh

    def _without_gaps(self, time: Array, values: Array, is_last: bool) -> Iterator[Block]:
        steps = np.diff(time)
        interval = self._interval or 1.0
        if len(steps) >= (1 if self._interval is None else 8):
            interval = float(steps[steps < 1.9 * np.median(steps)].mean())
            if self._interval and not 0.87 < interval / self._interval < 1.15:
                cause = f"a change of rate, from {1 / self._interval:.3g} to {1 / interval:.3g} Hz"
                self._report.count("mended", cause, 1, "place", [clock_text(time[0])])
            self._interval = interval
        is_hole = steps > 1.9 * interval
        is_long = is_hole & (steps > LONGEST_BRIDGE + 1.01 * interval)
        # A signal that is mostly holes is not made whole by bridging them.
        is_mostly_holes = steps[is_hole & ~is_long].sum() > 4 * interval * max(len(time), 100)
        cuts = np.flatnonzero(is_hole if is_mostly_holes else is_long) + 1
        for first, last in pairwise([0, *cuts.tolist(), len(time)]):
            after_gap = self._end is not None and time[first] - self._end > max(LONGEST_BRIDGE, interval)
            if after_gap and last - first < 4 and time[last - 1] % WINDOW + 1.5 * interval < WINDOW:
                cause = "the time is far from the times of all other samples"
                self._report.count("set aside", cause, last - first, "sample", [clock_text(time[first])])
                continue
            if after_gap and self._end is not None:
                cause = "a gap, or the clock jumped ahead; the two sides are counted apart"
                self._report.count("mended", cause, 1, "place", [clock_text(self._end)])
            run = time[first:last]
            signal = values[:, first:last]
            if is_hole[first : last - 1].any():
                samples_per_step = np.where(is_hole, np.round(steps / interval), 1)[first : last - 1]
                place = np.append(0, samples_per_step.cumsum()).astype(int)
                run = np.interp(np.arange(place[-1] + 1), place, run)
                signal = _spread_out(signal, place)
            self._end = float(run[-1] + interval)
            self._covered = spans.union([*self._covered, (float(run[0]) - 1e-5, self._end)])
            yield Block(run, dict(zip(self._names, signal, strict=True)), interval, is_last and last == len(time))


def _by_packet(time: Array) -> Array:
    """A computer that stamps samples as they arrive puts them in bunches. Each bunch gets its first stamp."""
    steps = np.diff(time)
    if len(steps) < 100 or (steps < 0).any() or not 0 < 10 * np.median(steps) < steps.mean():
        return time
    starts = np.flatnonzero(np.append(True, steps > steps.mean()))
    if len(starts) < 10 or np.median(np.diff(time[starts])) > 5:
        return time
    return np.repeat(time[starts], np.diff(starts, append=len(time)))


def _start_of_last_run(keys: Array) -> int:
    others = np.flatnonzero(keys != keys[-1])
    return int(others[-1]) + 1 if len(others) else 0


def _spread_out(values: Array, place: Indices) -> Array:
    spread = np.full((len(values), place[-1] + 1), np.nan)
    spread[:, place] = values
    return spread


def _rate_changes(time: Array) -> list[int]:
    """The samples at which a new rate sets in and stays."""
    steps = np.diff(time)
    groups = steps[: len(steps) // _RATE_GROUP * _RATE_GROUP].reshape(-1, _RATE_GROUP)
    if len(groups) < 3 or steps.max() < 1.15 * steps.min():
        return []
    regular = groups < 1.9 * np.median(groups, axis=1, keepdims=True)
    intervals = (groups * regular).sum(axis=1) / regular.sum(axis=1)
    changes = [0]
    current = intervals[0]
    for group in range(1, len(groups) - 1):
        if (np.abs(np.log(intervals[group : group + 2] / current)) > 0.14).all():
            first = (group - 1) * _RATE_GROUP
            new = intervals[group + 1]
            near = steps[first : first + 2 * _RATE_GROUP]
            is_old = np.where(np.abs(near - current) <= np.abs(near - new), 1, -1)
            changes.append(max(first + int(np.append(0, is_old).cumsum().argmax()), changes[-1] + 1))
            current = new
    return changes[1:]
