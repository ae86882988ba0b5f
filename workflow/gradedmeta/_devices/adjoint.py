"""The exact derivative of a band average in every graded value, for one more solve."""

import numpy as np

from gradedmeta._base.types import Array
from gradedmeta._cells.chain import Scatterer
from gradedmeta._cells.protocol import Cell
from gradedmeta._devices.averages import Average, Averager
from gradedmeta._devices.panels import NODES, WEIGHTS, Panels
from gradedmeta._devices.solving import size_of


def derivatives(averager: Averager, metric: str, factors: Array, averages: list[Average]) -> Array:
    """Of each case's average, on the panels that resolved it: (cells, values, cases)."""
    cell, band = averager.cell, averager.band
    panels = Panels.joined([average.panels for average in averages if average.panels])
    omega, weights = panels.nodes, np.outer(panels.width, WEIGHTS).ravel()
    owner, count = panels.owner.repeat(NODES), len(averages)
    brightest = np.array([average.brightest for average in averages])[owner]
    total = np.zeros((len(factors), cell.values, count))
    for block in size_of(cell, band.high, factors, averager.precision).blocks(omega.size):
        own = owner[block]
        cases = factors if count == 1 else factors[..., own]
        chosen = brightest[block] if metric == "enhancement" else None
        pointwise = _pointwise(cell, omega[block], cases, chosen, averager.precision)
        total += pointwise @ (weights[block, None] * (own[:, None] == np.arange(count)))
    return total / (band.high - band.low)


def _pointwise(
    cell: Cell, omega: Array, factors: Array, chosen: np.ndarray | None, precision: float
) -> Array:
    """Of the mean square in each case's chosen cell, or else of the absorptance.

    The measure's derivative in each outgoing wave is sent back in where that wave leaves.
    """
    chain = cell.chain(omega, factors, precision)
    scatterer = Scatterer(chain)
    waves = scatterer.lit()
    from_left, from_right = scatterer.silence(), scatterer.silence()
    by_length = np.zeros((chain.cells, len(chain.wavenumbers), omega.size))
    if chosen is None:
        from_left[0, 0] = -2 * waves.to_left[0, 0].conj()
        from_right[-1, 0] = -2 * waves.to_right[-1, 0].conj() * chain.exit_power
    for number in np.unique([] if chosen is None else chosen):
        by_a, by_b, own = waves.field.of_cell(number).derivatives()
        weights = chain.weights * (chosen == number)
        seen = np.s_[number, :, : weights.shape[1]]
        chain.by_cell(from_right[:-1])[seen] += weights * by_a[0]
        chain.by_cell(from_left[1:])[seen] += weights * by_b[0]
        by_length[number] += own[0] * (chosen == number)
    adjoint = scatterer.response(from_left, from_right)
    if not cell.rises:  # a tuning moves no junction
        crossed = (
            adjoint.to_right[:-1] * waves.to_left[1:] + adjoint.to_left[1:] * waves.to_right[:-1]
        )
        by_length -= (chain.wavenumbers * chain.crossings * chain.by_cell(crossed)).imag.sum(axis=2)
    return cell.derivative(omega, factors, waves, adjoint, by_length)
