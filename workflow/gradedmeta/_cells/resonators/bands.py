"""The Bloch bands of equal, lossless resonators, a period d apart on a duct or a beam.

With ε the strength of one resonator (see `row`) and k the bare host's wavenumber, summing the
host's Green's function over the lattice gives

    duct:   cos κd = cos kd − ε sin kd,
    beam:   1/ε = sin kd / (cos kd − cos κd) − sinh kd / (cosh kd − cos κd).
"""

from abc import abstractmethod
from dataclasses import dataclass, replace
from functools import partial
from typing import Literal, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gradedmeta._base.types import Array, Mask
from gradedmeta._cells.bisection import first_past
from gradedmeta._cells.capabilities import CLOSED_WIDTH, Edge, HasBands
from gradedmeta._cells.cauchy import STEP
from gradedmeta._cells.chain import Waves
from gradedmeta._cells.matrices import Complex
from gradedmeta._cells.parts import Parts
from gradedmeta._cells.resonators.row import Motion, ResonatorRow


class _BandEnd(NamedTuple):
    """The top or the bottom of a band."""

    omega: float
    parity: float  # cos κd at the zone's middle or edge
    moves: bool  # with the tuning; a wave with a node at every resonator does not
    inside: float = 0.0  # cos κd − parity, if the extreme lies inside the zone


@dataclass(frozen=True, eq=False, kw_only=True)
class BandedRow(ResonatorRow, HasBands):
    """A row that can also be solved without end. A `factor` multiplies the graded value."""

    keeps_loss: bool = True

    @abstractmethod
    def lossless_motion(self, omega: NDArray, factor: NDArray) -> Motion:
        """That of the material's resonator without loss: real, and analytic in both arguments."""

    def antiresonances(self, count: int, factor: float) -> Array:
        """The first ω above 0 at which the coupling vanishes. With one mode there are none."""
        return np.empty(0)

    def lossless(self) -> Self:
        """The twin with no damping."""
        return replace(self, keeps_loss=False)

    def amplitudes(self, edge: Edge, omega: NDArray, parts: Parts, waves: Waves) -> Complex:
        """An edge that does not move has a node at every resonator."""
        return self.local_amplitudes(omega, parts, waves, has_node=edge.alpha == 0)

    @property
    def bends(self) -> bool:
        """Whether the host is a beam: ω grows as k², and an evanescent wave couples the cells."""
        return self.weights.size > 1

    def mismatch(
        self, omega: ArrayLike, factor: ArrayLike, parity: ArrayLike, inside: ArrayLike = 0.0
    ) -> NDArray:
        """The dispersion relation with its poles cleared: zero where cos κd = parity + inside."""
        omega, factor, parity, inside = map(np.asarray, (omega, factor, parity, inside))
        half = self.wavenumber(omega) * self.period / 2
        # cos kd − cos κd, in a form that does not cancel.
        offset = np.where(parity > 0, -2 * np.sin(half) ** 2, 2 * np.cos(half) ** 2) - inside
        reaction = np.sin(2 * half)
        if self.bends:
            decay = np.tanh(half) ** parity  # (cosh kd − parity) / sinh kd
            reaction = reaction - offset / (decay - inside / np.sinh(2 * half))
        coupling, detuning, _ = self.lossless_motion(omega, factor)
        return detuning * offset - coupling * reaction

    def bloch_cosine(self, omega: Array) -> Array:
        """cos κd of the travelling Bloch wave."""
        phase = self.wavenumber(omega) * self.period
        coupling, detuning, _ = self.lossless_motion(omega, np.ones(1))
        strength = coupling / detuning
        travelling = np.cos(phase) - strength * np.sin(phase)
        if not self.bends:
            return travelling
        # The two Bloch waves solve a quadratic, and the smaller root is the one that travels.
        cosh, sinh = np.cosh(phase), np.sinh(phase)
        total = travelling + cosh + strength * sinh
        product = travelling * cosh + strength * sinh * np.cos(phase)
        root = np.sqrt(np.maximum(total**2 - 4 * product, 0))
        return 2 * product / (total + np.copysign(root, total))

    def edges(self, gaps: int, factor: float = 1.0) -> list[Edge]:
        """Both edges of each of the first gaps, or one if it is closed."""
        bands = self._band_ends(gaps + 1, factor)
        edges = []
        for gap in range(1, gaps + 1):
            lower, upper = bands[gap - 1][1], bands[gap][0]
            if upper.omega - lower.omega < CLOSED_WIDTH * upper.omega:
                edges.append(Edge(gap, "closed", float(upper.omega), int(upper.parity), None, None))
            else:
                edges.append(self._edge(gap, "lower", lower, factor))
                edges.append(self._edge(gap, "upper", upper, factor))
        return edges

    def _bare_mode(self, order: ArrayLike) -> Array:
        """The frequency at which the bare host has kd = order × π."""
        power = 2 if self.bends else 1
        bragg = (np.pi / (self.wavenumber(np.ones(1)) * self.period)) ** power
        return bragg * np.maximum(order, 0) ** power

    def _band_ends(self, count: int, factor: float) -> list[list[_BandEnd]]:
        """The bottom and the top of each of the first bands.

        Band n joins the nth standing wave with cos κd = 1 to the nth with −1. Some have a node at
        every resonator, so kd is a multiple of π whatever the resonator. The others interlace with
        the bare host's modes and the antiresonances, so each has a bracket of its own.
        """
        antiresonances, order = self.antiresonances(count, factor), np.arange(1, count + 1)
        by_parity = []
        for parity in (1.0, -1.0):
            pinned = self._bare_mode(2 * order - (parity < 0))
            stops = np.sort(np.r_[0, pinned, antiresonances])[: count + 1]
            # The mismatch changes its sign at a pinned wave too, so only the others turn it over.
            sign = parity * (-1.0) ** np.searchsorted(antiresonances, stops[:-1], "right")
            is_past = partial(self._is_past, sign, factor, parity, 0.0)
            ends = [
                _BandEnd(each, parity, True) for each in first_past(is_past, stops[:-1], stops[1:])
            ]
            ends += [_BandEnd(each, parity, False) for each in pinned]
            ends += [_BandEnd(0.0, parity, False)] if parity > 0 else []
            by_parity.append(sorted(ends)[:count])
        bands = [sorted(pair) for pair in zip(*by_parity, strict=True)]
        for band, (bottom, _) in enumerate(bands[1:] if self.bends else [], 1):
            if band == 1 or bottom.omega < self._bare_mode(1):
                dip = self._dip(band, antiresonances, factor)
                if dip.omega < bottom.omega * (1 - CLOSED_WIDTH):
                    bands[band][0] = dip
        return bands

    def _is_past(
        self, sign: Array | float, factor: float, parity: float, inside: ArrayLike, omega: Array
    ) -> Mask:
        """Whether the mismatch has the sign that it takes above a root."""
        return sign * self.mismatch(omega, factor, parity, inside) > 0

    def _dip(self, band: int, antiresonances: Array, factor: float) -> _BandEnd:
        """The lowest point inside the zone of a beam's band, from 0, by ever finer scans of κ.

        The evanescent wave bends a band down before it rises, the more so the nearer its resonance
        is to the first Bragg frequency.
        """
        first, last = 0.0, 1.0
        for _ in range(5):
            turn = np.linspace(first, last, 33)[1:-1]  # κd / π
            inside = -2 * np.sin(np.pi * turn / 2) ** 2
            bare = self._bare_mode([0 * turn, turn, 2 - turn])
            stops = np.sort(np.vstack([bare, antiresonances[:, None] + 0 * turn]), axis=0)
            is_past = partial(self._is_past, -((-1.0) ** band), factor, 1.0, inside)
            omega = first_past(is_past, stops[band], stops[band + 1])
            lowest, step = omega.argmin(), turn[1] - turn[0]
            first, last = turn[lowest] - step, turn[lowest] + step
        return _BandEnd(float(omega[lowest]), 1.0, True, float(inside[lowest]))

    def _edge(
        self, gap: int, side: Literal["lower", "upper"], end: _BandEnd, factor: float
    ) -> Edge:
        """T and α at a band's end, from the mismatch F by implicit differentiation.

        Near the end, cos κd changes by −parity (d Δκ)²/2. So T = ω parity d² F_cos / F_ω, and
        α = 2ω |factor F_factor / F_ω|. Each derivative is a complex step, and STEP cancels.
        """
        omega, parity, moves, inside = end
        by_log_omega = float(self.mismatch(omega * (1 + 1j * STEP), factor, parity, inside).imag)
        by_log_factor = float(self.mismatch(omega, factor * (1 + 1j * STEP), parity, inside).imag)
        by_cosine = float(self.mismatch(omega, factor, parity, inside + 1j * STEP).imag)
        curvature = float(omega**2 * parity * self.period**2 * by_cosine / by_log_omega)
        alpha = float(2 * omega**2 * abs(by_log_factor / by_log_omega)) if moves else 0.0
        # On a beam, the first band to rise from κ = 0 does so nearly as κ⁴.
        is_quartic = self.bends and parity > 0 and omega < self._bare_mode(1).item()
        bends_away = curvature > 0 if side == "upper" else curvature < 0
        is_parabola = bends_away and not is_quartic and not inside
        return Edge(gap, side, float(omega), int(parity), curvature if is_parabola else None, alpha)
