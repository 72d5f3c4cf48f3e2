"""`assess --rebuild` of the reference fleet: beside waveresponse, on two workers, and beside one new day."""

import shutil
import time
import warnings

import numpy as np
import waveresponse

from benchmarks import reference_fleet as fleet
from benchmarks.measuring import hullwatch, kept_megabytes, show, table_megabytes, timed
from hullwatch.models.response.moments import response_moments
from hullwatch.models.response.rao import RAO
from hullwatch.models.waves.spectra import SeaModel
from hullwatch.service.assess import assess
from hullwatch.service.imports.importing import import_paths
from hullwatch.service.imports.undo import undo_import
from hullwatch.storage.store import open_store

HOURS = (fleet.END - fleet.END.replace(year=fleet.END.year - fleet.YEARS)).total_seconds() / 3600
REBUILD = ("assess", "--rebuild", "--as-of", fleet.END.isoformat())


def peer_seconds(frequencies, headings, tolerance, count=200):
    """For one detail in one sea state on a grid of that size. At rest, as it knows no speed."""
    omega, directions = np.linspace(0.2, 2.15, frequencies), np.arange(headings) * 360 / headings
    rng = np.random.default_rng(1)
    cases = list(
        zip(rng.integers(0, fleet.DETAILS, count), rng.uniform(7, 15, count), rng.uniform(0, 360, count), strict=True)
    )
    convention = {"degrees": True, "clockwise": False, "waves_coming_from": False}
    gains = {number: fleet.amplitudes(0, number)[0, 0] for number, _, _ in cases}
    raos = {
        number: waveresponse.RAO(fleet.OMEGA, fleet.HEADINGS, gain.T, **convention) for number, gain in gains.items()
    }
    spreading = waveresponse.CosineHalfSpreading(s=1, degrees=True)

    def by_peer(number, tp, beta):
        density = waveresponse.ModifiedPiersonMoskowitz(omega)(1.0, tp)[1]
        sea = waveresponse.WaveSpectrum.from_spectrum1d(omega, directions, density, spreading, beta, **convention)
        response = waveresponse.calculate_response(raos[number], sea, 0.0, reshape="rao")
        return [response.moment(order, freq_hz=False) for order in (0, 2)]

    def by_us(number, tp, beta):
        rao = RAO(np.zeros(1), fleet.HEADINGS.astype(float), fleet.OMEGA, gains[number][None])
        return response_moments(rao, SeaModel(), *np.array([[1.0], [tp], [beta], [0.0]]))[0, :2]

    with warnings.catch_warnings(action="ignore"):
        seconds, theirs = timed(lambda: [by_peer(*case) for case in cases], 2)
    np.testing.assert_allclose([by_us(*case) for case in cases], theirs, rtol=tolerance)
    return seconds / count


def one_new_day(data, folder):
    """Import and assessment: in a process that is running, as the service's is, and as two commands."""
    path, seconds, imports = folder / "day.parquet", [], []
    with open_store(data) as store:
        for day in range(5):
            end, start = fleet.day_after(0, day, path), time.perf_counter()
            imports += import_paths(store, [path], vessel="ship-00")
            assert not assess(store, as_of=end, vessel="ship-00")[0].error
            seconds.append(time.perf_counter() - start)
        end = fleet.day_after(0, 5, path).isoformat()
        commands = ("import", "--vessel", "ship-00", path), ("assess", "--vessel", "ship-00", "--as-of", end)
        whole = sum(hullwatch(data, *command).seconds for command in commands)
        for each in imports:
            undo_import(store, each.id)
    return np.median(seconds[1:]), whole


def main(folder):
    data, small = folder / "data", folder / "two-ships"
    fleet.assessed(small, ships=fleet.SHIPS // 10)
    shutil.copytree(fleet.assessed(folder.parent / "reference"), data)
    peer, coarse = peer_seconds(118, 48, 0.04), peer_seconds(len(fleet.OMEGA), len(fleet.HEADINGS), 0.35)
    one, two = hullwatch(data, *REBUILD), hullwatch(data, *REBUILD, HULLWATCH_WORKERS="2")
    rate = fleet.SHIPS * fleet.DETAILS * HOURS / one.seconds
    note = f"{one.seconds:.0f} s, {rate / 1e6:.1f} M detail-hours a second beside {1 / peer:.0f}"
    show("One process, beside waveresponse", rate * peer, least=100_000, note=note)
    show("  on the RAOs' own grid, where it is up to a third off", rate * coarse, note=f"beside {1 / coarse:.0f}")
    show("  peak memory", one.megabytes, "MB", most=2000)
    show("Two workers, beside one", one.seconds / two.seconds, least=1.7, note=f"{two.seconds:.0f} s")
    show("Time for ten times the ships", one.seconds / hullwatch(small, *REBUILD).seconds, most=12)
    sizes, ship_years = table_megabytes(data), fleet.SHIPS * fleet.YEARS
    largest = ", ".join(f"{name} {size / ship_years:.2f}" for name, size in list(sizes.items())[:6])
    show("Database, a ship-year", sum(sizes.values()) / ship_years, "MB", note=largest)
    show("Kept files, a ship-year", kept_megabytes(data) / ship_years, "MB")
    running, whole = one_new_day(data, folder)
    show("One new day of one ship, of the rebuild", 100 * running / one.seconds, "%", most=1, note=f"{running:.2f} s")
    show("  as two commands, each with its start", 100 * whole / one.seconds, "%", most=1, note=f"{whole:.1f} s")
