"""Wave spectra, their spreading, and the periods that describe them."""

from dataclasses import dataclass
from functools import cache
from math import gamma as gamma_function
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from hullwatch.errors import InputError
from hullwatch.models.arrays import as_not_negative, common_shape, require_number
from hullwatch.models.units import Array

PeriodKind = Literal["te", "tm01", "tp", "tz"]
# In order of preference: energy period, mean period, peak period, zero-crossing period.
PERIOD_KINDS: tuple[PeriodKind, ...] = ("te", "tm01", "tp", "tz")


def pierson_moskowitz(omega: Array, hs: Array | float, tp: Array | float) -> Array:
    """Spectral density in m²·s/rad (also named ITTC or Bretschneider), for omega > 0."""
    peak = 2 * np.pi / tp
    return 5 / 16 * hs**2 * peak**4 / omega**5 * np.exp(-1.25 * (peak / omega) ** 4)


def jonswap(omega: Array, hs: Array | float, tp: Array | float, gamma: float = 3.3) -> Array:
    """Spectral density in m²·s/rad. With gamma = 1 it is Pierson-Moskowitz."""
    peak = 2 * np.pi / tp
    sigma = np.where(omega <= peak, 0.07, 0.09)
    enhancement = gamma ** np.exp(-0.5 * ((omega - peak) / (sigma * peak)) ** 2)
    return pierson_moskowitz(omega, hs, tp) * (1 - 0.287 * np.log(gamma)) * enhancement


def ochi(omega: Array, hs: float, tp: float, shape: float) -> Array:
    """Ochi's three-parameter spectrum in m²·s/rad. With shape λ = 1 it is Pierson-Moskowitz."""
    x = (shape + 0.25) * (2 * np.pi / tp / omega) ** 4
    return hs**2 / (4 * gamma_function(shape)) * x**shape * np.exp(-x) / omega


def cosine_spreading(theta_deg: Array, exponent: int = 2) -> Array:
    """Share of the wave energy per radian at an angle from the mean direction; none beyond ±90°."""
    scale = gamma_function(1 + exponent / 2) / (np.sqrt(np.pi) * gamma_function(0.5 + exponent / 2))
    return scale * np.maximum(np.cos(np.radians(theta_deg)), 0) ** exponent


@dataclass(frozen=True)
class SeaModel:
    """The spectrum and the spreading of a sea state of which only height, period and direction are known.

    Args:
        gamma: The JONSWAP peak enhancement γ, a number from 1 to 7 with no unit. 1 is Pierson-Moskowitz.
        spreading: The exponent n of the cosine spreading, a number with no unit. None for long-crested waves.

    Equation:
        S(ω) = (1 − 0.287·ln γ) · 5/16 · Hs² · ωp⁴ / ω⁵ · exp(−1.25·(ωp/ω)⁴) · γ^exp(−(ω − ωp)² / (2·σ²·ωp²)),
        with ωp = 2π / Tp, and σ = 0.07 up to the peak and 0.09 above.
        D(θ) ∝ cosⁿ θ within 90° of the mean direction, and its integral is 1.
    """

    gamma: float = 1.0
    spreading: int | None = 2

    def __post_init__(self) -> None:
        require_number(self.gamma, "gamma")
        if self.spreading is not None:
            require_number(self.spreading, "spreading")
            if self.spreading < 0:
                raise InputError(f"`spreading` is {self.spreading}. Give an exponent such as 2, or None.")
        if not 1 <= self.gamma <= 7:
            raise InputError(f"JONSWAP's gamma is {self.gamma}; its normalisation holds from 1 to 7.")

    def spectrum(self, omega: ArrayLike, hs: ArrayLike, tp: ArrayLike) -> Array:
        """The wave spectrum S(ω), summed over all directions.

        Args:
            omega: Wave frequency in rad/s. A number, or a list or array of any shape.
            hs: Significant wave height in m. A number, or a shape that broadcasts with `omega`.
            tp: Peak period in s. A number, or a shape that broadcasts with `omega`.

        Returns:
            Spectral density in m²·s/rad, in the shape that the three arguments broadcast to.
        """
        omega = as_not_negative(omega, "omega")
        hs = as_not_negative(hs, "hs")
        tp = as_not_negative(tp, "tp")
        common_shape(omega=omega, hs=hs, tp=tp)
        if (tp == 0).any():
            raise InputError("`tp` must be above zero.")
        # The formula divides by ω. Its limit at zero is zero.
        at_zero = omega == 0
        return np.where(at_zero, 0.0, jonswap(np.where(at_zero, 1.0, omega), hs, tp, self.gamma))

    def period_ratio(self, kind: PeriodKind) -> float:
        """The ratio of another wave period to the peak period Tp, in this spectrum.

        Args:
            kind: "te" (energy period), "tm01" (mean period), "tz" (zero-crossing period) or "tp".

        Returns:
            The period divided by Tp, a number with no unit.

        Equation:
            Te = 2π·m₋₁/m0, Tm01 = 2π·m0/m1 and Tz = 2π·√(m0/m2), with the moments of S(ω).
        """
        if kind not in PERIOD_KINDS:
            raise InputError(f"There is no kind of period {kind}. Use {', '.join(PERIOD_KINDS)}.")
        return _period_ratios(self.gamma)[kind]


@cache
def _period_ratios(gamma: float) -> dict[PeriodKind, float]:
    omega = np.geomspace(0.2, 2000, 8000)
    density = jonswap(omega, 1.0, 2 * np.pi, gamma)
    m = {n: float(np.trapezoid(omega ** (n + 1) * density, np.log(omega))) for n in (-1, 0, 1, 2)}
    return {"te": m[-1] / m[0], "tm01": m[0] / m[1], "tp": 1.0, "tz": (m[0] / m[2]) ** 0.5}
