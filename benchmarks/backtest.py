"""Sails simulated fleets for 25 years under three ways of planning inspections, at equal hours.

The true cracks follow another model than the planner's: Weibull scatter, stresses that are biased by ship and by
detail, real year-to-year weather, and two stages, of which the first shows nothing to any inspection.
"""

from dataclasses import dataclass

import numpy as np

from hullwatch.models.planning.planner import METHOD_HOURS, Occasion, Watched, schedule
from hullwatch.models.reliability.crack_risk import Belief, pooled
from hullwatch.models.reliability.forecast import MONTH, forecast
from hullwatch.models.units import YEAR

SHIPS, SPACES, PER_SPACE, YEARS = 4, 8, 5, 25
DETAILS = SPACES * PER_SPACE
THICKNESS, OPENING_HOURS, UNCERTAINTY = 15.0, 16.0, 0.2
SPACE_OF = np.arange(DETAILS) // PER_SPACE


@dataclass
class World:
    design: np.ndarray
    """Damage a year by design, by detail."""
    ledger: np.ndarray
    """What the ledger books, by year, ship and detail."""
    bias: np.ndarray
    """True ÷ booked damage, by ship and detail."""
    lives: np.ndarray
    """The true damage at which each life ends, by ship, detail and life."""
    onsets: np.ndarray
    """The share of that at which its crack begins to grow."""
    luck: np.ndarray
    """For each inspection, by year, ship and detail."""


def simulate(seed):
    rng = np.random.default_rng(seed)
    design = np.exp(rng.normal(np.log(0.012), 0.5, SPACES))[SPACE_OF] * rng.lognormal(0, 0.7, DETAILS)
    trade = rng.lognormal(0, 0.4, (SHIPS, 1)) * rng.lognormal(0, 0.3, (SHIPS, DETAILS))
    weather = rng.gamma(9, 1 / 9, (YEARS, SHIPS, 1))
    stress = 1.1 * rng.lognormal(0, 0.15, DETAILS) * rng.lognormal(0, 0.1, (SHIPS, DETAILS))
    shape = (SHIPS, DETAILS, 40)
    lives, onsets = 2.9 * rng.weibull(2.5, shape), rng.uniform(0.2, 0.6, shape)
    return World(design, design * trade * weather, stress**3, lives, onsets, rng.random((YEARS, SHIPS, DETAILS)))


def chance_of_finding(depth, method):
    """Somewhat poorer than the planner believes."""
    if depth >= THICKNESS:
        return 0.9
    size, half = (5 * depth, 50.0) if method == "close-visual" else (depth, 0.8)
    return 0.9 * size / (size + half)


class Fleet:
    def __init__(self, world):
        self.world, self.year = world, 0
        self.true, self.booked = np.zeros((2, SHIPS, DETAILS))
        self.life = np.zeros((SHIPS, DETAILS), int)
        self.hours = self.crack_years = 0.0

    def _own(self, values):
        return np.take_along_axis(values, self.life[..., None], axis=2)[..., 0]

    def sail_a_year(self):
        booked = self.world.ledger[self.year]
        self.booked, self.true = self.booked + booked, self.true + booked * self.world.bias
        self.crack_years += np.clip((self.true - self._own(self.world.lives)) / (booked * self.world.bias), 0, 1).sum()
        self.year += 1

    def inspect(self, ship, methods):
        """Renews what it finds. Gives for each detail its booked CDR, and the crack's depth or None."""
        self.hours += OPENING_HOURS * len(set(SPACE_OF[list(methods)])) + sum(map(METHOD_HOURS.get, methods.values()))
        used, onset, results = (self.true / self._own(self.world.lives))[ship], self._own(self.world.onsets)[ship], {}
        for detail, method in methods.items():
            grown = (used[detail] - onset[detail]) / (1 - onset[detail])
            depth = 0.1 * (THICKNESS / 0.1) ** min(grown, 1) if grown > 0 else 0
            is_found = self.world.luck[self.year - 1, ship, detail] < chance_of_finding(depth, method)
            results[detail] = self.booked[ship, detail], depth if is_found else None
            if is_found:
                self.true[ship, detail] = self.booked[ship, detail] = 0
                self.life[ship, detail] += 1
        return results


def by_risk(world, target):
    fleet, unseen = Fleet(world), Belief.unseen(0.2, 3, UNCERTAINTY, THICKNESS)
    evidence, ended = [[unseen] * SHIPS for _ in range(DETAILS)], [[] for _ in range(DETAILS)]
    last_look, answered = {}, set()
    while fleet.sail_a_year() or fleet.year < YEARS:
        now, rate = fleet.year * YEAR, world.ledger[max(fleet.year - 5, 0) : fleet.year].mean(axis=0)
        beliefs = [pooled(evidence[detail] + ended[detail]) for detail in range(DETAILS)]
        ahead = np.arange(73) * MONTH
        for ship in range(SHIPS):
            watched = [
                Watched(
                    str(detail),
                    str(SPACE_OF[detail]),
                    target,
                    beliefs[detail][ship],
                    now + ahead,
                    fleet.booked[ship, detail] + rate[ship, detail] * ahead / YEAR,
                    np.inf
                    if (ship, detail) in answered
                    else now + max(1 - fleet.booked[ship, detail], 0) / rate[ship, detail] * YEAR,
                    last_look.get((ship, detail), (-np.inf, "overall")),
                )
                for detail in range(DETAILS)
            ]
            # As in the product, the renewal survey opens every space. Those hours are counted.
            is_renewal = fleet.year % 5 == 0
            opened = frozenset(each.space for each in watched if is_renewal)
            tasks = schedule(watched, [Occasion(now, now, opened), Occasion(now + YEAR, now + YEAR)], now, "normal")
            fleet.hours += OPENING_HOURS * len(opened - {task.detail.space for task in tasks})
            # The other plans cannot repair ahead of a crack, so this one only looks too.
            methods = {int(task.detail.id): task.method or "magnetic-particle" for task in tasks}
            for detail, (cdr, depth) in fleet.inspect(ship, methods).items():
                own, last_look[ship, detail] = evidence[detail][ship], (now, methods[detail])
                if depth is None:
                    evidence[detail][ship] = own.found_clean(cdr, methods[detail], "normal")
                    answered |= {(ship, detail)} if cdr > 0.9 else set()
                else:
                    ended[detail].append(own.found_cracked(cdr, depth))
                    evidence[detail][ship] = unseen
                    answered.discard((ship, detail))
    return fleet


def within_hours(world, hours, visits):
    """Each year, each ship takes the visits that are offered, for as long as its share of the hours lasts."""
    fleet, waited = Fleet(world), np.zeros((SHIPS, DETAILS))
    while fleet.sail_a_year() or fleet.year < YEARS:
        waited += 1
        for ship in range(SHIPS):
            allowed = hours * ((fleet.year - 1) * SHIPS + ship + 1) / ((YEARS - 1) * SHIPS)
            for methods in visits(waited[ship]):
                if fleet.hours >= allowed:
                    break
                fleet.inspect(ship, methods)
                waited[ship, list(methods)] = 0
    return fleet


def by_calendar(world, hours, method):
    def visits(waited):
        spaces = np.argsort(-waited[::PER_SPACE], kind="stable")
        return [dict.fromkeys(np.flatnonzero(space == SPACE_OF), method) for space in spaces]

    return within_hours(world, hours, visits)


def by_design_damage(world, hours, method):
    """Spaces by the design damage that has accrued in them since their last look."""

    def visits(waited):
        spaces = np.argsort(-np.bincount(SPACE_OF, waited * world.design))
        return [dict.fromkeys(np.flatnonzero(space == SPACE_OF), method) for space in spaces]

    return within_hours(world, hours, visits)


def band_held(world):
    """The share of details whose true damage at 25 years is within the band forecast at 10."""
    booked, true = world.ledger[:10].sum(axis=0), world.ledger.sum(axis=0) * world.bias
    rates, spread = world.ledger[5:10].mean(axis=0) / YEAR, 3 * np.log1p(UNCERTAINTY**2) ** 0.5
    bands = [
        forecast(0, cdr, np.full(12, rate), [], spread, 0.25).band[:, 180]
        for cdr, rate in zip(booked.ravel(), rates.ravel(), strict=True)
    ]
    low, _, high = np.transpose(bands)
    return np.mean((low <= true.ravel()) & (true.ravel() <= high))


def main(folder):
    seeds = range(2000, 2080)  # The planner was developed on lower seeds.
    print(
        f"{SHIPS} simulated sister ships of {DETAILS} details, {len(seeds)} seeds. Crack-years of undetected through "
        "cracks."
    )
    for target in (1e-2, 1e-3):
        rows = []
        for world in map(simulate, seeds):
            ours = by_risk(world, target)
            # Each rival gets whichever method serves it better over all the seeds.
            rivals = [
                plan(world, ours.hours, method) for plan in (by_calendar, by_design_damage) for method in METHOD_HOURS
            ]
            rows.append([ours.hours, ours.crack_years, *(each.crack_years for each in rivals)])
        hours, own, *others = np.transpose(rows)
        print(
            f"\nYearly target {target:g}: {hours.mean() / SHIPS / YEARS:.0f} h a ship and year, {own.mean():.1f} "
            "crack-years"
        )
        for name, pair in (("calendar", others[:2]), ("design damage", others[2:])):
            rival = min(pair, key=sum)
            picks = np.random.default_rng(0).integers(len(own), size=(2000, len(own)))
            low, high = np.percentile(own[picks].sum(axis=1) / rival[picks].sum(axis=1), [5, 95])
            ratio = f"Ratio {own.sum() / rival.sum():.2f} (90 % interval {low:.2f} to {high:.2f})"
            print(f"  by {name}: {rival.mean():.1f}. {ratio}; ours is worse on {(own > rival).sum()} seeds")
    held = [band_held(simulate(seed)) for seed in seeds]
    print(f"\nThe P10-P90 band held for {np.mean(held):.0%} of the details; by seed {min(held):.0%} to {max(held):.0%}")
