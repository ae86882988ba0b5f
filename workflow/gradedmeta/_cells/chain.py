"""Waves along a chain of uniform stretches and the junctions between them.

Every kind of device is such a chain. A stretch carries one or more channels, of which the first
travels and the others may be evanescent. Amplitudes are scaled so that each junction's scattering
matrix is symmetric. Reflections are accumulated from the far end, and a wave is only ever carried
in the direction in which it decays, so nothing overflows and the cost is linear in the cells.

The last axis of every array counts independent cases, each with its own frequency and grading.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from gradedmeta._base.types import Array
from gradedmeta._cells.field import Field
from gradedmeta._cells.matrices import Complex, echoes, phasor, times, transposed


class Junction(NamedTuple):
    """Each matrix is (channels, channels, cases). From the right, `through` is transposed."""

    front: Complex  # reflects what comes from the left
    through: Complex
    back: Complex  # reflects what comes from the right


def wall(channels: int, cases: int, sign: float = 1.0) -> Junction:
    mirror = np.broadcast_to(
        sign * np.eye(channels, dtype=complex)[..., None], (channels,) * 2 + (cases,)
    )
    return Junction(mirror, 0 * mirror, 0 * mirror)


@dataclass(frozen=True, eq=False)
class Chain:
    """Cells of equally many stretches. Junction i stands before stretch i; None lets all pass."""

    wavenumbers: Complex  # (stretches of a cell, channels, cases)
    weights: Complex  # the field of a unit amplitude, in as many first channels as count towards it
    lengths: Array  # (cells or 1, stretches of a cell, cases or 1)
    junctions: Sequence[Junction | None]
    exit_power: Array | float = 1.0  # of a unit amplitude behind the last junction
    # The continuous phase of the denominators that make the junctions themselves resonate.
    own_phase: Array | float = 0.0

    @property
    def cells(self) -> int:
        return len(self.junctions) // len(self.wavenumbers)

    @cached_property
    def crossings(self) -> Complex:
        """What crossing a stretch multiplies by: (cells or 1, stretches, channels, cases)."""
        return phasor(self.wavenumbers * self.lengths[:, :, None])

    @cached_property
    def in_turn(self) -> list[Complex]:
        """The crossing of each stretch in turn, as a vector."""
        given = self.crossings.reshape(-1, self.wavenumbers.shape[1], 1, self.wavenumbers.shape[2])
        return list(given) * (self.cells // len(self.crossings))

    def by_cell(self, by_stretch: Complex) -> Complex:
        return by_stretch.reshape(-1, *self.wavenumbers.shape)


@dataclass(frozen=True, eq=False)
class Waves:
    """The amplitudes that meet and leave each junction: (junctions, channels, cases)."""

    chain: Chain
    from_left: Complex
    from_right: Complex
    to_left: Complex
    to_right: Complex

    @property
    def reflectance(self) -> Array:
        return np.abs(self.to_left[0, 0]) ** 2

    @property
    def transmittance(self) -> Array:
        return np.abs(self.to_right[-1, 0]) ** 2 * self.chain.exit_power

    @cached_property
    def field(self) -> Field:
        chain = self.chain
        seen = np.s_[..., : chain.weights.shape[1], :]
        rightward, leftward = chain.by_cell(self.to_right[:-1]), chain.by_cell(self.to_left[1:])
        a, b = chain.weights * rightward[seen], chain.weights * leftward[seen]
        return Field(a, b, chain.wavenumbers[seen], chain.crossings[seen], chain.lengths)


class _Step(NamedTuple):
    """A junction together with all that lies behind it. None stands for the identity."""

    reflected: Complex
    passed: Complex | None = None  # on into the next stretch
    echoes: Complex | None = None
    determinant: Complex | None = None


def _backwards(chain: Chain, beyond: Complex | None = None) -> Iterator[_Step]:
    """`beyond` is the reflection of whatever follows the chain."""
    _, channels, cases = chain.wavenumbers.shape
    beyond = np.zeros((channels, channels, cases), dtype=complex) if beyond is None else beyond
    for junction, crossing in zip(chain.junctions[::-1], [*chain.in_turn[::-1], None], strict=True):
        if junction is None:
            step = _Step(beyond)
        else:
            repeats, determinant = echoes(times(junction.back, beyond))
            passed = times(repeats, junction.through)
            reflected = times(transposed(junction.through), times(beyond, passed)) + junction.front
            step = _Step(reflected, passed, repeats, determinant)
        yield step
        if crossing is not None:
            beyond = step.reflected * (crossing * transposed(crossing))


def powers(pieces: Iterable[Chain]) -> tuple[Array, Array]:
    """R and T in one pass that keeps no field, from a chain's pieces, the last piece first."""
    reflected, leaving = None, None
    for piece in pieces:
        if leaving is None:
            leaving = np.sqrt(piece.exit_power) * np.eye(1, piece.wavenumbers.shape[1])[..., None]
        crossings = [*piece.in_turn[::-1], np.ones((1, 1))]
        for step, crossing in zip(_backwards(piece, reflected), crossings, strict=True):
            leaving = leaving if step.passed is None else times(leaving, step.passed)
            leaving = leaving * transposed(crossing)
        reflected = step.reflected
    assert reflected is not None and leaving is not None
    return np.abs(reflected[0, 0]) ** 2, np.abs(leaving[0, 0]) ** 2


class Scatterer:
    """A chain with its multiple reflections summed, ready to answer any source."""

    def __init__(self, chain: Chain) -> None:
        self.chain = chain
        self._steps = list(_backwards(chain))[::-1]

    @property
    def phase(self) -> Array:
        """A continuous function of frequency that steps by π at each resonance, however narrow.

        A passive round trip loses, so no determinant circles the origin and none needs unwrapping.
        """
        determinants = [step.determinant for step in self._steps if step.determinant is not None]
        return np.angle(determinants).sum(axis=0) + self.chain.own_phase

    def lit(self) -> Waves:
        """The response to a unit wave from the left."""
        from_left = self.silence()
        from_left[0, 0] = 1
        return self.response(from_left, None)

    def silence(self) -> Complex:
        """Sources of zero at every junction, to be filled in."""
        return np.zeros((len(self._steps), *self.chain.wavenumbers.shape[1:]), dtype=complex)

    def response(self, from_left: Complex, from_right: Complex | None) -> Waves:
        """The response to waves that are added to those that meet each junction.

        With no `from_right`, only the first junction may have a source. The chain is reciprocal,
        so this also solves its adjoint problem.
        """
        crossings, count = self.chain.in_turn, len(self._steps)
        given = from_left[:, :, None]
        from_left, to_left, to_right = np.empty((3, *given.shape), dtype=complex)
        # Past the last source, nothing leaves a junction but what the wave from the left causes.
        sources = 0
        if from_right is not None:
            has_source = given.any(axis=(1, 2, 3)) | from_right.any(axis=(1, 2))
            sources = np.flatnonzero(has_source).max(initial=0) + 1
            for i in reversed(range(sources)):
                arriving = from_right[i, :, None]
                if i + 1 < sources:
                    returned = times(self._steps[i + 1].reflected, given[i + 1]) + to_left[i + 1]
                    arriving = arriving + crossings[i] * returned
                junction, (_, passed, repeats, _) = self.chain.junctions[i], self._steps[i]
                if junction is None or repeats is None or passed is None:
                    to_left[i], to_right[i] = arriving, 0
                else:
                    to_left[i] = times(transposed(passed), arriving)
                    to_right[i] = times(repeats, times(junction.back, arriving))
        arriving = given[0]
        for i, (reflected, passed, _, _) in enumerate(self._steps):
            back = times(reflected, arriving)
            onward = arriving if passed is None else times(passed, arriving)
            if i < sources:
                back, onward = back + to_left[i], onward + to_right[i]
            from_left[i], to_left[i], to_right[i] = arriving, back, onward
            if i + 1 < count:
                arriving = crossings[i] * onward
                arriving = arriving + given[i + 1] if i + 1 < sources else arriving
        met = self.silence() if from_right is None else from_right.copy()
        chain = self.chain
        chain.by_cell(met[:-1])[:] += chain.crossings * chain.by_cell(to_left[1:])
        return Waves(chain, from_left[:, :, 0], met, to_left[:, :, 0], to_right[:, :, 0])
