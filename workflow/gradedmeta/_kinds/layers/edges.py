"""The edges of a layered cell's gaps, and the effective equation's coefficients there.

Stretching a cell by a factor s divides its frequencies by s, so cos κL = trace(M)/2 has the same
slope in ln s as in ln ω, and α = 2ω₀². `layers` defines M and the rotation number.
"""

from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import zip_longest

import numpy as np

from gradedmeta._base.errors import ConvergenceError, InputError
from gradedmeta._base.types import Array, Indices
from gradedmeta._kinds.layers.layers import Layers, frequency_at, has_reached, transfer_matrix
from gradedmeta._waves.bisection import first_past
from gradedmeta._waves.cauchy import STEP
from gradedmeta._waves.edges import MAX_GAPS, BandEnd, Edge, band_end, edges_of

_IS_UPPER = np.array([False, True])  # of a gap's two edges


@lru_cache(maxsize=8)
def band_edges(cell: Layers, gaps: int) -> list[Edge]:
    """The edges of the first `gaps` gaps, closed ones included, by rising frequency."""
    return band_edges_of_each([cell], gaps)[0]


def band_edges_of_each(cells: Sequence[Layers], gaps: int) -> list[list[Edge]]:
    """`band_edges` for many cells with the same number of layers, found in one bisection."""
    if not 1 <= gaps <= MAX_GAPS:
        raise InputError(f"The number of gaps must be from 1 to {MAX_GAPS}, not {gaps}.")
    # Axes: cell, gap, side, layer.
    values = np.array([[cell.thickness, cell.speed, cell.impedance] for cell in cells])
    batch = Layers(*values.swapaxes(0, 1)[:, :, None, None])
    omega = frequency_at(batch, np.outer(np.arange(1, gaps + 1), [1.0, 1.0]), highest=_IS_UPPER)
    with np.errstate(all="ignore"):  # A band that is too flat overflows, and is refused below.
        slopes = _cosine_slope(batch, omega).astype(float)
    edges_of_each = []
    for cell, at, slope in zip(cells, omega.astype(float), slopes, strict=True):
        edges = _edges(np.arange(2 * gaps), at.ravel(), cell.length, slope.ravel(), slope.ravel())
        if flat := [edge.gap for edge in edges if edge.side != "closed" and edge.T is None]:
            raise ConvergenceError(f"The bands beside gap {flat[0]} are too flat to resolve T.")
        edges_of_each.append(edges)
    return edges_of_each


def dispersive_edges(
    frozen: Callable[[Array], Layers], gaps: int, span: tuple[float, float]
) -> list[Edge]:
    """The edges inside `span`, a range of ω, of a cell whose constants depend on the frequency.

    `frozen(omega)` gives a cell for each ω, with the constants that hold there. An edge is one of
    the cell as frozen at that very frequency. Dispersion adds to the trace's slope in ω, while its
    slope in a stretch is that with the constants held.
    """
    grid, sought = np.geomspace(*span, 1000), np.arange(2 * gaps)[:, None]
    reached = has_reached(frozen(grid), grid, sought // 2 + 1, sought % 2 == 1)
    if not (places := np.flatnonzero(reached.any(axis=1) & ~reached[:, 0])).size:
        return []
    first_reached = reached.argmax(axis=1)[places]
    omega = first_past(
        lambda at: has_reached(frozen(at), at, places // 2 + 1, places % 2 == 1),
        grid[first_reached - 1],
        grid[first_reached],
    )

    cells = frozen(omega)
    step = 1e-6  # relative, of a central difference in the constants alone
    trace_above = np.trace(transfer_matrix(frozen(omega * (1 + step)), omega))
    trace_below = np.trace(transfer_matrix(frozen(omega * (1 - step)), omega))
    held = _cosine_slope(cells, omega)
    whole = held + (trace_above - trace_below) / (4 * step)
    return _edges(places, omega, cells.thickness[0].sum(), whole, held)


@lru_cache(maxsize=8)
def gap_limits(cell: Layers, edge: Edge) -> tuple[float, float]:
    """The lowest and highest frequency of the gap that `edge` belongs to."""
    lowest, highest = frequency_at(cell, np.full(2, float(edge.gap)), highest=_IS_UPPER)
    return float(lowest), float(highest)


def _edges(
    places: Indices, omega: Array, length: float, by_log_omega: Array, by_log_stretch: Array
) -> list[Edge]:
    """From the slopes of cos κL at each ω. Places 0 and 1 are the sides of gap 1, and so on."""
    ends: list[BandEnd | None] = [None] * (places[-1] + 1)
    for place, at, *slopes in zip(places, omega, by_log_omega, by_log_stretch, strict=True):
        ends[place] = band_end(at, (-1) ** (place // 2 + 1), length, *slopes)
    return edges_of(zip_longest(ends[::2], ends[1::2]))


def _cosine_slope(cell: Layers, omega: Array) -> Array:
    """d(trace/2)/d ln ω of the cell's transfer matrix at each `omega`, by the complex step."""
    return np.trace(transfer_matrix(cell, omega * (1 + 1j * STEP))).imag / (2 * STEP)
