"""Point resonators on a uniform host, one in each cell: what a duct, a beam and others share.

A resonator answers the host's field u at it with a point source, of strength ε u in units of the
host's own Green's function, G(x) = i exp(ik|x|) + any near field. Its kind gives ε as a quotient,

    ε = coupling / D,    where a simple resonator has D = 1 − ν² − iν/Q and ν = f/f_r.

With wₙ the field of a unit amplitude in channel n, the resonator scatters as

    s11 = s22 = s21 − 1 = ρ w wᵀ,    ρ = i coupling / D′,    D′ = D − i coupling Σ wₙ²,

where D′ is the detuning as radiation into the host shifts it.

A cell reaches halfway to the resonator on each side, and half a period at the device's two ends.
"""

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import ClassVar, NamedTuple

import numpy as np
from numpy.typing import NDArray

from gradedmeta._base.types import Array, Complex
from gradedmeta._base.units import LENGTH
from gradedmeta._waves.capabilities import HasDerivatives, HasMirror
from gradedmeta._waves.chain import Chain, Readout, SMatrix, Waves, wall
from gradedmeta._waves.kind import EXACT, HEAT, KNOWS_ALL, ChainSize, Layout
from gradedmeta._waves.parts import Clearance, Column, Given, Parts
from gradedmeta._waves.scattering import reflect_and_transmit
from gradedmeta._waves.sensitivity import Sensitivity

FIRST_COLUMNS = (
    Column("resonator", role="counter", title="resonator"),
    Column("position", LENGTH, -1e9, 1e9, title="position"),
)
RESONATORS = slice(1, None, 2)  # their junctions; the even ones are the faces between cells
_PIECE = 16  # cells whose S-matrices fit in the processor's cache
# How near two resonators may stand, in periods. A search would put them all on one spot.
_NEAREST, _NEAREST_DESIGNED = 1e-6, 0.25


class Motion(NamedTuple):
    """How each resonator moves: arrays (resonators, cases) that are smooth, with no poles."""

    coupling: Complex
    detuning: Complex  # D
    # Its response is |gain × u/D|². For a mass on a spring that is the spring's stretch: gain = ν².
    gain: Complex | float = 1.0


@dataclass(frozen=True, eq=False, kw_only=True)
class ResonatorRow(HasDerivatives, HasMirror):
    """A subclass gives its `wavenumber` and `motion`, and `columns` that start with
    `FIRST_COLUMNS`. It still owes `Kind` its `graded`, `rises`, `sinks`, `out_of_range` and
    `parts`, which `stated` fills in. `tuned.TunedResonators` has all that for one tuning and a Q.
    """

    period: float
    # The end then has u′ = 0. That is a wall for a pressure, but a free end for a displacement.
    rigid: bool = False

    knows = KNOWS_ALL

    # By default the host carries one wave. A beam has a second, evanescent channel.
    weights: ClassVar[Complex] = np.ones(1, dtype=complex)  # w
    wavenumber_ratios: ClassVar[Complex] = weights  # each channel's, over the travelling one's

    @abstractmethod
    def wavenumber(self, omega: NDArray) -> NDArray:
        """The bare host's travelling wavenumber k, in 1/m: (cases,)."""

    @abstractmethod
    def motion(self, omega: NDArray, parts: Parts) -> Motion:
        """The terms of the module's equations. Each resonator's depend on its own part alone.

        On a host with u″ + k²u = −Σ v u δ(x − xⱼ), ε is v/2k. Loss makes Im ε positive.
        """

    def stated(self, count: int, given: Given, **own: float) -> Parts:
        """The positions, and each value that is named with the material's `own`, unless given."""
        evenly = self.period * (np.arange(count)[:, None] + 0.5)
        return Parts.filled(given, {"position": evenly, **own}, count)

    def _spacings(self, parts: Parts) -> Array:
        """The distance from each resonator to the next, with a period added at each end."""
        x = parts["position"]
        end = np.full_like(x[:1], self.period)
        return np.concatenate([end, x[1:] - x[:-1], end])

    def clearances(self, parts: Parts) -> list[Clearance]:
        """Each resonator stands behind the one before."""
        room = self._spacings(parts)[:-1] - _NEAREST_DESIGNED * self.period
        fault = (
            "this resonator overlaps the one before, or stands ahead of it; positions must rise, "
            f"and in a design by {_NEAREST_DESIGNED:g} periods"
        )
        return [Clearance("position", room, fault, (_NEAREST_DESIGNED - _NEAREST) * self.period)]

    def layout(self, parts: Parts) -> Layout:
        """Cells meet halfway between the resonators."""
        spacings, positions = self._spacings(parts), parts["position"]
        return Layout(positions, (spacings[:-1] + spacings[1:]) / 2, positions[0] - self.period / 2)

    def mirrored(self, parts: Parts) -> Parts:
        """The first and the last resonator change places."""
        x = parts["position"]
        return parts.flipped().replaced({"position": x[0] + (x[-1] - x[::-1])})

    def _shifted(self, motion: Motion) -> Complex:
        """D′, for each resonator and case."""
        return motion.detuning - 1j * np.sum(self.weights**2) * motion.coupling

    def _incident(self, waves: Waves) -> Complex:
        """The field that would be at each resonator if it alone did not scatter: (cells, cases)."""
        arriving = waves.from_left[RESONATORS] + waves.from_right[RESONATORS]
        return (self.weights[:, None] * arriving).sum(axis=1)

    def size(self, omega: float, parts: Parts, tolerance: float = EXACT) -> ChainSize:
        """Two segments a cell."""
        return ChainSize(2 * len(parts), self.weights.size)

    def chain(self, omega: NDArray, parts: Parts, tolerance: float = EXACT) -> Chain:
        """Each cell is a segment, the resonator's S-matrix, and a second segment."""
        motion = self.motion(omega, parts)
        bare = self._bare_chain(omega, motion, self._segment_lengths(parts), self.rigid)
        assert bare.denominators is not None
        readout = self.weights[:, None] * (motion.gain / bare.denominators)[:, None]
        start = float(parts["position"][0, 0]) - self.period / 2
        return replace(bare, readout=Readout(RESONATORS, readout, readout), start=start)

    def _segment_lengths(self, parts: Parts) -> Array:
        """From each cell's first face to its resonator, and on to its far face."""
        return np.repeat(self._spacings(parts) / 2, 2, axis=0)[1:-1]

    def _bare_chain(self, omega: NDArray, motion: Motion, lengths: Array, closed: bool) -> Chain:
        """As much of the chain as R and T need. If it is `closed`, a wall ends it."""
        weights, channels, shifted = self.weights, self.weights.size, self._shifted(motion)
        rho = 1j * motion.coupling / shifted
        reflection = np.outer(weights, weights)[..., None] * rho[:, None, None]
        transmission = reflection + np.eye(channels)[..., None]
        junctions: list[SMatrix | None] = [None] * (len(lengths) + 1)
        junctions[RESONATORS] = map(SMatrix, reflection, transmission, reflection)
        junctions[-1] = wall(channels, omega.size) if closed else None
        # Even spacings differ only by the positions' rounding, and then one propagator serves all.
        is_even = np.abs(lengths / (self.period / 2) - 1).max() < 1e-10
        return Chain(
            wavenumbers=(self.wavenumber_ratios[:, None] * self.wavenumber(omega))[None],
            weights=weights[None, :, None],
            lengths=np.full((1, 1), self.period / 2) if is_even else lengths,
            junctions=junctions,
            cell_starts=np.arange(0, len(lengths), 2),
            denominators=shifted,
        )

    def batch(self, omega: Array, parts: Parts) -> int:
        return omega.size

    def batch_powers(self, omega: Array, parts: Parts) -> tuple[Array, Array]:
        """R and T, a few cells at a time, so that memory does not grow with the device."""
        lengths = self._segment_lengths(parts)

        def piece(end: int) -> Chain:
            first = max(end - _PIECE, 0)
            motion = self.motion(omega, parts.of_rows(slice(first, end)))
            closed = self.rigid and end == len(parts)
            return self._bare_chain(omega, motion, lengths[2 * first : 2 * end], closed)

        return reflect_and_transmit(map(piece, range(len(parts), 0, -_PIECE)))

    def drives(self, waves: Waves) -> Complex:
        """u/D at each resonator, which is finite even where D is 0: (cells, cases)."""
        assert waves.chain.denominators is not None
        return self._incident(waves) / waves.chain.denominators

    def per_drive(self, omega: Array, parts: Parts) -> dict[str, Array]:
        """The share of the power in each sink, over |u/D|². Here all of 2 Im ε |u|² is heat."""
        motion = self.motion(omega, parts)
        return {HEAT: 2 * (motion.coupling * motion.detuning.conj()).imag}

    def absorbed(self, omega: Array, parts: Parts, waves: Waves) -> dict[str, Array]:
        squared = np.abs(self.drives(waves)) ** 2
        return {sink: share * squared for sink, share in self.per_drive(omega, parts).items()}

    def motion_slope(self, omega: Array, parts: Parts, name: str) -> Motion:
        """The derivative of `motion` in one of the parts' values, by a central difference."""
        above, below, step = parts.nudged(name)
        pairs = zip(self.motion(omega, above), self.motion(omega, below), strict=True)
        return Motion(*(np.subtract(high, low) / (2 * step) for high, low in pairs))

    def derivatives(
        self, omega: Array, parts: Parts, sensitivity: Sensitivity, names: Sequence[str]
    ) -> dict[str, Array]:
        """A position moves the segments on both sides. The rest change ρ and the readout."""
        found = {}
        if "position" in names:
            # Each spacing is shared by two segments, half each.
            by_lengths = sensitivity.by_lengths
            by_spacing = np.pad((by_lengths[1:-1:2] + by_lengths[2::2]) / 2, [(1, 1), (0, 0)])
            found["position"] = by_spacing[:-1] - by_spacing[1:]

        motion = self.motion(omega, parts)
        shifted, by_log_readout = self._shifted(motion), sensitivity.by_log_resonator
        by_rho = self._incident(sensitivity.waves) * self._incident(sensitivity.adjoint)
        for name in set(names) - {"position"}:
            slope = self.motion_slope(omega, parts, name)
            d_rho = slope.coupling * motion.detuning - motion.coupling * slope.detuning
            change = by_rho * (1j * d_rho / shifted**2)
            if np.ndim(by_log_readout):
                d_log_readout = slope.gain / motion.gain - self._shifted(slope) / shifted
                change = change + by_log_readout * d_log_readout
            found[name] = change.real
        return found
