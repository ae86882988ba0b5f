"""The narrowest peaks that a bounded profile allows. docs/design.md has the proofs."""

from functools import cache

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq

from gradedmeta._base.types import Array


def _fastest_fall(above_floor: ArrayLike, below_ceiling: ArrayLike) -> Array:
    """The least distance from a peak to its half on a decaying side, in units of sqrt(t)."""
    k, kappa = np.sqrt(above_floor), np.sqrt(below_ceiling)
    angle = np.minimum(np.arctan2(kappa, k), np.pi / 3)
    return angle / k + np.log(2 * np.cos(angle)) / kappa


def step_bound(t: ArrayLike, detuning: ArrayLike = 0.0) -> Array:
    """loc of a step from -1 to 1, which no monotone profile in that range passes."""
    e = np.asarray(detuning)
    return 1 / (np.sqrt(t) * (np.pi / 3 / np.sqrt(1 + e) + _fastest_fall(1 + e, 1 - e)))


def square_well(t: ArrayLike, e: ArrayLike) -> tuple[Array, Array]:
    """The half width and loc of the well of depth 1 whose ground state is at e."""
    e = np.asarray(e)
    return np.sqrt(t / e) * np.arccos(np.sqrt(e)), 0.5 / (np.sqrt(t) * _fastest_fall(e, 1 - e))


@cache
def best_well_level() -> float:
    """The e of the best square well: where the derivative of the fall's length vanishes."""

    def derivative(e: float) -> float:
        return np.log(4 * e) / 2 / (1 - e) ** 1.5 - np.arccos(np.sqrt(e)) / e**1.5

    return float(brentq(derivative, 0.25, 0.99, xtol=1e-15))


def bound(family: str, t: ArrayLike, detuning: ArrayLike = 0.0) -> Array:
    """The largest loc of any profile within the family's range of g."""
    if family == "monotonic":
        return step_bound(t, detuning)
    return square_well(t, best_well_level())[1]
