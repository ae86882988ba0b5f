"""A device as a chain of uniform segments, with an S-matrix at the junction between each two.

    junction 0 | segment 0 | junction 1 | segment 1 | … | junction n

A segment carries one or more *channels*, such as the modes of a waveguide. The first travels, and
the others may be evanescent. Amplitudes are scaled so that every S-matrix is symmetric, as
reciprocity allows. Time goes as exp(−iωt).

The last axis of every array counts independent *cases*, each with its own frequency and parts.
An axis of length 1 stands for a value that all share.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gradedmeta._base.types import Array, Complex, Indices
from gradedmeta._waves.field import Field
from gradedmeta._waves.matrices import phasor


class SMatrix(NamedTuple):
    """The scattering matrix of a junction, in blocks (channels, channels, cases).

    to_left = s11 from_left + s21ᵀ from_right,    to_right = s21 from_left + s22 from_right.
    """

    s11: Complex
    s21: Complex
    s22: Complex


def wall(channels: int, cases: int, sign: float = 1.0) -> SMatrix:
    """A junction that reflects everything: with +1 for a pressure, and −1 for a displacement."""
    identity = np.eye(channels, dtype=complex)[..., None]
    reflection = np.broadcast_to(sign * identity, (channels, channels, cases))
    return SMatrix(reflection, 0 * reflection, 0 * reflection)


class Readout(NamedTuple):
    """How the resonator of each cell moves, given the waves that meet its junction.

    Its amplitude is the sum over the channels of left × from_left + right × from_right. Both
    arrays are (cells, channels, cases).
    """

    junctions: slice  # one in each cell
    left: Complex
    right: Complex


class Form(NamedTuple):
    """A Hermitian matrix M for each cell, in entries (cells, cases)."""

    m11: Array
    m12: Complex
    m22: Array

    def of(self, waves: "Waves", junctions: slice) -> Array:
        """a†Ma, where a holds the travelling waves that meet a junction from the left and right."""
        left, right = waves.from_left[junctions, 0], waves.from_right[junctions, 0]
        alone = self.m11 * np.abs(left) ** 2 + self.m22 * np.abs(right) ** 2
        return alone + 2 * (left.conj() * self.m12 * right).real


class Gauge(NamedTuple):
    """The readout of cells that are known only from outside: each one's response is a `Form`."""

    junctions: slice  # one in each cell
    form: Callable[[], Form]  # It is found only once a response is asked for.


@dataclass(frozen=True, eq=False)
class Chain:
    """What a kind makes of a table of parts at some frequencies. Junction i precedes segment i."""

    wavenumbers: Complex  # (segments or 1, channels, cases), in 1/m
    lengths: Array  # (segments or 1, cases or 1), in m
    junctions: Sequence[SMatrix | None]  # None lets all pass
    cell_starts: Indices  # the first segment of each cell
    # The field of a unit amplitude: (segments or 1, channels that count towards it, cases or 1).
    # It is 1/√(the channel's admittance), relative to that of the incident wave.
    weights: Complex = field(default_factory=lambda: np.ones((1, 1, 1), dtype=complex))
    readout: Readout | Gauge | None = None  # None if a cell's response is its mean square
    # For junctions that resonate by themselves, the denominators of their S-matrices, which have
    # no poles: (any number, cases). A band average finds narrow resonances by their phases.
    denominators: Complex | None = None
    exit_power: Array | float = 1.0  # of a unit amplitude behind the last junction
    # The summed phase of any further ones, if the kind can make it continuous in frequency.
    own_phase: Array | float = 0.0
    start: float = 0.0  # the position of junction 0, in m
    # So many of the last channels have no weight, and carry power as an evanescent pair does.
    evanescent: int = 0

    @property
    def segments(self) -> int:
        """How many there are."""
        return len(self.junctions) - 1

    @property
    def channels(self) -> int:
        """How many waves a segment carries in each direction."""
        return self.wavenumbers.shape[1]

    @property
    def cases(self) -> int:
        """How many independent problems the chain holds."""
        return self.wavenumbers.shape[2]

    @cached_property
    def propagators(self) -> Complex:
        """exp(ik length), for crossing each segment: (segments or 1, channels, cases)."""
        return phasor(self.wavenumbers * self.lengths[:, None])

    def each_segment(self, values: NDArray) -> NDArray:
        """A view with a row for every segment, of values that all of them may share."""
        if len(values) == self.segments:
            return values
        return np.broadcast_to(values, (self.segments, *values.shape[1:]))

    @cached_property
    def _cell_sizes(self) -> Indices:
        """How many segments each cell has."""
        return np.append(self.cell_starts[1:], self.segments) - self.cell_starts

    @cached_property
    def cell_of(self) -> Indices:
        """The cell that each segment belongs to."""
        return np.repeat(np.arange(self.cell_starts.size), self._cell_sizes)

    def sum_over_cells(self, by_segment: NDArray) -> NDArray:
        """Each cell's total, (cells, cases), of values that are (segments or 1, cases)."""
        by_segment, sizes = self.each_segment(by_segment), self._cell_sizes
        if np.all(sizes == sizes[0]):  # ten times as quick as the general way
            return by_segment.reshape(sizes.size, sizes[0], -1).sum(axis=1)
        return np.add.reduceat(by_segment, self.cell_starts)

    @cached_property
    def cell_lengths(self) -> Array:
        """The length of each cell: (cells, cases or 1), in m."""
        return self.sum_over_cells(self.lengths)


@dataclass(frozen=True, eq=False)
class Waves:
    """The amplitudes that meet and leave each junction: (junctions, channels, cases)."""

    chain: Chain
    from_left: Complex
    from_right: Complex
    to_left: Complex
    to_right: Complex

    def scaled(self, factor: NDArray) -> "Waves":
        """The same waves, multiplied by a factor for each case."""
        amplitudes = self.from_left, self.from_right, self.to_left, self.to_right
        return Waves(self.chain, *(factor * each for each in amplitudes))

    @property
    def reflectance(self) -> Array:
        """The power that leaves through the entrance, for each case."""
        return np.abs(self.to_left[0, 0]) ** 2

    @property
    def transmittance(self) -> Array:
        """The power that leaves through the far end, for each case."""
        return np.abs(self.to_right[-1, 0]) ** 2 * self.chain.exit_power

    @cached_property
    def field(self) -> Field:
        """The host's field in every segment."""
        chain = self.chain
        counted = np.s_[:, : chain.weights.shape[1]]
        return Field(
            a=chain.weights * self.to_right[:-1][counted],
            b=chain.weights * self.to_left[1:][counted],
            k=chain.wavenumbers[counted],
            propagators=chain.propagators[counted],
            lengths=chain.lengths,
        )

    @cached_property
    def mean_squares(self) -> Array:
        """The mean of the host's |field|² along each cell: (cells, cases)."""
        return self.chain.sum_over_cells(self.field.integrals) / self.chain.cell_lengths

    @cached_property
    def resonator_amplitudes(self) -> Complex:
        """What the chain's readout gives: (cells, cases)."""
        assert isinstance(self.chain.readout, Readout)
        at, left, right = self.chain.readout
        return (left * self.from_left[at] + right * self.from_right[at]).sum(axis=1)

    @cached_property
    def response(self) -> Array:
        """The squared amplitude of each cell's resonator, or with none its mean square."""
        if self.chain.readout is None:
            return self.mean_squares
        if isinstance(self.chain.readout, Gauge):
            return self.chain.readout.form().of(self, self.chain.readout.junctions).clip(min=0)
        return np.abs(self.resonator_amplitudes) ** 2
