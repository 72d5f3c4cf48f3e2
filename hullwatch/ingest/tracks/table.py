"""Voyage logs in a table: noon reports, logger exports, and AIS exports of many ships."""

from dataclasses import replace

import numpy as np
import pandas as pd

from hullwatch.errors import InputError
from hullwatch.ingest.readings import LogReading
from hullwatch.ingest.tables.positions import has_position, read_positions
from hullwatch.ingest.tables.table import Chunk, Table
from hullwatch.ingest.tables.times import TimeReader, has_time
from hullwatch.ingest.tables.zones import zone_time_offset
from hullwatch.ingest.tracks.quality import clean_log
from hullwatch.ingest.tracks.status import status_codes
from hullwatch.ingest.waves.table import WaveColumns, read_directions
from hullwatch.spelling.vocabulary import GAUGE_UNITS, unit_key


def recognises(table: Table) -> bool:
    if not has_position(table):
        # A log with no position is still recognised, so that it is refused with a message that says what is missing.
        has_gauges = any(unit_key(column.unit or "") in GAUGE_UNITS for column in table.columns)
        return table.has("speed_kn") and table.has("heading_deg", "course_deg") and has_time(table) and not has_gauges
    return (
        has_time(table)
        or table.has("speed_kn", "heading_deg", "course_deg", "hs_m")
        or (table.has("latitude") and table.has("longitude"))
    )


def read(tables: list[Table]) -> LogReading:
    file = tables[0].file
    frames = [frame for table in tables for frame in _frames(table)]
    if not frames:
        file.check_bad_rows(0)
    speeds = [(table, column) for table in tables if (column := table.find("speed_kn"))]
    # Speed over ground is AIS's and GPS's own term, and is in knots.
    unsure = [c.header for table, c in speeds if table.unit(c, "speed_kn") is None and c.key != "sog"]
    return clean_log(file, pd.concat(frames, ignore_index=True), unitless_speed=next(iter(unsure), None))


def _frames(table: Table) -> list[pd.DataFrame]:
    if not has_position(table):
        raise InputError(f"{table.missing('latitude')} If this is strain, pass --kind strain.")
    if table.headed("Type of mobile") and table.file.options.day_first is None:
        # The Danish Maritime Authority writes the day first, and one day's file cannot show it.
        table.columns = [replace(column, date_pattern="dd/mm/yyyy") for column in table.columns]
    clock = TimeReader(table, hour=12)
    waves = WaveColumns(table)
    frames = []
    for chunk in table.chunks():
        ships = identities(table, chunk)
        if table.file.ships is not None and "mmsi" in ships and ships["mmsi"].nunique() > 1:
            ours = ships.drop(columns="vessel", errors="ignore").isin(table.file.ships).any(axis=1).to_numpy()
            table.file.report.count("set aside", "ships that are not in the fleet", int((~ours).sum()), "row")
            chunk = chunk.only(ours)
            ships = ships[ours].reset_index(drop=True)
        latitude, longitude = read_positions(table, chunk)
        columns = {
            "row": chunk.rows,
            "time": clock.read(chunk, longitude),
            "latitude": latitude,
            "longitude": longitude,
        }
        frame = pd.DataFrame(columns | _ship_state(table, chunk) | waves.read(chunk))
        frames.append(pd.concat([frame, ships], axis=1).assign(sheet=table.sheet))
    table.note_unused_columns()
    if clock.is_zoneless and frames and _repeats_a_day(pd.concat(frames)):
        clock.withdraw_utc_note()
        table.file.report.note("A day comes twice at the date line, so times were read as the ship's zone time.")
        for frame in frames:
            frame["time"] -= np.nan_to_num(zone_time_offset(frame["longitude"].to_numpy()))
    return frames


def identities(table: Table, chunk: Chunk) -> pd.DataFrame:
    """Which ship each row is of, by whichever of MMSI, IMO number and name the table has."""
    found = pd.DataFrame(index=range(len(chunk)))
    for name in ("mmsi", "imo"):
        if column := table.find(name):
            digits = pd.Series(chunk.words(column), dtype=str).str.extract(r"([1-9][0-9]{6,8})")[0]
            found[name] = digits.astype(float)
    if column := table.find("vessel"):
        found["vessel"] = pd.Series(chunk.words(column), dtype=str).replace("", None)
    return found


def _ship_state(table: Table, chunk: Chunk) -> dict[str, np.ndarray]:
    state = loading_columns(table, chunk)
    if table.has("speed_kn"):
        state["speed_kn"] = table.quantity(chunk, "speed_kn", "speed")
    for name in ("heading_deg", "course_deg"):
        if column := table.find(name):
            state[name] = read_directions(table, chunk, column, name)
    if column := table.find("status"):
        state["status"] = status_codes(table.file.report, chunk.words(column))
    return state


def loading_columns(table: Table, chunk: Chunk) -> dict[str, np.ndarray]:
    found: dict[str, np.ndarray] = {}
    ends = ("draught_fore_m", "draught_aft_m")
    if table.has("draught_m"):
        found["draught_m"] = table.quantity(chunk, "draught_m", "length")
    elif all(table.has(end) for end in ends):
        found["draught_m"] = np.mean([table.quantity(chunk, end, "length") for end in ends], axis=0)
    if column := table.find("loading"):
        found["loading"] = chunk.labels(column)
    return found


def _repeats_a_day(frame: pd.DataFrame) -> bool:
    """Only a log kept in ship's time has one time twice, a day's run apart, beside the date line."""
    if any(frame[name].nunique() > 1 for name in frame.columns.intersection(["mmsi", "imo", "vessel"])):
        return False
    time = frame["time"].to_numpy()
    longitude = frame["longitude"].to_numpy() % 360
    eastbound = (longitude[:-1] > 165) & (longitude[1:] < 195) & (np.diff(longitude) > 1)
    return bool((eastbound & (np.diff(time) == 0)).any())
