"""Records from a spreadsheet, and back."""

from collections import Counter, defaultdict
from datetime import date
from pathlib import Path

from pydantic import BaseModel

from hullwatch.errors import HullwatchError, InputError
from hullwatch.fleet.records import ENTRY_OF, Entry, Kind, Repair
from hullwatch.fleet.space_names import parse_space
from hullwatch.ingest.file_errors import FileError, FileProblem
from hullwatch.ingest.input_file import InputFile
from hullwatch.ingest.options import ReadOptions
from hullwatch.ingest.record_sheets import read_records
from hullwatch.ingest.yaml_file import YamlMapping, validate
from hullwatch.service.inspections.editing import (
    InspectionRecord,
    RecordEditor,
    RepairRecord,
    editing_records,
    fracture_records,
)
from hullwatch.service.inspections.placing import HOW_TO_ANSWER, question_about
from hullwatch.service.inspections.records import load_records, stated_records
from hullwatch.service.spreadsheets import SheetFormat, as_sheet
from hullwatch.service.vessels import definitions, vessel_ids
from hullwatch.storage import queries
from hullwatch.storage.session import Session
from hullwatch.storage.store import Store


class RecordsImported(BaseModel):
    added: int = 0
    changed: int = 0
    unchanged: int = 0
    notes: list[str] = []
    in_doubt: int = 0
    """Fractures of the sheet that may be at a modelled detail. The notes ask about each."""


def import_records(
    store: Store,
    path: Path,
    kind: Kind = "fracture",
    *,
    by: str,
    vessel: str | None = None,
    name: str | None = None,
    options: ReadOptions | None = None,
) -> RecordsImported:
    """All rows or none. A row whose `id` is that of a record of its ship and day corrects it; a repeat adds nothing."""
    if not path.is_file():
        raise InputError(f"There is no file {path}.")
    sheet = read_records(InputFile(path, name or path.name, options or ReadOptions()), kind)
    stored: list[tuple[int, str]] = []
    with editing_records(store, by) as editor:
        ships = {
            (text or "").casefold(): key
            for key, each in definitions(editor.session).items()
            for text in (each.vessel.name, key)
        }
        known = _Known(editor.session, kind)
        for row in sheet.rows:
            ship = row.get("vessel") or vessel or ""
            row.put("vessel", ships.get(ship.casefold(), ship) if ship else None, row.where)
            try:
                stored.append(_store_row(editor, kind, row, known))
            except HullwatchError as error:
                if isinstance(error, FileError) and error.problems[0].location == row.where:
                    raise
                raise FileError(FileProblem(row.where, str(error))) from None
        notes = [*_notes_on_fractures(editor, stored), *_notes_on_coating(editor, stored)]
        doubtful = load_records(editor.session, None).possible_details
    in_doubt = sum(key in doubtful for key, _ in stored)
    return RecordsImported(**Counter(outcome for _, outcome in stored), notes=[*sheet.notes, *notes], in_doubt=in_doubt)


def _notes_on_fractures(editor: RecordEditor, stored: list[tuple[int, str]]) -> list[str]:
    """Which detail each new fracture was matched to, and a question for each fracture of the sheet in doubt."""
    records = load_records(editor.session, None)
    matches = []
    questions = []
    for key, outcome in stored:
        if key in records.matched and outcome != "unchanged":
            fracture = records.fractures[key]
            matches.append(f"Fracture {key} on {fracture.vessel} is at the detail {fracture.detail}, by its place.")
        elif key in records.possible_details:
            questions.append(question_about(key, records.fractures[key].vessel, records.possible_details[key]))
    return [*matches, *questions, *([HOW_TO_ANSWER] if questions else [])]


def _notes_on_coating(editor: RecordEditor, stored: list[tuple[int, str]]) -> list[str]:
    """A POOR grade under a name that the ship does not have would otherwise be lost without a word."""
    new = {key for key, outcome in stored if outcome != "unchanged"}
    notes = []
    for vessel, definition in editor.touched.items():
        own = [parse_space(name) for name in definition.vessel.space_names]
        inspections = stated_records(editor.session, vessel).inspections
        for key in sorted(new & inspections.keys()):
            for space, grade in inspections[key].coating.items():
                if grade == "poor" and not any(parse_space(space).may_overlap(each) for each in own):
                    notes.append(
                        f"Inspection {key}: {vessel} has no space {space}, so its POOR coating reaches no detail. "
                        "Correct the name, or add the space to the fleet file."
                    )
    return notes


class _Known:
    """Every version of each record. One record answers for one row, so that two like fractures stay two."""

    def __init__(self, session: Session, kind: Kind) -> None:
        self.versions: dict[int, list[Entry]] = defaultdict(list)
        self._by_day: dict[tuple[str, date], list[tuple[int, Entry]]] = defaultdict(list)
        for row in queries.records.versions_of_kind(session, kind=kind):
            entry = ENTRY_OF[kind].model_validate(row["body"])
            self.versions[row["id"]].append(entry)
            self._by_day[entry.vessel, entry.date].append((row["id"], entry))
        self.repaired = {(each.fracture, each.date) for each in stated_records(session, None).repairs.values()}

    def id_of(self, entry: Entry) -> int:
        """0 for a new one."""
        of_day = self._by_day[entry.vessel, entry.date]
        return next((key for key, each in of_day if key in self.versions and _alike(each, entry)), 0)


def _store_row(editor: RecordEditor, kind: Kind, row: YamlMapping, known: _Known) -> tuple[int, str]:
    """The record's id, and whether it was added, changed or unchanged."""
    number = str(row.pop("id", ""))
    repair = YamlMapping(row.where)
    for key, column in (("date", "repaired_on"), ("kind", "repair")):
        if column in row:
            repair.put(key, row.pop(column), row.where)
    entry = editor.completed(validate(ENTRY_OF[kind], row))
    same = known.versions.get(int(number)) if number.isdecimal() else None
    if same and (same[-1].vessel, same[-1].date) == (entry.vessel, entry.date):
        # An old export must not undo what has been corrected since.
        record_id = int(number)
        outcome = "unchanged" if any(_alike(each, entry) for each in same) else "changed"
    else:
        record_id = known.id_of(entry)
        outcome = "unchanged" if record_id else "added"
    known.versions.pop(record_id, None)
    if outcome == "changed":
        editor.change(record_id, entry.model_dump(mode="json"))
    record_id = record_id or editor.add(entry)
    if repair:
        repair.update({"kind": "weld"} | repair | {"vessel": entry.vessel, "fracture": record_id})
        repair.places = dict.fromkeys(repair, row.where)
        new = validate(Repair, repair)
        if (record_id, new.date) not in known.repaired:
            editor.add(new)
    return record_id, outcome


def _alike(first: Entry, second: Entry) -> bool:
    """An export spells out the size class that a length implies."""
    one, other = (dict(each) | {"size_class": getattr(each, "size", None)} for each in (first, second))
    return one == other


def export_records(
    store: Store, kind: Kind = "fracture", form: SheetFormat = "csv", *, vessel: str | None = None
) -> bytes:
    """As they were stated: a matched detail that came back with an import would no longer follow the fleet file."""
    with store.reading() as session:
        vessel_ids(session, vessel)
        stated = stated_records(session, vessel)
        records = load_records(session, vessel)
    fields = list(dict.fromkeys(["id", "vessel", "date", *ENTRY_OF[kind].model_fields]))
    rows: list[BaseModel]
    if kind == "inspection":
        rows = [InspectionRecord(**dict(each), id=key, fractures=[]) for key, each in stated.inspections.items()]
    elif kind == "repair":
        rows = [RepairRecord(**dict(each), id=key) for key, each in stated.repairs.items()]
    else:
        # Programs may read the columns by their position, so `no_detail` comes after `state`.
        fields = [*(each for each in fields if each != "no_detail"), "state", "no_detail"]
        rows = [
            each.model_copy(update=stated.fractures[each.id].model_dump(include={"detail", "space"}))
            for each in fracture_records(records, {})
        ]
    return as_sheet(fields, rows, form)
