"""What every kind of cell offers. Devices, measures, optimisers and plots know only this.

A *factor* multiplies a graded value, such as a thickness or a tuning. Arrays of factors are
(cells, values in a cell, cases or 1), and `omega` has an entry for each case, in rad/s.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Literal, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from gradedmeta._base.errors import InputError
from gradedmeta._base.types import Array, Columns
from gradedmeta._cells.chain import Chain, Waves, powers
from gradedmeta._cells.matrices import Complex

EXACT = 1e-10  # the tolerance behind every reported value
MAX_GAPS = 1000
CLOSED_WIDTH = 1e-12  # a gap narrower than this, relative to its frequency, is reported closed


@dataclass(frozen=True)
class Edge:
    """One side of a gap, where ω² ≈ omega0² + T (k − k₀)², and α = |∂ω₀²/∂ ln(factor)|.

    A closed gap is one Edge, with neither. An edge at which the band is no parabola has no T.
    """

    gap: int
    side: Literal["lower", "upper", "closed"]
    omega0: float
    parity: int
    T: float | None
    alpha: float | None


def require_open(edge: Edge) -> None:
    if edge.side == "closed":
        raise InputError(f"Gap {edge.gap} is closed, so it has no edge. Choose another gap.")


class Outline(NamedTuple):
    """Pieces of a device's sketch, in metres. Each value is for all pieces, or for each."""

    label: str
    shape: Literal["box", "disc"]
    x: Array | float  # of the centre
    y: Array | float
    width: Array | float
    height: Array | float


class FieldMap(NamedTuple):
    """A field in the plane, at `values[row of y, column of x]`; NaN inside a scatterer."""

    x: Array
    y: Array
    values: Complex


class Cell(ABC):
    """One period of a material, with the media before and behind a device that is made of it."""

    period: float
    graded: str = "cell length"  # what the factor multiplies
    rises: bool = False  # whether a larger factor raises the band edges
    values: int = 1  # how many graded values a cell has, each of which a builder can get wrong
    lossy: bool = False
    smallest_factor: float = 0.0  # at or below it, parts vanish or collide
    most_cells: int = 50_000
    span: tuple[float, float] = (0.0, np.inf)  # the frequencies at which it can be solved
    kinks: Array = np.empty(0)  # frequencies at which its data have a corner
    is_optical: bool = False
    counts_modes: bool = False  # whether it has an exact `trapped_mode` of its own
    rigid: bool = False  # whether a wall ends the device
    edges_sought: str = ""  # ends the sentence "There is no edge ..."
    credits: tuple[str, ...] = ()  # for data that others measured

    @abstractmethod
    def edges(self, gaps: int, factor: float = 1.0) -> list[Edge]:
        """The edges of the first gaps without loss, as far as they lie inside `span`."""

    @abstractmethod
    def bloch_cosine(self, omega: Array) -> Array:
        """cos κd of the travelling Bloch wave without loss, at frequencies inside a band."""

    @abstractmethod
    def chain(self, omega: NDArray, factors: Array, tolerance: float = EXACT) -> Chain:
        """The graded cells as a chain. `omega` may be complex, for a resonance."""

    @abstractmethod
    def amplitudes(self, edge: Edge, omega: NDArray, factors: Array, waves: Waves) -> Complex:
        """How much of the edge's standing wave each cell holds: (cells, cases)."""

    @abstractmethod
    def parts(self, factors: Array) -> Columns:
        """What to build, for one factor a cell."""

    @abstractmethod
    def outlines(self, factors: Array) -> list[Outline]:
        """The device to scale, for one factor a cell, with its first face at x = 0."""

    def check(self, omega: Array) -> None:  # noqa: B027
        """Refuse frequencies outside `span`, saying why."""

    def lengths(self, factors: Array) -> Array:
        """Of each cell: (cells, cases)."""
        return self.period * factors[:, 0]

    def lossless(self) -> Self:
        return self

    def dissipation(self, omega: Array, factors: Array, waves: Waves) -> Array:
        """The power that the parts turn into heat, from the field in them and not from R and T."""
        return np.zeros(omega.size)

    def derivative(
        self, omega: Array, factors: Array, waves: Waves, adjoint: Waves, by_length: Array
    ) -> Array:
        """A measure's derivative in each factor, given that in the length of each stretch."""
        stretched = by_length * waves.chain.lengths
        return stretched.reshape(len(stretched), self.values, -1, omega.size).sum(axis=2) / factors

    def powers(self, omega: Array, factors: Array) -> tuple[Array, Array]:
        """R and T at up to a few thousand frequencies. A kind may have a leaner way to them."""
        return powers([self.chain(omega, factors)])

    def trapped_mode(self, edge: Edge, factors: Array) -> tuple[float, Array] | None:
        """A well's first frequency and envelope, if it traps one with the end cells repeated."""
        return None

    def field_map(self, omega: float, factors: Array, waves: Waves) -> FieldMap | None:
        """The field of one case, if it varies across the device as well as along it."""
        return None
