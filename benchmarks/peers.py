"""Times Hullwatch beside its peers on the same simulated input, checks that they agree, and prints the ratios."""

import tempfile
import time
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import rainflow
import waveresponse

from hullwatch.ingest.strain.counting import count_signal
from hullwatch.models.fatigue.rainflow import count_cycles
from hullwatch.models.response.moments import response_moments
from hullwatch.models.response.rao import RAO
from hullwatch.models.waves.spectra import SeaModel

RNG = np.random.default_rng(1)


def timed(work):
    """The best of three, so that compiling and cold caches do not count."""
    best = np.inf
    for _ in range(3):
        start = time.perf_counter()
        result = work()
        best = min(best, time.perf_counter() - start)
    return best, result


def signal(count):
    seconds = np.arange(count) / 25
    waves = sum(8 * np.sin(omega * seconds + RNG.uniform(0, 7)) for omega in RNG.uniform(0.4, 0.9, 20))
    return (waves + 5 * np.sin(4.4 * seconds) + RNG.normal(0, 0.3, count)).round(2)


def counting():
    samples = signal(2_000_000)
    peer, expected = timed(lambda: rainflow.count_cycles(samples.tolist()))
    ours, cycles = timed(lambda: count_cycles(samples))
    np.testing.assert_allclose(cycles.count @ cycles.range**3, sum(n * s**3 for s, n in expected), rtol=1e-9)
    return peer / ours


def strain_file():
    samples = signal(2_000_000)
    stamps = np.datetime64("2024-01-01", "ms") + np.arange(len(samples)) * np.timedelta64(40, "ms")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "strain.csv"
        pd.DataFrame({"time": stamps.astype(str), "SG1": samples}).to_csv(path, index=False)
        peer, expected = timed(lambda: rainflow.count_cycles(pd.read_csv(path, parse_dates=["time"])["SG1"].tolist()))
        ours, count = timed(lambda: count_signal(path))
    np.testing.assert_allclose(*(sum(n * s**3 for s, n in each) for each in (count.cycles, expected)), rtol=1e-9)
    return peer / ours


def moments():
    omega, heading = np.linspace(0.1, 2.5, 121), np.arange(0.0, 360, 5)
    gain = np.exp(-(((omega - 0.6) / 0.2) ** 2)) * (1.2 + np.cos(np.radians(2 * heading[:, None])))
    count, sampled = 100_000, 20
    tp, beta = RNG.uniform(7, 15, count), RNG.uniform(0, 360, count)
    convention = {"degrees": True, "clockwise": False, "waves_coming_from": False}
    peer_rao = waveresponse.RAO(omega, heading, gain.T, **convention)

    def by_peer(index):
        density = waveresponse.ModifiedPiersonMoskowitz(omega)(1.0, tp[index])[1]
        spreading = waveresponse.CosineHalfSpreading(s=1, degrees=True)
        sea = waveresponse.WaveSpectrum.from_spectrum1d(omega, heading, density, spreading, beta[index], **convention)
        response = waveresponse.calculate_response(peer_rao, sea, 0.0)
        return [response.moment(order, freq_hz=False) for order in (0, 2, 4)]

    peer, expected = timed(lambda: [by_peer(index) for index in range(sampled)])
    rao = RAO(np.zeros(1), heading, omega, gain[None])
    ours, found = timed(lambda: response_moments(rao, SeaModel(), np.ones(count), tp, beta, np.zeros(count)))
    np.testing.assert_allclose(found[:sampled], expected, rtol=0.01)
    return (peer / sampled) / (ours / count)


if __name__ == "__main__":
    warnings.simplefilter("ignore", DeprecationWarning)
    print(f"Rainflow count, beside the rainflow package: {counting():,.1f} times as fast")
    print(f"CSV to cycles with quality control, beside pandas and rainflow without: {strain_file():,.1f} times as fast")
    print(f"Moments of a sea state, with the table built, beside waveresponse: {moments():,.0f} times as fast")
