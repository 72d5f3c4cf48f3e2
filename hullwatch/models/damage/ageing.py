"""A detail through its life: thinner plate raises the stress, and a failed coating or a repair changes the curve."""

from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import pairwise
from operator import itemgetter

import numpy as np

from hullwatch.models.damage.prediction import DetailModel
from hullwatch.models.fatigue.curves import SNCurve
from hullwatch.models.units import DAY, YEAR

# Thinning is followed in steps, each evaluated at its middle.
_STEP = 2 * YEAR


@dataclass(frozen=True)
class NewLife:
    start: float
    curve: SNCurve
    corroded_curve: SNCurve | None
    stress_factor: float
    """Its SCF ÷ that as built."""


def thickness_history(
    built: tuple[float, float], readings: Iterable[tuple[float, float]], new_steel: Iterable[float]
) -> tuple[tuple[float, float], ...]:
    """For `Ageing.thickness`. `built` and each reading are a time and a thickness; `new_steel` are times of renewal.

    A reading at the very time of a renewal is of the old steel.
    """
    events = sorted([*((time, False, value) for time, value in readings), *((t, True, built[1]) for t in new_steel)])
    points = [built]
    for time, is_renewal, thickness in events:
        if is_renewal:
            points.append((time, points[-1][1]))
        points.append((time, thickness))
    return tuple(points)


@dataclass(frozen=True)
class Ageing:
    thickness: tuple[tuple[float, float], ...] = ()
    """Rising times with the thickness then, from the new plate on. Linear between them, and level after the last.

    A time comes twice where new steel is put in: with the old thickness, then with the new.
    """
    coating_fails: float | None = None
    """As the fleet file states it. No record ends it."""
    corroded_curve: SNCurve | None = None
    new_lives: tuple[NewLife, ...] = ()
    poor_coating: tuple[tuple[float, float], ...] = ()
    """From each POOR record until the space is recoated, or until infinity."""

    def is_uncoated_at(self, time: float) -> bool:
        """By the stated breakdown, or by a record of POOR coating."""
        has_failed = self.coating_fails is not None and time >= self.coating_fails
        return has_failed or any(start <= time < end for start, end in self.poor_coating)

    def _life_at(self, time: float, new: SNCurve) -> NewLife:
        first = NewLife(-np.inf, new, self.corroded_curve, 1.0)
        return next((life for life in reversed(self.new_lives) if life.start <= time), first)

    def curve_at(self, time: float, new: SNCurve) -> SNCurve:
        life = self._life_at(time, new)
        return life.corroded_curve if self.is_uncoated_at(time) and life.corroded_curve else life.curve

    def scf_factor_at(self, time: float) -> float:
        return next((life.stress_factor for life in reversed(self.new_lives) if life.start <= time), 1.0)

    def thickness_at(self, time: float) -> float | None:
        if not self.thickness:
            return None
        latest = self._latest_point(time)
        return float(np.interp(time, *np.transpose(self.thickness[latest : latest + 2])))

    def diminution_at(self, time: float) -> float:
        """The share of the thickness as built that is lost, by the latest reading of the steel then in place."""
        if not self.thickness:
            return 0.0
        return max(1 - self.thickness[self._latest_point(time)][1] / self.thickness[0][1], 0.0)

    def _latest_point(self, time: float) -> int:
        return max(bisect_right(self.thickness, time, key=itemgetter(0)) - 1, 0)

    def at(self, time: float, new: DetailModel) -> DetailModel:
        now = self.thickness_at(time)
        factor = self.scf_factor_at(time) * (self.thickness[0][1] / now if now else 1)
        return replace(new.times(factor), curve=self.curve_at(time, new.curve))

    def stages(self, new: DetailModel) -> list[tuple[float, float, DetailModel]]:
        """Spans that cover all time, each with the detail as it then is. They change at midnight."""
        cuts = {-np.inf, np.inf, *([] if self.coating_fails is None else [self.coating_fails])}
        cuts |= {life.start for life in self.new_lives}
        cuts |= {time for period in self.poor_coating for time in period}
        for (start, before), (end, after) in pairwise(self.thickness):
            if before != after:
                cuts |= set((np.linspace(start, end, int(np.ceil((end - start) / _STEP)) + 1) // DAY * DAY).tolist())
        spans = list(pairwise(sorted(cuts)))
        middles = [
            start if end == np.inf else end - 1 if start == -np.inf else (start + end) / 2 for start, end in spans
        ]
        return [(*span, self.at(middle, new)) for span, middle in zip(spans, middles, strict=True)]
