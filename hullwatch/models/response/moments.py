"""Spectral moments m0, m2 and m4 of a response, as felt on board.

The integral runs over wave frequency, because the encounter spectrum is singular in following seas.
As ωe = ω − U ω² cos β / g, an even moment is a polynomial in the speed U. Its coefficients are tabulated
once by period and heading, so that speed is exact and a sea state costs one look-up.
"""

from collections.abc import Iterator
from functools import lru_cache
from math import comb

import numpy as np

from hullwatch.models.response.rao import RAO, relative_heading
from hullwatch.models.series import bracket
from hullwatch.models.units import GRAVITY, Array, Indices
from hullwatch.models.waves.measured import Spectrum, band_edges
from hullwatch.models.waves.spectra import SeaModel, cosine_spreading

# Steps of 1.5 %, and of 2.5° in a short-crested sea, keep the error in a moment to a few parts in a thousand.
_PERIODS = np.geomspace(1.0, 45.0, 256)
# Edges of the quadrature's panels. Above 2 rad/s every spectrum is smooth, and they may widen.
_PANELS = np.concatenate([np.arange(0, 2, 0.02), 2 * 1.02 ** np.arange(200)])
# (order of the moment, power of the speed) for each coefficient.
_TERMS = [(order, power) for order in (0, 2, 4) for power in range(order + 1)]


def response_moments(rao: RAO, sea: SeaModel, hs: Array, tp: Array, heading_deg: Array, speed: Array) -> Array:
    """Moments of shape (n, 3) for n sea states at relative headings, in the RAO's unit squared and rad/s."""
    moments = np.zeros((len(hs), 3))
    for rows, speeds, share in _speed_parts(rao, speed):
        table, heading = _by_period(rao, sea, speeds), heading_deg[rows]
        short, long, weight = bracket(_PERIODS, tp[rows])
        at_short, at_long = _at_heading(table, short, heading), _at_heading(table, long, heading)
        moments[rows] += share[:, None] * _at_speed(at_short + weight[:, None] * (at_long - at_short), speed[rows])
    return np.maximum(moments, 0) * hs[:, None] ** 2


def spectrum_moments(
    rao: RAO, sea: SeaModel, spectrum: Spectrum, wave_from_deg: float, ship_heading_deg: Array, speed: float
) -> Array:
    """Moments of shape (n, 3) in one measured spectrum, for n headings of the ship."""
    sectors = spectrum.variance.shape[1]
    wave_from = (np.arange(sectors) + 0.5) * 360 / sectors if sectors > 1 else np.array([wave_from_deg])
    heading = relative_heading(ship_heading_deg[:, None], wave_from).ravel()
    sector = np.tile(np.arange(sectors), len(ship_heading_deg))
    moments = np.zeros((len(heading), 3))
    for _, speeds, share in _speed_parts(rao, np.array([speed])):
        table = np.tensordot(spectrum.variance.T, _by_band(rao, sea, speeds, spectrum.omega, sectors), 1)
        moments += share * _at_speed(_at_heading(table, sector, heading), speed)
    return np.maximum(moments.reshape(-1, sectors, 3).sum(axis=1), 0)


def _speed_parts(rao: RAO, speed: Array) -> Iterator[tuple[Indices, tuple[int, int], Array]]:
    """The amplitude is linear between two of the RAO's speeds, so its square has three parts."""
    slow, _, weight = bracket(rao.speed, speed)
    for a in np.unique(slow).tolist():
        rows, b = np.flatnonzero(slow == a), min(a + 1, len(rao.speed) - 1)
        w = weight[rows]
        for speeds, share in (((a, a), (1 - w) ** 2), ((a, b), 2 * w * (1 - w)), ((b, b), w**2)):
            if share.any():
                yield rows, speeds, share


def _at_heading(table: Array, row: Indices, heading_deg: Array) -> Array:
    count = table.shape[1]
    position = heading_deg % 360 * (count / 360)
    index = position.astype(int)
    left, right = table[row, index % count], table[row, (index + 1) % count]
    return left + (position - index)[:, None] * (right - left)


def _at_speed(coefficients: Array, u: Array | float) -> Array:
    c = coefficients.T
    m2 = c[1] + u * (c[2] + u * c[3])
    m4 = c[4] + u * (c[5] + u * (c[6] + u * (c[7] + u * c[8])))
    return np.column_stack([c[0], m2, m4])


@lru_cache(maxsize=96)
def _by_period(rao: RAO, sea: SeaModel, speeds: tuple[int, int]) -> Array:
    """Coefficients for Hs = 1 m, of shape (period, heading, term)."""
    omega, width = _quadrature(rao.omega, _PANELS)
    return _integrate(rao, speeds, omega, sea.spectrum(omega, 1.0, _PERIODS[:, None]) * width, _spread(sea, 1))


@lru_cache(maxsize=64)
def _by_band(rao: RAO, sea: SeaModel, speeds: tuple[int, int], bands: tuple[float, ...], sectors: int) -> Array:
    """Coefficients for 1 m² of wave variance in each band, of shape (band, heading, term)."""
    edges = band_edges(np.array(bands))
    omega, width = _quadrature(rao.omega, np.union1d(_PANELS, edges))
    inside = (omega > edges[:-1, None]) & (omega < edges[1:, None])
    return _integrate(rao, speeds, omega, inside * width / np.diff(edges)[:, None], _spread(sea, sectors))


def _spread(sea: SeaModel, sectors: int) -> Array:
    """Share of the energy at each heading of the quadrature (rows), for each heading of the table."""
    if sectors == 1 and sea.spreading is None:
        return np.eye(360)
    heading = np.arange(0, 360, 2.5)
    angle = (heading[:, None] - heading + 180) % 360 - 180
    if sectors == 1 and sea.spreading is not None:
        # A chord lies a twelfth of the second difference off its curve on average: take that out beforehand.
        before, at, after = (cosine_spreading(angle + step, sea.spreading) for step in (-2.5, 0, 2.5))
        share = at - (before - 2 * at + after) / 12
    else:
        share = np.clip((180 / sectors - np.abs(angle)) / 2.5 + 0.5, 0, 1)
    return share / share.sum(axis=0)


def _integrate(rao: RAO, speeds: tuple[int, int], omega: Array, variance: Array, spread: Array) -> Array:
    heading = np.linspace(0, 360, len(spread), endpoint=False)
    gain = rao.at(omega, heading, rao.speed[speeds[0]]) * rao.at(omega, heading, rao.speed[speeds[1]])
    doppler = -np.cos(np.radians(heading)) / GRAVITY
    by_power = [(gain.T * doppler**power) @ spread for power in range(5)]
    terms = [comb(order, power) * (variance * omega ** (order + power)) @ by_power[power] for order, power in _TERMS]
    return np.stack(terms, axis=-1)


def _quadrature(points: Array, panels: Array) -> tuple[Array, Array]:
    """Gauss nodes and weights. Panels also end at the RAO's own points, so that no peak is missed."""
    edges = np.union1d(points, panels[(panels > points[0]) & (panels < points[-1])])
    middle, half = (edges[1:] + edges[:-1]) / 2, np.diff(edges) / 2
    nodes, weights = np.polynomial.legendre.leggauss(2)
    return (middle[:, None] + half[:, None] * nodes).ravel(), (half[:, None] * weights).ravel()
