"""Damage from a list of trips through zones, month by month, after Sucharski and Cheung (1993)."""

from typing import Annotated, Self

import numpy as np
from pydantic import BaseModel, Field, model_validator

from hullwatch.errors import InputError, suggest
from hullwatch.fleet.keys import Id, Keys, Text
from hullwatch.models.damage.prediction import DetailModel, climate_rate
from hullwatch.models.units import HOUR, KNOT, YEAR
from hullwatch.models.waves.climates import ALL_YEAR, CLIMATE_NAMES, Zone, climate
from hullwatch.service.studies.passage_table import MonthRow, PassageTable, with_totals
from hullwatch.service.studies.result import life, titled
from hullwatch.service.studies.subject import OfDetail, Ship, Sources, ship_of

ByMonth = Annotated[list[Annotated[float, Field(ge=0, le=1e5)]], Field(min_length=12, max_length=12)]


class Leg(Keys):
    zone: Text
    distance_nm: Annotated[float, Field(gt=0, le=30_000)]
    heading_deg: Annotated[float, Field(ge=0, le=360)] | None = None


class Passage(Keys):
    name: Text
    loading: Id | None = None
    trips: ByMonth
    speed_kn: Annotated[float, Field(ge=1, le=60)] | None = None
    legs: Annotated[list[Leg], Field(max_length=50)] = []
    cdr: ByMonth | None = None
    """Of one trip in each month, where it is known already."""

    @model_validator(mode="after")
    def _has_one_source(self) -> Self:
        if bool(self.legs) == (self.cdr is not None):
            raise ValueError("give either the passage's legs, or its cdr in each month.")
        if self.legs and self.speed_kn is None:
            raise ValueError("give the passage's speed_kn.")
        return self


class RouteKeys(OfDetail):
    years: Annotated[float, Field(ge=0.01, le=100)]
    passages: Annotated[list[Passage], Field(min_length=1, max_length=100)]


class ZoneRow(BaseModel):
    zone: str = titled("Zone")
    hours: float = titled("Hours")
    cdr: float = titled("CDR")


class RouteResult(PassageTable):
    zones: list[ZoneRow]


def run(keys: RouteKeys, sources: Sources) -> RouteResult:
    by_zone: dict[str, ZoneRow] = {}
    per_trip = [each.cdr or [] for each in keys.passages]
    allowable = 1.0
    notes = []
    if keys.detail or any(each.legs for each in keys.passages):
        with ship_of(keys, sources) as ship:
            detail = ship.detail(keys.detail)
            built = ship.build(detail)
            allowable = detail.allowable_cdr
            per_trip = [each.cdr or _sail(ship, built.model, each, by_zone) for each in keys.passages]
            notes = [*ship.notes, *built.notes, "The damage is that of waves alone, on the detail as built."]
    at_sea = sum(row.hours for row in by_zone.values()) * HOUR / YEAR
    if at_sea > keys.years:
        raise InputError(f"The trips take {at_sea:.3g} years, more than the {keys.years:g} given. Check `years`.")
    rows = [
        MonthRow(passage=each.name, loading=each.loading, month=month, trips=trips, passage_cdr=cdr, cdr=trips * cdr)
        for each, own in zip(keys.passages, per_trip, strict=True)
        for month, (trips, cdr) in enumerate(zip(each.trips, own, strict=True), 1)
        if not np.isnan(cdr)
    ]
    total = sum(row.cdr for row in rows)
    return RouteResult(
        cdr=total,
        years=keys.years,
        life_years=life(allowable, total / keys.years),
        zones=list(by_zone.values()),
        notes=notes,
        **with_totals(rows),
    )


def _sail(ship: Ship, model: DetailModel, passage: Passage, by_zone: dict[str, ZoneRow]) -> list[float]:
    """The damage of one trip in each month that has a climate. All its trips are added to `by_zone`."""
    operation = ship.operation()
    speed = passage.speed_kn or 1
    by_month = np.zeros(12)
    shares = {ship.loading(passage.loading): 1.0} if passage.loading else dict(enumerate(operation.loading_shares))
    for leg in passage.legs:
        zone = _zone(ship, leg.zone)
        hours = leg.distance_nm / speed
        total = by_zone.setdefault(leg.zone, ZoneRow(zone=leg.zone, hours=0, cdr=0))
        for month, trips in enumerate(passage.trips):
            if (seas := zone.in_month(month + 1)) is None:
                if trips:
                    raise InputError(f"The zone {leg.zone} has no climate for month {month + 1}. Add it.")
                by_month[month] = np.nan
                continue
            rate = sum(
                share * climate_rate(model, operation, loading, seas, speed * KNOT, leg.heading_deg)
                for loading, share in shares.items()
            )
            by_month[month] += rate * hours * HOUR
            total.hours += trips * hours
            total.cdr += trips * rate * hours * HOUR
    return by_month.tolist()


def _zone(ship: Ship, name: str) -> Zone:
    """A zone of one of the fleet file's climates; else a whole climate, the same all year."""
    atlases = {each: ship.tables.atlas(each) for each in ship.definition.climates}
    found = {each: zone for each, atlas in atlases.items() for zone in atlas.zones if zone.name == name}
    if len(found) > 1 and ship.vessel.zones not in found:
        raise InputError(f"The climates {' and '.join(found)} both have a zone {name}. Rename one.")
    if found:
        return found.get(ship.vessel.zones or "") or next(iter(found.values()))
    if name in atlases and len(atlases[name].zones) == 1:
        return atlases[name].zones[0]
    if name in CLIMATE_NAMES:
        return Zone(name, {ALL_YEAR: climate(name)})
    known = [*(zone.name for atlas in atlases.values() for zone in atlas.zones), *CLIMATE_NAMES]
    raise InputError(f"There is no zone {name}. {suggest(name, known)}")
