"""Where and when ships were at sea with no sea state, as requests for ERA5 from the Copernicus Climate Data Store."""

from typing import Any

import numpy as np
import pandas as pd
from pydantic import BaseModel

from hullwatch.models.units import HOUR
from hullwatch.service.status import assessment_of
from hullwatch.service.vessels import vessel_ids
from hullwatch.storage import queries
from hullwatch.storage.store import Store

_VARIABLES = [
    "significant_height_of_combined_wind_waves_and_swell",
    "mean_wave_period",
    "mean_wave_direction",
    "significant_height_of_wind_waves",
    "mean_period_of_wind_waves",
    "mean_direction_of_wind_waves",
    "significant_height_of_total_swell",
    "mean_period_of_total_swell",
    "mean_direction_of_total_swell",
]
# Requests are split at these longitudes, so that none crosses the date line or spans two oceans.
_BAND = 60


class WaveRequest(BaseModel):
    """`cdsapi.Client().retrieve(dataset, request, target)` downloads it."""

    vessel: str
    hours: float
    dataset: str = "reanalysis-era5-single-levels"
    request: dict[str, Any]
    target: str


def waves_needed(store: Store, *, vessel: str | None = None) -> list[WaveRequest]:
    """One request for each vessel, month and band of longitude, as of the last assessment."""
    with store.reading() as session:
        vessels = vessel_ids(session, vessel)
    requests = []
    for each in vessels:
        with assessment_of(store, each) as assessment:
            slices = queries.exposure.exposure_without_sea(assessment.session, vessel=each)
        # A slice lies between two of the hindcast's hours, and the later one may be in the next month.
        hour = slices["start_at"] // HOUR * HOUR
        before = slices.assign(at=hour, hours=(slices["end_at"] - slices["start_at"]) / HOUR)
        both = pd.concat([before, before.assign(at=hour + HOUR, hours=0.0)])
        both["at"] = pd.to_datetime(both["at"], unit="s")
        bands = np.minimum((both["longitude"] + 180) // _BAND, 360 // _BAND - 1)
        requests += [_request(each, rows) for _, rows in both.groupby([both["at"].dt.to_period("M"), bands])]
    return requests


def _request(vessel: str, rows: pd.DataFrame) -> WaveRequest:
    """The area has a cell to spare on each side, for the interpolation."""
    south, west = (
        int(max(np.floor(rows[name].min() - 0.5), -limit)) for name, limit in (("latitude", 90), ("longitude", 180))
    )
    north, east = (
        int(min(np.ceil(rows[name].max() + 0.5), limit)) for name, limit in (("latitude", 90), ("longitude", 180))
    )
    first = rows["at"].min()
    days = sorted(set(rows["at"].dt.day))
    request = {
        "product_type": ["reanalysis"],
        "variable": _VARIABLES,
        "year": [f"{first:%Y}"],
        "month": [f"{first:%m}"],
        "day": [f"{day:02}" for day in days],
        "time": [f"{hour:02}:00" for hour in range(24)],
        "area": [north, west, south, east],
        "data_format": "netcdf",
    }
    target = f"era5_{first:%Y-%m-%d}_{north}_{west}_{south}_{east}.nc"
    return WaveRequest(vessel=vessel, hours=float(rows["hours"].sum()), request=request, target=target)
