"""Tables in Parquet."""

from collections.abc import Iterator

import numpy as np
import pyarrow as pa
import pyarrow.parquet as parquet

from hullwatch.ingest import limits
from hullwatch.ingest.input_file import InputFile
from hullwatch.ingest.report import Report
from hullwatch.ingest.tables.table import Chunk, Table
from hullwatch.spelling.columns import parse_column


def _header(field: pa.Field) -> str:
    if field.name.startswith("__index_level"):  # The name that pandas gives to an index that has no name.
        return "time" if pa.types.is_timestamp(field.type) else ""
    return field.name


def read_parquet(file: InputFile) -> Table:
    file.report.format = "parquet"
    with file.parsing("Parquet"):
        schema = parquet.read_schema(file.path)
    if len(schema) > limits.COLUMNS:
        raise file.error(f"has {len(schema):,} columns, over the limit of {limits.COLUMNS:,}. Split the file.")
    names = [_header(field) for field in schema]

    def chunks(report: Report) -> Iterator[Chunk]:
        first = 1
        with file.parsing("Parquet"), parquet.ParquetFile(file.path, buffer_size=limits.MB, pre_buffer=False) as source:
            for batch in source.iter_batches(2_000_000 // max(len(names), 1), use_threads=False):
                yield Chunk(np.arange(first, first + batch.num_rows), batch.columns)
                first += batch.num_rows
                if report is file.report:
                    file.on_progress((first - 1) / source.metadata.num_rows)

    return Table(file, [parse_column(*each) for each in enumerate(names)], chunks)
