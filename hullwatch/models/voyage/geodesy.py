"""Great circles on a spherical earth. Positions and bearings are in degrees."""

import numpy as np

from hullwatch.models.units import Array

EARTH_RADIUS = 6_371_000.0


def wrap_longitude(longitude: Array) -> Array:
    """Into -180 to 180. Values already there keep every digit."""
    return np.where(np.abs(longitude) > 180, (longitude + 180) % 360 - 180, longitude)


def distance(lat1: Array, lon1: Array, lat2: Array | float, lon2: Array | float) -> Array:
    """Metres along the great circle."""
    haversine = (
        np.sin(np.radians(lat2 - lat1) / 2) ** 2
        + np.cos(np.radians(lat1)) * np.cos(np.radians(lat2)) * np.sin(np.radians(lon2 - lon1) / 2) ** 2
    )
    return 2 * EARTH_RADIUS * np.arcsin(np.sqrt(np.clip(haversine, 0, 1)))


def bearing(lat1: Array, lon1: Array, lat2: Array, lon2: Array) -> Array:
    """Initial course from the first point to the second, clockwise from north."""
    phi1, phi2, delta = np.radians(lat1), np.radians(lat2), np.radians(lon2 - lon1)
    east = np.sin(delta) * np.cos(phi2)
    north = np.cos(phi1) * np.sin(phi2) - np.sin(phi1) * np.cos(phi2) * np.cos(delta)
    return np.degrees(np.arctan2(east, north)) % 360


def along_great_circle(lat1: Array, lon1: Array, lat2: Array, lon2: Array, fraction: Array) -> tuple[Array, Array]:
    """The position at a fraction of the way from the first point to the second."""
    arc = distance(lat1, lon1, lat2, lon2) / EARTH_RADIUS / np.pi
    # sin(f·arc)/sin(arc) up to a common factor, written so that it holds for a ship that lies still.
    first, second = (1 - fraction) * np.sinc((1 - fraction) * arc), fraction * np.sinc(fraction * arc)
    x, y, z = first * _unit_vector(lat1, lon1) + second * _unit_vector(lat2, lon2)
    return np.degrees(np.arctan2(z, np.hypot(x, y))), np.degrees(np.arctan2(y, x))


def _unit_vector(latitude: Array, longitude: Array) -> Array:
    phi, lam = np.radians(latitude), np.radians(longitude)
    return np.stack([np.cos(phi) * np.cos(lam), np.cos(phi) * np.sin(lam), np.sin(phi)])
