"""The figures that the alert rules go by. Each title is its label on the page of the rules."""

from typing import Annotated

from pydantic import Field

from hullwatch.fleet.keys import Keys

Days = Annotated[float, Field(gt=0, le=3660)]
Shares = Annotated[list[Annotated[float, Field(gt=0, le=10)]], Field(max_length=10)]


class Thresholds(Keys):
    cdr_shares: Shares = Field([0.5, 0.8, 1.0], title="CDR passes these shares of the allowable")
    heavy_weather_hs_m: float = Field(7.0, gt=0, le=25, title="Heavy weather from a wave height of, m")
    mismatch_ratio: float = Field(3.0, gt=1, le=1000, title="Gauge and prediction differ, times")
    silent_gauge_days: Days = Field(7, title="A gauge is silent after, days")
    stale_log_days: Days = Field(14, title="A log is stale after, days")
    overdue_days: float = Field(7, ge=0, le=366, title="Work is overdue after, days")
    recent_days: Days = Field(30, title="An event is history after, days")
    summary_above: int = Field(5, ge=1, le=1000, title="One summary for more alerts than")
