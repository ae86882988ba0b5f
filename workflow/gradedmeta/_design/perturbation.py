"""How loc responds to a change in g, from the mode alone: first-order perturbation theory."""

import numpy as np
from scipy.integrate import cumulative_trapezoid

from gradedmeta._base.types import Array
from gradedmeta._envelope.solver import Envelope

_SAMPLES = 400


def kernel(mode: Envelope, t: float, symmetric: bool) -> tuple[Array, Array]:
    """X and K such that the change in log loc is the integral of K times the change in g.

    For a monotone profile; a symmetric one is changed on both sides and K covers X >= 0.
    With u = f'/f, a change dq in (g - e)/t moves u by -(1/f^2) times the integral of dq f^2
    from there on, and a half-maximum point by the resulting change in log f over -u.
    """
    left, peak, right = mode.landmarks
    step = 1e-6 * (right - left)
    near = mode(np.array([left - step, left + step, right - step, right + step]))
    u_left, u_right = (near[1::2] - near[::2]) / step
    unit = np.linspace(0, 1, _SAMPLES)
    rising = left + (peak - left) * unit[:-1] if not symmetric else np.empty(0)
    tail = right - 10 / u_right * unit[1:] ** 2
    x = np.concatenate([rising, peak + (right - peak) * unit, tail])
    density = mode(x) ** 2
    resistance = cumulative_trapezoid(
        1 / np.maximum(density, 0.25), np.minimum(x, right), initial=0
    )
    at_peak = resistance[rising.size]
    widening = np.maximum(resistance - at_peak, 0) / u_right
    if symmetric:
        # The eigenvalue moves too, by the mean of the change in g under f^2.
        widening = 2 * (widening - np.trapezoid(widening * density, x) / np.trapezoid(density, x))
    else:
        widening += np.minimum(resistance, at_peak) / u_left
    return x, -widening * density / (t * (right - left))
