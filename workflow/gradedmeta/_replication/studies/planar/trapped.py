"""The mode that g = 1 − sech² X traps on a grating or a comb, in full and homogenised.

Scatterer n is stretched across the array by 1 / (1 − ε² g(εn)). The model gives the envelope
f = sech(εx)^p with p (p + 1) = α/T, and Ω² = Ω₀² + ε² T p, with an error of order ε⁴.
"""

from collections.abc import Sequence
from math import ceil

import numpy as np

from gradedmeta._base.errors import ConvergenceError
from gradedmeta._base.types import Array, Columns, Row
from gradedmeta._files.results import as_rows
from gradedmeta._kinds.crystal.geometry import Shape
from gradedmeta._replication.exact.closed_forms import sech_squared
from gradedmeta._replication.planar.graded import ArrayMode, GradedArray
from gradedmeta._replication.planar.homogenise import CellSolution, HomogenisedCell
from gradedmeta._replication.studies.planar.outlines import outline

# The array ends where f has fallen to this. The end then moves Ω² by about ε² f².
_TAIL = 3e-4
_MOST_ENTRIES = 1.5e7  # in the diagonal blocks of the array's matrix, which bounds the memory
_SHOWN_CELLS = 24
_SOLVED = ("omega_squared_full_wave", "difference", "error", "envelope_misfit")


def _homogenised(solution: CellSolution, alpha: float, epsilon: float) -> tuple[float, float]:
    """The model's Ω² and p, with the α that is given."""
    power = sech_squared(solution.T / alpha).eigenvalue * alpha / solution.T
    return solution.eigenvalue + epsilon**2 * solution.T * power, power


def _solve(
    array: GradedArray,
    solution: CellSolution,
    epsilon: float,
    tail: float,
    like: ArrayMode | None,
    excess: float = 0.0,
) -> tuple[float, ArrayMode, Array]:
    """Ω² less the model's, the mode, and f (cells,) between the scatterers, all on one mesh.

    `excess` is an estimate of the first, and `like` a mode of the array at a larger ε.
    """
    predicted, power = _homogenised(solution, solution.alpha, epsilon)
    count = ceil((np.log(2) - np.log(tail) / power) / epsilon)
    if count * solution.quarter.on_side.sum() ** 2 > _MOST_ENTRIES:
        raise ConvergenceError(f"the mode spreads over {count} cells, too many to solve; raise ε")
    n = np.arange(count)
    envelope = np.cosh(epsilon * (n + 0.5)) ** -power
    guess = np.outer((-1) ** n * envelope, solution.mode[solution.quarter.on_side])
    mode = array.mode((epsilon * np.tanh(epsilon * n)) ** 2, predicted + excess, guess, like)
    return mode.eigenvalue - predicted, mode, envelope


def trapped_modes(
    name: str, cell: HomogenisedCell, printed_alpha: float, epsilons: Sequence[float]
) -> tuple[list[Row], list[Row]]:
    """A row for each ε, and the field at the largest one that has a mode.

    `error` is the change in `difference` from a coarser mesh and a shorter array. The columns that
    end in "printed" use the paper's own integral for α. A case with no mode has a `note`.
    """
    if not epsilons:
        return [], []
    coarse, fine = cell.coarse, cell.finest
    rough, array = (GradedArray(each.quarter, max(epsilons) ** 2) for each in (coarse, fine))
    rows: list[Row] = []
    field: list[Row] = []
    rough_first = first = None  # the modes at the largest ε that has one
    for epsilon in sorted(set(epsilons), reverse=True):
        ours, _ = _homogenised(fine, fine.alpha, epsilon)
        row: Row = {"cell": name, "epsilon": epsilon, "omega_squared_homogenised": ours}
        row |= dict.fromkeys([*_SOLVED, "order", "difference_printed", "order_printed", "note"])
        rows.append(row)
        try:
            estimate, rough_mode, _ = _solve(rough, coarse, epsilon, 2 * _TAIL, rough_first)
            difference, mode, envelope = _solve(array, fine, epsilon, _TAIL, first, estimate)
        except ConvergenceError as reason:
            row["note"] = str(reason)
            continue
        rough_first, first = rough_first or rough_mode, first or mode
        # The line midway between two scatterers is loudest where U₀ is.
        crests = np.abs(mode.traces[:, np.abs(fine.mode[fine.quarter.on_side]).argmax()])
        scale = crests[0] / envelope[0]
        curves = {"crest": crests / scale, "envelope": envelope}
        misfit = np.abs(curves["crest"] - envelope).max()
        values = mode.eigenvalue, difference, abs(difference - estimate), misfit
        row |= dict(zip(_SOLVED, values, strict=True))
        row["difference_printed"] = mode.eigenvalue - _homogenised(fine, printed_alpha, epsilon)[0]
        if row["error"] > 0.2 * abs(difference):
            row["note"] = "the difference is not resolved: compare it with the error"
        if len(rows) > 1 and rows[-2]["difference"] is not None:
            for end in ("", "_printed"):
                fall = abs(rows[-2][f"difference{end}"] / row[f"difference{end}"])
                row[f"order{end}"] = np.log(fall) / np.log(rows[-2]["epsilon"] / epsilon)
        if not field:
            points = _picture(cell.shape, array, mode, epsilon, scale, curves)
            field = [{"cell": name, "epsilon": epsilon} | point for point in points]
    return rows, field


def _picture(
    shape: Shape, array: GradedArray, mode: ArrayMode, epsilon: float, scale: float, curves: Columns
) -> list[Row]:
    """Points (x, y, u) of the right half. `part` is "field", "outline" or one of the `curves`."""
    x, y = array.unstretched.nodes
    near = np.flatnonzero(y < shape.top + 1.4)
    kept = near[np.unique(np.round(np.array([x, y])[:, near] / 0.16), axis=1, return_index=True)[1]]
    rim_x, rim_y = outline(shape, points=17)
    count = min(_SHOWN_CELLS, len(mode.traces))
    between = np.arange(count) + 0.5
    parts = [(name, 0, between, 0 * between, curve[:count]) for name, curve in curves.items()]
    for n, halves in enumerate(zip(*mode.fields(count), strict=True)):
        delta = (epsilon * np.tanh(epsilon * n)) ** 2
        height = array.nodes(delta)[1, kept]
        for side, u in zip((-1, 1), halves, strict=True):
            parts.append(("field", n, n + side * x[kept], height, u[kept] / scale))
        parts.append(("outline", n, n + rim_x, rim_y / (1 - delta), 0 * rim_x))
    rows = []
    for part, n, xs, ys, us in parts:
        points = {"x": xs.round(4), "y": ys.round(4), "u": us.round(4) + 0.0}
        rows += as_rows({"part": part, "piece": n} | points)
    return rows
