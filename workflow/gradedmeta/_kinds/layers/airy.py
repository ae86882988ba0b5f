"""R and T of a stack by Airy's recursion, which keeps no field: the quick way to a spectrum.

Let Γ be the reflection of all that lies behind a layer, and r that of the face before it. Then

    Γ′ = (r + Γ exp(2ikd)) / (1 + r Γ exp(2ikd))

(Born and Wolf, *Principles of Optics*, on a homogeneous film). Γ is kept as a numerator and a
denominator, so no step divides, and the denominators multiply up to the one that T needs.
"""

from typing import NamedTuple

import numpy as np

from gradedmeta._base.types import Array, Complex, Indices

_BLOCK = 24  # layers between rescalings: too few to overflow, and they stay in the cache
_MARKS = 2**14  # round the unit circle: so many that two terms of a series reach from the nearest
_STEP = 2 * np.pi / _MARKS
_CIRCLE = np.exp(2j * np.pi * np.fft.fftfreq(_MARKS))


class LayerWaves(NamedTuple):
    """A stack at some frequencies, with each distinct substance and face worked out once."""

    wavenumbers: Complex  # (substances, cases), in 1/m
    impedances: Complex  # (substances, cases)
    substance_of: Indices  # each layer's row in those two
    reflections: Complex  # (faces, cases), for a wave from the left
    transmissions: Complex  # (faces, cases), of the amplitude √Z u
    face_of: Indices  # the row of the face before each layer, and of the last face
    incident_impedance: Complex  # (cases)
    exit_power: Array | float  # of a unit amplitude in the substrate


def layer_waves(
    k: Complex, impedances: Complex, substance_of: Indices, front: Complex, behind: Complex | None
) -> LayerWaves:
    """Between the impedances `front` and `behind`, or a wall, with Fresnel's coefficients

    r = (Z₁ − Z₂) / (Z₁ + Z₂),    t = 2 √(Z₁Z₂) / (Z₁ + Z₂).
    """
    last = front if behind is None else behind
    # The media outside are numbered after the substances, and a face by the two that it parts.
    both_sides, count = np.vstack([impedances, front, last]), len(impedances) + 2
    in_turn = np.concatenate([[count - 2], substance_of, [count - 1]])
    faces, face_of = np.unique(in_turn[:-1] * count + in_turn[1:], return_inverse=True)
    left, right = both_sides[faces // count], both_sides[faces % count]
    r, t = (left - right) / (left + right), 2 * np.sqrt(left) * np.sqrt(right) / (left + right)
    if behind is None:  # u is a displacement, which a wall holds at 0
        r[face_of[-1]], t[face_of[-1]] = -1, 0
    exit_power = np.abs(last.real) / np.abs(last)  # never −0, in total reflection
    return LayerWaves(k, impedances, substance_of, r, t, face_of, front, exit_power)


def _on_circle(steps: Array, size: Array | float) -> Complex:
    """`size` × exp(iφ) to rounding, for φ = `steps` × `_STEP`, which is overwritten.

    With φ = m + δ and m the nearest mark, it is exp(im) (1 − δ²/2 + iδ − iδ³/6). Without AVX-512,
    NumPy takes sines and tangents one at a time, and a spectrum would spend most of its time there.
    """
    nearest = np.rint(steps)
    steps -= nearest
    with np.errstate(invalid="ignore"):  # a phase that overflows an integer has no digits left
        marks = nearest.astype(np.int64)
    marks &= _MARKS - 1
    result, squared = np.empty(steps.shape, complex), np.square(steps)
    steps *= _STEP - squared * (_STEP**3 / 6)
    np.multiply(size, 1 - squared * (_STEP**2 / 2), out=result.real)
    np.multiply(size, steps, out=result.imag)
    result *= _CIRCLE.take(marks)
    return result


def airy_powers(stack: LayerWaves, thickness: Array) -> tuple[Array, Array]:
    """R and T for each case, of layers whose thicknesses are (layers, cases or 1), in m."""
    wavenumbers = stack.wavenumbers
    turning, fading = 2 / _STEP * wavenumbers.real, -2 * wavenumbers.imag
    fades = fading.any(axis=1)
    distinct = list(stack.reflections)
    reflections = [distinct[face] for face in stack.face_of.tolist()]

    numerator = reflections.pop().copy()
    denominator, returned = np.ones_like(numerator), np.empty_like(numerator)
    log_scale = np.zeros(numerator.size)  # makes up for every rescaling of the two
    for end in range(len(thickness), 0, -_BLOCK):
        block = slice(max(end - _BLOCK, 0), end)
        substances = stack.substance_of[block]
        kept: Array | float = 1.0
        if (lossy := fades[substances]).any():  # exp is dear, so clear layers are spared it
            kept = np.ones((substances.size, numerator.size))
            kept[lossy] = np.exp(fading[substances[lossy]] * thickness[block][lossy])
        round_trips = _on_circle(turning[substances] * thickness[block], kept)
        for round_trip in round_trips[::-1]:
            # In place, since new arrays would cost as much as the arithmetic.
            reflection = reflections.pop()
            np.multiply(round_trip, numerator, out=returned)
            np.multiply(reflection, denominator, out=numerator)
            numerator += returned
            returned *= reflection
            denominator += returned
        size = np.abs(denominator)
        log_scale += np.log(size)
        numerator *= 1 / size
        denominator *= 1 / size

    # |t| is the product of the faces' transmissions and the layers' decays, over the denominator.
    with np.errstate(divide="ignore"):  # a wall lets nothing through
        log_faces = np.log(np.abs(stack.transmissions))
    log_through = (np.bincount(stack.face_of)[:, None] * log_faces).sum(axis=0)
    total_thickness = np.zeros((len(wavenumbers), thickness.shape[1]))
    np.add.at(total_thickness, stack.substance_of, thickness)
    decay = (wavenumbers.imag * total_thickness).sum(axis=0)
    transmittance = np.exp(2 * (log_through - decay - log_scale)) * stack.exit_power
    return np.abs(numerator) ** 2, transmittance
