"""The direct way: from an RAO and a scatter diagram to the long-term distribution of stress, and its Weibull fit."""

import numpy as np
from pydantic import BaseModel

from hullwatch.fleet.keys import Text
from hullwatch.models.damage.prediction import DetailModel, Operation, rate_at_sea, sailed_in, voyage_rate
from hullwatch.models.fatigue.weibull import weibull_damage
from hullwatch.models.response.encounters import in_climate
from hullwatch.models.response.long_term import LongTerm
from hullwatch.models.units import YEAR
from hullwatch.service.studies.result import Chart, StudyResult, life, series_of, titled
from hullwatch.service.studies.subject import OfDetail, Sources, ship_of


class LongTermKeys(OfDetail):
    climate: Text | None = None


class ConditionRow(BaseModel):
    loading: str = titled("Loading")
    share: float = titled("Share")
    cycles: float = titled("Cycles")
    stress_range_mpa: float = titled("Range at 1e-4, MPa")
    weibull_shape: float | None = titled("Weibull shape")
    weibull_damage: float = titled("Damage by the fit")
    damage: float = titled("Damage by sea state")


class Exceedance(BaseModel):
    loading: str = titled("Loading")
    probability: float = titled("Probability")
    stress_range_mpa: float = titled("Range, MPa")


class LongTermResult(StudyResult):
    climate: str = titled("Climate")
    design_life_years: float = titled("Design life, years")
    damage: float = titled("Damage in the design life")
    loading_cycle_damage: float = titled("Of that, from changes of loading")
    life_years: float | None = titled("Life, years")
    rows: list[ConditionRow]
    exceedance: list[Exceedance]

    def chart(self) -> Chart:
        series = series_of(self.exceedance, lambda row: row.loading, lambda r: (r.stress_range_mpa, r.probability))
        title = f"Long-term distribution in {self.climate}"
        return Chart("lines", title, "Hot-spot stress range, MPa", "Share of cycles above it", series, log_y=True)


def run(keys: LongTermKeys, sources: Sources) -> LongTermResult:
    with ship_of(keys, sources) as ship:
        detail = ship.detail(keys.detail)
        design = ship.vessel.design
        design = design.model_copy(update={"climate": keys.climate or design.climate})
        operation = ship.design_service(design)
        built = ship.build(detail)
    seconds = design.life_years * YEAR
    rows = []
    exceedance = []
    for loading, (name, share) in enumerate(zip(ship.vessel.loading_conditions, operation.loading_shares, strict=True)):
        ranges = _ranges(built.model, operation, loading)
        at_sea = seconds * operation.at_sea * share
        cycles = float(ranges.weight.sum()) * at_sea
        reference = ranges.range_exceeded(1e-4)
        shape = ranges.weibull_shape() if reference > 0 else None
        rows.append(
            ConditionRow(
                loading=name,
                share=share,
                cycles=cycles,
                stress_range_mpa=reference,
                weibull_shape=shape,
                weibull_damage=weibull_damage(built.model.curve, cycles, reference, shape) if shape else 0,
                damage=rate_at_sea(built.model, operation, loading) * at_sea,
            )
        )
        exceedance += [
            Exceedance(loading=name, probability=10.0**-power, stress_range_mpa=ranges.range_exceeded(10.0**-power))
            for power in range(1, 9)
        ]
    from_loading = voyage_rate(built.model, operation) * seconds
    damage = sum(row.damage for row in rows) + from_loading
    notes = [*ship.notes, *built.notes]
    if detail.mean_stress is not None or detail.method != "narrow-band":
        notes.append("The fit has no correction for bandwidth or mean stress.")
    return LongTermResult(
        climate=design.climate,
        design_life_years=design.life_years,
        damage=damage,
        loading_cycle_damage=from_loading,
        life_years=life(detail.allowable_cdr, damage / design.life_years),
        rows=rows,
        exceedance=exceedance,
        notes=notes,
    )


def _ranges(model: DetailModel, operation: Operation, loading: int) -> LongTerm:
    climate = sailed_in(operation.climate, operation.max_hs)
    heading = operation.headings[loading]
    parts = [
        LongTerm.by_cycles(
            model.stresses[loading], in_climate(climate, operation.sea, speed, heading), share * climate.probability
        )
        for speed, share in operation.speeds
    ]
    return LongTerm(np.concatenate([part.m0 for part in parts]), np.concatenate([part.weight for part in parts]))
