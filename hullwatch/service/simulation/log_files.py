"""Simulated voyage logs, as files."""

from datetime import UTC, datetime
from pathlib import Path

import numpy as np
import pandas as pd

from hullwatch.service.simulation.voyages import Trade, sail
from hullwatch.service.simulation.weather import Weather

ALASKA = Trade(((60.2, -146.9), (54, -137.5), (40.2, -125.6), (34.2, -121), (33.6, -118.3)), 14.5, (30, 60))
SHIP_STATE = ["time", "latitude", "longitude", "speed_kn", "heading_deg", "status", "loading"]
SEA_STATE = ["hs_m", "tp_s", "wave_from_deg"]


def write_example_log(path: Path) -> Path:
    """A tanker's 2024 and 2025 on the Alaska route, with the seas that it met."""
    rng = np.random.default_rng(1993)
    span = [datetime(year, 1, 1, tzinfo=UTC).timestamp() for year in (2024, 2026)]
    write_table(sail(ALASKA, Weather(rng), rng, *span).iloc[::3][SHIP_STATE + SEA_STATE], path)
    return path


def write_table(table: pd.DataFrame, path: Path) -> None:
    times = np.char.add(table["time"].to_numpy().astype("datetime64[s]").astype(str), "Z")
    digits = {"latitude": 4, "longitude": 4, "speed_kn": 1, "heading_deg": 0, "hs_m": 2, "tp_s": 1, "wave_from_deg": 0}
    with path.open("w") as stream:
        stream.write("# Simulated\n")
        table.assign(time=times).round(digits).to_csv(stream, index=False)
