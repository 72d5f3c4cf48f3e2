"""Sea states in a plain table, NORA3's point series among them."""

import numpy as np
import pandas as pd

from hullwatch.ingest.readings import SeaSeriesReading
from hullwatch.ingest.sea_columns import WAVE_COLUMNS
from hullwatch.ingest.tables.positions import has_position, position_in, read_positions
from hullwatch.ingest.tables.table import Chunk, Table
from hullwatch.ingest.tables.times import TimeReader, has_time
from hullwatch.ingest.waves.states import series_reading
from hullwatch.models.units import Array
from hullwatch.models.waves.sea_states import SYSTEMS
from hullwatch.models.waves.spectra import PERIOD_KINDS
from hullwatch.spelling.columns import Column

SHIP_COLUMNS = ("speed_kn", "heading_deg", "course_deg", "status", "loading", "draught_m", "mmsi", "imo", "vessel")
# A buoy wanders at its mooring; a ship's log does not stay within this many degrees.
_ONE_PLACE = 0.05


def recognises(table: Table) -> bool:
    """Wave heights at places that stay put. With a place that moves, it is a ship's log."""
    if not (has_time(table) and table.has("hs_m", "windsea_hs_m")):
        return False
    if table.file.options.kind == "sea-states" or not has_position(table):
        return not table.has("speed_kn", "heading_deg", "course_deg") or table.file.options.kind is not None
    if table.has(*SHIP_COLUMNS) or len(table.sample) < 2:
        return False
    places = np.column_stack(read_positions(table, table.sample))
    places = places[~np.isnan(places).any(axis=1)]
    if len(places) < 2 or np.ptp(places, axis=0).max() < _ONE_PLACE:
        return len(places) > 1
    times = list(zip(*(table.sample.words(column) for column in TimeReader(table).columns), strict=True))
    return 2 * len(set(times)) <= len(times) and 2 * len(np.unique(places, axis=0)) <= len(places)


def read(tables: list[Table]) -> SeaSeriesReading:
    frames = []
    for table in tables:
        if not table.has("windsea_hs_m"):
            table.require("hs_m")
        clock = TimeReader(table)
        waves = WaveColumns(table)
        for chunk in table.chunks():
            place = read_positions(table, chunk) if has_position(table) else _place_in_title(table)
            columns = {"row": chunk.rows, "time": clock.read(chunk), "latitude": place[0], "longitude": place[1]}
            frames.append(pd.DataFrame(columns | waves.read(chunk)))
        table.note_unused_columns()
    file = tables[0].file
    if not frames:
        file.check_bad_rows(0)
    if has_position(tables[0]) and file.options.kind is None:
        file.report.note(
            "Read as sea states at fixed places. If the file is the log of a ship on station, pass --kind voyage-log."
        )
    frame = pd.concat(frames, ignore_index=True)
    positions = frame[["latitude", "longitude"]]
    if ((positions.max() - positions.min()) < _ONE_PLACE).all() and not frame["time"].duplicated().any():
        frame[["latitude", "longitude"]] = positions.median().to_numpy()
    return series_reading(file, frame)


def _place_in_title(table: Table) -> tuple[float, float]:
    place = position_in(" ; ".join(table.preamble))
    if table.file.options.at or np.isnan(place[0]):
        return np.nan, np.nan
    table.file.report.note(
        f"The position {place[0]:.4f}, {place[1]:.4f} is from the table's title. Pass --at if the position is wrong."
    )
    return place


class WaveColumns:
    """The wave columns of any table, a ship's log included."""

    def __init__(self, table: Table) -> None:
        self._table = table
        self._columns = {name: column for name in WAVE_COLUMNS if (column := table.find(name))}
        self._turned: set[str] = set()
        is_nora3 = bool(table.headed("thq") and table.headed("tm1"))
        if is_nora3 and table.headed("tmp"):
            self._columns.setdefault("te_s", table.headed("tmp")[0])
        for system in SYSTEMS:
            self._settle_period(system)
        direction = table.file.options.wave_direction or ("to" if is_nora3 and self._nora3_goes_to() else "from")
        if direction == "to":
            self._turned = {name for name in self._columns if name.endswith("_deg")}
            table.file.report.note("Wave directions say where the waves go to, and were turned by 180°.")
        column = None if "wave_from_deg" in self._columns else table.find("wave_to_deg")
        if column:
            self._columns["wave_from_deg"] = column
            self._turned.add("wave_from_deg")
        height = self._columns.get("hs_m")
        if height and table.unit(height, "hs_m") is None and not is_nora3:
            table.file.report.note(f'"{height.header}" has no unit, and was read as metres.')

    def read(self, chunk: Chunk) -> dict[str, Array]:
        values = {}
        for name, column in self._columns.items():
            dimension = {"m": "length", "s": "period", "deg": "angle"}[name.rsplit("_", 1)[1]]
            if dimension == "angle":
                found = read_directions(self._table, chunk, column, name)
                if name in self._turned:
                    found = np.where(np.abs(found) <= 360, (found + 180) % 360, found)
            else:
                found = self._table.numbers(chunk, column) * self._table.factor(column, name, dimension)
            values[name] = found
        return values

    def _settle_period(self, system: str) -> None:
        """A column that says only "period" may be any of four, which differ by up to 40 %."""
        table = self._table
        column = table.find(f"{system}period")
        if column is None or f"{system}hs_m" not in self._columns:
            return
        if table.file.options.period:
            self._columns.setdefault(f"{system}{table.file.options.period}_s", column)
        elif not any(f"{each}{kind}_s" in self._columns for kind in PERIOD_KINDS for each in (system, "")):
            raise table.error(
                f'"{column.header}" does not say which wave period it is. Pass --period tp (peak), '
                "--period tz (zero-crossing), --period tm01 (mean) or --period te (energy)."
            )

    def _nora3_goes_to(self) -> bool:
        """NORA3 gives the direction that waves go to, unless an export has reversed it. The wind shows which."""
        table = self._table
        wind = table.headed("wind_direction_10m")
        sea = table.headed("thq_sea")
        if not (wind and sea):
            return True
        angle = np.radians(table.numbers(table.sample, wind[0]) - table.numbers(table.sample, sea[0]))
        return bool(np.nansum(np.cos(angle)) <= 0)


_POINTS = ["N", "NNE", "NE", "ENE", "E", "ESE", "SE", "SSE", "S", "SSW", "SW", "WSW", "W", "WNW", "NW", "NNW"]


def read_directions(table: Table, chunk: Chunk, column: Column, name: str) -> Array:
    """Degrees, or points of the compass such as WSW."""
    points = pd.Series(chunk.words(column)).str.upper().map({point: 22.5 * i for i, point in enumerate(_POINTS)})
    degrees = points.to_numpy(float, copy=True)
    others = np.isnan(degrees)
    degrees[others] = table.numbers(chunk.only(others), column) * table.factor(column, name, "angle")
    return degrees
