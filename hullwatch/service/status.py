"""A vessel's last assessment, and its details' figures over any period."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime

from hullwatch.arguments import TimeLike, as_time, require_store, require_type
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
    """The stored rows. Their flags include the crack risk, even while the next assessment is still running."""
    ship = vessel_status(assessment.session, assessment.ledger.definition.vessel.id)
    return detail_statuses(assessment.session, ship) or assessment.statuses()


def status(
    store: Store, *, vessel: str | None = None, start: TimeLike | None = None, end: TimeLike | None = None
) -> list[DetailStatus]:
    """The fatigue figures of every detail, worst first. A vessel that was never assessed is assessed first.

    Args:
        store: An open store, from `with open_store(...) as store`.
        vessel: A vessel's id. None for the whole fleet.
        start: The start of the period that `damage` and `hours` cover: a datetime, a date or ISO 8601 text, in UTC
            unless it has a zone. Delivery by default.
        end: The end of that period, and the time of `cdr`. The time of the last assessment by default.

    Returns:
        A list with one row for each detail, with the fields of `hullwatch status --json`: among them `vessel`,
        `detail`, `flag`, `cdr` (no unit), `remaining_life_years`, and `damage` and `hours` by source.

    Equation:
        The cumulative damage ratio is CDR = carried-in + measured + predicted + assumed damage, since the detail
        was built or last renewed.
    """
    require_store(store, Store)
    if vessel is not None:
        require_type(vessel, str, "vessel", "a vessel's id, as text")
    start = None if start is None else as_time(start, "start")
    end = None if end is None else as_time(end, "end")
    checked_period(start, end)
    with store.reading() as session:
        vessels = vessel_ids(session, vessel)
    rows = []
    for each in vessels:
        with assessment_of(store, each) as assessment:
            rows += assessment.statuses(start, end) if start or end else last_statuses(assessment)
    return sorted(rows, key=urgency)
