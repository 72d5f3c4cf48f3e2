"""The CDR ahead, month by month, with its band."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hullwatch.models.interpolation import month_of
from hullwatch.models.units import YEAR, Array

MONTH = YEAR / 12
YEARS_AHEAD = 100
_P90 = 1.2816


@dataclass(frozen=True)
class Forecast:
    times: Array
    cdr: Array
    """The median."""
    spread: Array
    """The standard deviation of its logarithm."""

    @cached_property
    def band(self) -> Array:
        """P10, P50 and P90, a row each."""
        return self.cdr * np.exp(np.outer([-_P90, 0, _P90], self.spread))

    def lives(self, allowable: float) -> list[float | None]:
        """P10, P50 and P90 of the years left. None is beyond the forecast."""
        reached = (time_at(self.times, np.maximum.accumulate(cdr), allowable) for cdr in self.band[::-1])
        return [None if time is None else (time - float(self.times[0])) / YEAR for time in reached]


def time_at(times: Array, rising: Array, level: float) -> float | None:
    return None if rising[-1] < level else float(times[0] if rising[0] >= level else np.interp(level, rising, times))


def forecast(
    now: float,
    cdr: float,
    by_month: Array,
    later: Sequence[tuple[float, float]],
    model_spread: float,
    year_scatter: float,
) -> Forecast:
    """`by_month` is the damage a second in January to December, and `later` holds factors on it from given times on.

    The model's error runs through past and future. The weather's, `year_scatter` of a year's damage, averages out.
    """
    times = now + MONTH * np.arange(12 * YEARS_AHEAD + 1)
    middles = times[:-1] + MONTH / 2
    # Twelfths of a year drift against the calendar by under a day in a century.
    month = (month_of(middles)[0] - 1 + np.arange(len(middles))) % 12
    factor = np.ones(len(middles))
    for time, value in later:
        factor[middles >= time] = value
    steps = by_month[month] * factor * MONTH
    median = cdr + np.append(0, steps.cumsum())
    weather = year_scatter**2 * 12 * np.append(0, (steps**2).cumsum()) / np.maximum(median, 1e-150) ** 2
    return Forecast(times, median, np.sqrt(model_spread**2 + np.log1p(weather)))
