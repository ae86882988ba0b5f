"""The schemas of a duct with side resonators and of a beam with masses on springs."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated

from pydantic import AliasChoices, BeforeValidator, Field

from gradedmeta._files.schemas import units
from gradedmeta._files.schemas.checking import Section
from gradedmeta._materials import schema
from gradedmeta._materials.schema import Density, Length, Material, Rigid, Speed, Usual

if TYPE_CHECKING:
    from gradedmeta._cells.protocol import Cell

Quality = Annotated[float, schema.loss(units.QUALITY, "a lossy resonator has a quality above 0")]


class Resonator(Section):
    frequency: Annotated[float, BeforeValidator(units.FREQUENCY.in_si)]
    quality: Quality | None = Field(
        None, validation_alias=AliasChoices("quality", "quality_factor", "q")
    )


class Cavity(Resonator):
    volume: Annotated[float, BeforeValidator(units.VOLUME.in_si)]


class SprungMass(Resonator):
    mass: Annotated[float, BeforeValidator(units.MASS.in_si)]


class Pipe(Section):
    area: Annotated[float, BeforeValidator(units.AREA.in_si)]
    speed: Speed = Field(validation_alias=schema.SPEED_KEYS)
    density: Density


class Bar(Section):
    width: Length
    height: Length
    youngs_modulus: Annotated[float, BeforeValidator(units.MODULUS.in_si)] = Field(
        validation_alias=AliasChoices("youngs_modulus", "young's_modulus")
    )
    density: Density


class DuctMaterial(Material):
    duct: Pipe
    period: Length
    resonator: Cavity
    substrate: Rigid | None = None

    def _cell(self) -> "Cell":
        from gradedmeta._cells.resonators import Duct

        pipe, cavity = self.duct, self.resonator
        return Duct(
            pipe.area,
            pipe.speed,
            pipe.density,
            self.period,
            cavity.frequency,
            cavity.volume,
            cavity.quality,
            self.substrate == "rigid",
        )

    def usual(self) -> Iterator[Usual]:
        yield Usual("duct.area", units.AREA, high=1)
        yield from schema.usual_medium("duct", self.duct.speed)
        yield Usual("period", units.LENGTH, high=1)
        yield Usual("resonator.frequency", units.FREQUENCY, low=10)
        in_a_cell = self.duct.area * self.period
        yield Usual("resonator.volume", units.VOLUME, high=min(1, 100 * in_a_cell))


class BeamMaterial(Material):
    beam: Bar
    period: Length
    resonator: SprungMass

    def _cell(self) -> "Cell":
        from gradedmeta._cells.resonators import Beam

        bar, sprung = self.beam, self.resonator
        return Beam(
            bar.width,
            bar.height,
            bar.youngs_modulus,
            bar.density,
            self.period,
            sprung.frequency,
            sprung.mass,
            sprung.quality,
        )

    def usual(self) -> Iterator[Usual]:
        bar = self.beam
        yield Usual("beam.width", units.LENGTH, high=1)
        yield Usual("beam.height", units.LENGTH, high=min(1, 5 * self.period))
        yield Usual("beam.youngs_modulus", units.MODULUS, low=5e5)
        yield Usual("beam.density", units.DENSITY, low=25)
        yield Usual("period", units.LENGTH, high=1)
        # A stiff, short cell goes with a high tuning, so the bound follows the cell's own scale.
        bending = bar.height * (bar.youngs_modulus / bar.density) ** 0.5 / self.period**2
        yield Usual("resonator.frequency", units.FREQUENCY, low=min(10, bending / 1000))
        in_a_cell = bar.density * bar.width * bar.height * self.period
        yield Usual("resonator.mass", units.MASS, high=50 * in_a_cell)
