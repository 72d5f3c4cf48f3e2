"""How fast a known crack grows, by Paris' law with m = 3. Sizes are in mm and stresses in MPa."""

from math import pi

from hullwatch.models.units import YOUNGS_MODULUS

# Upper bounds from BS 7910.
_IN_AIR, _IN_SEA_WATER = 5.21e-13, 2.3e-12
_GEOMETRY = 1.2


def cubes_to_grow(depth: float, to: float, *, in_sea_water: bool = False, material: str = "steel") -> float:
    """The sum of the cubes of the stress ranges that it takes. Growth goes with the range ÷ Young's modulus."""
    constant = (_IN_SEA_WATER if in_sea_water else _IN_AIR) * (YOUNGS_MODULUS["steel"] / YOUNGS_MODULUS[material]) ** 3
    return max(2 * (depth**-0.5 - to**-0.5) / (constant * (_GEOMETRY * pi**0.5) ** 3), 0)
