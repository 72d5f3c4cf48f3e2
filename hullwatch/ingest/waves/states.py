"""Sea states as a table: the columns that every reader gives, and their cleaning."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from hullwatch.ingest.input_file import InputFile
from hullwatch.ingest.readings import SeaSeriesReading
from hullwatch.ingest.sea_columns import WAVE_COLUMNS, as_waves
from hullwatch.models.interpolation import interpolate, interpolate_direction
from hullwatch.models.units import DAY, Array, Mask
from hullwatch.models.voyage.geodesy import wrap_longitude
from hullwatch.models.waves import sea_states
from hullwatch.models.waves.sea_states import FROM, MAX_GAP, SYSTEMS
from hullwatch.models.waves.spectra import PERIOD_KINDS, SeaModel

LONGEST_STEP = 3 * DAY
# Beyond these lie the markers for a missing value, such as 99 and -999.
_HIGHEST_SEA = 25.0
_PERIODS = (0.5, 40.0)


def is_possible(name: str, values: Array) -> Mask:
    if name.endswith("hs_m"):
        return (values >= -0.01) & (values <= _HIGHEST_SEA)
    if name.endswith("_deg"):
        return (values >= -180) & (values <= 360.5) & ~np.isin(np.round(values, 2), (-99, -99.9, -99.99))
    return (values >= _PERIODS[0]) & (values <= _PERIODS[1])


def cleaned(name: str, values: Array) -> Array:
    """Impossible values become missing. Packing can leave a calm a hair below zero."""
    values = np.where(is_possible(name, values), values, np.nan)
    return np.where(values < 0, values + 360, values) if name.endswith("_deg") else np.maximum(values, 0)


def clean_wave_columns(file: InputFile, frame: pd.DataFrame) -> None:
    """In place. `frame` has a `row` column, and a `sheet` one where the rows come from sheets."""
    for name in frame.columns.intersection(list(WAVE_COLUMNS)):
        values = frame[name].to_numpy(float)
        # A period of zero usually means a calm, or no such wave system, so it is not reported.
        impossible = ~np.isnan(values) & ~is_possible(name, values) & (values != 0)
        file.report.mended(
            f"{name} is impossible or marks a missing value, and was left empty", frame["row"].to_numpy()[impossible]
        )
        frame[name] = cleaned(name, values)


def filled(frame: pd.DataFrame) -> pd.DataFrame:
    """One place's rows, with each value bridged over its own holes.

    A buoy may report the period at ten past the hour and the direction at twenty past.
    """
    frame = frame.copy()
    time = frame["time"].to_numpy()
    max_gap = float(frame["max_gap_s"].max())
    for name in frame.columns.intersection(list(WAVE_COLUMNS)):
        system = next(system for system in reversed(SYSTEMS) if name.startswith(system))
        if name != f"{system}hs_m" and f"{system}hs_m" in frame:
            bridge = interpolate_direction if name.endswith("_deg") else interpolate
            values = bridge(time, frame[name].to_numpy(), time, max_gap)
            frame[name] = frame[name].fillna(pd.Series(values, frame.index).where(frame[f"{system}hs_m"].notna()))
    return frame


def has_height(frame: pd.DataFrame) -> Mask:
    return frame[[name for name in frame.columns if name.endswith("hs_m")]].notna().any(axis=1).to_numpy()


def has_period(columns: "pd.DataFrame | Mapping[str, object]") -> bool:
    """Is there a period for the total sea, or for both wind sea and swell?"""
    found = [any(f"{system}{kind}_s" in columns for kind in PERIOD_KINDS) for system in SYSTEMS]
    return found[0] or (found[1] and found[2])


def note_what_is_lacking(file: InputFile, frame: pd.DataFrame) -> None:
    waves = as_waves(frame, len(frame), SeaModel())
    known = sea_states.is_known(waves)
    if lacking := int((has_height(frame) & ~known).sum()):
        file.report.note(f"Rows with a wave height but no period, which are not complete sea states: {lacking}.")
    if undirected := int((known & np.isnan(waves[:, 0, FROM]) & ~sea_states.uses_parts(waves)).sum()):
        file.report.note(f"Sea states with no direction: {undirected}. Their damage is the mean over all headings.")


def series_reading(file: InputFile, frame: pd.DataFrame, max_gap: float = MAX_GAP) -> SeaSeriesReading:
    """From a reader's raw rows: `row`, `time`, wave columns, and perhaps a position and a `spectrum`."""
    frame = frame[frame["time"].notna()].copy()
    if "latitude" not in frame or frame["latitude"].isna().all():
        frame["latitude"], frame["longitude"] = file.options.at or (np.nan, np.nan)
    else:
        if file.options.at:
            file.report.note("The file gives its own position, so --at was not used.")
        lost = ~((frame["latitude"].abs() <= 90) & frame["longitude"].between(-180, 360))
        file.report.set_aside("no valid position", frame["row"].to_numpy()[lost])
        frame = frame[~lost].copy()
    frame["longitude"] = wrap_longitude(frame["longitude"].to_numpy(float))
    clean_wave_columns(file, frame)
    file.check_bad_rows(len(frame))

    place = ["latitude", "longitude"]
    measured = has_height(frame)
    file.report.set_aside("no wave height", frame["row"].to_numpy()[~measured], bad=False)
    frame = frame[measured]
    repeated = frame.duplicated([*place, "time"], keep="last").to_numpy()
    file.report.set_aside("a later row has the same time", frame["row"].to_numpy()[repeated], bad=False)
    frame = frame[~repeated].sort_values([*place, "time"]).dropna(axis=1, how="all").assign(max_gap_s=max_gap)
    if not len(frame):
        raise file.error("no row has a wave height. Check that the file covers a time with wave records.")
    if not has_period(frame):
        raise file.error(
            "has wave heights but no period, and damage depends on both. Add a period, or pass --map tp_s=HEADER."
        )
    frame = frame.reindex(columns=frame.columns.union(place, sort=False)).reset_index(drop=True)
    note_what_is_lacking(file, bridged(frame))
    return SeaSeriesReading(frame)


def bridged(frame: pd.DataFrame) -> pd.DataFrame:
    return pd.concat(filled(rows) for _, rows in frame.groupby(["latitude", "longitude"], dropna=False))
