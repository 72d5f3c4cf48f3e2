"""Finds sensor faults in one block of one channel. No test here depends on the channel's unit."""

from dataclasses import dataclass, field
from enum import IntEnum
from itertools import pairwise

import numpy as np

from hullwatch.ingest.strain.clipping import clipped_spans
from hullwatch.ingest.strain.clock import LONGEST_BRIDGE
from hullwatch.ingest.strain.jumps import find_jumps
from hullwatch.models.fatigue.signals import has_flat, piece_deviations, quantile
from hullwatch.models.interpolation import runs
from hullwatch.models.units import Array, Indices, Mask


class Fault(IntEnum):
    NONE = 0
    DROPOUT = 1
    SENTINEL = 2
    FLAT = 3
    ZEROS = 4
    CLIPPED = 5
    NOISE = 6
    SPIKE = 7
    OFFSET = 8


CAUSES = {
    Fault.DROPOUT: "a dropout",
    Fault.SENTINEL: "a sentinel value for no reading",
    Fault.FLAT: "a flat signal",
    Fault.ZEROS: "flat at zero, as in a dropout or a zero-filled tail",
    Fault.CLIPPED: "clipped at the end of the gauge's range",
    Fault.NOISE: "a burst of noise",
    Fault.SPIKE: "a spike",
    Fault.OFFSET: "a dropout to another level and back",
}

_SENTINELS = np.array([999, 999.9, 999.99, 999.999, 6999, 7999, 8888, 9999, 9999.9, 9999.99, 32767, 32768,
                       65535, 99999, 999999, 1e6, 8388607, 8388608, 2147483647, 2147483648])  # fmt: skip
_HUGE = 1e12
# Fewer samples than this say too little about what is normal for the signal.
_LEAST_SAMPLES = 200
_FLAT_SECONDS = 10.0
_PIECE = 64


@dataclass(frozen=True)
class Screening:
    faults: Indices
    """A `Fault` for each sample."""
    steps: list[int]
    """Samples at which the zero has shifted."""
    jump_limit: float
    """The largest change from one sample to the next that is normal for this signal."""
    pulses: list[int] = field(default_factory=list)


def screen(signal: Array, interval: float, is_last: bool) -> Screening:
    faults = np.zeros(len(signal), np.int8)
    if not -998 < signal.min() <= signal.max() < 998:
        faults[np.isnan(signal)] = Fault.DROPOUT
        faults[_sentinels(signal)] = Fault.SENTINEL
    _find_flats(signal, faults, interval, is_last)
    if len(faults) - np.count_nonzero(faults) < _LEAST_SAMPLES:
        return Screening(faults, [], 0.0)
    sound = np.where(faults == 0, signal, np.nan) if faults.any() else signal
    for fault, spans in ((Fault.FLAT, _lifeless(sound, interval)), (Fault.NOISE, _noise(sound))):
        for first, last in spans:
            _mark(faults[first:last], fault)

    values, index = _sound(signal, faults)
    if len(index) < _LEAST_SAMPLES:
        return Screening(faults, [], 0.0)
    apart = None
    if len(index) < len(signal):
        apart = np.where(np.diff(index) <= max(LONGEST_BRIDGE / interval, 1) + 1, np.diff(index), np.inf)
    jumps = find_jumps(values, apart, interval)
    for fault, spans in ((Fault.OFFSET, jumps.offsets), (Fault.NOISE, jumps.garbage), (Fault.SPIKE, jumps.spikes)):
        for first, last in spans:
            faults[index[first:last]] = fault
    steps = [int(index[step]) for step in jumps.steps]
    for first, last in pairwise([0, *steps, len(signal)]):
        values, places = _sound(signal[first:last], faults[first:last])
        if len(values) < _LEAST_SAMPLES:
            continue
        for start, end in clipped_spans(values):
            margin = int(_FLAT_SECONDS / interval)
            _mark(faults[first:last][max(places[start] - margin, 0) : places[end] + margin], Fault.CLIPPED)
    return Screening(faults, steps, jumps.limit, [int(index[pulse]) for pulse in jumps.pulses])


def _mark(faults: Indices, fault: Fault) -> None:
    faults[faults == 0] = fault


def _sound(signal: Array, faults: Indices) -> tuple[Array, Indices | range]:
    """The samples that have no fault yet, and their places."""
    if not faults.any():
        return signal, range(len(signal))
    index = np.flatnonzero(faults == 0)
    return signal[index], index


def _find_flats(signal: Array, faults: Indices, interval: float, is_last: bool) -> None:
    shortest = max(_FLAT_SECONDS / interval, 20)
    if not (is_last or has_flat(signal, int(shortest))):
        return
    starts = np.flatnonzero(np.append(True, signal[1:] != signal[:-1]))
    lengths = np.diff(starts, append=len(signal))
    # Behind a coarse converter a lull is flat too, but then short flats are common.
    usual_flat = np.percentile(lengths, 90) if len(lengths) > 50 else 1
    for run in np.flatnonzero((lengths >= max(shortest, 10 * usual_flat)) & (faults[starts] == 0)):
        faults[starts[run] : starts[run] + lengths[run]] = Fault.FLAT if signal[starts[run]] else Fault.ZEROS
    if is_last and signal[-1] == 0 and lengths[-1] > max(3, 4 * np.median(lengths)):
        faults[starts[-1] :] = Fault.ZEROS


def _sentinels(signal: Array) -> Mask:
    """A logger's mark for no reading, unless the real signal comes that far."""
    size = np.abs(signal)
    marked = size > _HUGE
    large = np.flatnonzero((size >= 998) & ~marked)
    place = np.searchsorted(_SENTINELS, size[large] * (1 - 1e-7)).clip(max=len(_SENTINELS) - 1)
    marked[large] = np.isclose(size[large], _SENTINELS[place], rtol=1e-7)
    rest = signal[~marked & ~np.isnan(signal)] if marked.any() else signal[:0]
    if len(rest):
        low, high = np.percentile(rest, [0.1, 99.9])
        marked &= (signal < low - 0.25 * (high - low)) | (signal > high + 0.25 * (high - low))
    return marked


def _widened(pieces: Mask, size: int) -> list[tuple[int, int]]:
    """The samples of each run of two or more faulty pieces, plus one piece on each side for the fault's edges."""
    return [(max(first - 1, 0) * size, (last + 1) * size) for first, last in runs(pieces) if last - first > 1]


def _lifeless(signal: Array, interval: float) -> list[tuple[int, int]]:
    """Stretches that hold only faint noise, in a block that has waves: the gauge has died, or come back."""
    size = max(int(_FLAT_SECONDS / interval), 20)
    spread, roughness = piece_deviations(signal, size)
    known = spread[spread > 0]
    if not known.size:
        return []
    sixth_largest = np.sort(known)[-min(len(known), 6)]
    return _widened((spread < 0.02 * sixth_largest) & (roughness > spread), size)


def _noise(signal: Array) -> list[tuple[int, int]]:
    """Stretches far rougher than the signal proper, in which one sample says nothing about the next."""
    spread, roughness = piece_deviations(signal, _PIECE)
    # For white noise the changes are √2 times as large as the signal, and most of them are large.
    is_white = (roughness > 1.1 * spread) & (roughness < 1.7 * spread)
    if not is_white.any():
        return []
    smooth = roughness[(roughness > 0) & (roughness < 0.7 * spread)]
    if smooth.size <= 4:
        return []
    wild = is_white & (roughness > 5 * quantile(smooth, 0.5))
    for piece in np.flatnonzero(wild):
        wild[piece] = quantile(np.abs(np.diff(signal[piece * _PIECE :][:_PIECE])), 0.5) > 0.4 * roughness[piece]
    return _widened(wild, _PIECE)
