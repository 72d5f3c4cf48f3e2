"""Hindcasts in NetCDF: ERA5 in both layouts, Copernicus Marine, WAVEWATCH III, NORA3 and CF in general."""

from typing import TYPE_CHECKING

import numpy as np

from hullwatch.ingest.input_file import InputFile
from hullwatch.ingest.readings import SeaGridReading, SeaSeriesReading
from hullwatch.ingest.waves.dataset import read_dataset

if TYPE_CHECKING:
    import xarray as xr

_CLASSIC = (b"CDF\x01", b"CDF\x02", b"CDF\x05")


def recognises(file: InputFile) -> bool:
    return file.head.startswith((*_CLASSIC, b"\x89HDF\r\n\x1a\n"))


def read(file: InputFile) -> SeaGridReading | SeaSeriesReading:
    file.report.format = "netcdf"
    return read_dataset(file, lambda: _open(file))


def _open(file: InputFile) -> "xr.Dataset":
    import xarray as xr

    # A period in "seconds" is a number, not a time span.
    dataset = xr.open_dataset(file.path.resolve(), engine="netcdf4", decode_timedelta=False, cache=False)
    if file.head.startswith(_CLASSIC):
        # The library reads past the end of a cut-off classic file as zeros, which unpack to a middling sea.
        sizes = (
            array.size * np.dtype(array.encoding.get("dtype", "i1")).itemsize for array in dataset.variables.values()
        )
        if sum(sizes) > file.size:
            dataset.close()
            raise file.error("is cut off: it is shorter than its header says. Download the file again.")
    return dataset
