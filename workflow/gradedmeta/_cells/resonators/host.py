"""What a duct and a beam share: a uniform host with one resonator in each cell.

A resonator of tuning f_r and quality Q is a point source. With ν = f/f_r, its strength is

    ε = pull / D,    D = 1 − ν² − iν/Q,

times the host's field at it, in units of the host's own Green's function. With wₙ the field of a
unit amplitude in channel n, the resonator scatters as

    s11 = s22 = s21 − 1 = ρ w wᵀ,    ρ = i pull / D′,    D′ = D − i pull Σ wₙ²,

where D′ is the detuning as radiation into the host shifts it.

A cell reaches halfway to the resonator on each side, and half a period at the device's two ends.
"""

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import ClassVar, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from gradedmeta._base.types import Array, Columns
from gradedmeta._cells.chain import Chain, Readout, SMatrix, Waves, wall
from gradedmeta._cells.matrices import Complex
from gradedmeta._cells.parts import (
    QUALITY_NAMES,
    TUNING_NAMES,
    Clearance,
    Column,
    Given,
    Parts,
    given_or,
)
from gradedmeta._cells.protocol import EXACT, ChainSize, Edge, Kind, Layout
from gradedmeta._cells.resonators.bands import PeriodicResonators
from gradedmeta._cells.scattering import reflect_and_transmit
from gradedmeta._cells.sensitivity import Sensitivity

FIRST_COLUMNS = (
    Column("resonator", role="counter", title="resonator"),
    Column("position", "m", -1e9, 1e9, title="position"),
    Column("frequency", "Hz", 1e-7, 1e20, title="tuning", aliases=TUNING_NAMES),
)
QUALITY = Column("quality", "", 1e-2, 1e12, may_be_empty=True, aliases=QUALITY_NAMES)

_RESONATORS = slice(1, None, 2)  # their junctions; the even ones are the faces between cells
_PIECE = 16  # cells whose S-matrices fit in the processor's cache
# How near two resonators may stand, in periods. A search would put them all on one spot.
_NEAREST, _NEAREST_DESIGNED = 1e-6, 0.25


class _Motion(NamedTuple):
    """The terms of the module's equations, each (resonators, cases)."""

    ratio: Complex  # ν
    damping: Complex  # iν/Q
    pull: Complex
    detuning: Complex  # D
    shifted: Complex  # D′


@dataclass(frozen=True, eq=False, kw_only=True)
class ResonantHost(Kind):
    """The values of its `Parts` are position, frequency, loss = 1/Q, and the one named `bulk`."""

    period: float
    frequency: float  # in Hz
    quality: float | None  # None for no loss
    keeps_loss: bool = True

    graded, graded_title, rises, parts_per_cell = "frequency", "tuning", True, 1

    bulk: ClassVar[str]  # the resonator's volume or mass, to which its pull is proportional
    weights: ClassVar[Complex]  # w
    wavenumber_ratios: ClassVar[Complex]  # each channel's wavenumber over the travelling one's
    # A mass on a spring and a dashpot differs from a cavity in two ways. Its pull has a factor
    # 1 − iν/Q, since the dashpot also pulls on the host, and its amplitude has a factor ν².
    is_sprung: ClassVar[bool]

    @abstractmethod
    def wavenumber(self, omega: NDArray) -> NDArray:
        """The bare host's travelling wavenumber, in 1/m."""

    @abstractmethod
    def pull_per_bulk(self, omega: NDArray) -> NDArray:
        """ε far below the resonance, for each m³ or kg of the resonator."""

    def stated_parts(self, count: int, given: Given, bulk: float) -> Parts:
        """The values that are given outright, and the material's for the rest."""
        evenly = self.period * (np.arange(count)[:, None] + 0.5)
        defaults: dict[str, Array | float] = {"position": evenly, "frequency": self.frequency}
        defaults[self.bulk] = bulk
        values = {name: given_or(given, name, each, count) for name, each in defaults.items()}
        return Parts(
            values | {"loss": 1 / given_or(given, "quality", self.quality or np.inf, count)}
        )

    def first_columns(self, parts: Parts) -> Columns:
        """Those of `FIRST_COLUMNS`."""
        return {
            "resonator": np.arange(1, len(parts) + 1),
            "position_m": parts["position"][:, 0],
            "frequency_hz": parts["frequency"][:, 0],
        }

    def _spacings(self, parts: Parts) -> Array:
        """The distance from each resonator to the next, with a period added at each end."""
        return np.pad(
            np.diff(parts["position"], axis=0), [(1, 1), (0, 0)], constant_values=self.period
        )

    def clearances(self, parts: Parts) -> list[Clearance]:
        """Each resonator stands behind the one before."""
        room = self._spacings(parts)[:-1] - _NEAREST_DESIGNED * self.period
        fault = (
            "this resonator overlaps the one before, or stands ahead of it; positions must rise, "
            f"and in a design by {_NEAREST_DESIGNED:g} periods"
        )
        return [Clearance("position", room, fault, (_NEAREST_DESIGNED - _NEAREST) * self.period)]

    def toleranced(self, parts: Parts) -> dict[str, Array | float]:
        """A builder gets the tunings wrong."""
        return {"frequency": 0.0}

    def layout(self, parts: Parts) -> Layout:
        """Cells meet halfway between the resonators."""
        spacings, positions = self._spacings(parts), parts["position"]
        return Layout(positions, (spacings[:-1] + spacings[1:]) / 2, positions[0] - self.period / 2)

    def has_loss(self, parts: Parts) -> bool:
        """Whether any resonator has a finite Q."""
        return self.keeps_loss and bool(parts["loss"].any())

    def lossless(self) -> Self:
        """The twin in which every Q is endless."""
        return replace(self, keeps_loss=False)

    def _motion(self, omega: NDArray, parts: Parts) -> _Motion:
        """The terms of the module's equations, for each resonator and case."""
        ratio = omega / (2 * np.pi * parts["frequency"])
        damping = ratio * (1j * parts["loss"] if self.keeps_loss else 0j)
        pull = self.pull_per_bulk(omega) * parts[self.bulk]
        if self.is_sprung:
            pull = pull * (1 - damping)
        detuning = 1 - ratio**2 - damping
        return _Motion(ratio, damping, pull, detuning, detuning - self._radiation * pull)

    @property
    def _radiation(self) -> complex:
        """i Σ wₙ²."""
        return complex(1j * np.sum(self.weights**2))

    def _incident(self, waves: Waves) -> Complex:
        """The field that would be at each resonator if it alone did not scatter: (cells, cases)."""
        arriving = waves.from_left[_RESONATORS] + waves.from_right[_RESONATORS]
        return (self.weights[:, None] * arriving).sum(axis=1)

    def size(self, omega: float, parts: Parts, tolerance: float = EXACT) -> ChainSize:
        """Two stretches a cell."""
        return ChainSize(2 * len(parts), self.weights.size)

    def chain(self, omega: NDArray, parts: Parts, tolerance: float = EXACT) -> Chain:
        """Each cell is a stretch, the resonator's S-matrix, and a second stretch."""
        motion = self._motion(omega, parts)
        gain = (motion.ratio**2 if self.is_sprung else 1) / motion.shifted
        readout = self.weights[:, None] * gain[:, None]
        chain = self._bare_chain(omega, motion, self._stretch_lengths(parts), self.rigid)
        return replace(
            chain,
            readout=Readout(_RESONATORS, readout, readout),
            own_phase=np.angle(motion.shifted).sum(axis=0),
            start=float(parts["position"][0, 0]) - self.period / 2,
        )

    def _stretch_lengths(self, parts: Parts) -> Array:
        """From each cell's first face to its resonator, and on to its far face."""
        return np.repeat(self._spacings(parts) / 2, 2, axis=0)[1:-1]

    def _bare_chain(self, omega: NDArray, motion: _Motion, lengths: Array, closed: bool) -> Chain:
        """As much of the chain as R and T need. If it is `closed`, a wall ends it."""
        weights, channels = self.weights, self.weights.size
        strength = 1j * motion.pull / motion.shifted
        reflection = np.outer(weights, weights)[..., None] * strength[:, None, None]
        transmission = reflection + np.eye(channels)[..., None]
        junctions: list[SMatrix | None] = [None] * (len(lengths) + 1)
        junctions[_RESONATORS] = map(SMatrix, reflection, transmission, reflection)
        junctions[-1] = wall(channels, omega.size) if closed else None
        # Even spacings differ only by the positions' rounding, and then one propagator serves all.
        is_even = np.abs(lengths / (self.period / 2) - 1).max() < 1e-10
        return Chain(
            wavenumbers=(self.wavenumber_ratios[:, None] * self.wavenumber(omega))[None],
            weights=weights[None, :, None],
            lengths=np.full((1, 1), self.period / 2) if is_even else lengths,
            junctions=junctions,
            cell_starts=np.arange(0, len(lengths), 2),
            readout=None,
        )

    def powers(self, omega: Array, parts: Parts) -> tuple[Array, Array]:
        """R and T, a few cells at a time, so that memory does not grow with the device."""
        lengths = self._stretch_lengths(parts)

        def piece(end: int) -> Chain:
            first = max(end - _PIECE, 0)
            motion = self._motion(omega, parts.of_rows(slice(first, end)))
            closed = self.rigid and end == len(parts)
            return self._bare_chain(omega, motion, lengths[2 * first : 2 * end], closed)

        return reflect_and_transmit(map(piece, range(len(parts), 0, -_PIECE)))

    def absorbed(self, omega: Array, parts: Parts, waves: Waves) -> Array:
        """2 Im ε |u|², where the host's field at the resonator is u = incident × D/D′."""
        motion = self._motion(omega, parts)
        squared = np.abs(self._incident(waves) / motion.shifted) ** 2
        return 2 * (motion.pull * motion.detuning.conj()).imag * squared

    def derivatives(
        self, omega: Array, parts: Parts, sensitivity: Sensitivity, names: Sequence[str]
    ) -> dict[str, Array]:
        """A position moves the stretches on both sides. The rest change ρ and the readout."""
        found = {}
        if "position" in names:
            # Each spacing is shared by two stretches, half each.
            by_lengths = sensitivity.by_lengths
            by_spacing = np.pad((by_lengths[1:-1:2] + by_lengths[2::2]) / 2, [(1, 1), (0, 0)])
            found["position"] = by_spacing[:-1] - by_spacing[1:]

        ratio, damping, pull, detuning, shifted = self._motion(omega, parts)
        by_strength = self._incident(sensitivity.waves) * self._incident(sensitivity.adjoint)
        by_log_readout = sensitivity.by_log_resonator
        # The derivatives of ln ν, of iν/Q and of ln(bulk) in each value.
        slopes: dict[str, tuple[Complex | float, ...]] = {
            "frequency": (-1 / parts["frequency"], -damping / parts["frequency"], 0.0),
            "loss": (0.0, 1j * ratio, 0.0),
            self.bulk: (0.0, 0.0, 1 / parts[self.bulk]),
        }
        for name in set(names) - {"position"}:
            d_log_ratio, d_damping, d_log_pull = slopes[name]
            d_log_gain: Complex | float = 0.0
            if self.is_sprung:
                d_log_pull, d_log_gain = d_log_pull - d_damping / (1 - damping), 2 * d_log_ratio
            d_detuning = -2 * ratio**2 * d_log_ratio - d_damping
            d_strength = 1j * pull * (d_log_pull * detuning - d_detuning) / shifted**2
            d_shifted = d_detuning - self._radiation * pull * d_log_pull
            d_log_readout = d_log_gain - d_shifted / shifted
            found[name] = (by_strength * d_strength + by_log_readout * d_log_readout).real
        return found

    def gap_scale(self, parts: Parts) -> tuple[float, float]:
        """A resonant gap opens at each tuning."""
        tunings = 2 * np.pi * parts["frequency"]
        return float(tunings.min()), float(tunings.max())

    @property
    def _periodic(self) -> PeriodicResonators:
        """The material's own resonators, without end and without loss."""
        bulk = float(self.cell[self.bulk][0, 0])
        return PeriodicResonators(
            self.period,
            2 * np.pi * self.frequency,
            self.wavenumber,
            lambda omega: self.pull_per_bulk(omega) * bulk,
            bends=self.weights.size > 1,
        )

    def edges(self, gaps: int, factor: float = 1.0) -> list[Edge]:
        """Resonant and Bragg gaps alike, by rising frequency."""
        return self._periodic.edges(gaps, factor)

    def bloch_cosine(self, omega: Array) -> Array:
        """From the dispersion relation in `bands`."""
        return self._periodic.bloch_cosine(omega)

    def amplitudes(self, edge: Edge, omega: NDArray, parts: Parts, waves: Waves) -> Complex:
        """The host's field at each resonator, or its slope if the edge's wave has a node there."""
        if edge.alpha == 0:
            return waves.to_right[_RESONATORS, 0] - waves.from_right[_RESONATORS, 0]
        motion = self._motion(omega, parts)
        return self._incident(waves) * motion.detuning / motion.shifted
