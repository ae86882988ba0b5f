"""A stack by plain transfer matrices, with no S-matrices: the check on the chain."""

import numpy as np

from gradedmeta._base.types import Array, Complex
from gradedmeta._kinds.layers.layers import apply, layer_matrices
from gradedmeta._waves.capabilities import SecondOpinion


def by_transfer_matrices(
    thickness: Array, k: Complex, z: Complex, front: Complex, behind: Complex | None
) -> SecondOpinion:
    """R, T, and the field of a unit wave.

    Each layer has a thickness, and a wavenumber k and an impedance z: (layers, cases). `front` and
    `behind` are the impedances outside, (cases,), and None is a wall. The state (u, z u′/k) is
    continuous, and is carried back from the wave that leaves. This overflows in a long stack.
    """
    states = np.empty((2, thickness.size + 1, front.size), dtype=complex)
    states[0, -1], states[1, -1] = (0, 1j * front) if behind is None else (1, 1j * behind)
    for j in reversed(range(thickness.size)):
        states[:, j] = apply(layer_matrices(-k[j] * thickness[j], z[j]), states[:, j + 1])
    u, flux = states[:, 0]
    incident, reflected = (u - 1j * flux / front) / 2, (u + 1j * flux / front) / 2
    starts = np.cumsum(thickness) - thickness

    def field(case: int, at: Array) -> Complex:
        j = np.searchsorted(starts, at, "right") - 1
        onward = layer_matrices(k[j, case] * (at - starts[j]), z[j, case])
        return apply(onward, states[:, j, case])[0] / incident[case]

    transmittance = (0 if behind is None else behind.real) / front.real / abs(incident) ** 2
    reflectance = abs(reflected / incident) ** 2
    return SecondOpinion("transfer matrices", 1e-9, reflectance, transmittance, field)
