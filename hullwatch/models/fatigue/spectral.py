"""Damage from the spectral moments of a Gaussian stress."""

from functools import lru_cache
from typing import Literal, get_args

import numpy as np
from scipy.special import gamma, gammainc, gammaincc

from hullwatch.errors import InputError
from hullwatch.models.fatigue.curves import SNCurve
from hullwatch.models.fatigue.mean_stress import MeanStress
from hullwatch.models.units import Array

Method = Literal["narrow-band", "wirsching-light", "sucharski-cheung"]


def bandwidth(m0: Array, m2: Array, m4: Array) -> Array:
    """ε: zero for a single frequency."""
    return np.sqrt(np.clip(1 - (m2 / m0) * (m2 / m4), 0, 1))


def wirsching_light(epsilon: Array, m: float) -> Array:
    """Rainflow damage ÷ narrow-band damage, on a curve of slope m."""
    a, b = 0.926 - 0.033 * m, 1.587 * m - 2.323
    return a + (1 - a) * (1 - epsilon) ** b


def damage_rate(
    moments: Array, curve: SNCurve, method: Method = "narrow-band", mean_stress: MeanStress | None = None
) -> Array:
    """Damage a second, from rows of (m0, m2, m4) in MPa² and rad/s."""
    if method not in get_args(Method):
        raise InputError(f"There is no method {method}. Use {', '.join(get_args(Method))}.")
    # Moments that are NaN go through as NaN: they must not pass for a calm.
    felt = ~(moments <= 1e-30).any(axis=1)
    m0, m2, m4 = moments[felt].T
    q = np.sqrt(8 * m0)
    per_cycle = (
        _rayleigh(q, curve) if mean_stress is None else np.exp(np.interp(np.log(q), *_corrected(curve, mean_stress)))
    )
    if method == "wirsching-light":
        per_cycle *= wirsching_light(bandwidth(m0, m2, m4), curve.m1)
    elif method == "sucharski-cheung":
        per_cycle /= (1 - 0.05 * bandwidth(m0, m2, m4)) ** 2
    rate = np.zeros(len(moments))
    rate[felt] = per_cycle * np.sqrt(m2 / m0) / (2 * np.pi)
    return rate


def _rayleigh(q: Array, curve: SNCurve) -> Array:
    """The mean damage of a cycle, for ranges whose root mean square is q."""
    z, upper = (curve.knee_range / q) ** 2, 1 + curve.m1 / 2
    per_cycle = q**curve.m1 * gamma(upper) * gammaincc(upper, z) / 10**curve.log_k1
    if curve.knee_cycles is not None:
        slope, log_k = curve.lower_slope
        per_cycle += q**slope * gamma(1 + slope / 2) * gammainc(1 + slope / 2, z) / 10**log_k
    return per_cycle


@lru_cache(maxsize=1024)
def _corrected(curve: SNCurve, mean_stress: MeanStress) -> tuple[Array, Array]:
    """The same as a table of logarithms, since a correction that depends on the range has no closed form."""
    q, x = np.geomspace(1e-3, 1e5, 800), np.arange(0.005, 7, 0.01)
    per_cycle = curve.damage_per_cycle(mean_stress.effective(q[:, None] * x)) @ (2 * x * np.exp(-(x**2)) * 0.01)
    return np.log(q), np.log(per_cycle)
