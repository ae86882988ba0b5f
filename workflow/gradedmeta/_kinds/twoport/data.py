"""A sweep of S-parameters as a cell: rational in the parameter, and a spline in the frequency.

At each frequency by itself, S is needed between the simulated values of the parameter x.
Straight lines or splines would fade one resonance into the next, where it should move. But S is
nearly rational in x, with one denominator for its three entries:

    S(x) = P(x) / Q(x),    P of degree n,    Q = 1 + terms up to degree m.

The fit makes Σ |(Q S − P)/Q_before|² least, with Q_before from the last round (Sanathanan and
Koerner, IEEE Trans. Autom. Control 8, 56, 1963). The degrees are those that best predict values
which are left out. x runs from −1 to 1, and the polynomials are Chebyshev's.
"""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial.chebyshev import chebvander
from scipy.interpolate import CubicSpline

from gradedmeta._base.types import Array, Complex
from gradedmeta._kinds.swept import own_value
from gradedmeta._kinds.twoport.files import SimulatedSweep
from gradedmeta._kinds.twoport.kind import Model
from gradedmeta._kinds.twoport.smatrix import has_loss, returned_powers
from gradedmeta._waves.chain import SMatrix
from gradedmeta._waves.parts import Column

_TRUSTED, _RESOLVED = 0.01, 0.002  # errors in S, from the parameter's steps and the frequency's
_MARGIN = 24  # knots beyond those in use. Each passes on about a quarter of its neighbour's pull.
_MOST_KNOTS = 2**17  # of the splines that are built at once
_MOST_DEGREE, _ROUNDS, _FOLDS = 12, 4, 8
_TRIED_AT, _KEPT = 24, 4  # frequencies at which all degrees are tried, and pairs that go on
_BETWEEN = 12  # points from one value to the next, at which a fit is searched for false poles


def data_model(sweep: SimulatedSweep, name: str, parameters: Mapping[str, Any]) -> Model:
    """The model, with how well it follows the data."""
    values, omega = sweep.values, 2 * np.pi * sweep.hertz
    own = own_value(name, parameters, values, sweep.quantity)

    def scaled(value: Array) -> Array:
        """The rational fit's x, from −1 to 1."""
        return 2 * (value - values[0]) / (values[-1] - values[0]) - 1

    fit = _fit_rational(scaled(values), sweep.s)
    remarks = [*sweep.remarks, *_too_sparse(sweep)]
    if (error := fit.errors.max()) > _TRUSTED:
        frequency, worst = np.unravel_index(fit.errors.argmax(), fit.errors.shape)
        is_poor = fit.errors.max(axis=0) > max(_TRUSTED, error / 3)
        middles = ((values[1:] + values[:-1]) / 2)[is_poor[1:] | is_poor[:-1]]
        unit = f" {sweep.quantity.unit}".rstrip()
        remarks.append(
            f"the values of {name} are too far apart to follow. Left out, "
            f"{values[worst]:.4g}{unit} is predicted with an error of {error:.2g} in S, at "
            f"{sweep.hertz[frequency]:.6g} Hz. Simulate "
            f"{', '.join(f'{each:.4g}' for each in middles[:8])}{unit} next."
        )
    slack = 1e-9 * np.ptp(values)
    return Model(
        lambda at, given: _interpolated(fit.coefficients, omega, at, scaled(given[name])),
        [Column(name, sweep.quantity, values[0] - slack, values[-1] + slack)],
        {name: own},
        (omega[0], omega[-1]),
        noise=np.inf,  # The data have been checked, so any gain is the fit's, and is removed.
        probes=omega,
        has_loss=has_loss(SMatrix(*sweep.s.swapaxes(0, 1))),
        remarks=remarks,
        accuracy=[
            f"{values.size} values of {name} at {omega.size} frequencies. Leaving one value out "
            f"gives an error of at most {error:.2g} in S."
        ],
    )


def _interpolated(coefficients: Complex, simulated: Array, omega: Array, x: Array) -> SMatrix:
    """At `omega` (cases,), from the fit at each `simulated` ω.

    Each x, (cells, cases or 1), has a spline of its own.
    """
    piece = (np.searchsorted(simulated, omega) - 1).clip(0, simulated.size - 2)
    used = slice(max(piece.min() - _MARGIN, 0), piece.max() + _MARGIN)
    knots, beyond, found = simulated[used], (omega - simulated[piece])[:, None], []
    distinct_in_a_row = 1 + int(np.diff(x).any(axis=0).sum())
    step = max(_MOST_KNOTS // (knots.size * distinct_in_a_row), 1)
    for first in range(0, len(x), step):
        rows = x[first : first + step]
        distinct, which = np.unique(rows, return_inverse=True)
        cubics = CubicSpline(knots, _rational(coefficients[used], distinct).swapaxes(1, 2)).c
        # Axes: power, cell, case, entry of S.
        a, b, c, d = cubics[:, piece - used.start, which.reshape(rows.shape)]
        found.append(((a * beyond + b) * beyond + c) * beyond + d)
    return SMatrix(*np.moveaxis(np.concatenate(found), 2, 0))


def _too_sparse(sweep: SimulatedSweep) -> Iterator[str]:
    """A spline through every other frequency misses the rest by 2⁴ times the whole one's error."""
    hertz, s = sweep.hertz, sweep.s
    between = slice(1, hertz.size - 1, 2)
    errors = np.abs(CubicSpline(hertz[::2], s[::2])(hertz[between]) - s[between]).max(axis=(1, 2))
    if (poor := hertz[between][errors / 16 > _RESOLVED]).size:
        yield (
            f"the frequencies are too sparse from {poor[0]:.6g} to {poor[-1]:.6g} Hz, where S may "
            f"be off by {errors.max() / 16:.1g} or more. Simulate at least twice as many there."
        )


class Fit(NamedTuple):
    coefficients: Complex  # (frequencies, 4, degree + 1): of the three numerators, and then of Q
    errors: Array  # (frequencies, values): in S, when that value is left out. 0 at both ends.


def _rational(coefficients: Complex, x: Array) -> Complex:
    """S at these points: (frequencies, 3, points)."""
    values = coefficients @ chebvander(x, coefficients.shape[2] - 1).T
    return values[:, :3] / values[:, 3:]


def _fit_rational(x: Array, s: Complex) -> Fit:
    """`s` is (frequencies, 3, values), at three or more rising x.

    The best degrees serve wherever they do about as well as any. Where noise gives them a false
    pole, the next best stand in.
    """
    entries = 2 if np.allclose(s[:, 0], s[:, 2], rtol=0, atol=1e-9) else 3
    fitted = min(map(np.count_nonzero, _folds(x.size)))
    degrees = [
        (n, m)
        for m in range(_MOST_DEGREE // 2 + 1)
        for n in range(max(m, 1), min(m + 3 if m else _MOST_DEGREE, _MOST_DEGREE) + 1)
        if entries * (n + 1) + m <= entries * fitted
    ]
    some = s[:: len(s) // _TRIED_AT + 1]
    degrees.sort(key=lambda pair: np.mean(_tried(x, some, *pair)[1] ** 2))
    kept = degrees[:_KEPT]
    fits, risks = zip(*(_tried(x, s, *pair) for pair in kept), strict=True)
    choice = (np.array(risks) <= 3 * np.min(risks, axis=0) + np.median(risks[0])).argmax(axis=0)
    width, at = max(max(pair) for pair in kept) + 1, np.arange(len(s))
    padded = [np.pad(c, [(0, 0), (0, 0), (0, width - c.shape[2])]) for c, _ in fits]
    return Fit(np.array(padded)[choice, at], np.array([f.errors for f in fits])[choice, at])


def _folds(count: int) -> list[np.ndarray]:
    """Masks that leave each value out in turn, but never an end. Of many, several go at once."""
    place, folds = np.arange(count), min(count - 2, _FOLDS)
    return [(place % folds != k) | (place == 0) | (place == count - 1) for k in range(folds)]


@np.errstate(all="ignore")  # A pole on the axis gives an endless risk.
def _tried(x: Array, s: Complex, n: int, m: int) -> tuple[Fit, Array]:
    """The fit with these degrees, and the error that it risks at each frequency.

    A false pole between two values escapes the errors at them. It shows as gain, or as a
    departure from most of the fits that left a value out.
    """
    fine = np.interp(np.arange(0, x.size - 1, 1 / _BETWEEN), np.arange(x.size), x)
    whole, errors, departures = _least_squares(x, s, n, m), np.zeros((len(s), x.size)), []
    on_fine = _rational(whole, fine)
    for kept in _folds(x.size):
        partial = _least_squares(x[kept], s[..., kept], n, m)
        errors[:, ~kept] = np.abs(_rational(partial, x[~kept]) - s[..., ~kept]).max(axis=1)
        departures.append(np.abs(_rational(partial, fine) - on_fine).max(axis=1))
    gain = np.sqrt(returned_powers(SMatrix(*on_fine.swapaxes(0, 1)))[1]) - 1
    risk = np.hstack([errors, gain, np.median(departures, axis=0)]).max(axis=1)
    return Fit(whole, errors), np.nan_to_num(risk, nan=1e9, posinf=1e9)


def _least_squares(x: Array, s: Complex, n: int, m: int) -> Complex:
    """For a given Q the numerators are a linear fit, so they are projected out to find Q first."""
    basis, weights = chebvander(x, max(n, m)), np.ones((len(s), x.size))
    for _ in range(_ROUNDS if m else 1):
        span, triangle = np.linalg.qr(weights[..., None] * basis[:, : n + 1])
        # Each term of Q times S: (frequencies, 3, values, m + 1).
        terms = (weights[:, None] * s)[..., None] * basis[:, : m + 1]
        inside = span.swapaxes(1, 2)[:, None] @ terms
        outside = (terms - span[:, None] @ inside).reshape(len(s), -1, m + 1)
        q = np.ones((len(s), m + 1, 1), dtype=complex)
        q[:, 1:] = -np.linalg.pinv(outside[..., 1:], 1e-12) @ outside[..., :1]
        weights = 1 / np.abs(basis[:, : m + 1] @ q)[..., 0].clip(min=1e-6)
    coefficients = np.zeros((len(s), 4, max(n, m) + 1), dtype=complex)
    coefficients[:, :3, : n + 1] = np.linalg.solve(triangle[:, None], inside @ q[:, None])[..., 0]
    coefficients[:, 3, : m + 1] = q[..., 0]
    return coefficients
