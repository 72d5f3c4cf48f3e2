"""Survey windows, the rules of the decision, and the planner."""

from dataclasses import replace
from datetime import date, timedelta
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hullwatch.models.days import midnight
from hullwatch.models.planning.decision import decide
from hullwatch.models.planning.evidence import DetailEvidence, FractureFound, OpenFracture, RiskAhead, SpaceEvidence
from hullwatch.models.planning.flags import FlagRules, remaining_life
from hullwatch.models.planning.surveys import Calendar, surveys_of_cycles
from hullwatch.models.reliability.crack_growth import Growth
from hullwatch.models.reliability.crack_risk import Belief, pooled
from hullwatch.models.reliability.forecast import MONTH
from hullwatch.models.units import YEAR

TODAY, DELIVERED = date(2025, 9, 1), date(2015, 3, 1)
CALENDAR = Calendar.of(TODAY, DELIVERED, 25, None)
NEXT_ANNUAL, NEXT_RENEWAL = date(2026, 3, 1), date(2030, 3, 1)
TIMES = midnight(TODAY) + np.arange(400) * MONTH
(PRIOR,) = pooled([Belief.unseen(0.2, 3, 0.2, 20)])


def detail(cdr, rate, name="toe", allowable=1, target=None, **keys):
    risk = target and RiskAhead(PRIOR, TIMES, cdr + rate * (TIMES - TIMES[0]) / YEAR)
    years = remaining_life(cdr, allowable, rate)
    return replace(DetailEvidence(name, "tank", target or 1, allowable, cdr, years, DELIVERED, risk=risk), **keys)


def advice(*details, spaces=(), calendar=CALENDAR):
    return decide(details, spaces, [], calendar, FlagRules())


def test_the_windows_of_one_survey_cycle():
    found = surveys_of_cycles(date(2020, 2, 29), [date(2023, 9, 1)], date(2025, 3, 1))
    assert [(each.kind, str(each.start), str(each.end)) for each in found] == [
        ("annual", "2020-11-29", "2021-05-29"),
        ("annual", "2021-11-29", "2022-05-29"),
        ("intermediate", "2021-11-29", "2023-05-29"),
        ("annual", "2022-11-29", "2023-05-29"),
        ("docking", "2023-09-01", "2023-09-15"),
        ("annual", "2023-11-29", "2024-05-29"),
        ("renewal", "2023-11-29", "2025-02-28"),
    ]


@pytest.mark.parametrize(("delivered", "end"), [("2015-03-01", "2040-03-01"), ("1996-01-10", "2031-01-10")])
def test_a_ship_past_its_design_life_sails_on_to_a_renewal_survey(delivered, end):
    assert str(Calendar.of(TODAY, date.fromisoformat(delivered), 25, None).life_end) == end


def test_remaining_life_of_the_arco_tanker():
    """Sucharski and Cheung: a CDR of 1.363 in 13 years is a life of 9.54 years."""
    assert remaining_life(0, 1, 1.363 / 13) == pytest.approx(9.54, abs=0.005)


@pytest.mark.parametrize(
    ("cdr", "allowable", "rate", "flag", "by"),
    [
        (0.1, 1, 0.01, "ok", None),
        (0.1, 1, 0, "ok", None),
        (0.5, 1, 0.01, "watch", None),
        (0.2, 1, 0.2, "watch", date(2027, 9, 1)),  # Under 2.5 years are left from 2 March 2027.
        (0.782, 1, 0.01, "watch", date(2027, 9, 1)),
        (0.7999, 1, 0.01, "inspect", NEXT_ANNUAL),  # It is at 80 % by then.
        (0.8, 1, 0.01, "inspect", NEXT_ANNUAL),
        (0.4, 1, 0.4, "inspect", NEXT_ANNUAL),
        (0.35, 0.3, 0.02, "inspect", NEXT_ANNUAL),
        (3.0, 1, 0.02, "inspect", NEXT_ANNUAL),
    ],
)
def test_the_allowable_sets_a_flag_and_a_survey(cdr, allowable, rate, flag, by):
    (found,) = advice(detail(cdr, rate, allowable=allowable)).decisions
    assert (found.flag, found.by) == (flag, by)


@pytest.mark.parametrize(("dockings", "renewed"), [([], NEXT_RENEWAL), ([date(2027, 7, 1)], date(2027, 7, 1))])
def test_a_used_up_detail_is_inspected_first_and_renewed_in_dock(dockings, renewed):
    found = advice(detail(1.2, 0.1, known_cdr=0.6), calendar=Calendar.of(TODAY, DELIVERED, 25, None, dockings))
    (decision,) = found.decisions
    assert (decision.flag, decision.action, decision.by, decision.repair_by) == (
        "repair",
        "inspect",
        NEXT_ANNUAL,
        renewed,
    )
    assert max(found.tasks, key=lambda task: task.by).action == "renew"


def test_a_slow_crack_is_repaired_by_the_next_annual_survey():
    slow = Growth(midnight(TODAY), 40, TIMES, (TIMES - TIMES[0]) / YEAR)
    (found,) = advice(detail(0.1, 0.01, open_fractures=(OpenFracture(1, TODAY, False, 10, slow),))).decisions
    assert (found.flag, found.severity, found.by, found.causes[0].through_on) == ("repair", "high", NEXT_ANNUAL, None)


@pytest.mark.parametrize(("count", "years"), [(1, [2026, 2028, 2030]), (3, [2026, 2027, 2028, 2029, 2030])])
def test_a_space_with_fractures_is_inspected_though_no_detail_is_modelled(count, years):
    fractures = tuple(FractureFound(each, date(2024, 1, 1), "side longitudinal") for each in range(count))
    found = advice(spaces=[SpaceEvidence("WBT 3", fractures=fractures)])
    assert ([task.by.year for task in found.tasks], found.decisions[0].flag) == (years, "inspect")
    assert found.tasks[0].causes[0].places == ("side longitudinal",)


@settings(max_examples=40)
@given(
    st.lists(st.tuples(st.floats(0, 1.2), st.floats(0.002, 0.1), st.sampled_from([1e-3, 1e-2])), min_size=1, max_size=4)
)
def test_no_survey_passes_with_a_detail_over_its_target_before_the_next(figures):
    details = [detail(cdr, rate, str(index), target=target) for index, (cdr, rate, target) in enumerate(figures)]
    tasks, days = advice(*details).tasks, [TODAY, *(each.day for each in CALENDAR.planned)]
    for each in details:
        own, belief, seen = {task.by: task for task in tasks if task.detail == each.id}, PRIOR, date.min
        for day, following in pairwise(days):
            for by in sorted(by for by in own if day <= by < following):
                belief = belief.found_clean(np.interp(midnight(by), TIMES, each.risk.cdr), own[by].method, "normal")
                seen = by
            risk = belief.probability(np.interp(midnight(following) + YEAR, TIMES, each.risk.cdr))
            assert risk <= each.target * 1.01 or seen > day - timedelta(150)


def test_an_open_tank_takes_along_what_would_open_it_again():
    first, second = detail(0.18, 0.01, "first", target=1e-3), detail(0.15, 0.01, "second", target=1e-3)
    apart, together = advice(first, replace(second, space="other")).tasks, advice(first, second).tasks
    assert len({(each.by, each.space) for each in together}) < len({(each.by, each.space) for each in apart})
    assert ("second", "space-open") in [(each.detail, each.causes[0].kind) for each in together]
