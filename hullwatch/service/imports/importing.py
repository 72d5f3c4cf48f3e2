"""Imports files: each in a transaction of its own, so that it is stored whole or not at all."""

import hashlib
import json
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from psycopg.types.json import Json

from hullwatch.errors import InputError
from hullwatch.ingest import formats, readings
from hullwatch.ingest.archives import Member, among, unpack
from hullwatch.ingest.fleet import reader as fleet_reader
from hullwatch.ingest.input_file import InputFile, UnrecognisedError
from hullwatch.ingest.options import ReadOptions
from hullwatch.ingest.report import as_datetime
from hullwatch.service.database.session import Row, Session
from hullwatch.service.imports import fleet, logs, seas, ships, strain
from hullwatch.service.imports.records import ImportResult, Stored
from hullwatch.service.imports.undo import withdraw
from hullwatch.service.kept_files import Staged
from hullwatch.service.store import Store
from hullwatch.service.vessels import definitions, unknown_vessel


def import_paths(
    store: Store,
    paths: Sequence[Path | str],
    *,
    vessel: str | None = None,
    options: ReadOptions | None = None,
    on_result: Callable[[ImportResult], None] | None = None,
) -> list[ImportResult]:
    """Files, folders and archives. A refused file is a result, not an exception, and does not stop the others."""
    return _Batch(store, vessel, options, on_result).run([(Path(path), str(path)) for path in paths], sealed=False)


def import_uploads(
    store: Store, files: Mapping[str, Path], *, vessel: str | None = None, options: ReadOptions | None = None
) -> list[ImportResult]:
    """As `import_paths`, but a fleet file can name only the files that came with it."""
    return _Batch(store, vessel, options, None).run([(path, name) for name, path in files.items()], sealed=True)


@dataclass(frozen=True)
class _Plan:
    vessels: list[str]
    store: Callable[[Session, int], Stored]


class _Batch:
    def __init__(
        self,
        store: Store,
        vessel: str | None,
        options: ReadOptions | None,
        on_result: Callable[[ImportResult], None] | None,
    ) -> None:
        self._store, self._vessel, self._options = store, vessel, options or ReadOptions()
        self._on_result = on_result or (lambda _: None)
        self._read_with_fleet: set[Path] = set()
        self._fleet: ships.Fleet | None = None

    def run(self, sources: list[tuple[Path, str]], sealed: bool) -> list[ImportResult]:
        results = []
        with self._store.files.scratch() as scratch:
            locate = among({name: path for path, name in sources}) if sealed else None
            found = [each for path, name in sources for each in unpack(path, name, scratch, locate)]
            for result in self._results(found):
                self._on_result(result)
                results.append(result)
        if all(result.outcome == "skipped" for result in results):
            reasons = " ".join(f"{result.name}: {result.notes[0]}" for result in results[:3])
            raise InputError(f"Nothing to import in {', '.join(name for _, name in sources)}. {reasons}".strip())
        return results

    def _results(self, found: list[Member | InputError]) -> Iterator[ImportResult]:
        for error in found:
            if isinstance(error, InputError):
                yield ImportResult(name=str(error).partition(": ")[0], outcome="refused", error=str(error))
        members = [member for member in found if isinstance(member, Member)]
        # Fleet files go first, as the others need their vessels.
        for member in sorted(members, key=lambda each: not fleet_reader.recognises(InputFile(each.path, each.name))):
            if member.path.resolve() in self._read_with_fleet:
                yield ImportResult(
                    name=member.name, outcome="skipped", notes=["Read with the fleet file that names it."]
                )
                continue
            try:
                with self._store.files.scratch() as scratch:
                    yield self._import(member, scratch)
            except InputError as error:
                if isinstance(error, UnrecognisedError) and not member.named:
                    yield ImportResult(
                        name=member.name, outcome="skipped", notes=[str(error).removeprefix(f"{member.name}: ")]
                    )
                else:
                    yield ImportResult(name=member.name, outcome="refused", error=str(error))

    def _import(self, member: Member, scratch: Path) -> ImportResult:
        staged = self._store.files.stage(member.path, scratch)
        file = InputFile(staged.path, member.name, self._options, member.locate or member.path.parent.joinpath)
        if fleet_reader.recognises(file):
            file.options, self._fleet = ReadOptions(encoding=self._options.encoding), None
        else:
            file.ships = self._ship_numbers()
        options = file.options
        reading = formats.read(file)
        if isinstance(reading, readings.RaoReading):
            note = "An RAO is read with the fleet file that names it. Give it as a detail's `response`."
            return ImportResult(
                name=member.name, outcome="skipped", kind="rao", format=file.report.format, notes=[note]
            )
        named = reading.named_files if isinstance(reading, readings.FleetReading) else {}
        self._read_with_fleet |= {path.resolve() for path in named.values()}
        beside = {name: self._store.files.stage(path, scratch) for name, path in named.items()}
        plan = self._plan(file, reading)
        with self._store.writing() as session:
            result = self._record(session, file, reading, plan, options, staged, beside)
            for each in (staged, *beside.values()):
                self._store.files.keep(each)
        return result

    def _known_fleet(self) -> ships.Fleet:
        if self._fleet is None:
            with self._store.reading() as session:
                self._fleet = definitions(session)
        if self._vessel is not None and self._vessel not in self._fleet:
            raise unknown_vessel(self._vessel, self._fleet)
        return self._fleet

    def _ship_numbers(self) -> frozenset[int] | None:
        """None where some vessel has no number, and so can be found by its name alone."""
        vessels = [each.vessel for name, each in self._known_fleet().items() if self._vessel in (None, name)]
        if not all(vessel.mmsi for vessel in vessels):
            return None
        return frozenset(number for vessel in vessels for number in (vessel.mmsi, vessel.imo) if number) or None

    def _plan(self, file: InputFile, reading: readings.Reading) -> _Plan:
        match reading:
            case readings.FleetReading():
                return _Plan(
                    [each.vessel.id for each in reading.vessels], partial(fleet.store_fleet, file=file, reading=reading)
                )
            case readings.LogReading():
                by_vessel = ships.fixes_by_vessel(file, reading.fixes, self._known_fleet(), self._vessel)
                return _Plan(
                    sorted(by_vessel), partial(logs.store_logs, file=file, logs=by_vessel, fleet=self._known_fleet())
                )
            case readings.SeaSeriesReading():
                return _Plan([], partial(seas.store_series, file=file, reading=reading))
            case readings.SeaGridReading():
                return _Plan([], partial(seas.store_grid, file=file, reading=reading))
        assert isinstance(reading, readings.StrainReading | readings.CyclesReading)
        vessel = ships.vessel_of(file, self._known_fleet(), self._vessel)
        files, definition = self._store.files, self._known_fleet()[vessel]
        return _Plan(
            [vessel], partial(strain.store_strain, file=file, reading=reading, files=files, definition=definition)
        )

    def _record(
        self,
        session: Session,
        file: InputFile,
        reading: readings.Reading,
        plan: _Plan,
        options: ReadOptions,
        staged: Staged,
        beside: dict[str, Staged],
    ) -> ImportResult:
        # Logs and strain of different vessels go side by side. What concerns every vessel goes alone.
        session.lock("imports", shared=reading.kind in ("voyage-log", "strain"))
        for vessel in sorted(plan.vessels):
            session.lock(f"import {vessel}")
        named = {name: each.sha256 for name, each in beside.items()}
        given = options.model_dump(mode="json", exclude_defaults=True)
        identity = hashlib.sha256(
            json.dumps([staged.sha256, named, given, plan.vessels], sort_keys=True).encode()
        ).hexdigest()
        if same := session.one("import_in_force", identity=identity):
            if not same["is_overridden"]:
                return ImportResult(**same["report"] | {"name": file.name, "outcome": "unchanged"})
            # Sent again after a file that contradicts it, it is now the later one.
            withdraw(session, self._store.files, session.all("import_by_id", id=same["id"])[0])
        for earlier in session.all("imports_of_content", sha256=staged.sha256, kind=reading.kind):
            self._settle_twin(session, file, earlier, plan.vessels)
        about = {"name": file.name, "sha256": staged.sha256, "kind": reading.kind, "vessels": plan.vessels}
        (row,) = session.all("begin_import", identity=identity, named_files=Json(named), options=Json(given), **about)
        stored, report = plan.store(session, row["id"]), file.report
        start, end = map(as_datetime, stored.span) if stored.span else (None, None)
        result = ImportResult(
            name=file.name,
            outcome="imported",
            id=row["id"],
            kind=reading.kind,
            format=report.format,
            vessels=plan.vessels,
            records=stored.records,
            start=start,
            end=end,
            notes=[*report.notes, *map(str, report.interventions)],
            interventions=report.interventions,
        )
        ending = {"overrides": sorted(stored.overrides), "report": Json(result.model_dump(mode="json"))}
        session.run("finish_import", id=row["id"], start=start, end=end, **ending)
        return result

    def _settle_twin(self, session: Session, file: InputFile, earlier: Row, vessels: list[str]) -> None:
        """The same content read another way is a correction. Both readings at once would count it twice."""
        if earlier["kind"] == "fleet" or earlier["options"].get("sheet") != file.options.sheet:
            return
        if set(earlier["vessels"]) <= set(vessels):
            withdraw(session, self._store.files, earlier)
            file.report.note(f"This replaces import {earlier['id']}, which read the same file in another way.")
        elif not set(earlier["vessels"]) & set(vessels):
            file.report.note(
                f"The same file is import {earlier['id']}, of {', '.join(earlier['vessels'][:5])}. Undo that if it "
                "was a slip."
            )
