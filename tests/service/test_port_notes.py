"""Time that the log puts in port takes no damage. A note says so where the other data disagree."""

import numpy as np
import pytest

from tests.files import detail, grid, hourly_damage, log, seas

HOURS = range(0, 73, 6)


def port_notes(row):
    return [note for note in row.notes if note.startswith("The log says")]


@pytest.mark.parametrize("source", ["logged", "buoy", "hindcast"])
def test_a_ship_moored_in_high_seas_takes_no_damage_and_every_detail_says_so(site, source):
    site.fleet(details=[detail(), detail(id="heel")])
    # Linear in time, so Hs is 3 m or more from hour 20 to hour 52. The highest hours have their middles at 5.9 m.
    heights = np.array([1.8, 1.8, 1.8, 2.625, 3.75, 4.875, 6, 4.875, 3.75, 2.625, 1.8, 1.8, 1.8])
    site.add(log(HOURS, knots=0, status="moored", **({"hs_m": heights, "tp_s": 10} if source == "logged" else {})))
    if source == "buoy":
        site.add(seas(HOURS, heights), at=(0.1, 10))
    if source == "hindcast":
        site.add(grid(HOURS, heights[:, None, None]))
    row = site.row(0, 72)
    assert (row.hours.port, row.damage.predicted) == (72, 0)
    (note,) = port_notes(row)
    assert "for 32 h in high seas, with a significant wave height of up to 5.9 m: from 2024-01-30 to 2024-02-01" in note
    assert port_notes(site.row(detail="heel")) == [note]


def test_wind_sea_and_swell_add_up_to_a_high_sea(site):
    parts = {"windsea_hs_m": 2.4, "windsea_tp_s": 7, "windsea_wave_from_deg": 90}
    parts |= {"swell_hs_m": 2.4, "swell_tp_s": 13, "swell_wave_from_deg": 180}
    site.fleet()
    site.add(log([0, 6], knots=0, status="moored", **parts))
    (note,) = port_notes(site.row())
    assert "for 6 h in high seas, with a significant wave height of up to 3.4 m: on 2024-01-30" in note


@pytest.mark.parametrize(
    "columns",
    [
        {"status": "moored", "hs_m": 1.5, "tp_s": 7},
        {"status": "moored"},
        {"status": "anchored", "hs_m": 5, "tp_s": 10},
        {"status": ["moored", "moored", "at sea"], "speed_kn": [12, 0, 12]},
    ],
)
def test_an_ordinary_port_stay_or_anchorage_has_no_note(site, columns):
    site.fleet()
    site.add(log([0, 12, 24], knots=0, **columns))
    assert port_notes(site.row()) == []


def test_a_ship_that_logs_speed_while_moored_has_a_note(site):
    site.fleet()
    site.add(log([0, 24, 48], knots=0, status="moored", speed_kn=14))
    (note,) = port_notes(site.row())
    assert "for 48 h in which it also gives speeds of up to 14 kn: from 2024-01-30 to 2024-01-31" in note


def test_a_ship_whose_positions_move_takes_damage_whatever_its_status(site):
    site.fleet()
    site.add(log([0, 6], status="moored", hs_m=4, tp_s=10, wave_from_deg=90))
    row = site.row(0, 6)
    assert (row.damage.predicted, port_notes(row)) == (pytest.approx(6 * hourly_damage(4, 10, 180, 12), rel=0.005), [])
