"""A row of barriers as a chain: a junction for each barrier, and a segment for each chamber.

With aⱼ the coefficients of the flow under barrier j, and F, X and C the matrices of `modes`, the
potential is continuous through the gap if

    (2FFᵀ − iX) aⱼ + iCⱼ₋₁ᵀ aⱼ₋₁ + iCⱼ aⱼ₊₁ = 2F (f − b) + e (Pⱼ₋₁ − Pⱼ).

The travelling waves f and b meet the barrier from the left and the right. eᵀa is the gap's net
flux, and Pⱼ = βⱼ eᵀ(aⱼ − aⱼ₊₁) is the air's pressure in chamber j, with β = damping/ρω. The chain
has a channel for each thing that joins a barrier to the next:

    0     the travelling wave
    1     the air, as the waves (P ± eᵀa)/2, which the turbine meets at the chamber's far end
    2…    the near field, as C a one way and a the other, scaled like a beam's evanescent wave

Only the first takes any time to cross. Each junction is then M a = 2W in, and out = S₀ in − Wᵀa.

Arrays here are (barriers, cases, …), as NumPy's linear algebra wants them.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from gradedmeta._base.types import Array, Complex
from gradedmeta._kinds.barriers import DENSITY, GRAVITY, modes
from gradedmeta._waves.chain import Chain, Readout, SMatrix, Waves

WAVE, AIR, NEAR = 0, 1, slice(2, None)
_EVANESCENT = np.sqrt(1j)


@dataclass(frozen=True, eq=False)
class BarrierRow:
    """Some cases of a row. Its sizes are (barriers or chambers, cases or 1), in SI."""

    omega: NDArray
    depth: float
    drafts: Array
    widths: Array
    dampings: Array
    rigid: bool  # if so, a wall stands in place of the last barrier
    series: modes.CutOffs

    @cached_property
    def wave(self) -> modes.Travelling:
        return modes.travelling(self.omega, self.depth)

    @cached_property
    def beta(self) -> NDArray:
        """damping/ρω: (chambers, cases)."""
        return self.dampings / (DENSITY * self.omega)

    @cached_property
    def elevation_per_flux(self) -> Complex:
        """A chamber's mean elevation over the incident wave's, for eᵀ(aⱼ − aⱼ₊₁) = 1."""
        return 1j * self.wave.scale * GRAVITY / (self.omega**2 * self.widths)

    @cached_property
    def _matrices(self) -> tuple[NDArray, Complex, Complex]:
        """F, X and C. Each run of cases with the same geometry is found at once."""
        geometry = np.array(np.broadcast_arrays(*self.drafts, *self.widths))
        firsts = np.flatnonzero(np.diff(geometry, prepend=-1).any(axis=0))
        runs = []
        for first, omega in zip(firsts, np.split(self.omega, firsts[1:]), strict=True):
            drafts, widths = np.split(geometry[:, first], [len(self.drafts)])
            runs.append(modes.added_masses(omega, self.depth, drafts, widths, self.series))
        own, to_next = runs[0] if len(runs) == 1 else np.concatenate(runs, axis=2)
        return modes.overlaps(self.wave, self.depth, self.drafts, self.series.terms), own, to_next

    @cached_property
    def _through_turbine(self) -> NDArray:
        """τ = β/(1 + β) of the chamber before each barrier. The open sea has none."""
        return np.pad(self.beta / (1 + self.beta), [(1, 0), (0, 0)])

    def _left_times(self, matrix: Complex) -> Complex:
        """Wᵀ matrix, for the columns of W that take the waves from the left: F, τe and √i."""
        by_wave = self._matrices[0][:, :, None] @ matrix
        by_air = self._through_turbine[..., None, None] * matrix[:, :, :1]
        return np.concatenate([by_wave, by_air, _EVANESCENT * matrix], axis=2)

    def chain(self) -> Chain:
        """Each junction's S = S₀ − 2WᵀM⁻¹W. A cell's readout is its chamber's mean elevation."""
        overlap, own, to_next = self._matrices
        matrix = 0.5j * own - overlap[..., None] * overlap[:, :, None]  # −M/2
        matrix[..., 0, 0] -= self._through_turbine / 2
        matrix[:-1, :, 0, 0] -= 1 / 2
        inverse = np.linalg.inv(matrix)
        if self.rigid:
            inverse[-1] = 0
        right = np.zeros((*overlap.shape, self.series.terms + 2), dtype=complex)  # the rest of W
        right[..., WAVE], right[:-1, :, 0, AIR] = -overlap, -1
        right[..., NEAR] = _EVANESCENT / 2 * to_next
        # −a, for each wave that comes in.
        by_left, by_right = self._left_times(inverse).swapaxes(2, 3), inverse @ right
        s11, s21 = self._left_times(by_left), self._left_times(by_right).swapaxes(2, 3)
        s22 = right.swapaxes(2, 3) @ by_right
        s11[..., WAVE, WAVE] += 1
        s11[..., AIR, AIR] += 2 * self._through_turbine - 1
        s22[..., [WAVE, AIR], [WAVE, AIR]] += 1

        # eᵀ(aⱼ − aⱼ₊₁) = (2 × the air's wave that meets barrier j + 1 − eᵀaⱼ₊₁) / (1 + β).
        flux_left, flux_right = by_left[1:, :, 0].copy(), by_right[1:, :, 0]
        flux_left[..., AIR] += 2
        gain = (self.elevation_per_flux / (1 + self.beta))[..., None]
        readouts = ((gain * each).swapaxes(1, 2) for each in (flux_left, flux_right))
        wavenumbers = np.zeros((1, right.shape[-1], self.omega.size), dtype=complex)
        wavenumbers[0, WAVE] = self.wave.wavenumber
        return ChainOfBarriers(
            row=self,
            wavenumbers=wavenumbers,
            lengths=self.widths,
            junctions=[*map(SMatrix, *(np.moveaxis(each, 1, 3) for each in (s11, s21, s22)))],
            cell_starts=np.arange(len(self.widths)),
            readout=Readout(slice(1, None), *readouts),
            evanescent=self.series.terms,
        )

    def lagrangian(self, waves: Waves, adjoint: Waves) -> Array:
        """Re[ãᵀM a/2 − aᵀW ĩn − ãᵀW in], (barriers, cases), less what has no F, X or C in it.

        The adjoint's values are marked by ~. The whole is stationary in a and ã. So with the waves
        held fixed it changes with the geometry as ĩnᵀS in does, and needs no new solve.
        """
        overlap, own, to_next = self._matrices
        flow, dual = _flows(waves), _flows(adjoint)
        wave, dual_wave = ((overlap * each).sum(axis=2) for each in (flow, dual))
        total = wave * dual_wave - 0.5j * _product(dual, own, flow)
        for a, its_wave, other in [(flow, wave, adjoint), (dual, dual_wave, waves)]:
            total -= its_wave * (other.from_left[:, WAVE] - other.from_right[:, WAVE])
            from_next = other.from_right[:, NEAR].swapaxes(1, 2)
            total -= _EVANESCENT / 2 * _product(a, to_next, from_next)
        return total.real

    def by_dampings(self, waves: Waves, adjoint: Waves, by_log_readout: Complex | float) -> Array:
        """The derivative in each damping, (chambers, cases), from τ's terms in the same."""
        flux, dual_flux = (
            (2 * each.from_left[1:, AIR] - _flows(each)[1:, :, 0]) / (1 + self.beta)
            for each in (waves, adjoint)
        )
        by_beta = flux * dual_flux / 2 - by_log_readout / (1 + self.beta)
        return by_beta.real / (DENSITY * self.omega)


@dataclass(frozen=True, eq=False, kw_only=True)
class ChainOfBarriers(Chain):
    """A chain that keeps what it was made from, for its derivatives."""

    row: BarrierRow


def _flows(waves: Waves) -> Complex:
    """The coefficients a of the flow under each barrier: (barriers, cases, terms)."""
    return -waves.to_left[:, NEAR].swapaxes(1, 2) / _EVANESCENT


def _product(row: Complex, matrix: Complex, column: Complex) -> Complex:
    """rowᵀ matrix column, for each barrier and case."""
    return (row * np.einsum("bcpq,bcq->bcp", matrix, column)).sum(axis=2)
