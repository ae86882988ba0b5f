"""Bending waves on an endless beam that carries masses on springs and dashpots.

    EI w⁗ − ρA ω² w = Σ m ω² w δ(x − xⱼ) (1 − iν/Q) / (1 − ν² − iν/Q).

This is Euler–Bernoulli theory (Graff, *Wave Motion in Elastic Solids*, on flexural waves in thin
rods), and the field is the deflection w. A second, evanescent channel holds the near field. A
resonator's response is |w ν²/D|², the squared stretch of its spring.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from gradedmeta._base.prefixes import with_unit
from gradedmeta._base.types import Array, Columns
from gradedmeta._base.units import DAMPING, MASS, STIFFNESS
from gradedmeta._cells.capabilities import HasSecondMethod, SecondOpinion
from gradedmeta._cells.kind import Outline, beyond
from gradedmeta._cells.parts import Column, Given, Parts
from gradedmeta._cells.resonators.dense import PointScatterers, dense_system
from gradedmeta._cells.resonators.row import FIRST_COLUMNS
from gradedmeta._cells.resonators.tuned import QUALITY, TUNING, TunedResonators

# In Timoshenko's theory, shear and rotary inertia lower a wave's frequency by the share
# (1 + E/κG) (k height)² / 24. For a rectangle with Poisson's ratio 0.3, E/κG is 3.12.
_LOWERED_PER_KH_SQUARED = (1 + 3.12) / 24
_MOST_LOWERED = 0.02


@dataclass(frozen=True, eq=False, kw_only=True)
class Beam(TunedResonators, HasSecondMethod):
    """All in SI. It bends about its width."""

    width: float
    height: float
    youngs_modulus: float
    density: float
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
    wavenumber_ratios = np.array([1, 1j])
    weights = np.sqrt(wavenumber_ratios)

    @property
    def _bending(self) -> float:
        """√(EI/ρA), in m²/s, so that ω = this × k²."""
        return (self.youngs_modulus * self.height**2 / (12 * self.density)) ** 0.5

    def wavenumber(self, omega: NDArray) -> NDArray:
        """k = (ρA ω²/EI)^(1/4)."""
        return np.sqrt(omega / self._bending)

    def coupling_per_size(self, omega: NDArray) -> NDArray:
        """k / 4ρA, since the Green's function is [i exp(ik|x|) − exp(−k|x|)] / 4EIk³."""
        return self.wavenumber(omega) / (4 * self.density * self.width * self.height)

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
        mass, tuning = parts["mass"][:, 0], 2 * np.pi * parts["frequency"][:, 0]
        table = self.first_columns(parts) | {"mass_kg": mass, "stiffness_n_m": mass * tuning**2}
        if self.sinks(parts) or self.quality:
            table["damping_n_s_m"] = mass * tuning * parts["loss"][:, 0]
        return table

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

    def out_of_range(self, low: float, high: float, parts: Parts) -> Iterator[str]:
        """The beam must be thin beside the wavelength."""
        limit = self._bending * _MOST_LOWERED / (_LOWERED_PER_KH_SQUARED * self.height**2)
        if high > limit:
            yield beyond(
                limit,
                high,
                f"a beam {with_unit(self.height, 'm', 3)} high is too thick for Euler–Bernoulli "
                "theory: shear and rotary inertia, which it leaves out, lower a wave's frequency "
                f"by over {100 * _MOST_LOWERED:g} %",
            )

    def second_opinion(self, parts: Parts, hertz: Array) -> SecondOpinion:
        """The module's equation, as one system for all the resonators."""
        stiffness = self.youngs_modulus * self.width * self.height**3 / 12  # EI

        def scatterers(frequency: float) -> PointScatterers:
            omega, ratio = 2 * np.pi * frequency, frequency / parts["frequency"][:, 0]
            k = (self.density * self.width * self.height * omega**2 / stiffness) ** 0.25
            damping = 1j * ratio * parts["loss"][:, 0]
            strengths = parts["mass"][:, 0] * omega**2 * (1 - damping) / (1 - ratio**2 - damping)
            scale = 1 / (4 * stiffness * k**3)
            return PointScatterers(k, 1j * scale, -scale, strengths)

        return dense_system(scatterers, parts["position"][:, 0], None, hertz)
