"""What every kind of material must say of itself. Measures, optimisers and plots know only this.

    columns, parts    the table that users read and write, and the values that are solved
    chain             how its cells scatter
    out_of_range      where the model holds, unless it is exact wherever `check` allows
    layout            where its cells are, unless each is one period long
    sinks, absorbed   where the power goes, unless it has no loss

All else has a default that is right for any kind, or is one of the `capabilities`. For point
resonators on a uniform host, `resonators.row` has written most of it already.

`omega` is in rad/s, with an entry for each case. `Parts` have as many cases, or one for all.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Literal, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from gradedmeta._base.prefixes import with_unit
from gradedmeta._base.types import Array, Columns, Complex
from gradedmeta._waves.chain import Chain, Waves
from gradedmeta._waves.parts import Clearance, Column, Given, Parts
from gradedmeta._waves.scattering import reflect_and_transmit

EXACT = 1e-10  # the tolerance behind every reported value
BATCH_ENTRIES = 2**21  # of the matrices that one batch of frequencies may keep
ROUND_CUT_ON = 2 * 1.8411837813406593  # k × diameter of a pipe's first cross mode, where J₁′ = 0

# The incident power ends in these sinks, which sum to 1. A load is one that does useful work.
REFLECTED, TRANSMITTED, HEAT, LOAD = "reflected", "transmitted", "heat", "load"
# What a kind may know, and a measure may require.
WAVES, FIELD, COMPLEX = "the cell's scattering", "the field inside a cell", "complex frequencies"
KNOWS_ALL = frozenset([WAVES, FIELD, COMPLEX])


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

    segments: int
    channels: int


class Layout(NamedTuple):
    """Where each cell is: (cells, cases or 1), in metres."""

    positions: Array  # of its resonator or scatterer, or else of its middle
    lengths: Array
    start: Array | float  # the first face of the device


class Kind(ABC):
    """One material of some kind, with the media before and behind a device that is made of it."""

    # A kind must state these, in its class or its fields.
    graded: str  # the name of the column that a grading multiplies
    # Whether a larger value there raises the band edges: true of a tuning or a stiffness, and not
    # of a mass or a length. It sets the direction of a grading, even in a kind that finds no edges.
    rises: bool
    period: float  # of the ungraded cell, in m
    rigid: bool  # whether a wall ends the device

    # What it claims to know. Without WAVES it has band edges alone, and `chain` refuses. Without
    # FIELD its segments are only wires between junctions, so its chain needs a readout.
    knows: frozenset[str] = frozenset([WAVES])

    # These are true of most kinds.
    parts_per_cell: int = 1
    smallest_factor: float = 0.0  # a grading at or below it makes parts vanish or collide
    most_cells: int = 50_000
    span: tuple[float, float] = (0.0, np.inf)  # the frequencies at which it can be solved at all
    kinks: Array = np.empty(0)  # frequencies at which its data have a corner
    is_optical: bool = False
    is_sound: bool = False  # if so, `coefficients` are those of the pressure
    has_loads: bool = False  # whether its parts can have one. Results then list it even if it is 0.
    impedance: float | None = None  # ρc of the sound's surroundings in Pa s/m, if it is known
    credits: tuple[str, ...] = ()  # for data that others measured

    @property
    @abstractmethod
    def columns(self) -> Sequence[Column]:
        """Those of its table, in order. The first numbers the rows. A class attribute will do."""

    @abstractmethod
    def parts(self, count: int, given: Given) -> Parts:
        """`count` parts with the values that are given, and the material's for the rest.

        `Parts.filled` does that. Designs differentiate this method by a complex step, so it must
        let complex values through: no abs, no float and no comparison.
        """

    @abstractmethod
    def chain(self, omega: NDArray, parts: Parts, tolerance: float = EXACT) -> Chain:
        """The parts as segments and S-matrices. `omega` is complex only if the kind `knows` so."""

    def out_of_range(self, low: float, high: float, parts: Parts) -> Iterator[str]:
        """A sentence for each limit of the model that this band of ω goes beyond; see `beyond`."""
        yield from ()

    def layout(self, parts: Parts) -> Layout:
        """Where the cells are. By default each part is a cell, one period long."""
        middles = self.period * (np.arange(len(parts))[:, None] + 0.5)
        return Layout(middles, np.full(middles.shape, self.period), 0.0)

    def sinks(self, parts: Parts) -> set[str]:
        """Which of `HEAT` and `LOAD` take any power in these parts. Without loss, neither."""
        return set()

    def absorbed(self, omega: Array, parts: Parts, waves: Waves) -> dict[str, Array]:
        """The share of the incident power that ends in each cell, (cells, cases), by its sink.

        It comes from the field in the parts, so that its balance with R and T is a real check.
        """
        return {}

    # Defaults, which a kind may replace with something that says more, or is quicker.

    def motions(self) -> Mapping[str, Callable[[Array], Array]]:
        """By a motion's name, the wave's power over that motion squared, up to a constant.

        Each is a function of hertz. Sound and light need none: their power is their field squared.
        """
        return {}

    def table(self, parts: Parts) -> Columns:
        """One case as users see it, by the columns' headings. `parts` must take it back.

        A kind may pass on its parts with more values or fewer. A column with none is left out.
        """
        counter, *others = self.columns
        values = {c.heading: parts[c.name][:, 0] for c in others if c.name in parts.values}
        return {counter.heading: np.arange(1, len(parts) + 1)} | values

    def clearances(self, parts: Parts) -> list[Clearance]:
        """The rules that keep the parts apart, beyond each column's range. Analytic, as `parts`."""
        return []

    def moves_up(self, gap: int, side: Literal["lower", "upper"]) -> bool:
        """`rises` for one edge, in a kind whose edges may move in opposite ways."""
        return self.rises

    def regraded(self, column: str) -> Self:
        """The twin whose graded column is this one, if it can find band edges so. Else itself."""
        return self

    def toleranced(self, parts: Parts) -> dict[str, Array | float]:
        """The values that a maker gets wrong, each with the least that it may be."""
        return {self.graded: 0.0}

    def known_range(self, name: str) -> tuple[float, float] | None:
        """The values of this column outside which it must not be solved, even by mistake."""
        return None

    def outlines(self, parts: Parts) -> list[Outline]:
        """A sketch of one case, to scale. By default it shows only the cells' lengths."""
        layout = self.layout(parts)
        lengths = layout.lengths[:, 0]
        middles = np.min(layout.start) + np.cumsum(lengths) - lengths / 2
        return [Outline("cell", "box", middles, 0.0, 0.9 * lengths, self.period)]

    def check(self, omega: Array) -> None:  # noqa: B027
        """Refuse frequencies outside `span`, saying why."""

    def gap_scale(self, parts: Parts) -> Array:
        """Roughly the ω of each cell's first gap, to catch a forgotten unit."""
        return np.array(self.span)

    def size(self, omega: float, parts: Parts, tolerance: float = EXACT) -> ChainSize:
        """The size of `chain`, up to this frequency."""
        chain = self.chain(np.array([omega]), parts.of_cases([0]), tolerance)
        return ChainSize(chain.segments, chain.channels)

    def is_expensive(self, cells: int) -> bool:
        """Whether a band average of so many cells costs so much that a search can take few."""
        return False

    def powers(self, omega: Array, parts: Parts) -> tuple[Array, Array]:
        """R and T, each (cases,), at up to a few thousand frequencies."""
        step = max(self.batch(omega, parts), 1)
        batches = [slice(start, start + step) for start in range(0, omega.size, step)]
        found = [self.batch_powers(omega[each], parts.of_cases(each)) for each in batches]
        reflectance, transmittance = np.concatenate(found, axis=1)
        return reflectance, transmittance

    def batch(self, omega: Array, parts: Parts) -> int:
        """How many frequencies to solve at once. Each keeps a few matrices for each segment."""
        segments, channels = self.size(omega.max(), parts)
        return BATCH_ENTRIES // (segments * channels**2)

    def batch_powers(self, omega: Array, parts: Parts) -> tuple[Array, Array]:
        """R and T for one batch, keeping no field."""
        return reflect_and_transmit([self.chain(omega, parts)])

    def coefficients(self, omega: Array, parts: Parts, waves: Waves) -> tuple[Complex, Complex]:
        """r at the first face and t from there to the last, (cases,), so that |t|² is T."""
        return waves.to_left[0, 0], waves.to_right[-1, 0] * np.sqrt(waves.chain.exit_power)

    def field_map(self, omega: float, parts: Parts, waves: Waves) -> FieldMap | None:
        """The field of one case, if it varies across the device as well as along it."""
        return None

    # What follows from the above.

    def column(self, name: str) -> Column:
        """The column of this name."""
        return next(column for column in self.columns if column.name == name)

    @property
    def graded_title(self) -> str:
        """What a sentence calls the graded column."""
        return self.column(self.graded).words

    @cached_property
    def cell(self) -> Parts:
        """One cell of the material itself."""
        return self.parts(self.parts_per_cell, {})

    def traits(self, parts: Parts) -> set[str]:
        """All that a measure may need: what it `knows`, and every sink that takes any power."""
        ends = {REFLECTED} if self.rigid else {REFLECTED, TRANSMITTED}
        return self.sinks(parts) | ends | self.knows

    @cached_property
    def lossy(self) -> bool:
        """Whether the material itself absorbs."""
        return bool(self.sinks(self.cell))

    def graded_parts(self, factors: NDArray) -> Parts:
        """The material's cells, each with its graded values times its factor: (cells, cases)."""
        values = factors[:, None] * self.cell[self.graded]
        count = len(factors) * self.parts_per_cell
        return self.parts(count, {self.graded: values.reshape(count, -1)})
