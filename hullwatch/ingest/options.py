"""What a user can say about a file, to settle what the file itself leaves open."""

import codecs
from datetime import datetime
from typing import Annotated, Any, Literal
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from pydantic import BaseModel, ConfigDict, Field, ValidationError, field_validator

from hullwatch.errors import InputError
from hullwatch.spelling.utc_offsets import utc_offset

Kind = Literal["fleet", "voyage-log", "sea-states", "strain", "rao"]
SHIP_TIME = "ship"


def is_named_zone(text: str) -> bool:
    try:
        ZoneInfo(text)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        return False
    return True


class ReadOptions(BaseModel):
    """The keys of a saved mapping. Each is also a flag of `import` and `preview`."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)

    kind: Kind | None = None
    at: tuple[Annotated[float, Field(ge=-90, le=90)], Annotated[float, Field(ge=-180, le=360)]] | None = None
    columns: dict[str, str] = Field(default={}, description="Our name for a column, to the file's header.")
    units: dict[str, str] = Field(default={}, description="Header or our name, or * for all gauges, to a unit.")
    sheet: str | None = None
    encoding: str | None = None
    decimal: Literal[".", ","] | None = None
    day_first: bool | None = None
    timezone: str | None = None
    start: datetime | None = Field(default=None, description="When elapsed time is zero.")
    rate_hz: float | None = Field(default=None, ge=1e-3, le=1e6)
    period: Literal["te", "tm01", "tp", "tz"] | None = None
    wave_direction: Literal["from", "to"] | None = None
    head_seas_deg: Literal[0, 180] = 180
    wave_band_hz: float = Field(default=0.4, gt=0.05, le=10, description="Where waves end and vibration begins.")

    @field_validator("at", mode="before")
    @classmethod
    def _split_position(cls, value: Any) -> Any:
        if isinstance(value, str) and value.count(",") != 1:
            raise ValueError("give LAT,LON in decimal degrees, such as 56.23,-147.95")
        return [part.strip() for part in value.split(",")] if isinstance(value, str) else value

    @field_validator("head_seas_deg", mode="before")
    @classmethod
    def _as_number(cls, value: Any) -> Any:
        return int(value) if isinstance(value, str) and value.isdigit() else value

    @field_validator("encoding")
    @classmethod
    def _known_encoding(cls, value: str | None) -> str | None:
        try:
            b"a".decode(value or "ascii", "replace")
        except (LookupError, ValueError):
            raise ValueError("no such text encoding; try utf-8, cp1252 or utf-16") from None
        return value and codecs.lookup(value).name

    @field_validator("timezone")
    @classmethod
    def _known_zone(cls, value: str | None) -> str | None:
        if value is None or value == SHIP_TIME or utc_offset(value) is not None or is_named_zone(value):
            return value
        raise ValueError("give an offset such as +09:00, a name such as Europe/Oslo, or ship")


def read_options(values: dict[str, Any], where: str = "Option") -> ReadOptions:
    """Checked options from plain values; None stands for not given."""
    try:
        return ReadOptions.model_validate({key: value for key, value in values.items() if value is not None})
    except ValidationError as error:
        first = error.errors()[0]
        reason = first["msg"].removeprefix("Value error, ").replace("Extra inputs are not permitted", "unknown")
        raise InputError(f"{where} {first['loc'][0]}: {reason}.") from None
