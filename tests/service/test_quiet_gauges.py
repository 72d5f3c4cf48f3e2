"""A gauge that shows almost no waves for longer than a port stay is not trusted."""

from itertools import permutations

import numpy as np
import pandas as pd
import pytest

from hullwatch.service.imports.undo import undo_import
from hullwatch.service.ledger import measured
from hullwatch.service.ledger.quiet import quiet_periods
from hullwatch.service.ledger.rows import days_of
from hullwatch.service.results.gauge_trends import gauge_health
from hullwatch.service.status import assessment_of, status
from tests import files, reference
from tests.files import at, detail, hourly_damage, log, strain, times, wave_stress

END = 200
# Cycles a day, by the edges of their bin in MPa.
NEARLY_EMPTY = {(0, 5): 6}
DEAD = {
    "nearly empty": NEARLY_EMPTY,
    "empty": {(0, 5): 0},
    "noise": {(0, 10): 200_000},
    "sun": {(0, 5): 300, (40, 45): 1},
}


def waves(hs, scale=1.0, width=1.0):
    """A day's Rayleigh cycles at the test detail, lying still in head seas."""
    m0, m2, _ = reference.moments(files.gain, hs, 10, 180, 0, band=(0.2, 1.2)) * scale**2
    edges = np.arange(0, 12 * m0**0.5 + width, width)
    counts = -np.diff(np.exp(-(edges**2) / (8 * m0))) * 86_400 * (m2 / m0) ** 0.5 / (2 * np.pi)
    return {(low, low + width): count for low, count in zip(edges, counts, strict=False)}


LIVELY = waves(4, width=5)


def histograms(first, last, cycles, days=1, gauge="SG1"):
    rows = [
        (*times([24 * day, 24 * (day + days)]), gauge, low, high, count * days)
        for day in range(first, last, days)
        for (low, high), count in cycles.items()
    ]
    return pd.DataFrame(rows, columns=["start", "end", "gauge", "range_from", "range_to", "cycles"])


def voyage(first, last, hs=4.0, status="at sea"):
    hours = np.arange(24 * first, 24 * last + 1, 12)
    return log(hours, knots=0, heading_deg=90, status=status, hs_m=hs, tp_s=10, wave_from_deg=90)


def assessed(site, day=END):
    """The details' rows, for the time from day 0 on."""
    site.assess(24 * day)
    return {row.detail: row for row in status(site.store, start=at(0))}


def distrusted_days(site):
    site.assess(24 * END)
    with assessment_of(site.store, "ship") as assessment:
        periods = quiet_periods(assessment.session, assessment.ledger.definition, assessment.gauge("SG1"))
    return [tuple(round((time - at(0).timestamp()) / 86_400, 3) for time in period) for period in periods]


def gauge_notes(row):
    return [note for note in row.notes if "almost no waves" in note]


def health(site):
    with assessment_of(site.store, "ship") as assessment:
        return gauge_health(assessment, assessment.statuses())[0].health


@pytest.mark.parametrize("days", [1, 7])
@pytest.mark.parametrize("kind", DEAD)
def test_a_dead_gauge_with_no_log_gives_the_cdr_of_no_gauge(site, kind, days):
    site.fleet(details=[detail(), detail(id="bare")])
    site.add(histograms(0, 70, DEAD[kind], days))
    rows = assessed(site)
    assert (rows["toe"].cdr, rows["toe"].hours.measured) == (pytest.approx(rows["bare"].cdr, rel=1e-12), 0)
    (note,) = gauge_notes(rows["toe"])
    assert "SG1 showed almost no waves from 2024-01-30 to 2024-04-08" in note
    assert (gauge_notes(rows["bare"]), health(site)) == ([], "no waves")


def test_quiet_time_falls_back_to_port_then_predicted_then_assumed_and_calibrates_nothing(site):
    site.fleet()
    site.add(histograms(0, 40, NEARLY_EMPTY))
    site.add(pd.concat([voyage(0, 15, 0.5, "moored")[:-1], voyage(15, 35)]))
    row = assessed(site, 40)["toe"]
    assert dict(row.hours) == pytest.approx({"measured": 0, "port": 15 * 24, "predicted": 20 * 24, "assumed": 5 * 24})
    assert row.damage.predicted == pytest.approx(20 * 24 * hourly_damage(4, 10, 180, 0), rel=0.005)
    assert (row.measured_to_predicted, row.risk.calibration) == (None, None)


@pytest.mark.parametrize(("days", "longest", "expected"), [(30, 30, []), (31, 30, [(0, 31)]), (60, 90, [])])
def test_a_run_must_be_longer_than_the_longest_port_stay(site, days, longest, expected):
    site.fleet(operating_profile={"longest_port_stay_days": 10})
    site.add(histograms(0, days, NEARLY_EMPTY))
    assert distrusted_days(site) == [(0, days)]
    site.fleet(operating_profile={"longest_port_stay_days": longest})
    assert distrusted_days(site) == expected
    assert assessed(site)["toe"].hours.measured == (0 if expected else 24 * days)


def test_a_gauge_that_dies_and_recovers_keeps_its_good_time(site):
    site.fleet()
    site.add(pd.concat([histograms(0, 10, LIVELY), histograms(10, 50, NEARLY_EMPTY)]))
    assert (distrusted_days(site), health(site)) == ([(10, 50)], "no waves")
    site.add(histograms(50, END, LIVELY))
    assert (distrusted_days(site), health(site)) == ([(10, 50)], "good")
    assert assessed(site)["toe"].hours.measured == 24 * (END - 40)


def test_port_stays_with_a_passage_between_them_are_not_one_run(site):
    site.fleet()
    site.add(pd.concat([histograms(0, 25, NEARLY_EMPTY), histograms(25, 26, LIVELY), histograms(26, 51, NEARLY_EMPTY)]))
    assert distrusted_days(site) == []


def test_a_gap_neither_ends_a_run_nor_makes_it_long(site):
    site.fleet()
    site.add(pd.concat([histograms(0, 10, NEARLY_EMPTY), histograms(80, 90, NEARLY_EMPTY)]))
    assert distrusted_days(site) == []
    site.add(histograms(150, 165, NEARLY_EMPTY))
    assert distrusted_days(site) == [(0, 165)]


def test_a_lay_up_is_no_fault_once_the_log_confirms_it(site):
    site.fleet()
    site.add(histograms(0, 90, NEARLY_EMPTY))
    assert distrusted_days(site) == [(0, 90)]
    lay_up = site.add(voyage(3, 88, 0.5, "laid up"))
    row = assessed(site)["toe"]
    assert (distrusted_days(site), gauge_notes(row), row.hours.measured) == ([], [], 90 * 24)
    undo_import(site.store, lay_up.id)
    assert assessed(site)["toe"].hours.measured == 0


def test_a_gauge_that_stays_quiet_when_the_ship_sails_after_a_lay_up_is_dead(site):
    site.fleet()
    site.add(histograms(0, 65, NEARLY_EMPTY))
    site.add(pd.concat([voyage(0, 60, 0.5, "laid up")[:-1], voyage(60, 65)]))
    assert assessed(site)["toe"].damage.predicted == pytest.approx(5 * 24 * hourly_damage(4, 10, 180, 0), rel=0.005)


@pytest.mark.parametrize("true_stress", [1.0, 0.5])
def test_small_waves_in_a_sheltered_trade_are_kept(site, true_stress):
    site.fleet()
    site.add(histograms(0, 60, waves(0.3, true_stress, width=0.2)))
    site.add(voyage(0, 60, hs=0.3))
    assert distrusted_days(site) == []


def test_a_gauge_that_dies_in_a_sheltered_trade_is_found(site):
    site.fleet()
    site.add(pd.concat([histograms(0, 100, waves(0.3, width=0.2)), histograms(100, 150, NEARLY_EMPTY)]))
    site.add(voyage(0, 150, hs=0.3))
    ((start, end),) = distrusted_days(site)
    assert (start, end) == (pytest.approx(100, abs=2), 150)


def test_a_calm_month_does_not_bring_a_noisy_dead_gauge_back(site):
    site.fleet()
    site.add(histograms(0, 130, DEAD["noise"]))
    site.add(pd.concat([voyage(0, 35)[:-1], voyage(35, 80, hs=0.5)[:-1], voyage(80, 120)[:-1], voyage(120, 130, 0.5)]))
    assert distrusted_days(site) == [(0, 130)]


def test_small_waves_at_a_detail_with_little_stress_are_kept_with_no_log(site):
    files.write(site.folder / "low.csv", files.rao_table(0.1))
    site.fleet(details=[detail(response={"kind": "stress-rao", "file": "low.csv"})])
    site.add(histograms(0, 60, waves(2.5, 0.1, width=0.2)))
    assert distrusted_days(site) == []


def test_distrust_never_lowers_the_damage(site):
    site.fleet()
    site.add(histograms(0, 60, {(300, 300): 20}))
    assert assessed(site)["toe"].damage.measured == pytest.approx(60 * 20 * 300**3 / 10**11.855, rel=1e-4)


def test_a_second_gauge_stands_in_for_a_dead_one(site):
    site.fleet(gauges=[{"id": name, "unit": "MPa", "detail": "toe"} for name in ("SG1", "SG2")])
    site.add(pd.concat([histograms(0, 40, NEARLY_EMPTY), histograms(0, 40, {(60, 60): 5000}, gauge="SG2")]))
    assert assessed(site)["toe"].damage.measured == pytest.approx(40 * 5000 * 60**3 / 10**11.855, rel=1e-4)


SECONDS = np.arange(30 * 3600, dtype=float)
NOISE = np.random.default_rng(0).normal(0, 1, len(SECONDS))
DRIFT = 15 * np.sin(2 * np.pi * SECONDS / 86_400)
DISTURBED = DRIFT.copy()
DISTURBED[36_000:37_800] += wave_stress(2, 1800, rate=1) * np.hanning(1800)
RAW = {"drift": DRIFT, "noise": NOISE, "faint noise": 0.05 * NOISE, "both": DRIFT + NOISE, "disturbed": DISTURBED}


@pytest.mark.parametrize("kind", RAW)
def test_raw_strain_with_no_waves_is_not_trusted(site, kind):
    site.fleet(details=[detail(), detail(id="bare")], operating_profile={"longest_port_stay_days": 1})
    site.add(strain(RAW[kind], rate=1))
    rows = assessed(site)
    assert (distrusted_days(site), rows["toe"].cdr) == ([(0, 1.25)], pytest.approx(rows["bare"].cdr, rel=1e-12))


def test_raw_strain_from_before_a_gauge_died_is_counted_alone(site):
    site.fleet(operating_profile={"longest_port_stay_days": 1})
    good = wave_stress(3, 7200, rate=1)
    site.add(strain(np.append(good, DRIFT), rate=1))
    row = assessed(site)["toe"]
    assert (row.hours.measured, row.damage.measured) == (2, pytest.approx(reference.rainflow_damage(good), rel=1e-4))


def test_a_logger_that_records_a_few_minutes_of_each_watch_builds_up_a_run(site):
    site.fleet()
    site.add(pd.concat(strain(DRIFT[:300] + NOISE[:300], rate=1, start=at(hour)) for hour in range(0, 24 * 32, 12)))
    assert distrusted_days(site) == [(0, 31.503)]


def ledger_days(site):
    return np.concatenate([days_of(row) for row in site.query("SELECT * FROM ledger ORDER BY detail_id, month")])


@pytest.mark.parametrize("order", list(permutations(range(3))))
def test_a_run_built_from_files_in_any_order_equals_a_rebuild_and_an_undo_shortens_it(site, order, monkeypatch):
    monkeypatch.setattr(measured, "_BATCH", 4)
    pieces = [
        pd.concat([histograms(0, 20, LIVELY), histograms(20, 34, NEARLY_EMPTY)]),
        histograms(34, 48, NEARLY_EMPTY),
        pd.concat([histograms(48, 62, NEARLY_EMPTY), histograms(62, 100, LIVELY)]),
    ]
    site.fleet()
    imports = []
    for index in order:
        assert distrusted_days(site) == []
        imports.append(site.add(pieces[index]).id)
    assert (distrusted_days(site), assessed(site)["toe"].hours.measured) == ([(20, 62)], 58 * 24)
    stepwise = ledger_days(site)
    site.assess(24 * END, rebuild=True)
    assert stepwise == pytest.approx(ledger_days(site), rel=1e-12, abs=0)

    undo_import(site.store, imports[0])
    assert distrusted_days(site) == []
    assert assessed(site)["toe"].hours.measured == 24 * (100 - (34, 14, 52)[order[0]])
    stepwise = ledger_days(site)
    site.assess(24 * END, rebuild=True)
    assert stepwise == pytest.approx(ledger_days(site), rel=1e-12, abs=0)
