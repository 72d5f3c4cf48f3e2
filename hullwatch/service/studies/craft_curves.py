"""Design curves for fast craft: the required section modulus against length, for several wave-height limits."""

from typing import Annotated

from pydantic import BaseModel, Field

from hullwatch.errors import InputError
from hullwatch.models.units import KNOT
from hullwatch.service.studies.craft import craft_of
from hullwatch.service.studies.result import Chart, StudyResult, series_of, titled
from hullwatch.service.studies.subject import OfVessel, Sources, fleet_of


class CraftCurvesKeys(OfVessel):
    max_hs_m: Annotated[list[Annotated[float, Field(ge=0.25, le=25)]], Field(min_length=1, max_length=10)] = [
        1.5,
        2.5,
        3.5,
    ]
    scales: Annotated[list[Annotated[float, Field(ge=0.5, le=2)]], Field(min_length=1, max_length=10)] = [1.0]
    """Sizes of each hull, by Froude's law."""


class CurvePoint(BaseModel):
    vessel: str = titled("Vessel")
    detail: str = titled("Worst detail")
    scale: float = titled("Scale")
    length_m: float = titled("Length, m")
    top_speed_kn: float = titled("Top speed, kn")
    max_hs_m: float = titled("Hs limit, m")
    required_section_modulus_m3: float = titled("Required modulus, m³")


class CraftCurvesResult(StudyResult):
    rows: list[CurvePoint]

    def chart(self) -> Chart:
        series = series_of(
            sorted(self.rows, key=lambda row: (row.max_hs_m, row.length_m)),
            lambda row: f"Hs up to {row.max_hs_m:g} m",
            lambda row: (row.length_m, row.required_section_modulus_m3),
        )
        return Chart("lines", "Required section modulus", "Length, m", "m³", series)


def run(keys: CraftCurvesKeys, sources: Sources) -> CraftCurvesResult:
    rows = []
    notes = ["Each craft keeps its own climate, speeds, hours and design life."]
    with fleet_of(keys, sources) as (ids, opened):
        for vessel in ids:
            with opened(vessel) as ship:
                crafts = {detail.id: craft_of(ship, detail) for detail in ship.details(kind="fast-craft")}
            if not crafts:
                continue
            if ship.vessel.length_m is None:
                raise InputError(f"{vessel} has no length_m. Add it to the fleet file.")
            notes += ship.notes
            for scale in keys.scales:
                scaled = {name: craft.froude_scaled(scale) for name, craft in crafts.items()}
                for hs in keys.max_hs_m:
                    modulus, worst = max(
                        (craft.serving(max_hs=hs).required_modulus(), name) for name, craft in scaled.items()
                    )
                    rows.append(
                        CurvePoint(
                            vessel=vessel,
                            detail=worst,
                            scale=scale,
                            length_m=ship.vessel.length_m * scale,
                            top_speed_kn=max(scaled[worst].operation.speeds)[0] / KNOT,
                            max_hs_m=hs,
                            required_section_modulus_m3=modulus,
                        )
                    )
    if not rows:
        raise InputError("This study needs a detail whose response is `fast-craft`.")
    return CraftCurvesResult(rows=rows, notes=notes)
