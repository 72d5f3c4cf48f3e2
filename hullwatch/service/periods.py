"""Times that a user gives."""

from datetime import datetime

from hullwatch.errors import InputError
from hullwatch.ingest.report import as_seconds
from hullwatch.models.days import EARLIEST, LATEST
from hullwatch.models.spans import Span


def parse_time(text: str) -> datetime:
    """ISO 8601 alone: a lenient parser takes 2024 or 20240304 for seconds since 1970."""
    try:
        return datetime.fromisoformat(text)
    except ValueError:
        raise InputError(f"{text} is no time. Write 2024-03-04 or 2024-03-04T12:00Z.") from None


def checked_time(moment: datetime) -> float:
    """Seconds since 1970. A time with no zone is UTC."""
    if not (1 < moment.year < 9999 and EARLIEST <= as_seconds(moment) < LATEST):
        raise InputError(f"{moment.isoformat()} is outside the years 1900 to 2099. Check the date.")
    return as_seconds(moment)


def checked_period(start: datetime | None, end: datetime | None, default_end: float = LATEST) -> Span:
    period = checked_time(start) if start else EARLIEST, checked_time(end) if end else default_end
    if start and period[0] > period[1]:
        remedy = "Swap them." if end else "The ledger ends there: give an end too."
        raise InputError(f"The period starts at {start:%Y-%m-%d %H:%M}, after its end. {remedy}")
    return period
