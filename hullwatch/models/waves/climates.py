"""Wave climates: how often each sea state occurs."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from hullwatch.errors import InputError, suggest
from hullwatch.models.units import Array
from hullwatch.models.waves import scatter_tables
from hullwatch.models.waves.spectra import PeriodKind, SeaModel

_BUILT_IN: dict[str, tuple[str, PeriodKind]] = {
    "iacs-rec34-rev1": (scatter_tables.IACS_REC34_REV1, "tz"),
    "iacs-rec34-rev2": (scatter_tables.IACS_REC34_REV2, "te"),
    "worldwide": (scatter_tables.WORLD_WIDE, "tz"),
}
CLIMATE_NAMES = tuple(_BUILT_IN)


@dataclass(frozen=True, eq=False)
class Climate:
    """The occupied cells of a scatter diagram. `probability` sums to one."""

    hs: Array
    period: Array
    period_kind: PeriodKind
    probability: Array

    def tp(self, sea: SeaModel) -> Array:
        return self.period / sea.period_ratio(self.period_kind)


@cache
def climate(name: str) -> Climate:
    """A built-in climate by name."""
    if name not in _BUILT_IN:
        raise InputError(f"There is no climate {name}. {suggest(name, _BUILT_IN)}")
    text, kind = _BUILT_IN[name]
    header, *rows = (line.split() for line in text.strip().splitlines())
    table = np.array(rows, dtype=float)
    counts = table[:, 1:]
    row, column = np.nonzero(counts)
    periods = np.array(header[1:], dtype=float)
    return Climate(table[row, 0], periods[column], kind, counts[row, column] / counts.sum())
