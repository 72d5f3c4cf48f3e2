"""Calibration, forecast and crack risk for a class of sister ships, whose like details share their evidence."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from hashlib import sha256
from math import hypot, log

import numpy as np

from hullwatch.ingest.fleet.definition import VesselDefinition, midnight
from hullwatch.ingest.fleet.schema import Detail
from hullwatch.ingest.report import as_day
from hullwatch.models.planning.flags import Flag
from hullwatch.models.planning.planner import Watched, answers_allowable
from hullwatch.models.reliability.calibration import GaugeFit, Place, calibrate
from hullwatch.models.reliability.crack_growth import cubes_to_grow
from hullwatch.models.reliability.crack_risk import Belief, pooled, yearly_probability
from hullwatch.models.reliability.forecast import Forecast, forecast, time_at
from hullwatch.models.units import YEAR, Array
from hullwatch.service.records.book import Records
from hullwatch.service.risk.basis import Basis, Life, Sums
from hullwatch.service.risk.outlook import CalibrationFigures, Percentiles, Risk

# The uncertainty of the stress, by where the damage comes from.
_MEASURED, _PREDICTED, _SCREENING = 0.10, 0.20, 0.30
_MONTHS_SHOWN = np.array([*range(0, 60, 3), *range(60, 301, 12)])
_MONTHS_PLANNED = 312
# However slowly it seems to grow, a crack is not left for longer.
_LONGEST_WAIT = 2.5 * YEAR


@dataclass(frozen=True)
class Sister:
    definition: VesselDefinition
    now: float
    bases: dict[str, Basis]
    records: Records


class Member:
    """One detail among those like it. `belief` and `alike_fractures` are set once all are known."""

    def __init__(self, ship: Sister, detail: Detail, gauges: list[tuple[Place, GaugeFit]]) -> None:
        self.ship, self.detail, self.basis = ship, detail, ship.bases[detail.id]
        self._prior = _SCREENING if self.basis.is_screening else _PREDICTED
        self.calibration = self._calibrated(gauges) if gauges else None
        self._factor = self.calibration.damage_factor if self.calibration else 1.0
        self.life = self.basis.lives[-1]
        self.evidence = [self._evidence(life) for life in self.basis.lives]
        self.belief = self.evidence[-1]
        self.alike_fractures: list[int] = []

    def _calibrated(self, gauges: list[tuple[Place, GaugeFit]]) -> CalibrationFigures:
        found, own = (
            calibrate(Place(self.ship.definition.vessel.id, self.detail.id), self._prior, gauges),
            self.basis.gauge,
        )
        return CalibrationFigures(
            stress_factor=found.stress_factor,
            uncertainty=found.uncertainty,
            vibration_factor=found.vibration_factor,
            damage_factor=found.stress_factor ** (own.slope if own else self.basis.stress_power)
            * found.vibration_factor,
            learned_from=[f"{place.vessel} {place.detail}" for place, _ in gauges],
            own_hours=own.hours if own else 0,
            drift=own.drift if own else None,
        )

    def _uncertainty(self, sums: Sums) -> float:
        """The mean by damage, as the errors of the sources are not independent."""
        learned = min(hypot(self.calibration.uncertainty, _MEASURED), self._prior) if self.calibration else self._prior
        predicted, assumed = self._factor * sums.predicted, self._factor * sums.assumed + sums.carried_in
        total = sums.measured + predicted + assumed
        return (_MEASURED * sums.measured + learned * predicted + _SCREENING * assumed) / total if total else _SCREENING

    def _evidence(self, life: Life) -> Belief:
        belief = Belief.unseen(life.curve_deviation, life.slope, self._uncertainty(life.sums), self.basis.thickness_mm)
        for look in life.looks:
            belief = belief.found_clean(look.sums.cdr(self._factor), look.method, look.conditions)
        for crack in life.cracks[:1]:
            belief = belief.found_cracked(crack.sums.cdr(self._factor), crack.depth_mm)
        return belief

    def _forecast(self, factor: float) -> Forecast:
        basis, spread = self.basis, self.life.slope * log(1 + self._uncertainty(self.life.sums) ** 2) ** 0.5
        by_month = np.array(basis.measured_by_month) + factor * np.array(basis.modelled_by_month)
        return forecast(self.ship.now, self.life.sums.cdr(factor), by_month, basis.later, spread, basis.year_scatter)

    @cached_property
    def ahead(self) -> Forecast:
        return self._forecast(self._factor)

    @cached_property
    def allowable_at(self) -> float:
        """By the raw or the calibrated CDR, whichever is first. Damage carried in with a date shows a rate too."""
        worse = self.ahead if self._factor >= 1 else self._forecast(1)
        reached = time_at(worse.times, worse.cdr, self.detail.allowable_cdr)
        times, now, sums = [np.inf if reached is None else reached], self.ship.now, self.life.sums
        if self.detail.initial_cdr_at and sums.carried_in:
            age = now - self.ship.definition.life_began(self.detail, now)
            times.append(now + age * max(self.detail.allowable_cdr / sums.cdr(1) - 1, 0))
        return min(times)

    @cached_property
    def watched(self) -> Watched:
        looks, allowable_at = self.life.looks, self.allowable_at
        # Once the allowable is passed its date is gone, but a look at nearly that CDR has answered it.
        if looks and (
            answers_allowable(midnight(looks[-1].date), allowable_at)
            or looks[-1].sums.cdr(max(self._factor, 1)) >= 0.9 * self.detail.allowable_cdr
        ):
            allowable_at = np.inf
        return Watched(
            self.detail.id,
            self.detail.space or self.detail.id,
            self.detail.target_probability,
            self.belief,
            self.ahead.times[: _MONTHS_PLANNED + 1],
            self.ahead.cdr[: _MONTHS_PLANNED + 1],
            allowable_at,
            (midnight(looks[-1].date), looks[-1].method) if looks else (-np.inf, "overall"),
        )

    @cached_property
    def repair_dates(self) -> dict[int, date]:
        """For each open fracture: when it would be through the plate."""
        basis, material, dates = self.basis, self.ship.definition.material(self.detail), {}
        unrepaired = self.ship.records.open_fractures
        for life in basis.lives:
            for crack in (each for each in life.cracks if each.fracture in unrepaired):
                cubes = cubes_to_grow(
                    crack.depth_mm, basis.thickness_mm, in_sea_water=basis.in_sea_water, material=material
                )
                limit = crack.sums.cdr(self._factor) + (cubes / basis.cubes_per_damage if basis.cubes_per_damage else 0)
                reached = time_at(self.ahead.times, self.ahead.cdr, limit) or np.inf
                found = midnight(crack.date)
                dates[crack.fracture] = as_day(
                    min(reached, found + _LONGEST_WAIT) if cubes and life is self.life else found
                )
        return dates

    def outlook(self) -> tuple[Risk, Array]:
        """With the forecast as it is stored."""
        ahead, looks, cracked = self.ahead, self.life.looks, self.repair_dates
        shown = ahead.cdr[: _MONTHS_PLANNED + 1]
        through: Array = self.belief.probability(shown)
        yearly, band = yearly_probability(self.belief, shown), ahead.band
        flag, reason = self._flag()
        risk = Risk(
            calibrated_cdr=ahead.cdr[0],
            calibration=self.calibration,
            stress_uncertainty=self._uncertainty(self.life.sums),
            life_years=Percentiles(
                **dict(zip(("p10", "p50", "p90"), ahead.lives(self.detail.allowable_cdr), strict=True))
            ),
            crack_probability=through[0],
            yearly_probability=yearly[0],
            target=self.detail.target_probability,
            inspect_by=None if cracked or self.watched.due > self.ship.now + 25 * YEAR else as_day(self.watched.due),
            last_inspected=looks[-1].date if looks else None,
            open_fractures=list(cracked),
            repair_by=min(cracked.values(), default=None),
            alike_fractures=self.alike_fractures,
            flag=flag,
            reason=reason,
        )
        return risk, np.column_stack([column[_MONTHS_SHOWN] for column in (ahead.times, *band, through, yearly)])

    @cached_property
    def chance_in_words(self) -> str:
        yearly, target = float(yearly_probability(self.belief, self.ahead.cdr[:13])[0]), self.watched.target
        return f"chance of a through crack within a year is {odds(yearly)}, against a target of {odds(target)}"

    def _flag(self) -> tuple[Flag, str]:
        if cracked := self.repair_dates:
            fracture = min(cracked, key=cracked.__getitem__)
            when = "now" if midnight(cracked[fracture]) <= self.ship.now else f"by {cracked[fracture]}"
            return "repair", f"Fracture {fracture} is open. Repair it {when}."
        years, due = (self.watched.risk_due - self.ship.now) / YEAR, self.watched.risk_due
        words = f"The {self.chance_in_words}"
        words += ". Inspect now." if years <= 0 else f". Inspect by {as_day(due):%B %Y}." if years < 10 else "."
        if self.alike_fractures:
            words += f" Like details have cracked: fracture {', '.join(map(str, self.alike_fractures[-5:]))}."
        # A crack at a like detail is always worth a look when the space is open.
        return "inspect" if years <= 1 else "watch" if years <= 2.5 or self.alike_fractures else "ok", words


def odds(probability: float) -> str:
    if probability < 1e-5:
        return "under 1 in 100,000"
    return f"1 in {float(f'{1 / probability:.2g}'):,.0f}" if probability < 0.5 else f"{probability:.0%}"


def members_of(sisters: list[Sister]) -> dict[str, list[Member]]:
    """By vessel. Details are alike where they have the same `group`, which by default is their id."""
    groups = defaultdict(list)
    for ship in sisters:
        for detail in ship.definition.vessel.details:
            groups[detail.group or detail.id].append((ship, detail))
    members = defaultdict(list)
    for group in groups.values():
        gauges = [
            (Place(ship.definition.vessel.id, each.id), fit)
            for ship, each in group
            if (fit := ship.bases[each.id].gauge)
        ]
        alike = [Member(ship, detail, gauges) for ship, detail in group]
        beliefs = iter(pooled([belief for member in alike for belief in member.evidence]))
        cracks = [(member, crack.fracture) for member in alike for life in member.basis.lives for crack in life.cracks]
        for member in alike:
            member.belief = [next(beliefs) for _ in member.evidence][-1]
            member.alike_fractures = sorted(fracture for other, fracture in cracks if other is not member)
            members[member.ship.definition.vessel.id].append(member)
    return members


def evidence_of(sisters: list[Sister]) -> str:
    """A hash of all that one of these ships can learn from another."""
    taught = [
        (ship.definition.vessel.id, detail.id, detail.group, basis.gauge, basis.lives if has_findings else None)
        + (basis.thickness_mm, basis.stress_power, basis.is_screening) * has_findings
        for ship in sisters
        for detail in ship.definition.vessel.details
        for basis in [ship.bases[detail.id]]
        if (has_findings := any(life.looks or life.cracks for life in basis.lives)) or basis.gauge
    ]
    return sha256(
        repr((taught, [ship.records.fractures for ship in sisters if ship.records.fractures])).encode()
    ).hexdigest()
