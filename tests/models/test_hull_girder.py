import numpy as np
import pytest

from hullwatch.errors import InputError
from hullwatch.models.response.long_term import amplitude_exceeded
from hullwatch.models.seakeeping import hull_girder
from hullwatch.models.seakeeping.hull_girder import Hull
from hullwatch.models.waves.climates import climate
from hullwatch.models.waves.spectra import SeaModel

AFRAMAX = Hull(233.5, 42, 15.6, 0.845)


@pytest.mark.parametrize(
    ("hull", "share"), [(AFRAMAX, 0.84), (Hull(167, 27, 10, 0.8), 0.93), (Hull(300, 50, 18, 0.83), 0.89)]
)
def test_the_closed_form_reads_below_the_rule_moment_by_the_known_amount(hull, share):
    assert 1 / hull_girder.rule_scale(hull) == pytest.approx(share, abs=0.005)


def test_the_aframax_fatigue_range():
    """Jurišić et al. give 3864 MN·m by rule. A separate integration of the closed form gives 3103."""
    hogging, sagging = hull_girder.rule_moments(AFRAMAX)
    assert (hogging - sagging) / 2 == pytest.approx(3864, rel=0.002)
    rao = hull_girder.bending_moment_rao(AFRAMAX)
    assert 2 * amplitude_exceeded(rao, SeaModel(), climate("iacs-rec34-rev1"), 1e-4) == pytest.approx(3103, rel=0.005)


def test_a_shallow_box_on_a_wave_of_its_own_length_has_the_static_moment():
    """ρ g B a L² / (2π²), from integrating the buoyancy twice."""
    moment = hull_girder.bending_moment(Hull(100, 20, 1e-9, 1.0), np.sqrt(2 * np.pi * 9.81 / 100), 180, 0)
    assert moment == pytest.approx(1025 * 9.81 * 20 * 100**2 / (2 * np.pi**2) / 1e6)


def test_beam_seas_bend_nothing():
    assert hull_girder.bending_moment(AFRAMAX, np.array([0.3, 1.0]), 90, 5) == pytest.approx(0, abs=1e-12)


def test_the_moment_falls_linearly_to_the_ends():
    assert [hull_girder.lengthwise_factor(x, 200) for x in (0, 40, 80, 130, 165)] == pytest.approx([0, 0.5, 1, 1, 0.5])


def test_the_rule_is_not_stretched_to_small_craft():
    with pytest.raises(InputError, match="90 to 500"):
        hull_girder.rule_moments(Hull(40, 8, 2, 0.5))
