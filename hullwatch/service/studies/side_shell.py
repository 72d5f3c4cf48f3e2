"""Side longitudinals: what the sea's pressure and the hull girder each do to them, after Franklin (1993)."""

from dataclasses import replace

from pydantic import BaseModel

from hullwatch.errors import InputError
from hullwatch.models.damage.prediction import load_shares, unlogged_rate
from hullwatch.models.units import YEAR
from hullwatch.service.studies.result import Chart, StudyResult, life, titled
from hullwatch.service.studies.subject import OfDetail, Sources, ship_of


class DetailRow(BaseModel):
    detail: str = titled("Detail")
    side: str | None = titled("Side")
    z_m: float | None = titled("Height, m")
    pressure_per_year: float = titled("Pressure alone")
    girder_per_year: float = titled("Girder alone")
    waves_per_year: float = titled("Both, by phase")
    damage_per_year: float = titled("With loading changes")
    life_years: float | None = titled("Life from no damage, years")


class LoadingRow(BaseModel):
    detail: str = titled("Detail")
    loading: str = titled("Loading")
    pressure_per_year: float = titled("Pressure alone")
    girder_per_year: float = titled("Girder alone")
    waves_per_year: float = titled("Both, by phase")


class SideShellResult(StudyResult):
    climate: str = titled("Damage a year in the climate")
    rows: list[DetailRow]
    loadings: list[LoadingRow]

    def chart(self) -> Chart:
        rows = sorted(self.rows, key=lambda row: -(row.z_m or 0))
        keys = {"Pressure alone": "pressure_per_year", "Girder alone": "girder_per_year", "Both": "waves_per_year"}
        series = {name: [(row.detail, getattr(row, key)) for row in rows] for name, key in keys.items()}
        return Chart("bars", "Side longitudinals, from the top down", "", "Damage a year from waves", dict(series))


def run(keys: OfDetail, sources: Sources) -> SideShellResult:
    with ship_of(keys, sources) as ship:
        operation = ship.operation()
        details = ship.details(keys.detail, "side-shell")
        built = [ship.as_it_is(detail) for detail in details]
    if not details:
        raise InputError(f"This study needs a detail of {ship.vessel.id} whose response is `side-shell`.")
    rows = []
    loadings = []
    for detail, (model, _) in zip(details, built, strict=True):
        own = []
        for index, name in enumerate(ship.vessel.loading_conditions):
            alone = tuple(share if other == index else 0.0 for other, share in enumerate(operation.loading_shares))
            loads = load_shares(model, replace(operation, loading_shares=alone)) if any(alone) else None
            pressure, girder, both = (
                YEAR * rate for rate in ((loads.pressure, loads.girder, loads.combined) if loads else (0, 0, 0))
            )
            own.append(
                LoadingRow(
                    detail=detail.id,
                    loading=name,
                    pressure_per_year=pressure,
                    girder_per_year=girder,
                    waves_per_year=both,
                )
            )
        sums = {key: sum(getattr(row, key) for row in own) for key in LoadingRow.model_fields if key.endswith("_year")}
        rate = YEAR * unlogged_rate(model, operation)
        place = {"detail": detail.id, "side": detail.known_side, "z_m": detail.z_m}
        rows.append(
            DetailRow.model_validate(
                place | sums | {"damage_per_year": rate, "life_years": life(detail.allowable_cdr, rate)}
            )
        )
        loadings += own
    notes = list(dict.fromkeys([*ship.notes, *(note for _, own_notes in built for note in own_notes)]))
    return SideShellResult(climate=ship.vessel.climate, rows=rows, loadings=loadings, notes=notes)
