"""Brings a database to this release's schema, by the numbered files in migrations/."""

from importlib.resources import files

from hullwatch.errors import StorageError
from hullwatch.service.database.session import Session


def migrations() -> dict[int, str]:
    paths = (files("hullwatch.service.database") / "migrations").iterdir()
    return dict(sorted((int(path.name[:4]), path.read_text("utf-8")) for path in paths))


def migrate(session: Session) -> None:
    """All in the one transaction, so that a failed upgrade leaves the old schema whole."""
    known = migrations()
    session.lock("migrations")
    session.run("create_migrations_table")
    applied = {row["number"] for row in session.all("applied_migrations")}
    if applied - set(known):
        raise StorageError(
            f"The database has format {max(applied)}, from a newer Hullwatch; this one knows up to {max(known)}. "
            "Upgrade Hullwatch."
        )
    for number, script in known.items():
        if number not in applied:
            session.connection.execute(script)
            session.run("record_migration", number=number)
