"""ERA5's two-dimensional wave spectra.

The file holds log10 of the density in m²·s/rad, and leaves out bins with no energy. Its axes are bin numbers.
"""

from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from hullwatch.models.units import Array
from hullwatch.models.waves.measured import Spectrum, band_edges

if TYPE_CHECKING:
    import xarray as xr

VARIABLE = "d2fd"
_SECTORS = 24


class Cells:
    def __init__(self, dataset: "xr.Dataset", read: Callable[[str, tuple[slice, ...], tuple[str, ...]], Array]) -> None:
        self._read = read
        dimensions = [str(name) for name in dataset[VARIABLE].dims]
        self._axes = tuple(next(name for name in dimensions if name.startswith(word)) for word in ("freq", "dir"))
        bands, sectors = (np.asarray(dataset[axis], float) for axis in self._axes)
        if not np.array_equal(sectors, np.arange(1, _SECTORS + 1)) or len(bands) < 2 or (np.diff(bands) != 1).any():
            raise ValueError("ERA5 spectra need all 24 directions and an unbroken run of frequencies")
        hertz = 0.03453 * 1.1 ** (bands - 1)
        self._omega = tuple((2 * np.pi * hertz).tolist())
        self._bin = np.diff(band_edges(hertz))[:, None] * 2 * np.pi / _SECTORS
        self.values_per_cell = len(bands) * _SECTORS

    def read(self, time: slice, latitude: slice, longitude: slice) -> dict[str, Array]:
        density = 10 ** np.minimum(self._read(VARIABLE, (time, latitude, longitude), self._axes).astype(float), 6)
        land = np.isnan(density).all(axis=(3, 4))
        # The file's directions are those that the waves go to.
        variance = np.roll(np.nan_to_num(density) * self._bin, _SECTORS // 2, axis=4)
        parameters = np.array(
            [Spectrum(self._omega, cell).parameters() for cell in variance.reshape(-1, *self._bin.shape[:1], _SECTORS)]
        )
        parameters[land.ravel()] = np.nan
        names = ("hs_m", "te_s", "tp_s", "wave_from_deg")
        return {name: parameters[:, index].reshape(land.shape) for index, name in enumerate(names)} | {
            "spectrum": variance
        }

    def spectrum(self, values: Array) -> Spectrum | None:
        return Spectrum(self._omega, values)
