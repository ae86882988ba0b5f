"""The derivative of a measure in everything that a chain is made of, for one more solve.

This is the adjoint method. The waves obey  out = S in  and  in = P out + the incident wave,
with S the junctions and P the propagators. Let a measure J change by Re(g·d out + h·d in). Send
g + P h into the same chain, as sources, and call the waves that result `adjoint`. Since S and P
are symmetric,

    dJ = Re[ adjoint.in · dS · in + (adjoint.out + h) · dP · out ],

besides what J takes directly from the lengths, wavenumbers, weights and readout.

Each `by_…` below is an array σ for which a change dz adds Re(σ dz) to J. A kind multiplies them
by the derivatives of its own formulas, and so gets the derivative in each of its columns.
"""

from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from gradedmeta._base.types import Array, Complex
from gradedmeta._waves.chain import Gauge, Readout, SMatrix, Waves
from gradedmeta._waves.scattering import Scatterer


class AdjointSource(NamedTuple):
    """A measure's derivative in what each cell shows: (cells, cases), or one number for all."""

    absorbed: Array | float = 0.0
    mean_squares: Array | float = 0.0
    response: Array | None = None  # None if it is 0, so that no readout is needed
    reflected: Array | float = 0.0  # and in R and T: (cases,)
    transmitted: Array | float = 0.0


class Sensitivity:
    """How a measure's integrand depends on a chain, given the `waves` of a unit incident wave."""

    def __init__(self, scatterer: Scatterer, waves: Waves, source: AdjointSource) -> None:
        self.waves = waves
        self._chain = chain = waves.chain
        # g, for the waves that leave each junction, and h, for those that meet it.
        self._to_left, self._to_right = scatterer.zero_sources(), scatterer.zero_sources()
        self._from_left, self._from_right = scatterer.zero_sources(), scatterer.zero_sources()

        zeros = np.zeros((chain.cell_starts.size, chain.cases))
        by_absorbed, by_mean = zeros + source.absorbed, zeros + source.mean_squares
        by_response = source.response
        if by_response is not None and chain.readout is None:
            by_mean, by_response = by_mean + by_response, None
        self._add_mean_squares(by_mean)
        self._add_fluxes(np.diff(by_absorbed, axis=0))
        # A cell absorbs the flux that enters it less what leaves. At the ends that is 1 − R and T.
        by_r, by_t = source.reflected - by_absorbed[0], source.transmitted - by_absorbed[-1]
        self._to_left[0, 0] += 2 * by_r * waves.to_left[0, 0].conj()
        self._to_right[-1, 0] += 2 * by_t * waves.to_right[-1, 0].conj() * chain.exit_power
        # The derivative in the logarithm of a factor on each readout: (cells, cases), or 0.
        self.by_log_resonator: Complex | float = 0.0
        self.by_response = by_response
        if by_response is not None and isinstance(chain.readout, Gauge):
            self._add_forms(chain.readout, by_response)
        elif by_response is not None and isinstance(chain.readout, Readout):
            self._add_resonators(chain.readout, by_response)

        from_left, from_right = self._to_left, self._to_right
        from_left[1:] += chain.propagators * self._from_right[:-1]
        from_right[:-1] += chain.propagators * self._from_left[1:]
        self.adjoint = scatterer.solve(from_left, from_right)

    def _add_mean_squares(self, by_mean: Array) -> None:
        """The source of the mean squares, found only in the cells that count."""
        chain = self._chain
        self._counted = np.flatnonzero(np.count_nonzero(by_mean, axis=1)[chain.cell_of])
        if not self._counted.size:
            return
        cell = chain.cell_of[self._counted]
        self._field = self.waves.field.of_segments(self._counted)
        self._by_integral = by_mean[cell] / chain.cell_lengths[cell]
        weights = chain.each_segment(chain.weights)[self._counted] * self._by_integral[:, None]
        by_a, by_b = self._field.by_amplitudes
        self._to_right[self._counted, : weights.shape[1]] += weights * by_a
        self._to_left[self._counted + 1, : weights.shape[1]] += weights * by_b

    def _add_resonators(self, readout: Readout, by_response: Array) -> None:
        """The source of the responses |q|², where q is the readout's amplitude."""
        at, left, right = readout
        by_amplitude = 2 * by_response * self.waves.resonator_amplitudes.conj()
        self._from_left[at] += by_amplitude[:, None] * left
        self._from_right[at] += by_amplitude[:, None] * right
        self.by_log_resonator = by_amplitude * self.waves.resonator_amplitudes

    def _add_forms(self, gauge: Gauge, by_response: Array) -> None:
        """The source of the responses a†Ma, which is 2 a†M."""
        (m11, m12, m22), at = gauge.form(), gauge.junctions
        left, right = self.waves.from_left[at, 0], self.waves.from_right[at, 0]
        self._from_left[at, 0] += 2 * by_response * (m11 * left + m12 * right).conj()
        self._from_right[at, 0] += 2 * by_response * (m12.conj() * left + m22 * right).conj()

    def _add_fluxes(self, by_flux: Array) -> None:
        """The source of the power that passes from each cell to the next.

        Just behind a cell's first junction it is Σ Re[(w̄/w) (ā + b̄) (a − b)] over the channels,
        where a goes right, b goes left, and w is the channel's weight, or 1 if it has none.
        """
        chain, waves = self._chain, self.waves
        matters = by_flux.any(axis=1)
        self._faces = faces = chain.cell_starts[1:][matters]
        a, b = waves.to_right[faces], waves.from_right[faces]
        weights = chain.each_segment(chain.weights)[faces]
        factor: Complex = by_flux[matters, None] * np.ones(a.shape, dtype=complex)
        factor[:, : weights.shape[1]] *= weights.conj() / weights
        factor[:, chain.channels - chain.evanescent :] *= -1j  # as if w = √i
        of_difference, of_sum = factor * (a + b).conj(), (factor * (a - b)).conj()
        self._to_right[faces] += of_sum + of_difference
        self._from_right[faces] += of_sum - of_difference
        # w̄/w = exp(−2i arg w), and d arg w = Re(−i dw/w).
        reactive = (of_difference * (a - b)).imag[:, : weights.shape[1]]
        self._flux_by_weights = -2j * reactive / weights

    @property
    def adjoint_with_readout(self) -> Waves:
        """The adjoint with out + h, for a kind whose readout depends on its junctions' insides."""
        return replace(self.adjoint, to_left=self.adjoint.to_left + self._from_left)

    def by_junctions(self, which: slice) -> SMatrix:
        """The derivative in some junctions' blocks: (junctions, channels, channels, cases)."""
        waves, adjoint = self.waves, self.adjoint

        def outer(column: Complex, row: Complex) -> Complex:
            return column[which, :, None] * row[which, None]

        return SMatrix(
            s11=outer(adjoint.from_left, waves.from_left),
            s21=outer(adjoint.from_right, waves.from_left)
            + outer(waves.from_right, adjoint.from_left),
            s22=outer(adjoint.from_right, waves.from_right),
        )

    @cached_property
    def _by_phases(self) -> Complex:
        """The derivative in the phase kL of each propagator: (segments, channels, cases)."""
        waves, adjoint = self.waves, self.adjoint
        leftward = (adjoint.to_right[:-1] + self._from_right[:-1]) * waves.to_left[1:]
        rightward = (adjoint.to_left[1:] + self._from_left[1:]) * waves.to_right[:-1]
        return 1j * self._chain.propagators * (leftward + rightward)

    @cached_property
    def by_lengths(self) -> Array:
        """The derivative in the length of each segment: (segments, cases), in 1/m."""
        found = (self._by_phases * self._chain.wavenumbers).real.sum(axis=1)
        if self._counted.size:
            # A mean is an integral over the cell's length, and both grow.
            mean = self.waves.mean_squares[self._chain.cell_of[self._counted]]
            found[self._counted] += self._by_integral * (self._field.by_length - mean)
        return found

    @cached_property
    def by_wavenumbers(self) -> Complex:
        """The derivative in each wavenumber: (segments, channels, cases), in m."""
        found = self._by_phases * self._chain.lengths[:, None]
        if self._counted.size:
            direct = self._by_integral[:, None] * self._field.by_wavenumber
            found[self._counted, : direct.shape[1]] += direct
        return found

    @cached_property
    def by_weights(self) -> Complex:
        """The derivative in each weight: (segments, channels that count, cases)."""
        chain = self._chain
        found = np.zeros((chain.segments, chain.weights.shape[1], chain.cases), dtype=complex)
        found[self._faces] += self._flux_by_weights
        if self._counted.size:
            by_a, by_b = self._field.by_amplitudes
            weights = chain.each_segment(chain.weights)[self._counted]
            by_scale = by_a * self._field.a + by_b * self._field.b
            found[self._counted] += self._by_integral[:, None] * by_scale / weights
        return found
