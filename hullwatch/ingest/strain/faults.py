"""Finds sensor faults in one block of one channel. No test here depends on the channel's unit."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from hullwatch.ingest.strain.clock import LONGEST_BRIDGE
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
_WIDEST_SPIKE = 3
_LEVEL_SECONDS = 30.0
_PIECE = 64


@dataclass(frozen=True)
class Screening:
    faults: Indices
    """A `Fault` for each sample."""
    steps: list[int]
    """Samples at which the zero has shifted."""
    jump_limit: float
    """The largest change from one sample to the next that is normal for this signal."""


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
    if is_last and signal[-1] == 0 and lengths[-1] > max(_WIDEST_SPIKE, 4 * np.median(lengths)):
        faults[starts[-1] :] = Fault.ZEROS
    if (faults == 0).sum() < _LEAST_SAMPLES:
        return Screening(faults, [], 0.0)
    faults[_noise(np.where(faults == 0, signal, np.nan)) & (faults == 0)] = Fault.NOISE
    steps, limit = _find_jumps(signal, faults, interval)
    for first, last in zip([0, *steps], [*steps, len(signal)], strict=True):
        _find_clipping(signal[first:last], faults[first:last], interval)
    return Screening(faults, steps, limit)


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


def _noise(signal: Array) -> Mask:
    """Stretches far rougher than the rest, in which one sample says nothing about the next."""
    pieces = signal[: len(signal) // _PIECE * _PIECE].reshape(-1, _PIECE)
    changes = np.diff(pieces, axis=1)
    roughness, spread = changes.std(axis=1), pieces.std(axis=1)
    noisy = np.zeros(len(signal), bool)
    if (known := roughness[roughness > 0]).size:
        # For white noise the changes are √2 times as large as the signal, and most of them are large.
        suspect = np.flatnonzero(
            (roughness > 10 * np.percentile(known, 25)) & (roughness > 1.1 * spread) & (roughness < 1.7 * spread)
        )
        wild = np.zeros(len(pieces), bool)
        wild[suspect] = np.median(np.abs(changes[suspect]), axis=1) > 0.4 * roughness[suspect]
        for first, last in runs(wild):
            if last - first > 1:
                noisy[max(first - 1, 0) * _PIECE : (last + 1) * _PIECE] = True
    return noisy


def _find_jumps(signal: Array, faults: Indices, interval: float) -> tuple[list[int], float]:
    """Marks spikes and short offsets, and returns the steps and the jump limit.

    A jump is one change far larger than those around it. A slam makes none, as the hull rings on after it,
    or makes one that neither comes straight back nor stays.
    """
    index = np.flatnonzero(faults == 0)
    if len(index) < _LEAST_SAMPLES:
        return [], 0.0
    values, apart = signal[index], np.diff(index)
    change = np.diff(values) * (apart <= max(LONGEST_BRIDGE / interval, 1) + 1)
    size = np.abs(change) / apart
    if not size.any():
        return [], 0.0
    usual = float(np.percentile(size[size > 0], 75))
    large = np.flatnonzero(size > 5 * usual)
    around = sliding_window_view(np.pad(size, 12), 25)[large]
    # The sixth largest of 25: a spike makes up to four large changes of its own.
    jumps = large[size[large] > 4 * np.sort(around, axis=1)[:, -6]].tolist()

    reach, lone, done = int(_LEVEL_SECONDS / interval), [], -1
    for number, at in enumerate(jumps):
        if at <= done:
            continue
        back = _way_back(change, jumps[number : number + 5], reach)
        if back is not None:
            faults[index[at + 1 : back + 1]] = Fault.SPIKE if back - at <= _WIDEST_SPIKE else Fault.OFFSET
            done = back
        elif at < _WIDEST_SPIKE:
            faults[index[: at + 1]] = Fault.SPIKE
        elif at >= len(change) - _WIDEST_SPIKE:
            faults[index[at + 1 :]] = Fault.SPIKE
        else:
            lone.append(at)
    sound = np.where(faults[index] == 0, values, np.nan)
    steps = [int(index[at + 1]) for at in lone if _level_shifts(sound, at, change[at], reach)]
    size[jumps] = 0
    return steps, max(5 * usual, 1.5 * float(size.max()))


def _way_back(change: Array, jumps: list[int], reach: int) -> int | None:
    """The later jump with which the signal returns to where it left."""
    for count in range(2, len(jumps) + 1):
        level = np.cumsum(change[jumps[:count]])
        is_near = jumps[count - 1] - jumps[0] <= (reach if count == 2 else _WIDEST_SPIKE)
        if is_near and abs(level[-1]) < 0.4 * np.abs(level).max():
            return jumps[count - 1]
    return None


def _level_shifts(values: Array, at: int, jump: float, reach: int) -> bool:
    before, after = values[max(at + 1 - reach, 0) : at + 1], values[at + 1 : at + 1 + reach]
    before, after = before[~np.isnan(before)], after[~np.isnan(after)]
    if min(len(before), len(after)) < max(reach / 3, 1):
        return True
    return bool((np.median(after) - np.median(before)) / jump > 0.5)


def _find_clipping(signal: Array, faults: Indices, interval: float) -> None:
    """A plateau at the extreme that the signal runs into steeply. A peak that is merely rounded off does not.

    All from the first such plateau to the last is dropped: to keep only the smaller waves would read low.
    """
    index = np.flatnonzero(faults == 0)
    if len(index) < _LEAST_SAMPLES:
        return
    values = signal[index]
    starts = np.flatnonzero(np.append(True, values[1:] != values[:-1]))
    lengths, levels = np.diff(starts, append=len(values)), values[starts]
    touches = [np.flatnonzero(levels == extreme) for extreme in (levels.max(), levels.min())]
    for at in touches:
        plateaus = at[(lengths[at] >= 3) & (at > 0) & (at < len(levels) - 1)]
        if not len(plateaus):
            continue
        plateaus = plateaus[lengths[plateaus] > 2 * np.median(lengths)]
        fall = np.maximum(
            np.abs(levels[plateaus - 1] - levels[plateaus]), np.abs(levels[plateaus + 1] - levels[plateaus])
        )
        if (fall > 8 * np.diff(np.unique(levels)).min()).any():
            margin = int(_FLAT_SECONDS / interval)
            span = faults[max(index[starts[at[0]]] - margin, 0) : index[starts[at[-1]]] + lengths[at[-1]] + margin]
            span[span == 0] = Fault.CLIPPED
