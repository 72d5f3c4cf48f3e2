"""Finds the header among a table's first rows, past titles and above a row of units."""

import re
from collections import Counter
from dataclasses import dataclass

from hullwatch.ingest import limits
from hullwatch.ingest.input_file import InputFile
from hullwatch.spelling.columns import Column, parse_column
from hullwatch.spelling.vocabulary import KNOWN_NAMES, KNOWN_UNITS, unit_key

_HEADER_WITHIN = 100
_DATE = re.compile(r"\d{1,4}[/.-]\w{1,9}[/.-]\d{2,4}\b|\d{1,2}:\d\d|\d{8}T\d")
_NUMBER = re.compile(r"[+\-−]?[.,]?\d[\d.,' ]*([eE][+-]?\d+)?")


@dataclass(frozen=True)
class Layout:
    columns: list[Column]
    preamble: list[str]
    first_data: int
    """Index of the first row of data."""


def is_value(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell.strip()[:60]) or _DATE.search(cell[:60]))


def find_layout(file: InputFile, rows: list[list[str]]) -> Layout | None:
    """None where the rows hold no table. Columns with no header are named by their number."""
    counts = [sum(bool(cell.strip()) for cell in row) for row in rows]
    filled = {i: count for i, count in enumerate(counts) if count}
    if not filled:
        return None
    widest = max(len(row) for row in rows)
    if widest > limits.COLUMNS:
        raise file.error(f"has {widest:,} columns, over the limit of {limits.COLUMNS:,}. Split the file.")
    data = [i for i in filled if any(map(is_value, rows[i]))]
    usual = Counter(filled[i] for i in (data or list(filled))[-200:]).most_common(1)[0][0]
    mapped = {header.strip() for headers in file.options.columns.values() for header in headers.split("+")}

    def known_names(i: int) -> float:
        """A word such as "strain" or "seconds" may as well be a unit, and counts for little."""
        cells = {cell.strip() for cell in rows[i] if cell}
        known = [cell for cell in cells if cell in mapped or parse_column(0, cell).key in KNOWN_NAMES]
        return sum(0.25 if unit_key(cell) in KNOWN_UNITS else 1 for cell in known)

    candidates = [
        i
        for i in list(filled)[:_HEADER_WITHIN]
        if 2 * filled[i] > usual
        and not any(_DATE.search(cell[:60]) for cell in rows[i])
        and any(cell.strip() and not is_value(cell) for cell in rows[i])
    ]
    scores = {i: known_names(i) for i in candidates}
    first_full = next((i for i in data if filled[i] >= usual), len(rows))
    header = max((i for i in candidates if scores[i]), key=lambda i: (scores[i], filled[i], -i), default=None)
    if header is None:
        above = [i for i in candidates if i < first_full and filled[i] >= usual]
        # Of two rows of words just above the data, the second holds the units.
        if len(above) > 1 and above[-2] == above[-1] - 1 and usual > 1:
            header = above[-2]
        elif above:
            header = above[-1]
    if header is None:
        if first_full == len(rows):
            return None
        names = [f"column{number + 1}" for number in range(len(rows[first_full]))]
        return Layout([parse_column(*each) for each in enumerate(names)], _lines(rows[:first_full]), first_full)

    first_data = next((i for i in data if i > header), header + 1)
    between = [rows[i] for i in filled if header < i < first_data]
    if len(between) > 2:
        between = []
        first_data = header + 1
    beneath = [*(between[0] if between else []), *[""] * len(rows[header])]
    columns = [parse_column(index, cell, beneath[index]) for index, cell in enumerate(rows[header])]
    return Layout(columns, _lines(rows[:header]), first_data)


def _lines(rows: list[list[str]]) -> list[str]:
    lines = [", ".join(cell.strip() for cell in row if cell.strip()) for row in rows]
    return [line for line in lines if line]
