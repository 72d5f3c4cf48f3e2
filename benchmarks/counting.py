"""Exact rainflow counting of a 25 Hz signal, on one thread."""

import fatpack
import numpy as np
import rainflow
import rfcnt
import typhoon
from pylife.stress import rainflow as pylife

from benchmarks.measuring import show, timed
from benchmarks.signals import stress
from hullwatch.models.fatigue.rainflow import close_cycles, count_cycles

SAMPLES = 4_000_000


def cubes(closed, residue, counts=1.0):
    """Σ n·S³, with the residue as half cycles."""
    return np.sum(counts * np.abs(closed) ** 3) + np.sum(np.abs(np.diff(np.asarray(residue, float))) ** 3) / 2


def of_pairs(pairs):
    ranges, counts = np.array(pairs).T
    return cubes(ranges, [], counts)


def of_typhoon(result):
    cycles, residue = result
    return cubes(np.diff(list(cycles))[:, 0], residue, np.array(list(cycles.values())))


def of_pylife(detector):
    return cubes(detector.recorder.values_to - detector.recorder.values_from, detector.residuals)


def peers(signal):
    """Each takes the form of input that suits it, and only its count is timed. Those that use classes get more room."""
    single, numbers, width = signal.astype(np.float32), signal.tolist(), np.ptp(signal) / 1000
    classes = {"class_count": 1002, "class_width": width, "class_offset": signal.min() - width, "hysteresis": width}
    return {
        "pyLife, four-point": (
            lambda: pylife.FourPointDetector(pylife.LoopValueRecorder()).process(signal),
            of_pylife,
            1e-9,
        ),
        "pyLife, three-point": (
            lambda: pylife.ThreePointDetector(pylife.LoopValueRecorder()).process(signal),
            of_pylife,
            1e-9,
        ),
        "typhoon-rainflow": (lambda: typhoon.rainflow(single, bin_size=0.0), of_typhoon, 1e-5),
        "rfcnt": (
            lambda: rfcnt.rfc(signal, **classes, residual_method=rfcnt.ResidualMethod.HALFCYCLES, spread_damage=-1),
            lambda result: of_pairs(result["rp"]),
            1e-2,
        ),
        "fatpack": (
            lambda: fatpack.find_rainflow_cycles(fatpack.find_reversals(signal, k=2**16)[0]),
            lambda result: cubes(np.diff(result[0]), result[1]),
            1e-3,
        ),
        "rainflow": (lambda: rainflow.count_cycles(numbers), of_pairs, 1e-9),
    }


def main(folder):
    for noise in (0.05, 0.3):
        signal = stress(SAMPLES, 1, noise)
        ours, result = timed(lambda signal=signal: close_cycles(signal), 5)
        tabled, cycles = timed(lambda signal=signal: count_cycles(signal), 5)
        np.testing.assert_allclose(cubes(cycles.range, [], cycles.count), cubes(*result), rtol=1e-9)
        times = {}
        for name, (count, summed, tolerance) in peers(signal).items():
            times[name], theirs = timed(count, 1 if name in ("fatpack", "rainflow") else 5)
            np.testing.assert_allclose(cubes(*result), summed(theirs), rtol=tolerance, err_msg=name)
        rates = f"M samples/s: ours {SAMPLES / ours / 1e6:.0f}; "
        rates += "; ".join(f"{name} {SAMPLES / seconds / 1e6:.3g}" for name, seconds in times.items())
        best = min(times.values())
        show(f"Noise of {noise} MPa, beside the fastest peer", best / ours, least=2, note=rates)
        show("  and sorted into a table of distinct ranges", best / tabled)
