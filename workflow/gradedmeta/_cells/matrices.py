"""Many small matrices at once. Axes are (row, column, case); a vector has one column."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Complex = NDArray[Any]  # NumPy's stubs lose track of which results are complex

FEW = 4  # up to this size, whole-array arithmetic beats a LAPACK call for each matrix


def times(left: Complex, right: Complex) -> Complex:
    size = len(right)
    if size == 1:
        return left * right
    if size > FEW:
        return (left.transpose(2, 0, 1) @ right.transpose(2, 0, 1)).transpose(1, 2, 0)
    product = left[:, :1] * right[:1]
    for k in range(1, size):
        product += left[:, k : k + 1] * right[k : k + 1]
    return product


def transposed(matrix: Complex) -> Complex:
    return matrix.swapaxes(0, 1)


def echoes(round_trip: Complex) -> tuple[Complex, Complex]:
    """The sum of any number of round trips, (1 − round_trip)⁻¹, and det(1 − round_trip)."""
    size = len(round_trip)
    if size == 1:
        left = 1 - round_trip
        return 1 / left, left[0, 0]
    left = np.eye(size)[..., None] - round_trip
    # The most evanescent channels go first: their pivots are near 1, but their scale would mislead.
    if size > FEW:
        stacked = left[::-1, ::-1].transpose(2, 0, 1)
        return np.linalg.inv(stacked).transpose(1, 2, 0)[::-1, ::-1], np.linalg.det(stacked)
    determinant = np.ones(left.shape[-1], dtype=complex)
    for k in reversed(range(size)):  # Gauss–Jordan, in place
        determinant *= left[k, k]
        inverse, column = 1 / left[k, k], left[:, k].copy()
        left[:, k], left[k, k], column[k] = 0, 1, 0
        left[k] *= inverse
        left -= column[:, None] * left[k]
    return left, determinant


def phasor(phase: NDArray) -> Complex:
    """exp(i phase), from one tangent, which takes a third of the time of NumPy's complex exp."""
    tangent = np.tan(0.5 * phase.real)
    size = np.exp(-phase.imag) if np.iscomplexobj(phase) else 1.0
    doubled = np.square(tangent)
    doubled += 1
    np.divide(2 * size, doubled, out=doubled)  # size × (1 + cos)
    result = np.empty(phase.shape, dtype=complex)
    np.subtract(doubled, size, out=result.real)
    np.multiply(doubled, tangent, out=result.imag)
    return result
