"""Inspects a simulated fleet as Hullwatch advises: by the service's own calibration, pooling and decision."""

from dataclasses import replace
from datetime import timedelta

import numpy as np

from benchmarks import cracking_fleet as truth
from hullwatch.models.days import midnight, months_after
from hullwatch.models.planning.class_scope import class_scope
from hullwatch.models.planning.decision import decide
from hullwatch.models.planning.evidence import DetailEvidence, FractureFound, SpaceEvidence
from hullwatch.models.planning.surveys import Calendar
from hullwatch.models.reliability.calibration import TRIAL_FACTORS, Place, fit_gauge
from hullwatch.models.reliability.detail_risk import LikeDetail, Rescaled, risks_of
from hullwatch.models.reliability.history import BySource, CleanInspection, Crack, DetailHistory, Life
from hullwatch.models.units import YEAR


class Logbook:
    """What the service would know of one detail."""

    def __init__(self, ship, detail, gauge_factor):
        self.place, self.is_gauged = Place(str(ship), str(detail)), gauge_factor is not None
        self.lives = [Life(truth.DELIVERED, self.damage(0), 3, 0.2)]
        days = np.random.default_rng(detail).gamma(1, 1e-5, 365)
        predicted = np.outer(days, TRIAL_FACTORS**3)
        self.gauge = fit_gauge(days * gauge_factor**3, predicted, 8760, None) if self.is_gauged else None

    def damage(self, cdr):
        return BySource(cdr, 0, 0, 0) if self.is_gauged else BySource(0, cdr, 0, 0)

    def like_detail(self, today, cdr, rate):
        lives = (*self.lives[:-1], replace(self.lives[-1], damage=self.damage(cdr)))
        ahead = self.damage(rate / YEAR)
        history = DetailHistory(
            lives, truth.THICKNESS, (ahead.measured,) * 12, (ahead.predicted,) * 12, 0.25, gauge=self.gauge
        )

        def rescale(stress_factor, on_design_curve):
            """The simulated curve has one slope, of 3."""
            return Rescaled((BySource(1, stress_factor**3, stress_factor**3, 1),) * len(lives), 1, stress_factor**3)

        return LikeDetail(self.place, midnight(today), history, rescale)

    def record(self, today, method, cdr, depth, fracture):
        life, damage = self.lives[-1], self.damage(cdr)
        if depth is None:
            self.lives[-1] = replace(
                life, inspections=(*life.inspections, CleanInspection(today, method, "normal", damage))
            )
        else:
            depth = max(depth, 0.2)
            self.lives[-1] = replace(life, damage=damage, cracks=(Crack(fracture, today, depth, 5 * depth, damage),))
            self.lives.append(Life(today, self.damage(0), 3, 0.2))

    @property
    def fractures(self):
        return tuple(FractureFound(crack.fracture, crack.date) for life in self.lives for crack in life.cracks)

    def evidence(self, risk, target):
        life = risk.life
        recorded = DetailEvidence(
            id=self.place.detail,
            space=str(truth.SPACE_OF[int(self.place.detail)]),
            target=target,
            allowable=1.0,
            cdr=life.damage.total,
            years_left=None,
            life_began=life.began,
            last_inspected=life.inspections[-1].date if life.inspections else None,
            last_probed=max((each.date for each in life.inspections if each.method != "close-visual"), default=None),
            earlier_fractures=self.fractures,
        )
        # The rivals cannot renew ahead of a crack, so no part of the CDR is given as known, and none is advised.
        return replace(recorded.with_risk(risk), known_cdr=0)


def by_hullwatch(world, target, rules):
    fleet, looked, count = truth.Fleet(world), {}, 0
    books = [
        [Logbook(ship, detail, world.gauge_factors.get((ship, detail))) for detail in range(truth.DETAILS)]
        for ship in range(truth.SHIPS)
    ]
    for year in fleet.surveys():
        today, rate = months_after(truth.DELIVERED, 12 * year), world.ledger[max(year - 5, 0) : year].mean(axis=0)
        calendar = Calendar.of(today, truth.DELIVERED, truth.YEARS, None)
        # What is due before the next annual survey is done at this one. Later lines would be drafted again anyway.
        calendar = replace(calendar, horizon=months_after(today, 12) - timedelta(days=1))
        risks = [
            risks_of([own[d].like_detail(today, fleet.booked[s, d], rate[s, d]) for s, own in enumerate(books)])
            for d in range(truth.DETAILS)
        ]
        plans = []
        for ship, own in enumerate(books):
            details = [book.evidence(risks[detail][ship], target) for detail, book in enumerate(own)]
            spaces = [_space(books, ship, space, looked) for space in range(truth.SPACES)]
            plans.append(decide(details, spaces, class_scope(spaces, [], calendar), calendar, rules).tasks)
        for ship, tasks in enumerate(plans):
            methods = {}
            for task in (each for each in tasks if not each.class_required and not each.detail):
                looked[ship, int(task.space)] = today
                methods |= dict.fromkeys(np.flatnonzero(int(task.space) == truth.SPACE_OF).tolist(), task.method)
            methods |= {int(each.detail): each.method for each in reversed(tasks) if each.detail}
            for detail, (cdr, depth) in fleet.inspect(ship, methods).items():
                count += 1
                books[ship][detail].record(today, methods[detail], cdr, depth, count)
    return fleet


def _space(books, ship, space, looked):
    found = [
        tuple(each for book in own[space * truth.PER_SPACE :][: truth.PER_SPACE] for each in book.fractures)
        for own in books
    ]
    return SpaceEvidence(
        str(space),
        is_ballast=space in truth.BALLAST_SPACES,
        fractures=found[ship],
        sister_fractures=tuple(each for other, own in enumerate(found) if other != ship for each in own),
        last_inspected=looked.get((ship, space)),
    )
