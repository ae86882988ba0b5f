"""The full wave of a grating or a comb whose scatterers are each stretched by their own factor.

Scatterer n stands at x = n and is stretched across the array by 1 / (1 − δₙ), with δ₋ₙ = δₙ. We
seek modes that are odd about the middle one, as the standing wave at the top of the band is.

An array has millions of finite-element unknowns, but its cells differ only in δ, and meet only on
the lines midway between scatterers. So the inside of a cell is eliminated for a few values of δ,
and interpolated for the rest. What is left is block tridiagonal. This is dynamic condensation: see
Leung, Int. J. Numer. Methods Eng. 12, 1705 (1978).

The field on those lines has much the same shape in every cell, and in every array that is graded
more slowly. So once one array is solved, the others need only the few shapes that its mode shows.
"""

from dataclasses import dataclass

import numpy as np
from scipy.interpolate import BarycentricInterpolator
from scipy.sparse.linalg import ArpackError, LinearOperator, eigsh

from gradedmeta._base.errors import ConvergenceError
from gradedmeta._base.types import Array
from gradedmeta._kinds.crystal.bloch import Quarter, response

_SAMPLES = 4  # of δ. The error of the interpolation is of order (δ / 4)⁴.
_LEAST_LIKENESS = 0.9
_FAINTEST = 1e-12  # of the strongest shape. Ω² feels only the square of what is left out.


@dataclass(frozen=True)
class ArrayMode:
    """A mode of the array: Ω², and u on the lines x = ½, 3/2, ...: (cells, nodes on a line)."""

    eigenvalue: float
    traces: Array
    shapes: Array  # orthonormal, of which each trace is a sum: (nodes on a line, shapes)
    # u in a quarter of a cell for each of those shapes on its side: (samples, 2, nodes, shapes).
    # The second axis is for fields that are even and odd about the scatterer.
    extensions: Array
    weights: Array  # of each sample of δ in each cell: (cells, samples)

    def fields(self, count: int) -> tuple[Array, Array]:
        """u in the first cells' left quarters, mirrored, and their right ones: (count, nodes)."""
        right = self.traces[:count] @ self.shapes
        left = np.vstack([-right[0], right[:-1]])
        even, odd = (
            np.einsum("snc,cs->cn", self.extensions[:, parity] @ side.T, self.weights[:count])
            for parity, side in enumerate([(right + left) / 2, (right - left) / 2])
        )
        return even - odd, even + odd


class GradedArray:
    """Cells of one shape, with any δ from 0 to `deepest`."""

    def __init__(self, quarter: Quarter, deepest: float) -> None:
        """Assemble the cell at Chebyshev points of δ, of which the first is 0."""
        self.unstretched, self.rise = quarter, _rise(quarter)
        self.samples = deepest * np.sin(np.linspace(0, np.pi / 2, _SAMPLES)) ** 2
        self.quarters = [quarter] + [Quarter(quarter.grid, self.nodes(d)) for d in self.samples[1:]]

    def nodes(self, delta: float) -> Array:
        """The nodes (2, nodes) of the quarter cell whose scatterer is stretched by 1 / (1 − δ)."""
        x, y = self.unstretched.nodes
        return np.array([x, y + delta / (1 - delta) * self.rise])

    def mode(
        self, deltas: Array, shift: float, guess: Array, like: ArrayMode | None = None
    ) -> ArrayMode:
        """The mode near Ω² = `shift` that is most like `guess`, which has the shape of `traces`.

        `deltas` (cells,) starts at the middle, and u = 0 one period beyond the last trace. The
        condensation is exact at `shift`, so its error in Ω² is of order (Ω² − shift)². The
        mode of a steeper array, `like`, confines the traces to its shapes and those of `guess`.
        """
        shapes = _main_shapes(like.traces, guess) if like else np.eye(guess.shape[1])
        guess = guess @ shapes
        condensed = [_condensed(quarter, shift, shapes) for quarter in self.quarters]
        extensions, dynamic, mass = map(np.array, zip(*condensed, strict=True))
        deltas = np.append(deltas, deltas[-1])  # One more cell closes the array.
        weights = BarycentricInterpolator(self.samples, np.eye(_SAMPLES))(deltas)
        stiffness, inertia = _Tridiagonal(weights, dynamic), _Tridiagonal(weights, mass)
        inverse, start = stiffness.inverse(), guess.ravel()
        try:
            offsets, vectors = eigsh(
                stiffness, 2, inertia, sigma=0, OPinv=inverse, v0=start, ncv=8, tol=1e-6
            )
        except ArpackError as error:
            raise ConvergenceError(f"no mode was found near Ω² = {shift:g}") from error
        # The hard lid turns the waves that radiate into modes too, so nearness is not enough.
        weighted = inertia @ start
        likeness = weighted @ vectors / np.sqrt(weighted @ start)
        best = np.abs(likeness).argmax()
        if abs(likeness[best]) < _LEAST_LIKENESS:
            raise ConvergenceError("no mode is like the predicted one: it leaks, or is far off")
        traces = np.sign(likeness[best]) * vectors[:, best].reshape(guess.shape) @ shapes.T
        return ArrayMode(shift + float(offsets[best]), traces, shapes, extensions, weights)


def _main_shapes(*traces: Array) -> Array:
    """The few orthonormal shapes that make up the traces, by the singular value decomposition."""
    columns = np.vstack([each / np.abs(each).max() for each in traces]).T
    shapes, strengths, _ = np.linalg.svd(columns, full_matrices=False)
    return shapes[:, strengths > _FAINTEST * strengths[0]]


def _rise(quarter: Quarter) -> Array:
    """How far each node moves in y for each unit of stretch: (nodes,).

    It is y on the scatterer, 0 on the side, the axis and the lid, and harmonic in between. The side
    stays still so that neighbouring cells share its nodes.
    """
    y = quarter.nodes[1]
    on_boundary = np.zeros(y.size, dtype=bool)
    on_boundary[quarter.basis.dofs.get_facet_dofs(quarter.grid.boundary_facets()).all()] = True
    tip = y[quarter.on_centre].min()
    still = quarter.on_side | (y > y.max() - 1e-9)
    fixed = still | (on_boundary & (y < tip + 1e-9))
    rise = np.where(fixed & ~still, y, 0.0)
    return rise - response(quarter.stiffness, quarter.stiffness @ rise, fixed)


def _condensed(quarter: Quarter, shift: float, shapes: Array) -> tuple[Array, Array, Array]:
    """E, Eᵀ(K − shift M)E and EᵀME, where E extends the `shapes` on the side to solutions inside.

    Each has a first axis for the even and the odd extension. An odd one is 0 on the centre line.
    """
    helmholtz, side = quarter.helmholtz(shift), quarter.on_side
    load = -helmholtz[:, side] @ shapes
    extensions = np.array([response(helmholtz, load, f) for f in (side, side | quarter.on_centre)])
    extensions[:, side] = shapes
    dynamic = np.array([shapes.T @ (helmholtz[side] @ each) for each in extensions])
    mass = np.array([each.T @ (quarter.mass @ each) for each in extensions])
    return extensions, dynamic, mass


class _Tridiagonal(LinearOperator):
    """The symmetric matrix of a row of cells, from the even and odd matrices Zₑ, Zₒ of a quarter.

    A cell adds (Zₑ + Zₒ)/2 to each of its two sides, and couples them by (Zₑ − Zₒ)/2. The middle
    cell is odd, and its right half adds Zₒ. The matrix acts on flattened traces.
    """

    def __init__(self, weights: Array, sampled: Array) -> None:
        """`weights` is (cells + 1, samples), and `sampled` is (samples, 2, side, side)."""
        even, odd = (np.tensordot(weights, sampled[:, parity], 1) for parity in (0, 1))
        own = (even + odd) / 2
        own[0] = odd[0]
        self.diagonal = own[:-1] + own[1:]
        self.coupling = (even - odd)[1:-1] / 2
        size = self.diagonal.shape[0] * self.diagonal.shape[1]
        super().__init__(float, (size, size))

    def _matvec(self, flat: Array) -> Array:
        """The product with a vector, which SciPy calls for `@`."""
        traces = flat.reshape(len(self.diagonal), -1, 1)
        result = self.diagonal @ traces
        result[:-1] += self.coupling @ traces[1:]
        result[1:] += self.coupling @ traces[:-1]
        return result.ravel()

    def inverse(self) -> LinearOperator:
        """Its inverse, by block elimination from the far end: the block Thomas algorithm."""
        pivots = [np.linalg.inv(self.diagonal[-1])]
        for own, coupling in zip(self.diagonal[-2::-1], self.coupling[::-1], strict=True):
            pivots.append(np.linalg.inv(own - coupling @ pivots[-1] @ coupling))
        pivots.reverse()

        def solve(flat: Array) -> Array:
            traces = flat.reshape(len(pivots), -1).copy()
            traces[-1] = pivots[-1] @ traces[-1]
            for n in reversed(range(len(self.coupling))):
                traces[n] = pivots[n] @ (traces[n] - self.coupling[n] @ traces[n + 1])
            for n, coupling in enumerate(self.coupling):
                traces[n + 1] -= pivots[n + 1] @ (coupling @ traces[n])
            return traces.ravel()

        return LinearOperator(self.shape, solve, dtype=float)
