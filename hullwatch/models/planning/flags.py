"""What to do about a detail, and why."""

from dataclasses import dataclass
from math import floor
from typing import Literal

Flag = Literal["ok", "watch", "inspect", "repair"]
FLAGS: tuple[Flag, ...] = ("ok", "watch", "inspect", "repair")


@dataclass(frozen=True)
class FlagRules:
    """Shares are of the allowable CDR; years are those left until it is reached."""

    watch_share: float = 0.5
    watch_years: float = 5.0
    inspect_share: float = 0.8
    inspect_years: float = 2.5
    repair_cdr: float = 1.0


def remaining_life(cdr: float, allowable: float, rate_per_year: float) -> float | None:
    """Years until the allowable CDR at this rate. None where no damage accrues."""
    if cdr >= allowable:
        return 0.0
    return (allowable - cdr) / rate_per_year if rate_per_year > 0 else None


def flag_detail(cdr: float, allowable: float, years_left: float | None, rules: FlagRules) -> tuple[Flag, str]:
    """The flag and its reason."""
    share = cdr / allowable
    if share >= 1:
        passed = f"CDR {_figure(cdr)} has reached the allowable {allowable:g}"
        if cdr >= rules.repair_cdr:
            return "repair", f"{passed}: the fatigue life is used up. Inspect now and plan a renewal."
        return "inspect", f"{passed}. Inspect at the first opportunity."
    # The words never show a threshold that has not been reached.
    unreached = (limit for limit in (rules.watch_share, rules.inspect_share, 1) if share < limit)
    percent = max(min(round(share * 100), *(round(limit * 100) - 1 for limit in unreached)), 0)
    figure = _figure(cdr) if percent == round(share * 100) else f"{floor(cdr * 1000) / 1000:g}"
    used = f"CDR {figure} is {percent}% of the allowable {allowable:g}"
    if years_left is None:
        years_left = float("inf")
    else:
        used += f", which at the rate so far is reached in {_years(years_left)}"
    if share >= rules.inspect_share or years_left <= rules.inspect_years:
        return "inspect", f"{used}. Inspect at the next survey, or before that date if it is sooner."
    if share >= rules.watch_share or years_left <= rules.watch_years:
        return "watch", f"{used}. Look at it whenever the space is open."
    return "ok", f"{used}."


def _figure(cdr: float) -> str:
    return f"{cdr:.2f}" if cdr >= 0.1 else f"{cdr:.2g}"


def _years(years: float) -> str:
    if years > 100:
        return "over 100 years"
    if years < 1 / 6:
        return "under 2 months"
    return f"{years * 12:.0f} months" if years < 2 else f"{years:.{0 if years >= 9.95 else 1}f} years"
