"""Tables in xlsx, xls and ods workbooks: one table per sheet."""

import re
import zipfile
from collections.abc import Iterator
from datetime import date, time, timedelta

import numpy as np
import pyarrow as pa

from hullwatch.errors import suggest
from hullwatch.ingest import limits
from hullwatch.ingest.input_file import InputFile
from hullwatch.ingest.report import Report
from hullwatch.ingest.tables.layout import find_layout
from hullwatch.ingest.tables.table import Chunk, Table

_OLD_EXCEL = b"\xd0\xcf\x11\xe0"


def is_spreadsheet(file: InputFile) -> bool:
    if file.head.startswith(_OLD_EXCEL):
        return file.name.lower().endswith(".xls") or "Workbook".encode("utf-16-le") in file.head
    if not file.head.startswith(b"PK\x03\x04"):
        return False
    with file.parsing("a workbook"), zipfile.ZipFile(file.path) as archive:
        return any(name.startswith("xl/") for name in archive.namelist()) or b"spreadsheet" in file.head[:120]


def read_sheets(file: InputFile) -> list[Table]:
    from python_calamine import CalamineWorkbook

    file.require_at_most(limits.WHOLE_FILE_BYTES)
    file.report.format = "xlsx"
    tables = []
    with file.parsing("a workbook"), file.path.open("rb") as stream:
        if not file.head.startswith(_OLD_EXCEL):
            _check_size(file)
        book = CalamineWorkbook.from_filelike(stream)
        wanted = file.options.sheet
        if wanted is not None and wanted not in book.sheet_names:
            raise file.error(f'there is no sheet "{wanted}". {suggest(wanted, book.sheet_names)}')
        sheets = {
            name: book.get_sheet_by_name(name).to_python(skip_empty_area=False)
            for name in ([wanted] if wanted else book.sheet_names)
        }
    for name, cells in sheets.items():
        if table := _table(file, name, [[_text(cell) for cell in row] for row in cells]):
            tables.append(table)
    return tables


def _check_size(file: InputFile) -> None:
    """A sheet is held as a full rectangle, so one cell far from the others can ask for all the memory there is."""
    with zipfile.ZipFile(file.path) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > limits.WHOLE_FILE_BYTES:
            raise file.error("unpacks to more than 1 GB. Save it as CSV, which is read piece by piece.")
        for name in archive.namelist():
            if name.startswith("xl/worksheets/") and name.endswith(".xml"):
                content = archive.read(name)
                letters = max(
                    set(re.findall(rb'<c r="([A-Z]{1,3})\d', content)), key=lambda x: (len(x), x), default=b""
                )
                columns = sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters)))
                rows = max(map(int, re.findall(rb'<row r="(\d{1,9})"', content)), default=0)
                if rows * columns > limits.SHEET_CELLS:
                    raise file.error(
                        f"a sheet spans {rows:,} rows and {columns:,} columns. Delete the unused rows and columns."
                    )


def _text(cell: object) -> str:
    if isinstance(cell, float):
        # A fourth decimal keeps 1.234, which is a true number here, from being read as thousands.
        return str(int(cell)) if cell.is_integer() else re.sub(r"^(-?\d+\.\d{3})$", r"\g<1>0", repr(cell))
    if isinstance(cell, date | time):
        return cell.isoformat()
    if isinstance(cell, timedelta):
        minutes, seconds = divmod(cell.total_seconds(), 60)
        return f"{minutes // 60:02.0f}:{minutes % 60:02.0f}:{seconds:06.3f}"
    return str(cell)


def _table(file: InputFile, sheet: str, rows: list[list[str]]) -> Table | None:
    layout = find_layout(file, rows[:400])
    if layout is None:
        return None
    kept = [index for index in range(layout.first_data, len(rows)) if "".join(rows[index]).strip()]
    cells = [pa.array([rows[index][column.index] for index in kept], pa.string()) for column in layout.columns]

    def chunks(_: Report) -> Iterator[Chunk]:
        if kept:
            yield Chunk(np.array(kept) + 1, cells)

    return Table(file, layout.columns, chunks, sheet, layout.preamble)
