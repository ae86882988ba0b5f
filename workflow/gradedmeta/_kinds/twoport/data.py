"""A sweep of S-parameters as a cell: rational in the parameter, and a spline in the frequency."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from scipy.interpolate import CubicSpline

from gradedmeta._base.types import Array
from gradedmeta._kinds.swept import own_value
from gradedmeta._kinds.twoport.files import SimulatedSweep
from gradedmeta._kinds.twoport.kind import Model
from gradedmeta._kinds.twoport.rational import fit_rational, rational
from gradedmeta._kinds.twoport.smatrix import has_loss
from gradedmeta._waves.chain import SMatrix
from gradedmeta._waves.matrices import Complex
from gradedmeta._waves.parts import Column

_TRUSTED, _RESOLVED = 0.01, 0.002  # errors in S, from the parameter's steps and the frequency's
_MARGIN = 24  # knots beyond those in use. Each passes on about a quarter of its neighbour's pull.
_MOST_KNOTS = 2**17  # of the splines that are built at once


def data_model(sweep: SimulatedSweep, name: str, parameters: Mapping[str, Any]) -> Model:
    """The model, with how well it follows the data."""
    values, omega = sweep.values, 2 * np.pi * sweep.hertz
    own = own_value(name, parameters, values, sweep.quantity)

    def scaled(value: Array) -> Array:
        """The rational fit's x, from −1 to 1."""
        return 2 * (value - values[0]) / (values[-1] - values[0]) - 1

    fit = fit_rational(scaled(values), sweep.s)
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
        cubics = CubicSpline(knots, rational(coefficients[used], distinct).swapaxes(1, 2)).c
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
