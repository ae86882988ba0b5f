"""The standing wave U₀ at a band edge, and T from the homogenisation integral."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gradedmeta._base.types import Array
from gradedmeta._cells.layered.layers import (
    Layers,
    apply,
    discriminant,
    layer_matrices,
    transfer_matrix,
)
from gradedmeta._cells.protocol import Edge, require_open


def bloch_state(cell: Layers, omega: float, *, at_edge: bool = False) -> Array:
    """The state at the cell's start of the Bloch wave that grows to the right, in a gap."""
    matrix = transfer_matrix(cell, np.longdouble(omega))
    (a, b), (c, d) = matrix
    # At an edge the root is zero, and taking it of a rounding error would cost half the digits.
    split = 0 if at_edge else np.copysign(np.sqrt(discriminant(matrix).clip(0)), a + d)
    candidates = np.array([[b, split - (a - d) / 2], [split + (a - d) / 2, c]])
    size = np.hypot(candidates[:, 0], candidates[:, 1] / cell.typical_impedance)
    best = np.argmax(size * [cell.typical_impedance, 1])
    return (candidates[best] / size[best]).astype(float)


def standing_wave(cell: Layers, edge: Edge) -> Array:
    """The state of U₀ at the cell's start, scaled to a mean square of 1 under the weight Z/c."""
    require_open(edge)
    state = bloch_state(cell, edge.omega0, at_edge=True)
    return state / np.sqrt(mean_product(cell, state, edge.omega0, state, edge.omega0))


def mean_product(
    cell: Layers, first: NDArray, first_omega: ArrayLike, second: Array, second_omega: float
) -> NDArray:
    """The exact mean over the cell, under the weight Z/c, of the product of two waves.

    Each is given by its state at the cell's start and its frequency. The first may be an array.
    """
    weights = cell.impedance * cell.phases(1.0)
    phases = zip(
        np.moveaxis(cell.phases(first_omega), -1, 0), cell.phases(second_omega), strict=True
    )
    total = np.zeros(())
    for weight, impedance, (one, other) in zip(weights, cell.impedance, phases, strict=True):
        halves = layer_matrices(one / 2, impedance), layer_matrices(other / 2, impedance)
        # About the layer's middle each wave is a cosine plus a sine, and the cross terms vanish.
        first, second = apply(halves[0], first), apply(halves[1], second)
        cosines, sines = first[0] * second[0], first[1] * second[1] / impedance**2
        slow, fast = np.sinc((one - other) / (2 * np.pi)), np.sinc((one + other) / (2 * np.pi))
        total = total + weight * (cosines * (slow + fast) + sines * (slow - fast)) / 2
        first, second = apply(halves[0], first), apply(halves[1], second)
    return total / weights.sum()


def cell_problem_T(cell: Layers, edge: Edge) -> float | None:
    """T = ∫ Z c (U₀² + U₀U₁' − U₁U₀') / ∫ (Z/c) U₀², or None at a closed gap.

    For Z c = 1 this is the paper's integral, after one integration by parts. U₁ = W − x U₀, with
    W the solution at omega0 that gives U₁ the parity of U₀. The upper integrand then reduces to
    the Wronskian of U₀ and W, a constant.
    """
    if edge.side == "closed":
        return None
    cell = Layers(cell.thickness, cell.speed, cell.impedance / cell.typical_impedance)
    wave = standing_wave(cell, edge)
    # W solves jump @ W = parity L U₀. The matrix has rank one, so its transpose inverts it.
    jump = transfer_matrix(cell, np.longdouble(edge.omega0)) - edge.parity * np.eye(2)
    partner = edge.parity * cell.length * (jump.T @ wave) / np.sum(jump**2)
    wronskian = edge.omega0 * (wave[0] * partner[1] - wave[1] * partner[0])
    return float(cell.length * wronskian / np.sum(cell.impedance * cell.phases(1.0)))
