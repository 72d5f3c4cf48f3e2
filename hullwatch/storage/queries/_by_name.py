"""Runs a query by its name, in each shape that a result can have. Only the typed functions beside this call it.

Results are `Any` here. The typed functions give them their types, and a test holds those against PostgreSQL's.
"""

from typing import Any

import pandas as pd

from hullwatch.storage.session import Session, named_queries


def run(session: Session, query: str, /, **values: object) -> None:
    rows(session, query, **values)


def rows(session: Session, query: str, /, **values: object) -> list[Any]:
    cursor = session.connection.execute(named_queries()[query], values, binary=True)
    return cursor.fetchall() if cursor.description else []


def first_row(session: Session, query: str, /, **values: object) -> Any:
    """None if there is no row."""
    found = rows(session, query, **values)
    return found[0] if found else None


def only_row(session: Session, query: str, /, **values: object) -> Any:
    (row,) = rows(session, query, **values)
    return row


def column(session: Session, query: str, /, **values: object) -> list[Any]:
    """The values of a query that has one column."""
    return [value for (value,) in map(dict.values, rows(session, query, **values))]


def first_value(session: Session, query: str, /, **values: object) -> Any:
    """None if there is no row."""
    found = column(session, query, **values)
    return found[0] if found else None


def only_value(session: Session, query: str, /, **values: object) -> Any:
    (value,) = column(session, query, **values)
    return value


def frame(session: Session, query: str, /, **values: object) -> pd.DataFrame:
    return session.gather(named_queries()[query], values)
