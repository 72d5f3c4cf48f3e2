"""When a detail counts as uncoated, by the grades of spaces."""

from datetime import date

import pytest

from hullwatch.fleet.coating import Grading, poor_periods


@pytest.mark.parametrize(
    ("space", "side", "grades", "years"),
    [
        ("WBT 3P", None, "2020 No.3 WBT (P)=poor; 2021 WBT 3P=fair", [(2020, None)]),
        ("WBT 3P", None, "2020 WBT 3P=poor; 2021 WBT 3P=good; 2022 WBT 3P=poor", [(2020, 2021), (2022, None)]),
        ("WBT 3P", None, "2020 WBT 3P=poor; 2020 WBT 3P=good", [(2020, None)]),
        ("WBT 3P", None, "2020 WBT 3S=poor; 2020 COT 3P=poor; 2021 WBT 3P=fair", []),
        ("WBT 3P", None, "2020 WBT 3=poor; 2021 WBT 3S=good; 2022 WBT 3P=good", [(2020, 2022)]),
        ("WBT 3P", None, "2020 WBT 3=poor; 2021 WBT 3=good", [(2020, 2021)]),
        ("WBT 3P", None, "2020 WBT 3P=poor; 2021 WBT 3=good; 2022 WBT 3 P/S=good", [(2020, 2022)]),
        ("WBT 3", "port", "2019 WBT 3S=poor; 2020 WBT 3P=poor", [(2020, None)]),
        ("WBT 3", None, "2020 WBT 3P=poor; 2020 WBT 3S=poor; 2021 WBT 3S=good", [(2020, None)]),
        ("COT 3", "port", "2020 COT 3C=poor", [(2020, None)]),
    ],
)
def test_poor_lasts_until_the_same_space_is_good(space, side, grades, years):
    gradings = [Grading(date(int(each[:4]), 1, 1), *each[5:].split("=")) for each in grades.split("; ")]
    periods = poor_periods(gradings, space, side)
    assert [(each.since.year, each.until and each.until.year) for each in periods] == years
