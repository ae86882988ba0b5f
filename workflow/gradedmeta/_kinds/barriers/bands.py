"""The Bloch bands of equal barriers, a width w apart, with no turbines.

With the matrices of `modes`, a Bloch wave of phase κw across a cell has

    sin kw + 2m (cos κw − cos kw) = 0,    m = Fᵀ (X − 2C cos κw)⁻¹ F > 0.

So gap n ends at kw = nπ, where the water sloshes in each chamber and none flows under a barrier.
That edge does not move with the draft. The gap starts where tan((kw − (n − 1)π)/2) = 2m, which for
the first is where the water in each chamber rises and falls as a piston.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gradedmeta._base.types import Array
from gradedmeta._kinds.barriers import GRAVITY, modes
from gradedmeta._waves.bisection import first_past
from gradedmeta._waves.capabilities import HasTwins
from gradedmeta._waves.edges import BandEnd, Edge, band_end, edges_of
from gradedmeta._waves.kind import EXACT

_STEP = 1e-5  # relative, of the differences of ln m, which are then good to about 1e-9


@dataclass(frozen=True, eq=False, kw_only=True)
class EndlessBarriers(HasTwins):
    """The water's depth, and the draft and the width of the material's own cell, in m."""

    depth: float
    draft: float
    period: float

    @cached_property
    def _own_series(self) -> modes.CutOffs:
        return modes.series_for(self.depth, np.full(2, self.draft), np.full(1, self.period), EXACT)

    def _omega(self, phase: Array) -> Array:
        """The frequency at which kw has this value."""
        k = phase / self.period
        return np.sqrt(GRAVITY * k * np.tanh(k * self.depth))

    def _matrices(self, omega: Array, factor: float = 1.0) -> tuple[Array, Array, Array]:
        """F, X and C, for each ω, of the middle one of three barriers `factor` times as deep."""
        drafts, widths = np.full(3, factor * self.draft), np.full(2, self.period)
        own, to_next = modes.added_masses(omega, self.depth, drafts, widths, self._own_series)
        wave = modes.travelling(omega, self.depth)
        (overlap,) = modes.overlaps(wave, self.depth, drafts[:1, None], self._own_series.terms)
        return overlap, own[1].real, to_next[1].real

    def _mobility(self, phase: Array, cosine: Array, factor: float = 1.0) -> Array:
        """m, at each kw and cos κw."""
        return _mobility(*self._matrices(self._omega(phase), factor), cosine)

    def bloch_cosine(self, omega: Array) -> Array:
        """cos κw at frequencies inside a band, by bisection."""
        phase = modes.travelling(omega, self.depth).wavenumber * self.period
        matrices = self._matrices(omega)

        def is_past(shifted: Array) -> np.ndarray:  # 3 + cos κw, which keeps the bisection short
            cosine = shifted - 3
            return np.sin(phase) + 2 * _mobility(*matrices, cosine) * (cosine - np.cos(phase)) > 0

        return first_past(is_past, 0 * omega + 2, 0 * omega + 4) - 3

    def edges(self, gaps: int) -> list[Edge]:
        """Both edges of each of the first gaps. None is ever closed."""
        start = np.linspace(0, (gaps - 1) * np.pi, gaps)
        parity = np.resize([-1.0, 1.0], gaps)

        def is_past(phase: Array) -> np.ndarray:
            return np.tan((phase - start) / 2) > 2 * self._mobility(phase, parity)

        lower = first_past(is_past, start, start + np.pi)
        # At a lower edge cos κw − cos kw = parity (1 + cos(kw − start)), and at an upper one 0.
        tops = self._band_ends(lower, parity, parity * (1 + np.cos(lower - start)))
        bottoms = self._band_ends(start + np.pi, parity, 0 * parity)
        return edges_of(zip(tops, bottoms, strict=True), closed_width=-np.inf)

    def _band_ends(self, phase: Array, parity: Array, offset: Array) -> list[BandEnd]:
        """From the slopes of the module's relation Φ.

        m can be far too small to show in Φ, so it is differentiated by itself.
        """

        def slope(function: Callable[[float], Array]) -> Array:
            return (function(_STEP) - function(-_STEP)) / (2 * _STEP)

        m = self._mobility(phase, parity)
        m_by_log_phase = slope(lambda h: self._mobility(phase * np.exp(h), parity))
        m_by_cosine = slope(lambda h: self._mobility(phase, parity + h))
        m_by_log_draft = slope(lambda h: self._mobility(phase, parity, np.exp(h)))
        by_log_phase = phase * (np.cos(phase) + 2 * m * np.sin(phase)) + 2 * offset * m_by_log_phase
        by_log_omega = by_log_phase / slope(lambda h: np.log(self._omega(phase * np.exp(h))))
        slopes = by_log_omega, 2 * offset * m_by_log_draft, 2 * (m + offset * m_by_cosine)
        ends = zip(self._omega(phase), parity, *slopes, strict=True)
        return [band_end(at, sign, self.period, *own) for at, sign, *own in ends]


def _mobility(overlap: Array, own: Array, to_next: Array, cosine: Array) -> Array:
    """m = Fᵀ (X − 2C cos κw)⁻¹ F, for each row of the arguments."""
    flows = np.linalg.solve(own - 2 * cosine[:, None, None] * to_next, overlap[..., None])
    return (overlap * flows[..., 0]).sum(axis=1)
