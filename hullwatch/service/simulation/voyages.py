"""Simulated voyages: back and forth along a route, slowing down in heavy weather."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from hullwatch.models.interpolation import bracket
from hullwatch.models.units import HOUR, KNOT
from hullwatch.models.voyage import geodesy
from hullwatch.service.simulation.weather import Weather


@dataclass(frozen=True)
class Trade:
    route: tuple[tuple[float, float], ...]
    """Waypoints, from the port of loading."""
    knots: float
    port_hours: tuple[int, int]
    returns_in_ballast: bool = True
    detour: tuple[float, float] = (0, 0)
    """The most that weather routing moves the middle of the route, in latitude and longitude."""


def sail(trade: Trade, weather: Weather, rng: np.random.Generator, start: float, end: float) -> pd.DataFrame:
    """The ship's true state, hour by hour."""
    legs: list[np.ndarray] = []
    states = []
    time = start
    outward = True
    while time < end:
        route = np.array(trade.route if outward else trade.route[::-1], float)
        route += np.outer(np.sin(np.linspace(0, np.pi, len(route))) ** 2, trade.detour) * (0.382 * len(legs) % 1)
        loading = "loaded" if outward or not trade.returns_in_ballast else "ballast"
        stay = np.tile([*route[0], 0.0, np.nan], (int(rng.integers(*trade.port_hours)), 1))
        passage = _passage(route, trade.knots * rng.uniform(0.93, 1.05), weather, time + HOUR * len(stay))
        legs += [stay, passage]
        states += [("moored", loading)] * len(stay) + [("at sea", loading)] * len(passage)
        time = time + HOUR * (len(stay) + len(passage))
        outward = not outward
    log = pd.DataFrame(np.concatenate(legs), columns=["latitude", "longitude", "speed_kn", "heading_deg"])
    log[["status", "loading"]] = states
    log = log.assign(time=start + HOUR * np.arange(len(log))).query("time < @end")
    hs, tp, wave_from = weather.at(*(log[name].to_numpy() for name in ("time", "latitude", "longitude")))
    return log.assign(hs_m=hs, tp_s=tp, wave_from_deg=wave_from)


def _passage(route: np.ndarray, knots: float, weather: Weather, start: float) -> np.ndarray:
    """Rows of latitude, longitude, speed and heading."""
    lat, lon = route.T
    run = np.append(0, geodesy.distance(lat[:-1], lon[:-1], lat[1:], lon[1:]).cumsum())
    time = start + HOUR * np.arange(int(run[-1] / (0.5 * knots * KNOT * HOUR)) + 2)
    speed = np.full(len(time), knots)
    for _ in range(3):  # Where the ship is and how fast it can go depend on each other.
        covered = (speed.cumsum() - speed) * KNOT * HOUR
        before, after, fraction = bracket(run, covered)
        position = geodesy.along_great_circle(lat[before], lon[before], lat[after], lon[after], fraction)
        logged = speed
        speed = knots * np.clip(1 - 0.006 * weather.at(time, *position)[0] ** 2, 0.5, 1)
    heading = geodesy.bearing(*position, lat[after], lon[after])
    return np.column_stack([*position, logged, heading])[covered < run[-1]]
