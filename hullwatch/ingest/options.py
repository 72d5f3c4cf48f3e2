"""What a user can say about a file, to settle what the file itself leaves open."""

import codecs
import re
from datetime import datetime
from typing import Annotated, Any, Literal
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from pydantic import BaseModel, ConfigDict, Field, ValidationError, field_validator

from hullwatch.errors import InputError

Kind = Literal["fleet", "voyage-log", "sea-states", "strain", "rao"]
SHIP_TIME = "ship"
_OFFSET = re.compile(r"(?:UTC|GMT|UT|Z)?\s*(?:([+-]?)\s*(\d{1,2})(?::?(\d\d)|[.,](\d+))?\s*h?)?", re.IGNORECASE)
# Only abbreviations that mean one thing. CST, IST and BST do not.
_ZONES = {"EST": -5, "EDT": -4, "MDT": -6, "PST": -8, "PDT": -7, "AKST": -9, "AKDT": -8, "HST": -10, "CET": 1,
          "CEST": 2, "EET": 2, "EEST": 3, "JST": 9, "KST": 9, "SGT": 8, "AEST": 10, "NZST": 12}  # fmt: skip


def utc_offset(text: str) -> float | None:
    """Seconds east of UTC, from such as `+09:00`, `UTC-3.5`, `Z` or `EDT`."""
    text = text.strip().replace("−", "-")
    if text.upper() in _ZONES:
        return _ZONES[text.upper()] * 3600.0
    match = _OFFSET.fullmatch(text)
    if not text or not match or int(match[3] or 0) > 59:
        return None
    hours = float(f"{match[2] or 0}.{match[4] or 0}") + int(match[3] or 0) / 60
    return None if hours > 14 else hours * (-3600 if match[1] == "-" else 3600)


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
