"""What a reader did to a file, so that no intervention is silent."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta
from typing import Literal

import numpy as np
from pydantic import BaseModel

from hullwatch.models.units import Indices

Action = Literal["set aside", "mended", "kept"]
_EXAMPLES = 5
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"


def as_datetime(seconds: float) -> datetime:
    return _EPOCH + timedelta(seconds=float(seconds))


def as_seconds(moment: datetime) -> float:
    """A time without a zone is UTC."""
    return (moment if moment.tzinfo else moment.replace(tzinfo=UTC)).timestamp()


def clock_text(seconds: float) -> str:
    return f"{as_datetime(seconds):%Y-%m-%d %H:%M:%S}Z"


def channel_cause(channel: str, cause: str) -> str:
    """The `cause` of an intervention in one channel. Stored reports hold this form, so the form must not change."""
    return f"{channel}, {cause}"


def cause_in_channel(channel: str, stored_cause: str) -> str | None:
    """The reverse of `channel_cause`, in upper or lower case. None if the cause is not about this channel."""
    prefix = channel_cause(channel, "").casefold()
    folded = stored_cause.casefold()
    if not folded.startswith(prefix) or folded == prefix:
        return None
    # Counted from the end, because case folding can change the length of a channel's name.
    return stored_cause[len(prefix) - len(folded) :]


class Intervention(BaseModel):
    action: Action
    cause: str
    unit: str
    count: int = 0
    where: list[str] = []
    """The first few rows or times."""

    def __str__(self) -> str:
        more = ", ..." if self.count > len(self.where) and self.unit == "row" else ""
        where = f" ({', '.join(self.where)}{more})" if self.where else ""
        return f"{counted(self.count, self.unit)} {self.action}: {self.cause}{where}."


class Report:
    def __init__(self) -> None:
        self.format = ""
        self.notes: list[str] = []
        self.bad_rows = 0
        self.has_slow_signal = False
        """Some samples were set aside because they were too far apart to show waves."""
        self._interventions: dict[tuple[str, str, str], Intervention] = {}

    @property
    def interventions(self) -> list[Intervention]:
        return list(self._interventions.values())

    @contextmanager
    def afterwards(self) -> Iterator["Report"]:
        """A second report, added to this one at the end, so that two threads always give the same order."""
        later = Report()
        yield later
        for text in later.notes:
            self.note(text)
        for each in later.interventions:
            self.count(each.action, each.cause, each.count, each.unit, each.where)
        self.bad_rows += later.bad_rows
        self.has_slow_signal |= later.has_slow_signal

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def withdraw(self, text: str) -> None:
        """Takes back a note whose assumption turned out to be wrong."""
        if text in self.notes:
            self.notes.remove(text)

    def count(self, action: Action, cause: str, count: int, unit: str, where: Sequence[str] = ()) -> None:
        if count:
            blank = Intervention(action=action, cause=cause, unit=unit)
            entry = self._interventions.setdefault((action, cause, unit), blank)
            entry.count += int(count)
            entry.where = [*entry.where, *where][:_EXAMPLES]

    def set_aside(self, cause: str, rows: Sequence[int] | Indices, *, sheet: str = "", bad: bool = True) -> None:
        """Rows left out. Rows that are not `bad`, such as repeats, do not count towards refusing the file."""
        self.count("set aside", cause, len(rows), "row", _name_rows(rows, sheet))
        if bad:
            self.bad_rows += len(rows)

    def mended(self, cause: str, rows: Sequence[int] | Indices, *, sheet: str = "") -> None:
        self.count("mended", cause, len(rows), "row", _name_rows(rows, sheet))


def _name_rows(rows: Sequence[int] | Indices, sheet: str) -> list[str]:
    return [f"{sheet} row {row}".strip() for row in np.asarray(rows[:_EXAMPLES]).tolist()]
