"""Transfer matrices of the intervals, and their products, for many points at once.

On an interval of width h, f'' = a (G + b) f in units of h. Here a = t_unit / t for a fixed t_unit,
G = h^2 (g - level) / t_unit is the part of g that varies, and b = h^2 (level - e) / t_unit. The
transfer matrix is a power series in a and b whose coefficients depend on G alone. They are found
once, and summed to rounding; after that a new t costs a matrix product and a new e one polynomial.

Arrays end in the axes (interval, point).
"""

import numpy as np
from numpy.typing import NDArray

from gradedmeta._base.types import Array, Mask
from gradedmeta._envelope import chebyshev
from gradedmeta._envelope.mesh import Mesh

Exponents = NDArray[np.int32]

_BLOCK = 2048  # intervals that share a series length, so a table's short intervals stay cheap
_FEW = 20  # matrices, which are quicker to apply in turn than to multiply in pairs
_IDENTITY = np.eye(2)[:, :, None, None]
_VALUE_AND_SLOPE = np.stack([chebyshev.INTEGRATE_TWICE[:, -1], chebyshev.WEIGHTS], axis=1)


class Series:
    """The part of the transfer matrices that all points share.

    If they share `e` too, that is the level of every interval: then b = 0, and most terms drop out.
    """

    def __init__(self, mesh: Mesh, t_unit: float, e: float | None = None) -> None:
        """Find the series' coefficients in every interval, with a = 1 at t = `t_unit`."""
        self.mesh, self.t_unit = mesh, t_unit
        self.lowest, self.highest = mesh.g.min(axis=1), mesh.g.max(axis=1)
        middle = (self.lowest + self.highest) / 2
        self.level = middle if e is None else np.full_like(middle, e)
        self.varying = mesh.g - self.level[:, None]
        scaled = self.varying * (mesh.widths**2 / t_unit)[:, None]
        self.blocks: list[tuple[slice, Array]] = []
        for first in range(0, len(scaled), _BLOCK):
            intervals = slice(first, first + _BLOCK)
            length = mesh.series_length(intervals)
            table = _coefficients(scaled[intervals], length, with_b=e is None)
            table[:, 0, 1] *= mesh.widths[intervals, None]  # from units of h back to those of X
            table[:, 1, 0] /= mesh.widths[intervals, None]
            self.blocks.append((intervals, table))


def _coefficients(varying: Array, length: int, with_b: bool) -> Array:
    """The transfer matrices' coefficients: (power of b, row, column, interval, power of a).

    `varying` is G at the nodes, (intervals, nodes). The two columns start as f = 1 and f = s.
    Picard's iteration multiplies the terms of one power of a by G + b and integrates them twice,
    which gives those of the next, up to the power `length`. Unless `with_b`, b is zero.
    """
    powers_of_b = length + 1 if with_b else 1
    table = np.zeros((powers_of_b, 2, 2, len(varying), length + 1))
    table[0, :, :, :, 0] = np.array([[1.0, 1.0], [0.0, 1.0]])[:, :, None]
    terms = np.empty((1, 2, *varying.shape))  # (power of b, column, interval, node)
    terms[0, 0], terms[0, 1] = 1.0, chebyshev.NODES
    for degree in range(1, length + 1):
        count = degree + 1 if with_b else 1
        curvature = np.zeros((count, *terms.shape[1:]))  # f'' of this degree
        np.multiply(terms, varying, out=curvature[: len(terms)])
        if with_b:
            curvature[1:] += terms
        rows = curvature.reshape(-1, chebyshev.SIZE)
        at_right_edge = (rows @ _VALUE_AND_SLOPE).reshape(count, 2, -1, 2)
        table[:count, :, :, :, degree] = at_right_edge.transpose(0, 3, 1, 2)
        if degree < length:
            terms = (rows @ chebyshev.INTEGRATE_TWICE).reshape(curvature.shape)
    return table


class Transfer:
    """Transfer matrices of (f, f') as functions of e. Outside a point's domain they are 1."""

    def __init__(self, series: Series, t: Array, active: Mask) -> None:
        """Sum the series over the powers of a at each `t`, which leaves polynomials in b.

        `active` is (intervals, points), and true inside each point's domain.
        """
        self.series, self.t, self.active = series, t, active
        self._b_per_depth = active * (series.mesh.widths[:, None] ** 2 / series.t_unit)
        self._polynomials = []
        for intervals, table in series.blocks:
            powers = chebyshev.monomials(series.t_unit / t, table.shape[-1])
            terms = (table.reshape(-1, len(powers)) @ powers).reshape(*table.shape[:-1], t.size)
            np.copyto(terms[0], _IDENTITY, where=~active[intervals])  # there b is zero
            self._polynomials.append((intervals, terms))

    def matrices(self, depth: Array) -> Array:
        """The matrices (2, 2, intervals, points), given depth = level - e in each interval."""
        b, total = depth * self._b_per_depth, np.empty((2, 2, *depth.shape))
        for block, terms in self._polynomials:
            own, own_b = total[:, :, block], b[block]
            own[:] = terms[-1]
            for term in terms[-2::-1]:  # Horner's rule
                own *= own_b
                own += term
        return total

    def squared_integral(self, depth: Array, state: Array) -> Array:
        """The integral of f^2 over each point's domain, to five digits, which is enough for Newton.

        `state` is (2, edges, points). Over one interval, the integral is h^2 / a times the
        Wronskian at its right edge of f with df/db, for the left edge's state held fixed.
        """
        b, by_b = depth * self._b_per_depth, np.zeros((2, 2, *depth.shape))
        for block, terms in self._polynomials:
            own = by_b[:, :, block]
            for k in reversed(range(1, min(len(terms), 6))):  # the sum of k b^(k - 1) terms[k]
                own *= (k + 1) / k * b[block]
                own += terms[k]
        change = _apply(by_b, state[:, :-1])
        wronskian = state[0, 1:] * change[1] - state[1, 1:] * change[0]
        return (wronskian * self._b_per_depth).sum(axis=0) * self.t


def forward(matrices: Array, first: Array) -> tuple[Array, Exponents]:
    """The state (f, f') at every edge, from the state `first` at the first.

    Returns mantissas (2, edges, points) and exponents (edges, points), so that nothing overflows:
    the true state is mantissa * 2^exponent.
    """
    return _scan(matrices, np.zeros(matrices.shape[2:], np.int32), first, 0)


def backward(matrices: Array, last: Array) -> tuple[Array, Exponents]:
    """The state at every edge from the state at the last, in the form that `forward` returns."""
    # Seen in a mirror, f' changes sign, and the matrix [[a, b], [c, d]] becomes [[d, b], [c, a]].
    mirrored = matrices[::-1, ::-1, ::-1].swapaxes(0, 1)
    state, exponent = forward(mirrored, np.array([[1.0], [-1.0]]) * last)
    state[1] *= -1
    return state[:, ::-1], exponent[::-1]


def _apply(matrices: Array, state: Array) -> Array:
    """Matrices (2, 2, intervals, points) times states (2, intervals, points)."""
    return np.einsum("ijcp,jcp->icp", matrices, state)


def _scan(matrices: Array, scale: Exponents, first: Array, depth: int) -> tuple[Array, Exponents]:
    """`forward` for the matrices `matrices` * 2^`scale`, at this `depth` of the recursion.

    Neighbours are multiplied in pairs, which gives the same problem at half the size for every
    second edge, until few are left. On a table of 2,000 rows, a loop over all the intervals makes a
    solve twice as slow.
    """
    count, points = scale.shape
    state, exponent = np.empty((2, count + 1, points)), np.zeros((count + 1, points), np.int32)
    if count <= _FEW:
        state[:, 0] = first
        columns, edges = matrices.transpose(2, 1, 0, 3).copy(), state.swapaxes(0, 1)
        for products, left, right in zip(columns, edges[:, :, None], edges[1:], strict=False):
            products *= left
            np.add(products[0], products[1], out=right)
        if scale.any():
            exponent[1:] = scale.cumsum(axis=0)
        return state, exponent
    even, odd = slice(0, count - 1, 2), slice(1, count, 2)
    pairs = np.einsum("ijcp,jkcp->ikcp", matrices[:, :, odd], matrices[:, :, even])
    pair_scale = scale[odd] + scale[even]
    if depth >= 3:  # longer products could overflow
        _, shift = np.frexp(np.abs(pairs).max(axis=(0, 1)))
        pairs, pair_scale = np.ldexp(pairs, -shift), pair_scale + shift
    state[:, ::2], exponent[::2] = _scan(pairs, pair_scale, first, depth + 1)
    state[:, 1::2] = _apply(matrices[:, :, ::2], state[:, :count:2])
    exponent[1::2] = exponent[:count:2] + scale[::2]
    return state, exponent
