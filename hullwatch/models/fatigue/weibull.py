"""The hull-girder fatigue check of the Common Structural Rules for tankers, as Jurišić et al. (2007) set it out."""

from math import log, log10

from scipy.special import gamma, gammainc, gammaincc

from hullwatch.models.fatigue.curves import SNCurve

# The rule's own round figure for 25 years.
_RULE_LIFE = 0.788e9
_REFERENCE_CYCLES = 1e4


def rule_cycles(length: float) -> float:
    """The rule's number of wave cycles in 25 years, with 85 % of the time at sea."""
    return 0.85 * _RULE_LIFE / (4 * log10(length))


def rule_shape(length: float) -> float:
    return 1.1 - 0.35 * (length - 100) / 300


def allowable_range(length: float) -> float:
    """The allowable stress range in MPa at a probability of 1e-4, for a detail on curve F."""
    return 0.17 * length + 86


def weibull_damage(curve: SNCurve, cycles: float, reference_range: float, shape: float) -> float:
    """Miner's sum over Weibull ranges, of which one in 10,000 exceeds `reference_range`."""
    scale = reference_range / log(_REFERENCE_CYCLES) ** (1 / shape)
    knee = (curve.knee_range / scale) ** shape
    m2, log_k2 = curve.lower_slope
    upper, lower = 1 + curve.m1 / shape, 1 + m2 / shape
    above = scale**curve.m1 * gamma(upper) * gammaincc(upper, knee) / 10**curve.log_k1
    below = scale**m2 * gamma(lower) * gammainc(lower, knee) / 10**log_k2
    return float(cycles * (above + below))
