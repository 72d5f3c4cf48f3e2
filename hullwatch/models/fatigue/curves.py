"""S-N curves: N = K / S^m, with S the stress range in MPa."""

from dataclasses import dataclass, replace
from math import log10

import numpy as np
from numpy.typing import ArrayLike

from hullwatch.errors import InputError
from hullwatch.models.arrays import as_not_negative, common_shape, require_number
from hullwatch.models.units import Array


@dataclass(frozen=True)
class SNCurve:
    """An S-N curve: the number of cycles N that a detail lasts at a stress range S. `sn_curve` gives built-in curves.

    Args:
        name: The curve's name in results, as text.
        m1: The slope above the knee, a number with no unit.
        log_k1: log10 of K1, for S in MPa.
        knee_cycles: N at the knee, in cycles. None for a curve with one slope.
        m2: The slope below the knee, a number with no unit. Give `m2` and `knee_cycles` together.
        log_k2: log10 of K2, for S in MPa. With None, the two slopes meet at the knee.
        thickness_exponent: k of the thickness correction, a number with no unit. See `at_thickness`.
        reference_thickness_mm: The plate thickness above which the correction applies, in mm.
        log_n_deviation: The standard deviation of log10 N in the fatigue tests, a number with no unit.
        log_n_above_design: For a mean curve, its log10 K1 minus the design curve's log10 K1. Otherwise 0.

    Equation:
        N = K1 / S^m1 at and above the knee, and N = K2 / S^m2 below the knee.
    """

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

    def __post_init__(self) -> None:
        for name in ("m1", "log_k1", "thickness_exponent", "reference_thickness_mm", "log_n_deviation"):
            require_number(getattr(self, name), name)
        for name in ("knee_cycles", "m2", "log_k2"):
            if getattr(self, name) is not None:
                require_number(getattr(self, name), name)
        if (self.knee_cycles is None) != (self.m2 is None):
            raise InputError("A two-slope S-N curve needs both knee_cycles and m2.")
        if self.log_k2 is not None and self.m2 is None:
            raise InputError("log_k2 needs a second slope: give knee_cycles and m2 too.")
        if not all(value is None or value > 0 for value in (self.m1, self.m2, self.knee_cycles)):
            raise InputError("An S-N curve's slopes and knee must be above zero.")

    @property
    def knee_range(self) -> float:
        """The stress range at which the slope changes, in MPa. Zero for a curve with one slope."""
        if self.knee_cycles is None:
            return 0.0
        return 10 ** ((self.log_k1 - log10(self.knee_cycles)) / self.m1)

    @property
    def lower_slope(self) -> tuple[float, float]:
        """The slope m and log10 K that apply below the knee."""
        if self.m2 is None:
            return self.m1, self.log_k1
        if self.log_k2 is not None:
            return self.m2, self.log_k2
        return self.m2, self.log_k1 + (self.m2 - self.m1) * log10(self.knee_range)

    @property
    def design_stress_factor(self) -> float:
        """Multiply a stress by this factor to get, on a mean curve, the damage that the design curve gives."""
        return 10 ** (self.log_n_above_design / self.m1)

    def damage_per_cycle(self, stress_range: ArrayLike) -> Array:
        """The fatigue damage that one cycle does.

        Args:
            stress_range: Ranges, not amplitudes, in MPa. A number, or a list or array of any shape.

        Returns:
            The damage of one cycle of each range, with no unit, in the shape of `stress_range`.

        Equation:
            d = 1 / N(S)
        """
        return unchecked_damage_per_cycle(self, as_not_negative(stress_range, "stress_range"))

    def damage(self, stress_range: ArrayLike, count: ArrayLike) -> float:
        """The fatigue damage of many cycles, by Miner's sum.

        Args:
            stress_range: Ranges, not amplitudes, in MPa. A number, or shape (n,).
            count: The number of cycles of each range. A number, or shape (n,).

        Returns:
            The damage, a number with no unit. At 1 the curve's life is used up.

        Equation:
            D = Σ n_i / N(S_i)
        """
        ranges = as_not_negative(stress_range, "stress_range")
        counts = as_not_negative(count, "count")
        if ranges.shape != counts.shape:
            if len(common_shape(stress_range=ranges, count=counts)) > 1:
                raise InputError("`stress_range` and `count` must each be a number or a flat list.")
            ranges, counts = np.broadcast_arrays(ranges, counts)
        return float(np.dot(counts.ravel(), unchecked_damage_per_cycle(self, ranges).ravel()))

    def at_thickness(self, thickness_mm: float | None) -> "SNCurve":
        """The curve corrected for the thickness of the plate.

        Args:
            thickness_mm: The plate's thickness t, a number in mm. None for no correction.

        Returns:
            A lower curve, or this curve if the plate is no thicker than `reference_thickness_mm`.

        Equation:
            N_corrected(S) = N(S · (t / t_ref)^k)
        """
        if thickness_mm is not None:
            require_number(thickness_mm, "thickness_mm")
        if thickness_mm is None or thickness_mm <= self.reference_thickness_mm:
            return self
        factor = (thickness_mm / self.reference_thickness_mm) ** self.thickness_exponent
        return replace(self.lowered(factor), reference_thickness_mm=thickness_mm)

    def lowered(self, factor: float) -> "SNCurve":
        """The curve with a stress factor built in, such as a stress concentration factor.

        Args:
            factor: What every stress range is multiplied by, a number above zero with no unit.

        Returns:
            A new curve.

        Equation:
            N_lowered(S) = N(factor · S)
        """
        require_number(factor, "factor")
        if factor <= 0:
            raise InputError(f"`factor` must be above zero, not {factor:g}.")
        m2, log_k2 = self.lower_slope
        shift = log10(factor)
        return replace(
            self, log_k1=self.log_k1 - self.m1 * shift, log_k2=None if self.m2 is None else log_k2 - m2 * shift
        )


def unchecked_damage_per_cycle(curve: SNCurve, stress_range: Array) -> Array:
    """1/N, for inner loops whose ranges are known to be an array with no negative value."""
    m2, log_k2 = curve.lower_slope
    above_knee = stress_range**curve.m1 / 10**curve.log_k1
    below_knee = stress_range**m2 / 10**log_k2
    return np.where(stress_range >= curve.knee_range, above_knee, below_knee)
