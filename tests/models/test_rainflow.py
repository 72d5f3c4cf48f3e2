from itertools import pairwise

import numpy as np
import pytest
import rainflow
from hypothesis import given, settings
from hypothesis import strategies as st

from hullwatch.errors import InputError
from hullwatch.models.fatigue.catalogue import sn_curve
from hullwatch.models.fatigue.folding import Fold
from hullwatch.models.fatigue.rainflow import RainflowCounter, close_cycles, count_cycles, histogram
from tests.reference import rainflow_damage


def pairs(cycles):
    return list(zip(cycles.range.tolist(), cycles.count.tolist(), strict=True))


def counted_in_chunks(signal, cuts):
    counter = RainflowCounter()
    for chunk in np.split(signal, sorted(cuts)):
        counter.feed(chunk)
    return pairs(counter.cycles())


def near_limits(dtype):
    low, high = np.iinfo(dtype).min, np.iinfo(dtype).max
    values = st.integers(low, low + 3) | st.integers(high - 3, high) | st.integers(low, high)
    return st.lists(values, max_size=60).map(lambda items: np.array(items, dtype))


SIGNALS = {
    "plateaus and ties": st.lists(st.integers(-3, 3), max_size=80).map(np.array),
    "binary fractions": st.lists(st.integers(-(2**30), 2**30), max_size=80).map(lambda x: np.array(x) / 1024),
    "gaussian": st.integers(0, 10**6).map(lambda seed: np.random.default_rng(seed).normal(size=300)),
    "int16": near_limits(np.int16),
    "int32": near_limits(np.int32),
}


def test_astm_e1049_example():
    """Figure 6 of the standard."""
    assert pairs(count_cycles([-2, 1, -3, 5, -1, 3, -4, 4, -2])) == [(3, 0.5), (4, 1.5), (6, 0.5), (8, 1), (9, 0.5)]


@pytest.mark.parametrize("kind", SIGNALS)
@settings(max_examples=300)
@given(data=st.data())
def test_any_split_into_chunks_equals_the_rainflow_package(kind, data):
    signal = data.draw(SIGNALS[kind])
    cuts = data.draw(st.lists(st.integers(0, len(signal)), max_size=8))
    assert counted_in_chunks(signal, cuts) == rainflow.count_cycles(signal.tolist())


@pytest.mark.parametrize("signal", [[], [4], [4, 4], [4, 9], [9, 4], [4] * 7, [4, 4, 9], [4, 9, 9], [1, 2, 3]])
def test_the_shortest_signals_equal_the_rainflow_package(signal):
    assert counted_in_chunks(np.array(signal), range(len(signal))) == rainflow.count_cycles(signal)


@pytest.mark.parametrize("bad", [np.nan, np.inf])
def test_a_gap_is_refused_and_not_joined(bad):
    with pytest.raises(InputError, match="gap"):
        count_cycles([1, bad, 2])


@given(seed=st.integers(0, 1000), cuts=st.lists(st.integers(1, 499), max_size=6, unique=True))
def test_folding_the_residues_of_windows_gives_the_damage_of_the_signal_so_far(seed, cuts):
    signal = np.random.default_rng(seed).normal(size=500).cumsum() * 20
    curve = sn_curve("dnv-c203-2016/F/air")
    fold, total = Fold(curve), 0.0
    for start, end in pairwise([0, *sorted(cuts), 500]):
        closed, residue = close_cycles(signal[start:end])
        total += curve.damage_per_cycle(closed).sum() + fold.add(residue)
        assert total == pytest.approx(rainflow_damage(signal[:end]), rel=1e-9, abs=0)


@pytest.mark.parametrize(("slope", "tolerance"), [(3, 1e-12), (5, 6e-4)])
def test_the_histogram_keeps_the_damage(slope, tolerance):
    ranges = np.random.default_rng(1).rayleigh(30, 20_000)
    binned = histogram(ranges)
    assert binned.count.sum() == len(ranges)
    assert binned.count @ binned.range**slope == pytest.approx((ranges**slope).sum(), rel=tolerance)


@pytest.mark.parametrize("seed", range(12))
def test_long_signals_with_ties_and_plateaus_equal_the_rainflow_package(seed):
    rng = np.random.default_rng(seed)
    steps = rng.integers(-2 - seed, 3 + seed, 4000)
    swell = (-1) ** np.arange(4000) * np.abs(np.arange(4000) - 1000 * (seed % 5))
    signal = np.repeat(
        [steps, steps.cumsum(), swell + steps][seed % 3], rng.choice([1, 2, 3000], 4000, p=[0.8, 0.199, 0.001])
    )
    assert counted_in_chunks(signal, rng.integers(0, len(signal), seed % 4)) == rainflow.count_cycles(signal.tolist())


@pytest.mark.parametrize("place", [0, 2047, 2048, 9999])
@pytest.mark.parametrize("value", [np.nan, np.inf, -np.inf])
def test_a_sample_that_is_not_finite_is_refused_wherever_it_is(place, value):
    signal = np.sin(np.arange(10_000.0))
    signal[place] = value
    with pytest.raises(InputError, match="finite"):
        count_cycles(signal)
