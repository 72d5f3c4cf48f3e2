"""A ship's logged time, cut into passages between its stops."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from hullwatch.models.interpolation import runs
from hullwatch.models.units import DAY, HOUR, KNOT
from hullwatch.models.voyage import geodesy
from hullwatch.models.voyage.exposure import Exposure, Source

_STILL = 1 * KNOT
_SHORTEST_STOP = 3 * HOUR
# A longer gap in the log could hide a port call.
_LONGEST_GAP = 2 * DAY
# Berths and anchorages this near each other are one place.
SAME_PLACE = 50e3

Position = tuple[float, float]


@dataclass(frozen=True)
class Passage:
    start: float
    end: float
    origin: Position
    destination: Position
    loading: int
    """The loading condition that was held for longest; -1 if unknown."""


def passages_of(exposure: Exposure) -> list[Passage]:
    """Oldest first. Each place is given by the position of the ship's first stop there."""
    seconds = exposure.end - exposure.start
    places: list[Position] = []

    def place(index: int) -> Position:
        here = float(exposure.latitude[index]), float(exposure.longitude[index])
        metres = [float(geodesy.distance(*np.array([*here, *each]))) for each in places]
        if min(metres, default=np.inf) <= SAME_PLACE:
            return places[int(np.argmin(metres))]
        places.append(here)
        return here

    stopped = (exposure.source == Source.PORT) | (exposure.speed < _STILL)
    stops = [(first, last) for first, last in runs(stopped) if seconds[first:last].sum() >= _SHORTEST_STOP]
    passages = []
    for (_, left), (arrived, _) in pairwise(stops):
        gaps = exposure.start[left : arrived + 1] - exposure.end[left - 1 : arrived]
        if gaps.max() <= _LONGEST_GAP:
            loading = int(np.bincount(exposure.loading[left:arrived] + 1, seconds[left:arrived]).argmax()) - 1
            span = float(exposure.end[left - 1]), float(exposure.start[arrived])
            passages.append(Passage(*span, place(left - 1), place(arrived), loading))
    return passages
