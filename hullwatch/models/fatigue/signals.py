"""Statistics of a sampled signal. Each is one pass, where numpy would make several and a copy for each."""

import numba
import numpy as np

from hullwatch.models.units import Array

# Sums in any order, so that they use vector instructions. NaN is still NaN.
_ANY_ORDER = {"reassoc", "contract", "nsz"}
_TRAILING, _LEADING = np.uint64(48), np.uint64(2**15 - 1)


@numba.njit(cache=True, nogil=True, fastmath=_ANY_ORDER)
def mean_and_deviation(signal: Array) -> tuple[float, float]:
    # From the first value, so that a constant signal has no deviation at all, and a large offset costs no digits.
    total = squares = 0.0
    for index in range(len(signal)):
        x = signal[index] - signal[0]
        total += x
        squares += x * x
    mean = total / len(signal)
    variance = squares / len(signal) - mean * mean
    return signal[0] + mean, 0.0 if variance < 0 else np.sqrt(variance)


@numba.njit(cache=True, nogil=True, fastmath=_ANY_ORDER)
def piece_deviations(signal: Array, size: int) -> tuple[Array, Array]:
    """The standard deviation of each whole piece, and that of its changes from one sample to the next."""
    spread, roughness = np.empty(len(signal) // size), np.empty(len(signal) // size)
    for number in range(len(spread)):
        piece = signal[number * size : (number + 1) * size]
        later, squares, mean = piece[1:], 0.0, (piece[-1] - piece[0]) / (size - 1)
        for index in range(size - 1):
            squares += (later[index] - piece[index] - mean) ** 2
        spread[number], roughness[number] = mean_and_deviation(piece)[1], np.sqrt(squares / (size - 1))
    return spread, roughness


@numba.njit(cache=True, nogil=True)
def has_flat(signal: Array, length: int) -> bool:
    """Whether that many samples in a row are equal."""
    step = max(length // 2, 1)  # Such a run holds two that are this far apart, at multiples of it.
    for start in range(0, len(signal) - step, step):
        if signal[start] == signal[start + step]:
            first, last = start, start + 1
            while first > 0 and signal[first - 1] == signal[start]:
                first -= 1
            while last < len(signal) and signal[last] == signal[start]:
                last += 1
            if last - first >= length:
                return True
    return False


@numba.njit(cache=True, nogil=True)
def upward_crossings(signal: Array) -> int:
    later, count = signal[1:], 0
    for index in range(len(later)):
        count += (signal[index] < 0) & (later[index] >= 0)
    return count


@numba.njit(cache=True, nogil=True)
def largest_differences(one: Array, other: Array, size: int) -> Array:
    """Between two signals, in each whole piece."""
    largest, sizes = np.empty(len(one) // size), np.empty(size)
    # Floats that are not negative sort as their bits do, and only integers' maxima use vector instructions.
    bits, largest_bits = sizes.view(np.int64), largest.view(np.int64)
    for number in range(len(largest)):
        left, right, most = one[number * size :], other[number * size :], 0
        for index in range(size):
            sizes[index] = abs(left[index] - right[index])
        for index in range(size):
            most = max(most, bits[index])
        largest_bits[number] = most
    return largest


def quantile(values: Array, share: float) -> float:
    """As numpy's, without its overhead."""
    return _at_rank(values, share * (len(values) - 1))


def quantile_of_positive(values: Array, share: float) -> float:
    """Of those above zero, and 0 where there are none. No value is negative."""
    near, rank = _near_rank(values, share)
    return _at_rank(near, rank) if len(near) else 0.0


def _at_rank(values: Array, rank: float) -> float:
    parted = np.partition(values, below := int(rank))
    return float(parted[below] + (rank - below) * (parted[below + 1 :].min() - parted[below] if rank > below else 0))


@numba.njit(cache=True, nogil=True)
def _near_rank(values: Array, share: float) -> tuple[Array, float]:
    """The few values around the quantile, found by counting their leading bits, and its rank among them."""
    bits, counts, positive = values.view(np.uint64), np.zeros(2**15, np.int32), 0
    for index in range(len(values)):
        counts[(bits[index] >> _TRAILING) & _LEADING] += values[index] > 0
        positive += values[index] > 0
    if not positive:
        return values[:0].copy(), 0.0
    rank, first = share * (positive - 1), 0
    while counts[first] <= rank:
        rank, first = rank - counts[first], first + 1
    last, count = first, counts[first]
    while count - 1 < rank:
        last, count = last + 1, count + counts[last + 1]
    near, found = np.empty(count + 1), 0
    for index in range(len(values)):
        near[found], key = values[index], np.int64((bits[index] >> _TRAILING) & _LEADING)
        found += (key >= first) & (key <= last) & (values[index] > 0)
    return near[:found], rank
