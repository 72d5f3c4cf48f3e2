"""Finds fixes that a ship cannot have been at."""

from typing import NamedTuple

import numpy as np

from hullwatch.models.units import KNOT, Array, Indices, Mask
from hullwatch.models.voyage import geodesy
from hullwatch.models.voyage.track import MAX_SPEED, POSITION_SLACK, UNDER_WAY

_LONGEST_RUN = 10
_LONGEST_AT_AN_END = 3


class _Cure(NamedTuple):
    """Fixes whose removal makes a leg possible. The best cure drops the fewest, and then leaves the easiest leg."""

    dropped: int
    excess: float
    start: int
    stop: int


def stray_fixes(time: Array, latitude: Array, longitude: Array, logged_speed: Array) -> Mask:
    """The fewest fixes whose removal lets the ship make every leg. Times rise, with repeats allowed.

    A jump that no short run explains is left: the two sides are then simply not joined.
    """

    def excess(first: Indices, second: Indices, limit: float) -> Array:
        """Distance ÷ the distance that the ship could have made."""
        metres = geodesy.distance(latitude[first], longitude[first], latitude[second], longitude[second])
        return metres / (limit * (time[second] - time[first]) + POSITION_SLACK)

    count = len(time)
    index = np.arange(len(time))
    limit = _speed_limit(time, latitude, longitude, logged_speed)
    stray = np.zeros(count, bool)
    for leg in np.flatnonzero(excess(index[:-1], index[1:], limit) > 1).tolist():
        if stray[leg] or stray[leg + 1]:
            continue
        ahead = index[leg + 2 : leg + 2 + _LONGEST_RUN]
        behind = index[max(leg - _LONGEST_RUN, 0) : leg][::-1]
        behind = behind[~stray[behind]]
        first = np.concatenate([np.full(len(ahead), leg), behind])
        second = np.concatenate([ahead, np.full(len(behind), leg + 1)])
        cures = [
            _Cure(after - before - 1, ratio, before + 1, after)
            for before, after, ratio in zip(first, second, excess(first, second, limit), strict=True)
            if ratio <= 1
        ]
        if excess(index[[leg]], index[[leg + 1]], MAX_SPEED)[0] > 1:
            ends = (_Cure(leg + 1, 1.0, 0, leg + 1), _Cure(count - leg - 1, 1.0, leg + 1, count))
            cures += [end for end in ends if end.dropped <= _LONGEST_AT_AN_END and 2 * end.dropped < count]
        else:
            # A leg that is merely fast is blamed only on a detour: one fix, far off the line of its neighbours.
            cures = [cure for cure in cures if cure.dropped == 1 and cure.excess < 0.7]
        if cures:
            best = min(cures)
            stray[best.start : best.stop] = True
    return stray


def _speed_limit(time: Array, latitude: Array, longitude: Array, logged_speed: Array) -> float:
    """Well above what this ship usually makes, so that a mistyped degree shows even in a daily log."""
    speeds = logged_speed[logged_speed > UNDER_WAY]
    if not len(speeds):
        metres = geodesy.distance(latitude[:-1], longitude[:-1], latitude[1:], longitude[1:])
        speeds = metres / np.maximum(np.diff(time), 1)
        speeds = speeds[speeds > UNDER_WAY]
    usual = float(np.percentile(speeds, 75)) if len(speeds) else 0.0
    return min(max(1.75 * usual, 25 * KNOT), MAX_SPEED)
