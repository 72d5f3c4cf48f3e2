"""The long-term distribution of a response in a wave climate."""

import numpy as np
from scipy.optimize import brentq

from hullwatch.models.response.moments import response_moments
from hullwatch.models.response.rao import RAO
from hullwatch.models.units import Array
from hullwatch.models.waves.climates import Climate
from hullwatch.models.waves.spectra import SeaModel

# "Any heading" is the mean over these.
ALL_HEADINGS = np.arange(5.0, 360, 10)


def climate_moments(rao: RAO, sea: SeaModel, climate: Climate, speed: float) -> tuple[Array, Array]:
    """Moments in each sea state of the climate at each heading, and the share of the time in each."""
    count = len(ALL_HEADINGS)
    hs, tp = np.repeat(climate.hs, count), np.repeat(climate.tp(sea), count)
    heading = np.tile(ALL_HEADINGS, len(climate.hs))
    moments = response_moments(rao, sea, hs, tp, heading, np.full(len(hs), speed))
    return moments, np.repeat(climate.probability, count) / count


def amplitude_exceeded(rao: RAO, sea: SeaModel, climate: Climate, probability: float, speed: float = 0) -> float:
    """The amplitude exceeded with this probability. Sea states and headings weigh by their share of the time."""
    moments, share = climate_moments(rao, sea, climate, speed)
    felt = moments[:, 0] > 0
    if not felt.any():
        return 0.0
    m0 = moments[felt, 0]

    def excess(amplitude: float) -> float:
        return float(share[felt] @ np.exp(-(amplitude**2) / (2 * m0))) / probability - 1

    return float(brentq(excess, 0, 12 * np.sqrt(m0.max())))
