"""Learns climates by zone, month and direction from the imported sea states."""

import calendar
from collections import defaultdict
from collections.abc import Iterator
from typing import Annotated, Self

import numpy as np
import pandas as pd
from pydantic import BaseModel, Field, model_validator

from hullwatch.errors import InputError
from hullwatch.fleet.keys import Id, Keys, Text
from hullwatch.models.days import EARLIEST, LATEST
from hullwatch.models.units import HOUR, Array
from hullwatch.models.voyage.exposure import Source
from hullwatch.models.waves.climates import Zone
from hullwatch.models.waves.learning import scatter_cells
from hullwatch.models.waves.spectra import SeaModel
from hullwatch.service.ledger.exposure import load_exposure
from hullwatch.service.ledger.seas import SeaLookup
from hullwatch.service.studies.result import Chart, StudyResult, series_of, titled
from hullwatch.service.studies.subject import OfVessel, Sources, ship_of
from hullwatch.storage import queries
from hullwatch.storage.queries.imports import SeaCoverageRow
from hullwatch.storage.session import Session

_STEP = 3 * HOUR
_POINTS_A_SIDE = 4
_TIMES_A_PASS = 2000
# One month of one year: less than this says more of the weather than of the climate.
_FEW_HOURS = 600

Latitude = Annotated[float, Field(ge=-90, le=90)]
Longitude = Annotated[float, Field(ge=-180, le=360)]
Samples = Iterator[tuple[Array, Array, Array]]


class Area(Keys):
    name: Text
    south: Latitude
    north: Latitude
    west: Longitude
    east: Longitude

    @model_validator(mode="after")
    def _has_height(self) -> Self:
        if self.south >= self.north:
            raise ValueError("south must be less than north.")
        return self

    @property
    def zone(self) -> Zone:
        return Zone(self.name, {}, (self.south, self.north, self.west, self.east))


class ClimateKeys(Keys):
    vessel: Id | None = None
    """Learn from the seas that this ship met, not from grids and buoys."""
    zones: Annotated[list[Area], Field(min_length=1, max_length=100)] = [
        Area(name="all", south=-90, north=90, west=-180, east=180)
    ]

    @model_validator(mode="after")
    def _names_differ(self) -> Self:
        if len({each.name for each in self.zones}) < len(self.zones):
            raise ValueError("two zones have the same name. Give each its own.")
        return self


class Cell(BaseModel):
    zone: str
    month: int
    south: float
    north: float
    west: float
    east: float
    hs_m: float
    tp_s: float
    wave_from_deg: float | None
    hours: float


class MonthSummary(BaseModel):
    zone: str = titled("Zone")
    month: int = titled("Month")
    hours: float = titled("Hours")
    mean_hs_m: float = titled("Mean Hs, m")
    mean_tp_s: float = titled("Mean Tp, s")


class ClimateResult(StudyResult):
    rows: list[Cell]
    months: list[MonthSummary]

    def chart(self) -> Chart:
        heights = {(row.zone, row.month): row.mean_hs_m for row in self.months}
        series = series_of(
            ((zone, month) for zone in dict.fromkeys(row.zone for row in self.months) for month in range(1, 13)),
            lambda cell: cell[0],
            lambda cell: (calendar.month_abbr[cell[1]], heights.get(cell)),
        )
        return Chart("grid", "Mean significant wave height, m", "", "Hs, m", series)


def run(keys: ClimateKeys, sources: Sources) -> ClimateResult:
    if keys.vessel:
        with ship_of(OfVessel(vessel=keys.vessel), sources) as ship:
            assert ship.assessment is not None
            met = load_exposure(ship.assessment.session, keys.vessel, EARLIEST, ship.assessment.ledger.until)
            notes = [*ship.notes, "These are the seas that the ship met, with whatever weather it avoided left out."]
        known = met.source == Source.PREDICTED
        hours = (met.end - met.start) / HOUR
        inside = [known & area.zone.holds(met.latitude, met.longitude) for area in keys.zones]
        cells = [scatter_cells([(met.start[rows], met.waves[rows], hours[rows])]) for rows in inside]
    else:
        notes = []
        with (
            sources.store() as store,
            store.reading() as session,
            SeaLookup(session, store.files, "", SeaModel()) as seas,
        ):
            cells = [scatter_cells(_sampled(session, seas, area)) for area in keys.zones]
    rows = []
    months = []
    for area, own in zip(keys.zones, cells, strict=True):
        place = {"zone": area.name, **area.model_dump(exclude={"name"})}
        records = own.astype(object).where(own.notna(), None).to_dict("records")
        rows += [Cell.model_validate(place | row) for row in records]
        months += _summaries(area.name, own)
        by_month = own.groupby("month")["hours"].sum().reindex(range(1, 13), fill_value=0)
        if thin := [calendar.month_abbr[month] for month in by_month.index[by_month < _FEW_HOURS]]:
            notes.append(f"{area.name} has under {_FEW_HOURS} h of sea states in {', '.join(thin)}.")
    if not rows:
        raise InputError("No imported sea state lies in these zones. Import a hindcast, or name a vessel.")
    return ClimateResult(rows=rows, months=months, notes=notes)


def _summaries(zone: str, cells: pd.DataFrame) -> list[MonthSummary]:
    return [
        MonthSummary(
            zone=zone,
            month=month,
            hours=own["hours"].sum(),
            mean_hs_m=np.average(own["hs_m"], weights=own["hours"]),
            mean_tp_s=np.average(own["tp_s"], weights=own["hours"]),
        )
        for month, own in cells.groupby("month")
    ]


def _sampled(session: Session, seas: SeaLookup, area: Area) -> Samples:
    """Times, sea states and hours, at the buoys in the area and at points spread over each grid's part of it."""
    times = defaultdict(list)
    for source in queries.imports.sea_coverage(session, start=EARLIEST, end=LATEST):
        first, last = source["start_at"].timestamp(), source["end_at"].timestamp()
        if points := _points(source, area):
            times[points].append(np.arange(np.ceil(first / _STEP), last // _STEP + 1) * _STEP)
    for points, spans in times.items():
        moments = np.unique(np.concatenate(spans))
        for first in range(0, len(moments), _TIMES_A_PASS):
            time = np.repeat(moments[first : first + _TIMES_A_PASS], len(points))
            latitude, longitude = np.tile(points, (len(time) // len(points), 1)).T
            yield time, seas.along(time, latitude, longitude)[0], np.full(len(time), _STEP / HOUR / len(points))


def _points(source: SeaCoverageRow, area: Area) -> tuple[tuple[float, float], ...]:
    rows = np.linspace(source["south"], source["north"], 721)
    columns = source["west"] + np.linspace(0, source["width_deg"], 1441)
    rows = np.unique(rows[(rows >= area.south) & (rows <= area.north)])
    columns = np.unique(columns[area.zone.holds(np.full(len(columns), area.south), columns)])
    if not (len(rows) and len(columns)):
        return ()
    middles = (np.arange(_POINTS_A_SIDE) + 0.5) / _POINTS_A_SIDE
    rows, columns = (np.unique(axis[(middles * len(axis)).astype(int)]) for axis in (rows, columns))
    return tuple((row, column) for row in rows.tolist() for column in columns.tolist())
