"""One transaction, with the named queries of queries/*.sql and bulk transfer. Times are seconds since 1970."""

import re
from collections.abc import Iterable, Sequence
from functools import cache
from importlib.resources import files
from typing import Any

import numpy as np
import pandas as pd
import psycopg
import pyarrow as pa
import pyarrow.csv as arrow_csv
from psycopg import sql

Row = dict[str, Any]
_TIMES = ("time", "start_at", "end_at")


@cache
def named_queries() -> dict[str, str]:
    found: dict[str, str] = {}
    for path in (files("hullwatch.service.database") / "queries").iterdir():
        _, *parts = re.split(r"^-- name: (\w+)$", path.read_text("utf-8"), flags=re.MULTILINE)
        found |= {name: text.strip().removesuffix(";") for name, text in zip(parts[::2], parts[1::2], strict=True)}
    return found


class Session:
    def __init__(self, connection: psycopg.Connection[Row]) -> None:
        self.connection = connection

    def all(self, query: str, **values: Any) -> list[Row]:
        cursor = self.connection.execute(named_queries()[query], values, binary=True)
        return cursor.fetchall() if cursor.description else []

    def one(self, query: str, **values: Any) -> Row | None:
        return next(iter(self.all(query, **values)), None)

    def run(self, query: str, **values: Any) -> None:
        self.all(query, **values)

    def lock(self, name: str, *, shared: bool = False) -> None:
        """Held until the transaction ends."""
        self.run("lock_shared" if shared else "lock", name=name)

    def frame(self, query: str, **values: Any) -> pd.DataFrame:
        """A query's rows in bulk. Every column is a number, but for those that are known to be otherwise."""
        statement = f"COPY ({named_queries()[query]}\n) TO STDOUT (FORMAT csv, HEADER)"
        with self.connection.cursor() as cursor, cursor.copy(statement, values) as copy:
            data = b"".join(copy)
        names = data[: data.index(b"\n")].decode().split(",")
        types = dict.fromkeys(names, pa.float64()) | dict.fromkeys(
            ("vessel_id", "loading_name", "spectrum"), pa.string()
        )
        types |= dict.fromkeys(_TIMES, pa.timestamp("us", "UTC")) | {"estimated": pa.bool_()}
        convert = arrow_csv.ConvertOptions(
            column_types=types, true_values=["t"], false_values=["f"], null_values=[""], strings_can_be_null=True
        )
        table = arrow_csv.read_csv(
            pa.BufferReader(data),
            parse_options=arrow_csv.ParseOptions(newlines_in_values=True),
            convert_options=convert,
        )
        for name in set(_TIMES) & set(names):
            table = table.set_column(names.index(name), name, pa.array(table[name].cast(pa.int64()).to_numpy() / 1e6))
        return table.to_pandas()

    def copy_frame(self, table: str, frame: pd.DataFrame) -> None:
        """Inserts in bulk. NaN is stored as null."""
        if frame.empty:
            return
        times = {
            name: np.round(frame[name].to_numpy() * 1e6).astype("datetime64[us]") for name in _TIMES if name in frame
        }
        # PostgreSQL refuses a number that is too near zero for its real, where it could round it.
        numbers = frame.select_dtypes(float)
        frame = frame.assign(**numbers.mask(numbers.abs() < 1e-30, 0))
        rows = pa.Table.from_pandas(frame.assign(**times), preserve_index=False)
        with self.connection.cursor() as cursor, cursor.copy(_copy_into(table, list(frame.columns), "csv")) as copy:
            for batch in rows.to_batches(100_000):
                text = pa.BufferOutputStream()
                arrow_csv.write_csv(batch, text, arrow_csv.WriteOptions(include_header=False))
                copy.write(text.getvalue().to_pybytes())

    def copy_rows(self, table: str, types: dict[str, str], rows: Iterable[Sequence[Any]]) -> None:
        """Inserts rows that hold arrays or bytes."""
        with self.connection.cursor() as cursor, cursor.copy(_copy_into(table, list(types), "binary")) as copy:
            copy.set_types(list(types.values()))
            for row in rows:
                copy.write_row(row)


def _copy_into(table: str, columns: list[str], form: str) -> sql.Composed:
    names = sql.SQL(", ").join(map(sql.Identifier, columns))
    return sql.SQL("COPY {} ({}) FROM STDIN (FORMAT {})").format(sql.Identifier(table), names, sql.Identifier(form))
