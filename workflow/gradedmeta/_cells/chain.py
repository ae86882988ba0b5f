"""Waves along a chain of uniform stretches and the junctions between them.

Every kind of device is such a chain. A stretch carries one or more channels, of which the first
travels and the others may be evanescent. Amplitudes are scaled so that each junction's scattering
matrix is symmetric. Reflections are accumulated from the far end, and a wave is only ever carried
in the direction in which it decays, so nothing overflows and the cost is linear in the cells.

The last axis of every array counts independent cases, each with its own frequency and grading.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from gradedmeta._base.types import Array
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
    def fields(self) -> tuple[Complex, Complex]:
        """a and b in each stretch's field, Σ a exp(ikx) + b exp(ik(length − x)), by cell."""
        chain = self.chain
        seen = np.s_[:, :, : chain.weights.shape[1]]
        rightward, leftward = chain.by_cell(self.to_right[:-1]), chain.by_cell(self.to_left[1:])
        return chain.weights * rightward[seen], chain.weights * leftward[seen]


class Scatterer:
    """A chain with its multiple reflections summed, ready to answer any source."""

    def __init__(self, chain: Chain) -> None:
        self.chain = chain
        _, channels, cases = chain.wavenumbers.shape
        count = len(chain.junctions)
        crossings = np.broadcast_to(chain.crossings, (chain.cells, *chain.wavenumbers.shape))
        self._crossings = crossings.reshape(count - 1, channels, 1, cases)
        # For each junction: all that it and the rest reflect, its echoes, and what it lets on.
        self._steps: list[tuple[Complex, Complex | None, Complex | None]] = []
        determinants = []
        beyond = np.zeros((channels, channels, cases), dtype=complex)
        for i in reversed(range(count)):
            if (junction := chain.junctions[i]) is None:
                reflected, repeats, passed = beyond, None, None
            else:
                repeats, determinant = echoes(times(junction.back, beyond))
                passed = times(repeats, junction.through)
                reflected = times(transposed(junction.through), times(beyond, passed))
                reflected += junction.front
                determinants.append(determinant)
            self._steps.append((reflected, repeats, passed))
            if i:
                crossing = self._crossings[i - 1]
                beyond = reflected * (crossing * transposed(crossing))
        self._steps.reverse()
        self._determinants = determinants

    @property
    def phase(self) -> Array:
        """A continuous function of frequency that steps by π at each resonance, however narrow.

        A passive round trip loses, so no determinant circles the origin and none needs unwrapping.
        """
        return np.angle(self._determinants).sum(axis=0) + self.chain.own_phase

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
        crossings, count = self._crossings, len(self._steps)
        from_left = from_left[:, :, None].copy()
        to_left, to_right = np.zeros_like(from_left), np.zeros_like(from_left)
        if from_right is not None:
            for i in reversed(range(count)):
                arriving = from_right[i, :, None]
                if i + 1 < count:
                    returned = times(self._steps[i + 1][0], from_left[i + 1]) + to_left[i + 1]
                    arriving = arriving + crossings[i] * returned
                junction, (_, repeats, passed) = self.chain.junctions[i], self._steps[i]
                if junction is None or repeats is None or passed is None:
                    to_left[i] = arriving
                else:
                    to_left[i] = times(transposed(passed), arriving)
                    to_right[i] = times(repeats, times(junction.back, arriving))
        for i, (reflected, _, passed) in enumerate(self._steps):
            arriving = from_left[i]
            to_left[i] += times(reflected, arriving)
            to_right[i] += arriving if passed is None else times(passed, arriving)
            if i + 1 < count:
                from_left[i + 1] += crossings[i] * to_right[i]
        met = self.silence() if from_right is None else from_right.copy()
        met[:-1] += (crossings * to_left[1:])[:, :, 0]
        return Waves(self.chain, from_left[:, :, 0], met, to_left[:, :, 0], to_right[:, :, 0])
