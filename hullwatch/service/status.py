"""A vessel's last assessment, and its details' figures over any period."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime

from hullwatch.errors import StorageError
from hullwatch.service.assess import assess
from hullwatch.service.assessments.details import Assessment, DetailStatus, load_assessment, urgency
from hullwatch.service.assessments.fleet import detail_statuses, vessel_status
from hullwatch.service.periods import checked_period
from hullwatch.service.vessels import vessel_ids
from hullwatch.storage.store import Store


@contextmanager
def assessment_of(store: Store, vessel: str) -> Iterator[Assessment]:
    """A vessel that was never assessed has no figures to show, so it is assessed first."""
    for attempt in ("read", "read again"):
        with store.reading() as session:
            vessel_ids(session, vessel)
            if assessment := load_assessment(session, vessel):
                yield assessment
                return
        if attempt == "read":
            (result,) = assess(store, as_of=datetime.now(UTC), vessel=vessel)
    raise StorageError(f"{vessel} could not be assessed: {result.error}")


def last_statuses(assessment: Assessment) -> list[DetailStatus]:
    """The stored ones, whose flags hold the risk even while the next assessment is half done."""
    ship = vessel_status(assessment.session, assessment.ledger.definition.vessel.id)
    return detail_statuses(assessment.session, ship) or assessment.statuses()


def status(
    store: Store, *, vessel: str | None = None, start: datetime | None = None, end: datetime | None = None
) -> list[DetailStatus]:
    """A row a detail, worst first. `end` defaults to the time of the last assessment."""
    checked_period(start, end)
    with store.reading() as session:
        vessels = vessel_ids(session, vessel)
    rows = []
    for each in vessels:
        with assessment_of(store, each) as assessment:
            rows += assessment.statuses(start, end) if start or end else last_statuses(assessment)
    return sorted(rows, key=urgency)
