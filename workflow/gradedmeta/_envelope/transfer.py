"""Transfer matrices of the intervals, and their products, for many points at once.

On an interval of width h, f'' = (a G + b) f in units of h, where G = g - level is the part of
g that varies, a = h^2 / t and b = h^2 (level - e) / t. The transfer matrix is a power series in a
and b whose coefficients depend on G alone. They are found once, and summed to rounding; after
that a new t costs a matrix product and a new e one polynomial.

Arrays end in the axes (interval, point).
"""

import numpy as np
from numpy.typing import NDArray

from gradedmeta._base.types import Array, Mask
from gradedmeta._envelope import chebyshev
from gradedmeta._envelope.mesh import Mesh

Exponents = NDArray[np.int32]

_BLOCK = 2048  # intervals that share a series length, so a table's short intervals stay cheap
_VALUE_AND_SLOPE = np.stack([chebyshev.INTEGRATE_TWICE[:, -1], chebyshev.WEIGHTS], axis=1)


class Series:
    """The part of the transfer matrices that all points share.

    If they share `e` too, that is the level of every interval: then b = 0, and most terms drop out.
    """

    def __init__(self, mesh: Mesh, t_unit: float, e: float | None = None) -> None:
        self.mesh, self.t_unit = mesh, t_unit
        self.lowest, self.highest = mesh.g.min(axis=1), mesh.g.max(axis=1)
        middle = (self.lowest + self.highest) / 2
        self.level = middle if e is None else np.full_like(middle, e)
        self.varying = mesh.g - self.level[:, None]
        scaled = self.varying * (mesh.widths**2 / t_unit)[:, None]
        self.blocks = [
            (
                intervals,
                _coefficients(scaled[intervals], mesh.series_length(intervals), with_b=e is None),
            )
            for intervals in (slice(k, k + _BLOCK) for k in range(0, len(scaled), _BLOCK))
        ]


def _coefficients(varying: Array, length: int, with_b: bool) -> Array:
    """Picard's iteration, by powers: axes (power of b, row, column, interval, power of a)."""
    table = np.zeros((length * with_b + 1, 2, 2, len(varying), length + 1))
    table[0, :, :, :, 0] = np.array([[1.0, 1.0], [0.0, 1.0]])[:, :, None]
    terms = np.empty((1, 2, *varying.shape))
    terms[0, 0], terms[0, 1] = 1.0, chebyshev.NODES
    for degree in range(1, length + 1):
        source = np.zeros((len(terms) + with_b, *terms.shape[1:]))
        np.multiply(terms, varying, out=source[: len(terms)])
        if with_b:
            source[1:] += terms
        rows = source.reshape(-1, chebyshev.SIZE)
        ends = (rows @ _VALUE_AND_SLOPE).reshape(len(source), 2, -1, 2)
        powers = np.arange(len(source))
        table[powers, :, :, :, degree - powers] = ends.transpose(0, 3, 1, 2)
        if degree < length:
            terms = (rows @ chebyshev.INTEGRATE_TWICE).reshape(source.shape)
    return table


class Transfer:
    """Transfer matrices of (f, f') as functions of e. Outside a point's domain they are 1."""

    def __init__(self, series: Series, t: Array, active: Mask) -> None:
        h = series.mesh.widths[:, None]
        self.series, self.t, self.active = series, t, active
        self._rate = active * (h**2 / t)
        inside = active.astype(float)
        self._units = np.array([[inside, inside * h], [inside / h, inside]])
        self._outside = 1 - inside
        self._polynomials = []
        for intervals, table in series.blocks:
            size = table.shape[-1]
            powers = np.vander(series.t_unit / t, size, increasing=True).T
            terms = [term[..., : size - k] @ powers[: size - k] for k, term in enumerate(table)]
            self._polynomials.append((intervals, terms))

    def matrices(self, depth: Array) -> Array:
        """The matrices, given depth = level - e in each interval."""
        matrices = self._sum(depth, derivative=False)
        matrices[0, 0] += self._outside
        matrices[1, 1] += self._outside
        return matrices

    def squared_integral(self, depth: Array, state: Array) -> Array:
        """The integral of f^2, from the Wronskian of f with its derivative in e. Five digits."""
        change = _apply(self._sum(depth, derivative=True), state[:, :-1])
        wronskian = state[0, 1:] * change[1] - state[1, 1:] * change[0]
        return self.series.mesh.widths**2 @ wronskian

    def _sum(self, depth: Array, derivative: bool) -> Array:
        b = depth * self._rate
        total = np.empty(self._units.shape)
        for intervals, terms in self._polynomials:
            used = terms[1:6] if derivative else terms
            block, at = total[:, :, intervals], b[intervals]
            block[...] = used[-1]
            for k in range(len(used) - 1, 0, -1):
                block *= at * ((k + 1) / k) if derivative else at
                block += used[k - 1]
        total *= self._units
        return total


def forward(matrices: Array, first: Array) -> tuple[Array, Exponents]:
    """The state at every edge from the state at the first, as mantissas and powers of two."""
    return _scan(matrices, np.zeros(matrices.shape[2:], np.int32), first, 0)


def backward(matrices: Array, last: Array) -> tuple[Array, Exponents]:
    """The state at every edge from the state at the last."""
    mirror = np.array([[1.0], [-1.0]])
    state, exponent = forward(matrices[::-1, ::-1, ::-1].swapaxes(0, 1), mirror * last)
    state[1] *= -1
    return state[:, ::-1], exponent[::-1]


def _apply(matrices: Array, state: Array) -> Array:
    return np.einsum("ijcp,jcp->icp", matrices, state)


def _scan(matrices: Array, scale: Exponents, first: Array, depth: int) -> tuple[Array, Exponents]:
    """All partial products by recursive pairing: linear work in few array operations."""
    count, points = scale.shape
    state, exponent = np.empty((2, count + 1, points)), np.zeros((count + 1, points), np.int32)
    if count == 1:
        state[:, 0] = first
    else:
        even, odd = slice(0, count - 1, 2), slice(1, count, 2)
        pairs = np.einsum("ijcp,jkcp->ikcp", matrices[:, :, odd], matrices[:, :, even])
        pair_scale = scale[odd] + scale[even]
        if depth >= 4:  # longer products could overflow
            _, shift = np.frexp(np.abs(pairs).max(axis=(0, 1)))
            pairs, pair_scale = np.ldexp(pairs, -shift), pair_scale + shift
        state[:, ::2], exponent[::2] = _scan(pairs, pair_scale, first, depth + 1)
    state[:, 1::2] = _apply(matrices[:, :, ::2], state[:, :count:2])
    exponent[1::2] = exponent[:count:2] + scale[::2]
    return state, exponent
