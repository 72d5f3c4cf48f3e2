"""The compiled passes over a signal give what numpy and scipy give."""

from itertools import groupby

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.signal import butter, sosfiltfilt

from hullwatch.models.fatigue import signals
from hullwatch.models.fatigue.filters import low_pass

SIGNAL = 1000 + np.random.default_rng(1).normal(size=20_000).cumsum()


@pytest.mark.parametrize(("order", "ends"), [(2, "even"), (4, "odd"), (6, "odd"), (8, "even")])
@pytest.mark.parametrize(("cutoff", "count"), [(2e-4, 20_000), (0.012, 20_000), (0.44, 500), (0.012, 3), (0.1, 1)])
def test_the_filter_equals_scipys(order, ends, cutoff, count):
    signal, padding = SIGNAL[:count], min(int(2 / cutoff), count - 1)
    expected = sosfiltfilt(butter(order, 2 * cutoff, output="sos"), signal, padtype=ends, padlen=padding)
    np.testing.assert_allclose(low_pass(signal, cutoff, order, ends, padding), expected, rtol=1e-8)


def test_deviations_equal_numpys_and_a_gap_spoils_only_its_piece():
    np.testing.assert_allclose(signals.mean_and_deviation(SIGNAL + 1e6), [SIGNAL.mean() + 1e6, SIGNAL.std()], 1e-9)
    assert signals.mean_and_deviation(np.full(999, 0.1)) == (0.1, 0)
    signal = np.where(np.arange(len(SIGNAL)) == 700, np.nan, SIGNAL)
    pieces = signal[: 312 * 64].reshape(-1, 64)
    expected = pieces.std(axis=1), np.diff(pieces).std(axis=1)
    np.testing.assert_allclose(signals.piece_deviations(signal, 64), expected, rtol=1e-9)


def test_crossings_and_differences_equal_numpys():
    one, other = np.sin(np.arange(1000) / 3).round(1), np.cos(np.arange(1000) / 7)
    assert signals.upward_crossings(one) == np.count_nonzero(np.diff((one >= 0).astype(int)) == 1)
    expected = np.abs(one - other)[:990].reshape(-1, 30).max(axis=1)
    np.testing.assert_array_equal(signals.largest_differences(one, other, 30), expected)


@given(st.lists(st.tuples(st.integers(0, 2), st.integers(1, 12)), min_size=1, max_size=12), st.integers(2, 25))
def test_a_flat_is_found_exactly_where_there_is_one(runs, length):
    signal = np.repeat(*np.array(runs).T).astype(float)
    assert signals.has_flat(signal, length) == any(len(list(run)) >= length for _, run in groupby(signal))


@given(st.lists(st.sampled_from([0, 0.01, 0.0100001, 3]) | st.floats(0, 1e4), min_size=1), st.floats(0, 1))
def test_quantiles_equal_numpys(values, share):
    values = np.array(values, float)
    assert signals.quantile(values, share) == pytest.approx(np.quantile(values, share), rel=1e-9, abs=1e-10)
    expected = np.quantile(values[values > 0], share) if values.any() else 0
    assert signals.quantile_of_positive(values, share) == pytest.approx(expected, rel=1e-9, abs=1e-10)
