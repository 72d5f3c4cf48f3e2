"""Random series through the whole service: the laws of the advice hold, and every output gives the same date."""

import io
import re
from copy import deepcopy
from datetime import UTC, date, datetime, timedelta

import numpy as np
import pandas as pd
import pytest
from icalendar import Calendar

from hullwatch.dashboards.figures import day_text
from hullwatch.dashboards.reports import inspection_plan_pdf
from hullwatch.fleet.records import Fracture, Inspection
from hullwatch.models.planning.flags import FLAGS, SEVERITIES
from hullwatch.service.alerts.raising import list_alerts
from hullwatch.service.assess import assess
from hullwatch.service.assessments.fleet import fleet_status
from hullwatch.service.inspections.editing import editing_records
from hullwatch.service.plans.export import export_plan
from hullwatch.service.plans.versions import get_plan
from hullwatch.service.results.forecasts import list_forecasts
from hullwatch.service.status import status
from tests import files
from tests.dashboards.test_reports import text_of

TODAY, SEEDS = date(2026, 6, 10), range(4)
SPACES = ("No.3 WBT (P)", "Cargo tank 2")
CURVES = ("dnv-c203-2016/F/air", "dnv-c203-2016/D/cathodic", "den/F/mean", "csr/D/air")
HARM = ("damage", "crack", "sister-crack", "thinner", "coating")


def random_series(rng):
    """A ship and its sister, and their records as (vessel, model, keys)."""
    delivered = TODAY - timedelta(int(rng.integers(3 * 365, 26 * 365)))
    details = [
        files.detail(
            id=f"d{index}",
            space=SPACES[index % 2],
            sn_curve=str(rng.choice(CURVES)),
            scf=float(rng.uniform(0.3, 1.1)),
            thickness_mm=16,
            criticality=str(rng.choice(["critical", "strength"])),
            allowable_cdr=float(rng.choice([1, 0.3])),
        )
        for index in range(3)
    ]
    ships = [files.vessel(id=name, delivered=str(delivered), details=deepcopy(details), gauges=[]) for name in "ab"]
    records = []
    for days in rng.integers(30, (TODAY - delivered).days, 5).tolist():
        method, name = str(rng.choice(["close-visual", "magnetic-particle"])), f"d{rng.integers(3)}"
        keys = {"date": TODAY - timedelta(days), "method": method, "details": [name]}
        records.append((str(rng.choice(["a", "b"])), Inspection, keys))
    return ships, records


def changed(series, change):
    """Each change is made at the detail d0."""
    ships, records = deepcopy(series)
    found = {"date": TODAY - timedelta(20), "detail": "d0", "depth_mm": 2}
    overall = {"date": TODAY - timedelta(400), "method": "overall", "spaces": [SPACES[0]]}
    added = {
        "crack": ("a", Fracture, found),
        "sister-crack": ("b", Fracture, found),
        "thinner": ("a", Inspection, overall | {"thickness_mm": {"d0": 13.5}}),
        "coating": ("a", Inspection, overall | {"coating": {SPACES[0]: "poor"}}),
        "clean": ("a", Inspection, {"date": TODAY - timedelta(10), "method": "close-visual", "details": ["d0"]}),
    }
    if change == "damage":
        ships[0]["details"][0]["scf"] *= 1.2
    return ships, [*records, added[change]] if change in added else records


@pytest.fixture(scope="module")
def fleet(new_site):
    variants = {}
    for seed in SEEDS:
        series = random_series(np.random.default_rng(seed))
        variants |= {f"{seed}-{change}": changed(series, change) for change in ("none", "clean", *HARM)}
    with new_site() as site:
        site.fleet(
            *(ship | {"id": f"{name}-{ship['id']}", "class": name} for name, v in variants.items() for ship in v[0])
        )
        with editing_records(site.store, "tester") as editor:
            for name, (_, records) in variants.items():
                for ship, model, keys in records:
                    editor.add(model(vessel=f"{name}-{ship}", **keys))
        assert not any(each.error for each in assess(site.store, as_of=datetime(2026, 6, 10, 12, tzinfo=UTC)))
        site.rows = status(site.store)
        yield site


def gravity(fleet, seed, change):
    """For each detail of the first ship: its flag, its severity, and how soon its work is."""
    decisions = sorted((row.detail, row.decision) for row in fleet.rows if row.vessel == f"{seed}-{change}-a")
    return np.array(
        [
            (FLAGS.index(each.flag), SEVERITIES.index(each.severity), -max(each.by or date.max, TODAY).toordinal())
            for _, each in decisions
        ]
    )


@pytest.mark.parametrize("seed", SEEDS)
def test_harm_never_makes_the_advice_milder_nor_a_clean_inspection_graver(fleet, seed):
    before = gravity(fleet, seed, "none")
    for change in HARM:
        # Finding a crack was the inspection that was due, so the repair may have a later date.
        compared = 2 if change == "crack" else 3
        assert (gravity(fleet, seed, change) >= before)[:, :compared].all(), change
    assert (gravity(fleet, seed, "clean") <= before).all()


def test_every_flag_has_a_plan_line_that_agrees_with_it(fleet):
    assert {row.flag for row in fleet.rows} == set(FLAGS)
    plans = {name: get_plan(fleet.store, name) for name in {row.vessel for row in fleet.rows}}
    for row in fleet.rows:
        lines = [item for item in plans[row.vessel].open_items if item.detail == row.detail]
        assert any(item.action == "repair" for item in lines) == (row.flag == "repair")
        assert lines or row.flag in ("ok", "watch")
        assert not lines or (lines[0].by, lines[0].method) == (row.decision.by, row.decision.method)
    for ship in fleet_status(fleet.store):
        assert ship.flag in ("ok", "watch") or ship.next_work.by <= ship.most_urgent.by


def test_every_export_alert_and_view_gives_the_same_date(fleet):
    outlooks = {(each.vessel, each.detail): each for each in list_forecasts(fleet.store)}
    views = {(each["vessel"], each["detail"]): each for each in fleet.query("SELECT * FROM reporting.details")}
    alerts = list_alerts(fleet.store)
    for row in (row for row in fleet.rows if row.flag in ("inspect", "repair")):
        key, by, plan = (row.vessel, row.detail), row.decision.by, get_plan(fleet.store, row.vessel)
        assert by == min(filter(None, (outlooks[key].inspect_by, outlooks[key].repair_by)))
        assert by == min(filter(None, (views[key]["inspect_by"], views[key]["repair_by"])))
        sheet = pd.read_csv(io.BytesIO(export_plan(plan, "csv")))
        assert str(by) == sheet[sheet["detail"] == row.detail]["by"].min()
        events = Calendar.from_ical(export_plan(plan, "ics")).walk("VEVENT")
        own = [
            each.decoded("dtstart") for each in events if re.search(rf"(?m)^\w+ {row.detail}\b", each["description"])
        ]
        assert by == min(own)
        words = f"by {by.day} {by:%B %Y}" if by > TODAY else " now"
        messages = [each.message for each in alerts if each.link == f"/vessels/{row.vessel}/details/{row.detail}"]
        assert all(words in text for text in (row.reason, *messages))


def test_the_pdf_gives_the_same_date_and_says_what_the_advice_rests_on(fleet):
    rows = [row for row in fleet.rows if row.vessel in ("0-crack-a", "1-thinner-a") and row.flag != "ok"]
    assert rows
    for row in rows:
        text = text_of(inspection_plan_pdf(fleet.store, row.vessel))
        areas = text[text.index("Through within a year") :]
        assert re.search(rf"{row.detail} .*?(\d+ \w{{3}} \d{{4}})", areas)[1] == day_text(row.decision.by)
        assert "The advice covers only 3 details" in text and "is assumed from a wave climate" in text
