"""Who changed what, and when. An entry is written before its action, so no action is without one."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from datetime import datetime

from pydantic import BaseModel

from hullwatch.errors import StorageError
from hullwatch.storage import queries
from hullwatch.storage.store import Store

_LONGEST = 1000


class AuditEntry(BaseModel):
    id: int
    at: datetime
    who: str
    address: str | None
    action: str
    note: str | None
    outcome: str | None
    """`done`, `failed` or an HTTP status; null for an action that is running, or was cut short."""


@dataclass
class Pending:
    id: int
    who: str
    note: str | None = None


def begin_entry(store: Store, who: str, action: str, address: str | None = None) -> Pending:
    with store.single() as session:
        entry_id = queries.access.begin_audit(session, who=_plain(who), address=address, action=_plain(action))
    return Pending(entry_id, who)


def end_entry(store: Store, entry: Pending, outcome: str) -> None:
    # The action stands, or has its own error to show.
    with suppress(StorageError), store.single() as session:
        queries.access.end_audit(
            session, id=entry.id, who=_plain(entry.who), note=entry.note and _plain(entry.note), outcome=outcome
        )


@contextmanager
def audited(store: Store, who: str, action: str) -> Iterator[Pending]:
    entry = begin_entry(store, who, action)
    try:
        yield entry
    except Exception:
        end_entry(store, entry, "failed")
        raise
    end_entry(store, entry, "done")


def list_audit(store: Store, *, limit: int | None = 100, offset: int = 0) -> list[AuditEntry]:
    """Newest first."""
    with store.reading() as session:
        return [AuditEntry(**row) for row in queries.access.audit(session, limit=limit, offset=offset)]


def _plain(text: str) -> str:
    return "".join(each if each.isprintable() else "?" for each in text[:_LONGEST])
