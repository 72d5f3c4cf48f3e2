"""Small simulated input files."""

import io
import os
from datetime import UTC, datetime, timedelta
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr
import yaml

from tests import reference

ROOT = Path(__file__).parent.parent
EXAMPLES = ROOT / "examples"
DELIVERED = datetime(2024, 1, 1, tzinfo=UTC)
T0 = datetime(2024, 1, 30, tzinfo=UTC)


def at(hours):
    return T0 + timedelta(hours=hours)


def require(found, what):
    """Skips where something is absent, except in CI, where nothing may be."""
    if not found:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{what} is not here")
    return found


def public_file(name):
    path = ROOT.parent / "shared" / "data" / name
    if os.environ.get("HULLWATCH_TEST_WITHOUT_PUBLIC_DATA"):
        pytest.skip("the public data files are not here")
    require(path.exists(), f"the public data file {name}")
    return path


def write(path, content):
    path.parent.mkdir(parents=True, exist_ok=True)
    if isinstance(content, xr.Dataset):
        content.to_netcdf(path)
    elif isinstance(content, pd.DataFrame):
        content.to_csv(path, index=False)
    elif isinstance(content, dict):
        path.write_text(yaml.safe_dump(content, sort_keys=False))
    else:
        path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def workbook(**sheets):
    import openpyxl

    book, stream = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(stream)
    return stream.getvalue()


RAO_OMEGA, RAO_GAIN = [0.2, 0.6, 1.2], [0, 20, 0]
RAO_HEADINGS, RAO_BY_HEADING = [0, 90, 180, 270, 360], [0.8, 0.6, 1.0, 0.2, 0.8]


def gain(omega, heading):
    """The RAO of `rao_table`, for the reference calculation. It differs between port and starboard."""
    return np.interp(omega, RAO_OMEGA, RAO_GAIN) * np.interp(heading, RAO_HEADINGS, RAO_BY_HEADING)


def rao_table(factor=1.0, headings=RAO_HEADINGS[:-1]):
    rows = [(w, h, factor * gain(w, h)) for h in headings for w in RAO_OMEGA]
    return pd.DataFrame(rows, columns=["omega_rad_s", "heading_deg", "amplitude (MPa/m)"])


def hourly_damage(hs, tp, beta, knots, scale=1.0):
    m0, m2, _ = reference.moments(gain, hs, tp, beta, knots * reference.KNOT, band=(0.2, 1.2)) * scale**2
    return 3600 * reference.rayleigh_rate(m0, m2)


def detail(**keys):
    return {
        "id": "toe",
        "sn_curve": "dnv-c203-2016/F/air",
        "response": {"kind": "stress-rao", "file": "rao.csv"},
    } | keys


def vessel(**keys):
    gauges = [{"id": "SG1", "unit": "MPa", "detail": "toe"}]
    return {"id": "ship", "delivered": f"{DELIVERED:%Y-%m-%d}", "details": [detail()], "gauges": gauges} | keys


def times(hours):
    return [f"{at(float(hour)):%Y-%m-%dT%H:%M:%S}Z" for hour in hours]


def log(hours, knots=12.0, longitude=0.0, **columns):
    """Due east along the equator, through `longitude` at hour zero."""
    hours = np.asarray(hours, float)
    east = (longitude + 10 + hours * knots * 1852 / 111_194.93 + 180) % 360 - 180
    return pd.DataFrame({"time": times(hours), "latitude": 0.0, "longitude": east} | columns)


def seas(hours, hs=4.0, tp=10.0, wave_from=90.0, **columns):
    return pd.DataFrame({"time": times(hours), "hs_m": hs, "tp_s": tp, "wave_from_deg": wave_from} | columns)


def grid(hours, hs=4.0, tp=10.0, wave_from=90.0, latitude=(-1, 1), longitude=range(0, 41, 5), **others):
    """In Copernicus Marine's names. Values broadcast over (time, latitude, longitude)."""
    axes = {
        "time": pd.to_datetime(times(hours)).tz_localize(None),
        "latitude": list(latitude),
        "longitude": list(longitude),
    }
    shape = [len(axis) for axis in axes.values()]
    fields = {"VHM0": hs, "VTPK": tp, "VMDR": wave_from} | others
    return xr.Dataset(
        {k: (list(axes), np.broadcast_to(v, shape).astype(float)) for k, v in fields.items() if v is not None}, axes
    )


def wave_stress(seed, seconds, rate=4, sigma=25.0):
    omega = np.arange(0.3, 1.2, 0.001)
    variance = np.exp(-(((omega - 0.65) / 0.15) ** 2))
    return reference.gaussian_signal(
        np.random.default_rng(seed), seconds, rate, omega, variance * sigma**2 / variance.sum()
    )


def strain(values, first=0, rate=4, start=T0, **others):
    """`first` is the number of the first sample, counted from `start`."""
    ticks = np.round((first + np.arange(len(values))) * 1e6 / rate).astype("timedelta64[us]")
    stamps = np.char.add((np.datetime64(start.replace(tzinfo=None), "us") + ticks).astype(str), "Z")
    return pd.DataFrame({"time": stamps, "SG1": values} | others)
