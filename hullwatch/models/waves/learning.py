"""Sorts sea states into the cells of a scatter diagram, by month and direction."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from hullwatch.models.interpolation import month_of
from hullwatch.models.units import Array
from hullwatch.models.waves import sea_states
from hullwatch.models.waves.sea_states import HS, TOTAL, WIND_SEA

_HS_STEP, _TP_STEP, _SECTOR = 0.5, 1.0, 30.0
_CELL = ["month", "hs_bin", "tp_bin", "wave_from_deg"]
# A flat calm has no period, and any will do.
_CALM_TP = 5.0


def scatter_cells(samples: Iterable[tuple[Array, Array, Array]]) -> pd.DataFrame:
    """From batches of times, sea states and hours: rows of month, hs_m, tp_s, wave_from_deg and hours.

    A cell's height is the cube root of the mean of Hs³, as damage goes with Hs³. The cell's middle would be biased.
    """
    empty = np.zeros(0), sea_states.unknown_sea(0), np.zeros(0)
    sums = pd.concat(_summed(*batch) for batch in (empty, *samples)).groupby(_CELL, dropna=False).sum().reset_index()
    return sums.assign(hs_m=np.cbrt(sums["cubes"] / sums["hours"]), tp_s=sums["periods"] / sums["hours"])[
        ["month", "hs_m", "tp_s", "wave_from_deg", "hours"]
    ]


def _summed(time: Array, waves: Array, hours: Array) -> pd.DataFrame:
    known = sea_states.is_known(waves)
    time, waves, hours = time[known], waves[known], hours[known]
    # With no total sea, use the summed energy of wind sea and swells, with the period and direction of the highest.
    heights = np.nan_to_num(waves[:, WIND_SEA:, HS])
    from_parts = waves[np.arange(len(waves)), WIND_SEA + heights.argmax(axis=1)]
    from_parts[:, HS] = np.sqrt((heights**2).sum(axis=1))
    hs, tp, wave_from = np.where(np.isnan(waves[:, TOTAL]), from_parts, waves[:, TOTAL]).T
    tp = np.nan_to_num(tp, nan=_CALM_TP)
    cells = {
        "month": month_of(time),
        "hs_bin": hs // _HS_STEP,
        "tp_bin": tp // _TP_STEP,
        "wave_from_deg": np.round(wave_from / _SECTOR) * _SECTOR % 360,
    }
    frame = pd.DataFrame(cells | {"hours": hours, "cubes": hours * hs**3, "periods": hours * tp})
    return frame.groupby(_CELL, dropna=False).sum().reset_index()
