"""Response amplitude operators."""

from dataclasses import dataclass, replace
from functools import cached_property
from hashlib import sha256

import numpy as np

from hullwatch.errors import InputError
from hullwatch.models.interpolation import bracket
from hullwatch.models.units import GRAVITY, Array


def encounter_frequency(omega: Array, speed: Array | float, heading_deg: Array | float) -> Array:
    """Frequency felt on board, rad/s. Negative where the ship overtakes the waves."""
    return omega - omega**2 * speed * np.cos(np.radians(heading_deg)) / GRAVITY


def relative_heading(ship_heading_deg: Array, wave_from_deg: Array) -> Array:
    """180° is head seas, and 90° is waves from starboard."""
    return (180 + ship_heading_deg - wave_from_deg) % 360


@dataclass(frozen=True, eq=False, repr=False)
class RAO:
    """Response amplitude per metre of wave amplitude, of shape (speed, heading, omega).

    It is linear between its points, periodic in heading, zero outside its frequencies, and takes the
    nearest speed outside its speeds. Two RAOs with the same numbers are equal.
    """

    speed: Array
    heading_deg: Array
    omega: Array
    amplitude: Array
    phase_deg: Array | None = None

    def __post_init__(self) -> None:
        axes = {"speeds": self.speed, "headings": self.heading_deg, "frequencies": self.omega}
        for name, axis in axes.items():
            if not (len(axis) and np.isfinite(axis).all() and axis[0] >= 0 and (np.diff(axis) > 0).all()):
                raise InputError(f"An RAO's {name} must rise, without repeats, from zero or more.")
        if len(self.omega) < 2 or self.heading_deg[-1] >= 360:
            raise InputError("An RAO needs two frequencies or more, and headings below 360°.")
        if self.amplitude.shape != tuple(len(axis) for axis in axes.values()):
            raise InputError("An RAO's amplitudes must have the shape (speeds, headings, frequencies).")
        if not (np.isfinite(self.amplitude).all() and (self.amplitude >= 0).all()):
            raise InputError("An RAO's amplitudes must be finite, and zero or more.")

    @cached_property
    def digest(self) -> str:
        parts = (self.speed, self.heading_deg, self.omega, self.amplitude, self.phase_deg)
        content = b"".join(np.asarray(part, "<f8").tobytes() for part in parts if part is not None)
        return sha256(repr(self.amplitude.shape).encode() + content).hexdigest()

    @cached_property
    def axes(self) -> tuple[tuple[float, ...], tuple[float, ...], tuple[float, ...]]:
        """Speeds, headings and frequencies, as a key for what RAOs on one grid share."""
        return tuple(self.speed.tolist()), tuple(self.heading_deg.tolist()), tuple(self.omega.tolist())

    def __repr__(self) -> str:
        return f"RAO({self.digest})"

    def __hash__(self) -> int:
        return hash(self.digest)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, RAO) and self.digest == other.digest

    @property
    def is_half(self) -> bool:
        """Has it waves from one side of the ship only?"""
        starboard = ((self.heading_deg > 0) & (self.heading_deg < 180)).any()
        return bool(starboard != (self.heading_deg > 180).any())

    @property
    def widest_heading_gap(self) -> float:
        return float(np.diff(self.heading_deg, append=self.heading_deg[0] + 360).max())

    def scaled(self, factor: float) -> "RAO":
        return replace(self, amplitude=self.amplitude * factor)

    def mirrored(self, *, odd: bool = False) -> "RAO":
        """The whole circle, for a response that is the same in waves from either side, or if `odd` the opposite."""
        both = np.concatenate([self.heading_deg, (360 - self.heading_deg) % 360])
        heading, index = np.unique(both, return_index=True)
        is_image, index = np.divmod(index, len(self.heading_deg))
        phase = None if self.phase_deg is None else self.phase_deg[:, index] + 180 * odd * is_image[:, None]
        return RAO(self.speed, heading, self.omega, self.amplitude[:, index], phase)

    def at(self, omega: Array, heading_deg: Array, speed: float) -> Array:
        """Amplitudes of shape (heading, omega)."""
        return self._interpolated(self.amplitude, omega, heading_deg, speed)

    def complex_at(self, omega: Array, heading_deg: Array, speed: float) -> np.ndarray:
        """The same amplitudes, with their phases as leads."""
        if self.phase_deg is None:
            raise InputError("The RAO has no phases.")
        values = self.amplitude * np.exp(1j * np.radians(np.nan_to_num(self.phase_deg)))
        phase = np.angle(self._interpolated(values, omega, heading_deg, speed))
        return self.at(omega, heading_deg, speed) * np.exp(1j * phase)

    def _interpolated(self, table: np.ndarray, omega: Array, heading_deg: Array, speed: float) -> np.ndarray:
        (slow,), (fast,), (weight,) = bracket(self.speed, np.array([speed]))
        values = (1 - weight) * table[slow] + weight * table[fast]

        circle = np.append(self.heading_deg, self.heading_deg[0] + 360)
        lower, upper, weight = bracket(circle, (heading_deg - circle[0]) % 360 + circle[0])
        values = (1 - weight[:, None]) * values[lower] + weight[:, None] * values[upper % len(self.heading_deg)]

        lower, upper, weight = bracket(self.omega, omega)
        values = (1 - weight) * values[:, lower] + weight * values[:, upper]
        return values * ((omega >= self.omega[0]) & (omega <= self.omega[-1]))
