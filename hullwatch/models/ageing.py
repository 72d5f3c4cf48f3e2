"""A detail through its life: thinner plate raises the stress, and a failed coating or a repair changes the curve."""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from hullwatch.models.fatigue.curves import SNCurve
from hullwatch.models.prediction import DetailModel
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


@dataclass(frozen=True)
class Ageing:
    thickness: tuple[tuple[float, float], ...] = ()
    """Rising times with the thickness then, from the new plate on. Linear between them, and level after the last."""
    coating_fails: float | None = None
    corroded_curve: SNCurve | None = None
    new_lives: tuple[NewLife, ...] = ()

    def _life_at(self, time: float, new: SNCurve) -> NewLife:
        first = NewLife(-np.inf, new, self.corroded_curve, 1.0)
        return next((life for life in reversed(self.new_lives) if life.start <= time), first)

    def curve_at(self, time: float, new: SNCurve) -> SNCurve:
        life, has_failed = self._life_at(time, new), self.coating_fails is not None and time >= self.coating_fails
        return life.corroded_curve if has_failed and life.corroded_curve else life.curve

    def scf_factor_at(self, time: float) -> float:
        return next((life.stress_factor for life in reversed(self.new_lives) if life.start <= time), 1.0)

    def thickness_at(self, time: float) -> float | None:
        return float(np.interp(time, *np.transpose(self.thickness))) if self.thickness else None

    def at(self, time: float, new: DetailModel) -> DetailModel:
        now = self.thickness_at(time)
        factor = self.scf_factor_at(time) * (self.thickness[0][1] / now if now else 1)
        return replace(new.times(factor), curve=self.curve_at(time, new.curve))

    def stages(self, new: DetailModel) -> list[tuple[float, float, DetailModel]]:
        """Spans that cover all time, each with the detail as it then is. They change at midnight."""
        cuts = {-np.inf, np.inf, *([] if self.coating_fails is None else [self.coating_fails])}
        cuts |= {life.start for life in self.new_lives}
        for (start, _), (end, _) in pairwise(self.thickness):
            cuts |= set((np.linspace(start, end, int(np.ceil((end - start) / _STEP)) + 1) // DAY * DAY).tolist())
        spans = list(pairwise(sorted(cuts)))
        middles = [
            start if end == np.inf else end - 1 if start == -np.inf else (start + end) / 2 for start, end in spans
        ]
        return [(*span, self.at(middle, new)) for span, middle in zip(spans, middles, strict=True)]
