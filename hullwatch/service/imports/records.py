"""What an import tells the user, and the history of imports."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import Literal

from pydantic import BaseModel

from hullwatch.ingest.options import Kind
from hullwatch.ingest.report import Intervention
from hullwatch.models.spans import Span
from hullwatch.service.store import Store
from hullwatch.service.vessels import vessel_ids


class ImportResult(BaseModel):
    name: str
    outcome: Literal["imported", "unchanged", "skipped", "refused"]
    id: int | None = None
    kind: Kind | None = None
    format: str | None = None
    vessels: list[str] = []
    records: int = 0
    start: datetime | None = None
    end: datetime | None = None
    notes: list[str] = []
    """Assumptions and interventions, in words."""
    interventions: list[Intervention] = []
    error: str | None = None


class ImportRecord(ImportResult):
    imported_at: datetime
    undone_at: datetime | None


@dataclass(frozen=True)
class Stored:
    """What storing one kind of reading hands back."""

    records: int
    span: Span | None = None
    overrides: set[int] = field(default_factory=set)
    """Earlier imports that this one may contradict."""


def list_imports(store: Store, *, vessel: str | None = None, limit: int = 100, offset: int = 0) -> list[ImportRecord]:
    """Newest first. Sea states belong to every vessel."""
    with store.reading() as session:
        vessel_ids(session, vessel)
        rows = session.all("list_imports", vessel=vessel, limit=limit, offset=offset)
    return [ImportRecord(**row["report"], imported_at=row["imported_at"], undone_at=row["undone_at"]) for row in rows]


def name_imports(ids: set[int]) -> str:
    listed = ", ".join(map(str, sorted(ids)[:10])) + ", ..." * (len(ids) > 10)
    return f"import{'s' * (len(ids) > 1)} {listed}"
