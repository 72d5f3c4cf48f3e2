"""Places inspections in a ship's surveys, so that no detail's risk passes its target.

It goes through the surveys in order, and takes each planned inspection to find nothing. Opening a space is the
cost, so what must be done in one takes along all that would otherwise open it again.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np

from hullwatch.models.planning.crack_risk import THOROUGHNESS, Belief, Conditions, InspectionMethod, yearly_probability
from hullwatch.models.units import YEAR, Array

Why = Literal["due", "space open"]
# Cheapest first, with the hours for one detail.
METHOD_HOURS: dict[InspectionMethod, float] = {"close-visual": 0.5, "magnetic-particle": 2.0}
# A second look by the same method so soon would miss the same crack.
_TOO_SOON = 0.4 * YEAR
# A look in a space that is open costs about this share of opening it.
_WORTH_A_LOOK = 1 / 30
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
    if detail.due < aim:
        method, after = _best(detail, time, aim, conditions)
        if must and (method is None or after.due < max(following.start, min(following.day, time + _TOO_SOON))):
            return None, after
        if must or (method and after.due >= min(aim, detail.due + YEAR)):
            return method, after
    # A yearly target alone would never look for a crack that got through unseen, a little likelier every year.
    cracked = detail.belief.probability(np.interp([time], detail.times, detail.cdr))[0]
    if cracked > _WORTH_A_LOOK * detail.target and time - detail.last_look[0] > _TOO_SOON:
        return "close-visual", detail.after(time, "close-visual", conditions)
    return None


def _best(detail: Watched, time: float, aim: float, conditions: Conditions) -> tuple[InspectionMethod | None, Watched]:
    """The cheapest method that holds the risk until `aim`, else the best."""
    best: tuple[InspectionMethod | None, Watched] = None, detail
    for method in METHOD_HOURS:
        if time - detail.last_look[0] > _TOO_SOON or THOROUGHNESS[method] > THOROUGHNESS[detail.last_look[1]]:
            best = method, detail.after(time, method, conditions)
            if best[1].due >= aim:
                break
    return best
