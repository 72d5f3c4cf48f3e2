"""Real files from buoys, hindcasts, AIS, loggers and hydrodynamic programs, against their known values."""

from datetime import UTC, datetime

import numpy as np
import pytest
import rainflow

from hullwatch.ingest import formats
from hullwatch.ingest.input_file import InputFile
from hullwatch.ingest.preview import preview
from hullwatch.ingest.signal_count import count_signal
from hullwatch.models.waves.spectra import SeaModel
from tests.files import public_file


def reading(name):
    return formats.read(InputFile(public_file(name), name))


@pytest.mark.parametrize(
    ("name", "records", "mean", "highest"),
    [
        ("era5_old_int16_dudgeon_2017.nc", 1416, 1.3831, 5.3488),
        ("era5_dudgeon_2017-01.grib", 456, 1.2882, 5.2197),
        ("era5_new_valid_time_caribbean.nc", 3648, 1.3573, 4.0531),
        ("cmems_medsea_2020-01-20.nc", 24, 4.7026, 8.943),
        ("nora3_point_2000.csv", 8784, 1.1576, 4.67),
        ("46001h2017.txt", 8738, 2.5051, 11.06),
        ("46026h1997.txt", 8656, 2.0004, 5.69),
        ("46097_realtime.txt", 2164, 2.182, 5.7),
    ],
)
def test_wave_heights(name, records, mean, highest):
    result = preview(public_file(f"waves/{name}"))
    assert (result.kind, result.records) == ("sea-states", records)
    assert (result.columns["hs_m"].mean, result.columns["hs_m"].max) == pytest.approx((mean, highest), abs=5e-5)


def test_era5_peak_has_its_time():
    states = reading("waves/era5_old_int16_dudgeon_2017.nc").states
    assert states["time"][states["hs_m"].idxmax()] == datetime(2017, 1, 13, 18, tzinfo=UTC).timestamp()


def test_nora3_has_its_position_from_the_comments_and_its_directions_turned():
    first = reading("waves/nora3_point_2000.csv").states.iloc[0]
    assert first[["latitude", "longitude", "wave_from_deg", "te_s"]].tolist() == pytest.approx(
        [53.3249, 1.3358, 233.07, 3.47]
    )


def test_ndbc_spectra():
    name = "waves/46042w1996.txt.gz"
    result = preview(public_file(name))
    assert (result.records, result.interventions[0].count) == (8712 - 112, 112)
    assert result.start == datetime(1996, 1, 1, tzinfo=UTC)


def test_first_ndbc_spectrum(read):
    import gzip

    lines = gzip.decompress(public_file("waves/46042w1996.txt.gz").read_bytes()).splitlines(keepends=True)
    assert read(b"".join(lines[:3]))[0].states["hs_m"][0] == pytest.approx(3.7320, abs=5e-5)


def test_era5_spectra_give_their_heights_and_the_hurricanes_directions():
    with reading("waves/era5_2d_spectra_elfaro_20151001_09.nc").open() as grid:
        before, _ = grid.neighbours(
            np.repeat(grid.time.values, 2), np.array([23.5, 24]), np.array([-74.0, -75]), SeaModel()
        )
    assert before.waves[:, 0, 0] == pytest.approx([5.98, 4.63], abs=0.005)
    # Both points lay north-west of Joaquin's eye, where a cyclone's waves come from the north-east quadrant.
    assert all((direction + 20) % 360 < 110 for direction in before.waves[:, 0, 2])


def test_el_faro():
    fixes = reading("tracks/elfaro_ais_ntsb.csv").fixes
    assert (len(fixes), fixes["speed_kn"].mean()) == pytest.approx((87, 16.291), abs=5e-4)
    last = [datetime(2015, 10, 1, 7, 56, 7, tzinfo=UTC).timestamp(), 23.520440, -74.019502]
    assert fixes.iloc[-1][["time", "latitude", "longitude"]].tolist() == last


def test_marinecadastre():
    result = preview(public_file("tracks/marinecadastre_2023.csv"))
    assert (result.records, result.columns["heading_deg"].count) == (1000, 1000 - 426)


def test_raw_ais():
    assert "712 position reports of types 1-3" in " ".join(preview(public_file("tracks/aivdm_tagblock_2021.nm4")).notes)


def test_gps_sentences():
    fixes = reading("tracks/nmea_rmc_2014.log").fixes
    assert [len(fixes), *fixes.iloc[0][["latitude", "longitude"]]] == pytest.approx(
        [1201, 52 + 22.3215 / 60, 4 + 54.5778 / 60]
    )


@pytest.mark.parametrize(
    ("name", "column", "samples", "mean"),
    [
        ("munich_bridge_100hz.csv", "DMS_CN", 72000, 35.7839),
        ("format_only_loadcell.tdms", "Load Cell 4040. 1", 21560, 380.1078),
        ("format_only_catman.bin", "U10M 500kN", 100, -1.7545),  # The mean is apread 1.1.3's.
        ("format_only_toa5.dat", "BattV", 3, (13.23 + 13.31 + 13.36) / 3),
    ],
)
def test_logger_files(name, column, samples, mean):
    result = preview(public_file(f"strain/{name}"))
    assert (result.kind, result.records, result.columns[column].count) == ("strain", samples, samples)
    assert result.columns[column].mean == pytest.approx(mean, abs=5e-5)


def test_catman_has_ten_channels_and_a_start_in_utc():
    result = preview(public_file("strain/format_only_catman.bin"))
    assert "10 channels, of which 2 hold the time" in result.notes[0]
    assert (len(result.columns), result.start) == (8, datetime(2022, 4, 12, 11, 31, 47, tzinfo=UTC))


def test_a_measured_sea_surface_passes_quality_control_untouched():
    path = public_file("strain/wafo_sea.dat")
    (samples,) = reading("strain/wafo_sea.dat").stream()
    assert (len(samples.time), samples.values["column2"].std()) == pytest.approx((9524, 0.472955), abs=3e-5)
    result = count_signal(path)
    assert result.interventions == []
    assert result.cycles == rainflow.count_cycles(np.loadtxt(path)[:, 1].tolist())


def test_hydrostar():
    (rao,) = reading("rao/hydrostar_vbm_my_10.rao").raos.values()
    _, heading, omega = np.unravel_index(rao.amplitude.argmax(), rao.amplitude.shape)
    assert (len(rao.omega), rao.amplitude.max(), rao.omega[omega], rao.heading_deg[heading]) == (
        61,
        1.540569e8,
        0.6218,
        180,
    )
    assert (rao.speed[0], rao.phase_deg[0, 0, 0]) == (2.57, 2.9739)


def test_veres_has_its_head_seas_turned_to_ours():
    heave = reading("rao/veres_s175_motions.re1").raos["heave", ""]
    assert heave.amplitude.shape == (5, 19, 36)
    assert heave.at(heave.omega[:1], np.array([180.0]), 0)[0, 0] == pytest.approx(0.99920726, abs=1e-8)
    head, following = heave.at(heave.omega, np.array([180.0, 0]), 10).max(axis=1)
    assert head > 1.2 > following  # At speed, heave resonates in head seas only.


def test_wamit():
    raos = reading("rao/wamit_tanker.4").raos
    heave = raos["heave", ""]
    _, heading, omega = np.unravel_index(heave.amplitude.argmax(), heave.amplitude.shape)
    assert (len(raos), heave.amplitude.shape, heave.amplitude.max()) == (6, (1, 19, 58), 1.223572)
    assert (2 * np.pi / heave.omega[omega], heave.heading_deg[heading]) == pytest.approx((10.44, 90), abs=0.005)
