"""A window: what is kept of up to half an hour of one gauge."""

from dataclasses import dataclass, field
from enum import Enum

import numpy as np

from hullwatch.models.fatigue.rainflow import Cycles
from hullwatch.models.units import Array, Mask

# In samples. White noise crosses zero upwards about every four samples.
_NOISE_PERIOD = 4.6
# In seconds. With a longer interval between samples, real waves can cross zero as often as noise does.
_FAST_INTERVAL = 0.3
# These three are in MPa at the gauge.
_IMPOSSIBLE_RANGE = 1500.0  # No steel has a larger stress range.
_UNMEASURABLE_RANGE = 0.005  # No gauge resolves a smaller stress range.
_DEAD_DEVIATION = 0.5  # No sea gives a smaller standard deviation.


class WindowFault(Enum):
    """Why a window is not counted. Each value is the cause as an import's report gives it."""

    TOO_LARGE = "a stress range of over 1500 MPa, which no hull has; check the unit"
    TOO_SMALL = "a stress range of under 0.005 MPa, which no gauge resolves; check the unit"
    NOISE = "nothing but noise, as from a broken lead"
    DEAD = "flat but for faint noise, as from a dead gauge or a ship in harbour"

    @property
    def suggests_wrong_unit(self) -> bool:
        return self in (WindowFault.TOO_LARGE, WindowFault.TOO_SMALL)


@dataclass(frozen=True)
class Window:
    """Values are in the channel's own unit. A histogram counted on board has nothing after `cycles`."""

    channel: str
    unit: str | None
    start: float
    end: float
    cycles: Cycles
    """The full cycles that close within the window."""
    residue: Array = field(default_factory=lambda: np.empty(0))
    follows_on: bool = False
    jump_limit: float = 0.0
    interval: float = 0.0
    mean: float | None = None
    minimum: float | None = None
    maximum: float | None = None
    deviation: float | None = None
    dynamic_deviation: float | None = None
    zero_crossing_period: float | None = None
    slams: int | None = None
    dynamic_cycles: Cycles | None = None
    """Of the signal without its slow still-water and thermal part, half cycles included."""
    wave_cycles: Cycles | None = None
    """As `dynamic_cycles`, but also without whipping and springing."""

    @property
    def largest_range(self) -> float:
        return max(float(self.cycles.range.max(initial=0)), (self.maximum or 0) - (self.minimum or 0))

    def fault(self, stress_per_unit: float) -> WindowFault | None:
        """The faults that show only once the unit is known."""
        if self.largest_range * stress_per_unit > _IMPOSSIBLE_RANGE:
            return WindowFault.TOO_LARGE
        if self.dynamic_deviation is None or self.end - self.start < 60:
            return None
        if self.largest_range * stress_per_unit < _UNMEASURABLE_RANGE:
            return WindowFault.TOO_SMALL
        if (self.zero_crossing_period or np.inf) > _NOISE_PERIOD * self.interval:
            return None
        if self.dynamic_deviation * stress_per_unit < _DEAD_DEVIATION:
            return WindowFault.DEAD
        return WindowFault.NOISE if self.interval < _FAST_INTERVAL else None


def is_broken_lead(zero_crossing_period: Array, interval: Array) -> Mask:
    """For many windows at once: those that hold nothing but noise, however loud."""
    return (zero_crossing_period <= _NOISE_PERIOD * interval) & (interval < _FAST_INTERVAL)
