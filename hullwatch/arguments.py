"""Converts and checks what a program passes to a public function. Arrays are in `hullwatch.models.arrays`."""

import operator
import os
from collections.abc import Iterable, Mapping
from datetime import date, datetime
from pathlib import Path
from typing import Any

from hullwatch.errors import InputError

PathLike = str | os.PathLike[str]
TimeLike = datetime | date | str


def wrong_argument(name: str, expected: str, value: object) -> InputError:
    """The error for an argument of the wrong kind. A large value is named by its type, to keep the message short."""
    shown = repr(value)
    if len(shown) > 40 or "\n" in shown:
        shown = f"a value of type {type(value).__name__}"
    return InputError(f"`{name}` must be {expected}, not {shown}.")


def require_type(value: object, kind: type, name: str, expected: str) -> None:
    if not isinstance(value, kind):
        raise wrong_argument(name, expected, value)


def require_store(store: object, kind: type) -> None:
    """The usual mistake is to pass `open_store(...)` itself, without `with`."""
    require_type(store, kind, "store", "an open store, from `with open_store(...) as store`")


def as_path(value: object, name: str) -> Path:
    if not isinstance(value, str | os.PathLike) or "\0" in str(value):
        raise wrong_argument(name, "a path, as text or a Path", value)
    return Path(value)


def as_path_list(values: PathLike | Iterable[PathLike], name: str) -> list[PathLike]:
    """One path or several, as a list. Each path keeps its spelling, which is the file's name in reports."""
    paths = [values] if isinstance(values, str | os.PathLike) or not isinstance(values, Iterable) else list(values)
    for path in paths:
        as_path(path, name)
    return paths


def as_time(value: object, name: str) -> datetime:
    """From a datetime, a date (its midnight), ISO 8601 text, or a numpy or pandas time."""
    # Only pandas' missing time, NaT, is a datetime that differs from itself.
    if isinstance(value, datetime) and value == value:
        return value
    if isinstance(value, str | date) or type(value).__name__ == "datetime64":
        try:
            return datetime.fromisoformat(str(value))
        except ValueError:
            pass
    raise wrong_argument(name, 'a time, such as "2024-03-04" or "2024-03-04T12:00Z"', value)


def as_whole_number(value: Any, name: str) -> int:
    # A column of ids turns into floats in pandas as soon as one id is missing.
    if (isinstance(value, float) and value.is_integer()) or (isinstance(value, str) and value.isdecimal()):
        return int(value)
    try:
        return operator.index(value)
    except TypeError:
        raise wrong_argument(name, "a whole number", value) from None


def as_vessel_ids(value: str | Iterable[str] | None, name: str) -> str | list[str] | None:
    if value is None or isinstance(value, str):
        return value
    ids = list(value) if isinstance(value, Iterable) else [value]
    if not all(isinstance(each, str) for each in ids):
        raise wrong_argument(name, "a vessel's id as text, or a list of ids", value)
    return ids


def as_plain_keys(keys: Mapping[str, Any] | None, name: str) -> dict[str, Any]:
    """The keys as a YAML file would give them: paths become text, and numpy values become numbers and lists."""
    if keys is None:
        return {}
    require_type(keys, Mapping, name, 'a dict, such as {"length": 230}')
    return {key: _plain(value) for key, value in keys.items()}


def _plain(value: Any) -> Any:
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if type(value) is dict:
        return {key: _plain(each) for key, each in value.items()}
    if isinstance(value, list | tuple | range):
        return [_plain(each) for each in value]
    return value.tolist() if hasattr(value, "tolist") else value
