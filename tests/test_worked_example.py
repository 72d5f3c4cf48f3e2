"""Every number in docs/worked-example.md follows from its formulas, and the product gives the same."""

import re
import shlex
import shutil
from datetime import date
from math import exp, gamma, log, pi, sqrt

import numpy as np
import pytest
from scipy.special import erfc, ndtr

from tests.files import EXAMPLES, ROOT
from tests.sites import run, run_json

PAGE = (ROOT / "docs" / "worked-example.md").read_text()
YEAR_S = 365.25 * 86400

PEAK = 2 * pi / 10
MU_0 = 10**2 * 2**2 / 16 * exp(-1.25 * (PEAK / 2) ** 4)
MU_2 = 10**2 * 2**2 / 16 * PEAK**2 * sqrt(1.25 * pi) * erfc(sqrt(1.25) * (PEAK / 2) ** 2)
CYCLES = 0.8 * YEAR_S * sqrt(MU_2 / MU_0) / (2 * pi)
RATE = CYCLES * (8 * MU_0) ** 1.5 * gamma(2.5) / 10**11.687
SIGMA = sqrt((0.2 * log(10)) ** 2 + log(1 + 0.3**2) + 3**2 * log(1 + 0.3**2))
MEDIAN = 10**-0.4


def cdr(day):
    return RATE * (date.fromisoformat(day) - date(2020, 1, 1)).days / 365.25


def lognormal(damage):
    return ndtr(log(damage * MEDIAN) / SIGMA)


def with_tail(damage, clean_at=()):
    """Sums over the shared and the own half of the error. `clean_at` has the CDR at each clean look by eye."""
    shared, total = np.arange(-6, 14, 0.02), np.arange(-6, 12, 0.002)
    prior = np.exp(np.where(shared < 2.5, -(shared**2) / 2, 2.5**2 / 2 - 2.5 * shared))
    weights = np.exp(-((total[:, None] - shared / sqrt(2)) ** 2)) @ prior
    theta = MEDIAN * np.exp(SIGMA * total)
    for each in clean_at:
        used = np.minimum(each * theta, 1)
        length = 5 * (0.15**-0.5 - used * (0.15**-0.5 - 16**-0.5)) ** -2
        weights *= np.where(used < 1, 1 / (1 + (length / 37.15) ** 0.954), 0.05)
    return weights[damage * theta >= 1].sum() / weights.sum()


def risk(day, clean_on=()):
    """That a crack is through by a year after that day."""
    return with_tail(cdr(day) + RATE, [cdr(each) for each in clean_on])


def printed(label):
    """The cells after the first, in the table row that starts so."""
    (row,) = re.findall(rf"^\| {re.escape(label)}[^|]*\|(.*)\|$", PAGE, re.MULTILINE)
    return [cell.strip() for cell in row.split("|")]


def rounds_to(value, text):
    number = re.match(r"[\d.]+", text)[0]
    return f"{value * (100 if '%' in text else 1):.{len(number.partition('.')[2])}f}" == number


@pytest.fixture(scope="module")
def product(new_site):
    with new_site() as site:
        shutil.copytree(EXAMPLES / "worked-example", site.folder / "examples" / "worked-example")
        where = {"cwd": site.folder, "environment": site.environment}
        for line in re.findall(r"^hullwatch (.*)", PAGE, re.MULTILINE):
            run(*shlex.split(line), **where)
        return run_json("status", **where)[0], run_json("plan", **where)[0]


BY_HAND = {
    "Variance of the stress": MU_0,
    "Second moment": MU_2,
    "Cycles a year": CYCLES / 1e6,
    "Typical range": sqrt(8 * MU_0),
    "Median of the error": MEDIAN,
    "Deviation of its logarithm": SIGMA,
    "Through now, lognormal": lognormal(cdr("2026-02-01")),
    "Through within a year, lognormal": lognormal(cdr("2026-02-01") + RATE),
    "Risk on 1 September 2027": risk("2027-09-01"),
    "Risk on 1 October 2027": risk("2027-10-01"),
    "Risk on 1 January 2030, with no": risk("2030-01-01"),
    "Risk on 1 January 2030, after": risk("2030-01-01", clean_on=["2027-07-01"]),
    "Risk on 1 January 2035": risk("2035-01-01", clean_on=["2027-07-01", "2030-01-01"]),
}


@pytest.mark.parametrize("label", BY_HAND)
def test_each_step_follows_from_its_formula(label):
    assert rounds_to(BY_HAND[label], printed(label)[-1]), BY_HAND[label]


def test_the_product_agrees_with_the_hand_calculation_and_the_page(product):
    row, now = product[0], cdr("2026-02-01")
    for label, (by_hand, ours) in {
        "Damage a year": (RATE, row["rate_per_year"]),
        "CDR on 1 February 2026": (now, row["cdr"]),
        "Remaining life": ((1 - now) / RATE, row["remaining_life_years"]),
        "Through now, with": (with_tail(now), row["risk"]["crack_probability"]),
        "Through within a year, with": (risk("2026-02-01"), row["risk"]["within_a_year"]),
    }.items():
        assert ours == pytest.approx(by_hand, rel=0.01), label
        assert all(map(rounds_to, (by_hand, ours), printed(label)[-2:])), (label, by_hand, ours)


def test_the_plan_follows_from_the_risk(product):
    row, plan = product
    assert risk("2027-09-01") < 0.01 < risk("2027-10-01")
    assert risk("2030-01-01", clean_on=["2027-07-01"]) < 0.01 < BY_HAND["Risk on 1 January 2035"]
    assert "The chance reaches the target in September 2027." in row["reason"]
    assert row["flag"] == "watch"
    lines = [
        (each["by"], each["survey"], each["method"] or each["action"], f"{each['hours']:g}") for each in plan["items"]
    ]
    assert lines == re.findall(r"^\| (\d{4}-\d\d-\d\d) \| (\w+) \| `([\w-]+)`[^|]*\| ([\d.]+) \|", PAGE, re.MULTILINE)
