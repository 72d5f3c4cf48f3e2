"""Rows as CSV or xlsx, in which users' text stays text."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from datetime import date
from typing import Any, Literal

from pydantic import BaseModel

SheetFormat = Literal["csv", "xlsx"]
MEDIA_TYPES = {"csv": "text/csv", "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"}


def as_sheet(columns: Sequence[str], rows: Iterable[BaseModel], kind: SheetFormat = "csv") -> bytes:
    table = [list(columns), *([_flat(getattr(row, column)) for column in columns] for row in rows)]
    return _workbook(table) if kind == "xlsx" else _text(table)


def _flat(value: Any) -> Any:
    if isinstance(value, dict):
        value = [f"{key}={each}" for key, each in value.items()]
    return "; ".join(map(str, value)) if isinstance(value, list) else value


def _text(table: list[list[Any]]) -> bytes:
    text = io.StringIO()
    # A spreadsheet would run text that starts as a formula does.
    csv.writer(text).writerows(
        [f"'{v}" if isinstance(v, str) and re.match(r"[=+\-@]", v) else v for v in row] for row in table
    )
    return text.getvalue().encode()


def _workbook(table: list[list[Any]]) -> bytes:
    from openpyxl import Workbook
    from openpyxl.styles import Font

    book, stream = Workbook(), io.BytesIO()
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
