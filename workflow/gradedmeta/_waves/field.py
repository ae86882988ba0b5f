"""Exact integrals of a squared field over uniform segments, and their derivatives."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gradedmeta._base.types import Array, Complex, Indices


@dataclass(frozen=True, eq=False)
class Field:
    """In a segment of length L, u(x) = Σ a exp(ikx) + b exp(ik(L − x)), summed over the channels.

    Axes are (segment, channel, case). All but a and b may have one row for every segment.
    """

    a: Complex
    b: Complex
    k: Complex  # in 1/m
    propagators: Complex  # exp(ikL)
    lengths: Array  # in m, with no axis for the channel

    def of_segments(self, chosen: Indices) -> "Field":
        """The field in some of the segments."""
        arrays = self.a, self.b, self.k, self.propagators, self.lengths
        return Field(*(each if len(each) == 1 else each[chosen] for each in arrays))

    @cached_property
    def _overlaps(self) -> tuple[Complex, Complex]:
        """∫ of channel n's wave times the conjugate of channel m's: (segment, m, n, case).

        For two that go the same way it is (Pₙ P̄ₘ − 1) / i(kₙ − k̄ₘ), with P = exp(ikL), and for
        two that are opposed (Pₙ − P̄ₘ) / i(kₙ + k̄ₘ).
        """
        k, propagators, length = self.k, self.propagators, self.lengths[:, None]
        # A channel with itself, in forms that do not cancel when the loss is small.
        along = length
        if k.imag.any():
            decay = -2 * k.imag - 1e-100
            along = np.expm1(decay * length) / decay
        if k.real.all():
            against = propagators.imag / k.real
        else:
            travels = k.real != 0
            against = propagators.imag / np.where(travels, k.real, 1)
            against = np.where(travels, against, length * propagators.real)
        if k.shape[1] == 1:
            return along[:, :, None], against[:, :, None]
        own = np.eye(k.shape[1], dtype=bool)[..., None]
        p_n, p_m = propagators[:, None], propagators[:, :, None].conj()
        k_n, k_m = k[:, None], k[:, :, None].conj()
        same = (p_n * p_m - 1) / np.where(own, 1, 1j * (k_n - k_m))
        opposed = (p_n - p_m) / np.where(own, 1, 1j * (k_n + k_m))
        return np.where(own, along[:, None], same), np.where(own, against[:, None], opposed)

    @cached_property
    def integral_terms(self) -> tuple[Array, Array]:
        """∫|u|² dx in two terms, (segment, case): each direction alone, and their interference."""
        same, opposed = self._overlaps
        if self.a.shape[1] == 1:  # the overlaps are then real, which halves the work
            a, b = self.a[:, 0], self.b[:, 0]
            squares = a.real**2 + a.imag**2 + b.real**2 + b.imag**2
            products = a.real * b.real + a.imag * b.imag
            return same[:, 0, 0] * squares, 2 * opposed[:, 0, 0] * products
        a, b = self.a[:, None], self.b[:, None]
        a_bar, b_bar = a.conj().swapaxes(1, 2), b.conj().swapaxes(1, 2)
        alone = same * (a * a_bar + b * b_bar)
        interference = opposed * (b * a_bar)
        return alone.real.sum(axis=(1, 2)), 2 * interference.real.sum(axis=(1, 2))

    @property
    def integrals(self) -> Array:
        """∫|u|² dx over each segment: (segment, case), in m."""
        return np.add(*self.integral_terms)

    # Derivatives of `integrals`. A complex change dz adds the real part of dz times each.

    @cached_property
    def by_amplitudes(self) -> tuple[Complex, Complex]:
        """The derivatives in a and in b: twice the integral of ū times that wave."""
        same, opposed = self._overlaps
        a, b = self.a[:, None], self.b[:, None]
        by_a = 2 * (same * a + opposed * b).sum(axis=2).conj()
        by_b = 2 * (same * b + opposed * a).sum(axis=2).conj()
        return by_a, by_b

    @property
    def by_length(self) -> Array:
        """The derivative in L: |u(L)|², and the move of the leftward wave, which starts at L."""
        at_end = np.abs((self.a * self.propagators + self.b).sum(axis=1)) ** 2
        return at_end + (1j * self.k * self.b * self.by_amplitudes[1]).real.sum(axis=1)

    @property
    def by_wavenumber(self) -> Complex:
        """The derivative in each k: 2i ∫ ū [x a exp(ikx) + (L − x) b exp(ik(L − x))] dx."""
        length = self.lengths[:, None, None]
        k_n, k_m = self.k[:, :, None], self.k[:, None].conj()
        same = _first_moment(0, 1j * (k_n - k_m) * length)
        opposed = _first_moment(-1j * k_m * length, 1j * k_n * length)
        a_bar, b_bar = self.a[:, None].conj(), self.b[:, None].conj()
        a, b = self.a[:, :, None], self.b[:, :, None]
        terms = same * (a * a_bar + b * b_bar) + opposed * (a * b_bar + b * a_bar)
        return 2j * (length**2 * terms).sum(axis=2)

    def samples(self, count: int) -> tuple[Array, Complex]:
        """Distances from the first face, and u there, at `count` even steps in each segment.

        Only the first case is sampled.
        """
        lengths = np.broadcast_to(self.lengths[:, 0], len(self.a))
        starts = np.cumsum(lengths) - lengths
        steps = np.arange(count + 1) / count
        exponents = 1j * self.k[..., :1] * lengths[:, None, None]
        rightward = self.a[..., :1] * np.exp(exponents * steps)
        leftward = self.b[..., :1] * np.exp(exponents * (1 - steps))
        x = starts[:, None] + lengths[:, None] * steps
        u = (rightward + leftward).sum(axis=1)
        # Each segment ends where the next begins, so only the last keeps its end.
        return np.append(x[:, :-1], x[-1, -1]), np.append(u[:, :-1], u[-1, -1])


def _first_moment(start: Complex | float, end: Complex) -> Complex:
    """∫ s exp(z) ds from s = 0 to 1, where the exponent z runs evenly from `start` to `end`."""
    rise = end - start
    is_small = np.abs(rise) < 1e-2  # where the closed form cancels
    series = np.exp(start) * np.polyval([1 / 840, 1 / 144, 1 / 30, 1 / 8, 1 / 3, 1 / 2], rise)
    closed = (np.exp(end) * (rise - 1) + np.exp(start)) / np.where(is_small, 1, rise) ** 2
    return np.where(is_small, series, closed)
