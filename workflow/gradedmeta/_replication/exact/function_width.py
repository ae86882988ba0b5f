"""The width of a peak of a function that can be evaluated anywhere, by SciPy's root finder.

It shares nothing with the envelope solver, so the two can check each other.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.optimize import brentq

from gradedmeta._base.types import Array

Function = Callable[[Any], Any]


def root(function: Function, low: float, high: float) -> float:
    """The zero between `low` and `high`, to rounding, by Brent's method."""
    return float(brentq(function, low, high, xtol=1e-300, rtol=1e-15, maxiter=500))


def landmarks(f: Function, slope: Function, x: Array, samples: Array, top: int) -> Array | None:
    """Left half maximum, peak and right half maximum of the peak sampled at index `top`.

    None if the samples never fall to half on one side.
    """
    if not 0 < top < x.size - 1:
        return None
    low, high = x[top - 1], x[top + 1]
    peak = root(slope, low, high) if slope(low) * slope(high) < 0 else x[top]
    height = f(peak)
    under = np.flatnonzero(samples / height < 0.5)
    before, after = under[under < top], under[under > top]
    if not (before.size and after.size):
        return None

    def excess(at: float) -> float:
        return f(at) / height - 0.5

    left = root(excess, x[before[-1]], min(x[before[-1] + 1], peak))
    right = root(excess, max(x[after[0] - 1], peak), x[after[0]])
    return np.array([left, peak, right])


def last_top(samples: Array, allowed: Any = True) -> int:
    """The index of the last local maximum of |samples| among those allowed, or else the largest."""
    size = np.abs(samples)
    tops = np.zeros(size.size, dtype=bool)
    tops[1:-1] = (size[1:-1] >= size[:-2]) & (size[1:-1] > size[2:])
    inner = np.flatnonzero(tops & allowed)
    return int(inner[-1] if inner.size else size.argmax())
