"""S-N curves: N = K / S^m, with S the stress range in MPa."""

from dataclasses import dataclass, replace
from math import log10

import numpy as np

from hullwatch.errors import InputError
from hullwatch.models.units import Array


@dataclass(frozen=True)
class SNCurve:
    """One slope, or two where `knee_cycles` is given. Without `log_k2` the slopes meet at the knee."""

    name: str
    m1: float
    log_k1: float
    knee_cycles: float | None = None
    m2: float | None = None
    log_k2: float | None = None
    thickness_exponent: float = 0.0
    reference_thickness_mm: float = 25.0
    log_n_deviation: float = 0.2
    log_n_above_design: float = 0.0
    """For a mean curve: how far its log K1 lies above the design curve's."""

    def __post_init__(self) -> None:
        if (self.knee_cycles is None) != (self.m2 is None):
            raise InputError("A two-slope S-N curve needs both knee_cycles and m2.")
        if self.log_k2 is not None and self.m2 is None:
            raise InputError("log_k2 needs a second slope: give knee_cycles and m2 too.")
        if not all(value is None or value > 0 for value in (self.m1, self.m2, self.knee_cycles)):
            raise InputError("An S-N curve's slopes and knee must be above zero.")

    @property
    def knee_range(self) -> float:
        """The stress range at which the slope changes; zero for one slope."""
        if self.knee_cycles is None:
            return 0.0
        return 10 ** ((self.log_k1 - log10(self.knee_cycles)) / self.m1)

    @property
    def lower_slope(self) -> tuple[float, float]:
        """m and log K below the knee."""
        if self.m2 is None:
            return self.m1, self.log_k1
        if self.log_k2 is not None:
            return self.m2, self.log_k2
        return self.m2, self.log_k1 + (self.m2 - self.m1) * log10(self.knee_range)

    @property
    def design_stress_factor(self) -> float:
        """A stress this many times higher does the damage on this curve that the stress does on the design curve."""
        return 10 ** (self.log_n_above_design / self.m1)

    def damage_per_cycle(self, stress_range: Array) -> Array:
        """1/N."""
        m2, log_k2 = self.lower_slope
        upper, lower = stress_range**self.m1 / 10**self.log_k1, stress_range**m2 / 10**log_k2
        return np.where(stress_range >= self.knee_range, upper, lower)

    def damage(self, stress_range: Array, count: Array) -> float:
        """Miner's sum."""
        return float(np.dot(count, self.damage_per_cycle(stress_range)))

    def at_thickness(self, thickness_mm: float | None) -> "SNCurve":
        """The curve for a plate thicker than the reference, whose stress counts for (t/t_ref)^k more."""
        if thickness_mm is None or thickness_mm <= self.reference_thickness_mm:
            return self
        factor = (thickness_mm / self.reference_thickness_mm) ** self.thickness_exponent
        return replace(self.lowered(factor), reference_thickness_mm=thickness_mm)

    def lowered(self, factor: float) -> "SNCurve":
        """The curve on which a stress counts `factor` times."""
        m2, log_k2 = self.lower_slope
        shift = log10(factor)
        return replace(
            self, log_k1=self.log_k1 - self.m1 * shift, log_k2=None if self.m2 is None else log_k2 - m2 * shift
        )
