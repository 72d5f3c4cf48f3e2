"""The papers' load models, climates and corrosion, in the ledger."""

import numpy as np
import pandas as pd
import pytest

from hullwatch.fleet.responses.setting import whole_circle
from hullwatch.models.seakeeping.motions import TabulatedMotions, wave_at
from tests import files, reference
from tests.files import detail, hourly_damage, log, strain, wave_stress

SHIP = {
    "length_m": 259,
    "breadth_m": 53,
    "block_coefficient": 0.8,
    "loading_conditions": {"loaded": {"draught_m": 15}, "ballast": {"draught_m": 8}},
    "gauges": [],
}
SHELL = {"kind": "side-shell", "span_m": 5, "spacing_m": 0.9, "section_modulus_cm3": 1500}
SEA = {"hs_m": 4, "tp_s": 10, "wave_from_deg": 90}


def test_a_pressure_rao_becomes_stress_and_a_dry_panel_takes_none(site):
    files.write(site.folder / "p.csv", files.rao_table(0.5).rename(columns={"amplitude (MPa/m)": "amplitude (kPa/m)"}))
    site.fleet(
        **SHIP, details=[detail(side="port", z_m=12, response=SHELL | {"pressure_file": "p.csv", "toe_m": 0.25})]
    )
    site.add(log([0, 6, 7, 12], loading=["loaded", "loaded", "ballast", "ballast"], **SEA))
    scale = 0.5e-3 * 0.9 * 25 / (12 * 1500e-6) * (1 - 6 * 0.05 + 6 * 0.05**2)
    assert site.row(0, 1).damage.predicted == pytest.approx(hourly_damage(4, 10, 180, 12, scale), rel=0.01)
    assert site.row(9, 10).damage.predicted == 0


def test_each_loads_share_is_reported_and_port_differs_from_starboard(site):
    response = SHELL | {"girder_inertia_m4": 430, "neutral_axis_m": 12}
    site.fleet(**SHIP, details=[detail(id=side, side=side, z_m=5, response=response) for side in ("port", "starboard")])
    site.add(log([0, 6, 7, 12], loading="loaded", **SEA | {"wave_from_deg": [135, 135, 45, 45]}))
    port, starboard = (
        [site.row(hour, hour + 1, side).damage.predicted for hour in (0, 9)] for side in ("port", "starboard")
    )
    assert port == pytest.approx(starboard[::-1], rel=1e-3)
    assert port[0] != pytest.approx(port[1], rel=0.05)
    assert any("pressure alone gives" in note for note in site.row(detail="port").notes)


@pytest.mark.parametrize("name", ["wamit_tanker.4", "veres_s175_motions.re1"])
def test_imported_motions_follow_their_longest_wave(read, name):
    raos = read(files.public_file(f"rao/{name}").read_bytes(), name)[0].raos
    heave, pitch, roll = (whole_circle(raos[each, ""], odd=each == "roll") for each in ("heave", "pitch", "roll"))
    ship, omega = TabulatedMotions(heave, pitch, roll), heave.omega[:1]
    for heading, x, y in ((180.0, 20, 0), (90.0, 0, 10)):
        heading = np.array([[heading]])
        rise = ship.rise(omega, heading, 0, x, y) - ship.rise(omega, heading, 0, 0, 0)
        # A wrong sign, phase or unit would be far outside this. Roll is already somewhat above the wave's slope.
        assert 0.67 < rise[0, 0].imag / wave_at(omega, heading, x, y)[0, 0].imag < 1.5


def test_a_frames_hold_loading_goes_by_loading_condition(site):
    conditions = {"homogeneous": {"draught_m": 15}, "alternate": {"draught_m": 15}}
    frames = [
        detail(response={"kind": "bulk-frame", "hold_loading": {"alternate": 0.2}}),
        detail(id="even", response={"kind": "bulk-frame"}),
    ]
    site.fleet(**SHIP | {"loading_conditions": conditions}, details=frames)
    site.add(log([0, 6, 7, 12], loading=["homogeneous"] * 2 + ["alternate"] * 2, **SEA | {"wave_from_deg": 180}))
    empty, even = ([site.row(hour, hour + 1, name).damage.predicted for hour in (0, 9)] for name in ("toe", "even"))
    assert even == pytest.approx([empty[0]] * 2, rel=1e-3)
    assert empty[1] > 1.05 * empty[0]


def test_unknown_seas_take_the_climate_of_their_zone_and_month(site):
    zone = {"zone": "gulf", "south": -5, "north": 5, "west": 0, "east": 40, "tp_s": 10, "wave_from_deg": 90, "count": 1}
    files.write(site.folder / "zones.csv", pd.DataFrame({"month": ["Jan", "Feb"], "hs_m": [6, 3]} | zone))
    files.write(site.folder / "rao.csv", files.rao_table())
    site.add({"climates": {"own": {"file": "zones.csv"}}, "vessels": [files.vessel(zones="own")]}, "fleet.yaml")
    site.add(log([24, 48, 72]))
    assert site.row(30, 31).damage.assumed == pytest.approx(hourly_damage(6, 10, 180, 12), rel=0.005)
    assert site.row(60, 61).damage.assumed == pytest.approx(hourly_damage(3, 10, 180, 12), rel=0.005)


def test_a_thickness_reading_raises_the_stress_from_then_on(site):
    site.fleet(details=[detail(thickness_mm=20, thickness_readings=[{"date": "2024-01-31", "thickness_mm": 16}])])
    site.add(log([0, 24, 48], **SEA))
    assert site.row(30, 31).damage.predicted == pytest.approx(hourly_damage(4, 10, 180, 12, 20 / 16), rel=0.005)
    # Up to the reading, the thickness is the mean since delivery.
    assert site.row(1, 2).damage.predicted == pytest.approx(hourly_damage(4, 10, 180, 12, 20 / 18), rel=0.005)


def test_a_failed_coating_switches_the_curve_from_its_date_for_gauges_too(site):
    def corroding(stress):
        return np.asarray(stress) ** 3 / 10**11.378

    site.fleet(details=[detail(coating_breakdown="2024-01-31")])
    site.add(log([0, 24, 48], **SEA))
    signal = wave_stress(1, 3600)
    site.add(strain(signal, start=files.at(40)))
    m0, m2, _ = reference.moments(files.gain, 4, 10, 180, 12 * reference.KNOT, band=(0.2, 1.2))
    assert site.row(23, 24).damage.predicted == pytest.approx(hourly_damage(4, 10, 180, 12), rel=0.005)
    assert site.row(24, 25).damage.predicted == pytest.approx(
        3600 * reference.rayleigh_rate(m0, m2, corroding), rel=0.005
    )
    assert site.row().damage.measured == pytest.approx(reference.rainflow_damage(signal, corroding), rel=0.002)


def test_mean_stress_goes_by_loading_condition(site):
    toe = detail(mean_stress="goodman", ultimate_strength_mpa=500, still_water_mpa={"loaded": -100, "ballast": 100})
    site.fleet(loading_conditions=SHIP["loading_conditions"], details=[toe])
    site.add(log([0, 6, 7, 12], loading=["loaded", "loaded", "ballast", "ballast"], **SEA))
    expected = [hourly_damage(4, 10, 180, 12, scale) for scale in (1, 1.25)]
    assert [site.row(hour, hour + 1).damage.predicted for hour in (0, 9)] == pytest.approx(expected, rel=0.005)


def test_status_holds_the_damage_against_the_design_line(site):
    files.write(site.folder / "one.csv", pd.DataFrame([SEA | {"hs_m": 5, "probability": 1}]))
    files.write(site.folder / "rao.csv", files.rao_table())
    ship = files.vessel(
        delivered="2024-01-30",
        design={"climate": "one", "operating_profile": {"at_sea": 0.5, "speed_kn": 15}},
        loading_conditions={"loaded": {"heading_deg": 90}},
        details=[detail(), detail(id="given", design_cdr=0.8)],
    )
    site.add({"climates": {"one": {"file": "one.csv"}}, "vessels": [ship]}, "fleet.yaml")
    site.add(log([0, 24, 48, 72, 96], **SEA))
    design, row = 48 * hourly_damage(5, 10, 180, 15), site.row()
    assert (row.design_cdr, row.actual_to_design) == pytest.approx(
        (design, 96 * hourly_damage(4, 10, 180, 12) / design), rel=0.005
    )
    assert site.row(detail="given").design_cdr == pytest.approx(0.8 * 4 / (25 * 365.25))


def test_remaining_life_counts_a_coatings_loss_once_whether_it_is_past_or_to_come(site):
    files.write(site.folder / "one.csv", pd.DataFrame([SEA | {"probability": 1}]))
    files.write(site.folder / "rao.csv", files.rao_table())
    ship = files.vessel(
        delivered="2020-01-01",
        climate="one",
        operating_profile={"at_sea": 1, "speed_kn": 12},
        loading_conditions={"loaded": {"heading_deg": 90}},
        details=[
            detail(scf=0.4, coating_breakdown="2026-02-03"),
            detail(id="renewed", scf=0.4, coating_breakdown="2022-01-01", initial_cdr_at="2023-02-03"),
        ],
    )
    site.add({"climates": {"one": {"file": "one.csv"}}, "vessels": [ship]}, "fleet.yaml")
    m0, m2, _ = reference.moments(files.gain, 4, 10, 180, 12 * reference.KNOT, band=(0.2, 1.2)) * 0.4**2
    coated = 8766 * hourly_damage(4, 10, 180, 12, 0.4)
    bare = 8766 * 3600 * reference.rayleigh_rate(m0, m2, lambda s: s**3 / 10**11.378)
    to_come, past = site.row(), site.row(detail="renewed")
    assert to_come.remaining_life_years == pytest.approx(2 + (1 - to_come.cdr - 2 * coated) / bare, rel=0.01)
    assert past.rate_per_year == pytest.approx(bare, rel=0.005)
    assert "Corrosion from before the renewal still counts" in " ".join(past.notes)
