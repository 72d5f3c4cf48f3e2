"""Which columns of a table tell the time, and what they say in UTC."""

import re
from collections.abc import Iterator
from datetime import datetime
from functools import cached_property
from typing import Literal

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from hullwatch.ingest.options import SHIP_TIME
from hullwatch.ingest.report import as_seconds
from hullwatch.ingest.tables import numbers, zones
from hullwatch.ingest.tables.table import Chunk, Table
from hullwatch.models.days import EARLIEST, LATEST
from hullwatch.models.units import DAY, HOUR, Array
from hullwatch.spelling import dates
from hullwatch.spelling.columns import Column
from hullwatch.spelling.utc_offsets import utc_offset

Content = Literal["stamp", "date", "clock", "number", "nothing"]
_EXCEL_EPOCH = 25569.0
# LabVIEW counts from 1904. As Unix time, its years from 1999 on would be 2065 or later.
_LABVIEW_EPOCH = 2_082_844_800.0
_LABVIEW_FROM = 3e9
# The order in which time columns are preferred.
_IN_UTC, _NO_ZONE, _IN_OTHER_ZONE = range(3)
_READ_AS_UTC = "Times have no zone, and were read as UTC. Pass --timezone if the times are not in UTC."
_CALENDAR = ("year", "month", "day", "hour", "minute")


def seconds_of(times: pa.Array) -> Array:
    ticks = times.cast(pa.timestamp("us", getattr(times.type, "tz", None)), safe=False).cast(pa.int64())
    return ticks.cast(pa.float64(), safe=False).to_numpy(zero_copy_only=False) / 1e6


def has_time(table: Table) -> bool:
    return table.has("time") or all(table.has(name) for name in _CALENDAR[:3])


class TimeReader:
    """`elapsed` allows a count of seconds from a start. `hour` is the time of day of a date that has none."""

    def __init__(self, table: Table, name: str = "time", *, elapsed: bool = False, hour: int = 0) -> None:
        self._table = table
        self._options = table.file.options
        self._note = table.file.report.note
        self._may_elapse = elapsed
        self._hour = hour
        self._contents = {column: self._content(column) for column in table.find_all(name)}
        self.columns = self._choose(name)
        self.is_zoneless = False
        self._last_clock: float | None = None
        self._clock_origin = 0.0

    def read(self, chunk: Chunk, longitude: Array | None = None) -> Array:
        """Seconds since 1970 UTC. NaN, with the row reported, where there is no valid time."""
        local, offset = self._as_written(chunk)
        local = np.where((local >= EARLIEST) & (local < LATEST), local, np.nan)
        if (unstated := np.isnan(offset) & ~np.isnan(local)).any():
            offset = np.where(unstated, self._zone_offset(chunk, local, longitude), offset)
        time = np.where(np.isfinite(offset), local - offset, np.nan)
        if (bad := np.isnan(time)).any():
            repeated = chunk.words(self.columns[0]) == self.columns[0].header
            self._table.set_aside("a repeat of the header", chunk.rows[bad & repeated], bad=False)
            self._table.set_aside(f'no valid time in "{self.columns[0].header}"', chunk.rows[bad & ~repeated])
        return time

    @property
    def has_start(self) -> bool:
        """False for elapsed time whose start the user has not given."""
        counted = self._contents.get(self.columns[0]) in ("number", "clock")
        return not counted or self._options.start is not None or self._ticks is not None or self._is_day_number

    def withdraw_utc_note(self) -> None:
        """For a caller that finds the zone of zoneless times after it has read them."""
        self._table.file.report.withdraw(_READ_AS_UTC)

    def _content(self, column: Column) -> Content:
        sample = self._table.sample
        if pa.types.is_timestamp(sample.cells[column.index].type):
            return "stamp"
        text = sample.text(column)
        text = text.filter(pc.not_equal(text, ""))
        stamps = dates.split_stamps(text)
        has_clock = np.isfinite(stamps.clock)
        is_number = numbers.matches(text, r"^[+-]?[\d.,]+([eE][+-]?\d+)?$")
        has_date = ~np.isnan(np.fmax(stamps.days(True), stamps.days(False)))
        if has_date.sum() > len(text) / 2 or (has_date & ~is_number).any():
            return "stamp" if (has_clock & has_date & (stamps.clock > 0)).any() else "date"
        if is_number.sum() > len(text) / 2:
            return "number"
        return "clock" if has_clock.any() else "nothing"

    def _choose(self, name: str) -> list[Column]:
        """Columns in UTC go before those in no stated zone, and those before local time."""
        ranks = {column: _zone_rank(column) for column in self._contents}
        for rank in (_IN_UTC, _NO_ZONE, _IN_OTHER_ZONE):
            # One of a pair, as in "Date" and "Time (UTC)", may leave the zone to the other.
            group = sorted((c for c in ranks if ranks[c] in (rank, _NO_ZONE)), key=lambda c: ranks[c] != rank)
            first = {self._contents[column]: column for column in reversed(group)}
            clocks = [
                c
                for c in group
                if self._contents[c] == "clock" or (self._contents[c] == "number" and c.key in ("time", "utc", "gmt"))
            ]
            for pair in ([first.get("stamp")], [first.get("date"), next(iter(clocks), None)]):
                chosen = [column for column in pair if column]
                local_is_closer = rank == _NO_ZONE and _IN_OTHER_ZONE in ranks.values() and len(chosen) < len(pair)
                if len(chosen) == len(pair) and any(ranks[c] == rank for c in chosen) and not local_is_closer:
                    return chosen
        for content in ("date", "number", "clock"):
            for column, found in self._contents.items():
                if found == content and not (content != "date" and self._has_calendar(name)):
                    hours = self._table.find("hour") if content == "date" else None
                    return [column, hours] if hours else [column]
        if self._has_calendar(name):
            parts = [each for part in _CALENDAR if (each := self._table.find(part))]
            clock = [column for column, found in self._contents.items() if found in ("clock", "number")]
            return parts if self._table.has("hour") else parts + clock[:1]
        if not self._contents:
            raise self._table.missing(name)
        column = next(iter(self._contents))
        sample = self._table.sample
        if not len(sample):
            list(self._table.chunks())
            self._table.file.check_bad_rows(0)
        example = f'"{sample.words(column)[0]}" in "{column.header}" is not a date or time'
        raise self._table.error(f"{example}. Write it as 2024-03-04 12:00.", int(sample.rows[0]))

    def _has_calendar(self, name: str) -> bool:
        return name == "time" and all(self._table.has(part) for part in _CALENDAR[:3])

    def _as_written(self, chunk: Chunk) -> tuple[Array, Array]:
        """The time as if it were UTC, and the offset where the cells themselves state one."""
        first = self.columns[0]
        unstated = np.full(len(chunk), np.nan)
        if first not in self._contents:
            parts = {part: self._table.numbers(chunk, c) for part in _CALENDAR if (c := self._table.find(part))}
            frame = pd.DataFrame(parts).where(lambda frame: frame.abs() < 9999)
            time = seconds_of(pa.array(pd.to_datetime(frame, errors="coerce")))
            if self.columns[-1] in self._contents:
                time = time + dates.split_stamps(self._padded(chunk.text(self.columns[-1]))).clock
            return time, unstated
        if self._contents[first] in ("number", "clock"):
            return self._counted(chunk, first)
        iso = _iso(chunk.cells[first.index]) if self._contents[first] == "stamp" else None
        if iso is not None:
            return seconds_of(iso), np.zeros(len(chunk)) if iso.type.tz else unstated
        text = chunk.text(first)
        if re.match(r"yy[/.-]", first.date_pattern):
            text = pc.replace_substring_regex(text, r"^(\d\d[/.-])", r"20\1")
        stamps = dates.split_stamps(text)
        needs_order = any(dates.day_first_evidence(text) is not None for text in stamps.dates)
        days = stamps.days(self._day_first if needs_order else True)
        if len(self.columns) == 2:
            text = pc.replace_substring_regex(chunk.text(self.columns[1]), r"^(1899-12-3\d|1900-01-0\d)[T ]", "")
            stamps = dates.split_stamps(self._padded(text))
            return days + stamps.clock, stamps.offset
        if self._contents[first] == "date" and np.isnan(stamps.clock).all():
            self._note(f'"{first.header}" has dates with no time of day, so {self._hour:02}:00 was assumed.')
            return days + self._hour * HOUR, stamps.offset
        return days + np.where(np.isnan(stamps.clock), 0, stamps.clock), stamps.offset

    def _padded(self, clock: pa.Array) -> pa.Array:
        """A spreadsheet drops the zeros of 0030. Where other cells have minutes, 30 is not an hour."""
        if not numbers.matches(self._table.sample.text(self.columns[-1]), r"^\d{3,4}$").any():
            return clock
        return pc.if_else(pa.array(numbers.matches(clock, r"^\d{1,3}$")), pc.utf8_lpad(clock, 4, "0"), clock)

    def _counted(self, chunk: Chunk, column: Column) -> tuple[Array, Array]:
        """Unix time, a spreadsheet's day number, or elapsed time."""
        table = self._table
        stated = np.zeros(len(chunk))
        unstated = np.full(len(chunk), np.nan)
        is_clock = self._contents[column] == "clock"
        values = dates.split_stamps(chunk.text(column)).clock if is_clock else table.numbers(chunk, column)
        values = np.where(np.abs(values) < 1e30, values, np.nan)
        if self._ticks is not None:
            if self._size_and_step[0] / self._ticks > _LABVIEW_FROM:
                self._note(f'"{column.header}" was read as seconds since 1904, as LabVIEW counts them.')
                return values / self._ticks - _LABVIEW_EPOCH, stated
            return values / self._ticks, stated
        if self._is_day_number:
            return np.round((values - _EXCEL_EPOCH) * DAY, 3), unstated
        if not self._may_elapse:
            raise table.error(f'"{column.header}" has no dates. Add the dates, or pass --map time=DATE+TIME.')
        if self._contents[column] == "number":
            values = values * table.factor(column, "time", "duration")
            if table.unit(column, "time") is None:
                self._note(f'"{column.header}" has no unit, and was read as seconds.')
        if self._options.start is None:
            return values, stated
        start = self._options.start
        if is_clock:
            values = self._past_midnight(values, start)
        return as_seconds(start) + values, stated if start.tzinfo else unstated

    def _past_midnight(self, clock: Array, start: datetime) -> Array:
        """Times of day as seconds from `start`. A column that begins at zero already holds elapsed time."""
        known = np.flatnonzero(~np.isnan(clock))
        if not len(known):
            return clock
        if self._last_clock is None:
            of_day = start.hour * HOUR + start.minute * 60 + start.second
            self._last_clock = clock[known[0]]
            self._clock_origin = of_day if clock[known[0]] >= 1 else 0.0
        clock[known] = np.unwrap(np.append(self._last_clock, clock[known]), period=DAY)[1:]
        self._last_clock = float(clock[known[-1]])
        return clock - self._clock_origin

    @property
    def _ticks(self) -> float | None:
        """Ticks per second if the column is Unix time, such as 1000 for milliseconds; otherwise None."""
        if self._may_elapse and self._options.start is not None and self._table.unit(self.columns[0], "time"):
            return None
        return next((ticks for ticks in (1, 1e3, 1e6, 1e9) if 1e8 < self._size_and_step[0] / ticks < LATEST), None)

    @property
    def _is_day_number(self) -> bool:
        size, step = self._size_and_step
        is_plain = self._table.unit(self.columns[0]) is None and self._options.start is None
        return is_plain and 20_000 < size < 73_000 and (not self._may_elapse or step < 1e-4)

    @cached_property
    def _size_and_step(self) -> tuple[float, float]:
        text = self._table.sample.text(self.columns[0])
        values, _ = numbers.parse(text, numbers.decimal_mark(text) or ".")
        values = np.clip(values[~np.isnan(values)], -1e30, 1e30)
        if len(values) < 2:
            return float(values.sum()), 0.0
        return float(np.median(values)), float(np.median(np.abs(np.diff(values))))

    @cached_property
    def _day_first(self) -> bool:
        column = self.columns[0]
        if self._options.day_first is not None:
            return self._options.day_first
        if column.date_pattern[:1] in ("d", "m"):
            return column.date_pattern[0] == "d"
        seen: dict[bool | None, tuple[str, str, int]] = {}
        for text, row in self._distinct_dates(column):
            if (evidence := dates.day_first_evidence(text)) is not None:
                seen.setdefault(evidence if isinstance(evidence, bool) else None, (text, str(evidence), row))
        remedy = "Pass --day-first or --month-first."
        if True in seen and False in seen:
            mixed = (
                f"{seen[True][0]} has the day first, but {seen[False][0]} in row {seen[False][2]} has the month first."
            )
            raise self._table.error(
                f"{mixed} Correct the file. Or, to set the other rows aside: {remedy}", seen[True][2]
            )
        if True in seen or False in seen:
            return True in seen
        text, readings, row = seen[None]
        if "." in text:
            self._note(f"Dates with points, such as {text}, were read with the day first.")
            return True
        raise self._table.error(f"{text} could be {readings}, and no other row settles it. {remedy}", row)

    def _distinct_dates(self, column: Column) -> Iterator[tuple[str, int]]:
        for chunk in self._table.look_ahead():
            stamps = dates.split_stamps(chunk.text(column))
            index, first = np.unique(stamps.date_index, return_index=True)
            yield from ((stamps.dates[i], int(chunk.rows[at])) for i, at in zip(index, first, strict=True))

    def _zone_offset(self, chunk: Chunk, local: Array, longitude: Array | None) -> Array:
        named = next((column.zone for column in self.columns if column.zone), None)
        if named not in (None, "local"):
            return zones.offsets_in(str(named), local)
        column = self._table.find("zone")
        if column and self._options.timezone is None:
            offsets = self._from_zone_column(chunk, column, local, longitude)
            if not np.isnan(offsets).all():
                return offsets
        if self._options.timezone == SHIP_TIME:
            if longitude is None:
                raise self._table.error("ship's time needs a longitude. Pass --timezone with an offset.")
            return zones.zone_time_offset(longitude)
        if self._options.timezone is not None:
            return zones.offsets_in(self._options.timezone, local)
        if named == "local" or numbers.matches(chunk.head(50).text(self.columns[-1]), r"(?i)\d ?LT$").any():
            raise self._table.error(
                f'"{self.columns[-1].header}" is local time, and no column gives its zone. Pass --timezone with '
                "an offset, a name such as Europe/Oslo, or ship for the zone of each longitude."
            )
        self.is_zoneless = True
        self._note(_READ_AS_UTC)
        return np.zeros(len(local))

    def _from_zone_column(self, chunk: Chunk, column: Column, local: Array, longitude: Array | None) -> Array:
        # A log often gives the zone only when the clocks are changed.
        words = pd.Series(chunk.words(column)).replace("", None).ffill().fillna("").to_numpy()
        offsets = np.full(len(local), np.nan)
        for zone in set(words) - {""}:
            offsets[words == zone] = zones.offsets_in(zone, local[words == zone])
        sign = -1 if column.key in ("zd", "zonedescription") else 1
        if longitude is not None and zones.has_reversed_sign(sign * offsets, longitude):
            sign = -sign
        if not np.isnan(offsets).all():
            meaning = "a zone description (UTC = local time + zone)" if sign < 0 else "the offset from UTC"
            self._note(f'"{column.header}" was read as {meaning}.')
        return sign * offsets


def _zone_rank(column: Column) -> int:
    if column.zone is None:
        return _NO_ZONE
    return _IN_UTC if utc_offset(column.zone) == 0 else _IN_OTHER_ZONE


def _iso(cells: pa.Array) -> pa.Array | None:
    """The fast way, for a column of clean ISO 8601."""
    if pa.types.is_timestamp(cells.type):
        return cells
    for zone in ("UTC", None):
        try:
            cells.slice(0, 1).cast(pa.timestamp("ns", zone))
            return cells.cast(pa.timestamp("ns", zone))
        except pa.ArrowException:
            continue
    return None
