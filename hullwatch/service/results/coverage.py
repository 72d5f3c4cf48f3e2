"""For which days a ship has positions, sea states and strain, and where the gaps are."""

from datetime import date
from itertools import pairwise
from typing import Literal

import numpy as np
import pandas as pd
from pydantic import BaseModel

from hullwatch.models.days import as_day
from hullwatch.models.units import DAY, Array
from hullwatch.service.assessments.details import Assessment
from hullwatch.service.memo import Memo
from hullwatch.storage import queries

Level = Literal["none", "part", "whole"]
_LEVELS: tuple[Level, ...] = ("none", "part", "whole")
_WHOLE = 0.9


class Stretch(BaseModel):
    """Days in a row, the last included. A day is `whole` with nine tenths of its hours."""

    first: date
    last: date
    level: Level

    @property
    def days(self) -> int:
        return (self.last - self.first).days + 1


class Coverage(BaseModel):
    vessel: str
    data: Literal["position", "sea state", "strain"]
    """Time in port needs no sea state, and counts as having one."""
    gauge: str | None
    share: float
    """Of the time since delivery."""
    stretches: list[Stretch]


_COVERAGE: Memo[list[Coverage]] = Memo(2000)


def coverage_of(assessment: Assessment) -> list[Coverage]:
    return _COVERAGE.get(assessment.revision, lambda: _work_out(assessment))


def _work_out(assessment: Assessment) -> list[Coverage]:
    session = assessment.session
    vessel = assessment.ledger.definition.vessel
    start, end = assessment.ledger.definition.delivered, assessment.ledger.until
    if end <= start:
        return []
    edges = np.append(np.arange(start, end, DAY), end)

    def coverage(data: str, spans: pd.DataFrame, gauge: str | None = None) -> Coverage:
        seconds = _seconds_between(edges, spans["start_at"].to_numpy(), spans["end_at"].to_numpy())
        levels = (seconds > 1).astype(int) + (seconds >= _WHOLE * np.diff(edges))
        stretches = [
            Stretch(first=as_day(edges[first]), last=as_day(edges[after - 1]), level=_LEVELS[levels[first]])
            for first, after in pairwise([0, *(np.flatnonzero(np.diff(levels)) + 1), len(levels)])
        ]
        about = {"vessel": vessel.id, "data": data, "gauge": gauge, "share": seconds.sum() / np.ptp(edges)}
        return Coverage.model_validate(about | {"stretches": stretches})

    logged = queries.results.logged_spans(session, vessel=vessel.id, start=start, end=end)
    found = [coverage("position", logged), coverage("sea state", logged[logged["has_sea"] > 0])]
    for gauge in vessel.gauges:
        windows = queries.strain.measured_damage(session, vessel=vessel.id, gauge=gauge.id, start=start, end=end)
        found.append(coverage("strain", windows, gauge.id))
    return found


def _seconds_between(edges: Array, start: Array, end: Array) -> Array:
    if not len(start):
        return np.zeros(len(edges) - 1)
    end = np.minimum(end, np.append(start[1:], np.inf))
    so_far = np.repeat(np.append(0, (end - start).cumsum()), 2)[1:-1]
    return np.diff(np.interp(edges, np.column_stack([start, end]).ravel(), so_far))
