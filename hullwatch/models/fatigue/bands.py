"""Tells apart the slow, the wave-frequency and the vibratory part of a stress signal."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from hullwatch.models.units import Array

# Cargo, ballast and sun change the stress more slowly than this; waves do not, even from astern.
SLOW_HZ = 0.005
_SLAM_PIECE = 2.0


@dataclass(frozen=True)
class Bands:
    dynamic: Array
    """The signal without its slow part."""
    wave: Array
    """That without whipping and springing."""
    interval: float

    @property
    def zero_crossing_period(self) -> float | None:
        crossings = np.count_nonzero((self.dynamic[:-1] < 0) & (self.dynamic[1:] >= 0))
        return len(self.dynamic) * self.interval / crossings if crossings else None

    @property
    def slams(self) -> int:
        """Sudden rises of the vibration, to well above its usual level and to a size that the waves notice.

        Springing builds up slowly, and is not counted.
        """
        size = max(round(_SLAM_PIECE / self.interval), 1)
        vibration = np.abs(self.dynamic - self.wave)
        level = vibration[: len(vibration) // size * size].reshape(-1, size).max(axis=1)
        if len(level) < 8:
            return 0
        # The filter is not to be trusted in the first and the last piece.
        now, before = level[3:-1], level[1:-3]
        rising = (now > max(4 * np.median(level), 0.5 * self.wave.std())) & (now > 2.5 * before)
        return int(np.count_nonzero(rising[1:] & ~rising[:-1]) + rising[0])


def split_bands(signal: Array, interval: float, wave_band_hz: float) -> Bands:
    """Filters run forwards and backwards, so that no peak moves."""
    centred = signal - signal.mean()
    dynamic = centred - _low_pass(centred, interval, SLOW_HZ, 2, "even")
    return Bands(dynamic, _low_pass(dynamic, interval, wave_band_hz, 6, "odd"), interval)


def _low_pass(signal: Array, interval: float, cutoff_hz: float, order: int, ends: str) -> Array:
    from scipy.signal import sosfiltfilt

    cutoff = cutoff_hz * interval
    if cutoff > 0.45:
        return signal
    padding = min(int(2 / cutoff), len(signal) - 1)
    return sosfiltfilt(_butterworth(order, float(f"{cutoff:.3g}")), signal, padtype=ends, padlen=padding)


@lru_cache(maxsize=32)
def _butterworth(order: int, cycles_a_sample: float) -> Array:
    from scipy.signal import butter

    return butter(order, 2 * cycles_a_sample, output="sos")
