import pytest

from hullwatch.models.planning.flags import FlagRules, flag_detail, remaining_life


@pytest.mark.parametrize(
    ("cdr", "allowable", "rate", "flag", "words"),
    [
        (0.1, 1, 0.01, "ok", "reached in 90 years"),
        (0.1, 1, 0, "ok", "10% of the allowable 1."),
        (0.5, 1, 0.01, "watch", "50%"),
        (0.2, 1, 0.2, "watch", "4.0 years"),
        (0.7999, 1, 0.01, "watch", "CDR 0.799 is 79%"),
        (0.8, 1, 0.01, "inspect", "next survey"),
        (0.4, 1, 0.4, "inspect", "18 months"),
        (0.35, 0.3, 0.02, "inspect", "has reached the allowable 0.3"),
        (1.0, 1, 0.02, "repair", "used up"),
    ],
)
def test_flags_and_their_reasons(cdr, allowable, rate, flag, words):
    found, reason = flag_detail(cdr, allowable, remaining_life(cdr, allowable, rate), FlagRules())
    assert found == flag
    assert words in reason


def test_remaining_life_of_the_arco_tanker():
    """Sucharski and Cheung: a CDR of 1.363 in 13 years is a life of 9.54 years."""
    assert remaining_life(0, 1, 1.363 / 13) == pytest.approx(9.54, abs=0.005)
