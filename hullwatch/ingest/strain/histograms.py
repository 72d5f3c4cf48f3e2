"""Rainflow histograms counted on board: a row a bin, or a row a period with a column a bin."""

import re

import numpy as np
import pandas as pd

from hullwatch.ingest.readings import CyclesReading
from hullwatch.ingest.report import clock_text
from hullwatch.ingest.strain.table import gauge_unit
from hullwatch.ingest.strain.windows import Window
from hullwatch.ingest.tables.columns import Column
from hullwatch.ingest.tables.table import Chunk, Table
from hullwatch.ingest.tables.times import TimeReader
from hullwatch.models.fatigue.rainflow import histogram
from hullwatch.models.units import DAY, Array

_BIN = re.compile(r"(\d+(?:[.,]\d+)?)(?:\s*(?:-|–|\.\.|to)\s*(\d+(?:[.,]\d+)?))?")
_LONGEST_PERIOD = 366 * DAY


def recognises(table: Table) -> bool:
    if table.has("cycles") and table.has("range", "range_from", "amplitude"):
        return True
    return table.has("start") and table.has("end") and len(_bin_columns(table)) > 1


def read(tables: list[Table]) -> CyclesReading:
    file = tables[0].file
    frames = [frame for table in tables for frame in _bins(table)]
    bins = pd.concat(frames, ignore_index=True) if frames else pd.DataFrame()
    # A row set aside would leave its period counted as measured with cycles missing.
    if file.report.bad_rows or bins.empty:
        problem = " ".join(map(str, file.report.interventions)) or "There are no rows."
        raise file.error(f"{problem} A histogram must be whole: correct the file.")
    repeated = bins.drop(columns="row").duplicated().to_numpy()
    file.report.set_aside("repeats an earlier row", np.unique(bins["row"][repeated]), bad=False)
    windows: list[Window] = []
    for (gauge, start, end), rows in bins[~repeated].groupby(["gauge", "start", "end"]):
        if windows and windows[-1].channel == gauge and start < windows[-1].end:
            raise file.error(
                f"the period from {clock_text(start)} overlaps the one before it. If the counts are running "
                "totals, give the difference from one period to the next.",
                f"row {rows['row'].iloc[0]}",
            )
        cycles = histogram(rows["range"].to_numpy(), rows["count"].to_numpy())
        windows.append(Window(gauge, rows["unit"].iloc[0] or None, start, end, cycles))
    return CyclesReading(windows)


def _bin_columns(table: Table) -> dict[Column, float]:
    found = {column: _BIN.fullmatch(column.label[:40]) for column in table.columns}
    edges = {c: [float(edge.replace(",", ".")) for edge in (m[1], m[2] or m[1])] for c, m in found.items() if m}
    return {column: float(_middle(np.array(low), np.array(high))) for column, (low, high) in edges.items()}


def _middle(low: Array, high: Array) -> Array:
    """The range that does the damage of cycles spread evenly over the bin, on a slope of 3."""
    return np.cbrt((low + high) * (low**2 + high**2) / 4)


def _bins(table: Table) -> list[pd.DataFrame]:
    if not (table.has("start") and table.has("end")):
        raise table.error("a histogram needs the period that it covers. Add the columns start and end.")
    if not table.has("range", "range_from") and not _bin_columns(table):
        raise table.error("S-N curves take ranges, and this has amplitudes. Double them, and head the column range.")
    clocks, names = {name: TimeReader(table, name) for name in ("start", "end")}, table.require("gauge")
    frames = []
    for chunk in table.chunks():
        base = pd.DataFrame(
            {"row": chunk.rows, "gauge": chunk.words(names)} | {n: c.read(chunk) for n, c in clocks.items()}
        )
        for column, ranges, counts in _ranges_and_counts(table, chunk):
            stated = next((chunk.words(each) for each in table.headed("unit")), None)
            unit = gauge_unit(table, column) or ""
            units = (
                unit
                if stated is None
                else [gauge_unit(table, Column(0, "", "", "", word or unit or None)) or "" for word in stated]
            )
            frames.append(base.assign(unit=units, range=ranges, count=counts))
            good = frames[-1].eval("0 <= range < 1e9 and 0 <= count < 1e12") & (base["end"] - base["start"]).between(
                1, _LONGEST_PERIOD
            )
            table.set_aside("no valid period, range and count", chunk.rows[~good.to_numpy()])
    return frames


def _ranges_and_counts(table: Table, chunk: Chunk) -> list[tuple[Column, Array | float, Array]]:
    if not table.has("cycles"):
        return [
            (c, middle, np.where(chunk.words(c) == "", 0, table.numbers(chunk, c)))
            for c, middle in _bin_columns(table).items()
        ]
    counts = table.numbers(chunk, table.require("cycles"))
    if column := table.find("range"):
        return [(column, table.numbers(chunk, column), counts)]
    low, high = table.require("range_from"), table.require("range_to")
    return [(low, _middle(*(np.clip(table.numbers(chunk, edge), -1e12, 1e12) for edge in (low, high))), counts)]
