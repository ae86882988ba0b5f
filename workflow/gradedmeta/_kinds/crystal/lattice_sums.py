"""Lattice sums of the Helmholtz equation, for a lattice in the plane and for a single row.

A lattice sum adds up the cylindrical waves that all the other scatterers send to one. Summed as it
stands, it converges far too slowly. For the plane, Ewald's method splits it at a wavenumber η into
a sum over the lattice points R and one over the reciprocal points G, and the terms of both decay
like Gaussians. A row whose sources are all in phase needs no splitting: Twersky's series has no
terms that cancel, and takes complex frequencies.

Both are reviewed by Linton, "Lattice sums for the Helmholtz equation", SIAM Review 52, 630 (2010).
Lengths are in units of the spacing within a row, and Ω is the wavenumber in those units.
"""

from collections.abc import Callable
from functools import cache

import numpy as np
import scipy  # its parts load on first use, so reading a material stays quick

from gradedmeta._base.types import Array, Complex

_GAUSSIAN_REACH = 6.5  # terms are dropped where their Gaussian is below exp(-_REACH²)
_POWERS = np.arange(32)  # of (Ω / 2η)², which the choice of η keeps below 6
_ROW_POWERS = np.arange(48)  # of (Ω / 4π)², for the diffraction orders from the second on


class LatticeSums:
    """sₙ(Ω) = i⁻ⁿ Σ Yₙ(Ω|R|) exp(inθ + iκR₁) over the points R ≠ 0 of a lattice `separation` by 1.

    They are real. The work is done in three stages: for the lattice, for each κ, and for each Ω.
    """

    def __init__(self, separation: float, order: int, ceiling: float, shift: float = 1) -> None:
        """Prepare for orders n up to `order`, and Ω up to `ceiling`.

        `shift` multiplies η. That must change no sum, which makes it a check.
        """
        self._separation = separation
        # Both halves grow like exp(Ω² / 4η²) and then cancel, so η has to keep up with Ω.
        eta = shift * max(np.sqrt(np.pi / separation), ceiling / 4)
        orders = np.arange(order + 1)[:, None]
        self._eta, self._orders = eta, orders

        # The lattice points R ≠ 0, as complex numbers x + iy.
        points, weights = _half_lattice(separation, 1, _GAUSSIAN_REACH / eta + min(separation, 1))
        points, weights = points[points != 0], weights[points != 0]
        self._along = points.real

        # Order n and power j need ∫₁^∞ t^(s−1) exp(−η²R²t) dt for s = n − j. It is an exponential
        # integral for s ≤ 0, and an incomplete gamma function for s > 0. There is a row for each s.
        reduced = (eta * np.abs(points)) ** 2
        s = orders[1:]
        up_to_zero = scipy.special.expn(1 + _POWERS[::-1, None], reduced)
        above_zero = scipy.special.gamma(s) * scipy.special.gammaincc(s, reduced) / reduced**s
        integrals = np.vstack([up_to_zero, above_zero])
        row_of = orders - _POWERS + _POWERS[-1]
        factorials = scipy.special.factorial(_POWERS)[:, None]
        harmonics = weights * ((2 * eta**2 * points) ** orders).real / -np.pi
        self._near_field = integrals[row_of] / factorials * harmonics[:, None]  # (n, j, points)

        step = 2 * np.pi / separation
        self._reciprocal = _half_lattice(step, 2 * np.pi, 2 * eta * _GAUSSIAN_REACH + step / 2)

    def at(self, phase: float) -> tuple[Callable[[float], Array], Array]:
        """s₀, s₁, s₂, ... as a function of Ω, for the Bloch phase κ × separation, from 0 to π.

        Also their poles, which are the frequencies |κ + G| of the empty lattice's even modes.
        """
        kappa = phase / self._separation
        points, weights = self._reciprocal
        wavevectors = points + kappa  # κ + G, as complex numbers
        poles = np.abs(wavevectors)
        damping = 4 / self._separation * weights * np.exp(-((poles / (2 * self._eta)) ** 2))
        plane_waves = np.vander(wavevectors, len(self._orders), increasing=True).real.T * damping
        bloch_factors = np.cos(kappa * self._along - self._orders * np.pi / 2)
        near_field = np.einsum("njr,nr->nj", self._near_field, bloch_factors)

        def sums(omega: float) -> Array:
            reduced = (omega / (2 * self._eta)) ** 2
            reciprocal_sum = np.exp(reduced) * plane_waves @ (1 / (omega**2 - poles**2))
            direct_sum = near_field @ reduced**_POWERS
            direct_sum[0] -= scipy.special.expi(reduced) / np.pi  # takes out the point R = 0
            return (reciprocal_sum + direct_sum) / float(omega) ** self._orders[:, 0]

        return sums, poles


def _half_lattice(along: float, across: float, reach: float) -> tuple[np.ndarray, Array]:
    """The points x + iy with y ≥ 0 of a lattice `along` by `across`, within `reach` of the origin.

    Also returns their weights: 2 for a point above the axis, which stands for its mirror image too.
    """
    columns = np.arange(-(reach // along), reach // along + 1)
    rows = np.arange(reach // across + 1)
    points = (along * columns + 1j * across * rows[:, None]).ravel()
    points = points[np.abs(points) <= reach]
    return points, np.where(points.imag > 0, 2.0, 1.0)


def row_sums(omega: Complex, count: int) -> Complex:
    """2 Σⱼ Hₙ(jΩ) (Ω/2)ⁿ/n! over j ≥ 1, for the first `count` even n: (cases, count).

    `omega` is (cases,), with 0 < Re Ω < 2π and |Ω| < 3π. The factor (Ω/2)ⁿ/n! keeps every order
    finite at any frequency. Twersky's series has a term for each diffraction order m, and a
    polynomial that holds the singularity of Hₙ at Ω = 0.
    """
    omega = omega[:, None]
    orders = 2 * np.arange(count)
    singular_series, higher_series = _row_series(count)
    powers = np.vander(omega[:, 0] ** 2 / 4, max(count, len(_ROW_POWERS)), increasing=True)
    half_omega_to_n = powers[:, :count]

    # m = 0 travels. m = ±1 decay, and have a branch point at Ω = 2π. The rest are a power series.
    decay = np.sqrt((2 * np.pi - omega) * (2 * np.pi + omega))
    ratio = omega[:, 0] ** 2 / -((2 * np.pi + decay[:, 0]) ** 2)
    first_order = np.vander(ratio, count, increasing=True) / decay
    higher_orders = half_omega_to_n * (powers[:, : len(higher_series)] @ higher_series)
    waves = 2 / omega - 4j * (first_order + higher_orders)
    waves[:, :1] -= 1 + 2j / np.pi * (np.euler_gamma + np.log(omega / (4 * np.pi)))  # n = 0 alone

    singular_part = 1j * (half_omega_to_n @ singular_series)
    return waves * half_omega_to_n * scipy.special.rgamma(orders + 1) + singular_part


@cache
def _row_series(count: int) -> tuple[Array, Array]:
    """The coefficients of the two series in `row_sums`, each (powers of (Ω/2)², orders).

    The first is the singular part. For the order 2h and the power p ≤ h, its coefficient is
    −(2/π) ζ(2h − 2p) (2h − p − 1)! / (p! (2h)!). The second sums the diffraction orders m ≥ 2.
    """
    half_orders = np.arange(count)
    p, h = np.nonzero((half_orders[:, None] <= half_orders) & (half_orders > 0))
    log_factorials = scipy.special.gammaln(2 * h - p) - (
        scipy.special.gammaln(p + 1) + scipy.special.gammaln(2 * h + 1)
    )
    singular = np.zeros((count, count))
    singular[p, h] = -2 / np.pi * scipy.special.zeta(2.0 * (h - p)) * np.exp(log_factorials)

    exponent = 2 * (half_orders + _ROW_POWERS[:, None])
    tails = scipy.special.zeta(exponent + 1.0, 2)  # Σ m^−(exponent + 1) over m ≥ 2
    tails[0, 0] = -1  # the harmonic series from 2, less that from 1, which the logarithm stands for
    binomials = scipy.special.binom(exponent, _ROW_POWERS[:, None])
    higher = binomials * tails * (2 * np.pi) ** -(exponent + 1.0)
    return singular, higher * (-1.0) ** half_orders
