"""Opens whatever tables a file holds."""

from hullwatch.ingest.input_file import InputFile
from hullwatch.ingest.tables.delimited import read_delimited
from hullwatch.ingest.tables.parquet import read_parquet
from hullwatch.ingest.tables.spreadsheet import is_spreadsheet, read_sheets
from hullwatch.ingest.tables.table import Table


def open_tables(file: InputFile) -> list[Table]:
    if file.head.startswith(b"PAR1"):
        return [read_parquet(file)]
    if is_spreadsheet(file):
        return read_sheets(file)
    table = read_delimited(file)
    return [table] if table else []
