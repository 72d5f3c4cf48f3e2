"""Tables in text: comma, semicolon, tab, bar or blanks between the cells. Read a block at a time."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import TextIO

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv as arrow_csv

from hullwatch.ingest import limits
from hullwatch.ingest.input_file import InputFile
from hullwatch.ingest.report import Report
from hullwatch.ingest.tables.layout import find_layout, is_value
from hullwatch.ingest.tables.table import Chunk, Table

_BLOCK = 8 * limits.MB
_SAMPLE_LINES = 400
_LINES_IN_A_CELL = 20
_BLANKS = {"  ": re.compile(r"\s{2,}|\t"), " ": re.compile(r"(?<!\d{4}-\d\d-\d\d)\s+(?![\s(\[])|\s+(?!\d\d?:|[\s(\[])")}
# A spreadsheet's #N/A or #DIV/0! begins a row of data, not a comment.
_COMMENT = re.compile(r"```|#(?!N/A|[A-Z/0]+[!?]|#+$)")
_NO_SEPARATOR = "\x1f"


def read_delimited(file: InputFile, skip_lines: int = 0) -> Table | None:
    """None where the file is no text table."""
    lines = file.head_text.split("\n")[: skip_lines + _SAMPLE_LINES]
    lines[:skip_lines] = [""] * min(skip_lines, len(lines))
    if declared := re.fullmatch(r'"?sep=([,;\t|])"?[,;]*', lines[0].strip("\n ")):
        lines[0] = ""
    separator = declared[1] if declared else _find_separator(lines)
    records = list(_records(lines, separator))
    layout = find_layout(file, [cells for _, cells in records])
    if layout is None:
        return None
    width = len(layout.columns)
    lengths = [len(cells) for _, cells in records[layout.first_data :] if any(cells)]
    first_line = records[layout.first_data][0] if layout.first_data < len(records) else len(lines)
    # Some programs leave off a row's empty last cells. Where that is rare, a short row has lost a cell.
    ragged = sum(length < width for length in lengths) > max(1, len(lengths) / 10)
    file.report.format = "csv"
    reader = _Reader(file, separator, width, first_line, ragged)
    return Table(file, layout.columns, reader.chunks, preamble=layout.preamble, separator=separator)


def _records(lines: list[str], separator: str) -> Iterator[tuple[int, list[str]]]:
    """Each record with the index of its first line."""
    index = 0
    while index < len(lines):
        line = lines[index]
        span = 1
        if separator in _BLANKS:
            cells = [cell.strip('"') for cell in _BLANKS[separator].split(line.strip())]
        elif '"' not in line:
            cells = line.split(separator)
        else:
            # A quoted cell may hold line breaks, but a quote that never closes must not swallow the file.
            reader = csv.reader(
                (f"{text}\n" for text in lines[index : index + _LINES_IN_A_CELL]),
                delimiter=separator,
                skipinitialspace=True,
                strict=True,
            )
            try:
                cells = next(reader)
                span = reader.line_num
            except csv.Error:
                cells = [cell.strip().strip('"') for cell in line.split(separator)]
        yield index, cells
        index += span


def _find_separator(lines: list[str]) -> str:
    lines = [line for line in lines if line.strip()]
    body = [line for line in lines if not line.startswith("#")] or lines
    body = body[len(body) // 2 :]
    has_one_header = (
        lines and not re.search("[,;\t|]", lines[0]) and not is_value(lines[0]) and len(lines[0].split()) < 3
    )
    if has_one_header and all(re.fullmatch(r"\s*[+-]?\d+(,\d+)?\s*", line) for line in lines[1:]):
        return _NO_SEPARATOR  # One column, perhaps with decimal commas.
    by_commas = {len(cells) for _, cells in _records(lines, ",")}
    if len(by_commas) == 1 and min(by_commas) > 2 and not re.search("[;\t|]", lines[0]):
        return ","  # The header has no other separator, so any below it is part of a cell.
    for separator in ("\t", ";", "|", ",", " "):
        widths = Counter(len(cells) for _, cells in _records(body, separator))
        if 2 * sum(count for width, count in widths.items() if width > 1) > widths.total():
            if separator == " " and len({len(cells) for _, cells in _records(lines, "  ")}) == 1:
                return "  " if _BLANKS["  "].search(lines[0].strip()) else " "
            return separator
    return _NO_SEPARATOR


def _count_lines(block: str, line_ends: int) -> int:
    """The last line of a file may have no line end."""
    return line_ends if block.endswith("\n") else line_ends + 1


def _rest_of_quoted_cell(stream: TextIO) -> str:
    """The lines up to the closing quote. There is a limit, because a quote may never close."""
    rest = ""
    for _ in range(_LINES_IN_A_CELL):
        line = stream.readline(limits.LINE_BYTES)
        rest += line
        if line.count('"') % 2:
            break
    return rest


@dataclass(frozen=True)
class _Reader:
    file: InputFile
    separator: str
    width: int
    first_line: int
    ragged: bool

    def chunks(self, report: Report) -> Iterator[Chunk]:
        number = self.first_line + 1
        read = 0
        for block in self._blocks():
            if "\0" in block:
                report.count(
                    "set aside", "zero-filled, as in the tail of a file that was cut off", block.count("\0"), "byte"
                )
                # A line that runs into a stretch of zeros is not whole. A few after a word are padding.
                lines = block.split("\n")
                kept = ["" if re.search(r"\0{8}|[\d.]\0", line) else line.replace("\0", "") for line in lines]
                report.bad_rows += sum(
                    bool(line.strip("\0 \r")) and not own for line, own in zip(lines, kept, strict=True)
                )
                block = "\n".join(kept)
            chunk = self._quickly(block, number)
            count = len(chunk) if chunk else _count_lines(block, block.count("\n"))
            chunk = chunk or self._carefully(block, number, report)
            number = number + count
            read = read + len(block)
            if report is self.file.report:
                self.file.on_progress(min(read / self.file.size, 1))
            if len(chunk):
                yield chunk

    def _blocks(self) -> Iterator[str]:
        with self.file.parsing("text"), self.file.open_text() as stream:
            for _ in islice(stream, self.first_line):
                pass
            while block := stream.read(_BLOCK):
                rest = stream.readline(limits.LINE_BYTES)
                if len(rest) == limits.LINE_BYTES and "\0" not in rest:
                    raise self.file.error("a line is longer than 1 MB, so this is not a table. Check the line ends.")
                block += rest
                if '"' in block and block.count('"') % 2:  # `in` is much faster than counting.
                    block += _rest_of_quoted_cell(stream)
                yield block.rstrip("\x1a")

    def _quickly(self, block: str, number: int) -> Chunk | None:
        """For a block in which every line is one whole row."""
        # A search for one character is fifty times as fast as one for two.
        has_quotes = '"' in block
        if (
            self.separator in _BLANKS
            or "#" in block
            or (has_quotes and ' "' in block)
            or ("`" in block and "```" in block)
        ):
            return None
        names = [str(index) for index in range(self.width)]
        text = block.encode(errors="replace")
        try:
            table = arrow_csv.read_csv(
                pa.BufferReader(text),
                # Pieces of this size stay in the processor's cache.
                arrow_csv.ReadOptions(column_names=names, block_size=limits.MB, use_threads=False),
                arrow_csv.ParseOptions(delimiter=self.separator, newlines_in_values=has_quotes),
                arrow_csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string()), check_utf8=False),
            )
        except pa.ArrowException:
            return None
        cells = [column.combine_chunks() for column in table.columns]
        count = _count_lines(block, int(np.count_nonzero(np.frombuffer(text, np.uint8) == ord("\n"))))
        if table.num_rows != count:
            return None
        may_have_empty_row = self.width > 1 and pc.min(pc.binary_length(cells[0])).as_py() == 0
        if may_have_empty_row and f"\n{self.separator * (self.width - 1)}\n" in f"\n{block}\n":
            return None
        return Chunk(np.arange(number, number + count), cells)

    def _carefully(self, block: str, number: int, report: Report) -> Chunk:
        numbers = []
        rows = []
        misshapen = []
        for index, cells in _records(block.split("\n"), self.separator):
            if not "".join(cells).strip() or _COMMENT.match(cells[0]):
                continue
            if len(cells) != self.width:
                if "".join(cells[self.width :]).strip() or (len(cells) < self.width and not self.ragged):
                    misshapen.append(number + index)
                    continue
                cells = [*cells, *[""] * self.width][: self.width]
            numbers.append(number + index)
            rows.append(cells)
        report.set_aside(f"not the {self.width} cells of the header", misshapen)
        columns = zip(*rows, strict=True) if rows else [()] * self.width
        return Chunk(np.array(numbers, int), [pa.array(column, pa.string()) for column in columns])
