"""The edges of a layered cell's gaps, and the effective equation's coefficients there."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Literal

import numpy as np

from gradedmeta._base.errors import ConvergenceError, InputError
from gradedmeta._base.types import Array
from gradedmeta._cells.bisection import first_past
from gradedmeta._cells.layered.layers import (
    Layers,
    frequency_at,
    has_reached,
    layer_matrices,
    multiply,
    transfer_matrix,
)
from gradedmeta._cells.protocol import CLOSED_WIDTH, MAX_GAPS, Edge


@lru_cache(maxsize=8)
def band_edges(cell: Layers, gaps: int) -> list[Edge]:
    """The edges of the first `gaps` gaps, closed ones included, by rising frequency."""
    return band_edges_of_each([cell], gaps)[0]


def band_edges_of_each(cells: Sequence[Layers], gaps: int) -> list[list[Edge]]:
    """`band_edges` for many cells with the same number of layers, solved together."""
    if not 1 <= gaps <= MAX_GAPS:
        raise InputError(f"The number of gaps must be from 1 to {MAX_GAPS}, not {gaps}.")
    return _edges_of_gaps(cells, range(1, gaps + 1))


def dispersive_edges(
    frozen: Callable[[Array], Layers], gaps: int, span: tuple[float, float]
) -> list[Edge]:
    """The edges inside `span` of a cell whose constants depend on the frequency.

    An edge is one of the cell as frozen at that very frequency. Dispersion then divides both T and
    α by the ratio of the trace's whole slope to its slope with the constants held.
    """
    grid = np.geomspace(*span, 1000)
    rotation, highest = np.arange(2, 2 * gaps + 2) // 2, np.tile([False, True], gaps)
    reached = has_reached(frozen(grid), grid, rotation[:, None], highest[:, None])
    inside = reached.any(axis=1) & ~reached[:, 0]
    if not inside.any():
        return []
    rotation, highest, step = rotation[inside], highest[inside], reached.argmax(axis=1)[inside]
    omega = first_past(
        lambda at: has_reached(frozen(at), at, rotation, highest), grid[step - 1], grid[step]
    )
    cells = frozen(omega)
    above, below = (
        np.trace(transfer_matrix(frozen(omega * (1 + h)), omega)) for h in (1e-6, -1e-6)
    )
    with np.errstate(all="ignore"):  # at a closed gap
        slope = _half_trace_slope(cells, omega)
        slowing = 1 + (above - below) / (4e-6 * omega * slope)
        curvature = -((-1.0) ** rotation) * omega * cells.thickness[0].sum() ** 2 / slope
    edges: list[Edge] = []
    for gap, upper, at, held, ratio in zip(
        *(each.tolist() for each in (rotation, highest, omega, curvature, slowing)), strict=True
    ):
        if upper and edges and at - edges[-1].omega0 < CLOSED_WIDTH * at:
            edges[-1] = replace(edges[-1], side="closed", T=None, alpha=None)
        else:
            side: Literal["lower", "upper"] = "upper" if upper else "lower"
            edges.append(Edge(gap, side, at, (-1) ** gap, held / ratio, 2 * at**2 / ratio))
    return edges


@lru_cache(maxsize=8)
def gap_limits(cell: Layers, edge: Edge) -> tuple[float, float]:
    """The lowest and highest frequency of the gap that `edge` belongs to."""
    sides = _edges_of_gaps([cell], [edge.gap])[0]
    return sides[0].omega0, sides[-1].omega0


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
