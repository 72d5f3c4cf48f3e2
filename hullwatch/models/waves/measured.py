"""Wave spectra that were measured or hindcast, and are used as they are."""

from dataclasses import dataclass

import numpy as np

from hullwatch.models.interpolation import direction_of
from hullwatch.models.units import Array


def band_edges(centres: Array) -> Array:
    """Each band reaches halfway to its neighbours."""
    inner = (centres[1:] + centres[:-1]) / 2
    return np.concatenate([[max(2 * centres[0] - inner[0], 0)], inner, [2 * centres[-1] - inner[-1]]])


@dataclass(frozen=True, eq=False)
class Spectrum:
    """Wave variance in m² by (frequency band, direction sector), even within each.

    Of n sectors, sector j holds the waves from j·360°/n to (j + 1)·360°/n. With one sector there is no
    directional information, and the sea state's own direction and spreading apply.
    """

    omega: tuple[float, ...]
    variance: Array

    def parameters(self) -> tuple[float, float, float, float]:
        """Hs, energy period, peak period, and the mean direction that the waves come from."""
        omega, by_band = np.array(self.omega), self.variance.sum(axis=1)
        total = float(by_band.sum())
        if total <= 0:
            return 0.0, np.nan, np.nan, np.nan
        peak = omega[np.argmax(by_band / np.diff(band_edges(omega)))]
        share = self.variance.sum(axis=0) / total
        angle = (np.arange(len(share)) + 0.5) * 2 * np.pi / len(share)
        direction = direction_of(share @ np.sin(angle), share @ np.cos(angle)) if len(share) > 1 else np.nan
        return (4 * total**0.5, 2 * np.pi * float(by_band @ (1 / omega)) / total, 2 * np.pi / peak, float(direction))

    def towards(self, other: "Spectrum", weight: float) -> "Spectrum | None":
        """Part of the way to another spectrum; None where their bands differ.

        The shape is blended and Hs is linear, as it is between sea states.
        """
        if self.omega != other.omega or self.variance.shape != other.variance.shape:
            return None
        blend = (1 - weight) * self.variance + weight * other.variance
        root = (1 - weight) * self.variance.sum() ** 0.5 + weight * other.variance.sum() ** 0.5
        return Spectrum(self.omega, blend * (root**2 / blend.sum() if root > 0 else 0))

    def to_bytes(self) -> bytes:
        """Little-endian float32: the number of bands, their frequencies, then the variances."""
        return np.concatenate([[len(self.omega)], self.omega, self.variance.ravel()]).astype("<f4").tobytes()

    @classmethod
    def from_bytes(cls, data: bytes) -> "Spectrum":
        values = np.frombuffer(data, "<f4").astype(float)
        bands = int(values[0])
        return cls(tuple(values[1 : bands + 1].tolist()), values[bands + 1 :].reshape(bands, -1))
