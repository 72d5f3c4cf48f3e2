"""Finds where a signal has run into the end of its gauge's range."""

import numpy as np

from hullwatch.models.series import runs
from hullwatch.models.units import Array


def clipped_spans(signal: Array) -> list[tuple[int, int]]:
    """The first and the last sample that touch a limit. To keep the smaller waves between them would read low."""
    low, high, found = signal.min(), signal.max(), []
    for sign, limit in ((1, high), (-1, low)):
        margin = 0.005 * (high - low)
        touches = runs(signal >= limit - margin if sign > 0 else signal <= limit + margin)
        if _piles_up(signal, limit, touches) or _has_plateaus(signal, sign, touches):
            found.append((touches[0][0], touches[-1][1] - 1))
    return found


def _piles_up(signal: Array, limit: float, touches: list[tuple[int, int]]) -> bool:
    """Far more samples have the very last value than any of the next ten. A rounded peak has at most 2.4 times."""
    if np.count_nonzero(signal[touches[0][0] : touches[-1][1]] == limit) < 5:
        return False
    counts = np.unique(np.abs(signal - limit), return_counts=True)[1]
    return bool(len(counts) > 10 and counts[0] >= 5 * counts[1:11].max())


def _has_plateaus(signal: Array, sign: int, touches: list[tuple[int, int]]) -> bool:
    """Those that the signal runs into steeply. A peak that is merely rounded off does not."""
    plateaus = [_plateau(signal, sign, *touch) for touch in touches[:200] if touch[1] - touch[0] >= 3]
    plateaus = [(length, ripple, fall) for length, ripple, fall in plateaus if fall > 8 * ripple]
    if not _is_telling([ripple for _, ripple, _ in plateaus]):
        return False
    # Neither a converter's coarse steps nor a sensor that holds each reading for a while is clipping.
    held = np.median(np.diff(np.flatnonzero(np.diff(signal)), prepend=-1))
    quantum = np.diff(np.unique(signal)).min()
    # Noise can make a few samples level by chance. Fourth differences hold little else, √70 times as large.
    noise = np.median(np.abs(np.diff(signal, 4))) / (0.6745 * np.sqrt(70))
    return _is_telling(
        [
            ripple
            for length, ripple, fall in plateaus
            if length > 2 * held and fall > 8 * quantum and (length >= 8 or fall > 8 * noise)
        ]
    )


def _is_telling(ripples: list[float]) -> bool:
    """One plateau can be chance, unless it is dead level."""
    return len(ripples) > 1 or ripples == [0]


def _plateau(signal: Array, sign: int, first: int, last: int) -> tuple[int, float, float]:
    """Its length, how far it is from level, and how far the signal falls from it in one sample."""
    inner = sign * (signal[first + 1 : last - 1] if last - first > 4 else signal[first:last])
    beside = sign * signal[[max(first - 1, 0), min(last, len(signal) - 1)]]
    return last - first, float(np.ptp(inner)), float(inner.min() - beside.min())
