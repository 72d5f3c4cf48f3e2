"""HBM catman binary files.

The layout is that which the apread package documents. That package is not used, as it holds the whole file
in memory and may stop to ask a question at the terminal.
"""

import struct
from collections import defaultdict
from dataclasses import dataclass
from typing import Any, BinaryIO

import numpy as np

from hullwatch.ingest.input_file import InputFile
from hullwatch.ingest.readings import StrainReading
from hullwatch.ingest.strain import table as strain_table
from hullwatch.ingest.tables.table import Table
from hullwatch.models.units import DAY, HOUR, Array

_VERSIONS = range(5012, 5020)
_SAMPLE_TYPES = ("<f8", "<f4", "<u2")
_EXPORT_FORMAT_AT = 140
_DAYS_TO_1970 = 25569


@dataclass(frozen=True)
class _Channel:
    name: str
    unit: str
    length: int
    start: float
    interval: float
    sample_type: str
    offset: int

    @property
    def is_packed(self) -> bool:
        """Two-byte samples follow the least and the greatest value, and count 32767 steps between them."""
        return self.sample_type == "<u2"

    @property
    def first_sample_at(self) -> int:
        return self.offset + 16 if self.is_packed else self.offset

    @property
    def end(self) -> int:
        return self.first_sample_at + self.length * np.dtype(self.sample_type).itemsize

    def read(self, file: InputFile, first: int, count: int) -> Array:
        at = self.first_sample_at + first * np.dtype(self.sample_type).itemsize
        values = np.fromfile(file.path, self.sample_type, count, offset=at)
        if self.is_packed:
            low, high = np.fromfile(file.path, "<f8", 2, offset=self.offset)
            return low + values * ((high - low) / 32767)
        return values


def recognises(file: InputFile) -> bool:
    return len(file.head) > 8 and struct.unpack_from("<h", file.head)[0] in _VERSIONS


def read(file: InputFile) -> StrainReading:
    file.report.format = "catman"
    with file.parsing("a catman file"), file.path.open("rb") as stream:
        channels = _channels(stream)
        if not channels or channels[-1].end > file.size:
            raise file.error("is empty or cut off. Export the data from catman again.")
        clocks = [channel for channel in channels if channel.unit == "s"]
        zone = _zone(file, clocks)
    file.report.note(f"The file has {len(channels)} channels, of which {len(clocks)} hold the time.")
    groups = defaultdict(list)
    for channel in channels:
        if channel not in clocks:
            groups[channel.length, round(channel.start, 3), round(channel.interval, 9)].append(channel)
    if not groups:
        raise file.error("has only time channels. Export the gauges too.")
    return strain_table.read([_table(file, group, zone) for group in groups.values()])


def _zone(file: InputFile, clocks: list[_Channel]) -> float | None:
    """The start is in the computer's local time. An amplifier's own clock, in Unix time, shows the zone."""
    for clock in clocks:
        offset = clock.start - float(clock.read(file, 0, 1)[0])
        if abs(offset) < 15 * HOUR:
            return round(offset / 900) * 900.0
    return None


def _table(file: InputFile, channels: list[_Channel], zone: float | None) -> Table:
    head = channels[0]
    if not (0 < head.interval < DAY and 0 < head.start < 1e10):
        raise file.error(f'channel "{head.name}" has no start time or sample rate. Export the data from catman again.')

    def piece(first: int, count: int) -> list[np.ndarray]:
        time = head.start - (zone or 0) + np.arange(first, first + count) * head.interval
        return [np.round(time * 1e6).astype("datetime64[us]"), *(each.read(file, first, count) for each in channels)]

    units = {"time" if zone is None else "time (UTC)": None} | {channel.name: channel.unit for channel in channels}
    if len(units) <= len(channels):
        raise file.error("two channels have the same name. Rename one of the channels in catman.")
    return strain_table.table_of_channels(file, units, head.length, piece)


def _channels(stream: BinaryIO) -> list[_Channel]:
    def take(layout: str) -> Any:
        return struct.unpack(f"<{layout}", stream.read(struct.calcsize(f"<{layout}")))[0]

    def block(size_layout: str = "H") -> bytes:
        return stream.read(min(take(size_layout), 2**24))

    def text() -> str:
        raw = block()
        try:
            return raw.decode()
        except UnicodeDecodeError:
            return raw.decode("cp1252", "replace")

    offset = take("2xI")
    for _ in range(33):  # A comment and reserved strings.
        block()
    count = take("H")
    stream.read(4 * (count + 2))
    channels = []
    for _ in range(count):
        length = take("2xI")
        name = text()
        unit = text()
        block()  # A comment.
        day = take("4xd")
        extended = block("I")
        stream.read(8 * take("2xB") + 2)  # Linearisation points.
        block()  # A formula.
        block("I")  # The sensor's description.
        interval = struct.unpack_from("<d", extended, 8)[0] / 1000
        sample_type = _SAMPLE_TYPES[extended[_EXPORT_FORMAT_AT] if len(extended) > _EXPORT_FORMAT_AT else 0]
        if length:
            channels.append(_Channel(name, unit, length, (day - _DAYS_TO_1970) * DAY, interval, sample_type, offset))
            offset = channels[-1].end
    return channels
