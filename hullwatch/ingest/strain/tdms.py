"""National Instruments TDMS, timed by a channel or by waveform properties."""

import re
import struct
from collections import defaultdict
from typing import Any

import numpy as np

from hullwatch.ingest.input_file import InputFile
from hullwatch.ingest.readings import StrainReading
from hullwatch.ingest.strain import table as strain_table
from hullwatch.ingest.tables.table import Table

# LabVIEW's zero of time, which a waveform with relative time has for its start.
_NO_START = np.datetime64("1905-01-01")


def recognises(file: InputFile) -> bool:
    return file.head.startswith(b"TDSm")


def read(file: InputFile) -> StrainReading:
    from nptdms import TdmsFile

    file.report.format = "tdms"
    clocks = defaultdict(list)
    _refuse_restarts(file)
    with file.parsing("TDMS"), TdmsFile.open(file.path) as tdms:
        if tdms.file_status.incomplete_final_segment:
            file.report.note("The file was cut off while it was written. The complete samples were read.")
        channels = [channel for group in tdms.groups() for channel in group.channels() if len(channel)]
        for channel in channels:
            if channel.dtype.kind in "fiuM":
                timing = tuple(
                    channel.properties.get(f"wf_{key}") for key in ("start_time", "start_offset", "increment")
                )
                clocks[channel.group_name, len(channel), timing].append(channel)
        names = [channel.name for channel in channels if channel.dtype.kind != "M" and channel.name.lower() != "time"]
        repeated = {name for name in names if names.count(name) > 1}
        tables = [_table(file, alike, timing, repeated) for (_, _, timing), alike in clocks.items()]
    if not tables:
        raise file.error("has no channel with samples. Check that the logger was recording.")
    return strain_table.read(tables)


def _refuse_restarts(file: InputFile) -> None:
    """The library keeps only a channel's last start time, which would move all earlier bursts of recording."""
    starts: set[bytes] = set()
    with file.path.open("rb") as stream:
        while True:
            lead = stream.read(28)
            if len(lead) < 28 or not lead.startswith(b"TDSm"):
                break
            length, metadata = struct.unpack_from("<QQ", lead, 12)
            if not metadata <= length <= file.size:
                break
            # The property's name is followed by its type and its 16-byte value.
            found = re.findall(rb"wf_start_time.{4}(.{16})", stream.read(min(metadata, 2**24)), re.DOTALL)
            if starts and found and not set(found) <= starts:
                raise file.error(
                    "holds several recordings, each with its own start time. Save each recording to a separate file."
                )
            starts |= set(found)
            stream.seek(length - min(metadata, 2**24), 1)


def _table(file: InputFile, channels: list[Any], timing: tuple[Any, ...], repeated: set[str]) -> Table:
    from nptdms import TdmsFile

    units: dict[str, str | None] = {}
    for channel in channels:
        name = f"{channel.group_name}/{channel.name}" if channel.name in repeated else channel.name
        name = "time (UTC)" if channel.dtype.kind == "M" and "time (UTC)" not in units else name
        units[name] = str(channel.properties.get("unit_string", "")) or None
    start, offset, increment = timing
    counted = increment is not None and not any(name.lower().startswith("time") for name in units)
    dated = start is not None and start > _NO_START
    if counted:
        units["time (UTC)" if dated else "time (s)"] = None
    paths = [(channel.group_name, channel.name) for channel in channels]
    opened: list[Any] = []

    def piece(first: int, count: int) -> list[np.ndarray]:
        # The index of a long file is slow to read, so it stays open from the first piece to the last.
        if not opened:
            opened.append(TdmsFile.open(file.path))
        values = [opened[0][group][name].read_data(first, count) for group, name in paths]
        if first + count == len(channels[0]):
            opened.pop().close()
        if counted:
            elapsed = (offset or 0) + np.arange(first, first + count) * increment
            values.append(start + np.round(elapsed * 1e6).astype("timedelta64[us]") if dated else elapsed)
        return values

    return strain_table.table_of_channels(file, units, len(channels[0]), piece)
