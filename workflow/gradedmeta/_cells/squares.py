"""Exact integrals of the squared field over each stretch of a chain, and their derivatives."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gradedmeta._base.types import Array
from gradedmeta._cells.chain import Waves
from gradedmeta._cells.matrices import Complex


@dataclass(frozen=True, eq=False)
class Squares:
    """For u = Σ a exp(ikx) + b exp(ik(length − x)). Axes are (cell, stretch, channel, case)."""

    waves: Waves

    @cached_property
    def _overlaps(self) -> tuple[Complex, Complex]:
        """∫ of one channel's wave times another's conjugate: going the same way, and opposed."""
        chain = self.waves.chain
        seen = chain.weights.shape[1]
        k, crossing = chain.wavenumbers[:, :seen], chain.crossings[:, :, :seen]
        length = chain.lengths[:, :, None]
        # A channel with itself, in forms that do not cancel when the loss is small.
        decay, is_still = -2 * k.imag * length, k.real == 0
        along = length * np.divide(np.expm1(decay), decay, np.ones_like(decay), where=decay != 0)
        against = crossing.imag / np.where(is_still, 1, k.real) + is_still * length * crossing.real
        if seen == 1:
            return along[:, :, None], against[:, :, None]
        own = np.eye(seen, dtype=bool)[..., None]
        first, second = crossing[:, :, None], crossing[:, :, :, None].conj()
        one, other = k[:, None], k[:, :, None].conj()
        same = (first * second - 1) / np.where(own, 1, 1j * (one - other))
        opposed = (first - second) / np.where(own, 1, 1j * (one + other))
        return np.where(own, along[:, :, None], same), np.where(own, against[:, :, None], opposed)

    def _projections(self, a: Complex, b: Complex) -> tuple[Complex, Complex]:
        """∫ u times the conjugate of each rightward wave, and of each leftward one."""
        same, opposed = self._overlaps
        a, b = a[:, :, None], b[:, :, None]
        return (same * a + opposed * b).sum(axis=3), (same * b + opposed * a).sum(axis=3)

    def integral(self, a: Complex, b: Complex) -> Array:
        """∫|u|² over each stretch, for any amplitudes: (cell, stretch, case)."""
        on_a, on_b = self._projections(a, b)
        return (a.conj() * on_a + b.conj() * on_b).real.sum(axis=2)

    @cached_property
    def means(self) -> Array:
        """The mean of |u|² over each cell: (cell, case)."""
        return self.integral(*self.waves.fields).sum(axis=1) / self.waves.chain.lengths.sum(axis=1)

    def derivatives(self, chosen: Array) -> tuple[Complex, Complex, Array]:
        """Of Σ chosen × means: in each amplitude that starts rightward or leftward, and each length.

        A change dz in an amplitude changes the sum by the real part of dz times its derivative.
        """
        chain, (a, b) = self.waves.chain, self.waves.fields
        seen = chain.weights.shape[1]
        share = (chosen / chain.lengths.sum(axis=1))[:, None]
        on_a, on_b = (2 * each.conj() for each in self._projections(a, b))
        at_end = (a * chain.crossings[:, :, :seen] + b).sum(axis=2)
        carried = (1j * chain.wavenumbers[:, :seen] * b * on_b).real.sum(axis=2)
        by_length = share * (np.abs(at_end) ** 2 + carried - self.means[:, None])
        weights = share[:, :, None] * chain.weights
        return weights * on_a, weights * on_b, by_length
