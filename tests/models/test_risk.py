"""Crack risk, crack growth, the forecast, survey windows and the planner."""

from datetime import date

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hullwatch.models.planning.planner import Occasion, Watched, schedule
from hullwatch.models.planning.surveys import surveys_between
from hullwatch.models.reliability.crack_growth import cubes_to_grow
from hullwatch.models.reliability.crack_risk import Belief, pooled, yearly_probability
from hullwatch.models.reliability.forecast import MONTH, forecast
from hullwatch.models.units import YEAR

UNSEEN = Belief.unseen(0.2, 3, 0.2, 20)
(PRIOR,) = pooled([UNSEEN])


def test_the_probabilities_of_the_method():
    found = PRIOR.probability(np.array([0.2, 1 / 3, 0.5, 1]))
    assert [float(f"{each:.2g}") for each in found] == [8.6e-4, 6.2e-3, 2.3e-2, 0.13]


def test_updating_agrees_with_a_monte_carlo_of_three_sisters():
    rng, count = np.random.default_rng(1), 2_000_000
    sigma = np.sqrt((0.2 * np.log(10)) ** 2 + np.log(1.09) + 9 * np.log(1.04))
    theta = 10**-0.4 * np.exp(sigma * (rng.normal(size=count) + rng.normal(size=(3, count))) / 2**0.5)

    def depth(x):
        return np.where(x < 1, (0.15**-0.5 - np.minimum(x, 1) * (0.15**-0.5 - 20**-0.5)) ** -2, 1e4)

    def missed(size, half, slope):
        return rng.random(count) > np.minimum(1 - 1 / (1 + (size / half) ** slope), 0.95)

    kept = (
        missed(depth(0.6 * theta[0]), 0.45, 0.9)
        & missed(5 * depth(0.9 * theta[0]), 37.15, 0.954)
        & (depth(0.8 * theta[1]) > 4)
    )
    clean = UNSEEN.found_clean(0.6, "magnetic-particle", "normal").found_clean(0.9, "close-visual", "normal")
    first, _, third = pooled([clean, UNSEEN.found_cracked(0.8, 4), UNSEEN])
    for belief, samples in ((first, theta[0, kept]), (third, theta[2, kept])):
        for cdr in (0.5, 1.0, 1.5):
            share = np.mean(cdr * samples >= 1)
            assert belief.probability(np.array(cdr)) == pytest.approx(share, abs=4 * (share / len(samples)) ** 0.5)
    assert third.probability(np.array(0.5)) > 2 * PRIOR.probability(np.array(0.5))


def test_a_better_method_lowers_the_risk_more():
    looks = [
        ("overall", "good"),
        ("close-visual", "good"),
        *(("eddy-current", each) for each in ("poor", "normal", "good")),
    ]
    risks = [float(PRIOR.found_clean(0.5, *look).probability(np.array(0.7))) for look in looks]
    assert risks[0] == pytest.approx(PRIOR.probability(np.array(0.7)))
    assert (np.diff(risks) < 0).all()


def test_a_crack_that_fatigue_cannot_explain_leaves_the_sisters_alone():
    _, sister = pooled([UNSEEN.found_cracked(1e-5, 20), UNSEEN])
    assert sister.probability(np.array(0.5)) == pytest.approx(2.3e-2, rel=0.02)


def test_paris_law():
    assert cubes_to_grow(0.5, 40) / 12**3 == pytest.approx(2.900e8, rel=1e-3)
    assert cubes_to_grow(0.5, 40, in_sea_water=True) == pytest.approx(cubes_to_grow(0.5, 40) * 5.21e-13 / 2.3e-12)


def test_the_forecast_follows_the_seasons_and_its_band_the_lognormal():
    winter = np.array([1, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]) * 0.01 / MONTH
    july = np.datetime64("2024-07-01", "s").astype(float)
    ahead = forecast(july, 0.2, winter, [(july + 2 * YEAR, 3)], 0.5, 0)
    assert ahead.cdr[[6, 8, 24, 36]] == pytest.approx([0.2, 0.22, 0.24, 0.30])
    steady = forecast(july, 0.2, np.full(12, 0.02 / YEAR), [], 0.5, 0)
    assert steady.lives(1) == pytest.approx([(np.exp(z * 0.5) - 0.2) / 0.02 for z in (-1.2816, 0, 1.2816)], rel=1e-3)


def test_the_windows_of_one_survey_cycle():
    found = surveys_between(date(2020, 2, 29), [date(2023, 9, 1)], date(2020, 3, 1), date(2025, 3, 1))
    assert [(each.kind, str(each.start), str(each.end)) for each in found] == [
        ("annual", "2020-11-29", "2021-05-29"),
        ("annual", "2021-11-29", "2022-05-29"),
        ("intermediate", "2021-11-29", "2023-05-29"),
        ("annual", "2022-11-29", "2023-05-29"),
        ("docking", "2023-09-01", "2023-09-15"),
        ("annual", "2023-11-29", "2024-05-29"),
        ("renewal", "2023-11-29", "2025-02-28"),
    ]


TIMES = np.arange(200) * MONTH
YEARLY = [Occasion((year - 0.25) * YEAR, year * YEAR) for year in range(1, 8)]


def watched(name, cdr, rate, target=1e-3, space="tank"):
    return Watched(name, space, target, PRIOR, TIMES, cdr + rate * TIMES / YEAR, max(1 - cdr, 0) / rate * YEAR)


@settings(max_examples=40)
@given(
    st.lists(
        st.tuples(st.floats(0, 1.2), st.floats(0.002, 0.1), st.sampled_from([1e-3, 1e-2]), st.sampled_from("ab")),
        min_size=1,
        max_size=4,
    )
)
def test_no_detail_is_left_over_its_target_without_being_seen_to(given_details):
    details = [watched(str(index), *each) for index, each in enumerate(given_details)]
    tasks = schedule(details, YEARLY, 0, "normal")
    for detail in details:
        belief, seen = PRIOR, 0.0
        own = [task for task in tasks if task.detail.id == detail.id]
        for time, method in [*((task.time, task.method) for task in own), (6 * YEAR, None)]:
            over = (yearly_probability(belief, detail.cdr) > detail.target) & (TIMES[:-12] > seen)
            assert not (over & (TIMES[:-12] < time)).any()
            if method is None:
                break
            belief, seen = belief.found_clean(np.interp(time, TIMES, detail.cdr), method, "normal"), time
        assert detail.allowable_at > 6 * YEAR or any(task.time <= detail.allowable_at for task in own)


def test_an_open_tank_takes_along_what_would_open_it_again():
    first, second = watched("first", 0.25, 0.02), watched("second", 0.22, 0.02)
    apart = schedule([first, watched("second", 0.22, 0.02, space="other")], YEARLY, 0, "normal")
    together = schedule([first, second], YEARLY, 0, "normal")
    assert len({(each.occasion, each.detail.space) for each in together}) < len(
        {(each.occasion, each.detail.space) for each in apart}
    )
    assert "space open" in [each.why for each in together]


def test_a_worn_out_detail_cannot_wait_and_needs_a_repair():
    (task,) = schedule([watched("worn", 1.0, 0.15)], YEARLY, 0, "normal")
    assert (task.occasion, task.time, task.method) == (None, 0, None)
