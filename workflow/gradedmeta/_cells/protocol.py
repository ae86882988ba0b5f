"""What every kind of material offers. Devices, measures, optimisers and plots know only this.

`omega` is in rad/s, with an entry for each case. `Parts` have as many cases, or one for all.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar, Literal, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from gradedmeta._base.errors import InputError
from gradedmeta._base.prefixes import with_unit
from gradedmeta._base.progress import Progress
from gradedmeta._base.types import Array, Columns
from gradedmeta._cells.chain import Chain, Waves
from gradedmeta._cells.matrices import Complex
from gradedmeta._cells.parts import Clearance, Column, Given, Parts
from gradedmeta._cells.scattering import reflect_and_transmit
from gradedmeta._cells.sensitivity import Sensitivity

EXACT = 1e-10  # the tolerance behind every reported value
MAX_GAPS = 1000
ROUND_CUT_ON = 2 * 1.8411837813406593  # k × diameter of a pipe's first cross mode, where J₁′ = 0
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
    """Refuse a closed gap, which has no edge to grade."""
    if edge.side == "closed":
        raise InputError(f"Gap {edge.gap} is closed, so it has no edge. Choose another gap.")


def beyond(limit: float, reached: float, cause: str) -> str:
    """The sentence for a model that holds up to one ω and is used up to another."""
    limit_text, reached_text = (with_unit(each / (2 * np.pi), "Hz", 4) for each in (limit, reached))
    return f"above {limit_text}, {cause}. Results from there up to {reached_text} may be far off"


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


class ChainSize(NamedTuple):
    """The size of a device's chain, from which work and memory are planned."""

    stretches: int
    channels: int


class Layout(NamedTuple):
    """Where each cell is: (cells, cases or 1), in metres."""

    positions: Array  # of its resonator or scatterer, or else of its middle
    lengths: Array
    start: Array | float  # the first face of the device


class SecondOpinion(NamedTuple):
    """A device solved by a method that shares nothing with the chain."""

    method: str
    accuracy: float  # to which the two should agree in R and T
    reflectance: Array  # for each frequency
    transmittance: Array
    # The field at the frequency with this index, at any positions in the device, if it is known.
    field: Callable[[int, Array], Complex] | None = None


class Kind(ABC):
    """One material of some kind, with the media before and behind a device that is made of it."""

    # A kind must state these.
    columns: ClassVar[Sequence[Column]]  # of its table, in order; the first numbers the rows
    graded: str  # the name of the column that a grading multiplies
    graded_title: str  # the same in words
    rises: bool  # whether a larger value there raises the band edges
    period: float  # of the ungraded cell, in m
    parts_per_cell: int
    rigid: bool  # whether a wall ends the device

    # These are true of most kinds.
    smallest_factor: float = 0.0  # a grading at or below it makes parts vanish or collide
    most_cells: int = 50_000
    span: tuple[float, float] = (0.0, np.inf)  # the frequencies at which it can be solved at all
    kinks: Array = np.empty(0)  # frequencies at which its data have a corner
    is_optical: bool = False
    counts_modes: bool = False  # whether it has an exact `trapped_mode` of its own
    edges_sought: str = ""  # ends the sentence "There is no edge ..."
    credits: tuple[str, ...] = ()  # for data that others measured

    # The table of parts.

    @abstractmethod
    def parts(self, count: int, given: Given) -> Parts:
        """`count` parts with the values that are given, and the material's for the rest.

        It must be analytic in the free columns, since designs differentiate it by a complex step.
        It checks no rule of `clearances`, and ignores derived columns.
        """

    @abstractmethod
    def table(self, parts: Parts) -> Columns:
        """One case as users see it, by the columns' headings. `parts` takes it back."""

    @abstractmethod
    def clearances(self, parts: Parts) -> list[Clearance]:
        """The rules that keep the parts apart. They too must be analytic."""

    @abstractmethod
    def toleranced(self, parts: Parts) -> dict[str, Array | float]:
        """The values of `Parts` that a builder gets wrong, each with the least that it may be."""

    @abstractmethod
    def layout(self, parts: Parts) -> Layout:
        """Where the cells are."""

    @abstractmethod
    def outlines(self, parts: Parts) -> list[Outline]:
        """A sketch of one case, to scale."""

    @abstractmethod
    def has_loss(self, parts: Parts) -> bool:
        """Whether any of the parts absorbs."""

    @abstractmethod
    def lossless(self) -> Self:
        """The twin that ignores all loss, whether the material's or a table's."""

    # The waves.

    @abstractmethod
    def size(self, omega: float, parts: Parts, tolerance: float = EXACT) -> ChainSize:
        """The size of `chain`, up to this frequency."""

    @abstractmethod
    def chain(self, omega: NDArray, parts: Parts, tolerance: float = EXACT) -> Chain:
        """The parts as stretches and S-matrices. `omega` may be complex, for a resonance."""

    @abstractmethod
    def absorbed(self, omega: Array, parts: Parts, waves: Waves) -> Array:
        """The power that each cell turns into heat, (cells, cases), for a unit incident power.

        It comes from the field in the parts, so that its balance with R and T is a real check.
        """

    @abstractmethod
    def derivatives(
        self, omega: Array, parts: Parts, sensitivity: Sensitivity, names: Sequence[str]
    ) -> dict[str, Array]:
        """A measure's derivative in each of the named values of `Parts`: (parts, cases)."""

    @abstractmethod
    def second_opinion(self, parts: Parts, hertz: Array) -> SecondOpinion:
        """A few parts, in one case, solved by an independent method for the gate and the tests."""

    # Where the model holds.

    @abstractmethod
    def out_of_range(self, low: float, high: float, parts: Parts) -> Iterator[str]:
        """A sentence, with cause and frequency, for each limit that this band of ω goes beyond."""

    @abstractmethod
    def gap_scale(self, parts: Parts) -> tuple[float, float]:
        """Roughly the lowest and the highest ω at which the parts open their first gaps."""

    # The periodic material, which gradings and the paper's model need. A table does not.

    @abstractmethod
    def edges(self, gaps: int, factor: float = 1.0) -> list[Edge]:
        """The edges of the first gaps without loss, as far as they lie inside `span`."""

    @abstractmethod
    def bloch_cosine(self, omega: Array) -> Array:
        """cos κd of the travelling Bloch wave without loss, at frequencies inside a band."""

    @abstractmethod
    def amplitudes(self, edge: Edge, omega: NDArray, parts: Parts, waves: Waves) -> Complex:
        """How much of the edge's standing wave each cell of a grading holds: (cells, cases)."""

    # What only some kinds offer.

    def check(self, omega: Array) -> None:  # noqa: B027
        """Refuse frequencies outside `span`, saying why."""

    def powers(self, omega: Array, parts: Parts) -> tuple[Array, Array]:
        """R and T at up to a few thousand frequencies. A kind may have a leaner way to them."""
        return reflect_and_transmit([self.chain(omega, parts)])

    def trapped_mode(self, edge: Edge, factors: Array) -> tuple[float, Array] | None:
        """A well's first frequency and envelope, if it traps one with the end cells repeated."""
        return None

    def field_map(self, omega: float, parts: Parts, waves: Waves) -> FieldMap | None:
        """The field of one case, if it varies across the device as well as along it."""
        return None

    @property
    def can_be_drawn(self) -> bool:
        """Whether the parts fix a whole geometry in the plane, for `solid` and `by_elements`."""
        return False

    def solid(self, parts: Parts) -> list[Array]:
        """The closed outlines of one case's solid, each (corners, 2) in metres."""
        raise NotImplementedError

    def check_elements(self, parts: Parts, highest: float) -> None:
        """Refuse parts that are too much for `by_elements`, up to this ω."""
        raise NotImplementedError

    def by_elements(self, parts: Parts, hertz: Array, progress: Progress) -> tuple[Array, Array]:
        """R and T of the geometry that `solid` draws, by finite elements."""
        raise NotImplementedError

    # What follows from the above.

    def column(self, name: str) -> Column:
        """The column of this name."""
        return next(column for column in self.columns if column.name == name)

    @cached_property
    def cell(self) -> Parts:
        """One cell of the material itself."""
        return self.parts(self.parts_per_cell, {})

    @cached_property
    def lossy(self) -> bool:
        """Whether the material itself absorbs."""
        return self.has_loss(self.cell)

    def graded_parts(self, factors: NDArray) -> Parts:
        """The material's cells, each with its graded values times its factor: (cells, cases)."""
        values = factors[:, None] * self.cell[self.graded]
        count = len(factors) * self.parts_per_cell
        return self.parts(count, {self.graded: values.reshape(count, -1)})
