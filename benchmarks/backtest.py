"""Sails simulated fleets for 25 years under Hullwatch's plan and its rivals, with the same hours in each year."""

from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import product

import numpy as np

from benchmarks.cracking_fleet import DETAILS, METHOD_HOURS, SHIPS, SPACE_OF, SPACES, YEARS, Fleet, simulate
from benchmarks.planned_fleet import by_hullwatch
from hullwatch.models.planning.flags import FlagRules
from hullwatch.models.reliability.forecast import forecast
from hullwatch.models.units import YEAR

SEEDS = range(3000, 3048)  # The planner was tuned on seeds under 100.
# Each rival ranks details by one of its scores, from the years waited, the design damage a year, the ledger's CDR, and
# the CDR at the last look.
RIVALS = {
    "calendar": [lambda waited, design, cdr, seen: waited],
    "design damage": [lambda waited, design, cdr, seen: waited * design],
    "the ledger's CDR": [
        lambda waited, design, cdr, seen: cdr,
        lambda waited, design, cdr, seen: cdr * waited,
        lambda waited, design, cdr, seen: cdr - seen,
        lambda waited, design, cdr, seen: cdr**2 - seen**2,
        lambda waited, design, cdr, seen: cdr**3 - seen**3,
    ],
}
# In an open space a rival looks at every detail, or only at those with this share of the space's highest score.
LEAST_SCORES = (0, 0.1, 0.3)


def by_ranking(world, hours, score, method, least_score):
    """Each year it takes the visits with the most score for their hours. It can spend those hours on any ship."""
    fleet = Fleet(world)
    waited, seen = np.zeros((2, SHIPS, DETAILS))
    for year in fleet.surveys():
        waited += 1
        scores, visits = score(waited, world.design, fleet.booked, seen), []
        for ship, space in product(range(SHIPS), range(SPACES)):
            own = np.flatnonzero(space == SPACE_OF)
            chosen = own[scores[ship, own] >= least_score * scores[ship, own].max()].tolist()
            methods = dict.fromkeys(chosen, method)
            visits.append((scores[ship, chosen].sum() / fleet.hours_for(methods), ship, methods))
        for _, ship, methods in sorted(visits, key=lambda visit: -visit[0]):
            # What it spends too much or too little in one year is made good in the next.
            if fleet.hours.sum() + fleet.hours_for(methods) / 2 > hours[: year + 1].sum():
                break
            fleet.inspect(ship, methods)
            waited[ship, list(methods)], seen[ship, list(methods)] = 0, fleet.booked[ship, list(methods)]
    return fleet


def trial(seed, target):
    """Our hours and crack-years, and for each rival the crack-years of each of its variants."""
    world = simulate(seed)
    ours = by_hullwatch(world, target, FlagRules())
    rivals = {
        name: [
            by_ranking(world, ours.hours, *variant).crack_years
            for variant in product(scores, METHOD_HOURS, LEAST_SCORES)
        ]
        for name, scores in RIVALS.items()
    }
    return ours.hours.sum(), ours.crack_years, rivals


def compare(seeds, target):
    with ProcessPoolExecutor() as pool:
        hours, own, rivals = zip(*pool.map(partial(trial, target=target), seeds), strict=True)
    own = np.array(own)
    print(f"  Hullwatch: {np.mean(hours) / SHIPS / YEARS:.0f} h a ship and year, {own.mean():.1f} crack-years")
    picks = np.random.default_rng(0).integers(len(own), size=(2000, len(own)))
    for name in RIVALS:
        # The variant that did best on these very seeds, which favours the rival.
        rival = min(np.transpose([each[name] for each in rivals]), key=sum)
        low, high = np.percentile(own[picks].sum(axis=1) / rival[picks].sum(axis=1), [5, 95])
        ratio = f"Ratio {own.sum() / rival.sum():.2f} (90 % interval {low:.2f} to {high:.2f})"
        print(f"  by {name}: {rival.mean():.1f}. {ratio}; ours is worse on {(own > rival).sum()} seeds", flush=True)


def band_held(world):
    """The share of details whose true damage at 25 years is within the band forecast at 10."""
    booked, true = world.ledger[:10].sum(axis=0), world.ledger.sum(axis=0) * world.bias
    rates, spread = world.ledger[5:10].mean(axis=0) / YEAR, 3 * np.log1p(0.2**2) ** 0.5
    bands = [
        forecast(0, cdr, np.full(12, rate), [], spread, 0.25).band[:, 180]
        for cdr, rate in zip(booked.ravel(), rates.ravel(), strict=True)
    ]
    low, _, high = np.transpose(bands)
    return np.mean((low <= true.ravel()) & (true.ravel() <= high))


def main(folder):
    print(
        f"{SHIPS} simulated sisters of {DETAILS} details, {len(SEEDS)} seeds. Crack-years of undetected through cracks."
    )
    for target in (1e-2, 1e-3):
        print(f"\nTarget {target:g}")
        compare(SEEDS, target)
    held = [band_held(simulate(seed)) for seed in SEEDS]
    print(f"\nThe P10-P90 band held for {np.mean(held):.0%} of the details; by seed {min(held):.0%} to {max(held):.0%}")
