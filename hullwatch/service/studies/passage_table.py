"""The table of month against passage: Figure 15 of Sucharski and Cheung (1993)."""

import calendar
from collections import defaultdict
from typing import Any

from pydantic import BaseModel

from hullwatch.service.studies.result import Chart, StudyResult, series_of, titled


class MonthRow(BaseModel):
    passage: str = titled("Passage")
    loading: str | None = titled("Loading")
    month: int = titled("Month")
    trips: float = titled("Trips")
    passage_cdr: float = titled("CDR a trip")
    cdr: float = titled("CDR")


class PassageRow(BaseModel):
    passage: str = titled("Passage")
    loading: str | None = titled("Loading")
    trips: float = titled("Trips")
    cdr: float = titled("CDR")


class LoadingRow(BaseModel):
    loading: str | None = titled("Loading")
    trips: float = titled("Trips")
    cdr: float = titled("CDR")


class MonthTotal(BaseModel):
    month: int = titled("Month")
    trips: float = titled("Trips")
    cdr: float = titled("CDR")


class PassageTable(StudyResult):
    cdr: float = titled("CDR")
    years: float = titled("Years of service")
    life_years: float | None = titled("Life, years")
    rows: list[MonthRow]
    passages: list[PassageRow]
    loadings: list[LoadingRow]
    months: list[MonthTotal]

    def chart(self) -> Chart:
        cells = {(row.passage, row.loading, row.month): row.cdr if row.trips else None for row in self.rows}
        worst = sorted(self.passages, key=lambda row: -row.cdr)[:20]
        series = series_of(
            ((row, month) for row in worst for month in range(1, 13)),
            lambda cell: cell[0].passage + (f" ({cell[0].loading})" if cell[0].loading else ""),
            lambda cell: (calendar.month_abbr[cell[1]], cells.get((cell[0].passage, cell[0].loading, cell[1]))),
        )
        return Chart("grid", f"CDR by passage and month: {self.cdr:.3g} in {self.years:.3g} years", "", "CDR", series)


def with_totals(rows: list[MonthRow]) -> dict[str, Any]:
    """The tables of a `PassageTable`."""

    def summed(model: type[BaseModel]) -> list[Any]:
        keys = [name for name in model.model_fields if name not in ("trips", "cdr")]
        groups = defaultdict(list)
        for row in rows:
            groups[tuple(getattr(row, key) for key in keys)].append(row)
        return [
            model(**dict(zip(keys, key, strict=True)), trips=sum(r.trips for r in own), cdr=sum(r.cdr for r in own))
            for key, own in groups.items()
        ]

    months = sorted(summed(MonthTotal), key=lambda row: row.month)
    return {"rows": rows, "passages": summed(PassageRow), "loadings": summed(LoadingRow), "months": months}
