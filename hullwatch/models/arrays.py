"""Converts the numbers, lists and arrays that a program passes to a public function, and checks them."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from hullwatch.arguments import wrong_argument
from hullwatch.errors import InputError
from hullwatch.models.units import Array

# numpy would turn these into floats without an error: complex numbers, times and time differences.
_NOT_REAL = "cMm"


def as_floats(values: ArrayLike, name: str) -> Array:
    """An array of floats is not copied. A masked value becomes NaN, so that its fill value is never used."""
    if type(values) is np.ndarray and values.dtype.kind == "f":
        return values
    try:
        if values is not None and np.asarray(values).dtype.kind not in _NOT_REAL:
            if isinstance(values, np.ma.MaskedArray):
                return np.ma.filled(values.astype(float), np.nan)
            return np.asarray(values, dtype=float)
    except (TypeError, ValueError):
        pass
    raise wrong_argument(name, "a real number, or a list or array of real numbers", values)


def as_finite(values: ArrayLike, name: str) -> Array:
    """As `as_floats`, but infinity is refused. NaN is let through: it stands for a missing value."""
    floats = as_floats(values, name)
    if np.isinf(floats).any():
        raise InputError(f"`{name}` must not be infinite.")
    return floats


def as_not_negative(values: ArrayLike, name: str) -> Array:
    floats = as_floats(values, name)
    if (floats < 0).any():
        raise InputError(f"`{name}` must be zero or more, but holds {np.nanmin(floats):g}.")
    return floats


def require_number(value: Any, name: str) -> None:
    try:
        if not math.isnan(value):
            return
    except TypeError:
        pass
    raise wrong_argument(name, "a number", value)


def common_shape(**arrays: Array) -> tuple[int, ...]:
    """The shape that the arrays broadcast to."""
    try:
        return np.broadcast(*arrays.values()).shape
    except ValueError:
        shapes = ", ".join(f"`{name}` has shape {array.shape}" for name, array in arrays.items())
        raise InputError(f"The shapes do not match: {shapes}. Give lists of one length, or single numbers.") from None
