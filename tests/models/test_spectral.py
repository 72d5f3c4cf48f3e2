import numpy as np
import pytest
import waveresponse as wr

from hullwatch.errors import InputError
from hullwatch.models.fatigue.catalogue import sn_curve
from hullwatch.models.fatigue.curves import SNCurve
from hullwatch.models.fatigue.spectral import damage_rate
from hullwatch.models.response.moments import response_moments, spectrum_moments
from hullwatch.models.response.rao import RAO, relative_heading
from hullwatch.models.waves.climates import CLIMATE_NAMES, climate
from hullwatch.models.waves.measured import Spectrum, band_edges
from hullwatch.models.waves.spectra import SeaModel, cosine_spreading
from tests import reference

OMEGA, HEADINGS = np.linspace(0.1, 3, 581), np.arange(0, 360, 2.5)
F_AIR = sn_curve("dnv-c203-2016/F/air")


def girder(omega, heading):
    """A bending-like stress RAO that differs between port and starboard."""
    beta = np.radians(heading)
    return 20 * np.exp(-(((omega - 0.6) / 0.15) ** 2)) * (0.3 + 0.7 * np.cos(beta) ** 2 + 0.2 * np.sin(beta))


def tabulated(gain):
    return RAO(np.zeros(1), HEADINGS, OMEGA, gain(OMEGA, HEADINGS[:, None])[None])


def moments(rao, sea, hs, tp, beta, speed):
    return response_moments(rao, sea, *(np.array([float(x)]) for x in (hs, tp, beta, speed)))


@pytest.mark.parametrize(("gamma", "ratios"), [(1, (0.857, 0.772, 0.710)), (3.3, (0.903, 0.834, 0.778))])
def test_period_ratios_are_the_published_ones(gamma, ratios):
    assert [SeaModel(gamma).period_ratio(kind) for kind in ("te", "tm01", "tz")] == pytest.approx(ratios, abs=1e-3)


@pytest.mark.parametrize("exponent", [2, 3, 8])
def test_spreading_keeps_the_energy(exponent):
    theta = np.linspace(-180, 180, 3601)
    assert np.trapezoid(cosine_spreading(theta, exponent), np.radians(theta)) == pytest.approx(1)


def test_relative_heading_is_180_in_head_seas_and_90_from_starboard():
    assert relative_heading(np.array([30, 30, 30, 350]), np.array([30, 120, 210, 260])).tolist() == [180, 90, 0, 270]


@pytest.mark.parametrize("name", CLIMATE_NAMES)
def test_a_climate_is_a_probability_distribution(name):
    assert climate(name).probability.sum() == pytest.approx(1)


def test_rec34_has_its_published_most_common_sea():
    table = climate("iacs-rec34-rev1")
    top = table.probability.argmax()
    assert (table.hs[top], table.period[top], table.period_kind) == (1.5, 7.5, "tz")
    assert table.probability[top] == pytest.approx(0.07738, rel=1e-4)


@pytest.mark.parametrize("gamma", [1, 3.3])
@pytest.mark.parametrize(("tp", "wave_from"), [(6.3, 0), (10, 62), (10, 135), (15.5, 281)])
def test_moments_at_zero_speed_agree_with_waveresponse(gamma, tp, wave_from):
    ship_heading = 20.0
    # In waveresponse's terms, our relative heading is where the waves go to, anticlockwise from the bow.
    peer_rao = wr.RAO(
        OMEGA, HEADINGS, girder(OMEGA[:, None], HEADINGS), degrees=True, clockwise=False, waves_coming_from=False
    )
    _, density = wr.JONSWAP(OMEGA)(4.0, tp, gamma=gamma)
    spreading = wr.CosineHalfSpreading(s=1, degrees=True)
    sea = wr.WaveSpectrum.from_spectrum1d(
        OMEGA, HEADINGS, density, spreading, wave_from, degrees=True, clockwise=True, waves_coming_from=True
    )
    response = wr.calculate_response(peer_rao, sea, ship_heading, heading_degrees=True)
    expected = [response.moment(n, freq_hz=False) for n in (0, 2, 4)]

    beta = relative_heading(ship_heading, wave_from)
    assert moments(tabulated(girder), SeaModel(gamma), 4, tp, beta, 0)[0] == pytest.approx(expected, rel=0.01)


@pytest.mark.parametrize("spread", [True, False])
@pytest.mark.parametrize("beta", [0, 33, 90, 180, 301])
@pytest.mark.parametrize("knots", [6, 25, 32])
def test_moments_at_speed_agree_with_direct_integration(spread, beta, knots):
    """At 32 knots the ship keeps pace with the waves at the RAO's peak."""
    speed = knots * reference.KNOT
    ours = moments(tabulated(girder), SeaModel(3.3, 2 if spread else None), 3, 9.7, beta, speed)[0]
    assert ours == pytest.approx(reference.moments(girder, 3, 9.7, beta, speed, 3.3, spread), rel=0.005)


def test_a_narrow_peak_between_the_quadrature_panels_is_not_missed():
    omega, amplitude = np.array([0.1, 0.703, 0.704, 0.705, 3]), np.array([0, 0, 100, 0, 0.0])
    rao = RAO(np.zeros(1), np.zeros(1), omega, amplitude[None, None])
    exact = 100**2 * 0.002 / 3 * reference.wave_spectrum(0.704, 3, 9)
    assert moments(rao, SeaModel(), 3, 9, 180, 0)[0, 0] == pytest.approx(exact, rel=0.002)


@pytest.mark.parametrize(("speed", "factor"), [(0, 1), (2, 1), (3.5, 1.5), (5, 2), (7.5, 3), (12, 4)])
def test_an_rao_is_linear_between_its_speeds_and_takes_the_nearest_outside(speed, factor):
    base = girder(OMEGA, HEADINGS[:, None])
    rao = RAO(np.array([2.0, 5, 10]), HEADINGS, OMEGA, np.stack([base, 2 * base, 4 * base]))
    expected = factor**2 * reference.moments(girder, 3, 10, 160, speed)
    assert moments(rao, SeaModel(), 3, 10, 160, speed)[0] == pytest.approx(expected, rel=0.005)


@pytest.mark.parametrize("sectors", [1, 24])
def test_a_measured_spectrum_gives_the_moments_of_the_sea_that_it_samples(sectors):
    centres = np.linspace(0.2, 2.5, 116)
    by_band = reference.wave_spectrum(centres, 3, 10) * np.diff(band_edges(centres))
    share = np.maximum(np.cos(np.radians((np.arange(sectors) + 0.5) * 15 - 75)), 0) ** 2
    spectrum = Spectrum(tuple(centres), by_band[:, None] * share / share.sum())
    ours = spectrum_moments(tabulated(girder), SeaModel(), spectrum, 75, np.array([10.0]), 7)[0]
    assert ours == pytest.approx(reference.moments(girder, 3, 10, 115, 7), rel=0.01)


@pytest.mark.parametrize("sigma", [2, 12, 60])
def test_the_two_slope_closed_form_equals_the_integral_over_ranges(sigma):
    rate = damage_rate(np.array([[sigma**2, 0.36 * sigma**2, 1]]), F_AIR)[0]
    assert rate == pytest.approx(reference.rayleigh_rate(sigma**2, 0.36 * sigma**2), rel=1e-5, abs=0)


def test_wirsching_light_by_hand():
    """ε = 0.6 and m = 3 give λ = 0.827 + 0.173 × 0.4^2.438 = 0.84553."""
    sea = np.array([[100, 80, 100.0]])
    assert damage_rate(sea, F_AIR, "wirsching-light") / damage_rate(sea, F_AIR) == pytest.approx(0.84553, rel=1e-5)


def test_a_calm_does_no_damage_and_an_unknown_sea_is_not_taken_for_one():
    rates = damage_rate(np.array([[0, 0, 0], [np.nan] * 3]), F_AIR, "wirsching-light")
    assert rates[0] == 0
    assert np.isnan(rates[1])


@pytest.mark.parametrize("beta", [180, 0])
@pytest.mark.parametrize("knots", [14, 22])
def test_spectral_damage_agrees_with_the_rainflow_count_of_a_synthesised_signal(beta, knots):
    """The tolerance is derived in docs/validation.md.

    Rainflow damage lies between the narrow-band value and α₂^(m−1) times it, and the count has a
    standard error that is taken from its own twenty parts.
    """
    speed, hours, rate = knots * reference.KNOT, 200, 4
    omega, theta = np.arange(0.1, 1.5, 0.0005), np.arange(-89.5, 90)[:, None]
    variance = girder(omega, beta + theta) ** 2 * reference.wave_spectrum(omega, 5, 10) * 0.0005
    variance *= np.cos(np.radians(theta)) ** 2 / 90
    felt = np.abs(omega - omega**2 * speed * np.cos(np.radians(beta + theta)) / reference.G)
    signal = reference.gaussian_signal(np.random.default_rng(beta + knots), hours * 3600, rate, felt, variance)
    parts = [reference.rainflow_damage(part, lambda s: s**3 / 1e12) for part in np.split(signal, 20)]
    error = 3 * np.std(parts, ddof=1) / np.mean(parts) / 20**0.5

    sea = moments(tabulated(girder), SeaModel(), 5, 10, beta, speed)
    narrow, corrected = (
        damage_rate(sea, SNCurve("one slope", 3, 12), method)[0] * hours * 3600
        for method in ("narrow-band", "wirsching-light")
    )
    m0, m2, m4 = sea[0]
    sampling = 3 * (m2 / m0) / rate**2 / 24
    assert (m2**2 / (m0 * m4)) * (1 - sampling) - error <= sum(parts) / narrow <= 1 + error
    assert 1 <= sum(parts) / corrected <= 1 / 0.827 + error


@pytest.mark.parametrize(
    "change", [{"omega": OMEGA[::-1]}, {"heading_deg": HEADINGS + 10}, {"amplitude": np.full((1, 144, 581), np.nan)}]
)
def test_a_malformed_rao_is_refused(change):
    good = {"speed": np.zeros(1), "heading_deg": HEADINGS, "omega": OMEGA, "amplitude": np.ones((1, 144, 581))}
    with pytest.raises(InputError):
        RAO(**good | change)
