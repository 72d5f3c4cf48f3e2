"""Streaming rainflow counting by ASTM E1049.

A compiled four-point kernel closes the full cycles. What stays open is the residue: it goes before the next
samples, and at the end of the signal the `rainflow` package counts it as half cycles.
"""

from dataclasses import dataclass

import numba
import numpy as np
import rainflow
from numpy.typing import ArrayLike

from hullwatch.errors import InputError
from hullwatch.models.units import Array

BINS_PER_OCTAVE = 32


@dataclass(frozen=True)
class Cycles:
    """Distinct ranges, rising, and how many cycles each has."""

    range: Array
    count: Array


@numba.njit(cache=True, nogil=True)
def _close(samples: Array, stack: Array, depth: int, ranges: Array) -> tuple[int, int]:
    closed = 0
    for x in samples:
        if depth > 0 and x == stack[depth - 1]:
            continue
        if depth > 1 and (x > stack[depth - 1]) == (stack[depth - 1] > stack[depth - 2]):
            depth -= 1  # The top was no reversal: the signal goes on the same way.
        while depth > 2:
            a, b, c = stack[depth - 3], stack[depth - 2], stack[depth - 1]
            if not ((a <= c and x >= b) if b > c else (a >= c and x <= b)):
                break
            ranges[closed] = abs(b - c)
            closed += 1
            depth -= 2
        stack[depth] = x
        depth += 1
    return closed, depth


def close_cycles(samples: ArrayLike, residue: Array | None = None) -> tuple[Array, Array]:
    """The ranges of the full cycles that these samples close, and the new residue."""
    # As floats: the difference of two large integers would overflow.
    signal = np.ascontiguousarray(samples, dtype=np.float64)
    if signal.ndim != 1 or not np.isfinite(signal).all():
        raise InputError("Rainflow counting takes one row of finite numbers. Count each side of a gap apart.")
    depth = 0 if residue is None else len(residue)
    stack = np.empty(depth + len(signal))
    stack[:depth] = residue
    ranges = np.empty(len(stack) // 2)
    closed, depth = _close(signal, stack, depth, ranges)
    return ranges[:closed].copy(), stack[:depth].copy()


def residue_cycles(residue: Array) -> Cycles:
    """The half cycles that remain when a signal ends."""
    pairs = np.array(rainflow.count_cycles(residue.tolist()), dtype=float).reshape(-1, 2)
    return Cycles(pairs[:, 0], pairs[:, 1])


def merge(*parts: Cycles) -> Cycles:
    ranges, index = np.unique(np.concatenate([[], *(part.range for part in parts)]), return_inverse=True)
    counts = np.bincount(index, np.concatenate([[], *(part.count for part in parts)]), len(ranges))
    return Cycles(ranges, counts.astype(float))


def histogram(ranges: Array, counts: Array | None = None) -> Cycles:
    """Cycles in bins 2.2 % wide.

    Each bin stands at the cube mean of its ranges, so damage is exact on a slope of 3 and within 0.06 % on 5.
    """
    counts = np.ones(len(ranges)) if counts is None else counts
    felt = (ranges > 0) & (counts > 0)
    ranges, counts = ranges[felt], counts[felt]
    bins = np.floor(np.log2(ranges) * BINS_PER_OCTAVE).astype(int)
    bins -= bins.min(initial=0)
    total, cubes = np.bincount(bins, counts), np.bincount(bins, counts * ranges**3)
    filled = total > 0
    return Cycles(np.cbrt(cubes[filled] / total[filled]), total[filled].astype(float))


class RainflowCounter:
    """Counts one unbroken signal that arrives in chunks of any size."""

    def __init__(self) -> None:
        self._residue: Array = np.empty(0)
        self._closed: list[Cycles] = []
        self._samples = 0

    def feed(self, samples: ArrayLike) -> None:
        ranges, self._residue = close_cycles(samples, self._residue)
        distinct, counts = np.unique(ranges, return_counts=True)
        self._closed.append(Cycles(distinct, counts.astype(float)))
        self._samples += np.size(samples)

    def cycles(self) -> Cycles:
        """The count if the signal ended here. More may be fed afterwards."""
        # As in the rainflow package, a constant signal is half a cycle of no range.
        constant = len(self._residue) == 1 and self._samples > 1
        return merge(*self._closed, residue_cycles(np.repeat(self._residue, 2 if constant else 1)))


def count_cycles(samples: ArrayLike) -> Cycles:
    """The rainflow count of a whole signal, unbinned."""
    counter = RainflowCounter()
    counter.feed(samples)
    return counter.cycles()
