"""Layered media, (Z c u')' + ω² (Z/c) u = 0: transfer matrices and Bloch bands.

Z is the impedance and c the wave speed. A *state* is the pair (u, Z c u'/ω), which is continuous
across interfaces. Components come first in an array and layers last: states are
(2, ..., interfaces) and matrices (2, 2, ..., layers). Any consistent units serve; in SI, ω is in
rad/s. A cell of length L with the transfer matrix M has the bands cos κL = trace(M) / 2.

Sources: Eastham, The Spectral Theory of Periodic Differential Equations (1973), for bands and
gaps; Pryce, Numerical Solution of Sturm–Liouville Problems (1993), for the Prüfer angle.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gradedmeta._base.errors import ConvergenceError, InputError
from gradedmeta._base.types import Array, Indices, Mask
from gradedmeta._waves.bisection import first_past
from gradedmeta._waves.matrices import times


@dataclass(frozen=True, eq=False, init=False)
class Layers:
    """Uniform layers from left to right, in any consistent units.

    Leading axes, if any, hold several cells whose bands are found at once.
    """

    thickness: Array
    speed: Array
    impedance: Array

    def __init__(self, thickness: ArrayLike, speed: ArrayLike, impedance: ArrayLike) -> None:
        """Keep read-only copies of three positive arrays of one shape, (..., layers)."""
        for name, given in {"thickness": thickness, "speed": speed, "impedance": impedance}.items():
            values = np.array(given, dtype=float, ndmin=1)
            if not np.all((values > 0) & np.isfinite(values)):
                raise InputError(f"Every layer's {name} must be a positive, finite number.")
            values.flags.writeable = False
            object.__setattr__(self, name, values)  # the class is frozen
            if values.size == 0 or values.shape != self.thickness.shape:
                raise InputError("Give one or more layers, each with thickness, speed, impedance.")

    def __len__(self) -> int:
        """The number of layers in a cell."""
        return self.thickness.shape[-1]

    def __getitem__(self, part: slice | Indices) -> "Layers":
        """Some of the layers, chosen by a slice or by their numbers."""
        return Layers(self.thickness[..., part], self.speed[..., part], self.impedance[..., part])

    @property
    def length(self) -> float:
        """The total thickness. It is the period only if there is a single cell."""
        return float(self.thickness.sum())

    @property
    def typical_impedance(self) -> float:
        """√(Z_min Z_max): the factor that makes u comparable with Z c u'/ω, whatever the units."""
        return float(np.sqrt(self.impedance.min()) * np.sqrt(self.impedance.max()))

    def phases(self, omega: ArrayLike) -> Array:
        """The phase ωd/c across each layer, in radians and in the precision of `omega`.

        The shape is that of `omega` with an axis of layers added.
        """
        return np.asarray(omega)[..., None] * self.thickness / self.speed


def layer_matrices(phase: NDArray, impedance: NDArray) -> NDArray:
    """The transfer matrix [[cos φ, sin φ / Z], [−Z sin φ, cos φ]] of each layer.

    It carries a state from the layer's left face to its right. The shape is (2, 2, *phase.shape).
    """
    cos, sin = np.cos(phase), np.sin(phase)
    return np.array([[cos, sin / impedance], [sin * -impedance, cos]])


def apply(matrix: NDArray, state: NDArray) -> NDArray:
    """Matrices (2, 2, ...) times states (2, ...)."""
    return matrix[:, 0] * state[0] + matrix[:, 1] * state[1]


def running_products(matrices: Array) -> Array:
    """M₁, M₂M₁, M₃M₂M₁, ...: the transfer matrices from the first face to the end of each layer.

    Both arrays are (2, 2, ..., layers). Use it on one cell: over a long stack it can overflow.
    """
    products = [matrices[..., 0]]
    for layer in range(1, matrices.shape[-1]):
        products.append(times(matrices[..., layer], products[-1]))
    return np.stack(products, axis=-1)


def transfer_matrix(cell: Layers, omega: ArrayLike) -> Array:
    """The matrix that carries a state across the whole cell, shaped (2, 2, *omega.shape)."""
    return running_products(layer_matrices(cell.phases(omega), cell.impedance))[..., -1]


def discriminant(matrix: Array) -> Array:
    """(trace/2)² − 1 of transfer matrices (2, 2, ...): positive in a gap, −sin² κL in a band.

    As the determinant is 1, it equals ((a − d)/2)² + bc, which keeps its digits in a narrow gap.
    """
    (a, b), (c, d) = matrix
    half_difference = (a - d) / 2
    from_entries = half_difference**2 + b * c
    from_trace = ((a + d) / 2) ** 2 - 1
    return np.where(np.abs(half_difference) < 1, from_entries, from_trace)


def bloch_state(cell: Layers, omega: float, *, at_edge: bool = False) -> Array:
    """The state (2,) at the cell's start of the Bloch wave that grows to the right, in a gap.

    It is the eigenvector of the transfer matrix [[a, b], [c, d]] for the eigenvalue of larger
    size, λ = (a + d)/2 ± √((a + d)²/4 − 1), scaled so that u² + (c u' Z / (ω Z_typical))² = 1.
    """
    matrix = transfer_matrix(cell, np.longdouble(omega))
    (a, b), (c, d) = matrix
    # At an edge the root is zero, and taking it of a rounding error would cost half the digits.
    root = 0 if at_edge else np.copysign(np.sqrt(discriminant(matrix).clip(0)), a + d)
    # Each row of M − λ gives the eigenvector, as (b, λ − a) or (λ − d, c). One may be all rounding.
    candidates = np.array([[b, root - (a - d) / 2], [root + (a - d) / 2, c]])
    size = np.hypot(candidates[:, 0], candidates[:, 1] / cell.typical_impedance)
    larger = np.argmax(size * [cell.typical_impedance, 1])
    return (candidates[larger] / size[larger]).astype(float)


def whole_turns(states: Array, phase: Array) -> Array:
    """How often the Prüfer angle, arctan2 of the state, wraps from π to −π along the layers.

    `states` is (2, ..., layers + 1), `phase` is (..., layers), and the result is (...).
    In a layer the angle gains the phase, give or take a distortion that stays within a quadrant.
    So the signs of the states settle the count exactly.
    """
    # The middle of each state's quadrant, in turns.
    quadrant = np.where(states[1] > 0, 1 / 8, 3 / 8) * np.where(np.signbit(states[0]), -1, 1)
    turns_gained = phase.astype(float) / (2 * np.pi)
    return np.rint(turns_gained - np.diff(quadrant)).sum(axis=-1)


def rotation_number(cell: Layers, omega: Array) -> Array:
    """The unfolded Bloch phase κL/π at each `omega`.

    It rises from n − 1 to n in band n, and is n in gap n. The trace gives κL within a band, and
    the zeros of the solution with u(0) = 0 tell which band: each gap, open or closed, holds one
    Dirichlet eigenvalue of the cell.
    """
    phase = cell.phases(omega)
    products = running_products(layer_matrices(phase, cell.impedance))
    matrix = products[..., -1]

    # The solution that starts from the state (0, 1) is the second column of each product.
    start = np.zeros_like(products[:, 1, ..., :1])
    start[1] = 1
    states = np.concatenate([start, products[:, 1]], axis=-1)
    ends_negative = np.signbit(matrix[0, 1])
    zeros = 2 * whole_turns(states, phase) - ends_negative

    cos = np.where(ends_negative, -0.5, 0.5) * np.trace(matrix)
    sin = np.sqrt(np.abs(np.minimum(discriminant(matrix), 0)))
    pi = np.arccos(-np.ones(1, phase.dtype))  # in the precision of omega, unlike np.pi
    return zeros + np.arctan2(sin, cos) / pi


def has_reached(cell: Layers, omega: Array, rotation: NDArray, highest: Mask) -> Mask:
    """Whether `omega` is past the lowest frequency that has this rotation number.

    Where `highest` is true, whether it is past the highest. For a whole number n, those two
    frequencies are the edges of gap n.
    """
    found = rotation_number(cell, omega)
    return np.where(highest, found > rotation, found >= rotation)


def frequency_at(cell: Layers, rotation: Array, highest: Mask) -> Array:
    """The lowest frequency with each rotation number or, where `highest` is true, the highest.

    Found by bisection in extended precision. The arguments broadcast against each other.
    """
    # No interface moves the Prüfer angle by as much as π/2, which brackets every root.
    spacing = np.pi / cell.phases(np.longdouble(1)).sum(axis=-1)
    slack = len(cell) / 2 + 1
    low, high = spacing * np.maximum(rotation - slack, 0), spacing * (rotation + slack)
    high = np.where(rotation > 0, high, 0)
    try:
        with np.errstate(over="raise", invalid="raise"):
            return first_past(lambda omega: has_reached(cell, omega, rotation, highest), low, high)
    except FloatingPointError:
        raise ConvergenceError("The cell reflects too strongly for its bands to resolve.") from None
