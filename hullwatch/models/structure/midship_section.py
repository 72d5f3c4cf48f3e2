"""The section modulus of the hull girder, from its plates and stiffeners."""

import numpy as np

from hullwatch.models.units import Array


def modulus_at(height: float, area: Array, centre: Array, extent: Array) -> float:
    """The section modulus at `height`, for strips with these areas, centre heights and vertical extents."""
    axis = np.average(centre, weights=area)
    return float(area @ ((centre - axis) ** 2 + extent**2 / 12) / abs(height - axis))
