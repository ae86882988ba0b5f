"""Lattice sums of the Helmholtz equation, for a lattice in the plane and for a single row.

The first are by Ewald's method, whose terms decay like Gaussians. A row whose sources are all in
phase needs no splitting: Twersky's series has no terms that cancel, and takes complex frequencies.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy import special

from gradedmeta._base.types import Array
from gradedmeta._cells.matrices import Complex

_REACH = 6.5  # terms are dropped where their Gaussian is below exp(-_REACH²)
_POWERS = np.arange(32)  # of (Ω / 2η)², which the choice of η keeps below 6
_ROW_POWERS = np.arange(48)  # of (Ω / 4π)², for the diffraction orders from the second on


@dataclass(frozen=True)
class BlochSums:
    """sₙ(Ω) = i⁻ⁿ Σ Yₙ(Ω|R|) exp(inθ + iκR₁) over the lattice points R ≠ 0. They are real."""

    split: float
    poles: Array  # the frequencies |κ + G| of the empty lattice's even modes
    plane_waves: Array  # order by pole
    near_field: Array  # order by power of (Ω / 2η)²

    def __call__(self, omega: float) -> Array:
        reduced = (omega / (2 * self.split)) ** 2
        sums = np.exp(reduced) * self.plane_waves @ (1 / (omega**2 - self.poles**2))
        sums += self.near_field @ reduced**_POWERS
        sums[0] -= special.expi(reduced) / np.pi
        return sums / omega ** np.arange(len(sums), dtype=float)


class LatticeSums:
    """The part of the sums that depends on neither Ω nor κ, for a lattice `separation` by 1."""

    def __init__(self, separation: float, order: int, ceiling: float, shift: float = 1) -> None:
        """Good for orders up to `order` and Ω up to `ceiling`. `shift` must change no sum."""
        self._separation = separation
        # Both halves grow like exp(Ω² / 4η²) and then cancel, so η has to keep up with Ω.
        self._split = split = shift * max(np.sqrt(np.pi / separation), ceiling / 4)
        self._orders = orders = np.arange(order + 1)[:, None]

        points, weights = _half_lattice(separation, 1, _REACH / split + min(separation, 1))
        points, weights = points[points != 0], weights[points != 0]
        self._along = points.real
        reduced = (split * np.abs(points)) ** 2
        # integrals[s] = ∫₁^∞ t^(s−1) exp(−η²R²t) dt, for s = n − j from its least value up
        positive = orders[1:]
        integrals = np.vstack(
            [
                special.expn(1 + _POWERS[::-1, None], reduced),
                special.gamma(positive) * special.gammaincc(positive, reduced) / reduced**positive,
            ]
        )
        harmonics = weights * ((2 * split**2 * points) ** orders).real / -np.pi
        self._near_field = (
            integrals[orders - _POWERS + _POWERS[-1]]
            / special.factorial(_POWERS)[:, None]
            * harmonics[:, None]
        )
        step = 2 * np.pi / separation
        self._reciprocal = _half_lattice(step, 2 * np.pi, 2 * split * _REACH + step / 2)

    def at(self, phase: float) -> BlochSums:
        """The sums for the Bloch phase κ × separation, from 0 to π."""
        wavenumber = phase / self._separation
        points, weights = self._reciprocal
        waves = points + wavenumber
        poles = np.abs(waves)
        damping = 4 / self._separation * weights * np.exp(-((poles / (2 * self._split)) ** 2))
        phases = np.cos(wavenumber * self._along - self._orders * np.pi / 2)
        return BlochSums(
            self._split,
            poles,
            np.vander(waves, len(self._orders), increasing=True).real.T * damping,
            np.einsum("njr,nr->nj", self._near_field, phases),
        )


def _half_lattice(along: float, across: float, reach: float) -> tuple[np.ndarray, Array]:
    """Complex points within `reach`, on or above the axis, weighted to stand for their images."""
    columns = np.arange(-(reach // along), reach // along + 1)
    rows = np.arange(reach // across + 1)
    points = (along * columns + 1j * across * rows[:, None]).ravel()
    points = points[np.abs(points) <= reach]
    return points, np.where(points.imag > 0, 2.0, 1.0)


def row_sums(omega: Complex, count: int) -> Complex:
    """2 Σⱼ Hₙ(jΩ) (Ω/2)ⁿ/n! over j ≥ 1, for the first `count` even n: (cases, count).

    Good for 0 < Re Ω < 2π and |Ω| < 3π. The factor keeps every order finite at any frequency.
    """
    omega = omega[:, None]
    orders = 2 * np.arange(count)
    near, far = _row_series(count)
    powers = np.vander(omega[:, 0] ** 2 / 4, max(count, len(_ROW_POWERS)), increasing=True)
    decay = np.sqrt((2 * np.pi - omega) * (2 * np.pi + omega))
    first_order = (
        np.vander(omega[:, 0] ** 2 / -((2 * np.pi + decay[:, 0]) ** 2), count, True) / decay
    )
    waves = 2 / omega - 4j * (first_order + powers[:, :count] * (powers[:, : len(far)] @ far))
    waves[:, :1] -= 1 + 2j / np.pi * (np.euler_gamma + np.log(omega / (4 * np.pi)))
    return waves * powers[:, :count] * special.rgamma(orders + 1) + 1j * (powers[:, :count] @ near)


@cache
def _row_series(count: int) -> tuple[Array, Array]:
    """Coefficients, power of (Ω/2)² by order: of the singular part, and of the higher orders."""
    half = np.arange(count)
    power, n = np.nonzero((half[:, None] <= half) & (half > 0))
    near = np.zeros((count, count))
    ratio = special.gammaln(2 * n - power) - special.gammaln([power + 1, 2 * n + 1]).sum(axis=0)
    near[power, n] = -2 / np.pi * special.zeta(2.0 * (n - power)) * np.exp(ratio)
    exponent = 2 * (half + _ROW_POWERS[:, None])
    tails = special.zeta(exponent + 1.0, 2)
    tails[0, 0] = -1  # the harmonic series from 2, less that from 1, which the logarithm stands for
    far = special.binom(exponent, _ROW_POWERS[:, None]) * tails * (2 * np.pi) ** -(exponent + 1.0)
    return near, far * (-1.0) ** half
