"""The waves in a chain, by the S-matrix recursion (L. Li, J. Opt. Soc. Am. A 13, 1024, 1996).

Let R be the reflection of all that lies behind a junction. With the junction, that becomes

    R′ = s11 + s21ᵀ R (1 − s22 R)⁻¹ s21,

and a segment with propagator P turns it into P R′ P. So reflections are gathered from the far end,
and the wave is then carried in from the front. A wave only ever moves in the direction in which
it decays, so nothing overflows, and the cost is linear in the number of parts.
"""

from collections.abc import Iterable, Iterator
from itertools import zip_longest
from typing import Any, NamedTuple

import numpy as np

from gradedmeta._base.types import Array, Complex
from gradedmeta._waves.chain import Chain, Waves
from gradedmeta._waves.matrices import multiple_reflections, times, transposed


class _Loaded(NamedTuple):
    """A junction together with all that lies behind it. None stands for the identity."""

    reflection: Complex  # R′
    transmission: Complex | None = None  # (1 − s22 R)⁻¹ s21, into the next segment
    multiples: Complex | None = None  # (1 − s22 R)⁻¹
    determinant: Complex | None = None  # det(1 − s22 R)


def _from_the_far_end(chain: Chain, behind: Complex | None = None) -> Iterator[_Loaded]:
    """Each junction with its load, the last first. `behind` is the reflection after the chain."""
    if behind is None:
        behind = np.zeros((chain.channels, chain.channels, chain.cases), dtype=complex)
    columns = chain.propagators[:, :, None]
    round_trips = chain.each_segment(columns * columns.swapaxes(1, 2))
    for i in reversed(range(len(chain.junctions))):
        if (junction := chain.junctions[i]) is None:
            loaded = _Loaded(behind)
        else:
            multiples, determinant = multiple_reflections(times(junction.s22, behind))
            transmission = times(multiples, junction.s21)
            returned = times(transposed(junction.s21), times(behind, transmission))
            loaded = _Loaded(junction.s11 + returned, transmission, multiples, determinant)
        yield loaded
        if i > 0:
            behind = loaded.reflection * round_trips[i - 1]


def reflect_and_transmit(pieces: Iterable[Chain]) -> tuple[Array, Array]:
    """R and T for each case, in one pass that keeps no field.

    A long chain may come in pieces, the last piece first.
    """
    reflection = None
    leaving = None  # the row that turns the waves here into the one that leaves the far end
    for piece in pieces:
        if leaving is None:
            leaving = np.sqrt(piece.exit_power) * np.eye(1, piece.channels)[..., None]
        propagators = list(piece.each_segment(piece.propagators))
        for loaded in _from_the_far_end(piece, reflection):
            if loaded.transmission is not None:
                leaving = times(leaving, loaded.transmission)
            if propagators:
                leaving = leaving * propagators.pop()
        reflection = loaded.reflection
    assert reflection is not None and leaving is not None
    return np.abs(reflection[0, 0]) ** 2, np.abs(leaving[0, 0]) ** 2


class Scatterer:
    """A chain with its multiple reflections summed, ready to answer any source."""

    def __init__(self, chain: Chain) -> None:
        self.chain = chain
        self._loaded = list(_from_the_far_end(chain))[::-1]
        self._reflections = np.array([each.reflection for each in self._loaded])
        self._transmissions = [each.transmission for each in self._loaded]
        self._propagators = chain.each_segment(chain.propagators)

    def phase(self, run: int) -> Array:
        """The phase of the chain's determinant: it steps by π at each resonance, however narrow.

        The cases are taken as runs of so many rising frequencies, and the result is (runs, run).
        A passive round trip loses, so its factor never circles the origin. A junction's own
        denominator may, so each is unwrapped along its run.
        """
        factors = [each.determinant for each in self._loaded if each.determinant is not None]
        if self.chain.channels == 1:
            # Each is then within π/2 of 0, so two can share one arctangent, which is dear.
            pairs = zip_longest(factors[::2], factors[1::2], fillvalue=np.ones(1))
            factors = [first * second for first, second in pairs]
        phase = (np.angle(factors).sum(axis=0) + self.chain.own_phase).reshape(-1, run)
        if self.chain.denominators is not None:
            steps = np.diff(np.angle(self.chain.denominators).reshape(-1, *phase.shape))
            steps -= 2 * np.pi * np.rint(steps / (2 * np.pi))
            phase[:, 1:] += steps.sum(axis=0).cumsum(axis=1)
        return phase

    def zero_sources(self) -> Complex:
        """An array of zeros for the sources on one side of every junction, to be filled in."""
        chain = self.chain
        return np.zeros((len(chain.junctions), chain.channels, chain.cases), dtype=complex)

    def solve_incident(self) -> Waves:
        """The waves when one of amplitude 1 comes in from the left."""
        from_left = self.zero_sources()
        from_left[0, 0] = 1
        to_right = _passed_on(from_left, self._transmissions, self._propagators)
        to_left = _applied(self._reflections, from_left)
        from_right = self.zero_sources()
        np.multiply(self._propagators, to_left[1:], out=from_right[:-1])
        return Waves(self.chain, from_left, from_right, to_left, to_right)

    def solve(self, from_left: Complex, from_right: Complex) -> Waves:
        """The waves when sources are added to those that meet each junction.

        Both arrays are (junctions, channels, cases). The chain is reciprocal, so this also solves
        its adjoint problem.
        """
        propagators, from_left, from_right = self._propagators, from_left.copy(), from_right.copy()
        # First what leaves each junction if nothing meets it from the left, from the far end on.
        arriving = from_right.copy()
        arriving[:-1] += propagators * _applied(self._reflections[1:], from_left[1:])
        backward = [each if each is None else transposed(each) for each in self._transmissions]
        to_left = _passed_on(arriving[::-1], backward[::-1], propagators[::-1])[::-1]
        to_right = self.zero_sources()
        if scatters := [i for i, each in enumerate(backward) if each is not None]:
            s22 = np.array([each.s22 for each in self.chain.junctions if each])
            multiples = np.array([self._loaded[i].multiples for i in scatters])
            to_right[scatters] = _applied(multiples, _applied(s22, arriving[scatters]))
        # Then what does meet it from the left, from the front on.
        from_left[1:] += propagators * to_right[:-1]
        to_right += _passed_on(from_left, self._transmissions, propagators)
        to_left += _applied(self._reflections, from_left)
        from_right[:-1] += propagators * to_left[1:]
        return Waves(self.chain, from_left, from_right, to_left, to_right)


def _applied(matrices: Complex, waves: Complex) -> Complex:
    """Each junction's matrix times its waves, which are (junctions, channels, cases)."""
    product = matrices[:, :, 0] * waves[:, :1]
    for j in range(1, waves.shape[1]):
        product += matrices[:, :, j] * waves[:, j, None]
    return product


def _passed_on(arriving: Complex, transmissions: list[Any], propagators: Complex) -> Complex:
    """The waves that leave the junctions in one direction: (junctions, channels, cases).

    `arriving` holds the sources. Each wave that leaves crosses a segment, and is added to the next.
    """
    leaving = np.empty_like(arriving)
    columns: Any = [each[:, :, None] for each in (arriving, leaving, propagators, arriving[1:])]
    for transmission, meets, leaves, crossing, onward in zip_longest(transmissions, *columns):
        if transmission is None:
            leaves[:] = meets
        else:
            times(transmission, meets, leaves)
        if onward is not None:
            onward += crossing * leaves
    return leaving
