"""What is stored and shown of a detail's calibration, forecast and crack risk."""

from datetime import date

from pydantic import BaseModel, TypeAdapter

from hullwatch.models.planning.flags import Flag
from hullwatch.service.database.session import Session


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


OUTLOOKS = TypeAdapter(dict[str, Outlook])


def load_risks(session: Session, vessel: str) -> dict[str, Risk]:
    """Empty where they are not of the last assessment."""
    row = session.one("outlooks", vessel=vessel)
    return {detail: Risk.model_validate(each) for detail, each in row["details"].items()} if row else {}
