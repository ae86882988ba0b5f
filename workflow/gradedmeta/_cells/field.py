"""Exact integrals of a squared field over uniform stretches, and their derivatives."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gradedmeta._base.types import Array
from gradedmeta._cells.matrices import Complex


@dataclass(frozen=True, eq=False)
class Field:
    """u = Σ a exp(ikx) + b exp(ik(length − x)). Axes are (cell, stretch, channel, case)."""

    a: Complex
    b: Complex
    k: Complex
    crossing: Complex  # exp(ik length)
    lengths: Array  # with no axis for the channel

    @cached_property
    def _overlaps(self) -> tuple[Complex, Complex]:
        """∫ of one channel's wave times another's conjugate: going the same way, and opposed."""
        k, crossing, length = self.k, self.crossing, self.lengths[:, :, None]
        # A channel with itself, in forms that do not cancel when the loss is small.
        along, against = length, crossing.imag / np.where(k.real == 0, 1, k.real)
        if k.imag.any():
            rate = -2 * np.where(k.imag == 0, 1e-100, k.imag)
            along = np.expm1(rate * length) / rate
        if not k.real.all():
            against = np.where(k.real == 0, length * crossing.real, against)
        if k.shape[1] == 1:
            return along[:, :, None], against[:, :, None]
        own = np.eye(k.shape[1], dtype=bool)[..., None]
        first, second = crossing[:, :, None], crossing[:, :, :, None].conj()
        one, other = k[:, None], k[:, :, None].conj()
        same = (first * second - 1) / np.where(own, 1, 1j * (one - other))
        opposed = (first - second) / np.where(own, 1, 1j * (one + other))
        return np.where(own, along[:, :, None], same), np.where(own, against[:, :, None], opposed)

    @cached_property
    def squares(self) -> tuple[Array, Array]:
        """∫|u|² over each stretch in two parts: each direction alone, and their interference."""
        same, opposed = self._overlaps
        a, b = self.a[:, :, None], self.b[:, :, None]
        a_bar, b_bar = a.conj().swapaxes(2, 3), b.conj().swapaxes(2, 3)
        apart, together = same * (a * a_bar + b * b_bar), opposed * (b * a_bar)
        return apart.real.sum(axis=(2, 3)), 2 * together.real.sum(axis=(2, 3))

    @cached_property
    def means(self) -> Array:
        """The mean of |u|² over each cell: (cell, case)."""
        return np.add(*self.squares).sum(axis=1) / self.lengths.sum(axis=1)

    def of_cell(self, cell: int) -> "Field":
        def part(values: Complex | Array) -> Complex:
            return values[[min(cell, len(values) - 1)]]

        return Field(
            part(self.a), part(self.b), self.k, part(self.crossing), part(self.lengths).real
        )

    def derivatives(self) -> tuple[Complex, Complex, Array]:
        """Of `means`, in a, b and the lengths. A change dz adds the real part of dz times each."""
        same, opposed = self._overlaps
        a, b = self.a[:, :, None], self.b[:, :, None]
        by_a = 2 * (same * a + opposed * b).sum(axis=3).conj()
        by_b = 2 * (same * b + opposed * a).sum(axis=3).conj()
        at_end = np.abs((self.a * self.crossing + self.b).sum(axis=2)) ** 2
        carried = (1j * self.k * self.b * by_b).real.sum(axis=2)
        length = self.lengths.sum(axis=1, keepdims=True)
        by_length = (at_end + carried - self.means[:, None]) / length
        return by_a / length[:, None], by_b / length[:, None], by_length

    def samples(self, count: int) -> tuple[Array, Complex]:
        """Positions and values of the first case, at `count` even steps in each stretch."""
        lengths = np.broadcast_to(self.lengths[..., 0], self.a.shape[:2])
        starts = np.cumsum(lengths).reshape(lengths.shape) - lengths
        steps = np.arange(count + 1) / count
        phases = 1j * (self.k[..., 0] * lengths[..., None])[..., None]
        waves = self.a[..., :1] * np.exp(phases * steps) + self.b[..., :1] * np.exp(
            phases * (1 - steps)
        )
        x, u = starts[..., None] + lengths[..., None] * steps, waves.sum(axis=2)
        return np.append(x[..., :-1], x[-1, -1, -1]), np.append(u[..., :-1], u[-1, -1, -1])
