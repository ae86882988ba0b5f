"""A wave sent from the left through a finite stack between two half-spaces."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gradedmeta._base.errors import ConvergenceError, InputError
from gradedmeta._base.types import Array, Indices
from gradedmeta._cells.layered.layers import Layers, layer_matrices, positive
from gradedmeta._cells.layered.propagation import mirrored, scan

ENERGY_TOLERANCE = 1e-10
# Layers × frequencies solved at a time: few enough to stay in the processor's cache.
_BLOCK = 2**15


@dataclass(frozen=True, eq=False)
class Scattering:
    """The response to the wave exp(ikx − iωt), one entry a frequency.

    `r` is taken at the first face and `t` at the last. `states` is (2, frequencies, interfaces)
    and holds u and Z c u'/ω.
    """

    r: NDArray[np.complex128]
    t: NDArray[np.complex128]
    reflectance: Array
    transmittance: Array
    states: NDArray[np.complex128]


def scatter(
    layers: Layers,
    omega: ArrayLike,
    left_impedance: float,
    right_impedance: float,
    interfaces: ArrayLike = (),
) -> Scattering:
    """Reflection, transmission, and the state at `interfaces`, numbered 0 to len(layers)."""
    frequencies = positive("frequency", omega).ravel()
    left, right = positive("half-space's impedance", [left_impedance, right_impedance])
    faces = np.array(interfaces, dtype=np.intp, ndmin=1)
    if np.any((faces < 0) | (faces > len(layers))):
        raise InputError(f"The interfaces of this stack are numbered 0 to {len(layers)}.")

    r, t = np.empty((2, frequencies.size), dtype=complex)
    states = np.empty((2, frequencies.size, faces.size), dtype=complex)
    backwards, step = layers[::-1], max(1, _BLOCK // len(layers))
    pending = np.arange(frequencies.size)
    # r and t are found separately, so the energy balance shows which frequencies need more digits.
    for precision in (np.float64, np.longdouble):
        for first in range(0, pending.size, step):
            block = pending[first : first + step]
            r[block], t[block], states[:, block] = _solve(
                backwards, frequencies[block].astype(precision), left, right, faces
            )
        reflectance, transmittance = np.abs(r) ** 2, np.abs(t) ** 2 * right / left
        pending = np.flatnonzero(~(np.abs(reflectance + transmittance - 1) <= ENERGY_TOLERANCE))
        if pending.size == 0:
            return Scattering(r, t, reflectance, transmittance, states)
    raise ConvergenceError(
        f"The resonance at ω = {frequencies[pending[0]]:.17g} is too sharp for the stack's "
        f"energy balance to hold to {ENERGY_TOLERANCE:g}."
    )


def _solve(
    backwards: Layers, omega: Array, left: float, right: float, faces: Indices
) -> tuple[NDArray, NDArray, NDArray]:
    """Start from the transmitted wave alone: it grows towards the source, so errors do not."""
    matrices = layer_matrices(backwards.phases(omega), backwards.impedance)
    leaving = np.outer([1, 1j * right], np.ones_like(omega))
    states, powers = scan(matrices, mirrored(leaving), everywhere=faces.size > 0)
    u, flux = mirrored(states[..., -1])
    incident, reflected = (u - 1j * flux / left) / 2, (u + 1j * flux / left) / 2
    sizes = np.ldexp(1.0, powers[:, -1 - faces] - powers[:, -1:]) / incident[:, None]
    transmitted = np.ldexp(1.0, -powers[:, -1]) / incident
    return reflected / incident, transmitted, mirrored(states[..., -1 - faces]) * sizes
