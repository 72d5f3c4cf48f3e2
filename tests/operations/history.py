"""A small simulated fleet with a bit of everything, and what must come out the same however it was stored."""

import numpy as np
import pytest
from pydantic_core import to_jsonable_python

from hullwatch.fleet.records import Finding, Inspection
from hullwatch.service.alerts.raising import list_alerts
from hullwatch.service.inspections.editing import add_record, list_fractures
from hullwatch.service.inspections.photos import add_photos
from hullwatch.service.plans.versions import approve_plan, get_plan
from hullwatch.service.results.gauges import list_gauges
from hullwatch.service.status import assessment_of, status
from tests import files
from tests.files import detail, log, vessel

PHOTO = b"\x89PNG\r\n\x1a\n simulated"


def fill(site):
    keys = {"class": "K", "simulated": True, "details": [detail(space="Tank\\1", thickness_mm=15, initial_cdr=0.4)]}
    site.fleet(vessel(**keys), vessel(id="sister", name='Søster "B"\\N', **keys))
    site.add(log(range(0, 49, 6), hs_m=8, tp_s=10, wave_from_deg=90), vessel="ship")
    site.add(log(range(0, 49, 6), longitude=12), vessel="sister")
    site.add(files.grid([0, 12, 24], longitude=(20, 40)), "grid.nc")
    site.add(files.strain(files.wave_stress(0, 1800).round(2)), vessel="ship")
    look = Inspection(
        vessel="ship", date="2024-02-01", method="close-visual", details=["toe"], notes="Two\nlines\tand a tab"
    )
    add_record(site.store, look, by="simulation", findings=[Finding(detail="toe", length_mm=20)])
    add_photos(site.store, 2, {"crack.png": files.write(site.folder / "crack.png", PHOTO)}, by="simulation")
    site.assess()
    approve_plan(site.store, "ship", 1, by="simulation")


def results(store):
    found = {"status": status(store), "fractures": list_fractures(store), "gauges": list_gauges(store)}
    found |= {"period": status(store, start=files.at(0.2), end=files.at(30.5)), "alerts": list_alerts(store)}
    return to_jsonable_python(found | {"plans": [get_plan(store, each) for each in ("ship", "sister")]})


def ledger(store):
    """Every day of every detail, and what each import holds."""
    with store.reading() as session:
        query = session.connection.execute
        months = query("SELECT vessel_id, detail_id, month::text FROM ledger ORDER BY 1, 2, 3").fetchall()
        counts = [
            query(f"SELECT count(*) FROM {table}").fetchone()
            for table in ("fixes", "sea_states", "strain_windows", "exposure")
        ]

    days = []
    for vessel_id, detail_id in sorted({(row["vessel_id"], row["detail_id"]) for row in months}):
        with assessment_of(store, vessel_id) as assessment:
            days.append(assessment.ledger.days(detail_id)[1])
    return (months, counts), np.concatenate(days)


def assert_same_ledger(one, other):
    assert one[0] == other[0]
    assert one[1] == pytest.approx(other[1], rel=1e-9, abs=1e-18)
