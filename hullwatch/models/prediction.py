"""The damage rate of a structural detail, in known seas and in a climate."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from hullwatch.models.exposure import Exposure, Source
from hullwatch.models.fatigue.curves import SNCurve
from hullwatch.models.fatigue.spectral import Method, damage_rate
from hullwatch.models.response.long_term import ALL_HEADINGS, climate_moments
from hullwatch.models.response.moments import response_moments, spectrum_moments
from hullwatch.models.response.rao import RAO, relative_heading
from hullwatch.models.units import YEAR, Array, Indices
from hullwatch.models.waves import sea_states
from hullwatch.models.waves.climates import Climate
from hullwatch.models.waves.sea_states import FROM, HS, TOTAL, TP
from hullwatch.models.waves.spectra import SeaModel

# Slices a pass, so that memory stays small where each is taken at every heading.
_BATCH = 4096


@dataclass(frozen=True)
class Service:
    """How a ship is taken to trade where its records are silent."""

    sea: SeaModel
    climate: Climate
    at_sea: float
    speed: float
    loading_shares: tuple[float, ...]
    round_voyages_per_year: float


@dataclass(frozen=True)
class DetailModel:
    """Tuples go by loading condition. RAO × scale is the hot-spot stress in MPa, as is `still_water`."""

    raos: tuple[RAO, ...]
    scales: tuple[float, ...]
    curve: SNCurve
    method: Method
    still_water: tuple[float, ...]


class Predictor:
    """Damage rates over one stretch of exposure. Details that share an RAO share its moments."""

    def __init__(self, service: Service, exposure: Exposure) -> None:
        self._service, self._exposure = service, exposure
        self._moments = lru_cache(maxsize=2 * len(service.loading_shares))(self._compute_moments)

    def rates(self, detail: DetailModel) -> Array:
        """Damage a second in each slice. Where the loading is not known, the mean by the service's shares."""
        exposure = self._exposure
        rates = np.zeros(len(exposure.start))
        for loading, usual in enumerate(self._service.loading_shares):
            share = np.where(exposure.loading < 0, usual, exposure.loading == loading)
            rows, weight, moments = self._moments(detail.raos[loading], loading)
            in_sea = damage_rate(moments * detail.scales[loading] ** 2, detail.curve, detail.method)
            rates += share * np.bincount(rows, weight * in_sea, len(rates))

            rows = np.flatnonzero((exposure.source == Source.ASSUMED) & (share > 0))
            if len(rows):
                speed = exposure.speed[rows]
                nodes = np.union1d(np.floor(speed), np.ceil(speed))
                by_speed = [climate_rate(detail, self._service, loading, float(node)) for node in nodes]
                rates[rows] += share[rows] * np.interp(speed, nodes, by_speed)
        return rates

    def _compute_moments(self, rao: RAO, loading: int) -> tuple[Indices, Array, Array]:
        """Rows of (slice, weight, moments). A slice with no direction has a row for every heading."""
        exposure = self._exposure
        slices = np.flatnonzero((exposure.source == Source.PREDICTED) & np.isin(exposure.loading, (loading, -1)))
        batches = [self._in_batch(rao, slices[i : i + _BATCH]) for i in range(0, max(len(slices), 1), _BATCH)]
        rows, weight, moments = (np.concatenate(part) for part in zip(*batches, strict=True))
        return rows, weight, moments

    def _in_batch(self, rao: RAO, slices: Indices) -> tuple[Indices, Array, Array]:
        exposure = self._exposure
        waves, heading = exposure.waves[slices], exposure.heading[slices]
        parts = sea_states.uses_parts(waves)
        systems = np.column_stack([~parts, parts[:, None] & sea_states.whole_parts(waves)])
        measured = exposure.spectra[slices].astype(bool)
        systems &= (waves[..., HS] > 0) & ~measured[:, None]
        undirected = np.isnan(heading) | (~parts & np.isnan(waves[:, TOTAL, FROM]))

        repeats = np.where(undirected, len(ALL_HEADINGS), 1)
        row = np.repeat(np.arange(len(slices)), repeats)
        heading = heading[row]
        heading[undirected[row]] = np.tile(ALL_HEADINGS, undirected.sum())
        moments = np.zeros((len(row), 3))
        for system in range(systems.shape[1]):
            use = np.flatnonzero(systems[row, system])
            state = waves[row[use], system]
            beta = relative_heading(heading[use], np.nan_to_num(state[:, FROM]))
            speed = exposure.speed[slices[row[use]]]
            moments[use] += response_moments(rao, self._service.sea, state[:, HS], state[:, TP], beta, speed)
        first = np.cumsum(repeats) - repeats
        for index in np.flatnonzero(measured):
            rows, number = slice(first[index], first[index] + repeats[index]), slices[index]
            spectrum, wave_from = exposure.spectra[number], np.nan_to_num(waves[index, TOTAL, FROM])
            speed = exposure.speed[number]
            moments[rows] = spectrum_moments(rao, self._service.sea, spectrum, wave_from, heading[rows], speed)
        return slices[row], 1 / repeats[row], moments


_climate_moments = lru_cache(maxsize=128)(climate_moments)


@lru_cache(maxsize=4096)
def climate_rate(detail: DetailModel, service: Service, loading: int, speed: float) -> float:
    """Damage a second at sea in the ship's climate, all headings being equally likely."""
    moments, share = _climate_moments(detail.raos[loading], service.sea, service.climate, speed)
    return float(share @ damage_rate(moments * detail.scales[loading] ** 2, detail.curve, detail.method))


def unlogged_rate(detail: DetailModel, service: Service) -> float:
    """Damage a second where there is no log: waves for the share of time at sea, and loading cycles."""
    used = [loading for loading, share in enumerate(service.loading_shares) if share > 0]
    waves = sum(service.loading_shares[i] * climate_rate(detail, service, i, service.speed) for i in used)
    swing = np.ptp([detail.still_water[i] for i in used])
    voyages = service.round_voyages_per_year / YEAR * float(detail.curve.damage_per_cycle(swing))
    return service.at_sea * waves + voyages
