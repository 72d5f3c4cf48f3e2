"""The kinds of value that the fleet file's keys take."""

import re
from typing import Annotated

from pydantic import AfterValidator, BaseModel, ConfigDict, Field


class Keys(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, str_strip_whitespace=True)


def _printable(text: str) -> str:
    if re.search(r"[\x00-\x1f\x7f]", text):
        raise ValueError("must be one line of plain text.")
    return text


def _fit_for_a_route(text: str) -> str:
    if "/" in text or not text.strip("."):
        raise ValueError("an id becomes part of a web address, so it cannot hold a slash or be only points.")
    return text


Text = Annotated[str, Field(max_length=500), AfterValidator(_printable)]
Id = Annotated[
    str, Field(min_length=1, max_length=100), AfterValidator(_printable), AfterValidator(_fit_for_a_route)
]
Positive = Annotated[float, Field(ge=1e-6, le=1e6)]
Share = Annotated[float, Field(ge=0, le=1)]
