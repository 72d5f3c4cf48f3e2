"""Finds sensor faults in one block of one channel. No test here depends on the channel's unit."""

from dataclasses import dataclass, field
from enum import IntEnum
from itertools import pairwise

import numpy as np

from hullwatch.ingest.strain.clock import LONGEST_BRIDGE
from hullwatch.ingest.strain.jumps import find_jumps
from hullwatch.models.series import runs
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
    faults[np.isnan(signal)] = Fault.DROPOUT
    faults[_sentinels(signal)] = Fault.SENTINEL
    starts = np.flatnonzero(np.append(True, signal[1:] != signal[:-1]))
    lengths = np.diff(starts, append=len(signal))
    # Behind a coarse converter a lull is flat too, but then short flats are common.
    usual_flat = np.percentile(lengths, 90) if len(lengths) > 50 else 1
    longest_flat = max(_FLAT_SECONDS / interval, 20, 10 * usual_flat)
    for run in np.flatnonzero((lengths >= longest_flat) & (faults[starts] == 0)):
        faults[starts[run] : starts[run] + lengths[run]] = Fault.FLAT if signal[starts[run]] else Fault.ZEROS
    if is_last and signal[-1] == 0 and lengths[-1] > max(3, 4 * np.median(lengths)):
        faults[starts[-1] :] = Fault.ZEROS
    if (faults == 0).sum() < _LEAST_SAMPLES:
        return Screening(faults, [], 0.0)
    sound = np.where(faults == 0, signal, np.nan)
    faults[_lifeless(sound, interval) & (faults == 0)] = Fault.FLAT
    faults[_noise(sound) & (faults == 0)] = Fault.NOISE

    index = np.flatnonzero(faults == 0)
    if len(index) < _LEAST_SAMPLES:
        return Screening(faults, [], 0.0)
    apart = np.diff(index)
    jumps = find_jumps(signal[index], np.where(apart <= max(LONGEST_BRIDGE / interval, 1) + 1, apart, np.inf), interval)
    for fault, spans in ((Fault.OFFSET, jumps.offsets), (Fault.NOISE, jumps.garbage), (Fault.SPIKE, jumps.spikes)):
        for first, last in spans:
            faults[index[first:last]] = fault
    steps = index[jumps.steps].tolist()
    for first, last in pairwise([0, *steps, len(signal)]):
        _find_clipping(signal[first:last], faults[first:last], interval)
    return Screening(faults, steps, jumps.limit, index[jumps.pulses].tolist())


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


def _pieces(signal: Array, size: int) -> Array:
    return signal[: len(signal) // size * size].reshape(-1, size)


def _widened(pieces: Mask, size: int, count: int) -> Mask:
    """The samples of every run of two pieces or more, and of the piece on each side, where the fault begins."""
    samples = np.zeros(count, bool)
    for first, last in runs(pieces):
        if last - first > 1:
            samples[max(first - 1, 0) * size : (last + 1) * size] = True
    return samples


def _lifeless(signal: Array, interval: float) -> Mask:
    """Stretches that hold only faint noise, in a block that has waves: the gauge has died, or come back."""
    size = max(int(_FLAT_SECONDS / interval), 20)
    pieces = _pieces(signal, size)
    spread = pieces.std(axis=1)
    if not (known := spread[spread > 0]).size:
        return np.zeros(len(signal), bool)
    faint = np.flatnonzero(spread < 0.02 * np.sort(known)[-min(len(known), 6)])
    dead = np.zeros(len(pieces), bool)
    dead[faint] = np.diff(pieces[faint], axis=1).std(axis=1) > spread[faint]
    return _widened(dead, size, len(signal))


def _noise(signal: Array) -> Mask:
    """Stretches far rougher than the signal proper, in which one sample says nothing about the next."""
    pieces = _pieces(signal, _PIECE)
    changes = np.diff(pieces, axis=1)
    roughness, spread = changes.std(axis=1), pieces.std(axis=1)
    # For white noise the changes are √2 times as large as the signal, and most of them are large.
    is_white = (roughness > 1.1 * spread) & (roughness < 1.7 * spread)
    wild = np.zeros(len(pieces), bool)
    if (smooth := roughness[(roughness > 0) & (roughness < 0.7 * spread)]).size > 4:
        suspect = np.flatnonzero(is_white & (roughness > 5 * np.median(smooth)))
        wild[suspect] = np.median(np.abs(changes[suspect]), axis=1) > 0.4 * roughness[suspect]
    return _widened(wild, _PIECE, len(signal))


def _find_clipping(signal: Array, faults: Indices, interval: float) -> None:
    """Plateaus at the extreme that the signal runs into steeply. A peak that is merely rounded off does not.

    All from the first such plateau to the last is dropped: to keep only the smaller waves would read low.
    """
    index = np.flatnonzero(faults == 0)
    if len(index) < _LEAST_SAMPLES:
        return
    for values in (signal[index], -signal[index]):
        touches = runs(values >= values.max() - 0.005 * np.ptp(values))
        plateaus = [_plateau(values, *touch) for touch in touches[:200] if touch[1] - touch[0] >= 3]
        if not (plateaus := [(length, ripple, fall) for length, ripple, fall in plateaus if fall > 8 * ripple]):
            continue
        # Neither a converter's coarse steps nor a sensor that holds each reading for a while is clipping.
        changed = np.flatnonzero(np.diff(values))
        held, quantum = np.median(np.diff(changed, prepend=-1)), np.diff(np.unique(values)).min()
        ripples = [ripple for length, ripple, fall in plateaus if length > 2 * held and fall > 8 * quantum]
        if len(ripples) > 1 or ripples == [0]:
            margin = int(_FLAT_SECONDS / interval)
            span = faults[max(index[touches[0][0]] - margin, 0) : index[touches[-1][1] - 1] + margin]
            span[span == 0] = Fault.CLIPPED


def _plateau(values: Array, first: int, last: int) -> tuple[int, float, float]:
    """Its length, how far it is from level, and how far the signal falls from it in one sample."""
    inner = values[first + 1 : last - 1] if last - first > 4 else values[first:last]
    beside = values[[max(first - 1, 0), min(last, len(values) - 1)]]
    return last - first, float(np.ptp(inner)), float(inner.min() - beside.min())
