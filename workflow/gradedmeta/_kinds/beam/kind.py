"""Bending waves on an endless beam that carries masses on springs and dashpots.

    EI w⁗ − ρA ω² w = Σ m ω² w δ(x − xⱼ) (1 − iν/Q) / (1 − ν² − iν/Q).

`host` has the left side. A resonator's response is |w ν²/D|², its spring's squared stretch.
"""

from dataclasses import dataclass

import numpy as np

from gradedmeta._base.types import Array, Columns, Complex
from gradedmeta._base.units import DAMPING, MASS, STIFFNESS
from gradedmeta._kinds.beam.host import BeamHost
from gradedmeta._waves.kind import Outline
from gradedmeta._waves.parts import QUALITY, TUNING, Column, Given, Parts
from gradedmeta._waves.resonators.row import FIRST_COLUMNS
from gradedmeta._waves.resonators.tuned import TunedResonators


@dataclass(frozen=True, eq=False, kw_only=True)
class Beam(BeamHost, TunedResonators):
    """Each resonator has this mass, in kg, unless a table gives another."""

    mass: float

    columns = (
        *FIRST_COLUMNS,
        TUNING,
        Column("mass", MASS, 1e-21, 1e7),
        Column("stiffness", STIFFNESS, 1e-80, 1e80, title="spring"),
        Column("damping", DAMPING, 0, 1e80),
        QUALITY,  # it may be given in place of the damping, but is not listed
    )
    size_name, is_sprung = "mass", True

    def parts(self, count: int, given: Given) -> Parts:
        """A stiffness m ω_r² sets the tuning, and a damping m ω_r/Q the Q, unless given."""
        parts = self.stated_parts(count, given, self.mass)
        if "stiffness" in given and "frequency" not in given:
            tuning = np.sqrt(given["stiffness"] / parts["mass"])
            parts = parts.replaced({"frequency": tuning / (2 * np.pi)})
        if "damping" in given and "quality" not in given:
            critical = parts["mass"] * 2 * np.pi * parts["frequency"]
            parts = parts.replaced({"loss": given["damping"] / critical})
        return parts

    def table(self, parts: Parts) -> Columns:
        """The dashpots are listed unless neither they nor the material have any loss."""
        mass, tuning = parts["mass"], 2 * np.pi * parts["frequency"]
        derived = {"stiffness": mass * tuning**2}
        if self.sinks(parts) or self.quality:
            derived["damping"] = mass * tuning * parts["loss"]
        return super().table(parts.replaced(derived))

    def outlines(self, parts: Parts) -> list[Outline]:
        """Each mass is a block of the beam's material. A lower tuning has a longer spring."""
        layout, tuning = self.layout(parts), parts["frequency"][:, 0]
        x, length = layout.positions[:, 0], layout.lengths.sum()
        area = parts["mass"][:, 0] / (self.density * self.width)
        width = np.minimum(np.sqrt(area), 0.85 * layout.lengths[:, 0])
        spring, top = self.period * (tuning.min() / tuning) ** 2, self.height / 2
        return [
            Outline("beam", "box", layout.start + length / 2, 0.0, length, self.height),
            Outline("spring", "box", x, top + spring / 2, 0.04 * self.period, spring),
            Outline("mass", "box", x, top + spring + area / width / 2, width, area / width),
        ]

    def forces(self, parts: Parts, hertz: Array) -> Complex:
        ratio = hertz / parts["frequency"]
        damping = 1j * ratio * parts["loss"]
        return parts["mass"] * (2 * np.pi * hertz) ** 2 * (1 - damping) / (1 - ratio**2 - damping)
