"""The S-matrix of a reciprocal two-port, and the power that it keeps.

The waves a that enter its faces leave as S a, so it absorbs a†(1 − S†S)a. Time goes as exp(−iωt).
With one channel, the blocks of an `SMatrix` are plain arrays here, all of any one shape.
"""

import numpy as np

from gradedmeta._base.types import Array, Complex
from gradedmeta._waves.chain import Form, SMatrix

NOISE = 0.01  # by which a simulation may be off in S, before it is taken to be wrong


def from_abcd(a: Complex, b: Complex, c: Complex, d: Complex) -> SMatrix:
    """With b and c relative to the ports' impedance (Pozar, Microwave Engineering, table 4.2)."""
    scale = 1 / (a + b + c + d)
    return SMatrix((a + b - c - d) * scale, 2 * scale, (d + b - c - a) * scale)


def product(left: SMatrix, right: SMatrix) -> Form:
    """left† right, for a pair whose product is Hermitian."""
    l11, l21, l22 = (each.conj() for each in left)
    through = l21 * right.s21
    m11, m22 = (l11 * right.s11 + through).real, (l22 * right.s22 + through).real
    return Form(m11, l11 * right.s21 + l21 * right.s22, m22)


def returned_powers(s: SMatrix) -> tuple[Array, Array]:
    """The least and the most of the power that comes back out: the eigenvalues of S†S."""
    m11, m12, m22 = product(s, s)
    mean, spread = (m11 + m22) / 2, np.sqrt(((m11 - m22) / 2) ** 2 + m12.real**2 + m12.imag**2)
    return mean - spread, mean + spread


def has_loss(s: SMatrix) -> bool:
    """Whether it loses clearly more anywhere than noise makes it gain."""
    least, most = returned_powers(s)
    return bool(1 - least.min() > 3 * max(most.max() - 1, 1e-12))


def passive(s: SMatrix, is_lossless: bool) -> SMatrix:
    """The nearest S-matrix with no gain, or with no loss either.

    That is S f(S†S), where f(λ) = λ^(−1/2) for each eigenvalue that must become 1, and else 1.
    A function of a 2 × 2 matrix is the straight line through its values at the two eigenvalues.
    """
    (m11, m12, m22), (low, high) = product(s, s), returned_powers(s)
    f_low, f_high = (np.maximum(each, 1e-9 if is_lossless else 1) ** -0.5 for each in (low, high))
    slope = (f_high - f_low) / np.maximum(high - low, 1e-300)
    f11, f12, f22 = f_low + slope * (m11 - low), slope * m12, f_low + slope * (m22 - low)
    s11 = s.s11 * f11 + s.s21 * f12.conj()
    return SMatrix(s11, s.s11 * f12 + s.s21 * f22, s.s21 * f12 + s.s22 * f22)


def runs_backwards(below: SMatrix, middle: SMatrix, above: SMatrix) -> bool:
    """Whether S, at three rising frequencies each time, seems to be in the other sign convention.

    A causal S turns anticlockwise here, both about the origin and along its own curve.
    """
    before, now, after = np.array([below, middle, above])
    about_the_origin = np.sum((now.conj() * (after - before)).imag)
    along_the_curve = np.sum(((now - before).conj() * (after - now)).imag)
    return bool(about_the_origin < -1e-9 and along_the_curve < 0)
