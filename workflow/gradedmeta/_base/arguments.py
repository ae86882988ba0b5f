"""Checks of the numbers that callers pass. Text and truth values are not numbers."""

import re
import reprlib
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np

from gradedmeta._base.errors import InputError
from gradedmeta._base.types import Array


def real_array(name: str, given: Any) -> Array:
    """`given` as a new array of floats with at least one axis, or an InputError that says `name`.

    A masked value becomes NaN.
    """
    try:
        # NumPy would turn True among other numbers into 1.
        values = np.asarray(given, dtype=None if hasattr(given, "dtype") else object)
        kinds = {values.dtype.type}
        if values.dtype == object:  # An array without axes counts as the number that it holds.
            kinds = {v.dtype.type if isinstance(v, np.ndarray) else type(v) for v in values.flat}
        if all(issubclass(kind, Real | Decimal) and kind is not bool for kind in kinds):
            floats = np.array(values, dtype=float, ndmin=1)
            if isinstance(given, np.ndarray) and hasattr(given, "mask"):
                floats[given.mask] = np.nan
            return floats
    except (TypeError, ValueError, OverflowError):
        pass
    raise InputError(f"{name} must be a real number or a list of them, not {reprlib.repr(given)}")


def real_number(name: str, given: Any) -> float:
    """`given` as one float, or an InputError that says `name`."""
    try:
        return real_array(name, given).item()
    except ValueError:
        raise InputError(f"{name} must be one real number, not {reprlib.repr(given)}") from None


def from_percent(given: Any) -> Any:
    """Text such as "70%" as the very same float as 0.7. Anything else is left as it is."""
    found = isinstance(given, str) and re.fullmatch(r"\s*([-+]?(?:\d+\.?\d*|\.\d+))\s*%\s*", given)
    return float(f"{found[1]}e-2") if found else given


def whole_number(name: str, given: Any) -> int:
    """`given` as an int, or an InputError that says `name`. A float such as 3.0 is taken."""
    value = real_number(name, given)
    if not value.is_integer():
        raise InputError(f"{name} must be a whole number, not {value:g}")
    return int(value)
