"""Sea states along a track from a global hourly grid like ERA5's, beside xarray's `interp`."""

import json
import sys
import time
from pathlib import Path

import netCDF4
import numpy as np
import xarray as xr

from benchmarks.measuring import run, show
from hullwatch.ingest import formats
from hullwatch.ingest.input_file import InputFile
from hullwatch.models.waves.sea_states import between
from hullwatch.models.waves.spectra import SeaModel

LATITUDES, LONGITUDES = np.arange(90, -90.1, -0.5), np.arange(0, 360, 0.5)
START, HOURS = np.datetime64("2025-01-01", "s"), 1300


def write_grid(path, hours, **storage):
    with netCDF4.Dataset(path, "w") as file:
        axes = {
            "valid_time": START.astype(int) + 3600 * np.arange(hours),
            "latitude": LATITUDES,
            "longitude": LONGITUDES,
        }
        for name, values in axes.items():
            file.createDimension(name, len(values))
            file.createVariable(name, values.dtype, name)[:] = values
        file["valid_time"].units = "seconds since 1970-01-01"
        fields = {"swh": ("m", 3, 2), "pp1d": ("s", 10, 3), "mwd": ("degree true", 240, 60)}
        for name, (unit, mean, swing) in fields.items():
            field = file.createVariable(name, "f4", tuple(axes), **storage)
            field.units = unit
            field.set_var_chunk_cache(2**29)
            for hour in range(hours):
                field[hour] = mean + swing * np.outer(
                    np.cos(LATITUDES / 9 + hour / 70), np.sin(LONGITUDES / 12 - hour / 20)
                )
    return path


def track(hours):
    """To and fro between Japan and Panama, at about 15 knots."""
    middle = np.arange(hours - 1) + 0.5
    along = np.abs((middle / 540 + 1) % 2 - 1)
    return START.astype(int) + 3600 * middle, 35 - 27 * along + 22 * np.sin(np.pi * along), 140 + 140 * along


def by_us(path, seconds, latitude, longitude):
    with formats.read(InputFile(path, path.name)).open() as grid:
        return between(*grid.neighbours(seconds, latitude, longitude, SeaModel()))[0][:, 0]


def by_xarray(path, seconds, latitude, longitude):
    points = {"valid_time": seconds.astype("datetime64[s]"), "latitude": latitude, "longitude": longitude}
    with xr.open_dataset(path, decode_timedelta=False) as dataset:
        found = dataset.interp({name: xr.DataArray(values, dims="point") for name, values in points.items()})
        return np.column_stack([found[name] for name in ("swh", "pp1d", "mwd")])


def in_own_process(who, path, hours):
    done = run(sys.executable, "-m", __name__, who, path, hours)
    return *json.loads(done.output), done.megabytes


def compared(folder, hours, kind, target=None, **storage):
    path = write_grid(folder / "grid.nc", hours, **storage)
    (ours, waves, peak), (peer, expected, peers_peak) = (in_own_process(who, path, hours) for who in ("us", "xarray"))
    np.testing.assert_allclose(waves, expected, rtol=1e-4)
    size = 3 * 4 * hours * len(LATITUDES) * len(LONGITUDES) / 1e9
    show(f"{size:.2g} GB, {kind}", peer / ours, least=target, note=f"{ours:.2f} s beside {peer:.2f} s")
    show("  peak memory", peak, "MB", note=f"xarray: {peers_peak:,.0f} MB")
    return np.array([ours, peak])


def main(folder):
    growth = compared(folder, HOURS, "plain", 3) / compared(folder, HOURS // 10, "plain")
    show("Time for ten times the grid", growth[0], most=12)
    show("Memory for ten times the grid", growth[1], most=1.1)
    compared(folder, HOURS // 2, "compressed in chunks", 3, zlib=True, complevel=1, chunksizes=(130, 91, 180))


if __name__ == "__main__":
    sample, times = {"us": by_us, "xarray": by_xarray}[sys.argv[1]], []
    for _ in range(3):
        start = time.perf_counter()
        result = sample(Path(sys.argv[2]), *track(int(sys.argv[3])))
        times.append(time.perf_counter() - start)
    print(json.dumps([min(times), result.tolist()]))
