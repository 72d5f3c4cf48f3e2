"""Places inspections in a ship's surveys, so that no detail's risk passes its target.

It goes through the surveys in order, and takes each planned inspection to find nothing. Opening a space is the
cost, so what must be done in one takes along all that would otherwise open it again.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np

from hullwatch.models.reliability.crack_risk import (
    THOROUGHNESS,
    Belief,
    Conditions,
    InspectionMethod,
    yearly_probability,
)
from hullwatch.models.units import YEAR, Array

Why = Literal["due", "space open"]
# Cheapest first, with the hours for one detail.
METHOD_HOURS: dict[InspectionMethod, float] = {"close-visual": 0.5, "magnetic-particle": 2.0}
# A second look by the same method so soon would miss the same crack.
_TOO_SOON = 0.4 * YEAR
# In an open space, this many hours are worth catching a crack with the probability of the target.
_HOURS_A_TARGET = 60.0
_FARTHEST_AIM = 5 * YEAR


@dataclass(frozen=True)
class Watched:
    """`cdr` is at `times`, a month apart. `allowable_at` is infinite where that needs no inspection."""

    id: str
    space: str
    target: float
    belief: Belief
    times: Array
    cdr: Array
    allowable_at: float = np.inf
    last_look: tuple[float, InspectionMethod] = (-np.inf, "overall")

    @cached_property
    def risk_due(self) -> float:
        """When the probability for the year ahead passes the target."""
        over = (yearly_probability(self.belief, self.cdr) > self.target) & (self.times[1:-11] > self.last_look[0])
        return float(self.times[max(int(over.argmax()) - 1, 0)]) if over.any() else np.inf

    @property
    def due(self) -> float:
        return min(self.risk_due, self.allowable_at)

    def after(self, time: float, method: InspectionMethod, conditions: Conditions) -> "Watched":
        belief = self.belief.found_clean(float(np.interp(time, self.times, self.cdr)), method, conditions)
        answered = answers_allowable(time, self.allowable_at)
        return replace(
            self, belief=belief, last_look=(time, method), allowable_at=np.inf if answered else self.allowable_at
        )


def answers_allowable(look: float, allowable_at: float) -> bool:
    """After an inspection near the allowable CDR, or past it, the risk alone sets the next."""
    return look >= allowable_at - 1.5 * YEAR


@dataclass(frozen=True)
class Occasion:
    start: float
    day: float
    open_anyway: frozenset[str] = frozenset()


@dataclass(frozen=True)
class Task:
    detail: Watched
    occasion: int | None
    """None where it cannot wait for one."""
    time: float
    method: InspectionMethod | None
    """None where no inspection would do, and the detail needs a repair."""
    why: Why
    next_due: float


def schedule(
    details: Sequence[Watched], occasions: Sequence[Occasion], now: float, conditions: Conditions
) -> list[Task]:
    """The last occasion only marks the end of the plan."""
    watched, tasks = {each.id: each for each in details}, []
    for index in range(-1, len(occasions) - 1):
        following = occasions[index + 1]
        if index < 0:
            due = [each for each in watched.values() if each.due < following.start and following.start > now]
            spaces: frozenset[str] = frozenset()
        else:
            due, spaces = [each for each in watched.values() if each.due < following.day], occasions[index].open_anyway
        for space in sorted(spaces | {each.space for each in due}):
            first_due = min((each.due for each in due if each.space == space), default=np.inf)
            time = max(
                now, first_due if index < 0 else min(occasions[index].day, max(first_due, occasions[index].start))
            )
            opens = (each.day for each in occasions[index + 1 :] if space in each.open_anyway)
            aim = max(min(next(opens, np.inf), time + _FARTHEST_AIM), following.day)
            for detail in [each for each in watched.values() if each.space == space]:
                must = any(each is detail for each in due)
                if task := _task(detail, must, time, aim, following, conditions):
                    method, after = task
                    why: Why = "due" if must else "space open"
                    tasks.append(Task(detail, None if index < 0 else index, time, method, why, after.due))
                    watched[detail.id] = after
                    if method is None:
                        del watched[detail.id]
    return tasks


def _task(
    detail: Watched, must: bool, time: float, aim: float, following: Occasion, conditions: Conditions
) -> tuple[InspectionMethod | None, Watched] | None:
    """What to do about a detail in an open space, if anything, and how it then stands."""
    is_fresh = time - detail.last_look[0] > _TOO_SOON
    options = {
        method: detail.after(time, method, conditions)
        for method in METHOD_HOURS
        if is_fresh or THOROUGHNESS[method] > THOROUGHNESS[detail.last_look[1]]
    }
    cdr = np.interp([time + _FARTHEST_AIM], detail.times, detail.cdr)

    def gain(method: InspectionMethod) -> float:
        """The cracks that it would catch before they are through, or soon after, less the price of its hours."""
        caught = detail.belief.probability(cdr) - options[method].belief.probability(cdr)
        return float(caught[0]) - METHOD_HOURS[method] * detail.target / _HOURS_A_TARGET

    if not must:
        saves_a_visit = [each for each in options if detail.due < aim <= options[each].due]
        chosen = max(saves_a_visit or [each for each in options if gain(each) > 0], key=gain, default=None)
        return None if chosen is None else (chosen, options[chosen])
    enough = max(following.start, min(following.day, time + _TOO_SOON))
    if not (holding := [each for each in options if options[each].due >= enough]):
        return None, detail
    chosen = max([each for each in holding if options[each].due >= aim] or holding[-1:], key=gain)
    return chosen, options[chosen]
