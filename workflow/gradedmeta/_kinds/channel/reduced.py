"""A large linear system at many frequencies, from a few factorisations.

The matrix is a sum of fixed, real and symmetric matrices, each times a number that depends on the
frequency. Its solutions over a band lie close to a space of few dimensions. That space is grown
until the residual of the full system is small at every frequency that was asked for.
"""

from typing import Any

import numpy as np
from scipy.sparse import csc_matrix
from scipy.sparse.linalg import splu

from gradedmeta._base.errors import ConvergenceError
from gradedmeta._base.progress import Progress, no_progress
from gradedmeta._base.types import Array, Complex, Indices

TOLERANCE = 1e-2  # of the residual over the load. The error of a reflection goes as its square.
MOST_FACTORISATIONS = 40
SWEEPS, PROBES = 4, 3  # each factorisation corrects so many frequencies, so many times over
SAMPLE = 16  # frequencies whose residuals are found at once


class Reduced:
    """Σ coefficients[i, f] matrices[i] x = load at each frequency f, in a growing real basis.

    The matrices are sparse. The frequencies must be in order.
    """

    def __init__(self, matrices: list[Any], coefficients: Complex, load: Array) -> None:
        self.matrices, self.coefficients, self.load = matrices, coefficients, load
        self.basis = np.empty((0, load.size))  # (vectors, unknowns), orthonormal
        self._projected = np.empty((len(matrices), 0, 0))
        # Most of the matrices belong to a boundary, and touch only its few unknowns.
        touched = [np.flatnonzero(matrix.getnnz(axis=1)) for matrix in matrices]
        self._rows = [rows if rows.size < load.size else slice(None) for rows in touched]
        self._used = [matrix[rows] for matrix, rows in zip(matrices, touched, strict=True)]

    def solve(self, tolerance: float = TOLERANCE, progress: Progress = no_progress) -> Complex:
        """The weight of each vector of `basis` in each solution: (vectors, frequencies).

        Each round factorises the matrix where the residual is worst, and adds to the basis what
        those factors make of the residuals there and further off.
        """
        every = np.arange(self.coefficients.shape[1])
        unmet, worst = every, every.size // 2
        for done in range(MOST_FACTORISATIONS):
            progress(0.3 * 0.7**done)  # a share of what is left, since the end is not known
            factors = self._factorised(worst)
            self._grow(factors.solve(self.load.astype(complex))[:, None])
            for sweep in range(SWEEPS if unmet.size > 1 else 0):
                places = (np.arange(PROBES) + sweep / (SWEEPS - 1)) / PROBES
                probes = np.unique(unmet[np.round(places * (unmet.size - 1)).astype(int)])
                self._grow(factors.solve(self._residuals(probes, self._weights(probes))))
            del factors  # or the next would be made beside them
            # Each sample spans the band, so the first one usually shows if more work is needed.
            stride = -(-every.size // SAMPLE)
            weights = np.empty((len(self.basis), every.size), dtype=complex)
            for sample in (every[start::stride] for start in range(stride)):
                weights[:, sample] = self._weights(sample)
                left = self._residuals(sample, weights[:, sample]).view(float)  # Re, Im in turn
                squares = np.einsum("uf,uf->f", left, left).reshape(-1, 2).sum(axis=1)
                errors = np.sqrt(squares) / np.linalg.norm(self.load)
                if not errors.max() <= tolerance:
                    unmet, worst = sample[~(errors <= tolerance)], int(sample[errors.argmax()])
                    break
            else:
                progress(0.7 ** (done + 1))
                return weights
        raise ConvergenceError(
            f"the finite elements left a residual of {errors.max():.1g}, above their tolerance of "
            f"{tolerance:g}. Solve a narrower band at a time."
        )

    def _factorised(self, frequency: int) -> Any:
        """The LU factors at one frequency, in an order that suits a symmetric matrix."""
        terms = list(zip(self.coefficients[:, frequency], self.matrices, strict=True))
        whole = csc_matrix(sum(coefficient * matrix for coefficient, matrix in terms[::-1]))
        options = {"SymmetricMode": True, "PanelSize": 2}  # wider panels suit denser factors
        try:
            return splu(whole, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=1e-3, options=options)
        except (MemoryError, RuntimeError, SystemError):  # SuperLU has all three ways to say so
            raise ConvergenceError(
                "the finite elements ran out of memory. Use fewer cells, or the quick model."
            ) from None

    def _weights(self, frequencies: Indices) -> Complex:
        """Galerkin's solution in the basis: (vectors, frequencies)."""
        load = self.basis @ self.load
        small = (np.tensordot(c, self._projected, 1) for c in self.coefficients[:, frequencies].T)
        return np.transpose([np.linalg.solve(matrix, load) for matrix in small])

    def _residuals(self, frequencies: Indices, weights: Complex) -> Complex:
        """What Galerkin's solutions leave of the load: (unknowns, frequencies)."""
        solutions = expanded(self.basis.T, weights)
        left = np.repeat(self.load[:, None].astype(complex), frequencies.size, axis=1)
        for coefficient, rows, used in zip(self.coefficients, self._rows, self._used, strict=True):
            left[rows] -= coefficient[frequencies] * expanded(used, solutions)
        return left

    def _grow(self, vectors: Complex) -> None:
        """Add to the basis whatever is new in the vectors' real and imaginary parts."""
        new = np.vstack([vectors.real.T, vectors.imag.T])
        new = new / np.maximum(np.linalg.norm(new, axis=1, keepdims=True), 1e-300)
        for floor in (1e-14, 0.25):  # twice, since once leaves rounding errors along the basis
            new = new - (new @ self.basis.T) @ self.basis
            squares, directions = np.linalg.eigh(new @ new.T)
            kept = squares > floor
            new = (directions[:, kept] / np.sqrt(squares[kept])).T @ new
        old = len(self.basis)
        self.basis = np.vstack([self.basis, new])
        self._projected = np.pad(self._projected, [(0, 0), (0, len(new)), (0, len(new))])
        columns = np.ascontiguousarray(new.T)
        for small, rows, used in zip(self._projected, self._rows, self._used, strict=True):
            small[:, old:] = self.basis[:, rows] @ (used @ columns)
            small[old:] = small[:, old:].T.copy()


def expanded(real: Any, weights: Complex) -> Complex:
    """real @ weights, without making a complex copy of the real matrix."""
    return (real @ np.ascontiguousarray(weights).view(float)).view(complex)
