"""What `hullwatch` promises to programs: its names, their old paths and arguments, their types and their docstrings."""

import importlib
import inspect
import re
import subprocess
import sys
from functools import cached_property
from types import FunctionType

import pytest

import hullwatch
from tests.files import ROOT

# Release 0.1.0, with the arguments of each name. Never change a line: add a table for a later release.
RELEASED = {
    "service.store.open_store": "data=None, database_url=None",
    "service.assess.assess": "store, *, as_of, vessel=None, rebuild=False, on_result=None, on_progress=...",
    "service.imports.importing.import_paths": (
        "store, paths, *, vessel=None, options=None, on_result=None, on_progress=None"
    ),
    "service.imports.undo.undo_import": "store, import_id",
    "service.status.status": "store, *, vessel=None, start=None, end=None",
    "service.studies.catalogue.run_study": "name, keys=None, *, file=None, store=None",
    "service.studies.catalogue.run_example": "name, keys=None",
    "ingest.preview.preview": "path, options=None, *, name=None, locate=None",
    "ingest.options.ReadOptions": (
        "*, kind=None, at=None, columns={}, units={}, sheet=None, encoding=None, decimal=None, day_first=None, "
        "timezone=None, start=None, rate_hz=None, period=None, wave_direction=None, head_seas_deg=180, wave_band_hz=0.4"
    ),
    "ingest.strain.counting.count_signal": "path, options=None, *, name=None, column=None, curve=None, raw=False",
    "models.fatigue.catalogue.sn_curve": "name",
    "models.fatigue.curves.SNCurve": (
        "name, m1, log_k1, knee_cycles=None, m2=None, log_k2=None, thickness_exponent=0.0, "
        "reference_thickness_mm=25.0, log_n_deviation=0.2"
    ),
    "models.fatigue.rainflow.count_cycles": "samples",
    "models.fatigue.rainflow.RainflowCounter": "",
    "models.fatigue.spectral.damage_rate": "moments, curve, method='narrow-band', mean_stress=None, *, tabulated=False",
    "models.response.rao.RAO": "speed, heading_deg, omega, amplitude, phase_deg=None",
    "models.response.moments.response_moments": "rao, sea, hs, tp, heading_deg, speed",
    "models.waves.spectra.SeaModel": "gamma=1.0, spreading=2",
}
RELEASED_ERRORS = ["InputError", "NotFoundError", "StorageError", "SignInError", "ThrottledError", "ForbiddenError"]
# These only store, read or arrange data, so they follow no equation.
WITHOUT_EQUATION = {
    *("open_store", "import_paths", "undo_import", "assess", "preview"),
    *("ReadOptions", "run_study", "run_example", "to_dataframe"),
}
UNIT = r"\b(m|mm|s|m/s|rad/s|Hz|MPa|degrees|cycles|unit)\b"


def members(name):
    """A public name, and the methods and properties of a public class."""
    value = getattr(hullwatch, name)
    yield name, value
    for key, member in vars(value).items() if inspect.isclass(value) else ():
        if not key.startswith("_") and isinstance(member, FunctionType | property | cached_property):
            yield f"{name}.{key}", member


DOCUMENTED = dict(pair for name in hullwatch.__all__ for pair in members(name))


def described_arguments(docstring):
    section = re.search(r"^Args:\n((?: .*\n?)+)", docstring, re.MULTILINE)
    return dict(re.findall(r"^    (\w+): (.*(?:\n {8}.*)*)", section[1], re.MULTILINE)) if section else {}


@pytest.mark.parametrize("path", RELEASED)
def test_a_released_path_gives_the_same_object_with_the_same_arguments(path):
    module, name = path.rsplit(".", 1)
    value = getattr(importlib.import_module(f"hullwatch.{module}"), name)
    assert value is getattr(hullwatch, name)
    released = inspect.signature(eval(f"lambda {RELEASED[path]}: None")).parameters
    now = inspect.signature(value).parameters
    for place, old in enumerate(released.values()):
        assert now[old.name].kind == old.kind
        assert old.default is ... or now[old.name].default == old.default
        assert old.kind == old.KEYWORD_ONLY or list(now)[place] == old.name
    assert all(now[added].default is not inspect.Parameter.empty for added in now.keys() - released.keys())


@pytest.mark.parametrize("name", RELEASED_ERRORS)
def test_a_released_error_is_still_there(name):
    assert issubclass(getattr(hullwatch.errors, name), hullwatch.errors.HullwatchError)


def test_importing_and_listing_the_names_loads_nothing_heavy():
    code = "import sys, hullwatch; dir(hullwatch); hullwatch.InputError; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert not {"numpy", "scipy", "numba", "xarray", "pandas", "pydantic", "psycopg"} & set(loaded)


def test_dir_lists_the_public_names_and_no_others():
    assert {name for name in dir(hullwatch) if not name.startswith("_")} == {*hullwatch.__all__, "errors"}
    assert not hasattr(hullwatch, "no_such_name")


def test_type_checkers_see_the_same_objects():
    package = ROOT / "hullwatch"
    stub = {}
    exec((package / "__init__.pyi").read_text(), stub)
    assert sorted(stub["__all__"]) == sorted(hullwatch.__all__)
    assert all(stub[name] is getattr(hullwatch, name) for name in hullwatch.__all__)
    assert (package / "py.typed").exists()


def test_the_docs_list_exactly_the_public_names():
    table = (ROOT / "docs" / "python.md").read_text().split("## Public names")[1].split("\n## ")[0]
    first_cells = " ".join(re.findall(r"^\| (.*?) \|", table, re.MULTILINE))
    assert sorted(re.findall(r"`(\w+)`", first_cells)) == sorted(hullwatch.__all__)


@pytest.mark.parametrize("name", DOCUMENTED)
def test_a_docstring_gives_the_purpose_the_arguments_and_the_result(name):
    value = DOCUMENTED[name]
    docstring = inspect.cleandoc(value.__doc__ or "")
    assert docstring.partition("\n")[0].endswith(".")
    if not callable(value) or (inspect.isclass(value) and issubclass(value, Exception)):
        return
    signature = inspect.signature(value)
    arguments = {key: each for key, each in signature.parameters.items() if key != "self"}
    described = described_arguments(docstring)
    assert list(described) == list(arguments)
    for key, argument in arguments.items():
        is_array = "Buffer" in str(argument.annotation) or "ArrayLike" in str(argument.annotation)
        if is_array:
            assert "shape" in described[key].lower(), key
        if (is_array or argument.annotation in (float, float | None)) and not key.startswith("log_"):
            assert re.search(UNIT, described[key]), key
    if inspect.isfunction(value) and signature.return_annotation is not None:
        assert "\nReturns:\n" in docstring
    if name in hullwatch.__all__ and name not in WITHOUT_EQUATION:
        assert "\nEquation:\n" in docstring
