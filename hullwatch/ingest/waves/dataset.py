"""From an opened NetCDF or GRIB dataset to a grid, or to series at points."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from hullwatch.ingest.input_file import InputFile
from hullwatch.ingest.readings import SeaGridReading, SeaSeriesReading
from hullwatch.ingest.sea_grid import Axis, Cells, SeaGrid
from hullwatch.ingest.waves import era5_spectra
from hullwatch.ingest.waves.fields import Field, find_fields
from hullwatch.ingest.waves.states import LONGEST_STEP, has_period, series_reading
from hullwatch.models.days import EARLIEST, LATEST
from hullwatch.models.units import DAY, HOUR, Array
from hullwatch.models.waves.measured import Spectrum
from hullwatch.models.waves.sea_states import MAX_GAP

if TYPE_CHECKING:
    import xarray as xr

# The C libraries beneath are not safe across threads.
_LIBRARY = threading.RLock()
_AXES = {"time": ("valid_time", "time"), "latitude": ("latitude", "lat"), "longitude": ("longitude", "lon")}


def read_dataset(file: InputFile, open_dataset: Callable[[], "xr.Dataset"]) -> SeaGridReading | SeaSeriesReading:
    with _opened(file, open_dataset) as dataset, _LIBRARY, file.parsing(file.report.format):
        layout = _Layout(file, dataset)
        if layout.is_grid:
            return SeaGridReading(partial(_opened_grid, file, open_dataset))
        return layout.series()


@contextmanager
def _opened(file: InputFile, open_dataset: Callable[[], "xr.Dataset"]) -> Iterator["xr.Dataset"]:
    with _LIBRARY, file.parsing(file.report.format):
        dataset = open_dataset()
    try:
        yield dataset
    finally:
        with _LIBRARY:
            dataset.close()


@contextmanager
def _opened_grid(file: InputFile, open_dataset: Callable[[], "xr.Dataset"]) -> Iterator[SeaGrid]:
    with _opened(file, open_dataset) as dataset:
        with _LIBRARY, file.parsing(file.report.format):
            grid = _Layout(file, dataset).grid()
        yield grid


class _Layout:
    def __init__(self, file: InputFile, dataset: "xr.Dataset") -> None:
        self._file = file
        self._dataset = dataset
        self._fields = find_fields(file, dataset)
        self._is_spectral = era5_spectra.VARIABLE in dataset.data_vars
        names = {field.name: field for field in self._fields}
        if not self._is_spectral:
            listed = ", ".join(map(str, list(dataset.data_vars)[:15]))
            if not {"hs_m", "windsea_hs_m"} & set(names):
                raise file.unrecognised(f"no variable is a wave height; there are {listed}. Pass --map hs_m=VARIABLE.")
            if not has_period(names):
                raise file.error(
                    f"no variable is a wave period; there are {listed}. Download a period too, such as mwp or VTM10, "
                    "or "
                    "pass --map tp_s=VARIABLE."
                )
            if "wave_from_deg" not in names:
                file.report.note("There is no wave direction. Damage is the mean over all headings.")
        self._coordinates = {axis: self._coordinate(axis) for axis in _AXES}
        for axis in ("latitude", "longitude"):
            # WAVEWATCH III repeats each station's position at every time.
            array = self._coordinates[axis]
            if array is not None and array.ndim == 2 and "time" in array.dims:
                self._coordinates[axis] = array.isel(time=0) if (array == array.isel(time=0)).all() else array
        time, latitude, longitude = self._coordinates.values()
        if time is None or time.ndim > 1 or time.dtype.kind != "M":
            raise file.error("has no single axis of calendar time. Export the data with one time per field.")
        self._time = (np.atleast_1d(time.values) - np.datetime64(0, "s")) / np.timedelta64(1, "s")
        self._time[(self._time < EARLIEST) | (self._time >= LATEST)] = np.nan
        self._max_gap = self._check_time_step()
        self.is_grid = False
        if latitude is not None and longitude is not None:
            if latitude.ndim > 1 or longitude.ndim > 1:
                raise file.error(
                    "is on a rotated or curved grid. Regrid the data to latitude and longitude, or export points."
                )
            apart = latitude.ndim == longitude.ndim == 1 and len({latitude.dims, longitude.dims, time.dims}) == 3
            self.is_grid = apart and (latitude.size * longitude.size > 1 or self._is_spectral)

    def _coordinate(self, axis: str) -> "xr.DataArray | None":
        variables = {str(name).lower(): name for name in self._dataset.variables}
        standard = [name for name, array in self._dataset.variables.items() if array.attrs.get("standard_name") == axis]
        names = [*(variables[name] for name in _AXES[axis] if name in variables), *standard]
        return self._dataset[names[0]] if names else None

    def _check_time_step(self) -> float:
        times = Axis.of(self._time).values
        if not len(times):
            raise self._file.error("has no times. Download the file again.")
        if len(times) == 1:
            self._file.report.note(
                "The file has one time only. To get sea states, also import a file with the times just before or after."
            )
        step = float(np.median(np.diff(times))) if len(times) > 1 else 0.0
        if step > LONGEST_STEP:
            raise self._file.error(
                f"has a value every {step / DAY:.0f} days. Most damage comes from storms, which such averages "
                "hide. Download hourly values."
            )
        if step > MAX_GAP:
            self._file.report.note(
                f"There is a value only every {step / HOUR:.0f} h. Storm peaks between the values are missed."
            )
        return max(step, MAX_GAP)

    def _dimensions(self, *axes: str) -> list[str]:
        found = (self._coordinates[axis] for axis in axes)
        return [
            str(array.dims[0]) if array is not None and array.ndim else f"_{axis}"
            for axis, array in zip(axes, found, strict=True)
        ]

    def grid(self) -> SeaGrid:
        latitude, longitude = (np.asarray(self._coordinates[axis], float) for axis in ("latitude", "longitude"))
        if not ((np.abs(latitude) <= 90).all() and (np.abs(longitude) <= 720).all()):
            raise self._file.error("the latitudes or longitudes are not in degrees. Export the data again.")
        reader = _Reader(self._file, self._dataset, self._dimensions(*_AXES))
        cells: Cells = (
            era5_spectra.Cells(self._dataset, reader.read) if self._is_spectral else _FieldCells(self._fields, reader)
        )
        return SeaGrid(Axis.of(self._time), Axis.of(latitude), Axis.of_longitudes(longitude), cells)

    def series(self) -> SeaSeriesReading:
        time, station = self._dimensions("time", "latitude")
        reader = _Reader(self._file, self._dataset, [time, station if station != time else "_station"])
        columns = {field.name: field.convert(reader.read(field.variable, ())) for field in self._fields}
        if not columns:
            raise self._file.error("has spectra that are not on a grid. Export them by latitude and longitude.")
        shape = next(iter(columns.values())).shape
        for axis in ("latitude", "longitude"):
            if (array := self._coordinates[axis]) is not None:
                values = np.asarray(array, float)
                # A moored buoy's file repeats its position, with some wander, at every time.
                columns[axis] = np.broadcast_to(np.nanmedian(values) if station == time else values.ravel(), shape)
                if station == time and np.nanmax(values) - np.nanmin(values) > 0.5:
                    raise self._file.error(
                        "follows a moving platform. Export the data as a table, and import the table as a voyage log."
                    )
        columns["time"] = np.broadcast_to(self._time[:, None], shape)
        columns["row"] = np.broadcast_to(np.arange(1, shape[0] + 1)[:, None], shape)
        return series_reading(
            self._file, pd.DataFrame({name: values.ravel() for name, values in columns.items()}), self._max_gap
        )


@dataclass(frozen=True)
class _Reader:
    file: InputFile
    dataset: "xr.Dataset"
    dimensions: list[str]

    def read(self, variable: str, box: tuple[slice, ...], keep: tuple[str, ...] = ()) -> Array:
        """A box of one variable, in the order of `dimensions` and then `keep`."""
        with _LIBRARY, self.file.parsing(self.file.report.format):
            array = self.dataset[variable].variable
            array = array.isel(
                {name: part for name, part in zip(self.dimensions, box, strict=False) if name in array.dims}
            )
            wanted = [*self.dimensions, *keep]
            others = [name for name in array.dims if name not in wanted]
            # The older layout of ERA5 holds final and recent data side by side, each empty where the other is not.
            if several := [name for name in others if array.sizes[name] > 1 and name != "expver"]:
                raise self.file.error(
                    f"has several values of {several[0]}. Export only one of the values.", f"variable {variable}"
                )
            order = [*others, *wanted]
            values = array.load().transpose(*order, missing_dims="ignore").values
            values = values.reshape([array.sizes.get(name, 1) for name in order])
            layers = values.reshape(-1, *values.shape[len(others) :])
            merged = layers[0]
            for layer in layers[1:]:
                merged = np.where(np.isnan(merged), layer, merged)
            return merged


@dataclass
class _FieldCells:
    fields: list[Field]
    reader: _Reader
    values_per_cell: int = 1

    def read(self, time: slice, latitude: slice, longitude: slice) -> dict[str, Array]:
        return {f.name: f.convert(self.reader.read(f.variable, (time, latitude, longitude))) for f in self.fields}

    def spectrum(self, values: Array) -> Spectrum | None:
        return None
