"""Tanks, holds and other spaces: their use, and their place in the drawing."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from hullwatch.fleet.keys import KeyProblem, Keys, Metres, Text
from hullwatch.fleet.space_names import SpaceUse


class Space(Keys):
    """A name, and for the drawing a box, which the hull cuts off. A side that is not given lies at the shell."""

    name: Annotated[Text, Field(min_length=1)]
    x_from_m: Metres | None = None
    x_to_m: Metres | None = None
    y_from_m: Metres | None = None
    y_to_m: Metres | None = None
    z_from_m: Metres | None = None
    z_to_m: Metres | None = None
    use: SpaceUse | None = None

    @property
    def has_box(self) -> bool:
        return self.x_from_m is not None

    @model_validator(mode="after")
    def _is_a_box(self) -> Self:
        ends = {axis: (getattr(self, f"{axis}_from_m"), getattr(self, f"{axis}_to_m")) for axis in "xyz"}
        if None in ends["x"] and any(pair != (None, None) for pair in ends.values()):
            raise KeyProblem(
                ["x_from_m" if self.x_from_m is None else "x_to_m"],
                "is needed to draw this space. Give both x_from_m and x_to_m, or give no coordinates.",
            )
        for axis, (low, high) in ends.items():
            if None not in (low, high) and low >= high:
                raise KeyProblem([f"{axis}_to_m"], f"must be more than {axis}_from_m. Swap the two values.")
        return self
