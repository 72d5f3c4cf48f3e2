"""The settings that steer a vessel's advice: the key `flags` of the fleet file."""

from typing import Annotated

from pydantic import Field

from hullwatch.ingest.fleet.keys import Keys, Positive, Share
from hullwatch.models.planning.flags import FlagRules


class Flags(Keys):
    watch_share: Share = FlagRules.watch_share
    watch_years: Annotated[float, Field(ge=0)] = FlagRules.watch_years
    inspect_share: Share = FlagRules.inspect_share
    inspect_years: Annotated[float, Field(ge=0)] = FlagRules.inspect_years
    repair_cdr: Positive = FlagRules.repair_cdr
