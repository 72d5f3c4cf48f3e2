"""An installation's state: its database and its kept files."""

import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path

import psycopg
from psycopg.conninfo import conninfo_to_dict, make_conninfo
from psycopg.rows import dict_row
from psycopg_pool import ConnectionPool

from hullwatch.errors import StorageError
from hullwatch.service.database.migrate import migrate
from hullwatch.service.database.session import Row, Session
from hullwatch.service.kept_files import KeptFiles

_Connection = psycopg.Connection[Row]


@dataclass(frozen=True)
class Store:
    files: KeptFiles
    _conninfo: str
    _pool: ConnectionPool[_Connection]

    @contextmanager
    def writing(self) -> Iterator[Session]:
        """One transaction: all of it is stored, or none."""
        with _explained(), self._pool.connection() as connection, connection.transaction():
            yield Session(connection)

    @contextmanager
    def reading(self) -> Iterator[Session]:
        """One snapshot, so that an assessment in progress is seen whole or not at all."""
        with self.writing() as session:
            session.run("read_from_one_snapshot")
            yield session

    def connect(self) -> _Connection:
        """A connection of the caller's own, to hold a lock on."""
        return _connect(self._conninfo)


@contextmanager
def open_store(data: Path | str | None = None, database_url: str | None = None) -> Iterator[Store]:
    """Without arguments, by HULLWATCH_DATA and HULLWATCH_DATABASE_URL. The schema is brought up to date."""
    if data is None:
        data = os.environ.get("HULLWATCH_DATA") or "hullwatch-data"
        database_url = database_url or os.environ.get("HULLWATCH_DATABASE_URL")
    folder = Path(data).expanduser().resolve()
    with ExitStack() as stack:
        try:
            folder.mkdir(parents=True, exist_ok=True)
            if not database_url:
                from hullwatch.service.database.embedded import embedded_server

                database_url = stack.enter_context(embedded_server(folder))
        except OSError as error:
            raise StorageError(
                f"Cannot use the data folder {folder} ({error.strerror}). Set HULLWATCH_DATA to another."
            ) from error
        conninfo = _with_timeout(database_url)
        with _explained(), _connect(conninfo) as connection, connection.transaction():
            migrate(Session(connection))
        pool: ConnectionPool[_Connection] = ConnectionPool(
            conninfo,
            kwargs={"autocommit": True, "row_factory": dict_row},
            min_size=1,
            max_size=12,
            open=False,
            configure=_configure,
            check=ConnectionPool.check_connection,
        )
        yield Store(KeptFiles(folder / "files"), conninfo, stack.enter_context(pool))


def _with_timeout(url: str) -> str:
    try:
        return url if "connect_timeout" in conninfo_to_dict(url) else make_conninfo(url, connect_timeout=10)
    except psycopg.Error:
        # The library's message would repeat the password.
        raise StorageError(
            "HULLWATCH_DATABASE_URL is not of the form postgresql://USER:PASSWORD@HOST/DATABASE."
        ) from None


def _connect(conninfo: str) -> _Connection:
    with _explained():
        return psycopg.connect(conninfo, autocommit=True, row_factory=dict_row)


def _configure(connection: _Connection) -> None:
    # Bulk transfer is in text, whose form must not depend on the server's settings.
    connection.execute(
        "SET TimeZone = 'UTC'; SET DateStyle = 'ISO'; SET extra_float_digits = 1; SET bytea_output = 'hex'; "
        "SET client_encoding = 'UTF8'; SET jit = off"
    )


@contextmanager
def _explained() -> Iterator[None]:
    try:
        yield
    except (psycopg.OperationalError, psycopg.errors.InsufficientPrivilege, psycopg.errors.DuplicateTable) as error:
        cause = str(error).strip().splitlines()[0].rstrip(".")
        remedy = "Check that it runs, has disk space, and is a database that only Hullwatch uses."
        raise StorageError(f"The database cannot be used: {cause}. {remedy}") from error
