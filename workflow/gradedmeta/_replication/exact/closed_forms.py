"""Exact eigenvalues and widths, for the profiles that have them.

Each solves t f'' = (g - e) f, where t = T/alpha, and gives loc = 1 / FWHM of f. The wells are those
of the quantum mechanics textbook, with t in place of hbar^2 / 2m.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import special

from gradedmeta._base.types import Array
from gradedmeta._replication.exact.function_width import landmarks, last_top, root

AIRY_PEAK = root(lambda y: special.airy(y)[1], -2, 0)
AIRY_HEIGHT = float(special.airy(AIRY_PEAK)[0])
_AIRY_LEFT, _AIRY_RIGHT = (
    root(lambda y: special.airy(y)[0] - AIRY_HEIGHT / 2, AIRY_PEAK, end) for end in (-3, 3)
)
AIRY_WIDTH = _AIRY_RIGHT - _AIRY_LEFT


class Exact(NamedTuple):
    """The ground state's e, and 1 / FWHM of its f."""

    eigenvalue: float
    loc: float


def quadratic(t: float) -> Exact:
    """g = X^2, the harmonic oscillator: f = exp(-X^2 / (2 sqrt t)) and e = sqrt t."""
    return Exact(np.sqrt(t), 1 / (2 * np.sqrt(2 * np.sqrt(t) * np.log(2))))


def absolute_value(t: float) -> Exact:
    """g = |X|, the triangular well: f = Ai((|X| - e) / t^(1/3)), with Ai's peak at X = 0."""
    return Exact(-AIRY_PEAK * np.cbrt(t), 1 / (2 * (_AIRY_RIGHT - AIRY_PEAK) * np.cbrt(t)))


def sech_squared(t: float, height: float = 1.0) -> Exact:
    """g = height (1 - sech^2 X), the Pöschl-Teller well.

    f = cosh(X)^-p and e = t p, where p (p + 1) = height / t.
    """
    p = height / t / (0.5 + np.sqrt(0.25 + height / t))
    # f = 1/2 at X = arccosh(2^(1/p)), written so that it cannot overflow at small p.
    log_cosh = np.log(2) / p
    half_fwhm = log_cosh + np.log1p(np.sqrt(-np.expm1(-2 * log_cosh)))
    return Exact(t * p, 0.5 / half_fwhm)


def bessel_order(t: float, height: float = 1.0) -> float:
    """The largest order nu at which Bessel's J(nu, z) has a maximum at z = 2 sqrt(height / t)."""
    z = 2 * np.sqrt(height / t)

    def slope(nu: float) -> float:
        """z dJ/dz."""
        return nu * special.jv(nu, z) - z * special.jv(nu + 1, z)

    orders = np.linspace(z, max(z - 2 * np.cbrt(z), 0.0), 33)
    first_falling = int(np.argmax(special.jvp(orders, z) < 0))
    return root(slope, orders[first_falling], orders[0])


def exponential_well(t: float, height: float = 1.0) -> Exact:
    """g = height (1 - exp(-|X|)): f = J(nu, z exp(-|X| / 2)). `bessel_order` defines nu and z."""
    z, nu = 2 * np.sqrt(height / t), bessel_order(t, height)

    def f(x: float) -> float:
        """The mode at X >= 0, to an arbitrary scale."""
        if z > 2:
            return special.jv(nu, z * np.exp(-x / 2))
        # A weakly bound mode is so wide that the argument would underflow.
        return np.exp(-nu * x / 2) * special.hyp0f1(nu + 1, -(z**2) * np.exp(-x) / 4)

    half = root(lambda x: f(x) / f(0) - 0.5, 0, 4 + 4 / nu)
    return Exact(height - t * nu**2 / 4, 0.5 / half)


class Ramp(NamedTuple):
    """1 / FWHM of the last peak before the turning point, and that peak's height."""

    loc: float
    peak_amplitude: float  # for a unit wave sent in


def ramp(t: float, e: float, slope: float = 1.0) -> Ramp:
    """g rises in a straight line from -1 to 1: Ai and Bi, joined to the flat parts' waves.

    In y = (X - turning point) / (t / slope)^(1/3), the ramp has Airy's equation f'' = y f.
    """
    unit = np.cbrt(t / slope)
    low, high = (np.array([-1.0, 1.0]) - e) / (slope * unit)  # y at the ramp's ends
    k, kappa = np.sqrt(-low), np.sqrt(high)
    # f = Ai + bi_share Bi must meet the decaying wave, f' = -kappa f, at the top.
    ai, ai_slope, bi, bi_slope = special.airy(min(high, 40.0))  # by 40, Bi's share is nothing
    bi_share = -(ai_slope + kappa * ai) / (bi_slope + kappa * bi)

    def mode(y: Array, derivative: bool = False) -> Array:
        """f, or df/dy, anywhere on the line."""
        ai, ai_slope, bi, bi_slope = special.airy(np.clip(y, low, high))
        f, df = ai + bi_share * bi, ai_slope + bi_share * bi_slope
        angle = k * np.minimum(y - low, 0)
        decay = np.exp(-kappa * np.maximum(y - high, 0))
        if derivative:
            return (df * np.cos(angle) - k * f * np.sin(angle)) * decay
        return (f * np.cos(angle) + df * np.sin(angle) / k) * decay

    y = np.linspace(-4 - 5 / k, 2 + 2 / kappa, 401)
    samples = mode(y)
    found = landmarks(mode, lambda at: mode(at, derivative=True), y, samples, last_top(samples))
    assert found is not None
    left, peak, right = found
    incident = np.hypot(mode(low), mode(low, derivative=True) / k) / 2
    return Ramp(float(1 / (unit * (right - left))), float(mode(peak) / incident))


def airy_limit(t: Array, slope: Array) -> Array:
    """loc of any monotonic profile as t goes to 0, given its `slope` at the turning point."""
    return np.cbrt(slope / t) / AIRY_WIDTH


# By built-in name, with the height that normalises each shape to g(1) = 1.
SYMMETRIC: dict[str, Callable[[float], Exact]] = {
    "linear": absolute_value,
    "quadratic": quadratic,
    "concave_exponential": lambda t: exponential_well(t, -1 / np.expm1(-1)),
    "trigonometric": lambda t: sech_squared(t, 1 / np.tanh(1) ** 2),
}
