"""Slow, plain solvers that share nothing with the chain, for validation."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from gradedmeta._base.types import Array


class Solved(NamedTuple):
    reflectance: float
    transmittance: float
    field: Callable[[Array], NDArray]  # of a unit wave, at any positions in the device


def dense(material: Mapping[str, Any], parts: Any, hertz: float) -> Solved:
    """A duct or a beam, from its file's keys in SI, as one system for all the resonators."""
    omega, resonator = 2 * np.pi * hertz, material["resonator"]
    x, ratio = np.asarray(parts["position_m"]), hertz / np.asarray(parts["frequency_hz"])
    damping, length = 1j * ratio / (resonator.get("quality") or np.inf), x.size * material["period"]
    is_closed = material.get("substrate") == "rigid"
    if "duct" in material:
        k = omega / material["duct"]["speed"]
        strength = k**2 * resonator["volume"] / material["duct"]["area"] / (1 - ratio**2 - damping)
        far, near = 1j / (2 * k), 0
    else:
        beam = material["beam"]
        bending = beam["youngs_modulus"] * beam["width"] * beam["height"] ** 3 / 12
        k = (beam["density"] * beam["width"] * beam["height"] * omega**2 / bending) ** 0.25
        strength = resonator["mass"] * omega**2 * (1 - damping) / (1 - ratio**2 - damping)
        far, near = 1j / (4 * bending * k**3), -1 / (4 * bending * k**3)
    if is_closed:  # the wall is a mirror
        x, strength = np.r_[x, 2 * length - x], np.tile(strength, 2)
    echo = np.exp(2j * k * length) * is_closed

    def green(at: Array) -> NDArray:
        distance = np.abs(at[:, None] - x)
        return (far * np.exp(1j * k * distance) + near * np.exp(-k * distance)) * strength

    def incident(at: Array) -> NDArray:
        return np.exp(1j * k * at) + echo * np.exp(-1j * k * at)

    local = np.linalg.solve(np.eye(x.size) - green(x), incident(x))
    r = echo + far * (strength * local) @ np.exp(1j * k * x)
    t = 0 if is_closed else 1 + far * (strength * local) @ np.exp(-1j * k * x)
    return Solved(abs(r) ** 2, abs(t) ** 2, lambda at: incident(at) + green(at) @ local)


def transferred(thickness: Array, speed: NDArray, impedance: NDArray, hertz: float) -> Solved:
    """Layers, by a transfer matrix each. Speeds and impedances include the media on both sides."""
    k, z = 2 * np.pi * hertz / speed[1:-1], impedance[1:-1]

    def matrix(layer: int, distance: float) -> NDArray:
        cos, sin = np.cos(k[layer] * distance), np.sin(k[layer] * distance)
        return np.array([[cos, sin / z[layer]], [-z[layer] * sin, cos]])

    states = [np.array([1, 1j * impedance[-1]])]  # backwards, from the wave that leaves
    for layer in reversed(range(thickness.size)):
        states.insert(0, matrix(layer, -thickness[layer]) @ states[0])
    u, flux = states[0]
    incident, reflected = ((u + sign * 1j * flux / impedance[0]) / 2 for sign in (-1, 1))
    starts = np.cumsum(thickness) - thickness

    def field(at: Array) -> NDArray:
        places = zip(np.searchsorted(starts, at, "right") - 1, at, strict=True)
        return np.array([matrix(j, x - starts[j])[0] @ states[j] for j, x in places]) / incident

    through = impedance[-1].real / impedance[0].real / abs(incident) ** 2
    return Solved(abs(reflected / incident) ** 2, through, field)
