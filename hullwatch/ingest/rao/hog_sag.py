"""A stress RAO from a finite-element run in hogging and sagging waves, after Sucharski and Cheung (1993)."""

import re

import numpy as np

from hullwatch.ingest.tables.table import Chunk, Table
from hullwatch.models.units import GRAVITY, MPA_PER_UNIT, Array
from hullwatch.spelling.columns import Column
from hullwatch.spelling.vocabulary import GAUGE_UNITS, unit_key

_LENGTH_TO_HEIGHT = 20


def _columns(table: Table, pattern: str) -> list[Column]:
    return [column for column in table.columns if re.fullmatch(pattern, column.key)]


def _stress_columns(table: Table) -> list[list[Column]]:
    return [_columns(table, rf"(stress)?{wave}(ging)?(stress)?") for wave in ("hog", "sag")]


def recognises(table: Table) -> bool:
    return all(_stress_columns(table))


def amplitude(table: Table, chunk: Chunk, omega: Array) -> Array:
    """MPa for a metre of wave amplitude, which is the range for a metre of height. Tension is positive."""
    hog, sag = (_stress(table, chunk, columns) for columns in _stress_columns(table))
    if column := table.take(_columns(table, "(wave)?height|h")):
        height = table.numbers(chunk, column) * table.factor(column, "height", "length")
    else:
        height = 2 * np.pi * GRAVITY / omega**2 / _LENGTH_TO_HEIGHT
        table.file.report.note("There is no wave height, so the height of each wave is taken as 1/20 of its length.")
    if (closed := np.maximum(hog, sag) < 0).any():
        table.file.report.note("Where both stresses are compressive the range is taken as zero, as in the method.")
    return np.where(closed, 0, np.abs(hog - sag)) / np.where(height > 0, height, np.nan)


def _stress(table: Table, chunk: Chunk, columns: list[Column]) -> Array:
    column = table.take(columns)
    assert column is not None
    unit = GAUGE_UNITS.get(unit_key(table.unit(column) or ""))
    if unit not in MPA_PER_UNIT:
        raise table.error(
            f'"{column.header}" has no unit of stress. Add the unit to the header, as in "{column.label} (MPa)".'
        )
    return table.numbers(chunk, column) * MPA_PER_UNIT[unit]
