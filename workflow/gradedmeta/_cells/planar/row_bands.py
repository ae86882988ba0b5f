"""Bloch waves of equally spaced rows of cylinders, in the units of `row`.

The lattice's multipoles count the bands, so that none is missed, and bracket their extremes. The
row's scattering then gives each edge in full, with its derivatives. At an edge the wave stands,
even or odd about the row, and one cell returns it to its faces multiplied by the parity, ±1.
"""

from functools import lru_cache
from typing import Literal

import numpy as np

from gradedmeta._base.errors import ConvergenceError
from gradedmeta._base.types import Array
from gradedmeta._cells.matrices import Complex
from gradedmeta._cells.planar import row
from gradedmeta._cells.planar.multipole import TOLERANCE, Lattice, band_extreme
from gradedmeta._cells.protocol import EXACT, Edge

_NARROWEST_GAP = 1e-8  # relative; the lattice's multipoles cannot tell a narrower one from none
_HIGHEST_EDGE = row.CUTOFF * (1 - 1e-7)
_CIRCLE = np.exp(2j * np.pi * np.arange(8) / 8)  # for Cauchy's integral of a derivative


@lru_cache(maxsize=32)
def band_edges(radius: float, length: float, gaps: int) -> tuple[Edge, ...]:
    """The edges below the cutoff, for a unit pitch and speed. Overlapping bands close their gap."""
    lattice = Lattice(radius, length, row.CUTOFF, finer=True)
    edges: list[Edge] = []
    for gap in range(1, gaps + 1):
        lower, lower_phase = band_extreme(lattice, gap, highest=True)
        if lower >= _HIGHEST_EDGE:
            break
        upper, upper_phase = band_extreme(lattice, gap + 1, highest=False)
        if upper - lower < _NARROWEST_GAP * upper:
            edges.append(Edge(gap, "closed", (lower + upper) / 2, _parity(lower_phase), None, None))
            continue
        edges.append(_edge(radius, length, gap, "lower", lower, lower_phase))
        if upper < _HIGHEST_EDGE:
            edges.append(_edge(radius, length, gap, "upper", upper, upper_phase))
    return tuple(edges)


def is_odd(radius: float, length: float, k: float, parity: int) -> bool:
    """Whether the standing wave of the edge at `k` is odd about the row."""
    eigenvalues = np.linalg.eigvals(_returns(radius, length, np.array([k + 0j]))[:, 0])
    return bool(np.abs(eigenvalues - parity).min(axis=1).argmin())


def bloch_cosine(radius: float, length: float, k: Array) -> Array:
    """cos κd of the least evanescent wave; of two that travel, the more like a plane wave."""
    even, odd = _returns(radius, length, k.astype(complex))
    # (odd even + 1) v = cos κd (odd + even) v, inverted about i so that no eigenvalue is infinite.
    pencil = odd @ even + np.eye(even.shape[-1]) - 1j * (odd + even)
    inverses, vectors = np.linalg.eig(np.linalg.solve(pencil, odd + even))
    cosines = 1j + 1 / np.where(inverses == 0, 1e-300, inverses)
    outside = np.abs(cosines - np.clip(cosines.real, -1, 1))
    best = np.argmin(outside - TOLERANCE * np.abs(vectors[:, 0]), axis=1)
    return cosines[np.arange(len(k)), best].real


def _parity(phase: float) -> int:
    return 1 if phase < np.pi / 2 else -1


def _returns(radius: float, length: float, k: Complex) -> Complex:
    """What leaves a cell's face when the waves that enter both are even, and when they are odd."""
    size = row.truncation(radius, length, float(np.abs(k).max()), EXACT)
    reflected, through = row.scattering(radius, k, size)
    half = np.exp(0.5j * length * row.along(k, size.channels))
    return np.array([through + reflected, through - reflected]) * half[:, None] * half[:, :, None]


def _edge(
    radius: float, length: float, gap: int, side: Literal["lower", "upper"], k: float, phase: float
) -> Edge:
    """Perturbs the Bloch condition [[even − cos φ, −i sin φ], [−i sin φ, odd − cos φ]] v = 0."""
    parity, rough = _parity(phase), k
    stands = phase in (0, np.pi)
    cosine, sine = (parity, 0) if stands else (np.cos(phase), np.sin(phase))
    for _ in range(3):
        step = 1e-3 * min(k, row.CUTOFF - k, 1 / length)
        around = _returns(radius, length, k + step * np.append(0, _CIRCLE))
        slopes = np.tensordot(around[:, 1:], _CIRCLE.conj(), (1, 0)) / (step * len(_CIRCLE))
        (even, odd), unit = around[:, 0], np.eye(around.shape[-1])
        condition = np.block([[even, -1j * sine * unit], [-1j * sine * unit, odd]])
        values, vectors = np.linalg.eig(condition)
        nearest = np.abs(values - cosine).argmin()
        wave = vectors[:, nearest].reshape(2, -1)
        wave = wave / np.sqrt(np.sum(wave**2))  # the matrix is symmetric, not Hermitian
        by_k = np.einsum("fm,fmn,fn", wave, slopes, wave)
        correction = ((values[nearest] - cosine) / by_k).real
        k -= correction
        if abs(correction) < 1e-14 * k:
            break
    if not (abs(k / rough - 1) < TOLERANCE and abs(correction) < EXACT * k):
        raise ConvergenceError(f"The {side} edge of the crystal's gap {gap} could not be resolved.")
    gamma = row.along(np.array([k + 0j]), len(unit))
    by_length = np.einsum("fm,fmn,fn", 1j * gamma * wave, around[:, 0], wave)
    alpha = float(abs(2 * k * length * by_length / by_k))
    if not stands:  # two waves, ±κ, meet at an extreme inside the zone, and no one envelope holds
        return Edge(gap, side, float(k), parity, None, alpha)
    family = np.abs(wave).sum(axis=1).argmax()
    other = np.linalg.solve(around[1 - family, 0] - parity * unit, wave[family])
    curvature = -2 * k * length**2 * (parity / 2 + wave[family] @ other) / by_k
    return Edge(gap, side, float(k), parity, float(curvature.real), alpha)
