"""The settings that steer a vessel's advice: the key `flags` of the fleet file."""

from typing import Annotated

from pydantic import Field

from hullwatch.fleet.keys import Keys, Positive, Share
from hullwatch.models.planning.flags import FlagRules
from hullwatch.models.reliability.crack_risk import TAIL_START


class Flags(Keys):
    watch_share: Share = FlagRules.watch_share
    watch_years: Annotated[float, Field(ge=0)] = FlagRules.watch_years
    inspect_share: Share = FlagRules.inspect_share
    inspect_years: Annotated[float, Field(ge=0)] = FlagRules.inspect_years
    repair_cdr: Positive = FlagRules.repair_cdr
    recheck_years: Annotated[float, Field(ge=0.5, le=5)] = FlagRules.recheck_years
    same_survey_days: Annotated[float, Field(ge=30, le=365)] = FlagRules.same_survey_days
    long_crack_mm: Annotated[float, Field(ge=1, le=1000)] = FlagRules.long_crack_mm
    thick_plate_mm: Annotated[float, Field(ge=1, le=300)] = FlagRules.thick_plate_mm
    crack_time_share: Annotated[float, Field(ge=0, le=1)] = FlagRules.crack_time_share
    repeat_cracks: Annotated[int, Field(ge=1, le=100)] = FlagRules.repeat_cracks
    frequent_fractures: Annotated[int, Field(ge=1, le=1000)] = FlagRules.frequent_fractures
    wastage_limit: Annotated[float, Field(ge=0.01, le=0.6)] = FlagRules.wastage_limit
    take_along_share: Annotated[float, Field(gt=0, le=1)] = FlagRules.take_along_share
    surprise_deviations: Annotated[float, Field(ge=1, le=3.5)] = TAIL_START
    """Where the heavy tail of the model's error starts. The least of a series' ships holds for them all."""

    def rules(self) -> FlagRules:
        return FlagRules(**self.model_dump(exclude={"surprise_deviations"}))
