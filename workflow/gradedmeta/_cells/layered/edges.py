"""The edges of a layered cell's gaps, and the effective equation's coefficients there.

Near an edge, ω² ≈ ω₀² + T (κ − κ₀)². Expanding cos κL = trace(M)/2 about the edge of gap n gives

    T = −(−1)ⁿ ω₀ L² / (d(trace/2)/dω).

Stretching a cell by a factor s divides its frequencies by s, so α = |∂ω₀²/∂ ln s| = 2ω₀².
In SI, ω₀ is in rad/s, T in m²/s² and α in 1/s². `layers` defines M and the rotation number.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Literal

import numpy as np

from gradedmeta._base.errors import ConvergenceError, InputError
from gradedmeta._base.types import Array
from gradedmeta._cells.bisection import first_past
from gradedmeta._cells.capabilities import CLOSED_WIDTH, MAX_GAPS, Edge
from gradedmeta._cells.layered.layers import (
    Layers,
    frequency_at,
    has_reached,
    layer_matrices,
    multiply,
    transfer_matrix,
)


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
    """The edges inside `span`, a range of ω, of a cell whose constants depend on the frequency.

    `frozen(omega)` gives a cell for each ω, with the constants that hold there. An edge is one of
    the cell as frozen at that very frequency. Dispersion then divides both T and α by the ratio of
    the trace's whole slope to its slope with the constants held.
    """
    # An entry for each edge sought: lower and upper of gap 1, lower and upper of gap 2, ...
    gap_numbers = np.repeat(np.arange(1, gaps + 1), 2)
    is_upper = np.tile([False, True], gaps)

    grid = np.geomspace(*span, 1000)
    reached = has_reached(frozen(grid), grid, gap_numbers[:, None], is_upper[:, None])
    inside = reached.any(axis=1) & ~reached[:, 0]
    if not inside.any():
        return []
    gap_numbers, is_upper = gap_numbers[inside], is_upper[inside]
    first_reached = reached.argmax(axis=1)[inside]
    omega = first_past(
        lambda at: has_reached(frozen(at), at, gap_numbers, is_upper),
        grid[first_reached - 1],
        grid[first_reached],
    )

    cells = frozen(omega)
    step = 1e-6  # relative, of a central difference in the constants alone
    trace_above = np.trace(transfer_matrix(frozen(omega * (1 + step)), omega))
    trace_below = np.trace(transfer_matrix(frozen(omega * (1 - step)), omega))
    with np.errstate(all="ignore"):  # the slope is zero at a closed gap
        slope = _half_trace_slope(cells, omega)
        slope_ratio = 1 + (trace_above - trace_below) / (4 * step * omega * slope)
        frozen_T = -((-1.0) ** gap_numbers) * omega * cells.thickness[0].sum() ** 2 / slope

    edges: list[Edge] = []
    for index, gap in enumerate(gap_numbers.tolist()):
        omega0, ratio = float(omega[index]), float(slope_ratio[index])
        if is_upper[index] and edges and omega0 - edges[-1].omega0 < CLOSED_WIDTH * omega0:
            edges[-1] = replace(edges[-1], side="closed", T=None, alpha=None)
        else:
            side: Literal["lower", "upper"] = "upper" if is_upper[index] else "lower"
            T, alpha = float(frozen_T[index]) / ratio, 2 * omega0**2 / ratio
            edges.append(Edge(gap, side, omega0, (-1) ** gap, T, alpha))
    return edges


@lru_cache(maxsize=8)
def gap_limits(cell: Layers, edge: Edge) -> tuple[float, float]:
    """The lowest and highest frequency of the gap that `edge` belongs to."""
    sides = _edges_of_gaps([cell], [edge.gap])[0]
    return sides[0].omega0, sides[-1].omega0


def _edges_of_gaps(cells: Sequence[Layers], gaps: Sequence[int]) -> list[list[Edge]]:
    """For each cell, the edges of the gaps with these numbers, all found in one bisection."""
    if len({len(cell) for cell in cells}) != 1:
        raise InputError("Give one or more cells, all with the same number of layers.")
    # Axes: cell, gap, side, layer.
    batch = Layers(
        np.array([cell.thickness for cell in cells])[:, None, None],
        np.array([cell.speed for cell in cells])[:, None, None],
        np.array([cell.impedance for cell in cells])[:, None, None],
    )
    rotation = np.array([[gap, gap] for gap in gaps], dtype=float)
    omega = frequency_at(batch, rotation, highest=np.array([False, True]))
    with np.errstate(all="ignore"):  # a closed gap divides by zero, and its T is dropped
        length = batch.thickness.sum(axis=-1)
        T = -((-1) ** rotation) * omega * length**2 / _half_trace_slope(batch, omega)
        T = T.astype(float)

    edges_of_each = []
    for cell_omega, cell_T in zip(omega.astype(float).tolist(), T.tolist(), strict=True):
        edges: list[Edge] = []
        for gap, gap_omega, gap_T in zip(gaps, cell_omega, cell_T, strict=True):
            edges += _edges_of_one_gap(gap, gap_omega, gap_T)
        edges_of_each.append(edges)
    return edges_of_each


def _half_trace_slope(cell: Layers, omega: Array) -> Array:
    """d(trace/2)/dω of the cell's transfer matrix at each `omega`, by the product rule."""
    matrices = layer_matrices(cell.phases(omega), cell.impedance)
    # For one layer, dM/dω = (d/c) [[0, 1/Z], [−Z, 0]] M.
    slopes = np.array([matrices[1] / cell.impedance, matrices[0] * -cell.impedance])
    slopes *= cell.phases(np.ones_like(omega))
    product, slope = matrices[..., 0], slopes[..., 0]
    for layer in range(1, len(cell)):
        slope = multiply(matrices[..., layer], slope) + multiply(slopes[..., layer], product)
        product = multiply(matrices[..., layer], product)
    return np.trace(slope) / 2


def _edges_of_one_gap(gap: int, omega: list[float], T: list[float]) -> list[Edge]:
    """A gap's two edges from their ω₀ and T, lower first; or one closed edge if they coincide."""
    lower, upper = omega
    lower_T, upper_T = T
    parity = (-1) ** gap
    if upper - lower < CLOSED_WIDTH * upper:
        return [Edge(gap, "closed", (lower + upper) / 2, parity, None, None)]
    if not -np.inf < lower_T < 0 < upper_T < np.inf:
        raise ConvergenceError(f"The bands beside gap {gap} are too flat for T to be resolved.")
    return [
        Edge(gap, "lower", lower, parity, lower_T, 2 * lower**2),
        Edge(gap, "upper", upper, parity, upper_T, 2 * upper**2),
    ]
