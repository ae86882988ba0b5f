"""The paper's formulas for a layered cell: T in closed form and as an integral, and the bands."""

from math import cos, sin

import numpy as np
from numpy.typing import ArrayLike

from gradedmeta._base.types import Array
from gradedmeta._kinds.layers.cell_problem import standing_wave
from gradedmeta._kinds.layers.layers import Layers, frequency_at, transfer_matrix
from gradedmeta._waves.edges import Edge


def cell_problem_T(cell: Layers, edge: Edge) -> float | None:
    """T = ∫ Z c (U₀² + U₀U₁' − U₁U₀') / ∫ (Z/c) U₀², or None at a closed gap.

    For Z c = 1 this is the paper's integral, after one integration by parts. U₁ = W − x U₀, with
    W the solution at omega0 that gives U₁ the parity of U₀. The upper integrand then reduces to
    the Wronskian of U₀ and W, a constant. T has the units of a speed squared.
    """
    if edge.side == "closed":
        return None
    cell = Layers(cell.thickness, cell.speed, cell.impedance / cell.typical_impedance)
    wave = standing_wave(cell, edge)
    # W solves jump @ W = parity L U₀. The matrix has rank one, so its transpose inverts it.
    jump = transfer_matrix(cell, np.longdouble(edge.omega0)) - edge.parity * np.eye(2)
    partner = edge.parity * cell.length * (jump.T @ wave) / np.sum(jump**2)
    wronskian = edge.omega0 * (wave[0] * partner[1] - wave[1] * partner[0])
    return float(cell.length * wronskian / np.sum(cell.impedance * cell.phases(1.0)))


def closed_form_T(contrast: float, edge: Edge) -> float | None:
    """The paper's formula for T, or None at a closed gap.

    Gaps close where sin Ω = sin rΩ = 0, which makes the formula 0/0, and at r = 1, where its
    denominator always vanishes. It is regular everywhere else.
    """
    if edge.side == "closed":
        return None
    first, second = edge.omega0, contrast * edge.omega0
    mean, half = (first + second) / 2, edge.omega0 * (1 - contrast) / 2
    one, other = (sin(mean), -sin(half)) if edge.parity > 0 else (cos(mean), cos(half))
    # Two factors are rewritten, since as printed they lose twice the digits near a closing or at
    # high contrast: cos Ω ∓ cos rΩ as a product, and ±sin Ω sin rΩ by the dispersion relation.
    cosines = 2 * one * other
    sine_product = -(one**2 + other**2) * 2 / (contrast + 1 / contrast)
    sines = contrast * sin(first) - edge.parity * sin(second)
    return 4 * first * sine_product / (sines * cosines)


def bloch_bands(cell: Layers, kappa: ArrayLike, bands: int) -> Array:
    """ω of the first bands at the Bloch wavenumbers `kappa`, shaped (bands, wavenumbers)."""
    cycles = np.atleast_1d(kappa) * cell.length / (2 * np.pi)
    folded = 2 * np.abs(cycles - np.rint(cycles))  # |κ|L/π in the first Brillouin zone
    bands_below = np.arange(bands)[:, None]
    # Bands 1, 3, ... rise with |κ|, and bands 2, 4, ... fall.
    rotation = bands_below + np.where(bands_below % 2, 1 - folded, folded)
    # A band's bottom is the top of the gap below it.
    is_bottom = rotation == bands_below
    return frequency_at(cell, rotation, highest=is_bottom).astype(float)
