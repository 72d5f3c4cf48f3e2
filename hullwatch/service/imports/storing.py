"""Stores one file that has been read, with its record: whole, or not at all."""

import hashlib
import json
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from hullwatch.ingest.input_file import InputFile
from hullwatch.ingest.options import Kind
from hullwatch.ingest.report import as_datetime
from hullwatch.service.imports.history import ImportResult, Stored, find_import
from hullwatch.service.imports.undo import withdraw
from hullwatch.storage import queries
from hullwatch.storage.kept_files import KeptFiles, Staged
from hullwatch.storage.queries.imports import ImportRow
from hullwatch.storage.session import Session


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
    file = arrival.file
    sha256 = arrival.staged.sha256
    # Logs and strain of different vessels go side by side. What concerns every vessel goes alone.
    session.lock("imports", shared=arrival.kind in ("voyage-log", "strain"))
    for vessel in sorted(arrival.vessels):
        session.lock(f"import {vessel}")
    if same := queries.imports.import_in_force(session, identity=arrival.identity):
        if not same["is_overridden"]:
            return ImportResult(**same["report"] | {"name": file.name, "outcome": "unchanged"})
        # Sent again after a file that contradicts it, it is now the later one.
        withdraw(session, files, find_import(session, same["id"]))
    for earlier in queries.imports.imports_of_content(session, sha256=sha256, kind=arrival.kind):
        _settle_twin(session, files, file, earlier, arrival.vessels)
    import_id = queries.imports.begin_import(
        session,
        identity=arrival.identity,
        name=file.name,
        sha256=sha256,
        named_files=arrival.named_files,
        kind=arrival.kind,
        options=arrival.options,
        vessels=arrival.vessels,
    )
    stored = store(session, import_id)
    report = file.report
    start, end = map(as_datetime, stored.span) if stored.span else (None, None)
    result = ImportResult(
        name=file.name,
        outcome="imported",
        id=import_id,
        kind=arrival.kind,
        format=report.format,
        vessels=arrival.vessels,
        records=stored.records,
        start=start,
        end=end,
        notes=[*report.notes, *map(str, report.interventions)],
        interventions=report.interventions,
    )
    queries.imports.finish_import(
        session,
        id=import_id,
        start=start,
        end=end,
        overrides=sorted(stored.overrides),
        report=result.model_dump(mode="json"),
    )
    return result


def _settle_twin(session: Session, files: KeptFiles, file: InputFile, earlier: ImportRow, vessels: list[str]) -> None:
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
