"""Rows as CSV or xlsx, in which users' text stays text."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import asdict
from datetime import date
from typing import Any, Literal

from pydantic import BaseModel

SheetFormat = Literal["csv", "xlsx"]
MEDIA_TYPES = {"csv": "text/csv", "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"}


def as_sheet(columns: Sequence[str], rows: Iterable[BaseModel], kind: SheetFormat = "csv") -> bytes:
    table = [list(columns), *([_flat(getattr(row, column)) for column in columns] for row in rows)]
    return _workbook(table) if kind == "xlsx" else _text(table)


def as_csv(rows: Iterable[BaseModel | Mapping[str, Any]]) -> bytes:
    """Every field of every row. One that has fields of its own becomes such as `risk.target`."""
    flat = [dict(_fields(row)) for row in rows]
    names = list(dict.fromkeys(name for row in flat for name in row))
    names = [name for name in names if not any(other.startswith(f"{name}.") for other in names)]
    return _text([names, *([_flat(row.get(name)) for name in names] for row in flat)])


def _fields(row: Any, prefix: str = "") -> Iterator[tuple[str, Any]]:
    if isinstance(row, BaseModel):
        row = row.model_dump()
    elif not isinstance(row, Mapping):
        row = asdict(row)
    for name, value in row.items():
        if isinstance(value, BaseModel | Mapping):
            yield from _fields(value, f"{prefix}{name}.")
        else:
            yield f"{prefix}{name}", value


def _flat(value: Any) -> Any:
    if isinstance(value, dict):
        value = [f"{key}={each}" for key, each in value.items()]
    if not isinstance(value, list | tuple):
        return value
    # A typed value, such as a cause, is named by its kind.
    return "; ".join(str(each.get("kind", each) if isinstance(each, dict) else each) for each in value)


def _text(table: list[list[Any]]) -> bytes:
    text = io.StringIO()
    # A spreadsheet would run text that starts as a formula does.
    csv.writer(text).writerows(
        [f"'{v}" if isinstance(v, str) and re.match(r"\s*[=+\-@]", v) else v for v in row] for row in table
    )
    return text.getvalue().encode()


def _workbook(table: list[list[Any]]) -> bytes:
    from openpyxl import Workbook
    from openpyxl.styles import Font

    book = Workbook()
    stream = io.BytesIO()
    sheet = book.worksheets[0]
    for row in table:
        sheet.append(row)
    for column in sheet.columns:
        for cell in column:
            if isinstance(cell.value, str):
                cell.data_type = "s"
        widest = max(10 if isinstance(cell.value, date) else len(str(cell.value or "")) for cell in column)
        sheet.column_dimensions[column[0].coordinate.rstrip("1")].width = min(widest + 3, 100)
        column[0].font = Font(bold=True)
    sheet.freeze_panes = "A2"
    book.save(stream)
    return stream.getvalue()
