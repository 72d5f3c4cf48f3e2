"""Stores one file that has been read, with its record: whole, or not at all."""

import hashlib
import json
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from psycopg.types.json import Json

from hullwatch.ingest.input_file import InputFile
from hullwatch.ingest.options import Kind
from hullwatch.ingest.report import as_datetime
from hullwatch.service.imports.history import ImportResult, Stored
from hullwatch.service.imports.undo import withdraw
from hullwatch.storage.kept_files import KeptFiles, Staged
from hullwatch.storage.session import Row, Session


@dataclass(frozen=True)
class Arrival:
    file: InputFile
    kind: Kind
    vessels: list[str]
    options: dict[str, object]
    """Those that the user gave."""
    staged: Staged
    beside: dict[str, Staged]
    """The files that a fleet file names."""

    @property
    def named_files(self) -> dict[str, str]:
        return {name: each.sha256 for name, each in self.beside.items()}

    @cached_property
    def identity(self) -> str:
        parts = [self.staged.sha256, self.named_files, self.options, self.vessels]
        return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()


def record(
    session: Session, files: KeptFiles, arrival: Arrival, store: Callable[[Session, int], Stored]
) -> ImportResult:
    file, sha256 = arrival.file, arrival.staged.sha256
    # Logs and strain of different vessels go side by side. What concerns every vessel goes alone.
    session.lock("imports", shared=arrival.kind in ("voyage-log", "strain"))
    for vessel in sorted(arrival.vessels):
        session.lock(f"import {vessel}")
    if same := session.one("import_in_force", identity=arrival.identity):
        if not same["is_overridden"]:
            return ImportResult(**same["report"] | {"name": file.name, "outcome": "unchanged"})
        # Sent again after a file that contradicts it, it is now the later one.
        withdraw(session, files, session.all("import_by_id", id=same["id"])[0])
    for earlier in session.all("imports_of_content", sha256=sha256, kind=arrival.kind):
        _settle_twin(session, files, file, earlier, arrival.vessels)
    about = {"name": file.name, "kind": arrival.kind, "vessels": arrival.vessels}
    given = {"named_files": Json(arrival.named_files), "options": Json(arrival.options)}
    (row,) = session.all("begin_import", identity=arrival.identity, sha256=sha256, **given, **about)
    stored, report = store(session, row["id"]), file.report
    start, end = map(as_datetime, stored.span) if stored.span else (None, None)
    result = ImportResult(
        name=file.name,
        outcome="imported",
        id=row["id"],
        kind=arrival.kind,
        format=report.format,
        vessels=arrival.vessels,
        records=stored.records,
        start=start,
        end=end,
        notes=[*report.notes, *map(str, report.interventions)],
        interventions=report.interventions,
    )
    ending = {"overrides": sorted(stored.overrides), "report": Json(result.model_dump(mode="json"))}
    session.run("finish_import", id=row["id"], start=start, end=end, **ending)
    return result


def _settle_twin(session: Session, files: KeptFiles, file: InputFile, earlier: Row, vessels: list[str]) -> None:
    """The same content read another way is a correction. Both readings at once would count it twice."""
    if earlier["kind"] == "fleet" or earlier["options"].get("sheet") != file.options.sheet:
        return
    if set(earlier["vessels"]) <= set(vessels):
        withdraw(session, files, earlier)
        file.report.note(f"This replaces import {earlier['id']}, which read the same file in another way.")
    elif not set(earlier["vessels"]) & set(vessels):
        file.report.note(
            f"The same file is import {earlier['id']}, of {', '.join(earlier['vessels'][:5])}. Undo that if it "
            "was a slip."
        )
