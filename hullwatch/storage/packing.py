"""Arrays as the database keeps them. The first migration describes each layout."""

import numpy as np
import pandas as pd

from hullwatch.models.fatigue.rainflow import Cycles
from hullwatch.models.units import Array
from hullwatch.models.waves.measured import Spectrum
from hullwatch.models.waves.sea_states import Spectra, no_spectra


def pack_floats(values: Array) -> bytes:
    return np.asarray(values, "<f8").tobytes()


def unpack_floats(data: bytes) -> Array:
    return np.frombuffer(data, "<f8").astype(float)


def pack_cycles(cycles: Cycles | None) -> bytes | None:
    return None if cycles is None else np.concatenate([cycles.range, cycles.count]).astype("<f4").tobytes()


def unpack_cycles(data: bytes) -> Cycles:
    return Cycles(*np.frombuffer(data, "<f4").astype(float).reshape(2, -1))


def pack_spectra(spectra: "Spectra | pd.Series") -> list[bytes | None]:
    return [each.to_bytes() if isinstance(each, Spectrum) else None for each in spectra]


def unpack_spectra(column: pd.Series) -> Spectra:
    spectra = no_spectra(len(column))
    for row in np.flatnonzero(column.notna()):
        spectra[row] = Spectrum.from_bytes(column.iloc[row])
    return spectra
