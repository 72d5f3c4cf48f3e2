"""Records from a spreadsheet, and back."""

from collections import Counter, defaultdict
from datetime import date
from pathlib import Path

from pydantic import BaseModel

from hullwatch.errors import HullwatchError, InputError
from hullwatch.ingest.fleet.located import LocatedDict, validate
from hullwatch.ingest.input_file import InputFile
from hullwatch.ingest.options import ReadOptions
from hullwatch.ingest.records.schema import ENTRY_OF, Entry, Kind, Repair
from hullwatch.ingest.records.spreadsheet import read_records
from hullwatch.service.database.session import Session
from hullwatch.service.records.book import load_records
from hullwatch.service.records.keeping import Keeper, keeping, list_fractures, list_inspections, list_repairs
from hullwatch.service.spreadsheets import SheetFormat, as_sheet
from hullwatch.service.store import Store
from hullwatch.service.vessels import definitions


class RecordsImported(BaseModel):
    added: int = 0
    changed: int = 0
    unchanged: int = 0
    notes: list[str] = []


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
    sheet, outcomes = read_records(InputFile(path, name or path.name, options or ReadOptions()), kind), Counter[str]()
    with keeping(store, by) as keeper:
        ships = {
            (text or "").casefold(): key
            for key, each in definitions(keeper.session).items()
            for text in (each.vessel.name, key)
        }
        known = _Known(keeper.session, kind)
        for row in sheet.rows:
            ship = row.get("vessel") or vessel or ""
            row.put("vessel", ships.get(ship.casefold(), ship) if ship else None, row.where)
            try:
                outcomes[_store_row(keeper, kind, row, known)] += 1
            except HullwatchError as error:
                raise InputError(str(error) if str(error).startswith(row.where) else f"{row.where}: {error}") from None
    return RecordsImported(**outcomes, notes=sheet.notes)


class _Known:
    """Every version of each record. One record answers for one row, so that two like fractures stay two."""

    def __init__(self, session: Session, kind: Kind) -> None:
        self.versions: dict[int, list[Entry]] = defaultdict(list)
        self._by_day: dict[tuple[str, date], list[tuple[int, Entry]]] = defaultdict(list)
        for row in session.all("versions_of_kind", kind=kind):
            self.versions[row["id"]].append(entry := ENTRY_OF[kind].model_validate(row["body"]))
            self._by_day[entry.vessel, entry.date].append((row["id"], entry))
        self.repaired = {(each.fracture, each.date) for each in load_records(session, None).repairs.values()}

    def id_of(self, entry: Entry) -> int:
        """0 for a new one."""
        of_day = self._by_day[entry.vessel, entry.date]
        return next((key for key, each in of_day if key in self.versions and _alike(each, entry)), 0)


def _store_row(keeper: Keeper, kind: Kind, row: LocatedDict, known: _Known) -> str:
    number, repair = str(row.pop("id", "")), LocatedDict(row.where)
    for key, column in (("date", "repaired_on"), ("kind", "repair")):
        if column in row:
            repair.put(key, row.pop(column), row.where)
    entry = keeper.completed(validate(ENTRY_OF[kind], row))
    same = known.versions.get(int(number)) if number.isdecimal() else None
    if same and (same[-1].vessel, same[-1].date) == (entry.vessel, entry.date):
        # An old export must not undo what has been corrected since.
        record_id, outcome = int(number), "unchanged" if any(_alike(each, entry) for each in same) else "changed"
    else:
        record_id = known.id_of(entry)
        outcome = "unchanged" if record_id else "added"
    known.versions.pop(record_id, None)
    if outcome == "changed":
        keeper.change(record_id, entry.model_dump(mode="json"))
    record_id = record_id or keeper.add(entry)
    if repair:
        repair.update({"kind": "weld"} | repair | {"vessel": entry.vessel, "fracture": record_id})
        repair.places = dict.fromkeys(repair, row.where)
        new = validate(Repair, repair)
        if (record_id, new.date) not in known.repaired:
            keeper.add(new)
    return outcome


def _alike(first: Entry, second: Entry) -> bool:
    """An export spells out the size class that a length implies."""
    one, other = (dict(each) | {"size_class": getattr(each, "size", None)} for each in (first, second))
    return one == other


def export_records(
    store: Store, kind: Kind = "fracture", form: SheetFormat = "csv", *, vessel: str | None = None
) -> bytes:
    listed = {"inspection": list_inspections, "fracture": list_fractures, "repair": list_repairs}[kind]
    fields = dict.fromkeys(["id", "vessel", "date", *ENTRY_OF[kind].model_fields, *["state"] * (kind == "fracture")])
    return as_sheet(list(fields), listed(store, vessel=vessel), form)  # type: ignore[operator]
