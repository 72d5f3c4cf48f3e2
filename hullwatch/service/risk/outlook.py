"""What is stored and shown of a detail's calibration, forecast and crack risk."""

from datetime import date

from pydantic import BaseModel

from hullwatch.ingest.report import as_day
from hullwatch.models.planning.flags import Flag
from hullwatch.service.database.packing import unpack_floats
from hullwatch.service.database.session import Session

# As stored, after the time.
_FORECAST_COLUMNS = ("p10", "p50", "p90", "crack_probability", "yearly_probability")


class CalibrationFigures(BaseModel):
    stress_factor: float
    """True ÷ modelled stress in the wave band."""
    uncertainty: float
    vibration_factor: float
    damage_factor: float
    """Both together, on the predicted and assumed damage."""
    learned_from: list[str]
    own_hours: float
    drift: float | None


class Percentiles(BaseModel):
    p10: float | None
    p50: float | None
    p90: float | None


class Risk(BaseModel):
    calibrated_cdr: float
    calibration: CalibrationFigures | None
    stress_uncertainty: float
    life_years: Percentiles
    """Until the allowable CDR. Null is over 100."""
    crack_probability: float
    """That a crack is through the plate now."""
    yearly_probability: float
    """That one gets through in the year ahead."""
    target: float
    inspect_by: date | None
    last_inspected: date | None
    open_fractures: list[int]
    repair_by: date | None
    alike_fractures: list[int]
    """At like details, here and on sister ships."""
    flag: Flag
    reason: str


class ForecastPoint(Percentiles):
    date: date
    crack_probability: float
    yearly_probability: float


class Outlook(Risk):
    vessel: str
    detail: str
    forecast: list[ForecastPoint]
    """The CDR and, with no further inspection, the risk."""


def load_risks(session: Session, vessel: str) -> dict[str, Risk]:
    rows = session.all("risks", vessel=vessel, detail=None)
    return {row["detail_id"]: Risk.model_validate_json(row["risk"]) for row in rows}


def load_outlooks(session: Session, vessel: str, detail: str | None = None) -> list[Outlook]:
    return [
        Outlook(
            **dict(Risk.model_validate_json(row["risk"])),
            vessel=vessel,
            detail=row["detail_id"],
            forecast=[
                ForecastPoint(date=as_day(time), **dict(zip(_FORECAST_COLUMNS, values, strict=True)))
                for time, *values in unpack_floats(row["forecast"]).reshape(-1, 1 + len(_FORECAST_COLUMNS)).tolist()
            ],
        )
        for row in session.all("risks", vessel=vessel, detail=detail)
    ]
