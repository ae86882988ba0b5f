"""The peak of the cubic spline through a value in each cell, and its width, for many cases at once.

A *place* u counts the cells from 0. Between two cells the spline is a + bs + cs² + ds³, where s is
the fraction of u. It only rises or only falls from one zero of its slope to the next, so its
values at those zeros and at the two ends show every peak, and every fall to half of one.
"""

import numpy as np
import scipy  # its splines load on first use, which takes longer than most devices take to solve
from numpy.polynomial.polynomial import polyval

from gradedmeta._base.types import Array, Indices
from gradedmeta._waves.bisection import first_past

_TIE = 0.997  # peaks in a flat part are equal only as closely as the cells sample them


@np.errstate(all="ignore")  # the slope of most cubics has no real zero
def spline_peaks(x: Array, y: Array, near: Indices | None = None) -> tuple[Array, Array]:
    """y over the height of its peak, and the FWHM in the unit of x; NaN if it never halves.

    x and y are (cases, cells). The peak is the last of the largest, or the one `near` a given cell.
    """
    splines = zip(x, map(scipy.interpolate.splrep, x, y), strict=True)
    slopes = np.array([scipy.interpolate.splev(at, spline, der=1) for at, spline in splines])
    rise, b, end_slope = np.diff(y), slopes[:, :-1] * np.diff(x), slopes[:, 1:] * np.diff(x)
    c, d = 3 * rise - 2 * b - end_slope, b + end_slope - 2 * rise
    cubics, case, last = np.array([y[:, :-1], b, c, d]), np.arange(len(y))[:, None], y.shape[1] - 1

    def evaluated(pieces: Array, u: Array) -> Array:
        cell = np.minimum(u.astype(int), last - 1)
        return polyval(u - cell, pieces[:, case, cell], tensor=False)

    # The candidates for the peak are the two ends and the zeros of the slope, b + 2cs + 3ds².
    q = -c - np.copysign(np.sqrt(c**2 - 3 * b * d), c)  # so that neither root cancels
    s = np.array([q / (3 * d), b / q])
    turns = np.where(np.abs(s - 0.5) < 0.5 + 1e-9, s.clip(0, 1) + np.arange(last), 0)
    u = np.hstack([*turns, np.tile([0, last], (len(y), 1))])
    f = evaluated(cubics, u)
    if near is None:
        share = np.abs(f) / np.abs(f).max(axis=1, keepdims=True)
        merit = np.where((share >= _TIE) & (u > 0) & (u < last), u + 1, share)
    else:
        merit = np.where(np.abs(u - near[:, None]) <= 1, f, 0)
    top = case, merit.argmax(axis=1)[:, None]
    peak, height = u[top], f[top]

    # The nearest candidate below the half, on each side, brackets one crossing with the peak.
    low = np.where(f / height < 0.5, u, np.nan)
    left = np.fmax.reduce(np.where(low < peak, low, np.nan), axis=1, keepdims=True)
    right = np.fmin.reduce(np.where(low > peak, low, np.nan), axis=1, keepdims=True)
    has_width = np.isfinite(left + right)
    brackets = np.where(has_width, np.hstack([left, peak, right]), 0)
    halves = first_past(
        lambda at: (evaluated(cubics, at) / height > 0.5) == [True, False],
        brackets[:, :2],
        brackets[:, 1:],
    )
    fwhm = np.diff(evaluated(np.array([x[:, :-1], np.diff(x)]), halves))
    return y / height, np.where(has_width, fwhm, np.nan)[:, 0]
