"""What slit panels and round pipes share as a kind: the table of dimensions, and its waves.

The field is the plane wave's pressure in the channel. A resonator's response is the squared mean
pressure on the back of its cavity.
"""

from abc import abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import ClassVar, Self

import numpy as np
from numpy.typing import NDArray

from gradedmeta._base.errors import InputError
from gradedmeta._base.prefixes import with_unit
from gradedmeta._base.types import Array, Columns, Complex
from gradedmeta._base.units import LENGTH
from gradedmeta._kinds.channel.air import Air
from gradedmeta._kinds.channel.bands import PeriodicChannel, own_resonances
from gradedmeta._kinds.channel.geometry import Dimensions
from gradedmeta._kinds.channel.network import CELLS, Network, network
from gradedmeta._kinds.channel.section import CrossSection
from gradedmeta._waves.capabilities import (
    HasBands,
    HasDerivatives,
    HasMirror,
    HasSecondMethod,
    HasSumRule,
)
from gradedmeta._waves.chain import Chain, Waves
from gradedmeta._waves.edges import Edge
from gradedmeta._waves.kind import EXACT, HEAT, KNOWS_ALL, ChainSize, Outline, beyond
from gradedmeta._waves.parts import QUALITY, ROUNDED, TUNING, Clearance, Column, Given, Parts
from gradedmeta._waves.sensitivity import Sensitivity

SMALLEST, LARGEST = 1e-5, 10.0  # of any dimension, in m
ROUNDING = 1e-12  # m, by which parts that just fit may seem not to
_BATCH = 6000  # cells times frequencies whose matrices fit in the processor's cache


def table_columns(across: str) -> tuple[Column, ...]:
    """The columns, where `across` is "width" or "diameter". The free ones are as `Dimensions`."""
    names = f"channel {across}, neck {across}, neck length, cavity {across}, cavity length"
    free = partial(Column, quantity=LENGTH, lowest=SMALLEST, highest=LARGEST)
    listed = partial(replace, lowest=0, highest=np.inf, role="derived", may_be_empty=True)
    return (
        Column("resonator", role="counter", title="resonator"),
        *(free(name.replace(" ", "_"), title=name) for name in names.split(", ")),
        listed(TUNING, revised=0.12),
        listed(QUALITY, title="Q", revised=0.3),
    )


def out_of_proportion(*ratios: tuple[str, str, Array, float]) -> Iterator[str]:
    """A sentence for each ratio of two lengths that is above its limit."""
    for larger, smaller, ratio, most in ratios:
        if ratio.max() > most:
            yield (
                f"{larger} is {ratio.max():.3g} times {smaller}, and the quick model was checked "
                f"only up to {most:g} times. Results at any frequency may be off"
            )


def _rounded(values: Array) -> list[float | None]:
    """To eight digits, as the rest are a numerical derivative's noise. None is no value."""
    return [float(f"{value:.8g}") if np.isfinite(value) else None for value in values]


@dataclass(frozen=True, eq=False, kw_only=True)
class AirChannel(HasBands, HasDerivatives, HasMirror, HasSecondMethod, HasSumRule):
    """The values of its `Parts` are the five dimensions of each cell, in metres."""

    dimensions: tuple[float, ...]  # the material's own, in the order of `Dimensions`
    period: float
    wall: float
    air: Air
    rigid: bool

    graded, rises = "cavity_length", False
    knows = KNOWS_ALL
    most_cells = 5000
    is_sound = True
    across: ClassVar[str]  # the word for the size of a cross-section
    middle: ClassVar[float]  # the height of a channel's middle in a sketch, over that size
    why_highest: ClassVar[str]  # follows the frequency of `highest_edge` in a sentence

    def __post_init__(self) -> None:
        vars(self)["impedance"] = self.air.density * self.air.speed

    @property
    @abstractmethod
    def section(self) -> CrossSection:
        """The quick model of this shape."""

    @property
    @abstractmethod
    def highest_edge(self) -> float:
        """The ω up to which band edges are sought."""

    @property
    def edges_sought(self) -> str:  # type: ignore[override]
        return f"below {with_unit(self.highest_edge / (2 * np.pi), 'Hz', 4)}{self.why_highest}"

    @cached_property
    def names(self) -> list[str]:
        """Of the free columns, in the order of `Dimensions`."""
        return [column.name for column in self.columns if column.role == "free"]

    def sizes(self, parts: Parts) -> Dimensions:
        """The parts' dimensions, each (cells, cases or 1), and all of one shape."""
        return Dimensions(*np.broadcast_arrays(*(parts[name] for name in self.names)))

    def one_case(self, parts: Parts) -> Dimensions:
        """The first case's dimensions, each (cells,)."""
        return Dimensions(*(parts[name][:, 0] for name in self.names))

    def parts(self, count: int, given: Given) -> Parts:
        return Parts.filled(given, dict(zip(self.names, self.dimensions, strict=True)), count)

    def table(self, parts: Parts) -> Columns:
        """The dimensions, with the frequency and Q that each resonator has alone."""
        omega, quality = own_resonances(self.section, self.one_case(parts))
        listed = {"frequency_hz": _rounded(omega / (2 * np.pi)), "quality": _rounded(quality)}
        return {**super().table(parts), **listed}

    def clearances(self, parts: Parts) -> list[Clearance]:
        """A neck is no wider than its cavity, and a wall stands between two cavities."""
        _, neck, _, cavity, _ = self.names
        return [
            Clearance(
                cavity,
                self.period - self.wall - parts[cavity] + ROUNDING,
                f"the cavity's {self.across} must be at most the period less the wall, "
                f"{1e3 * (self.period - self.wall):.6g} mm",
                rounding=min(ROUNDED, self.wall / 2),
            ),
            Clearance(
                neck,
                parts[cavity] - parts[neck] + ROUNDING,
                "the neck is wider than its cavity; make it at most as wide, which is a groove",
                rounding=ROUNDED / 2,
            ),
        ]

    def toleranced(self, parts: Parts) -> dict[str, Array | float]:
        """A maker gets every dimension wrong."""
        return dict.fromkeys(self.names, SMALLEST)

    @abstractmethod
    def air_depth(self, sizes: Dimensions) -> float:
        """The volume of air in these cells over the area that the wave falls on, in m."""

    def causal_budget(self, parts: Parts) -> float | None:
        """On a wall, 4π² γ depth/c. The air is isothermal at f = 0, which brings in its γ.

        An open channel has none, since its viscosity absorbs even at f = 0.
        """
        depth = self.air_depth(self.one_case(parts))
        return 4 * np.pi**2 * self.air.gamma * depth / self.air.speed if self.rigid else None

    def outlines(self, parts: Parts) -> list[Outline]:
        """The air in a cut along the channel and its resonators."""
        sizes, x = self.one_case(parts), self.layout(parts).positions[:, 0]
        channel_middle = self.middle * sizes.channel
        floor = channel_middle + sizes.channel / 2
        shoulder, length = floor + sizes.neck_length, sizes.cavity_length
        return [
            Outline("channel", "box", x, channel_middle, self.period, sizes.channel),
            Outline("neck", "box", x, (floor + shoulder) / 2, sizes.neck, sizes.neck_length),
            Outline("cavity", "box", x, shoulder + length / 2, sizes.cavity, length),
        ]

    def sinks(self, parts: Parts) -> set[str]:
        """Every wall absorbs, except in the lossless twin."""
        return {HEAT} if self.air.viscosity else set()

    def lossless(self) -> Self:
        """The twin whose air has no viscosity and conducts no heat."""
        return replace(self, air=replace(self.air, viscosity=0.0))

    def check(self, omega: Array) -> None:
        """Refuse a frequency of zero, at which a boundary layer has no end."""
        if not np.all(omega > 0):
            raise InputError("An air channel's frequencies must be positive.")

    def too_large(
        self, high: float, doubt: str, *limits: tuple[str, float, float, str]
    ) -> Iterator[str]:
        """A sentence for each part whose size in m spans more than its phase, at ω = `high`."""
        for part, size, phase, cause in limits:
            if high > (limit := phase * self.air.speed / size):
                yield beyond(limit, high, f"a {part} of {with_unit(size, 'm', 3)} {cause}, {doubt}")

    def _network(self, omega: NDArray, parts: Parts) -> Network:
        self.check(omega.real)
        return network(self.section, self.sizes(parts), self.rigid, omega)

    def size(self, omega: float, parts: Parts, tolerance: float = EXACT) -> ChainSize:
        return ChainSize(2 * len(parts), self.section.channels)

    def chain(self, omega: NDArray, parts: Parts, tolerance: float = EXACT) -> Chain:
        """Each cell is a segment, a junction and a second segment; see `network`."""
        return self._network(omega, parts).chain

    def batch(self, omega: Array, parts: Parts) -> int:
        return max(_BATCH // len(parts), 256)

    def batch_powers(self, omega: Array, parts: Parts) -> tuple[Array, Array]:
        return self._network(omega, parts).powers()

    def absorbed(self, omega: Array, parts: Parts, waves: Waves) -> dict[str, Array]:
        return {HEAT: self._network(omega, parts).absorbed(waves)}

    def derivatives(
        self, omega: Array, parts: Parts, sensitivity: Sensitivity, names: Sequence[str]
    ) -> dict[str, Array]:
        """Good to about six digits."""
        fields = dict(zip(self.names, Dimensions._fields, strict=True))
        found = self._network(omega, parts).derivatives(sensitivity, [fields[n] for n in names])
        return {name: found[fields[name]] for name in names}

    def gap_scale(self, parts: Parts) -> Array:
        """A resonant gap opens at each tuning."""
        return self.section.rough_tuning(self.sizes(parts))

    @cached_property
    def _periodic(self) -> PeriodicChannel:
        """The material's own cell, without end and without loss."""
        return PeriodicChannel(self.lossless().section, self.sizes(self.cell), self.highest_edge)

    def scaled(self, factor: float) -> Self:
        *others, cavity_length = self.dimensions
        return replace(self, dimensions=(*others, factor * cavity_length))

    def edges(self, gaps: int) -> list[Edge]:
        """Resonant and Bragg gaps alike, by rising frequency."""
        return self._periodic.edges(gaps)

    def bloch_cosine(self, omega: Array) -> Array:
        """Of the Bloch wave that is furthest from evanescent."""
        cosines = self._periodic.cosines(omega)
        return np.take_along_axis(cosines, np.abs(cosines).argmin(axis=1)[:, None], 1)[:, 0].real

    def amplitudes(self, edge: Edge, omega: NDArray, parts: Parts, waves: Waves) -> Complex:
        """The plane wave's pressure under each neck, or its slope if the edge has a node there."""
        rightward = waves.from_left[CELLS, 0] + waves.to_right[CELLS, 0]
        leftward = waves.to_left[CELLS, 0] + waves.from_right[CELLS, 0]
        return (rightward - leftward if edge.alpha == 0 else rightward + leftward) / 2
