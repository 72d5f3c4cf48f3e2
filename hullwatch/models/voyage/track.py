"""From a ship's fixes to slices of at most an hour, each described at its middle."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from hullwatch.models.interpolation import bracket, covering, hold, interpolate, interpolate_direction
from hullwatch.models.units import HOUR, KNOT, Array, Indices, Mask
from hullwatch.models.voyage import geodesy

MAX_LEG = 30 * HOUR
# A fix can change the slices this far from it: one leg, and a status held for as long again.
FIX_INFLUENCE = 2 * MAX_LEG + HOUR
MAX_SPEED = 60 * KNOT
# Room for positions rounded to a minute of arc.
POSITION_SLACK = 4000.0
STILL = 0.5 * KNOT
UNDER_WAY = 2 * KNOT
# Speed made good is taken over this long, so that the jitter of a dense log does not move a moored ship.
_MADE_GOOD_OVER = 600.0


class Status(IntEnum):
    UNKNOWN = -1
    AT_SEA = 0
    PORT = 1
    ANCHORED = 2


@dataclass(frozen=True)
class Fixes:
    """Positions in time order, with no time twice. A missing value is NaN, or -1 in `status` and `loading`."""

    time: Array
    latitude: Array
    longitude: Array
    speed: Array
    heading: Array
    course: Array
    status: Indices
    loading: Indices


@dataclass(frozen=True)
class Slices:
    start: Array
    end: Array
    latitude: Array
    longitude: Array
    speed: Array
    heading: Array
    loading: Indices
    in_port: Mask
    """The log says so, and the positions do not contradict it."""
    lying_still: Mask
    """Not moving, and the log does not say at sea."""

    @property
    def middle(self) -> Array:
        return (self.start + self.end) / 2


def is_reachable(metres: Array, seconds: Array) -> Mask:
    """Could a ship have gone so far in the time?"""
    return metres <= MAX_SPEED * seconds + POSITION_SLACK


def slice_track(fixes: Fixes, start: float, end: float) -> Slices:
    """The time between start and end in which the position is known.

    Slices end on the UTC hour, and where the log begins, ends, or changes status or loading condition.
    """
    time = fixes.time
    lat, lon = fixes.latitude, fixes.longitude
    duration = np.diff(time)
    joined = (duration <= MAX_LEG) & is_reachable(geodesy.distance(lat[:-1], lon[:-1], lat[1:], lon[1:]), duration)
    status, loading = hold(time, fixes.status, MAX_LEG)[:-1], hold(time, fixes.loading, MAX_LEG)[:-1]

    state = np.stack([joined, status, loading])
    changes = np.count_nonzero(np.diff(state, prepend=-2, append=-2), axis=0)[: len(time)] > 0
    hours = np.arange(np.ceil(start / HOUR), end / HOUR) * HOUR
    cuts = np.unique(np.clip(np.concatenate([[start, end], hours, time[changes]]), start, end))
    leg = covering(time[:-1], time[1:], (cuts[:-1] + cuts[1:]) / 2)
    known = np.append(joined, False)[leg]
    first, last = cuts[:-1][known], cuts[1:][known]
    leg = leg[known]
    middle = (first + last) / 2

    half = np.minimum(_MADE_GOOD_OVER, last - first) / 2
    behind, ahead = _position(fixes, middle - half), _position(fixes, middle + half)
    made_good = geodesy.distance(*behind, *ahead) / (2 * half)
    speed = interpolate(time, fixes.speed, middle, MAX_LEG)
    # A log of arrivals and departures gives zero speed, and the heading at the berth, for a whole passage.
    contradicted = (speed < STILL) & (made_good > UNDER_WAY)
    speed = np.where(np.isnan(speed) | contradicted, made_good, speed)

    course = interpolate_direction(time, fixes.course, middle, MAX_LEG)
    steered = np.where(made_good >= STILL, geodesy.bearing(*behind, *ahead), np.nan)
    course = np.where(np.isnan(course) | contradicted, steered, course)
    heading = interpolate_direction(time, fixes.heading, middle, MAX_LEG)
    # A ship that lies still has a heading, but its course says nothing about it.
    heading = np.where(np.isnan(heading) | contradicted, np.where(speed >= STILL, course, np.nan), heading)

    in_port = (status[leg] == Status.PORT) & (made_good <= UNDER_WAY)
    lying_still = (speed < STILL) & (status[leg] != Status.AT_SEA)
    return Slices(first, last, *_position(fixes, middle), speed, heading, loading[leg], in_port, lying_still)


def _position(fixes: Fixes, at: Array) -> tuple[Array, Array]:
    before, after, fraction = bracket(fixes.time, at)
    lat, lon = fixes.latitude, fixes.longitude
    return geodesy.along_great_circle(lat[before], lon[before], lat[after], lon[after], fraction)
