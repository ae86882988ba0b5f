"""Derivatives of analytic functions from their values at complex points, with no cancellation."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from gradedmeta._base.types import Complex

# The complex step: for a real function, f′(x) = Im f(x + i STEP) / STEP to the last bit
# (Squire and Trapp, SIAM Review 40, 110, 1998).
STEP = 1e-30
# For a function of real numbers alone: f′(x) ≈ Σ weight × f(x + k h) / h, to fourth order in h.
STENCIL = np.array([-2, -1, 1, 2]), np.array([1, -8, 8, -1]) / 12


def cauchy_derivative(function: Callable[[complex], NDArray], radius: float) -> Complex:
    """f′(0) of a complex-valued f, by Cauchy's integral around a circle of this radius.

    The trapezoidal rule gives Σ f(z) / z over four points z, divided by their number (Lyness and
    Moler, SIAM J. Numer. Anal. 4, 202, 1967). The error is of the order of (radius / distance to
    f's nearest singularity) to the fourth power.
    """
    circle = radius * np.exp(2j * np.pi * np.arange(4) / 4)
    return np.sum([function(z) / z for z in circle.tolist()], axis=0) / circle.size
