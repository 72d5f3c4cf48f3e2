"""The probability of a crack, and what inspections teach about it.

A crack is through the plate when D·Θ ≥ 1, with D the CDR and Θ lognormal. A belief about Θ is a weight for each
point of one fixed grid of its standardised logarithm.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import log
from typing import Literal

import numpy as np

from hullwatch.models.units import Array

InspectionMethod = Literal["overall", "close-visual", "magnetic-particle", "eddy-current"]
Conditions = Literal["good", "normal", "poor"]
# An overall look at a space is given no credit.
THOROUGHNESS: dict[InspectionMethod, int] = {"overall": 0, "close-visual": 1, "magnetic-particle": 2, "eddy-current": 2}

FIRST_DEPTH = 0.15
LENGTH_TO_DEPTH = 5.0
_BY_DEPTH: dict[Conditions, tuple[float, float]] = {"good": (0.40, 1.43), "normal": (0.45, 0.90), "poor": (1.16, 0.90)}
_BY_LENGTH = (37.15, 0.954)
_BEST_DETECTION = 0.95
_MINER_SCATTER = 0.3
# A crack may have another cause than fatigue, so one where none is possible must not upset its whole class.
_OTHER_CAUSE = 1e-5

_STEP = 0.01
_GRID = np.arange(-7, 7, _STEP) + _STEP / 2
_EDGES = np.append(_GRID - _STEP / 2, _GRID[-1] + _STEP / 2)
# Half the variance is shared by like details, so given its value z the rest is normal about z/√2.
_SHARED = np.linspace(-7, 7, 113)
_JOINT = np.exp(-(_SHARED[:, None] ** 2) / 2 - (_GRID - _SHARED[:, None] / 2**0.5) ** 2)
_JOINT /= _JOINT.sum()
_SHARED_PRIOR = _JOINT.sum(axis=1)


def crack_depth(x: Array, thickness: float) -> Array:
    """In mm, at x = D·Θ, by Paris' law with m = 3."""
    return (FIRST_DEPTH**-0.5 - np.minimum(x, 1) * (FIRST_DEPTH**-0.5 - thickness**-0.5)) ** -2


def detection(x: Array, thickness: float, method: InspectionMethod, conditions: Conditions) -> Array:
    if method == "overall":
        return np.zeros_like(x)
    by_length = method == "close-visual"
    half, slope = _BY_LENGTH if by_length else _BY_DEPTH[conditions]
    size = crack_depth(x, thickness) * (LENGTH_TO_DEPTH if by_length else 1)
    return np.where(x >= 1, _BEST_DETECTION, np.minimum(1 - 1 / (1 + (size / half) ** slope), _BEST_DETECTION))


@dataclass(frozen=True, eq=False)
class Belief:
    """About one life of one detail. Before `pooled`, the weights are only the likelihood of its own evidence."""

    log_median: float
    log_deviation: float
    thickness: float
    weights: Array

    @classmethod
    def unseen(cls, curve_deviation: float, slope: float, stress_uncertainty: float, thickness: float) -> "Belief":
        variance = (
            (curve_deviation * log(10)) ** 2 + log(1 + _MINER_SCATTER**2) + slope**2 * log(1 + stress_uncertainty**2)
        )
        return cls(-2 * curve_deviation * log(10), variance**0.5, thickness, np.ones(len(_GRID)))

    def found_clean(self, cdr: float, method: InspectionMethod, conditions: Conditions) -> "Belief":
        x = cdr * np.exp(self.log_median + self.log_deviation * _GRID)
        return self._weighed(1 - detection(x, self.thickness, method, conditions))

    def found_cracked(self, cdr: float, depth: float) -> "Belief":
        """At least this deep."""
        reached = (FIRST_DEPTH**-0.5 - min(depth, self.thickness) ** -0.5) / (FIRST_DEPTH**-0.5 - self.thickness**-0.5)
        least = self._through_at(np.array(cdr / max(reached, 1e-9)))
        return self._weighed(np.clip((_EDGES[1:] - least) / _STEP, _OTHER_CAUSE, 1))

    def probability(self, cdr: Array) -> Array:
        """Of a crack through the plate by this CDR."""
        return np.interp(self._through_at(cdr), _EDGES, self._above)

    @cached_property
    def _above(self) -> Array:
        above = np.zeros(len(_EDGES))
        np.cumsum(self.weights[::-1], out=above[-2::-1])
        return above / above[0]

    def _through_at(self, cdr: Array) -> Array:
        return (-np.log(np.maximum(cdr, 1e-300)) - self.log_median) / self.log_deviation

    def _weighed(self, likelihood: Array) -> "Belief":
        weights = self.weights * likelihood
        return Belief(self.log_median, self.log_deviation, self.thickness, weights / weights.max())


def pooled(alike: Sequence[Belief]) -> list[Belief]:
    """The posterior of each of a set of like details, from the evidence of them all."""
    logs = np.log(np.array([each.weights for each in alike]) @ _JOINT.T / _SHARED_PRIOR)
    others = logs.sum(axis=0) - logs
    priors = np.exp(others - others.max(axis=1, keepdims=True)) @ _JOINT
    return [replace(each, weights=each.weights * prior) for each, prior in zip(alike, priors, strict=True)]


def yearly_probability(belief: Belief, monthly_cdr: Array) -> Array:
    """For each month but the last twelve: that a crack which is not yet through gets through in the year ahead."""
    through = belief.probability(monthly_cdr)
    return (through[12:] - through[:-12]) / np.maximum(1 - through[:-12], 1e-12)
