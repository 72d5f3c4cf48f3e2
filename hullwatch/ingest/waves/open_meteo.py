"""Open-Meteo's marine API, as JSON or CSV, for one place or several."""

import csv
import json
import re
from typing import Any

import numpy as np
import pandas as pd

from hullwatch.ingest.input_file import InputFile
from hullwatch.ingest.readings import SeaSeriesReading
from hullwatch.ingest.waves.states import series_reading
from hullwatch.spelling.vocabulary import UNITS

# In Open-Meteo's source code, wave_period is each model's energy period. For wind sea and swell it is MFWAM's Tm01.
_SYSTEMS = {"": ("", "te_s"), "wind_": ("windsea_", "tm01_s"), "swell_": ("swell_", "tm01_s"),
            "secondary_swell_": ("swell2_", "tm01_s")}  # fmt: skip
_NAMES = {
    f"{theirs}wave_{word}": ours + quantity
    for theirs, (ours, period) in _SYSTEMS.items()
    for word, quantity in (
        ("height", "hs_m"),
        ("period", period),
        ("peak_period", "tp_s"),
        ("direction", "wave_from_deg"),
    )
}
_CSV_START = re.compile(
    r'"?(?:location_id"?[,;\t]"?)?latitude"?([,;\t])"?longitude"?\1"?elevation"?\1"?utc_offset_seconds'
)


def recognises(file: InputFile) -> bool:
    text = file.head_text.lstrip()
    return bool(_CSV_START.match(text)) or (text.startswith(("{", "[")) and '"utc_offset_seconds"' in text[:1000])


def read(file: InputFile) -> SeaSeriesReading:
    file.report.format = "open-meteo"
    text = file.read_text().strip()
    with file.parsing("an Open-Meteo reply"):
        places = _from_csv(text) if _CSV_START.match(text) else json.loads(text)
        frame = pd.concat([_states(file, place) for place in (places if isinstance(places, list) else [places])])
    file.report.set_aside("no valid time", frame["row"].to_numpy()[frame["time"].isna()])
    return series_reading(file, frame.reset_index(drop=True))


def _from_csv(text: str) -> list[dict[str, Any]]:
    """The same content as the JSON has."""
    separator = max(",;\t", key=text.partition("\n")[0].count)
    # A spreadsheet that has saved it again pads the rows, and may write decimal commas.
    text = re.sub(rf"(?m){separator}+$", "", text if separator == "," else text.replace(",", "."))
    heads, *blocks = (list(csv.DictReader(block.split("\n"), delimiter=separator)) for block in text.split("\n\n"))
    rows = max(blocks, key=len)
    headers = {header: re.fullmatch(r"(\w+)(?: \((.*)\))?", header) for header in rows[0]}
    units = {match[1]: match[2] for match in headers.values() if match}
    places = []
    for head in heads:
        own = [row for row in rows if row.get("location_id") == head.get("location_id")]
        hourly = {match[1]: [row[header] for row in own] for header, match in headers.items() if match}
        places.append(head | {"hourly": hourly, "hourly_units": units})
    return places


def _states(file: InputFile, place: dict[str, Any]) -> pd.DataFrame:
    if "wave_height" not in place.get("hourly", {}):
        raise file.error("has no hourly wave_height. Ask for hourly=wave_height,wave_period,wave_direction.")
    hourly = pd.DataFrame(place["hourly"])
    time = pd.to_numeric(hourly["time"], errors="coerce")
    if time.isna().all():
        local = pd.to_datetime(hourly["time"], format="ISO8601", errors="coerce")
        time = (local - pd.Timestamp(0)).dt.total_seconds() - float(place["utc_offset_seconds"])
    frame = pd.DataFrame({"row": np.arange(len(hourly)) + 1, "time": time})
    frame["latitude"], frame["longitude"] = float(place["latitude"]), float(place["longitude"])
    for theirs in hourly.columns.intersection(list(_NAMES)):
        factor = UNITS["length"][place["hourly_units"][theirs]] if theirs.endswith("height") else 1
        frame[_NAMES[theirs]] = pd.to_numeric(hourly[theirs], errors="coerce").astype(float) * factor
    return frame
