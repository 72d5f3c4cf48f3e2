"""Tanks and holds, for the drawing."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from hullwatch.ingest.fleet.keys import Keys, Metres, Text
from hullwatch.ingest.fleet.located import KeyProblem


class Space(Keys):
    """A box, which the hull cuts off. A side that is not given lies at the shell."""

    name: Annotated[Text, Field(min_length=1)]
    x_from_m: Metres
    x_to_m: Metres
    y_from_m: Metres | None = None
    y_to_m: Metres | None = None
    z_from_m: Metres | None = None
    z_to_m: Metres | None = None

    @model_validator(mode="after")
    def _is_a_box(self) -> Self:
        for axis in "xyz":
            low, high = getattr(self, f"{axis}_from_m"), getattr(self, f"{axis}_to_m")
            if None not in (low, high) and low >= high:
                raise KeyProblem([f"{axis}_to_m"], f"must be more than {axis}_from_m. Swap them.")
        return self
