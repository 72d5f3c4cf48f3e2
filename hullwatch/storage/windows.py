"""Strain windows to and from their rows."""

from collections.abc import Iterable

from hullwatch.ingest.report import as_datetime
from hullwatch.ingest.window import Window
from hullwatch.storage.packing import pack_cycles, pack_floats, unpack_cycles, unpack_floats
from hullwatch.storage.queries.strain import StrainWindowRow
from hullwatch.storage.session import Session

# Column, and the attribute that it holds as it is.
_PLAIN = {
    "unit": "unit",
    "follows_on": "follows_on",
    "jump_limit": "jump_limit",
    "interval_s": "interval",
    "mean": "mean",
    "minimum": "minimum",
    "maximum": "maximum",
    "deviation": "deviation",
    "dynamic_deviation": "dynamic_deviation",
    "zero_crossing_period_s": "zero_crossing_period",
    "slams": "slams",
}
_HISTOGRAMS = ("cycles", "dynamic_cycles", "wave_cycles")
_TYPES = (
    {"vessel_id": "text", "import_id": "int8", "channel": "text", "start_at": "timestamptz", "end_at": "timestamptz"}
    | dict.fromkeys(("residue", *_HISTOGRAMS), "bytea")
    | dict.fromkeys(_PLAIN, "float8")
    | {"unit": "text", "follows_on": "bool", "slams": "int4"}
)


def insert_windows(session: Session, vessel: str, import_id: int, windows: Iterable[Window]) -> None:
    rows = (
        (
            vessel,
            import_id,
            window.channel.casefold(),
            as_datetime(window.start),
            as_datetime(window.end),
            pack_floats(window.residue),
            *(pack_cycles(getattr(window, name)) for name in _HISTOGRAMS),
            *(getattr(window, name) for name in _PLAIN.values()),
        )
        for window in windows
    )
    session.copy_rows("strain_windows", _TYPES, rows)


def window_from_row(row: StrainWindowRow) -> Window:
    return Window(
        channel=row["channel"],
        unit=row["unit"],
        start=row["start_at"].timestamp(),
        end=row["end_at"].timestamp(),
        cycles=unpack_cycles(row["cycles"]),
        residue=unpack_floats(row["residue"]),
        follows_on=row["follows_on"],
        jump_limit=row["jump_limit"],
        interval=row["interval_s"],
        mean=row["mean"],
        minimum=row["minimum"],
        maximum=row["maximum"],
        deviation=row["deviation"],
        dynamic_deviation=row["dynamic_deviation"],
        zero_crossing_period=row["zero_crossing_period_s"],
        slams=row["slams"],
        dynamic_cycles=None if row["dynamic_cycles"] is None else unpack_cycles(row["dynamic_cycles"]),
        wave_cycles=None if row["wave_cycles"] is None else unpack_cycles(row["wave_cycles"]),
    )
