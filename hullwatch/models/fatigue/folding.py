"""Damage of a signal that is known piece by piece."""

import numpy as np

from hullwatch.models.fatigue.curves import SNCurve, unchecked_damage_per_cycle
from hullwatch.models.fatigue.rainflow import close_cycles
from hullwatch.models.units import Array


class Fold:
    """Books to each piece the growth in the damage of the whole signal so far, open half cycles included.

    The sum up to any piece is then the rainflow damage of the signal cut there, and later data never
    changes an earlier booking.
    """

    def __init__(self, curve: SNCurve, residue: Array | None = None) -> None:
        self._curve = curve
        self.residue: Array = np.empty(0) if residue is None else residue
        self._open_damage = self._damage_of_residue()

    def add(self, stress: Array) -> float:
        """The damage that the next piece adds. Given only the piece's residue, its own closed cycles are left out."""
        closed, self.residue = close_cycles(stress, self.residue)
        before = self._open_damage
        self._open_damage = self._damage_of_residue()
        return float(unchecked_damage_per_cycle(self._curve, closed).sum()) + self._open_damage - before

    def _damage_of_residue(self) -> float:
        half_cycles = np.abs(self.residue[1:] - self.residue[:-1])
        return float(unchecked_damage_per_cycle(self._curve, half_cycles).sum()) / 2
