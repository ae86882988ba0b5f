"""The edges of a layered cell's gaps, and the effective equation's coefficients there."""

from collections.abc import Sequence

import numpy as np

from gradedmeta._base.errors import ConvergenceError, InputError
from gradedmeta._base.types import Array
from gradedmeta._cells.layered.layers import Layers, frequency_at, layer_matrices, multiply
from gradedmeta._cells.protocol import CLOSED_WIDTH, Edge

MAX_GAPS = 1000


def band_edges(cell: Layers, gaps: int) -> list[Edge]:
    """The edges of the first `gaps` gaps, closed ones included, by rising frequency."""
    return band_edges_of_each([cell], gaps)[0]


def band_edges_of_each(cells: Sequence[Layers], gaps: int) -> list[list[Edge]]:
    """`band_edges` for many cells with the same number of layers, solved together."""
    if not 1 <= gaps <= MAX_GAPS:
        raise InputError(f"The number of gaps must be from 1 to {MAX_GAPS}, not {gaps}.")
    return _edges_of_gaps(cells, range(1, gaps + 1))


def gap_limits(cell: Layers, edge: Edge) -> tuple[float, float]:
    """The lowest and highest frequency of the gap that `edge` belongs to."""
    sides = _edges_of_gaps([cell], [edge.gap])[0]
    return sides[0].omega0, sides[-1].omega0


def require_open(edge: Edge) -> None:
    if edge.side == "closed":
        raise InputError(f"Gap {edge.gap} is closed, so it has no edge. Choose another gap.")


def _edges_of_gaps(cells: Sequence[Layers], gaps: Sequence[int]) -> list[list[Edge]]:
    if len({len(cell) for cell in cells}) != 1:
        raise InputError("Give one or more cells, all with the same number of layers.")
    # Axes: cell, gap, side, layer.
    columns = np.array([[cell.thickness, cell.speed, cell.impedance] for cell in cells])
    batch = Layers(*columns.swapaxes(0, 1)[:, :, None, None])
    rotation = np.repeat(np.array(gaps, dtype=float)[:, None], 2, axis=1)
    omega = frequency_at(batch, rotation, highest=np.array([False, True]))
    # From trace/2 = cos kL, expanded about the edge. A closed gap divides by zero, and is dropped.
    with np.errstate(all="ignore"):
        length = batch.thickness.sum(axis=-1)
        curvature = -((-1) ** rotation) * omega * length**2 / _half_trace_slope(batch, omega)
        curvature = curvature.astype(float)
    return [
        [edge for one_gap in zip(gaps, *one_cell, strict=True) for edge in _sides(*one_gap)]
        for one_cell in zip(omega.astype(float).tolist(), curvature.tolist(), strict=True)
    ]


def _half_trace_slope(cell: Layers, omega: Array) -> Array:
    """d(trace/2)/dω by the product rule."""
    matrices = layer_matrices(cell.phases(omega), cell.impedance)
    slopes = np.array([matrices[1] / cell.impedance, matrices[0] * -cell.impedance])
    slopes *= cell.phases(np.ones_like(omega))
    product, slope = matrices[..., 0], slopes[..., 0]
    for layer in range(1, len(cell)):
        slope = multiply(matrices[..., layer], slope) + multiply(slopes[..., layer], product)
        product = multiply(matrices[..., layer], product)
    return np.trace(slope) / 2


def _sides(gap: int, omega: list[float], curvature: list[float]) -> list[Edge]:
    (lower, upper), parity = omega, (-1) ** gap
    if upper - lower < CLOSED_WIDTH * upper:
        return [Edge(gap, "closed", (lower + upper) / 2, parity, None, None)]
    if not -np.inf < curvature[0] < 0 < curvature[1] < np.inf:
        raise ConvergenceError(f"The bands beside gap {gap} are too flat for T to be resolved.")
    return [
        Edge(gap, "lower", lower, parity, curvature[0], 2 * lower**2),
        Edge(gap, "upper", upper, parity, curvature[1], 2 * upper**2),
    ]
