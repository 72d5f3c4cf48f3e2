"""The fleet at a glance, and one detail in full."""

from collections import Counter
from datetime import date, datetime
from typing import Literal

import numpy as np
from pydantic import BaseModel

from hullwatch.errors import NotFoundError, StorageError, suggest
from hullwatch.ingest.fleet.schema import Detail, OperatingProfile, Vessel
from hullwatch.ingest.report import as_datetime
from hullwatch.models.ledger import DAMAGE_ENTRIES, ENTRIES
from hullwatch.models.planning.flags import FLAGS, Flag
from hullwatch.models.units import DAY, HOUR
from hullwatch.service.gauges import GaugeSummary, summarise_gauges
from hullwatch.service.status import (
    Assessment,
    CdrBySource,
    Damage,
    DetailStatus,
    Hours,
    assessment_of,
    urgency,
)
from hullwatch.service.store import Store
from hullwatch.service.vessels import definitions

_SOURCES = ("measured", "predicted", "assumed")


class VesselOverview(BaseModel):
    id: str
    name: str | None
    type: str | None
    ship_class: str | None
    delivered: date
    simulated: bool
    climate: str
    operating_profile: OperatingProfile
    last_fix: datetime | None
    flags: dict[Flag, int]
    details: list[DetailStatus]
    """Worst first. Empty where the vessel could never be assessed."""
    error: str | None


class HistoryPoint(BaseModel):
    start: datetime
    end: datetime
    cdr: float
    """At the end of the period."""
    cdr_by_source: CdrBySource
    damage: Damage
    hours: Hours


class DetailOverview(BaseModel):
    vessel: VesselOverview
    status: DetailStatus
    definition: Detail
    gauges: list[GaugeSummary]


def fleet_overview(store: Store, *, vessel: str | None = None) -> list[VesselOverview]:
    """Most urgent first."""
    with store.reading() as session:
        fleet = definitions(session, vessel)
    overviews = []
    for each, definition in fleet.items():
        try:
            with assessment_of(store, each) as assessment:
                overviews.append(_overview(definition.vessel, assessment, assessment.failure))
        except StorageError as error:
            overviews.append(_overview(definition.vessel, None, str(error)))
    return sorted(overviews, key=lambda overview: urgency(overview.details[0]) if overview.details else (-len(FLAGS),))


def most_urgent(vessels: list[VesselOverview]) -> list[DetailStatus]:
    """The fleet's flagged details, worst first."""
    return sorted((row for vessel in vessels for row in vessel.details if row.flag != "ok"), key=urgency)


def _overview(vessel: Vessel, assessment: Assessment | None, error: str | None) -> VesselOverview:
    details = sorted(assessment.statuses(), key=urgency) if assessment else []
    last_fix = assessment.session.all("logged_time", vessel=vessel.id)[0]["end"] if assessment else None
    counts = Counter(row.flag for row in details)
    return VesselOverview(
        **vessel.model_dump(
            include={"id", "name", "type", "ship_class", "delivered", "simulated", "climate", "operating_profile"}
        ),
        last_fix=None if last_fix is None else as_datetime(last_fix),
        flags={flag: counts[flag] for flag in FLAGS},
        details=details,
        error=error,
    )


def _find(assessment: Assessment, detail: str) -> Detail:
    vessel = assessment.ledger.definition.vessel
    known = {each.id: each for each in vessel.details}
    if detail not in known:
        remedy = "It may be new: run `hullwatch assess`." if assessment.is_stale else suggest(detail, known)
        raise NotFoundError(f"{vessel.id} has no detail {detail}. {remedy}")
    return known[detail]


def detail_overview(store: Store, *, vessel: str, detail: str) -> DetailOverview:
    with assessment_of(store, vessel) as assessment:
        definition = _find(assessment, detail)
        overview = _overview(assessment.ledger.definition.vessel, assessment, assessment.failure)
        gauges = [gauge for gauge in summarise_gauges(assessment) if gauge.detail == detail]
    (row,) = (row for row in overview.details if row.detail == detail)
    return DetailOverview(vessel=overview, status=row, definition=definition, gauges=gauges)


def detail_history(
    store: Store, *, vessel: str, detail: str, by: Literal["day", "month", "year"] = "month"
) -> list[HistoryPoint]:
    """The ledger from delivery on, with the CDR after each period."""
    with assessment_of(store, vessel) as assessment:
        definition, ledger = _find(assessment, detail), assessment.ledger
        starts, entries = ledger.days(detail)
    if not len(starts):
        return []
    ends = np.minimum(starts + DAY, ledger.until)
    so_far = entries[:, DAMAGE_ENTRIES].cumsum(axis=0)
    periods = starts.astype("datetime64[s]").astype(f"datetime64[{by[0].upper()}]")
    firsts = np.unique(periods, return_index=True)[1]
    lasts, points = np.append(firsts[1:], len(starts)) - 1, []
    for first, last, row in zip(firsts, lasts, np.add.reduceat(entries, firsts), strict=True):
        sums, end = dict(zip(ENTRIES, row.tolist(), strict=True)), float(ends[last])
        replaced = so_far[starts < ledger.definition.counted_from(definition, end)][-1:].sum(axis=0)
        by_source = dict(zip(_SOURCES, (so_far[last] - replaced).tolist(), strict=True))
        by_source["carried_in"] = ledger.definition.carried_in(definition, end)
        point = HistoryPoint(
            start=as_datetime(starts[first]),
            end=as_datetime(end),
            cdr=sum(by_source.values()),
            cdr_by_source=CdrBySource(**by_source),
            damage=Damage(**{source: sums[source] for source in _SOURCES}),
            hours=Hours(**{source: sums[f"{source}_s"] / HOUR for source in (*_SOURCES, "port")}),
        )
        points.append(point)
    return points
