"""Records in a CSV or xlsx table, one per row: Hullwatch's own export, or an old list of fractures."""

import math
import re
from dataclasses import dataclass
from typing import Any
from unicodedata import normalize

import pyarrow as pa

from hullwatch.fleet.records import ENTRY_OF, Kind
from hullwatch.ingest.input_file import InputFile
from hullwatch.ingest.report import counted
from hullwatch.ingest.tables.opening import open_tables
from hullwatch.ingest.tables.table import Chunk, Table
from hullwatch.ingest.yaml_file import YamlMapping
from hullwatch.models.days import as_day
from hullwatch.spelling import dates
from hullwatch.spelling.columns import Column
from hullwatch.spelling.vocabulary import squash

_OTHER_NAMES = {
    "vessel": "ship shipname vesselname",
    "date": "found datefound foundon surveydate inspectiondate",
    "space": "tank hold compartment",
    "frame": "fr frameno",
    "longitudinal": "long longl stiffener",
    "member": "membertype structure",
    "side": "ps",
    "length_mm": "length cracklength fracturelength",
    "depth_mm": "depth crackdepth",
    "size_class": "size",
    "through": "thru throughcrack",
    "notes": "remarks comment comments description",
    "x_m": "x",
    "y_m": "y",
    "z_m": "z",
    "repaired_on": "repaired repairdate daterepaired",
    "repair": "repairtype repairkind repairmethod repairaction typeofrepair methodofrepair howrepaired",
}
_METRES = {
    "mm": 1e-3,
    "cm": 0.01,
    "m": 1.0,
    "in": 0.0254,
    "inch": 0.0254,
    "inches": 0.0254,
    "ft": 0.3048,
    "feet": 0.3048,
}
_UNIT = re.compile(rf"(?i)[\s_,(\[]+({'|'.join(_METRES)})[)\]]?$")
_WORDS = {
    "side": {"p": "port", "s": "starboard", "stbd": "starboard", "c": "centre", "center": "centre", "cl": "centre"},
    "through": {"x": "yes"},
    "no_detail": {"x": "yes"},
}
# The first that fits counts, so "drilled and welded for now, temporary" leaves the fracture open.
_REPAIRS = {
    "drilled": r"temp|^(?!.*(weld|renew|insert)).*(drill|stop ?-?hole)",
    "redesign": r"redesign|modif",
    "renewal": r"renew|insert|crop",
    "weld": r"weld|goug",
}
_CHOICES = ("side", "through", "no_detail", "kind", "method", "conditions", "size_class")
# An export has these columns, but their values follow from the other columns.
_DERIVED = {"state", "class", "version"}


@dataclass(frozen=True)
class Sheet:
    rows: list[YamlMapping]
    notes: list[str]


def read_records(file: InputFile, kind: Kind) -> Sheet:
    """A fracture's row may also have `repaired_on` and `repair`. A column that is not known goes into the notes."""
    fields = [*ENTRY_OF[kind].model_fields, "id"]
    if kind == "fracture":
        fields += ["repaired_on", "repair"]
    names = {word: field for field in fields for word in (*_OTHER_NAMES.get(field, "").split(), squash(field))}
    rows = []
    notes = []
    for table in open_tables(file):
        keys = {
            column: names.get(squash(column.header))
            or names.get(squash(_UNIT.sub("", normalize("NFKC", column.header))))
            or names.get(squash(column.label))
            for column in table.columns
        }
        if "date" not in keys.values():
            notes.append(f'The sheet "{table.sheet}" has no column of dates, and was skipped.')
            continue
        remarks = [column for column, key in keys.items() if key == "notes"]
        known = {column: key for column, key in keys.items() if key and column not in remarks[1:]}
        if len(set(known.values())) < len(known):
            raise table.error("two columns hold the same field. Rename or remove one of the columns.")
        extra = [each for each in table.columns if each not in known and each.header and each.key not in _DERIVED]
        if extra:
            notes.append(f"Kept in the notes: {', '.join(each.header for each in extra)}.")
        for chunk in table.chunks():
            cells = {key: _values(table, chunk, column, key) for column, key in known.items()}
            others = {column.header: chunk.words(column) for column in extra}
            for index, number in enumerate(chunk.rows):
                row = YamlMapping(table.place(number))
                for key, values in cells.items():
                    if values[index] != "":
                        row.put(key, values[index], row.where)
                if kept := [f"{header}: {words[index]}" for header, words in others.items() if words[index]]:
                    row.put("notes", "; ".join(filter(None, [row.get("notes"), *kept])), row.where)
                rows.append(row)
    if file.report.bad_rows or not rows:
        problem = " ".join(map(str, file.report.interventions)) or "There is no table with a column `date`."
        raise file.error(f"{problem} No record may be lost: correct the file.")
    if unsaid := sum("repaired_on" in row and "repair" not in row for row in rows):
        notes.append(
            f"{counted(unsaid, 'repaired fracture')}: the kind of repair is not given, so it is taken as welded. "
            'For a temporary repair or new steel, add a column "Repair" with "drilled" or "renewal".'
        )
    return Sheet(rows, [*file.report.notes, *notes])


def _values(table: Table, chunk: Chunk, column: Column, key: str) -> list[Any]:
    # An export puts an apostrophe before text that a spreadsheet would run.
    words = [re.sub(r"^'(?=[=+\-@])", "", word) for word in chunk.words(column)]
    if key != "notes":
        words = [re.sub(r"^(\d+)\.0$", r"\1", " ".join(word.split())) for word in words]
    if key == "date" or key.endswith("_on"):
        return _days(table, column, words)
    if key in ("spaces", "details"):
        return [[each.strip() for each in word.split(";")] if word else "" for word in words]
    if key in ("thickness_mm", "coating"):
        return [dict(re.findall(r"\s*([^;]*?)\s*=\s*([^;=]*?)\s*(?:;|$)", word)) or word for word in words]
    if key.endswith(("_mm", "_m")):
        own = key.rpartition("_")[2]
        # Alone, "mm" is taken for a month or a minute, so the header's last word is read here.
        last_word = re.findall("[a-z]+", column.header.lower())[-1]
        unit = last_word if last_word in _METRES else (table.unit(column) or "").lower()
        if unit not in _METRES:
            raise table.error(
                f'"{column.header}" has no unit of length. Add the unit to the header, as in "{column.label} ({own})".'
            )
        numbers = (table.numbers(chunk, column) * (_METRES[unit] / _METRES[own])).round(6).tolist()
        return [word if math.isnan(number) else number for number, word in zip(numbers, words, strict=True)]
    if key == "repair":
        return [next((kind for kind, said in _REPAIRS.items() if re.search(said, w.lower())), w) for w in words]
    if key in _CHOICES:
        spellings = _WORDS.get(key, {})
        return [spellings.get(word.lower(), word.lower()) for word in words]
    return words


def _days(table: Table, column: Column, words: list[str]) -> list[Any]:
    stamps = dates.split_stamps(pa.array(words))
    told = table.file.options.day_first
    order = told if told is not None else dates.day_first_evidence(stamps.dates[0])
    if isinstance(order, str):
        raise table.error(f'a date in "{column.header}" could be {order}. Pass --day-first or --month-first.')
    days = stamps.days(order is not False).tolist()
    return [as_day(day) if abs(day) < 1e10 else word for day, word in zip(days, words, strict=True)]
