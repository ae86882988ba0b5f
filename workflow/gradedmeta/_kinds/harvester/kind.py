"""A row of bimorphs on an endless beam. Each moves with the deflection, and pushes back on it.

A cell's response is the squared bend of its cantilever: the move of its tip relative to its base.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from gradedmeta._base.prefixes import with_unit
from gradedmeta._base.types import Array, Complex
from gradedmeta._base.units import LENGTH, MASS
from gradedmeta._kinds.beam.host import BeamHost, too_thick
from gradedmeta._kinds.harvester import RESISTANCE
from gradedmeta._kinds.harvester.bimorph import Bending, Bimorph
from gradedmeta._kinds.harvester.ritz import by_ritz
from gradedmeta._waves.capabilities import HasLaw, Lorentzians
from gradedmeta._waves.kind import HEAT, LOAD, Outline, beyond
from gradedmeta._waves.parts import Column, Given, Parts
from gradedmeta._waves.resonators.bands import BandedRow
from gradedmeta._waves.resonators.row import FIRST_COLUMNS, Motion

_WIDEST_PHASE = 1.0  # k × width; the host's mean deflection under the clamp is then 4 % less


@dataclass(frozen=True, eq=False, kw_only=True)
class Harvester(BeamHost, BandedRow, HasLaw):
    """The material's own cantilever has this length, tip mass and load, in SI."""

    bimorph: Bimorph
    length: float
    tip_mass: float
    load: float

    columns = (
        *FIRST_COLUMNS,
        Column("length", LENGTH, 1e-7, 100, title="length", aliases=("cantilever length",)),
        Column("tip_mass", MASS, 0, 1e4, title="tip mass", aliases=("mass", "proof mass")),
        Column("load", RESISTANCE, 0, 1e15, title="load", aliases=("resistor", "resistance")),
    )
    graded, rises = "length", False
    has_loads = has_fixed_shares = True

    def parts(self, count: int, given: Given) -> Parts:
        return self.stated(count, given, length=self.length, tip_mass=self.tip_mass, load=self.load)

    def sinks(self, parts: Parts) -> set[str]:
        """Heat if the cantilevers have a finite Q, and a load unless all of them are shorted."""
        takes_power = {HEAT: self.bimorph.loss, LOAD: self.bimorph.e31 and parts["load"].any()}
        return {sink for sink, does in takes_power.items() if does and self.keeps_loss}

    @cached_property
    def _undamped(self) -> Bimorph:
        return replace(self.bimorph, loss=0.0)

    def _bending_of(self, omega: NDArray, parts: Parts) -> tuple[Bending, Complex]:
        """How each cantilever bends, and its circuit's spring K. Without loss it is shorted."""
        section = self.bimorph if self.keeps_loss else self._undamped
        spring = section.tip_spring(omega, parts["length"], parts["load"] * self.keeps_loss)
        return section.bending(omega, parts["length"], parts["tip_mass"], spring), spring

    def _as_motion(self, omega: NDArray, bending: Bending) -> Motion:
        """To the host, a cantilever is a mass that depends on the frequency."""
        coupling = self.coupling_per_size(omega) * bending.mass
        return Motion(coupling, bending.determinant, bending.bend)

    def motion(self, omega: NDArray, parts: Parts) -> Motion:
        return self._as_motion(omega, self._bending_of(omega, parts)[0])

    def lossless_motion(self, omega: NDArray, factor: NDArray) -> Motion:
        """That of the material's cantilever, shorted, with its length times `factor`."""
        bending = self._undamped.bending(omega, self.length * factor, self.tip_mass, 0.0)
        return self._as_motion(omega, bending)

    def antiresonances(self, count: int) -> Array:
        """There is one between each two of the cantilever's modes."""
        return self.bimorph.antiresonances(count, self.length, self.tip_mass)

    def per_drive(self, omega: Array, parts: Parts) -> dict[str, Array]:
        """The share of the power in each sink, for each unit of |u/D|².

        The resistor takes −ω Im K |w′(L)|²/2, of the EI k³ω that a unit wave brings. The rest of
        the work that is done at the clamp, 2 Im ε |u|², is heat.
        """
        bending, spring = self._bending_of(omega, parts)
        per_kg = 2 * self.coupling_per_size(omega)
        in_load = -per_kg * spring.imag * np.abs(bending.slope / omega) ** 2
        in_all = per_kg * (bending.mass * bending.determinant.conj()).imag
        return {LOAD: in_load} | ({HEAT: in_all - in_load} if self.bimorph.loss else {})

    def gap_scale(self, parts: Parts) -> Array:
        """A gap opens at each shorted cantilever's first ω. Rayleigh's method gives that to 2 %."""
        length = parts["length"]
        mass = 33 / 140 * self.bimorph.line_mass * length + parts["tip_mass"]
        return np.sqrt(3 * self.bimorph.stiffness / (mass * length**3))

    @np.errstate(all="ignore")  # a cantilever that is too damped to ring has no pole to find
    def lorentzians(self, parts: Parts) -> Lorentzians:
        """ε = coupling/D has a pole at ω − iκ, with the residue −γ. Newton's method finds it."""
        pole = self.gap_scale(parts) + 0j * parts["load"]
        for _ in range(8):
            here, beside = self.motion(pole, parts), self.motion(pole * (1 + 1e-7), parts)
            slope = (beside.detuning - here.detuning) / (1e-7 * pole)
            pole = pole - (step := here.detuning / slope)
        pole = np.where(np.abs(step) < 1e-9 * pole.real, pole, np.nan)
        by_sink = self.per_drive(pole.real, parts)
        load_share = by_sink[LOAD] / np.maximum(sum(by_sink.values()), 1e-300)
        in_rad = pole.real, np.maximum(-pole.imag, 0), np.abs(here.coupling / slope)
        tuning, kappa, gamma = (each / (2 * np.pi) for each in in_rad)
        return Lorentzians(tuning, kappa, gamma, load_share)

    def outlines(self, parts: Parts) -> list[Outline]:
        """From above, with the cantilevers clamped to the host's edge.

        A tip mass is drawn as a cube of the core's material, cut to the cantilever's width.
        """
        layout, length, width = self.layout(parts), parts["length"][:, 0], self.bimorph.width
        x, whole, edge = layout.positions[:, 0], layout.lengths.sum(), self.width / 2
        side = np.minimum(np.cbrt(parts["tip_mass"][:, 0] / self.bimorph.core.density), width)
        beam = Outline("beam", "box", layout.start + whole / 2, 0.0, whole, self.width)
        cantilevers = Outline("cantilever", "box", x, edge + length / 2, width, length)
        tips = Outline("tip mass", "box", x, edge + length + side / 2, side, side)
        return [beam, cantilevers, tips] if side.any() else [beam, cantilevers]

    def out_of_range(self, low: float, high: float, parts: Parts) -> Iterator[str]:
        """Both beams must be thin, and a clamp must fit its cell and be short beside the wave."""
        yield from super().out_of_range(low, high, parts)
        section, shortest = self.bimorph, float(parts["length"].min())
        bending = (section.stiffness / section.line_mass) ** 0.5
        yield from too_thick("cantilever", section.thickness, bending, high)
        if shortest < 5.5 * section.thickness:  # where that limit meets a bare first mode
            yield (
                f"a cantilever {with_unit(shortest, 'm', 3)} long and "
                f"{with_unit(section.thickness, 'm', 3)} high is too thick for Euler–Bernoulli "
                "theory, which leaves out its shear. Its resonances will be lower than these"
            )
        width = with_unit(section.width, "m", 3)
        if high > (limit := self._bending * (_WIDEST_PHASE / section.width) ** 2):
            cause = f"a clamp {width} wide is over a sixth of the host's wavelength"
            yield beyond(limit, high, f"{cause}, and the model takes it for a point")
        if len(parts) > 1 and (nearest := self._spacings(parts)[1:-1].min()) < section.width:
            yield (
                f"cantilevers {width} wide stand {with_unit(nearest, 'm', 3)} apart, so they do "
                "not fit side by side on one edge of the host"
            )

    def forces(self, parts: Parts, hertz: Array) -> Complex:
        """By the Rayleigh–Ritz method."""
        cantilevers = np.hstack([parts[name] for name in ("length", "tip_mass", "load")])
        omega, section = 2 * np.pi * hertz, self.bimorph
        return np.array([[by_ritz(section, w, *each).force for w in omega] for each in cantilevers])
