"""Records from a spreadsheet, and back."""

from collections import Counter, defaultdict
from pathlib import Path

from pydantic import BaseModel

from hullwatch.errors import HullwatchError, InputError
from hullwatch.ingest.fleet.located import LocatedDict, validate
from hullwatch.ingest.input_file import InputFile
from hullwatch.ingest.options import ReadOptions
from hullwatch.ingest.records.schema import ENTRY_OF, Entry, Kind, Repair
from hullwatch.ingest.records.spreadsheet import read_records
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
        known = defaultdict(list)
        for version in keeper.session.all("versions_of_kind", kind=kind):
            known[version["id"]].append(ENTRY_OF[kind].model_validate(version["body"]))
        for row in sheet.rows:
            ship = row.get("vessel") or vessel or ""
            row.put("vessel", ships.get(ship.casefold(), ship) if ship else None, row.where)
            try:
                outcomes[_store_row(keeper, kind, row, known)] += 1
            except HullwatchError as error:
                raise InputError(str(error) if str(error).startswith(row.where) else f"{row.where}: {error}") from None
    return RecordsImported(**outcomes, notes=sheet.notes)


def _store_row(keeper: Keeper, kind: Kind, row: LocatedDict, known: dict[int, list[Entry]]) -> str:
    """`known` holds every version of each record. One answers for one row, so that two like fractures stay two."""
    number, repair = str(row.pop("id", "")), LocatedDict(row.where)
    for key, column in (("date", "repaired_on"), ("kind", "repair")):
        if column in row:
            repair.put(key, row.pop(column), row.where)
    entry = keeper.completed(validate(ENTRY_OF[kind], row))
    same = known.get(int(number)) if number.isdecimal() else None
    if same and (same[-1].vessel, same[-1].date) == (entry.vessel, entry.date):
        # An old export must not undo what has been corrected since.
        record_id, outcome = int(number), "unchanged" if any(_alike(each, entry) for each in same) else "changed"
    else:
        record_id = next((key for key, own in known.items() if any(_alike(each, entry) for each in own)), 0)
        outcome = "unchanged" if record_id else "added"
    known.pop(record_id, None)
    if outcome == "changed":
        keeper.change(record_id, entry.model_dump(mode="json"))
    record_id = record_id or keeper.add(entry)
    if repair:
        repair.update({"kind": "weld"} | repair | {"vessel": entry.vessel, "fracture": record_id})
        repair.places = dict.fromkeys(repair, row.where)
        new = validate(Repair, repair)
        stored = [] if outcome == "added" else load_records(keeper.session, entry.vessel).repairs.values()
        if not any((each.fracture, each.date) == (record_id, new.date) for each in stored):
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
