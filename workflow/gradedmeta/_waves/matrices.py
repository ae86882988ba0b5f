"""Many small matrices at once. Axes are (row, column, case); a vector has one column."""

import numpy as np
from numpy.typing import NDArray

from gradedmeta._base.types import Complex

# Up to these sizes, whole-array arithmetic beats a call of BLAS or LAPACK for each matrix.
_FEW_TO_MULTIPLY, _FEW_TO_INVERT = 5, 14
_ONE = np.array(1 + 0j)  # a Python number would be converted anew at each junction


def times(left: Complex, right: Complex, out: Complex | None = None) -> Complex:
    """The matrix product, case by case. It is written into `out`, if that is given."""
    size = len(right)
    if size == 1:
        return np.multiply(left, right, out)
    if size > _FEW_TO_MULTIPLY:
        stacks = [each.transpose(2, 0, 1) for each in (left, right, out) if each is not None]
        return np.matmul(*stacks).transpose(1, 2, 0)
    product = np.multiply(left[:, :1], right[0], out)
    for j in range(1, size):
        product += left[:, j, None] * right[j]
    return product


def transposed(matrix: Complex) -> Complex:
    """The transpose, with no complex conjugate."""
    return matrix.swapaxes(0, 1)


def multiple_reflections(round_trip: Complex) -> tuple[Complex, Complex]:
    """The sum 1 + M + M² + … = (1 − M)⁻¹ over any number of round trips M, and det(1 − M).

    Small matrices are inverted by Gauss–Jordan elimination on all cases at once, which is
    several times as quick as `numpy.linalg.inv` and `det`.
    """
    size = len(round_trip)
    if size == 1:
        difference = _ONE - round_trip
        return np.reciprocal(difference), difference[0, 0]
    if size == 2:  # Cramer's rule
        adjugate = round_trip.copy()
        adjugate[0, 0], adjugate[1, 1] = _ONE - round_trip[1, 1], _ONE - round_trip[0, 0]
        determinant = adjugate[0, 0] * adjugate[1, 1] - round_trip[0, 1] * round_trip[1, 0]
        return adjugate * np.reciprocal(determinant), determinant
    matrix = np.subtract(np.eye(size)[..., None], round_trip, order="C")
    # The most evanescent channels go first: their pivots are near 1, but their scale would mislead.
    if size > _FEW_TO_INVERT:
        stacked = matrix[::-1, ::-1].transpose(2, 0, 1)
        return np.linalg.inv(stacked).transpose(1, 2, 0)[::-1, ::-1], np.linalg.det(stacked)
    determinant = np.ones(matrix.shape[-1], dtype=complex)
    for k in reversed(range(size)):
        determinant *= matrix[k, k]
        inverse_pivot = np.reciprocal(matrix[k, k])
        multipliers = matrix[:, k].copy()
        multipliers[k] = 0
        # Column k is no longer needed, so the inverse is built up in its place.
        matrix[:, k] = 0
        matrix[k, k] = 1
        matrix[k] *= inverse_pivot
        matrix -= multipliers[:, None] * matrix[k]
    return matrix, determinant


def phasor(phase: NDArray) -> Complex:
    """exp(i phase), from t = tan(phase/2): cos = 2/(1 + t²) − 1 and sin = 2t/(1 + t²).

    One tangent is quicker than NumPy's complex exponential, on which a stack's spectrum would
    spend most of its time. `python -m benchmarks kernels` compares them.
    """
    tangent = np.tan(0.5 * phase.real)
    size = np.exp(-phase.imag) if np.iscomplexobj(phase) else 1.0
    scaled = np.square(tangent)
    scaled += 1
    np.divide(2 * size, scaled, out=scaled)  # size × (1 + cos)
    result = np.empty(phase.shape, dtype=complex)
    np.subtract(scaled, size, out=result.real)
    np.multiply(scaled, tangent, out=result.imag)
    return result
