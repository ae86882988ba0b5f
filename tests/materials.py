"""Materials for the tests of devices, and slow, plain solvers that share nothing with ours."""

from pathlib import Path

import mpmath as mp
import numpy as np
import yaml

from gradedmeta._api.request import ask
from gradedmeta._materials.material import read_material

REFERENCE = Path(__file__).parent / "reference" / "devices"
EXAMPLES = Path(__file__).parents[1] / "examples"
LIGHT = 299792458.0
DUCT, BEAM, CRYSTAL, DAMPED, COATING = (
    REFERENCE / f"{name}.yaml" for name in ("duct", "beam", "crystal", "damped_stack", "coating")
)
BRAGG, STEEL = EXAMPLES / "bragg_mirror.yaml", EXAMPLES / "steel_epoxy.yaml"


def keys(path, **resonator):
    """A file's keys, with some of the resonator's changed."""
    found = yaml.safe_load(path.read_text())
    return found | ({"resonator": found["resonator"] | resonator} if resonator else {})


def question(material, family="monotonic", **options):
    return ask(read_material(material), family, **options)


def dense(material, parts, hertz):
    """R, T and the field of a duct or a beam, from one system for all the resonators."""
    omega, resonator = 2 * np.pi * hertz, material["resonator"]
    ratio = hertz / parts.frequency_hz.to_numpy()
    damping = 1j * ratio / (resonator.get("quality") or np.inf)
    x = parts.position_m.to_numpy()
    if "duct" in material:
        k = omega / material["duct"]["speed"]
        strength = k**2 * resonator["volume"] / material["duct"]["area"] / (1 - ratio**2 - damping)
        far, near = 1j / (2 * k), 0
        if material.get("substrate") == "rigid":  # the wall is a mirror
            x, strength = np.r_[x, 2 * x.size * material["period"] - x], np.tile(strength, 2)
    else:
        beam = material["beam"]
        bending = beam["youngs_modulus"] * beam["width"] * beam["height"] ** 3 / 12
        k = (beam["density"] * beam["width"] * beam["height"] * omega**2 / bending) ** 0.25
        strength = resonator["mass"] * omega**2 * (1 - damping) / (1 - ratio**2 - damping)
        far, near = 1j / (4 * bending * k**3), -1 / (4 * bending * k**3)
    echo = np.exp(2j * k * len(parts) * material["period"]) * (x.size > len(parts))

    def green(at):
        distance = np.abs(at[:, None] - x)
        return (far * np.exp(1j * k * distance) + near * np.exp(-k * distance)) * strength

    def incident(at):
        return np.exp(1j * k * at) + echo * np.exp(-1j * k * at)

    local = np.linalg.solve(np.eye(x.size) - green(x), incident(x))
    r = echo + far * (strength * local) @ np.exp(1j * k * x)
    t = 0 if echo else 1 + far * (strength * local) @ np.exp(-1j * k * x)
    return abs(r) ** 2, abs(t) ** 2, lambda at: incident(at) + green(at) @ local


def shot(parts, omega, left, right):
    """An acoustic stack in mpmath, from a unit wave that leaves it (or a wall, if `right` is None).

    Gives the incident and the reflected amplitude, and each layer's ∫|u|².
    """
    u, flux = (mp.mpc(1), 1j * right) if right else (mp.mpc(0), mp.mpc(1))
    squares = []
    for layer in reversed(parts.to_dict("records")):
        speed = layer["speed_m_s"] * mp.sqrt(1 - 1j * np.nan_to_num(layer.get("loss_factor", 0)))
        impedance, length = layer["density_kg_m3"] * speed, layer["thickness_m"]
        cos, sin = mp.cos(omega * length / speed), mp.sin(omega * length / speed)
        u, flux = u * cos - flux * sin / impedance, u * impedance * sin + flux * cos
        v, wave = flux / impedance, sin * cos * speed / omega  # true without loss only
        square = (abs(u) ** 2 * (length + wave) + abs(v) ** 2 * (length - wave)) / 2
        squares.append(mp.re(square + mp.re(u * mp.conj(v)) * sin**2 * speed / omega))
    return (u - 1j * flux / left) / 2, (u + 1j * flux / left) / 2, squares[::-1]
