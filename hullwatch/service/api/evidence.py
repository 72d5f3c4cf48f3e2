"""Routes for what lies behind a figure."""

from typing import Annotated

from fastapi import Query

from hullwatch.service.api.context import PageOf, StoreOf
from hullwatch.service.api.guard import api_router
from hullwatch.service.imports.history import ImportRecord
from hullwatch.service.results import coverage, gauge_trends, seas, sources, stresses, voyages
from hullwatch.service.status import assessment_of

router = api_router("behind the figures", "/vessels/{vessel}")


@router.get("/details/{detail}/seas")
def seas_met(store: StoreOf, vessel: str, detail: str) -> seas.SeasMet:
    """The storms that did the most, and the damage by wave height and heading."""
    with assessment_of(store, vessel) as assessment:
        return seas.seas_met(assessment, assessment.detail(detail))


@router.get("/details/{detail}/stresses")
def stress_ranges(store: StoreOf, vessel: str, detail: str) -> stresses.Stresses:
    """The RAO, and the histogram of stress ranges."""
    with assessment_of(store, vessel) as assessment:
        return stresses.stresses_of(assessment, assessment.detail(detail))


@router.get("/details/{detail}/voyages")
def by_voyage(store: StoreOf, vessel: str, detail: str, page: PageOf) -> list[voyages.Voyage]:
    """Oldest first."""
    with assessment_of(store, vessel) as assessment:
        return page.of(voyages.voyages_of(assessment, assessment.detail(detail)))


@router.get("/details/{detail}/track")
def track(
    store: StoreOf, vessel: str, detail: str, days: Annotated[int | None, Query(ge=1, le=100_000)] = None
) -> list[voyages.TrackPoint]:
    """With the damage a day along it. `days` gives only the end of the log."""
    with assessment_of(store, vessel) as assessment:
        return voyages.track_of(assessment, assessment.detail(detail), days)


@router.get("/details/{detail}/sources")
def files_behind(store: StoreOf, vessel: str, detail: str, page: PageOf) -> list[ImportRecord]:
    """The imports that the figure rests on."""
    with assessment_of(store, vessel) as assessment:
        return page.of(sources.sources_of(assessment, assessment.detail(detail)))


@router.get("/gauges/{gauge}/days")
def gauge_days(store: StoreOf, vessel: str, gauge: str, page: PageOf) -> list[gauge_trends.GaugeDay]:
    with assessment_of(store, vessel) as assessment:
        return page.of(gauge_trends.gauge_days(assessment, assessment.gauge(gauge)))


@router.get("/coverage")
def days_covered(store: StoreOf, vessel: str) -> list[coverage.Coverage]:
    with assessment_of(store, vessel) as assessment:
        return coverage.coverage_of(assessment)
