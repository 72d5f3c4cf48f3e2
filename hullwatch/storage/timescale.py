"""Where the server has TimescaleDB, the time series are hypertables, and their old chunks are compressed."""

from contextlib import suppress
from dataclasses import dataclass

import psycopg
from psycopg import sql

from hullwatch.storage import queries
from hullwatch.storage.session import Session

COMPRESS_AFTER_DAYS = 90


@dataclass(frozen=True)
class _Series:
    time: str
    chunk_days: int
    segments: str
    """With the import in it, a late file is checked against no compressed row, and an undo drops whole segments."""


_SERIES = {
    "fixes": _Series("time", 365, "vessel_id, import_id"),
    "sea_states": _Series("time", 365, "vessel_id, import_id"),
    "strain_windows": _Series("start_at", 91, "vessel_id, channel, import_id"),
    "exposure": _Series("start_at", 365, "vessel_id"),
    "measured_windows": _Series("start_at", 182, "vessel_id, gauge_id"),
}


def use_timescale(session: Session) -> None:
    """Converts what is still a plain table, rows and all. The caller holds the migrations' lock."""
    state = queries.timescale.timescale_state(session)
    if state["is_available"] and not state["version"]:
        with suppress(psycopg.errors.InsufficientPrivilege), session.connection.transaction():
            queries.timescale.create_timescale(session)
        state = queries.timescale.timescale_state(session)
    if not state["version"]:
        return
    compressed = {row["name"]: row["compression_enabled"] for row in queries.timescale.hypertables(session)}
    wanted = [name for name in _SERIES if name not in compressed or (state["can_compress"] and not compressed[name])]
    if wanted:
        session.lock("imports")
        session.lock("assess")
    for name in wanted:
        series = _SERIES[name]
        if name not in compressed:
            queries.timescale.make_hypertable(session, table=name, time=series.time, days=series.chunk_days)
        if state["can_compress"]:
            statement = sql.SQL(
                "ALTER TABLE {} SET "
                "(timescaledb.compress, timescaledb.compress_segmentby = {}, timescaledb.compress_orderby = {})"
            )
            session.connection.execute(statement.format(sql.Identifier(name), series.segments, series.time))


def old_chunks(session: Session) -> list[str]:
    """Those that are due to be compressed, for the first time or after late data."""
    if not queries.timescale.timescale_state(session)["version"]:
        return []
    tables = [
        row["name"]
        for row in queries.timescale.hypertables(session)
        if row["compression_enabled"] and row["name"] in _SERIES
    ]
    return queries.timescale.chunks_to_compress(session, tables=tables, days=COMPRESS_AFTER_DAYS)


def compress(session: Session, chunk: str) -> bool:
    """False where an import or an assessment is running.

    TimescaleDB's own policy would not wait for those, and could deadlock with them.
    """
    if not all(queries.system.try_lock(session, name=name) for name in ("imports", "assess")):
        return False
    queries.timescale.compress_chunk(session, chunk=chunk)
    return True
