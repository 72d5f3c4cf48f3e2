"""A vessel's details in a CSV or xlsx table: a row a detail, and a column a key."""

import re
from typing import get_args

from hullwatch.fleet.responses import AnyResponse
from hullwatch.fleet.vessel import Detail
from hullwatch.ingest.file_errors import Location
from hullwatch.ingest.input_file import InputFile
from hullwatch.ingest.tables.opening import open_tables
from hullwatch.ingest.yaml_file import YamlMapping
from hullwatch.spelling.vocabulary import squash

_RESPONSE_KEYS = {key for kind in get_args(AnyResponse) for key in kind.model_fields}
_KEYS = {squash(key): key for key in (*Detail.model_fields, *_RESPONSE_KEYS)} | {"response": "kind", "detail": "id"}
_DECIMAL_COMMA = re.compile(r"-?\d+,\d+")
_TEXT_KEYS = ("id", "name", "space", "member", "frame", "longitudinal", "file", "sheet")


def read_details(file: InputFile) -> list[YamlMapping]:
    tables = [table for table in open_tables(file) if table.has("sn_curve")]
    if not tables:
        raise file.error("has no table of details. Give it the columns id and sn_curve at least.")
    details = []
    for table in tables:
        for chunk in table.chunks():
            cells = {column.header: chunk.words(column) for column in table.columns}
            for index, row in enumerate(chunk.rows):
                place = table.place(row)
                details.append(
                    _detail({header: words[index] for header, words in cells.items() if words[index]}, place)
                )
    if file.report.bad_rows:
        raise file.error(f"{' '.join(map(str, file.report.interventions))} No detail may be lost: correct the file.")
    return details


def _detail(cells: dict[str, str], place: Location) -> YamlMapping:
    """A header such as `file.ballast` gives one loading condition's value."""
    detail, response = YamlMapping(place), YamlMapping(place)
    for header, value in cells.items():
        name, _, loading = header.removeprefix("response.").partition(".")
        key = _KEYS.get(squash(name), name)
        if key not in _TEXT_KEYS and _DECIMAL_COMMA.fullmatch(value):
            value = value.replace(",", ".")
        target = response if key in _RESPONSE_KEYS else detail
        if loading:
            if not isinstance(target.get(key), YamlMapping):
                target.put(key, YamlMapping(place), place)
            target = target[key]
            key = loading
        target.put(key, value, place)
    if response:
        detail.put("response", response, place)
    return detail
