"""The vertical wave bending moment amidships, from main dimensions alone. Moments are in MN·m.

The closed form is that of Jensen, Mansour and Olsen (2004). It is a screening model that reads about a tenth
below the rule moment of IACS UR S11, so by default it is scaled to that.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from hullwatch.errors import InputError
from hullwatch.models.response.long_term import amplitude_exceeded
from hullwatch.models.response.rao import RAO
from hullwatch.models.units import GRAVITY, SEA_WATER_DENSITY, Array
from hullwatch.models.waves.climates import climate
from hullwatch.models.waves.spectra import SeaModel

RULE_LENGTHS = (90.0, 500.0)
# In ship lengths. In shorter waves the factor 1 − kT grows without bound, and makes a false peak near beam seas.
SHORTEST_WAVE = 0.16


@dataclass(frozen=True)
class Hull:
    length: float
    breadth: float
    draught: float
    block_coefficient: float


def hogging_moment(hull: Hull, omega: Array, heading_deg: Array, speed: Array | float) -> Array:
    """The hogging moment in MN·m per metre of wave amplitude, as the crest passes amidships."""
    k = omega**2 / GRAVITY
    cosine = np.abs(np.cos(np.radians(heading_deg)))
    x = k * cosine * hull.length
    # The bracket loses its digits as x goes to zero, where it tends to x⁴/384.
    safe = np.maximum(x, 0.05)
    shape = np.where(x < 0.05, x**2 / 384, (1 - np.cos(safe / 2) - safe / 4 * np.sin(safe / 2)) / safe**2)
    smith = np.exp(-k * cosine * hull.draught)
    theta = 2.5 * (1 - max(0.6, hull.block_coefficient))
    fullness = (1 - theta) ** 2 + 0.6 * theta * (2 - theta)
    forward_speed = 1 + 3 * speed**2 / (GRAVITY * hull.length)
    scale = SEA_WATER_DENSITY * GRAVITY * hull.breadth * hull.length**2 / 1e6
    return scale * smith * (1 - k * hull.draught) * shape * forward_speed * fullness * np.cbrt(cosine)


def bending_moment(hull: Hull, omega: Array, heading_deg: Array, speed: Array | float) -> Array:
    """The amplitude of the bending moment, in MN·m per metre of wave amplitude."""
    return np.abs(hogging_moment(hull, omega, heading_deg, speed))


@lru_cache(maxsize=64)
def bending_moment_rao(hull: Hull) -> RAO:
    """The closed form on a grid fine enough to be interpolated."""
    omega = np.sqrt(2 * np.pi * GRAVITY / hull.length) * np.geomspace(0.13, SHORTEST_WAVE**-0.5, 180)
    heading = np.arange(0, 360, 2.5)
    speed = np.sqrt(GRAVITY * hull.length) * np.append(np.arange(0, 0.4, 0.04), [0.4, 0.5, 0.6])
    return RAO(speed, heading, omega, bending_moment(hull, omega, heading[:, None], speed[:, None, None]))


def wave_coefficient(length: float) -> float:
    """The wave coefficient C of IACS UR S11."""
    if not RULE_LENGTHS[0] <= length <= RULE_LENGTHS[1]:
        raise InputError(f"The rule formulas hold for lengths of 90 to 500 m, not {length:g} m.")
    if length <= 300:
        return 10.75 - ((300 - length) / 100) ** 1.5
    return 10.75 - (max(length - 350, 0) / 150) ** 1.5


def rule_moments(hull: Hull) -> tuple[float, float]:
    """The hogging and the (negative) sagging wave moment of UR S11."""
    base = wave_coefficient(hull.length) * hull.length**2 * hull.breadth / 1000
    block = max(hull.block_coefficient, 0.6)
    return 0.19 * base * block, -0.11 * base * (block + 0.7)


def rule_section_modulus(hull: Hull, material_factor: float) -> float:
    """The least midship section modulus that the rules allow, m³."""
    block = max(hull.block_coefficient, 0.6)
    return wave_coefficient(hull.length) * hull.length**2 * hull.breadth * (block + 0.7) * material_factor / 1e6


def lengthwise_factor(x: float, length: float) -> float:
    """Share of the midship moment at x metres forward of the aft end, by UR S11."""
    return float(np.interp(x / length, [0, 0.4, 0.65, 1], [0, 1, 1, 0]))


@lru_cache(maxsize=64)
def rule_scale(hull: Hull, probability: float = 1e-8) -> float:
    """The factor that makes the closed form give the rule's moment at this probability of exceedance.

    The rule's moment is the mean of hogging and sagging at 1e-8, and half of that mean at 1e-4.
    """
    hogging, sagging = rule_moments(hull)
    extreme = amplitude_exceeded(bending_moment_rao(hull), SeaModel(), climate("iacs-rec34-rev1"), probability)
    return (hogging - sagging) / 2 * np.log10(probability) / -8 / extreme
