"""The band edges of any lossless cell that carries one wave, from its S-matrix at real frequencies.

The matrix U = [[t, r′], [r, t]] turns the waves that enter a cell's two faces into those that
enter its neighbours'. A Bloch wave has cos κd = (1 + det U)/2t, and it stands where U has the
eigenvalue ±1. U is unitary, and the phases of both its eigenvalues rise with the frequency
(Foster's reactance theorem). So edges can be counted: each is one phase passing a multiple of π. No
gap is then missed, however narrow, and a closed one is two edges at one frequency.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from gradedmeta._base.errors import ConvergenceError
from gradedmeta._base.types import Array, Complex
from gradedmeta._waves.bisection import first_past
from gradedmeta._waves.cauchy import STENCIL
from gradedmeta._waves.edges import PINNED, BandEnd, Edge, band_end, edges_of

# U (2, 2, cases), for each ω in rad/s and each factor on the graded value.
CellMatrix = Callable[[Array, Array], Complex]

_WIDEST_SPAN = 1e-5, 1e20  # in rad/s
_FIRST_STEPS, _MOST_STEPS = 400, 200_000  # in one octave
# In radians. A resonance bends the phase by its width over the step, so this finds a Q of 1e7.
_STRAIGHT = 2e-5
_ROUNDING = 1e-13  # in a phase, which must not pass 0 by chance as ω → 0


def bloch_cosine(u: Complex) -> Complex:
    """cos κd for each case. It is (A + D)/2 of the cell's transfer matrix."""
    return (1 + _determinant(u)) / (2 * u[0, 0])


def standing_wave(u: Complex, parity: int) -> Complex:
    """The waves that enter the left and the right face at an edge, for the first case: (2,)."""
    values, vectors = np.linalg.eig(u[..., 0])
    return vectors[:, np.abs(values - parity).argmin()]


def one_wave_edges(
    matrix: CellMatrix, period: float, gaps: int, span: tuple[float, float]
) -> list[Edge]:
    """The edges of the first gaps inside the span. A gap that it starts in has no lower edge."""

    def own(omega: Array) -> Complex:
        return matrix(omega, np.ones(1))

    low, top = np.clip(span, *_WIDEST_SPAN)
    u = own(np.array([low]))
    starts_in_a_gap = abs(1 + _determinant(u)) > 2 * abs(u[0, 0]) * (1 + 1e-12)
    ends: list[BandEnd | None] = [None] if starts_in_a_gap else []
    while len(ends) < 2 * gaps and low < top:
        grid = _resolving_grid(own, low, low := min(2 * low, top))
        for omega, step in zip(*_crossings(own, grid, 2 * gaps - len(ends)), strict=True):
            ends.append(_band_end(matrix, period, omega, step, span))
    return edges_of(zip(ends[::2], [*ends[1::2], None], strict=False), closed_width=1e-10)


def _determinant(u: Complex) -> Complex:
    return u[0, 0] * u[1, 1] - u[0, 1] * u[1, 0]


def _resolving_grid(own: Callable[[Array], Complex], low: float, high: float) -> Array:
    """Frequencies so close that the phase of det U runs straight between each two."""
    omega = np.geomspace(low, high, _FIRST_STEPS + 1)
    determinants = _determinant(own(omega))
    while omega.size < _MOST_STEPS:
        steps, widths = np.angle(determinants[1:] / determinants[:-1]), np.diff(omega)
        bends = np.abs(np.diff(steps / widths)) * np.minimum(widths[1:], widths[:-1])
        is_bent = np.pad(bends > 8 * _STRAIGHT, 1)
        is_coarse = (is_bent[1:] | is_bent[:-1] | (np.abs(steps) > 0.1)) & (widths > 1e-13 * high)
        if not (after := np.flatnonzero(is_coarse) + 1).size:
            return omega
        middles = (omega[after - 1] + omega[after]) / 2
        omega = np.insert(omega, after, middles)
        determinants = np.insert(determinants, after, _determinant(own(middles)))
    hertz = low / (2 * np.pi)
    raise ConvergenceError(f"the cell's phase is too rough near {hertz:.4g} Hz for edges")


def _crossings(own: Callable[[Array], Complex], grid: Array, most: int) -> tuple[Array, Array]:
    """Where a phase first passes multiples of π, and the grid's step in ln ω at each."""

    def remainders(u: Complex, lead: float) -> Array:
        """The sum of the two phases, each less its whole multiples of π."""
        root = np.sqrt(u[0, 1] * u[1, 0])
        return np.sum((np.angle([u[0, 0] + root, u[0, 0] - root]) + lead) % np.pi, axis=0)

    def passed(start: Complex, end: Complex, lead: float = _ROUNDING) -> NDArray:
        """How many crossings lie between two frequencies that are close."""
        rise = np.angle(_determinant(end) / _determinant(start))
        whole = rise + remainders(start, _ROUNDING) - remainders(end, lead)
        return np.rint(whole / np.pi).astype(int)

    u = own(grid)
    # Noise in data may carry a phase back across a multiple of π, which is no new edge.
    counts = np.maximum.accumulate(np.r_[0, np.cumsum(passed(u[..., :-1], u[..., 1:]))])
    numbers = np.arange(1, min(counts[-1], most) + 1)
    before = np.searchsorted(counts, numbers) - 1

    def is_past(at: Array) -> NDArray:
        return counts[before] + passed(u[..., before], own(at), 0) >= numbers

    return first_past(is_past, grid[before], grid[before + 1]), np.diff(np.log(grid))[before]


def _band_end(
    matrix: CellMatrix, period: float, omega: float, step: float, span: tuple[float, float]
) -> BandEnd:
    """With F = 1 + det U − 2t cos κd, which has no pole where t vanishes.

    At an edge that is (t − parity)² − r r′, which keeps its digits in a narrow gap. The differences
    are over a fraction of the `step` in ln ω that resolves the cell's phase.
    """
    step = min(step / 32, np.log(omega / (span[0] or 1e-300)) / 2, np.log(span[1] / omega) / 2)
    nudges, weights = np.exp(step * STENCIL[0]), STENCIL[1] / step
    u = matrix(omega * np.r_[1, nudges, np.ones(4)], np.r_[np.ones(5), nudges])
    parity = np.sign(bloch_cosine(u[..., 0]).real)
    relation = ((u[0, 0] - parity) ** 2 - u[0, 1] * u[1, 0]) / (2 * u[0, 0, 0])
    by_log_omega, by_log_factor = relation[1:].real.reshape(2, -1) @ weights
    moves = abs(2 * by_log_factor) > PINNED * abs(by_log_omega)
    return band_end(omega, parity, period, by_log_omega, by_log_factor * moves)
