"""What the risk model needs to know of each detail of one ship. It is stored, so that sisters can be pooled cheaply."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date
from functools import cache
from itertools import pairwise

import numpy as np
from pydantic import BaseModel

from hullwatch.ingest.fleet.definition import midnight
from hullwatch.ingest.fleet.schema import Detail
from hullwatch.ingest.records.schema import Fracture
from hullwatch.models.fatigue.curves import SNCurve
from hullwatch.models.ledger import DAMAGE_ENTRIES
from hullwatch.models.planning.outlook import damage_between
from hullwatch.models.reliability.calibration import GaugeFit
from hullwatch.models.reliability.crack_risk import THOROUGHNESS, Conditions, InspectionMethod
from hullwatch.models.series import month_of
from hullwatch.models.units import DAY, YEAR, Array
from hullwatch.service.database.session import Session
from hullwatch.service.ledger.book import Ledger
from hullwatch.service.ledger.months import month_start
from hullwatch.service.records.book import Records
from hullwatch.service.risk.gauge_fit import gauge_fit

# The ship's own trade is that of its last years.
_TRADE_YEARS = 5
_LEAST_YEAR_SCATTER = 0.25
_CUBES = SNCurve("cubes", 3, 0)


class Sums(BaseModel):
    measured: float
    predicted: float
    assumed: float
    carried_in: float

    def cdr(self, factor: float = 1.0) -> float:
        """With the modelled damage multiplied."""
        return self.measured + self.carried_in + factor * (self.predicted + self.assumed)


class Look(BaseModel):
    """An inspection that found nothing."""

    date: date
    method: InspectionMethod
    conditions: Conditions
    sums: Sums


class Crack(BaseModel):
    fracture: int
    date: date
    depth_mm: float
    sums: Sums


class Life(BaseModel):
    """From delivery or a repair to the next repair, or to now."""

    sums: Sums
    slope: float
    curve_deviation: float
    looks: list[Look]
    cracks: list[Crack]


class Basis(BaseModel):
    lives: list[Life]
    thickness_mm: float
    in_sea_water: bool
    is_screening: bool
    measured_by_month: list[float]
    modelled_by_month: list[float]
    """Damage a second to come, in January to December."""
    later: list[tuple[float, float]]
    year_scatter: float
    stress_power: float
    """The power of the stress that the damage goes with."""
    cubes_per_damage: float
    gauge: GaugeFit | None
    measured_to_predicted: float | None


def bases_of(session: Session, ledger: Ledger, records: Records) -> dict[str, Basis]:
    """`records` holds nothing from after the assessment."""
    definition, between = ledger.definition, cache(ledger.between)
    since = month_start(max(definition.delivered, ledger.until - _TRADE_YEARS * YEAR))
    months = session.frame("months_since", vessel=definition.vessel.id, start=since)
    rows, figures = months.groupby("detail_id").indices, months[["month", "seconds", "measured", "modelled"]].to_numpy()
    return {
        detail.id: _basis(
            session, ledger, detail, _lives(ledger, index, records, between), figures[rows.get(detail.id, [])]
        )
        for index, detail in enumerate(definition.vessel.details)
    }


def _thickness(ledger: Ledger, detail: Detail) -> float:
    """A thin plate is cracked through soonest, and its crack is the hardest to see in time."""
    return ledger.built[detail.id].ageing.thickness_at(ledger.until) or detail.thickness_mm or 12.0


def _may_be_at(fracture: Fracture, detail: Detail) -> bool:
    """One that names no detail, and nothing that sets it apart from this one."""
    names = [(getattr(fracture, key), getattr(detail, key)) for key in ("space", "frame", "side")]
    metres = [(getattr(fracture, key), getattr(detail, key)) for key in ("x_m", "z_m")]
    is_elsewhere = any(a and b and a.casefold() != b.casefold() for a, b in names)
    return not (fracture.detail or is_elsewhere or any(None not in (a, b) and abs(a - b) > 2 for a, b in metres))


def _lives(ledger: Ledger, index: int, records: Records, between: Callable[[float, float], Array]) -> list[Life]:
    definition, now = ledger.definition, ledger.until
    detail = definition.vessel.details[index]
    built = ledger.built[detail.id]

    def sums(time: float, life_start: float) -> Sums:
        # On the day of a repair, what is found belongs to the life before it.
        moment = max(time - 1, life_start) if time < now or time in starts else time
        measured, predicted, assumed = between(definition.counted_from(detail, moment), time)[index, DAMAGE_ENTRIES]
        return Sums(
            measured=measured, predicted=predicted, assumed=assumed, carried_in=definition.carried_in(detail, moment)
        )

    starts = [
        definition.delivered,
        *(time for time in definition.renewal_times(detail) if definition.delivered < time <= now),
    ]
    lives = []
    for start, end in pairwise([*starts, np.inf]):

        def is_within(day: date, start: float = start, end: float = end) -> bool:
            return start < midnight(day) <= end or midnight(day) == start == definition.delivered

        cracks = [
            Crack(
                fracture=key,
                date=each.date,
                depth_mm=min(each.depth, _thickness(ledger, detail)),
                sums=sums(midnight(each.date), start),
            )
            for key, each in records.fractures.items()
            if each.detail == detail.id and is_within(each.date)
        ]
        # Reports of one day are one look, by the best of their methods.
        looks = {
            each.date: Look(
                date=each.date, method=each.method, conditions=each.conditions, sums=sums(midnight(each.date), start)
            )
            for each in sorted(records.inspections.values(), key=lambda each: (each.date, THOROUGHNESS[each.method]))
            if each.method_on(detail.id, detail.space)
            and is_within(each.date)
            and not (cracks and each.date >= cracks[0].date)
            and not any(found.date == each.date and _may_be_at(found, detail) for found in records.fractures.values())
        }
        curve = built.ageing.at(min(end - 1, now), built.model).curve
        lives.append(
            Life(
                sums=sums(min(end, now), start),
                slope=curve.m1,
                curve_deviation=curve.log_n_deviation,
                looks=list(looks.values()),
                cracks=cracks,
            )
        )
    return lives


def _basis(session: Session, ledger: Ledger, detail: Detail, lives: list[Life], months: Array) -> Basis:
    """`months` has a row for each: its start, its seconds, and its measured and its modelled damage."""
    definition, built, now = ledger.definition, ledger.built[detail.id], ledger.until
    rate = ledger.climate_rates.usual
    model = built.ageing.at(now, built.model)
    present = rate(model)

    # Past months are brought to the detail as it is now, after any corrosion or repair.
    start, seconds, damage = np.maximum(months[:, 0], definition.delivered), months[:, 1], months[:, 2:]
    if len(stages := built.ageing.stages(built.model)) > 1 and present:
        then = [damage_between(built.ageing, built.model, rate, a, a + b) for a, b in zip(start, seconds, strict=True)]
        damage = damage * np.divide(present * seconds, then, out=np.ones(len(then)), where=np.array(then) > 0)[:, None]
    calendar = month_of(start) - 1
    known = np.bincount(calendar, seconds, 12)
    # What a young ship has not yet sailed of a month is filled from its climate.
    missing = np.maximum(28 * DAY - known, 0)
    measured, modelled = (
        (np.bincount(calendar, own, 12) + fill * missing) / (known + missing)
        for own, fill in zip(damage.T, (0, present), strict=True)
    )
    if definition.vessel.future_trade:
        measured, modelled = (
            np.zeros(12),
            np.full(12, ledger.climate_rates.future(model)),
        )
    years = damage.sum(axis=1)[: len(damage) // 12 * 12].reshape(-1, 12).sum(axis=1)
    scatter = float(years.std(ddof=1) / years.mean()) if len(years) > 2 and years.any() else 0
    fit, ratio = gauge_fit(session, ledger, detail)
    return Basis(
        lives=lives,
        thickness_mm=_thickness(ledger, detail),
        in_sea_water=any(
            word in f"{model.curve.name} {detail.space}".lower() for word in ("cathodic", "corros", "ballast", "peak")
        )
        or (built.ageing.coating_fails or np.inf) <= now,
        is_screening=detail.response.is_screening,
        measured_by_month=measured.tolist(),
        modelled_by_month=modelled.tolist(),
        later=[(begins, rate(each) / present) for begins, _, each in stages if begins > now and present],
        year_scatter=max(scatter, _LEAST_YEAR_SCATTER),
        stress_power=np.log(rate(model.times(1.2)) / present) / np.log(1.2) if present else model.curve.m1,
        cubes_per_damage=rate(replace(model, curve=_CUBES, mean_stress_rule=None)) / present if present else 0,
        gauge=fit,
        measured_to_predicted=ratio,
    )
