"""Finds where a signal has run into the end of its gauge's range."""

import numpy as np

from hullwatch.models.interpolation import runs
from hullwatch.models.units import Array, Indices

# These are distances from the signal's highest or lowest value, as shares of the signal's range.
_TOUCHING = 0.005  # A sample this close touches the limit.
_BANDS = (0.005, 0.01, 0.02, 0.04)  # Noise may spread clipped samples over a band this wide.
_CREST = 0.2  # A sample this close belongs to the crest of a wave.


def clipped_spans(signal: Array) -> list[tuple[int, int]]:
    """For each limit, the first and the last sample that touch it.

    All the time between these samples is bad: its smaller waves alone would give too little damage.
    """
    low, high = signal.min(), signal.max()
    if not high > low:
        return []
    found = []
    for sign, limit in ((1, high), (-1, low)):
        reach = limit - sign * _CREST * (high - low)
        places = np.flatnonzero(signal >= reach if sign > 0 else signal <= reach)
        below = np.abs(signal[places] - limit) / (high - low)
        touching = places[below <= _TOUCHING]
        if band := _crowded_band(places, below, len(signal)):
            touching = places[below <= band]
        elif not (_piles_up(below) or _has_plateaus(signal, sign, touching)):
            continue
        found.append((int(touching[0]), int(touching[-1])))
    return found


def _piles_up(below: Array) -> bool:
    """Do far more samples have the extreme value than have any of the ten values next to it?

    For a naturally rounded peak, the ratio is at most 2.4.
    """
    if np.count_nonzero(below == 0) < 5:
        return False
    counts = np.unique(below, return_counts=True)[1]
    return bool(len(counts) > 10 and counts[0] >= 5 * counts[1:11].max())


def _crowded_band(places: Indices, below: Array, samples: int) -> float | None:
    """Finds clipping with noise on top: many waves end in one band, which is far fuller than the next three bands.

    A signal that rests at one level for a third of the time, as on a plate that is often dry, is not clipped.
    """
    counts = np.bincount((below / _BANDS[0]).astype(int), minlength=32)
    for band in _BANDS:
        outer, *inner = counts[: 4 * round(band / _BANDS[0])].reshape(4, -1).sum(axis=1).tolist()
        if min(inner) > 0 and 3.5 * max(inner) <= outer < samples / 3:
            wave = np.cumsum(np.diff(places, prepend=-2) > 1)
            if len(np.unique(wave[below < band])) >= 5:
                return band
    return None


def _has_plateaus(signal: Array, sign: int, touching: Indices) -> bool:
    """Are there level runs of samples that the signal enters steeply? A rounded peak is entered gently."""
    # Three samples in a row or more.
    touches = [
        (touching[first], touching[last] + 1) for first, last in runs(np.diff(touching) == 1) if last - first > 1
    ]
    plateaus = [_plateau(signal, sign, *touch) for touch in touches[:200]]
    plateaus = [(length, ripple, fall) for length, ripple, fall in plateaus if fall > 8 * ripple]
    if not _is_telling([ripple for _, ripple, _ in plateaus]):
        return False
    # Neither a converter's coarse steps nor a sensor that holds each reading for a while is clipping.
    held = np.median(np.diff(np.flatnonzero(np.diff(signal)), prepend=-1))
    quantum = np.diff(np.unique(signal)).min()
    # Noise can make a few samples level by chance. Fourth differences are nearly pure noise, times √70.
    noise = np.median(np.abs(np.diff(signal, 4))) / (0.6745 * np.sqrt(70))
    return _is_telling(
        [
            ripple
            for length, ripple, fall in plateaus
            if length > 2 * held and fall > 8 * quantum and (length >= 8 or fall > 8 * noise)
        ]
    )


def _is_telling(ripples: list[float]) -> bool:
    """One plateau can be chance, unless it is exactly level."""
    return len(ripples) > 1 or ripples == [0]


def _plateau(signal: Array, sign: int, first: int, last: int) -> tuple[int, float, float]:
    """The plateau's length, its ripple, and how far the signal falls from the plateau in one sample."""
    inner = sign * (signal[first + 1 : last - 1] if last - first > 4 else signal[first:last])
    beside = sign * signal[[max(first - 1, 0), min(last, len(signal) - 1)]]
    return last - first, float(np.ptp(inner)), float(inner.min() - beside.min())
