"""Tells apart the slow, the wave-frequency and the vibratory part of a stress signal."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from hullwatch.models.fatigue.filters import low_pass
from hullwatch.models.fatigue.signals import largest_differences, mean_and_deviation, quantile, upward_crossings
from hullwatch.models.units import Array

# Cargo, ballast and sun change the stress more slowly than this; waves do not, even from astern.
SLOW_HZ = 0.005
_SLAM_PIECE = 2.0


@dataclass(frozen=True)
class Bands:
    dynamic: Array
    """The signal without its slow part."""
    wave: Array
    """The dynamic signal without whipping and springing."""
    interval: float

    @property
    def zero_crossing_period(self) -> float | None:
        crossings = upward_crossings(self.dynamic)
        return len(self.dynamic) * self.interval / crossings if crossings else None

    @property
    def slams(self) -> int:
        """The number of sudden rises of the vibration, to a level that is high for the vibration and for the waves.

        Springing builds up slowly, and is not counted.
        """
        size = max(round(_SLAM_PIECE / self.interval), 1)
        level = largest_differences(self.dynamic, self.wave, size)
        if len(level) < 8:
            return 0
        # The filter is not to be trusted in the first and the last piece.
        now, before = level[3:-1], level[1:-3]
        _, wave_deviation = mean_and_deviation(self.wave)
        threshold = max(4 * quantile(level, 0.5), 0.5 * wave_deviation)
        rising = (now > threshold) & (now > 2.5 * before)
        return int(np.count_nonzero(rising[1:] & ~rising[:-1]) + rising[0])


def split_bands(signal: Array, interval: float, wave_band_hz: float) -> Bands:
    dynamic = signal - signal[0]
    dynamic -= _low_pass(dynamic, interval, SLOW_HZ, 2, "even")
    return Bands(dynamic, _low_pass(dynamic, interval, wave_band_hz, 6, "odd"), interval)


def _low_pass(signal: Array, interval: float, cutoff_hz: float, order: int, ends: Literal["even", "odd"]) -> Array:
    cutoff = cutoff_hz * interval
    if cutoff > 0.45:
        return signal
    rounded = float(f"{cutoff:.3g}")  # So that windows with nearly the same rate share a cached filter.
    return low_pass(signal, rounded, order, ends, min(int(2 / cutoff), len(signal) - 1))
