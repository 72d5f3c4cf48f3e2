"""Simulated hull stress in MPa: waves, whipping after slams, and a gauge's noise."""

import numpy as np
from scipy.signal import butter, lfilter, sosfilt

RATE_HZ = 25


def stress(count, seed, noise=0.3):
    rng = np.random.default_rng(seed)
    waves = sosfilt(butter(4, [0.07, 0.14], "bandpass", fs=RATE_HZ, output="sos"), rng.standard_normal(count))
    slams = np.zeros(count)
    slams[rng.integers(0, count, count // (120 * RATE_HZ))] = 1
    # The two-node mode at 0.7 Hz, with 2 % damping.
    turn = 2 * np.pi * 0.7 / RATE_HZ
    decay = np.exp(-0.02 * turn)
    whipping = lfilter([np.sin(turn)], [1, -2 * decay * np.cos(turn), decay**2], slams)
    return (200 * waves + 12 * whipping + rng.normal(0, noise, count)).round(2)
