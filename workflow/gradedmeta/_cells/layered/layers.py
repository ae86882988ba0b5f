"""Layered media, (Z c u')' + ω² (Z/c) u = 0: transfer matrices and Bloch bands.

A *state* is the pair (u, Z c u'/ω), which is continuous across interfaces. Components come first
in an array and layers last: states are (2, ..., interfaces) and matrices (2, 2, ..., layers).
"""

from dataclasses import dataclass
from itertools import accumulate

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gradedmeta._base.errors import ConvergenceError, InputError
from gradedmeta._base.types import Array, Indices, Mask
from gradedmeta._cells.bisection import first_past


@dataclass(frozen=True, eq=False, init=False)
class Layers:
    """Uniform layers from left to right, in any consistent units.

    Leading axes, if any, hold several cells whose bands are found at once.
    """

    thickness: Array
    speed: Array
    impedance: Array

    def __init__(self, thickness: ArrayLike, speed: ArrayLike, impedance: ArrayLike) -> None:
        for name, given in {"thickness": thickness, "speed": speed, "impedance": impedance}.items():
            values = positive(f"layer's {name}", given)
            if values.size == 0 or values.shape != getattr(self, "thickness", values).shape:
                raise InputError("Give one or more layers, each with thickness, speed, impedance.")
            values.flags.writeable = False
            object.__setattr__(self, name, values)

    def __len__(self) -> int:
        return self.thickness.shape[-1]

    def __getitem__(self, part: slice | Indices) -> "Layers":
        return Layers(self.thickness[..., part], self.speed[..., part], self.impedance[..., part])

    @property
    def length(self) -> float:
        return float(self.thickness.sum())

    @property
    def typical_impedance(self) -> float:
        """The scale on which the two components of a state compare, whatever the units."""
        return float(np.sqrt(self.impedance.min()) * np.sqrt(self.impedance.max()))

    def phases(self, omega: ArrayLike) -> Array:
        """The phase across each layer, in the precision of `omega`."""
        return np.asarray(omega)[..., None] * self.thickness / self.speed


def positive(name: str, given: ArrayLike) -> Array:
    """A copy of `given` as an array, checked to be positive and finite."""
    values = np.array(given, dtype=float, ndmin=1)
    if not np.all((values > 0) & np.isfinite(values)):
        raise InputError(f"Every {name} must be a positive, finite number.")
    return values


def layer_matrices(phase: Array, impedance: Array) -> Array:
    """The matrices that carry a state across each layer."""
    cos, sin = np.cos(phase), np.sin(phase)
    return np.array([[cos, sin / impedance], [sin * -impedance, cos]])


def apply(matrix: NDArray, state: NDArray) -> NDArray:
    return matrix[:, 0] * state[0] + matrix[:, 1] * state[1]


def multiply(left: Array, right: Array) -> Array:
    return apply(left[:, :, None], right)


def running_products(matrices: Array) -> Array:
    """The matrices from the first face to the end of each layer. For one cell: it can overflow."""
    products = accumulate(np.moveaxis(matrices, -1, 0), lambda so_far, one: multiply(one, so_far))
    return np.stack(list(products), axis=-1)


def transfer_matrix(cell: Layers, omega: ArrayLike) -> Array:
    """The matrix that carries a state across the whole cell."""
    return running_products(layer_matrices(cell.phases(omega), cell.impedance))[..., -1]


def discriminant(matrix: Array) -> Array:
    """(trace/2)² − 1, positive in a gap, by whichever form cancels less."""
    (a, b), (c, d) = matrix
    skew = (a - d) / 2
    return np.where(np.abs(skew) < 1, skew**2 + b * c, ((a + d) / 2) ** 2 - 1)


def whole_turns(states: Array, phase: Array) -> Array:
    """How often the Prüfer angle, arctan2 of the state, wraps from π to −π along the layers.

    In a layer the angle gains the phase, give or take a distortion that stays within a quadrant.
    So the signs of the states settle the count exactly.
    """
    quadrant = np.where(states[1] > 0, 1 / 8, 3 / 8) * np.where(np.signbit(states[0]), -1, 1)
    return np.rint(phase.astype(float) / (2 * np.pi) - np.diff(quadrant)).sum(axis=-1)


def rotation_number(cell: Layers, omega: Array) -> Array:
    """The unfolded Bloch phase over π: it rises from n − 1 to n in band n, and is n in gap n."""
    phase = cell.phases(omega)
    products = running_products(layer_matrices(phase, cell.impedance))
    matrix = products[..., -1]
    shot = np.concatenate([np.zeros_like(products[:, 1, ..., :1]), products[:, 1]], axis=-1)
    shot[1, ..., 0] = 1
    # Each gap, open or closed, holds one Dirichlet eigenvalue, so the zeros of u number the bands.
    odd = np.signbit(matrix[0, 1])
    zeros = 2 * whole_turns(shot, phase) - odd
    cos = np.where(odd, -0.5, 0.5) * np.trace(matrix)
    sin = np.sqrt(np.abs(np.minimum(discriminant(matrix), 0)))
    return zeros + np.arctan2(sin, cos) / np.arccos(-np.ones(1, phase.dtype))


def has_reached(cell: Layers, omega: Array, rotation: NDArray, highest: Mask) -> Mask:
    """Whether omega is past the lowest, or the highest, frequency with this rotation number."""
    found = rotation_number(cell, omega)
    return np.where(highest, found > rotation, found >= rotation)


def frequency_at(cell: Layers, rotation: Array, highest: Mask) -> Array:
    """The lowest, or the highest, frequency with this rotation number, in extended precision."""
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


def bloch_bands(cell: Layers, kappa: ArrayLike, bands: int) -> Array:
    """Frequencies of the first bands, a row each, at Bloch wavenumbers `kappa`."""
    cycles = np.atleast_1d(kappa) * cell.length / (2 * np.pi)
    if not np.all(np.isfinite(cycles)):
        raise InputError("Every Bloch wavenumber must be finite.")
    folded = 2 * np.abs(cycles - np.rint(cycles))
    below = np.arange(bands)[:, None]
    rotation = below + np.where(below % 2, 1 - folded, folded)
    return frequency_at(cell, rotation, highest=rotation == below).astype(float)
