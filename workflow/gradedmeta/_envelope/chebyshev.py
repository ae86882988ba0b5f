"""Polynomials on one interval, mapped to [0, 1] and held by their values at Chebyshev points.

`values` are (polynomials, SIZE). `powers` are (terms, polynomials): the coefficients of the powers
of 2 s - 1, for the position s in [0, 1]. See Trefethen, Approximation Theory and Approximation
Practice (2013).
"""

import numpy as np
from numpy.polynomial import chebyshev

from gradedmeta._base.errors import ConvergenceError
from gradedmeta._base.types import Array

SIZE = 16
NODES = np.sin(np.pi * np.arange(SIZE) / (2 * SIZE - 2)) ** 2

# Each matrix acts from the right, on rows of values or coefficients.
_TO_SERIES = np.linalg.inv(chebyshev.chebvander(2 * NODES - 1, SIZE - 1)).T
_TO_POWERS = np.array([np.pad(chebyshev.cheb2poly(row), (0, SIZE))[:SIZE] for row in np.eye(SIZE)])


def _integral(times: int) -> Array:
    """The matrix that turns values at the nodes into those of their repeated integral from 0."""
    series = chebyshev.chebint(_TO_SERIES.T, times, lbnd=-1, scl=0.5)
    return chebyshev.chebval(2 * NODES - 1, series)


WEIGHTS = _integral(1)[:, -1].copy()
INTEGRATE_TWICE = _integral(2)
DIFFERENTIATE = chebyshev.chebval(2 * NODES - 1, chebyshev.chebder(_TO_SERIES.T, scl=2))


def nodes_of(left: Array, right: Array) -> Array:
    """The nodes of the intervals from `left` to `right`: (intervals, SIZE)."""
    nodes = left[:, None] + (right - left)[:, None] * NODES
    nodes[:, -1] = right  # exactly, for a table may step there
    return nodes


def tail(values: Array) -> Array:
    """The summed size of each row's last three Chebyshev coefficients.

    It estimates what the polynomial fails to capture.
    """
    variation = values - values[:, :1]  # so that a large constant leaves no rounding error
    return np.abs(_TO_SERIES[:, -3:].T @ variation.T).sum(axis=0)


def powers_of(values: Array) -> Array:
    """Coefficients of powers of 2 s - 1, a column for each row of values.

    By way of the Chebyshev series, which decays; in one product, rounding would be magnified.
    """
    series = (values - values[:, :1]) @ _TO_SERIES
    powers = _TO_POWERS.T @ series.T
    powers[0] += values[:, 0]
    return powers


def derivative(powers: Array) -> Array:
    """The coefficients of each polynomial's derivative in s."""
    return 2 * np.arange(1, len(powers))[:, None] * powers[1:]


def evaluate(powers: Array, at: Array) -> Array:
    """The value of each polynomial at its own position in `at`: (polynomials,)."""
    return np.einsum("nk,nk->k", powers, monomials(2 * at - 1, len(powers)))


def monomials(x: Array, count: int) -> Array:
    """The first `count` of 1, x, x^2 and so on, along a new first axis.

    Each step doubles the highest known power. With `np.vander` instead, evaluating a mode at many
    positions takes 1.7 times as long.
    """
    found = np.empty((count, *x.shape))
    found[0], found[1:2] = 1.0, x
    highest = 1
    while highest + 1 < count:
        new = found[highest + 1 : 2 * highest + 1]
        np.multiply(found[1 : len(new) + 1], found[highest], out=new)
        highest *= 2
    return found


def falling_root(powers: Array, low: Array, high: Array, x: Array) -> Array:
    """Where each column falls through zero in its bracket: Newton from x, guarded by bisection.

    With SciPy's `elementwise.find_root` in its place, a sweep takes over twice as long.
    """
    both = np.zeros((2, *powers.shape))  # the polynomials and their derivatives
    both[0], both[1, :-1] = powers, derivative(powers)
    done = np.zeros(x.shape, bool)
    for iteration in range(80):
        value, slope = np.einsum("mnk,nk->mk", both, monomials(2 * x - 1, len(powers)))
        low, high = np.where(value >= 0, x, low), np.where(value <= 0, x, high)
        proposal = x - value / np.minimum(slope, -1e-200)
        trusted = (low <= proposal) & (proposal <= high) & (iteration < 20)
        close_enough: Array | float = 1e-8  # Newton's next step would be the square of this
        if not trusted.all():
            proposal = np.where(trusted, proposal, (low + high) / 2)
            close_enough = np.where(trusted, close_enough, 1e-15)
        settled = np.abs(proposal - x) <= close_enough
        x = np.where(done, x, proposal)
        done |= settled
        if done.all():
            return x
    raise ConvergenceError("a peak or half-maximum point could not be located")
