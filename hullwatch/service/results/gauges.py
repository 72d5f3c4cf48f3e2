"""What each gauge has measured: in all, and window by window. Stresses are at the hot spot."""

from datetime import datetime

from pydantic import BaseModel

from hullwatch.models.units import HOUR
from hullwatch.service.assessments.details import Assessment
from hullwatch.service.memo import Memo
from hullwatch.service.periods import checked_period
from hullwatch.service.status import assessment_of
from hullwatch.service.vessels import vessel_ids
from hullwatch.storage import queries
from hullwatch.storage.store import Store


class GaugeSummary(BaseModel):
    vessel: str
    gauge: str
    detail: str
    start: datetime | None = None
    end: datetime | None = None
    hours: float = 0.0
    damage: float = 0.0
    vibration_share: float | None = None
    """Of the damage, what whipping and springing add to the wave-frequency band's."""
    slow_share: float | None = None
    """And what still-water and thermal change, and cycles that span windows, add to those."""
    slams: int | None = None


class GaugeWindow(BaseModel):
    """All but the damage is null for a histogram that was counted on board."""

    start: datetime
    end: datetime
    damage: float
    dynamic_damage: float | None
    """Without the slow part."""
    wave_damage: float | None
    """Without the slow part and the vibration."""
    mean_mpa: float | None
    minimum_mpa: float | None
    maximum_mpa: float | None
    deviation_mpa: float | None
    zero_crossing_period_s: float | None
    slams: int | None


def list_gauges(store: Store, *, vessel: str | None = None) -> list[GaugeSummary]:
    with store.reading() as session:
        vessels = vessel_ids(session, vessel)
    found = []
    for each in vessels:
        with assessment_of(store, each) as assessment:
            found += summarise_gauges(assessment)
    return found


_SUMMARIES: Memo[list[GaugeSummary]] = Memo(200)


def summarise_gauges(assessment: Assessment) -> list[GaugeSummary]:
    return _SUMMARIES.get(assessment.revision, lambda: _summarise(assessment))


def _summarise(assessment: Assessment) -> list[GaugeSummary]:
    vessel = assessment.ledger.definition.vessel
    totals = {row["gauge_id"]: row for row in queries.strain.gauge_totals(assessment.session, vessel=vessel.id)}
    summaries = []
    for gauge in vessel.gauges:
        summary = GaugeSummary(vessel=vessel.id, gauge=gauge.id, detail=gauge.detail)
        if row := totals.get(gauge.id):
            summary.start, summary.end = row["start"], row["end"]
            summary.hours = row["seconds"] / HOUR
            summary.damage = row["damage"]
            summary.slams = row["slams"]
            whole, dynamic, wave = row["sampled_damage"], row["dynamic_damage"], row["wave_damage"]
            if whole and dynamic is not None and wave is not None:
                summary.vibration_share = max(dynamic - wave, 0) / whole
                summary.slow_share = max(whole - dynamic, 0) / whole
        summaries.append(summary)
    return summaries


def gauge_windows(
    store: Store,
    *,
    vessel: str,
    gauge: str,
    start: datetime | None = None,
    end: datetime | None = None,
    limit: int | None = None,
) -> list[GaugeWindow]:
    first, last = checked_period(start, end)
    with assessment_of(store, vessel) as assessment:
        assessment.gauge(gauge)
        rows = queries.strain.gauge_windows(
            assessment.session, vessel=vessel, gauge=gauge, start=first, end=last, limit=limit
        )
    return [GaugeWindow(**row) for row in rows]
