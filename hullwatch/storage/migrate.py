"""Brings a database to this release's schema, by the numbered files in migrations/."""

import re
from importlib.resources import files
from typing import Literal

from hullwatch.errors import StorageError
from hullwatch.storage import queries
from hullwatch.storage.session import Session


def migrations() -> dict[int, str]:
    paths = (files("hullwatch.storage") / "migrations").iterdir()
    return dict(sorted((int(path.name[:4]), path.read_text("utf-8")) for path in paths))


def created(kind: Literal["TABLE", "VIEW", "SEQUENCE"], upto: int | None = None) -> list[str]:
    """The names that a database of this format holds, in the order in which they were made."""
    scripts = "\n".join(script for number, script in migrations().items() if upto is None or number <= upto)
    last = {name: verb for verb, name in re.findall(rf"^(CREATE|DROP) {kind} ([\w.]+)", scripts, re.MULTILINE)}
    return [name for name, verb in last.items() if verb == "CREATE"]


def migrate(session: Session, upto: int | None = None) -> None:
    """All in the one transaction, so that a failed upgrade leaves the old schema whole."""
    known = migrations()
    session.lock("migrations")
    queries.system.create_migrations_table(session)
    applied = set(queries.system.applied_migrations(session))
    if applied - set(known):
        raise StorageError(
            f"The database has format {max(applied)}, from a newer Hullwatch; this one knows up to {max(known)}. "
            "Upgrade Hullwatch."
        )
    for number, script in known.items():
        if number not in applied and (upto is None or number <= upto):
            session.connection.execute(script)
            queries.system.record_migration(session, number=number)
