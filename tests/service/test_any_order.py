"""Whatever is imported, in whatever order, and whenever `assess` runs: the ledger is that of a rebuild."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hullwatch.service.imports.undo import undo_import
from hullwatch.service.ledger import measured
from hullwatch.service.ledger.rows import days_of
from hullwatch.service.status import status
from tests import files
from tests.files import at, detail, grid, log, seas, strain, wave_stress

END = 1500.25
SIGNAL = wave_stress(1, 7200) + 50 * np.sin(np.arange(28_800) / 2500)
VESSEL = {
    "loading_conditions": {"loaded": {"draught_m": 12}, "ballast": {"draught_m": 7}},
    "details": [detail(still_water_mpa={"loaded": -40, "ballast": 60}), detail(id="heel", method="wirsching-light")],
}


def voyage(hours, **columns):
    return log(hours, knots=3, **columns)


def storm(hours):
    return 3 + 2 * np.sin(np.array(hours) / 9)


# No two disagree about a moment. They overlap, abut and leave gaps, across the ends of days and months.
FILES = [
    (voyage(np.arange(0.3, 50, 5), loading="loaded"), {}),
    (voyage(np.arange(45.3, 130, 5), speed_kn=3), {}),
    (voyage([150, 174, 198], draught_m=7, hs_m=3, tp_s=9), {}),
    (voyage([700, 720, 740, 760], loading="loaded", status="at sea"), {}),
    (log([900, 910, 915.5], knots=0, status="moored", draught_m=7), {}),
    (grid(range(0, 48, 3), storm(range(0, 48, 3))[:, None, None]), {}),
    (grid(range(48, 90, 3), storm(range(48, 90, 3))[:, None, None]), {}),
    (grid([672, 720, 768], longitude=(40, 50)), {}),
    (seas(range(80, 110), storm(range(80, 110))), {"at": (0.1, 15)}),
    (seas(range(115, 140), storm(range(115, 140))), {"at": (0.1, 15)}),
    *(
        (strain(SIGNAL[first:last], first, start=at(47)), {})
        for first, last in ((0, 9000), (9000, 20_000), (17_000, 25_000), (26_000, 28_800))
    ),
]


def ledger(site):
    rows = [{"days": days_of(row)} for row in site.query("SELECT * FROM ledger ORDER BY detail_id, month")]
    return np.concatenate([row["days"] for row in rows])


@pytest.fixture(autouse=True)
def small_batches(monkeypatch):
    """So that these few windows cross the edges of batches, as a year's do."""
    monkeypatch.setattr(measured, "_BATCH", 2)


STEPS = st.lists(
    st.tuples(st.just("import"), st.integers(0, len(FILES) - 1))
    | st.tuples(st.just("undo"), st.integers(0, len(FILES) - 1))
    | st.tuples(st.just("assess"), st.floats(-800, 2500))
    | st.tuples(st.just("scf"), st.sampled_from([1, 1.5])),
    max_size=10,
)


@settings(max_examples=12)
@given(order=st.permutations(range(len(FILES))), count=st.integers(3, len(FILES)), extras=STEPS, mixing=st.randoms())
def test_any_order_of_imports_equals_a_rebuild(new_site, order, count, extras, mixing):
    steps = [("import", index) for index in order[:count]] + [("assess", END)] * 4 + extras
    mixing.shuffle(steps)
    in_force = {}
    with new_site() as site, new_site() as fresh:
        site.fleet(**VESSEL)
        for action, value in steps:
            if action == "import":
                in_force[value] = site.add(FILES[value][0], **FILES[value][1]).id
            elif action == "undo" and value in in_force:
                undo_import(site.store, in_force.pop(value))
            elif action == "assess":
                site.assess(value)
            elif action == "scf":
                site.fleet(**VESSEL | {"details": [detail(scf=value)]})
        site.fleet(**VESSEL)
        site.assess(END)
        stepwise = ledger(site)
        site.assess(END, rebuild=True)
        assert stepwise == pytest.approx(ledger(site), rel=1e-12, abs=0)

        fresh.fleet(**VESSEL)
        for index in sorted(in_force):
            fresh.add(FILES[index][0], **FILES[index][1])
        fresh.assess(END)
        # Overlapping strain is cut into other windows in another order, which moves the histograms' last digits.
        assert stepwise == pytest.approx(ledger(fresh), rel=2e-5, abs=0)


@pytest.fixture(scope="module")
def full_site(new_site):
    with new_site() as site:
        site.fleet(**VESSEL)
        for content, options in FILES:
            site.add(content, **options)
        site.assess(END)
        yield site


MOMENTS = st.floats(-900, 2000) | st.floats(46, 50) | st.sampled_from([-696, 0, 48, 744, END])


@settings(max_examples=60)
@given(moments=st.lists(MOMENTS, min_size=2, max_size=2).map(sorted))
def test_the_four_sources_hours_sum_to_the_time_since_delivery(full_site, moments):
    start, end = map(at, moments)
    since_delivery = [max((moment - files.DELIVERED).total_seconds() / 3600, 0) for moment in (start, end)]
    queries = [{"end": start}, {"start": start, "end": end}, {"end": end}]
    for rows in zip(*(sorted(status(full_site.store, **q), key=lambda row: row.detail) for q in queries), strict=True):
        totals = [sum(hours for _, hours in row.hours) for row in rows]
        assert totals == pytest.approx(
            [since_delivery[0], since_delivery[1] - since_delivery[0], since_delivery[1]], abs=1e-6
        )
        before, during, after = rows
        assert before.cdr + sum(damage for _, damage in during.damage) == pytest.approx(after.cdr, rel=1e-9)


def test_the_files_exercise_every_source(full_site):
    (row,) = (row for row in status(full_site.store) if row.detail == "toe")
    assert min(hours for _, hours in row.hours) > 1
