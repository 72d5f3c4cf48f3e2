"""What the pages show behind a figure, against the reference calculation."""

from datetime import date
from itertools import pairwise

import numpy as np
import pandas as pd
import pytest
import rainflow

from hullwatch.dashboards.drawings.hull import draw_hull
from hullwatch.errors import InputError
from hullwatch.service.assessments.fleet import DetailChoice, fleet_status
from hullwatch.service.imports import editing
from hullwatch.service.results import coverage, gauge_trends, seas, sources, stresses, voyages
from hullwatch.service.status import assessment_of, status
from hullwatch.service.vessels import definitions
from tests import files, reference
from tests.files import at, detail, hourly_damage, log

STORM, CALM = hourly_damage(8.5, 10, 90, 12), hourly_damage(2.5, 10, 180, 12)


def of_toe(site, function, *more):
    with assessment_of(site.store, "ship") as assessment:
        return function(assessment, assessment.detail("toe"), *more)


@pytest.fixture(scope="module")
def sailed(new_site):
    """Ten hours in port, a passage of 80 with ten in a storm from starboard, and port again."""
    hours = np.arange(0, 100.25, 0.25)
    is_storm, is_at_sea = (hours > 40) & (hours < 50), (hours >= 10) & (hours <= 90)
    track = log(np.clip(hours, 10, 90), speed_kn=12 * is_at_sea, heading_deg=90, tp_s=10).assign(
        time=files.times(hours)
    )
    track = track.assign(hs_m=np.where(is_storm, 8.5, 2.5), wave_from_deg=np.where(is_storm, 180, 90))
    with new_site() as site:
        site.fleet()
        site.add(track.assign(status=np.where(is_at_sea, "at sea", "moored")), "log.csv")
        site.add(files.grid([0, 12], latitude=(50, 52)), "elsewhere.nc")
        site.assess(100)
        yield site


def test_the_storm_and_its_cell_hold_its_damage(sailed):
    met = of_toe(sailed, seas.seas_met)
    storm = met.storms[0]
    assert (storm.start, storm.hours, storm.highest_hs_m, storm.seas) == (at(40), 10, 8.5, "Starboard beam")
    assert storm.damage == pytest.approx(10 * STORM, rel=0.01)
    cells = {(cell.hs_from_m, cell.seas): (cell.hours, cell.damage) for cell in met.cells}
    assert cells[2, "Head"] == pytest.approx((70, 70 * CALM), rel=0.02)
    assert cells[8, "Starboard beam"] == pytest.approx((10, storm.damage))


def test_the_voyage_and_the_track_hold_it_too(sailed):
    (voyage,) = of_toe(sailed, voyages.voyages_of)
    assert (voyage.highest_hs_m, voyage.assumed_share) == (8.5, 0)
    assert voyage.damage == pytest.approx(10 * STORM + 70 * CALM, rel=0.01)
    rates = {point.time: point.damage_per_day for point in of_toe(sailed, voyages.track_of, None)}
    assert (rates[at(2)], rates[at(20)], rates[at(45)]) == pytest.approx((0, 24 * CALM, 24 * STORM), rel=0.01)


def test_the_histogram_has_rayleighs_cycles_and_the_ledgers_damage(sailed):
    bins = of_toe(sailed, stresses.stresses_of).bins
    above = 0
    for hours, hs, beta in ((10, 8.5, 90), (70, 2.5, 180)):
        m0, m2, _ = reference.moments(files.gain, hs, 10, beta, 12 * reference.KNOT, band=(0.2, 1.2))
        above += hours * 3600 * np.sqrt(m2 / m0) / (2 * np.pi) * np.exp(-(40**2) / (8 * m0))
    assert sum(each.predicted for each in bins if each.from_mpa >= 40) == pytest.approx(above, rel=0.02)
    assert sum(each.damage for each in bins) == pytest.approx(status(sailed.store)[0].cdr, rel=0.02)


def test_only_the_files_that_it_rests_on_are_named(sailed):
    assert [each.name.rpartition("/")[2] for each in of_toe(sailed, sources.sources_of)] == ["fleet.yaml", "log.csv"]


def test_coverage_shows_the_gap_before_the_log(sailed):
    with assessment_of(sailed.store, "ship") as assessment:
        position, _, gauge = coverage.coverage_of(assessment)
    assert [(each.first, each.level) for each in position.stretches] == [
        (date(2024, 1, 1), "none"),
        (date(2024, 1, 30), "whole"),
    ]
    assert (position.share, gauge.share) == pytest.approx((100 / (29 * 24 + 100), 0))
    assert fleet_status(sailed.store)[0].known_share == pytest.approx(position.share)


def test_a_gauges_day_its_faults_and_its_cycles(site):
    signal = files.wave_stress(0, 3600)
    site.fleet()
    site.add(log([0, 6], hs_m=4, tp_s=10, wave_from_deg=90))
    site.add(files.strain(np.where(np.arange(len(signal)) == 5000, 900, signal)))
    site.assess(24 * 9)
    with assessment_of(site.store, "ship") as assessment:
        (day,) = gauge_trends.gauge_days(assessment, assessment.gauge("SG1"))
        (fault,) = gauge_trends.gauge_faults(assessment, assessment.gauge("SG1"))
        (health,) = gauge_trends.gauge_health(assessment, assessment.statuses())
    assert (day.hours, day.maximum_mpa, day.paired_predicted) == pytest.approx(
        (1, signal.max(), hourly_damage(4, 10, 180, 12)), rel=0.01
    )
    assert (fault.cause, fault.count, health.health) == ("a spike", 1, "silent")
    counted = sum(count for size, count in rainflow.count_cycles(signal) if size >= 40)
    bins = of_toe(site, stresses.stresses_of).bins
    assert sum(each.measured for each in bins if each.from_mpa >= 40) == pytest.approx(counted, rel=0.03)


def test_a_track_round_the_world_is_cut_only_at_the_edge_of_the_map(site):
    site.fleet()
    site.add(log(np.arange(0, 1900, 12)))
    site.assess(1900)
    points = of_toe(site, voyages.track_of, None)
    steps = [after.longitude - point.longitude for point, after in pairwise(points) if point.joined]
    assert min(steps) > 0 and max(steps) < 0.3 and sum(not point.joined for point in points) <= 3


def test_thousands_of_details_are_sorted_filtered_and_thinned_on_the_drawing(site):
    site.fleet(length_m=200, breadth_m=30, details=[detail(x_m=100, z_m=10)])
    (row,) = status(site.store)
    rows = [row.model_copy(update={"detail": f"d{n}", "cdr": n / 2000, "space": f"Tank {n % 7}"}) for n in range(3000)]
    chosen = DetailChoice(sort="cdr", space="Tank 3", find="D29").of(rows)
    assert [each.detail for each in chosen[:2]] == ["d2999", "d2992"]
    with site.store.reading() as session:
        vessel = definitions(session)["ship"].vessel
    places = [vessel.details[0].model_copy(update={"id": each.detail}) for each in rows]
    profile = draw_hull(vessel.model_copy(update={"details": places}), rows, []).views[0]
    assert [mark.shape for _, _, mark in profile.marks] == ["level-3"]


def test_an_edit_changes_only_what_it_names(site):
    files.write(
        site.folder / "scatter.csv", pd.DataFrame({"hs_m": [2, 4], "tp_s": [8, 10], "probability": [0.75, 0.25]})
    )
    files.write(site.folder / "rao.csv", files.rao_table())
    other = detail(id="010", name="NO", sn_curve="own", response={"kind": "hull-girder", "scale_to_rule": False})
    hull = {"length_m": 200, "breadth_m": 30, "block_coefficient": 0.8, "climate": "home"}
    loadings = {"loaded": {"draught_m": 12}, "ballast": {"draught_m": 7}}
    ship = files.vessel(details=[detail(), other], loading_conditions=loadings, **hull)
    site.add(
        {"vessels": [ship], "curves": {"own": {"m1": 3, "log_k1": 12}}, "climates": {"home": {"file": "scatter.csv"}}},
        "fleet.yaml",
    )

    def defined():
        with site.store.reading() as session:
            return definitions(session)["ship"].model_dump()

    expected = defined()
    editing.change_vessel(site.store, "ship", {"details": [{"id": "toe", "scf": 2}]}, {})
    expected["vessel"]["details"][0]["scf"] = 2
    assert defined() == expected
    with pytest.raises(InputError, match="has a detail of that id already"):
        editing.change_vessel(site.store, "ship", {"details": [detail()]}, {}, new=True)
    with pytest.raises(InputError, match=r"^gauges\[SG1\].detail: there is no detail toe"):
        editing.remove_part(site.store, "ship", "details", "toe")
    table = files.write(site.folder / "more", "id,sn_curve,scf\nnew,den/F,1.2\n010,den/G,\n")
    editing.change_vessel(site.store, "ship", {"details": "more.csv"}, {"more.csv": table})
    assert [(each["id"], each["sn_curve"]) for each in defined()["vessel"]["details"]][1:] == [
        ("010", "den/G"),
        ("new", "den/F"),
    ]
