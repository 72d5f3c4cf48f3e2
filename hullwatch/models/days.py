"""Calendar days, and the seconds since 1970 that the models count in. All are UTC."""

from calendar import monthrange
from datetime import date, timedelta

from hullwatch.models.units import DAY

# The times that Hullwatch takes: from 1900 to 2100.
EARLIEST, LATEST = -2_208_988_800.0, 4_102_444_800.0
_EPOCH = date(1970, 1, 1)


def midnight(day: date) -> float:
    return (day - _EPOCH).days * DAY


def as_day(seconds: float) -> date:
    return _EPOCH + timedelta(seconds=float(seconds))


def months_after(day: date, months: int) -> date:
    """The same day of the month, or the month's last day if the month is too short."""
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return date(year, month + 1, min(day.day, monthrange(year, month + 1)[1]))
