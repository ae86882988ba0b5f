"""The paper's cell: two layers of unit thickness, with speeds 1 and 1/r."""

from math import cos, inf, sin

from gradedmeta._base.errors import InputError
from gradedmeta._cells.capabilities import Edge
from gradedmeta._cells.layered.kind import Layered
from gradedmeta._cells.layered.layers import Layers
from gradedmeta._cells.layered.media import Medium


def two_phase_cell(contrast: float) -> Layers:
    """Its thicknesses, speeds and impedances 1/c, for the contrast r."""
    if not 0 < contrast < inf:
        raise InputError(f"The contrast must be a positive, finite number, not {contrast}.")
    return Layers([1, 1], [1, 1 / contrast], [1, contrast])


def two_phase_stack(contrast: float) -> Layered:
    """The same as a kind of material, in the medium of its first layer."""
    first, second = (Medium(speed=speed) for speed in two_phase_cell(contrast).speed.tolist())
    return Layered([1.0, 1.0], [first, second], first, first)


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
