"""A detail as it corrodes: thinner plate raises the stress, and a failed coating brings a poorer curve."""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from hullwatch.models.fatigue.curves import SNCurve
from hullwatch.models.prediction import DetailModel
from hullwatch.models.units import DAY, YEAR

# Thinning is followed in steps, each evaluated at its middle.
_STEP = 2 * YEAR


@dataclass(frozen=True)
class Ageing:
    thickness: tuple[tuple[float, float], ...] = ()
    """Rising times with the thickness then, from the new plate on. Linear between them, and level after the last."""
    coating_fails: float | None = None
    corroded_curve: SNCurve | None = None

    def curve_at(self, time: float, new: SNCurve) -> SNCurve:
        has_failed = self.coating_fails is not None and time >= self.coating_fails
        return self.corroded_curve if has_failed and self.corroded_curve else new

    def thickness_at(self, time: float) -> float | None:
        return float(np.interp(time, *np.transpose(self.thickness))) if self.thickness else None

    def at(self, time: float, new: DetailModel) -> DetailModel:
        now = self.thickness_at(time)
        return replace(new.times(self.thickness[0][1] / now if now else 1), curve=self.curve_at(time, new.curve))

    def stages(self, new: DetailModel) -> list[tuple[float, float, DetailModel]]:
        """Spans that cover all time, each with the detail as it then is. They change at midnight."""
        cuts = {-np.inf, np.inf, *([] if self.coating_fails is None else [self.coating_fails])}
        for (start, _), (end, _) in pairwise(self.thickness):
            cuts |= set((np.linspace(start, end, int(np.ceil((end - start) / _STEP)) + 1) // DAY * DAY).tolist())
        spans = list(pairwise(sorted(cuts)))
        middles = [
            start if end == np.inf else end - 1 if start == -np.inf else (start + end) / 2 for start, end in spans
        ]
        return [(*span, self.at(middle, new)) for span, middle in zip(spans, middles, strict=True)]
