import hashlib
from concurrent.futures import ThreadPoolExecutor

import pandas as pd
import pytest

from hullwatch.errors import InputError, NotFoundError, StorageError
from hullwatch.service.assess import assess
from hullwatch.service.imports.history import list_imports
from hullwatch.service.imports.importing import import_paths
from hullwatch.service.imports.undo import undo_import
from hullwatch.service.status import status
from hullwatch.storage.store import open_store
from tests import files
from tests.files import at, detail, grid, hourly_damage, log, seas, strain, vessel, wave_stress
from tests.ingest.test_tables import zipped


def in_sea(hs, hours=(0, 6), **columns):
    return log(hours, hs_m=hs, tp_s=10, wave_from_deg=90, **columns)


def damage_is_that_of(site, hs):
    return site.row(0, 1).damage.predicted == pytest.approx(hourly_damage(hs, 10, 180, 12), rel=0.005)


def test_a_file_is_kept_whole_under_its_hash_and_a_repeat_changes_nothing(site):
    site.fleet()
    first = site.add(in_sea(4), "log.csv")
    content = (site.folder / "log.csv").read_bytes()
    assert site.store.files.path(hashlib.sha256(content).hexdigest(), "log.csv").read_bytes() == content
    site.assess()
    again = site.add(content, "copy.csv")
    assert (again.outcome, again.id, site.assess()[0].recomputed_days) == ("unchanged", first.id, 0)


@pytest.mark.parametrize("kind", ["log", "buoy", "grid"])
def test_where_two_files_disagree_the_later_wins_and_says_so(site, kind):
    def send(hs):
        content = {"log": in_sea(hs), "buoy": seas([0, 6], hs, latitude=0, longitude=10), "grid": grid([0, 6], hs)}[
            kind
        ]
        return site.add(content)

    site.fleet()
    site.add(log([0, 6]))
    first, second = send(3), send(5)
    assert f"import {first.id}" in second.notes[-1]
    assert damage_is_that_of(site, 5)
    third = send(3)
    assert damage_is_that_of(site, 3)
    undo_import(site.store, third.id)
    assert damage_is_that_of(site, 5)
    undo_import(site.store, second.id)
    assert site.row(0, 6).hours.assumed == 6


def test_logs_complete_each_other(site):
    site.fleet()
    site.add(in_sea(4, (0, 12)))
    assert not any("Disagrees" in note for note in site.add(log(range(13), speed_kn=12)).notes)
    assert damage_is_that_of(site, 4)


def test_a_corrected_log_displaces_fixes_that_the_ship_cannot_also_have_been_at(site):
    site.fleet()
    site.add(log([0.5, 2.5, 4.5], longitude=100))
    assert "on 3 fixes. This later import wins" in site.add(in_sea(4)).notes[-1]
    assert site.row(0, 6).hours.predicted == 6


def test_assess_recomputes_only_what_was_touched(site):
    site.fleet(vessel(delivered="2014-01-01", details=[detail(), detail(id="heel")]), vessel(id="other"))
    life = (at(96) - at(0).replace(year=2014, day=1)).days

    def recomputed(hours=96):
        return [result.recomputed_days for result in site.assess(hours)]

    assert recomputed() == [33, 2 * life]
    site.add(log([-300, -294]), vessel="ship")
    assert recomputed() == [0, 2 * 31]
    site.fleet(
        vessel(delivered="2014-01-01", name="Renamed", details=[detail(scf=2), detail(id="heel", allowable_cdr=0.5)])
    )
    assert recomputed() == [0, life]
    assert recomputed(120) == [3, 2 * 3]


def test_figures_say_when_they_are_stale_and_stay_those_of_the_last_assessment(site):
    site.fleet()
    before = site.row()
    for change in (lambda: site.add(in_sea(4)), lambda: site.fleet(details=[detail(scf=2)])):
        change()
        (row,) = status(site.store)
        assert (row.stale, row.cdr) == (True, before.cdr)
        before = site.row()
        assert not before.stale
        assert before.cdr != row.cdr


def test_a_changed_rao_is_read_again_though_the_fleet_file_is_the_same(site):
    site.fleet()
    site.add(in_sea(4))
    files.write(site.folder / "rao.csv", files.rao_table(1.25))
    assert import_paths(site.store, [site.folder / "fleet.yaml"])[0].outcome == "imported"
    (site.folder / "rao.csv").unlink()
    assert damage_is_that_of(site, 5)


def test_undoing_a_fleet_file_brings_back_the_one_before(site):
    first = site.fleet()
    site.add(in_sea(4))
    undo_import(site.store, site.fleet(details=[detail(scf=2)]).id)
    assert damage_is_that_of(site, 4)
    undo_import(site.store, first.id)
    assert status(site.store) == []
    site.fleet()
    assert damage_is_that_of(site, 4)
    with pytest.raises(InputError, match="already undone"):
        undo_import(site.store, first.id)
    assert [bool(record.undone_at) for record in list_imports(site.store)] == [False, True, False, True]


def test_a_folder_or_archive_brings_its_fleet_first_and_a_bad_file_stops_no_other(site):
    content = {
        "a/log.csv": in_sea(4).to_csv(index=False),
        "b/broken.csv": "time,lat,lon\nnever,0,0\n",
        "notes.txt": "Remember the milk",
        "rao.csv": files.rao_table().to_csv(index=False),
        "z.yaml": files.write(site.folder / "z.yaml", {"vessels": [vessel(id="a"), vessel(id="b")]}).read_text(),
    }
    results = import_paths(site.store, [files.write(site.folder / "all.zip", zipped(**content))])
    assert [(result.name.split("/")[-1], result.outcome, result.vessels) for result in results] == [
        ("z.yaml", "imported", ["a", "b"]),
        ("log.csv", "imported", ["a"]),
        ("broken.csv", "refused", []),
        ("notes.txt", "skipped", []),
        ("rao.csv", "skipped", []),
    ]


def test_a_file_of_many_ships_goes_to_each_by_mmsi_or_imo(site):
    site.fleet(vessel(id="a", mmsi=219000001), vessel(id="b", imo=9307839), vessel(id="c"))
    ships = [
        log(range(hours + 1), longitude=20 * hours, MMSI=219000000 + hours, IMO=imo)
        for hours, imo in ((1, ""), (2, "IMO9307839"), (3, ""))
    ]
    result = site.add(pd.concat(ships).sort_values("time"))
    assert (result.vessels, result.records) == (["a", "b"], 5)
    assert "4 rows set aside: ships that are not in the fleet." in result.notes
    assert "none is c" in site.offer(pd.concat(ships), vessel="c").error
    assert "is the log of another ship (a), not of b" in site.offer(ships[0], vessel="b").error
    assert "Pass --vessel with one of a, b, c" in site.offer(log([0, 1])).error
    with pytest.raises(NotFoundError, match="no vessel d"):
        site.offer(log([0, 1]), vessel="d")


def test_a_buoy_needs_its_position(site):
    assert "Pass --at LAT,LON" in site.offer(seas([0, 1])).error


def test_a_file_that_turns_bad_late_leaves_nothing_behind(site):
    site.fleet()
    table = strain(wave_stress(0, 80_000))
    table.loc[230_000:, "time"] = "corrupt beyond all recognition"
    assert "90000 of 320000 rows cannot be used" in site.offer(table).error
    counts = site.query("SELECT (SELECT count(*) FROM strain_windows) + (SELECT count(*) FROM marks) AS left_over")
    assert counts == [{"left_over": 0}]
    assert len([path for path in (site.folder / "data" / "files").rglob("*") if path.is_file()]) == 2


def test_imports_and_assessments_side_by_side_count_nothing_twice(site):
    site.fleet()
    paths = [files.write(site.folder / f"{hour}.csv", in_sea(4, (hour, hour + 6))) for hour in range(0, 24, 6)]

    def work(path):
        import_paths(site.store, [path])
        site.assess()

    with ThreadPoolExecutor(6) as pool:
        list(pool.map(work, paths * 3))
    assert len(list_imports(site.store)) == 5
    assert status(site.store)[0].damage.predicted == pytest.approx(24 * hourly_damage(4, 10, 180, 12), rel=0.005)


def test_one_vessels_failure_is_shown_and_stops_no_other(site):
    site.fleet(vessel(), vessel(id="other"))
    site.assess()
    site.add(log([0, 6]), vessel="ship")
    site.add(grid([0, 6]), "storm.nc")
    kept = site.store.files.path(hashlib.sha256((site.folder / "storm.nc").read_bytes()).hexdigest(), "")
    kept.unlink()
    other, ship = assess(site.store, as_of=at(96))
    assert (other.error, "The kept copy of" in ship.error) == (None, True)
    (row,) = status(site.store, vessel="ship")
    assert (row.stale, "The last assessment failed" in row.notes[-1]) == (True, True)
    site.add((site.folder / "storm.nc").read_bytes())
    site.assess()
    assert status(site.store, vessel="ship")[0].hours.predicted == 6


def test_a_database_from_a_newer_release_is_refused(site):
    assert site.query("SELECT min(number) AS first FROM migrations") == [{"first": 1}]
    site.query("INSERT INTO migrations (number) VALUES (9999)")
    with pytest.raises(StorageError, match="from a newer Hullwatch"), open_store(site.folder, site.url):
        pass


@pytest.mark.parametrize("kind", ["buoy", "grid"])
def test_a_later_source_wins_between_its_own_times_too(site, kind):
    site.fleet()
    site.add(log([0, 6]))
    for hours, hs in ((range(7), 2), ([0, 3, 6], 6)):
        site.add(grid(hours, hs) if kind == "grid" else seas(hours, hs, latitude=0, longitude=10))
    assert damage_is_that_of(site, 6)


def test_the_same_file_with_another_time_zone_replaces_the_first_reading(site):
    site.fleet()
    local = in_sea(4).assign(time=lambda frame: frame["time"].str.rstrip("Z"))
    site.add(local, "log.csv")
    site.add(local, "log.csv", timezone="+09:00")
    assert (site.row(-12, -2).hours.predicted, site.row(-2, 12).hours.predicted) == (6, 0)


def test_noon_reports_correct_the_loading_between_the_fixes_of_an_older_log(site):
    conditions = {"loaded": {"draught_m": 15}, "ballast": {"draught_m": 8}}
    site.fleet(loading_conditions=conditions, details=[detail(still_water_mpa={"loaded": -80, "ballast": 100})])
    site.add(log([hour + 0.25 for hour in range(47)], draught_m=15))
    assert "Disagrees" in " ".join(site.add(log([0, 24, 48], loading="ballast")).notes)
    site.assess()
    assert site.query("SELECT DISTINCT loading FROM exposure") == [{"loading": 1}]


def test_a_draught_halfway_between_two_conditions_is_neither(site):
    site.fleet(loading_conditions={"loaded": {"draught_m": 15}, "ballast": {"draught_m": 8}})
    site.add(log([0, 6, 12], draught_m=[11.4, 11.6, 11.4]))
    assert "For 12 h at sea the loading is unknown" in " ".join(site.row().notes)
