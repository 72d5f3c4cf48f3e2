"""The kinds of `response`: each says how a detail's stress follows from the waves.

A new kind is a module whose class has a `kind`, `is_screening` and a `transfer` method, and its name in `Response`.
"""

from typing import Annotated

from pydantic import Field

from hullwatch.fleet.responses.bulk_frame import BulkFrame
from hullwatch.fleet.responses.from_file import BendingMomentRao, FastCraft, StressRao
from hullwatch.fleet.responses.hull_girder import HullGirder, RuleMoment
from hullwatch.fleet.responses.side_shell import SideShell

AnyResponse = StressRao | BendingMomentRao | FastCraft | HullGirder | RuleMoment | SideShell | BulkFrame
Response = Annotated[AnyResponse, Field(discriminator="kind")]
