"""How fast a crack grows through the plate, by Paris' law with m = 3. Sizes are in mm and stresses in MPa."""

from dataclasses import dataclass
from math import pi

import numpy as np
from scipy.special import ndtr

from hullwatch.models.reliability.forecast import time_at
from hullwatch.models.units import YEAR, YOUNGS_MODULUS, Array

FIRST_DEPTH = 0.15
LENGTH_TO_DEPTH = 5.0
# Upper bounds from BS 7910.
_IN_AIR, _IN_SEA_WATER = 5.21e-13, 2.3e-12
_GEOMETRY = 1.2
# The standard deviation of the logarithm of the time that a known crack needs.
_SCATTER = 0.5


def crack_depth(x: Array, thickness: float) -> Array:
    """When the share x of the life to a through crack is used."""
    return 1 / (FIRST_DEPTH**-0.5 - np.minimum(x, 1) * (FIRST_DEPTH**-0.5 - thickness**-0.5)) ** 2


def life_used_at(depth: float, thickness: float) -> float:
    """The inverse of `crack_depth`."""
    return max((FIRST_DEPTH**-0.5 - min(depth, thickness) ** -0.5) / (FIRST_DEPTH**-0.5 - thickness**-0.5), 1e-9)


def cubes_to_grow(depth: float, to: float, material: str = "steel") -> float:
    """In air: the sum of the cubes of the stress ranges that it takes. Growth goes with the range ÷ Young's modulus."""
    constant = _IN_AIR * (YOUNGS_MODULUS["steel"] / YOUNGS_MODULUS[material]) ** 3
    return max(2 * (depth**-0.5 - to**-0.5) / (constant * (_GEOMETRY * pi**0.5) ** 3), 0)


def shape_factor(depth: float, length: float, thickness: float) -> float:
    """How many times faster a crack of this length grows through the plate than one of the usual shape."""
    depths = np.geomspace(min(depth, 0.999 * thickness), thickness, 60)

    def cycles(lengths: Array) -> float:
        intensity = _surface_crack(2 * depths / lengths, depths / thickness) * np.sqrt(depths)
        return float(np.trapezoid(intensity**-3, depths))

    usual = LENGTH_TO_DEPTH * depths
    return cycles(usual) / cycles(np.maximum(length, usual))


def _surface_crack(aspect: Array, relative_depth: Array) -> Array:
    """The geometry factor at the deepest point, in tension (Newman and Raju, 1981). `aspect` is depth ÷ half length."""
    m1 = 1.13 - 0.09 * aspect
    m2 = -0.54 + 0.89 / (0.2 + aspect)
    m3 = 0.5 - 1 / (0.65 + aspect) + 14 * (1 - aspect) ** 24
    return (m1 + m2 * relative_depth**2 + m3 * relative_depth**4) / np.sqrt(1 + 1.464 * aspect**1.65)


@dataclass(frozen=True)
class Loading:
    """What drives a crack at one detail."""

    damage_a_year: float
    """On the design curve."""
    cubes_a_year: float
    """The sum of the cubes of the stress ranges."""
    trade_factor: float = 1.0
    """Damage to come ÷ damage so far, where a harder trade is stated."""
    in_sea_water: bool = False
    material: str = "steel"


def years_to_through(depth: float, length: float, thickness: float, age: float, loading: Loading) -> float:
    """From the day that the crack is found, `age` years into the detail's life.

    The fastest of three speeds counts: the crack's own so far, that of the detail's S-N class, and BS 7910's.
    """
    used = life_used_at(depth, thickness)
    years = [age * (1 - used) / used / loading.trade_factor]
    if loading.damage_a_year > 0:
        years.append((1 - used) / loading.damage_a_year)
    if loading.cubes_a_year > 0:
        years.append(cubes_to_grow(min(depth, thickness), thickness, loading.material) / loading.cubes_a_year)
    environment = _IN_SEA_WATER / _IN_AIR if loading.in_sea_water else 1.0
    return min(years) / environment / shape_factor(depth, length, thickness)


@dataclass(frozen=True, eq=False)
class Growth:
    """The course of one open crack. It gives both the crack's risk and its dates."""

    found: float
    years: float
    """To grow through the plate, in mean weather."""
    times: Array
    """From now on."""
    weather_years: Array
    """The damage since the crack was found, at those times, in years of mean weather."""

    def time_at(self, share: float) -> float:
        """When this share of its time is used. Hard weather brings that forward; calm weather never puts it off."""
        by_weather = time_at(self.times, self.weather_years, share * self.years)
        return min(self.found + share * self.years * YEAR, np.inf if by_weather is None else by_weather)

    @property
    def probability(self) -> Array:
        """That it is through, at `times`."""
        if self.years <= 0:
            return np.ones(len(self.times))
        elapsed = np.maximum((self.times - self.found) / YEAR, self.weather_years)
        return ndtr(np.log(np.maximum(elapsed, 1e-12) / self.years) / _SCATTER)
