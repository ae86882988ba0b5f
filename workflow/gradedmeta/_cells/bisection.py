"""Many bracketed roots at once, to the last bit of whatever precision they are given in."""

from collections.abc import Callable

import numpy as np

from gradedmeta._base.types import Array, Mask


def first_past(is_past: Callable[[Array], Mask], low: Array, high: Array) -> Array:
    """Where a condition starts to hold. It need not come from a continuous function."""
    while np.any((low < (middle := (low + high) / 2)) & (middle < high)):
        past = is_past(middle)
        low, high = np.where(past, low, middle), np.where(past, middle, high)
    return high
