"""A duct or a beam with one resonator at the middle of each cell.

In both, a resonator is a point source whose strength is ε = pull / detuning times the field at
it, in units of the host's own response. The two kinds differ only in the host's waves.
"""

from abc import abstractmethod
from dataclasses import dataclass, replace
from functools import partial
from typing import Self

import numpy as np
from numpy.typing import NDArray

from gradedmeta._base.types import Array, Columns
from gradedmeta._cells.bisection import first_past
from gradedmeta._cells.chain import Chain, Junction, Waves, powers, wall
from gradedmeta._cells.matrices import Complex
from gradedmeta._cells.protocol import CLOSED_WIDTH, EXACT, Cell, Edge, Outline

_PIECE = 16
_STEP = 1e-30  # of a complex-step derivative, which has no cancellation


class _Resonant(Cell):
    graded, rises = "tuning", True
    frequency: float
    quality: float | None
    _weights: Complex  # the field of a unit amplitude in each channel
    _rates: Complex  # each channel's wavenumber over the travelling one's
    _power: int  # ω grows as this power of the wavenumber
    _damps_pull: bool  # a dashpot also pulls on its host

    @abstractmethod
    def _phase(self, omega: NDArray) -> NDArray:
        """The bare host's wavenumber times the period."""

    @abstractmethod
    def _pull(self, omega: NDArray) -> NDArray:
        """ε far below the resonance."""

    @property
    def lossy(self) -> bool:  # type: ignore[override]
        return self.quality is not None

    def lengths(self, factors: Array) -> Array:
        return np.full(factors[:, 0].shape, self.period)

    def lossless(self) -> Self:
        return replace(self, quality=None)  # type: ignore[type-var]

    def _response(self, omega: NDArray, factors: Array) -> tuple[Complex, Complex, Complex]:
        """The pull, the detuning, and the detuning as the host's reaction shifts it."""
        ratio = omega / (2 * np.pi * self.frequency * factors[:, 0])
        damping = 1j * ratio / (self.quality or np.inf)
        pull, detuning = (
            self._pull(omega) * (1 - self._damps_pull * damping),
            1 - ratio**2 - damping,
        )
        return pull, detuning, detuning - 1j * np.sum(self._weights**2) * pull

    def _incoming(self, waves: Waves) -> Complex:
        """The field that would be at each resonator if it alone were taken away."""
        arriving = waves.from_left[1::2] + waves.from_right[1::2]
        return (self._weights[:, None] * arriving).sum(axis=1)

    def chain(self, omega: NDArray, factors: Array, tolerance: float = EXACT) -> Chain:
        pull, _, shifted = self._response(omega, factors)
        weights, channels = self._weights, self._weights.size
        reflected = np.outer(weights, weights)[..., None] * (1j * pull / shifted)[:, None, None]
        passed = reflected + np.eye(channels)[..., None]
        junctions: list[Junction | None] = [None] * (2 * len(factors) + 1)
        junctions[1::2] = map(Junction, reflected, passed, reflected)
        junctions[-1] = wall(channels, omega.size) if self.rigid else None
        wavenumbers = self._rates[:, None] * (self._phase(omega) / self.period)
        return Chain(
            np.array([wavenumbers, wavenumbers]),
            weights[None, :, None],
            np.full((1, 2, 1), self.period / 2),
            junctions,
            own_phase=np.angle(shifted).sum(axis=0),
        )

    def powers(self, omega: Array, factors: Array) -> tuple[Array, Array]:
        """A few cells at a time, so that their junctions stay in the cache."""

        def piece(end: int) -> Chain:
            chain = self.chain(omega, factors[max(end - _PIECE, 0) : end])
            is_last = end == len(factors)
            return chain if is_last else replace(chain, junctions=[*chain.junctions[:-1], None])

        return powers(map(piece, range(len(factors), 0, -_PIECE)))

    def dissipation(self, omega: Array, factors: Array, waves: Waves) -> Array:
        pull, detuning, shifted = self._response(omega, factors)
        motion = np.abs(self._incoming(waves) / shifted) ** 2
        return 2 * ((pull * detuning.conj()).imag * motion).sum(axis=0)

    def derivative(
        self, omega: Array, factors: Array, waves: Waves, adjoint: Waves, by_length: Array
    ) -> Array:
        pull, detuning, shifted = self._response(omega, factors)
        damping = 1j * detuning.imag
        # Both are the factor times the derivative in it.
        pull_rate = -self._damps_pull * self._pull(omega) * damping
        detuning_rate = 2 * (1 - detuning.real) - damping
        rate = 1j * (pull_rate * detuning - pull * detuning_rate) / shifted**2
        return (rate * self._incoming(waves) * self._incoming(adjoint)).real[:, None] / factors

    def amplitudes(self, edge: Edge, omega: NDArray, factors: Array, waves: Waves) -> Complex:
        if edge.alpha == 0:  # this standing wave has a node at each resonator
            return waves.to_right[1::2, 0] - waves.from_right[1::2, 0]
        _, detuning, shifted = self._response(omega, factors)
        return self._incoming(waves) * detuning / shifted

    def _mismatch(
        self, omega: NDArray, factor: NDArray, parity: NDArray, inside: NDArray | complex
    ) -> NDArray:
        """Zero on a band of the lossless lattice, where cos κd = parity + inside."""
        half = self._phase(omega) / 2
        offset = np.where(parity > 0, -2 * np.sin(half) ** 2, 2 * np.cos(half) ** 2) - inside
        reaction = np.sin(2 * half)
        if self._weights.size > 1:
            decay = np.tanh(half) ** parity  # (cosh kd − parity) / sinh kd
            reaction = reaction - offset / (decay - inside / np.sinh(2 * half))
        detuning = 1 - (omega / (2 * np.pi * self.frequency * factor)) ** 2
        return detuning * offset - self._pull(omega) * reaction

    def edges(self, gaps: int, factor: float = 1.0) -> list[Edge]:
        """Band n joins two standing waves: one with a node at every resonator, and one with none.

        The first has kd = (n − 1)π whatever the tuning. The second is the only root with kd
        between (n − 2)π and nπ, since roots and the bare host's modes interlace.
        """
        band = np.arange(1, gaps + 2)
        parity, first = (-1.0) ** band, (np.pi / self._phase(np.ones(1))) ** self._power
        low, pinned, high = (first * np.maximum(band - k, 0) ** self._power for k in (2, 1, 0))
        tuned = np.full(band.size, factor)
        moving = first_past(lambda at: parity * self._mismatch(at, tuned, parity, 0) > 0, low, high)
        ends = [
            sorted([(moving[k], parity[k], True, 0.0), (pinned[k], -parity[k], False, 0.0)])
            for k in range(band.size)
        ]
        if self._power == 2 and (dip := self._dip(factor, first))[0] < ends[1][0][0] * (
            1 - CLOSED_WIDTH
        ):
            ends[1][0] = dip[0], 1.0, True, dip[1]
        edges = []
        for gap in range(1, gaps + 1):
            lower, upper = ends[gap - 1][1], ends[gap][0]
            if upper[0] - lower[0] < CLOSED_WIDTH * upper[0]:
                edges.append(Edge(gap, "closed", float(upper[0]), int(upper[1]), None, None))
            else:
                edges.append(Edge(gap, "lower", *self._coefficients(factor, -1, *lower)))
                edges.append(Edge(gap, "upper", *self._coefficients(factor, 1, *upper)))
        return edges

    def _dip(self, factor: float, first: Array) -> tuple[float, float]:
        """The lowest point of a beam's second band inside the zone: its frequency and cos κd − 1.

        The evanescent wave bends that band down before it rises, the more so the nearer the
        resonance is to the first Bragg frequency.
        """
        ends, one = (0.0, 1.0), np.ones(1)
        for _ in range(5):
            turn = np.linspace(*ends, 33)[1:-1]  # κd / π
            inside = -2 * np.sin(np.pi * turn / 2) ** 2
            is_past = partial(lambda c, at: self._mismatch(at, factor * one, one, c) > 0, inside)
            omega = first_past(is_past, first * turn**2, first * (2 - turn) ** 2)
            k = omega.argmin()
            ends = turn[k] - (turn[1] - turn[0]), turn[k] + (turn[1] - turn[0])
        return float(omega[k]), float(inside[k])

    def _coefficients(
        self, factor: float, sign: int, omega: float, parity: float, moves: bool, inside: float
    ) -> tuple[float, int, float | None, float]:
        """The frequency, parity, T and α of an edge, at which T should have this sign."""
        by_omega, by_factor, by_cosine = (
            float(
                self._mismatch(
                    np.array(omega * (1 + a)),
                    np.array(factor * (1 + b)),
                    np.array(parity),
                    inside + c,
                ).imag
            )
            for a, b, c in 1j * _STEP * np.eye(3)
        )
        curvature = float(omega**2 * parity * self.period**2 * by_cosine / by_omega)
        # On a beam, the first band to rise from κ = 0 does so nearly as κ⁴.
        is_quartic = self._power == 2 and parity > 0 and self._phase(np.array(omega)) < np.pi
        is_parabola = sign * curvature > 0 and not is_quartic and not inside
        alpha = float(2 * omega**2 * abs(by_factor / by_omega)) if moves else 0.0
        return float(omega), int(parity), curvature if is_parabola else None, alpha

    def bloch_cosine(self, omega: Array) -> Array:
        phase = self._phase(omega)
        strength = self._pull(omega) / (1 - (omega / (2 * np.pi * self.frequency)) ** 2)
        travelling = np.cos(phase) - strength * np.sin(phase)
        if self._weights.size == 1:
            return travelling
        # The two Bloch waves solve a quadratic, and the smaller root is the one that travels.
        cosh, sinh = np.cosh(phase), np.sinh(phase)
        total = travelling + cosh + strength * sinh
        product = travelling * cosh + strength * sinh * np.cos(phase)
        root = np.sqrt(np.maximum(total**2 - 4 * product, 0))
        return 2 * product / (total + np.copysign(root, total))

    def _tunings(self, factors: Array) -> Columns:
        return {
            "resonator": np.arange(1, factors.size + 1),
            "position_m": self.period * (np.arange(factors.size) + 0.5),
            "frequency_hz": self.frequency * factors,
        }


@dataclass(frozen=True, eq=False)
class Duct(_Resonant):
    """Plane sound waves past Helmholtz resonators. The field is the pressure."""

    area: float
    speed: float
    density: float | None
    period: float
    frequency: float
    volume: float
    quality: float | None
    rigid: bool = False

    _weights = _rates = np.ones(1, dtype=complex)
    _power, _damps_pull = 1, False

    def _phase(self, omega: NDArray) -> NDArray:
        return omega * self.period / self.speed

    def _pull(self, omega: NDArray) -> NDArray:
        return omega / self.speed * self.volume / (2 * self.area)

    def parts(self, factors: Array) -> Columns:
        wavenumber = 2 * np.pi * self.frequency * factors / self.speed
        necks = {"volume_m3": self.volume, "neck_area_over_length_m": self.volume * wavenumber**2}
        return self._tunings(factors) | necks

    def outlines(self, factors: Array) -> list[Outline]:
        """A square duct, and cavities as deep as it. The necks' widths show the tunings."""
        x, side = self._tunings(factors)["position_m"], np.sqrt(self.area)
        width = min(np.sqrt(self.volume / side), 0.85 * self.period)
        height, neck = self.volume / (side * width), 0.4 * width
        length = self.period * factors.size
        return [
            Outline("duct", "box", length / 2, 0.0, length, side),
            Outline("neck", "box", x, (side + neck) / 2, 0.25 * width * factors**2, neck),
            Outline("cavity", "box", x, (side + height) / 2 + neck, width, height),
        ]


@dataclass(frozen=True, eq=False)
class Beam(_Resonant):
    """Bending waves past masses on springs and dashpots. The field is the deflection."""

    width: float
    height: float
    youngs_modulus: float
    density: float
    period: float
    frequency: float
    mass: float
    quality: float | None

    _rates = np.array([1, 1j])
    _weights = np.sqrt(_rates)
    _power, _damps_pull = 2, True

    def _phase(self, omega: NDArray) -> NDArray:
        stiffness = self.youngs_modulus * self.height**2 / (12 * self.density)  # EI / ρA
        return self.period * np.sqrt(omega) / stiffness**0.25

    def _pull(self, omega: NDArray) -> NDArray:
        cell_mass = self.density * self.width * self.height * self.period
        return self.mass / cell_mass * self._phase(omega) / 4

    def parts(self, factors: Array) -> Columns:
        omega = 2 * np.pi * self.frequency * factors
        springs = {"mass_kg": self.mass, "stiffness_n_m": self.mass * omega**2}
        dashpots = {"damping_n_s_m": self.mass * omega / self.quality} if self.quality else {}
        return self._tunings(factors) | springs | dashpots

    def outlines(self, factors: Array) -> list[Outline]:
        """Each mass is a block of the beam's material. A softer spring is drawn longer."""
        x, length = self._tunings(factors)["position_m"], self.period * factors.size
        area = self.mass / (self.density * self.width)
        width = min(np.sqrt(area), 0.85 * self.period)
        spring = 0.6 * self.period / factors**2
        top = self.height / 2
        return [
            Outline("beam", "box", length / 2, 0.0, length, self.height),
            Outline("spring", "box", x, top + spring / 2, 0.04 * self.period, spring),
            Outline("mass", "box", x, top + spring + area / width / 2, width, area / width),
        ]
