"""Bloch waves of equally spaced rows of cylinders, in the units of `row`.

The lattice's multipoles count the bands, so that none is missed, and bracket their extremes. The
row's scattering then gives each edge in full, with its derivatives. At an edge the wave stands,
even or odd about the row, and one cell returns it to its faces multiplied by the parity, ±1.

A cell is one row in the middle of a strip `length` long. It is its own mirror image, so its
S-matrix splits into S_even = t + r and S_odd = t − r, for the transmission t and the reflection r
between the channels (the diffraction orders) at its faces. A Bloch wave with the phase φ = κ ×
length has even and odd incoming parts v that satisfy

    [[S_even, −i sin φ], [−i sin φ, S_odd]] v = cos φ v.

`multipole` and `lattice_sums` give the sources of the method.
"""

from functools import lru_cache

import numpy as np

from gradedmeta._base.errors import ConvergenceError
from gradedmeta._base.types import Array, Complex
from gradedmeta._kinds.crystal import row
from gradedmeta._kinds.crystal.multipole import TOLERANCE, Lattice, band_extreme
from gradedmeta._waves.edges import BandEnd, Edge, band_end, edges_of
from gradedmeta._waves.kind import EXACT

_NARROWEST_GAP = 1e-8  # relative; the lattice's multipoles cannot tell a narrower one from none
_HIGHEST_EDGE = row.CUTOFF * (1 - 1e-7)
_CIRCLE = np.exp(2j * np.pi * np.arange(8) / 8)  # for Cauchy's integral of a derivative


@lru_cache(maxsize=32)
def band_edges(radius: float, length: float, gaps: int) -> tuple[Edge, ...]:
    """The edges below the cutoff, for a unit pitch and speed. Overlapping bands close their gap."""
    lattice = Lattice(radius, length, row.CUTOFF, finer=True)
    ends: list[tuple[BandEnd | None, BandEnd | None]] = []
    for gap in range(1, gaps + 1):
        lower, lower_phase = band_extreme(lattice, gap, highest=True)
        if lower >= _HIGHEST_EDGE:
            break
        upper, upper_phase = band_extreme(lattice, gap + 1, highest=False)
        if upper - lower < _NARROWEST_GAP * upper:
            ends.append(
                (BandEnd(lower, _parity(lower_phase)), BandEnd(upper, _parity(upper_phase)))
            )
        else:
            top = _band_end(radius, length, upper, upper_phase) if upper < _HIGHEST_EDGE else None
            ends.append((_band_end(radius, length, lower, lower_phase), top))
    return tuple(edges_of(ends, _NARROWEST_GAP))


def is_odd(radius: float, length: float, k: float, parity: int) -> bool:
    """Whether the standing wave of the edge at the wavenumber `k` is odd about the row.

    It is odd if S_odd, and not S_even, has the eigenvalue `parity`.
    """
    s_matrices = _even_and_odd_s_matrices(radius, length, np.array([k + 0j]))[:, 0]
    even_miss, odd_miss = np.abs(np.linalg.eigvals(s_matrices) - parity).min(axis=1)
    return bool(odd_miss < even_miss)


def bloch_cosine(radius: float, length: float, k: Array) -> Array:
    """cos φ of the least evanescent Bloch wave, at each of the wavenumbers `k`: (cases,).

    Of two waves that travel, it takes the one that is more like a plane wave. The Bloch condition
    is the generalised eigenproblem (S_odd S_even + 1) v = cos φ (S_odd + S_even) v.
    """
    even, odd = _even_and_odd_s_matrices(radius, length, k.astype(complex))
    # Solved for 1 / (cos φ − i), so that no eigenvalue is infinite.
    shifted = odd @ even + np.eye(even.shape[-1]) - 1j * (odd + even)
    inverses, vectors = np.linalg.eig(np.linalg.solve(shifted, odd + even))
    cosines = 1j + 1 / np.where(inverses == 0, 1e-300, inverses)
    evanescence = np.abs(cosines - np.clip(cosines.real, -1, 1))  # zero if the wave travels
    plane_wave_share = np.abs(vectors[:, 0])
    best = np.argmin(evanescence - TOLERANCE * plane_wave_share, axis=1)
    return cosines[np.arange(len(k)), best].real


def _parity(phase: float) -> int:
    """+1 for a Bloch phase nearer to 0, and −1 for one nearer to π."""
    return 1 if phase < np.pi / 2 else -1


def _even_and_odd_s_matrices(radius: float, length: float, k: Complex) -> Complex:
    """S_even and S_odd of one cell at the wavenumbers `k`: (2, cases, channels, channels).

    They give the waves that leave a face when those that enter the faces are equal, or opposite.
    """
    size = row.truncation(radius, radius, length, float(np.abs(k).max()), EXACT)
    reflected, through = row.scattering(radius, k, size)
    half = np.exp(0.5j * length * row.along(k, size.channels))
    return np.array([through + reflected, through - reflected]) * half[:, None] * half[:, :, None]


def _band_end(radius: float, length: float, k: float, phase: float) -> BandEnd:
    """The edge near the wavenumber `k` at this Bloch phase, refined, with its T and α.

    The Bloch condition says that a symmetric matrix B has the eigenvalue λ = cos φ. For its
    eigenvector v, with vᵀv = 1, perturbation theory gives dλ = vᵀ dB v. Newton's method uses
    ∂λ/∂k to refine k. The relation F = λ − cos φ has its slope in cos φ from second order in φ.
    """
    parity, rough_k = _parity(phase), k
    is_standing = phase in (0, np.pi)
    cosine, sine = (parity, 0) if is_standing else (np.cos(phase), np.sin(phase))
    for _ in range(3):
        # The S-matrices at k, and on a small circle about it for their derivatives in k.
        step = 1e-3 * min(k, row.CUTOFF - k, 1 / length)
        samples = _even_and_odd_s_matrices(radius, length, k + step * np.append(0, _CIRCLE))
        s_matrices, on_circle = samples[:, 0], samples[:, 1:]
        ds_dk = np.tensordot(on_circle, _CIRCLE.conj(), (1, 0)) / (step * len(_CIRCLE))

        even, odd = s_matrices
        identity = np.eye(len(even))
        coupling = -1j * sine * identity
        values, vectors = np.linalg.eig(np.block([[even, coupling], [coupling, odd]]))
        nearest = np.abs(values - cosine).argmin()
        wave = vectors[:, nearest].reshape(2, -1)  # (even or odd, channels)
        wave = wave / np.sqrt(np.sum(wave**2))  # the matrix is symmetric, not Hermitian
        dlambda_dk = np.einsum("fm,fmn,fn", wave, ds_dk, wave)
        correction = ((values[nearest] - cosine) / dlambda_dk).real
        k -= correction
        if abs(correction) < 1e-14 * k:
            break
    if not (abs(k / rough_k - 1) < TOLERANCE and abs(correction) < EXACT * k):
        raise ConvergenceError(f"The crystal's band edge at k × pitch = {k:.6g} is not resolved.")

    gamma = row.along(np.array([k + 0j]), len(identity))  # each channel's wavenumber along x
    dlambda_dlength = np.einsum("fm,fmn,fn", 1j * gamma * wave, s_matrices, wave)
    by_cosine = 0.0  # Two waves, ±κ, meet at an extreme inside the zone, and no one envelope holds.
    if is_standing:
        # The standing wave is purely even or purely odd. Off the edge, sin φ mixes in the other.
        own = np.abs(wave).sum(axis=1).argmax()
        admixture = np.linalg.solve(s_matrices[1 - own] - parity * identity, wave[own])
        by_cosine = -1 - 2 * parity * wave[own] @ admixture
    # The three slopes share one phase, since cos φ, k and the length are real along a band.
    by_log_length, by_cosine = np.array([length * dlambda_dlength, by_cosine]) / (k * dlambda_dk)
    return band_end(k, parity, length, 1.0, abs(by_log_length), by_cosine.real)
