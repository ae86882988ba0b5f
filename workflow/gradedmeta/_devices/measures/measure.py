"""What a measure sees of a device, and what it must supply."""

from abc import ABC, abstractmethod
from collections.abc import Set
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from gradedmeta._base.types import Array
from gradedmeta._waves.chain import Waves
from gradedmeta._waves.kind import LOAD, REFLECTED, TRANSMITTED, WAVES, Kind
from gradedmeta._waves.parts import Parts
from gradedmeta._waves.sensitivity import AdjointSource

TINY = 1e-300  # keeps a quotient or a logarithm finite where no wave arrives


@dataclass(frozen=True, eq=False)
class Observed:
    """What each cell shows under a unit wave: arrays (cells, cases), each found when it is read."""

    kind: Kind
    omega: Array
    parts: Parts
    waves: Waves

    @cached_property
    def by_sink(self) -> dict[str, Array]:
        """The share of the incident power that the cell takes as heat, and that in its load."""
        return self.kind.absorbed(self.omega, self.parts, self.waves)

    @cached_property
    def absorbed(self) -> Array:
        """The share aⱼ that the cell absorbs in all. These sum to 1 − R − T."""
        shape = self.waves.chain.cell_starts.size, self.omega.size
        first, *others = self.by_sink.values() or [np.zeros(shape)]
        return sum(others, first)

    @property
    def imbalance(self) -> Array:
        """1 − R − T − Σ aⱼ, which is 0 but for errors: (cases,)."""
        return 1 - self.waves.reflectance - self.waves.transmittance - self.absorbed.sum(axis=0)

    @property
    def harvested(self) -> Array:
        """The part of aⱼ that reaches the cell's load."""
        return self.by_sink.get(LOAD, 0 * self.absorbed)

    def power(self, sink: str) -> Array:
        """The share that ends in one sink, over the whole device: (cases,)."""
        if sink in (REFLECTED, TRANSMITTED):
            return self.waves.reflectance if sink == REFLECTED else self.waves.transmittance
        return self.by_sink[sink].sum(axis=0) if sink in self.by_sink else np.zeros(self.omega.size)

    @property
    def response(self) -> Array:
        """The squared amplitude rⱼ of the cell's resonator, or with none its mean square."""
        return self.waves.response


class Measure(ABC):
    """A number that is made from averages ⟨ ⟩ over the band. More is better, and 0 is no value.

    So it must be positive. To have less of x, measure 1 − x or 1/x.
    `means` are the averages of the rows of `integrands`, with a column for each device or case.
    A measure with one row, which is its value, needs only a name, a help and that row.
    """

    name: str
    help: str  # the question that it answers
    needs: Set[str] = frozenset()  # it is 0, and is not offered, unless one of these sinks exists
    requires: Set[str] = frozenset([WAVES])  # it has no value unless the kind knows all of these
    # Whether tables give it unasked: "always", "if offered", or only "on request".
    is_listed: Literal["always", "if offered", "on request"] = "on request"
    is_share = True  # whether it is a share of the power, and so below 1
    largest: float | None = None  # that any of its integrands can be, if they have a bound
    is_least = False  # true of the least absorptance alone, whose "mean" is that least value

    @abstractmethod
    def integrands(self, observed: Observed) -> Array:
        """What is averaged over the band: (rows, cases)."""

    def value(self, means: Array) -> Array:
        """The measure, for each column of `means`."""
        (only,) = means
        return only

    def relative_error(self, means: Array, errors: Array) -> Array:
        """The measure's relative error, for each column, if the means are off by `errors`."""
        value = self.value(means)
        rows = np.eye(len(means))[..., None]
        change = sum(np.abs(self.value(means + row * errors) - value) for row in rows)
        return change / np.maximum(np.abs(value), TINY)

    def adjoint_source(self, observed: Observed, means: Array) -> AdjointSource | None:
        """Σ over the rows of ∂value/∂mean × ∂integrand/∂(what each cell shows).

        `Focus` in `power.py` has a short example. With None, a design takes finite differences.
        """
        return None

    def remark(self, means: Array) -> str | None:
        """What a reader should know of one device's value, if anything. `means` is (rows)."""
        return None

    def is_offered(self, traits: Set[str]) -> bool:
        """Whether it has a meaning in a device that has these sinks, and knows these things."""
        return self.requires <= traits and (not self.needs or not self.needs.isdisjoint(traits))


class SumOfSinks(Measure):
    """The mean share of the power that ends in some sinks. `adjoint` knows its derivative."""

    sinks: tuple[str, ...]
    largest = 1.0

    def integrands(self, observed: Observed) -> Array:
        """One row: the sum."""
        return np.sum([observed.power(sink) for sink in self.sinks], axis=0, keepdims=True)
