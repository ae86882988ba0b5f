"""The Bloch bands of equal, lossless resonators, a period d apart on a duct or a beam.

With ε the strength of one resonator (see `row`) and k the bare host's wavenumber, summing the
host's Green's function over the lattice gives

    duct:   cos κd = cos kd − ε sin kd,
    beam:   1/ε = sin kd / (cos kd − cos κd) − sinh kd / (cosh kd − cos κd).
"""

from abc import abstractmethod
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gradedmeta._base.types import Array, Complex
from gradedmeta._waves.bisection import first_past
from gradedmeta._waves.capabilities import HasTwins
from gradedmeta._waves.cauchy import STEP
from gradedmeta._waves.chain import Waves
from gradedmeta._waves.edges import CLOSED_WIDTH, BandEnd, Edge, band_end, edges_of
from gradedmeta._waves.parts import Parts
from gradedmeta._waves.resonators.row import RESONATORS, Motion, ResonatorRow


class _Extreme(NamedTuple):
    """The top or the bottom of a band."""

    omega: float
    parity: float  # cos κd at the zone's middle or edge
    moves: bool  # with the tuning; a wave with a node at every resonator does not
    inside: float = 0.0  # cos κd − parity, if the extreme lies inside the zone


@dataclass(frozen=True, eq=False, kw_only=True)
class BandedRow(ResonatorRow, HasTwins):
    """A row that can also be solved without end. A `factor` multiplies the graded value."""

    @abstractmethod
    def lossless_motion(self, omega: NDArray, factor: NDArray) -> Motion:
        """That of the material's resonator without loss: real, and analytic in both arguments."""

    def antiresonances(self, count: int) -> Array:
        """The first ω above 0 at which the coupling vanishes. With one mode there are none."""
        return np.empty(0)

    def amplitudes(self, edge: Edge, omega: NDArray, parts: Parts, waves: Waves) -> Complex:
        """The host's field at each resonator, or its slope at an edge that has a node there."""
        if edge.alpha == 0:
            return waves.to_right[RESONATORS, 0] - waves.from_right[RESONATORS, 0]
        return self.drives(waves) * self.motion(omega, parts).detuning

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

    def edges(self, gaps: int) -> list[Edge]:
        """Both edges of each of the first gaps, or one if it is closed."""
        bands = self._extremes(gaps + 1)
        sides = [(top, bottom) for (_, top), (bottom, _) in pairwise(bands)]
        return edges_of((self._band_end(top), self._band_end(bottom)) for top, bottom in sides)

    def _bare_mode(self, order: ArrayLike) -> Array:
        """The frequency at which the bare host has kd = order × π."""
        power = 2 if self.bends else 1
        bragg = (np.pi / (self.wavenumber(np.ones(1)) * self.period)) ** power
        return bragg * np.maximum(order, 0) ** power

    def _extremes(self, count: int) -> list[list[_Extreme]]:
        """The bottom and the top of each of the first bands.

        Band n joins the nth standing wave with cos κd = 1 to the nth with −1. Some have a node at
        every resonator, so kd is a multiple of π whatever the resonator. The others interlace with
        the bare host's modes and the antiresonances, so each has a bracket of its own.
        """
        antiresonances, order = self.antiresonances(count), np.arange(1, count + 1)
        by_parity = []
        for parity in (1.0, -1.0):
            pinned = self._bare_mode(2 * order - (parity < 0))
            stops = np.sort(np.r_[0, pinned, antiresonances])[: count + 1]
            # The mismatch changes its sign at a pinned wave too, so only the others turn it over.
            sign = parity * (-1.0) ** np.searchsorted(antiresonances, stops[:-1], "right")
            moving = self._roots(stops[:-1], stops[1:], sign, parity)
            ends = [_Extreme(each, parity, True) for each in moving]
            ends += [_Extreme(each, parity, False) for each in pinned]
            ends += [_Extreme(0.0, parity, False)] if parity > 0 else []
            by_parity.append(sorted(ends)[:count])
        bands = [sorted(pair) for pair in zip(*by_parity, strict=True)]
        for band, (bottom, _) in enumerate(bands[1:] if self.bends else [], 1):
            if band == 1 or bottom.omega < self._bare_mode(1):
                dip = self._dip(band, antiresonances)
                if dip.omega < bottom.omega * (1 - CLOSED_WIDTH):
                    bands[band][0] = dip
        return bands

    def _roots(
        self, low: Array, high: Array, sign: Array | float, parity: float, inside: ArrayLike = 0.0
    ) -> Array:
        """The ω in each bracket above which the mismatch has this sign."""
        return first_past(lambda at: sign * self.mismatch(at, 1.0, parity, inside) > 0, low, high)

    def _dip(self, band: int, antiresonances: Array) -> _Extreme:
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
            omega = self._roots(stops[band], stops[band + 1], -((-1.0) ** band), 1.0, inside)
            lowest, step = omega.argmin(), turn[1] - turn[0]
            first, last = turn[lowest] - step, turn[lowest] + step
        return _Extreme(float(omega[lowest]), 1.0, True, float(inside[lowest]))

    def _band_end(self, extreme: _Extreme) -> BandEnd:
        """Each slope of the mismatch is a complex step, whose size cancels."""
        omega, parity, moves, inside = extreme
        by_log_omega = self.mismatch(omega * (1 + 1j * STEP), 1.0, parity, inside).imag
        by_log_factor = self.mismatch(omega, 1 + 1j * STEP, parity, inside).imag * moves
        by_cosine = self.mismatch(omega, 1.0, parity, inside + 1j * STEP).imag
        # On a beam, the first band to rise from κ = 0 does so nearly as κ⁴.
        is_quartic = self.bends and parity > 0 and omega < self._bare_mode(1).item()
        slopes = by_log_omega, by_log_factor, 0 if is_quartic or inside else by_cosine
        return band_end(omega, parity, self.period, *map(float, slopes))
