"""Every study as a command and as a route."""

import io

import pandas as pd
import pytest

from hullwatch.service.studies.catalogue import STUDIES
from tests.files import hourly_damage
from tests.sites import run, run_json, serving

AFRAMAX = ["--length", 233.53, "--moment-range", 3864, "--section-modulus", 26.59, "--curve", "den/F"]


@pytest.mark.parametrize("name", STUDIES)
def test_an_example_gives_a_table_and_a_plot_and_leaves_no_database(name, tmp_path):
    result = run("study", name, "--example", "--plot", "chart.png", "--csv", "rows.csv", cwd=tmp_path)
    assert ("──" in result.stdout, result.stderr) == (True, "")
    assert (tmp_path / "chart.png").read_bytes().startswith(b"\x89PNG")
    assert len(pd.read_csv(tmp_path / "rows.csv")) > 1
    assert sorted(path.name for path in tmp_path.iterdir()) == ["chart.png", "rows.csv"]


def test_the_rule_from_flags(tmp_path):
    result = run_json("study", "rule", *AFRAMAX, cwd=tmp_path)
    figures = [result[key] for key in ("damage", "life_years", "required_section_modulus_m3")]
    assert figures == pytest.approx([2 * 0.9874, 12.5 / 0.9874, 30.74], rel=0.002)
    assert "give the moment range" in run("study", "rule", *AFRAMAX[:2], *AFRAMAX[4:], cwd=tmp_path, status=1).stderr
    assert ".png" in run("study", "rule", *AFRAMAX, "--plot", "x.gif", cwd=tmp_path, status=2).stderr


def test_copied_examples_run_and_a_fault_in_one_is_given_with_its_line(tmp_path):
    run("study", "examples", "mine", cwd=tmp_path)
    assert len(run_json("study", "route", "mine/route-zones.yaml", cwd=tmp_path)["zones"]) == 4
    path = tmp_path / "mine" / "polar.yaml"
    path.write_text(path.read_text().replace("hs_m: 6", "hs_m: 60"))
    assert "polar.yaml, line 4: hs_m" in run("study", "polar", path, cwd=tmp_path, status=1).stderr


def test_the_routes(site):
    site.fleet()
    with serving("serve", "--assess-every", "0", folder=site.folder, environment=site.environment) as api:
        paths = api.get("/api/v1/openapi.json").json()["paths"]
        assert all(f"/api/v1/studies/{name}{end}" in paths for name in STUDIES for end in ("", "/example"))
        assert api.get("/api/v1/studies/route/example").json()["cdr"] == pytest.approx(1.363, abs=5e-4)
        assert api.get("/api/v1/studies/craft/example?format=pdf").content.startswith(b"%PDF")

        sea = {"hs_m": 4, "tp_s": 10, "speeds_kn": [12]}
        table = pd.read_csv(io.StringIO(api.post("/api/v1/studies/polar?format=csv", json=sea).text))
        assert table["damage_per_day"][0] == pytest.approx(24 * hourly_damage(4, 10, 180, 12), rel=0.005)
        for keys, code in (({"fleet": "fleet.yaml"}, 422), ({"vessel": "x"}, 404), ({"hs_m": -1}, 422)):
            assert api.post("/api/v1/studies/polar", json=sea | keys).status_code == code
