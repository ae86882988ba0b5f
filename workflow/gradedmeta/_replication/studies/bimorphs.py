"""Two bimorphs that Erturk and Inman measured, solved from their dimensions.

The sources are Smart Mater. Struct. 18, 025009 (2009) and Proc. IMechE I 225, 485 (2011). We have
opened neither, so every figure is second-hand. They fitted each damping ratio 1/2Q to their own
measurements, and a peak's power goes about as its inverse. The resonances owe nothing to that fit.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from gradedmeta._base.types import Row
from gradedmeta._kinds.harvester.bimorph import Bimorph, Ply
from gradedmeta._kinds.harvester.material import VACUUM_PERMITTIVITY

_BRASS, _ONE_G = Ply(0.14e-3, 105e9, 9000), 9.80665


class Measured(NamedTuple):
    """A cantilever in SI, with the figures that were published for it."""

    section: Bimorph
    length: float
    tip_mass: float
    resonances: tuple[float, float]  # shorted and open, in Hz
    powers: dict[float, float]  # in mW, by the load, as driven at each of those


BIMORPHS = {
    "2009": Measured(
        Bimorph(
            0.0318, _BRASS, Ply(0.26e-3, 66e9, 7800), -190e-12 * 66e9, 1500 * VACUUM_PERMITTIVITY,
            loss=2 * 0.027,
        ),
        0.0508, 0.012, (45.6, 48.4), {35e3: 23.9, 186e3: 23.9},
    ),
    "2011": Measured(
        Bimorph(0.0064, _BRASS, Ply(0.265e-3, 60.6e9, 7500), -16.6, 25.55e-9, loss=2 * 0.0088),
        0.02453, 0.0, (502.5, 524.7), {},
    ),
}  # fmt: skip


def bimorph_rows() -> list[Row]:
    """A row for each published figure, beside ours."""
    return [
        {"source": f"Erturk and Inman {year}", "quantity": quantity, "unit": unit}
        | {"published": published, "ours": ours, "difference": ours / published - 1}
        | {"fitted_damping_ratio": bimorph.section.loss / 2, "provenance": "second-hand"}
        for year, bimorph in BIMORPHS.items()
        for quantity, unit, published, ours in _figures(bimorph)
    ]


def _figures(bimorph: Measured) -> Iterator[tuple[str, str, float, float]]:
    """Each quantity and its unit, with the published value and ours."""
    section, length, tip_mass, resonances, powers = bimorph
    springs = np.array([0, section.theta**2 / section.capacitance(length)])
    hertz = section.resonance(np.array(length), np.array(tip_mass), springs) / (2 * np.pi)
    for circuit, published, ours in zip(("shorted", "open"), resonances, hertz, strict=True):
        yield f"resonance, {circuit}", "Hz", published, float(ours)
    for at, (load, published) in zip(resonances, powers.items(), strict=False):
        ours = 1e3 * _power(bimorph, load, at)
        yield f"power in {load / 1e3:g} kΩ, at {at:g} Hz", "mW", published, ours


def _power(bimorph: Measured, load: float, hertz: float) -> float:
    """|v|²/load in W, for a base that is shaken by 1 g. That is twice the mean power."""
    section, length, omega = bimorph.section, np.array(bimorph.length), np.array(2 * np.pi * hertz)
    spring = section.tip_spring(omega, length, np.array(load))
    bending = section.bending(omega, length, bimorph.tip_mass, spring)
    slope = bending.slope / bending.determinant * _ONE_G / omega**2
    return float(-omega * spring.imag * np.abs(slope) ** 2)
