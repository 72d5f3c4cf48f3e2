"""The examples of docs/python.md print what the page shows, and its figures follow from a separate calculation."""

import csv
import math
import re
import shutil
from datetime import datetime
from statistics import mean

import numpy as np
import pytest
import rainflow

from tests.files import EXAMPLES, ROOT

PAGE = (ROOT / "docs" / "python.md").read_text()
CODE_AND_OUTPUT = re.findall(r"```python\n(.*?)```\n\n```text\n(.*?)```", PAGE, re.DOTALL)


def voyage():
    return list(csv.DictReader((EXAMPLES / "voyage.csv").read_text().splitlines()[1:]))


def test_every_example_shows_its_output():
    assert len(CODE_AND_OUTPUT) == PAGE.count("```python") > 0


@pytest.mark.parametrize(("code", "shown"), CODE_AND_OUTPUT, ids=range(len(CODE_AND_OUTPUT)))
def test_an_example_prints_what_the_page_shows(code, shown, tmp_path, monkeypatch, capsys):
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    exec(code, {})
    assert capsys.readouterr().out == shown


def test_the_previews_figures_are_those_of_the_csv_file():
    heights = [float(row["hs_m"]) for row in voyage()]
    assert f"{len(heights)} fixes\nHs: mean {mean(heights):.2f} m, highest {max(heights):.1f} m" in PAGE


def test_the_signals_damage_is_miners_sum_on_dnvs_curve_f():
    cycles = rainflow.count_cycles([-40, 20, -60, 100, -20, 60, -80, 80, -40])
    for size, count in cycles:
        assert f"{size:5.1f}    {count:.1f}\n" in PAGE
    # Every range is above the knee at 41.5 MPa, so one slope applies.
    assert f"Damage: {sum(count * size**3 for size, count in cycles) / 10**11.855:.3e}" in PAGE


@pytest.mark.parametrize("hs", [2, 4])
def test_the_sea_states_damage_is_the_integral_over_frequency_and_direction(hs):
    omega = np.linspace(0.3, 1.2, 901)[:, None]
    off_the_bow = np.linspace(-np.pi / 2, np.pi / 2, 721)
    # The beam-sea row of the RAO is a fifth of the head-sea row.
    rao = np.interp(omega, [0.3, 0.6, 0.9, 1.2], [5, 20, 10, 0]) * (1 - 0.8 * np.abs(off_the_bow) / (np.pi / 2))
    peak = 2 * np.pi / 10
    waves = 5 / 16 * hs**2 * peak**4 / omega**5 * np.exp(-1.25 * (peak / omega) ** 4)
    stress = rao**2 * waves * 2 / np.pi * np.cos(off_the_bow) ** 2
    felt = omega + omega**2 * 7 * np.cos(off_the_bow) / 9.81
    m0, m2 = (np.trapezoid(np.trapezoid(stress * felt**order, off_the_bow), omega[:, 0]) for order in (0, 2))
    per_hour = 3600 * math.sqrt(m2 / m0) / (2 * math.pi) * (8 * m0) ** 1.5 * math.gamma(2.5) / 7.6e11
    assert f"Standard deviation {math.sqrt(m0):.1f} MPa, damage per hour {per_hour:.1e}" in PAGE


def test_the_fleets_hours_are_the_logs_span_and_the_rest_of_january():
    times = [datetime.fromisoformat(row["time"]) for row in voyage()]
    logged = (times[-1] - times[0]).total_seconds() / 3600
    assert re.search(rf"deck-longitudinal +{logged:.1f} +{31 * 24 - logged:.1f}\n", PAGE)


def test_the_studys_figures_are_the_rules_formulas():
    assert f"Required section modulus: {3864 / (0.17 * 233.53 + 86):.2f} m³" in PAGE
    assert re.search(rf"loaded +{3864 / 26.59:.1f}\n", PAGE)
