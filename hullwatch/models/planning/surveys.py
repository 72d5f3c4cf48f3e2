"""When a ship is surveyed: the windows of the IMO's enhanced survey programme, and its known dockings."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Literal

import pandas as pd

SurveyKind = Literal["annual", "intermediate", "renewal", "docking", "extra"]


@dataclass(frozen=True)
class Survey:
    """Its window, and the day that it is planned for."""

    kind: SurveyKind
    start: date
    end: date
    day: date


def _after(day: date, months: int) -> date:
    return (pd.Timestamp(day) + pd.DateOffset(months=months)).date()


def surveys_between(cycle_start: date, dockings: Iterable[date], first: date, last: date) -> list[Survey]:
    """Those that are still open on `first`. One whose planned day has passed is planned for `first`."""
    found = [Survey("docking", day, day + timedelta(days=14), day) for day in dockings]
    for cycle in range(max((first.year - cycle_start.year) // 5 - 1, 0), (last.year - cycle_start.year) // 5 + 1):
        months: list[tuple[SurveyKind, int, int, int]] = [("annual", at - 3, at + 3, at) for at in (12, 24, 36, 48)]
        months += [("intermediate", 21, 39, 30), ("renewal", 45, 60, 60)]
        found += [Survey(kind, *(_after(cycle_start, 60 * cycle + each) for each in own)) for kind, *own in months]
    still_open = [Survey(each.kind, each.start, each.end, max(each.day, first)) for each in found if each.end >= first]
    return sorted((each for each in still_open if each.day <= last), key=lambda each: (each.day, each.end))
