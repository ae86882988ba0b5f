"""The keys of a beam with masses on springs."""

import math
from collections.abc import Iterator
from typing import Annotated, Self

from pydantic import AliasChoices, BeforeValidator, Field, model_validator

from gradedmeta._base import units
from gradedmeta._files.schemas.checking import Section
from gradedmeta._kinds import schema
from gradedmeta._kinds.schema import Density, Frequency, Length, Material, Specimen, Usual


class SprungMass(schema.Resonator):
    """A mass on a spring, given by any two of frequency, mass and stiffness.

    Once read, it always has a `frequency` and a `mass`, and only those are stored.
    """

    frequency: Frequency = Field(default=math.nan)
    mass: Annotated[float, BeforeValidator(units.MASS.in_si)] = Field(default=math.nan)
    stiffness: Annotated[float, BeforeValidator(units.STIFFNESS.in_si)] | None = Field(
        None, validation_alias=AliasChoices("stiffness", "spring_constant"), exclude=True
    )

    @model_validator(mode="after")
    def _find_the_third(self) -> Self:
        """Fill in the frequency or the mass from stiffness = mass × (2π frequency)²."""
        has_frequency, has_mass = not math.isnan(self.frequency), not math.isnan(self.mass)
        given = has_frequency + has_mass + (self.stiffness is not None)
        if given != 2:
            remedy = "Remove one." if given == 3 else "Add what is missing."
            raise ValueError(
                f"give two of frequency, mass and stiffness, which fix the third. {remedy}"
            )
        if self.stiffness is None:
            return self
        if has_mass:
            frequency = math.sqrt(self.stiffness / self.mass) / math.tau
            return self.model_copy(update={"frequency": units.FREQUENCY.in_si(frequency)})
        mass = self.stiffness / (math.tau * self.frequency) ** 2
        return self.model_copy(update={"mass": units.MASS.in_si(mass)})


class Elastic(Section):
    """A solid."""

    youngs_modulus: Annotated[float, BeforeValidator(units.MODULUS.in_si)] = Field(
        validation_alias=AliasChoices("youngs_modulus", "young's_modulus")
    )
    density: Density


class Bar(Elastic):
    """A beam of rectangular section, which bends about its width."""

    width: Length
    height: Length

    def usual(self, period: float) -> Iterator[Usual]:
        """For a material that has this `beam` and this period."""
        yield Usual("beam.width", units.LENGTH, high=1)
        yield Usual("beam.height", units.LENGTH, high=min(1, 5 * period))
        yield Usual("beam.youngs_modulus", units.MODULUS, low=5e5)
        yield Usual("beam.density", units.DENSITY, low=25)
        yield Usual("period", units.LENGTH, high=1)


_BEAM = {
    "beam": {"width": 0.02, "height": 2e-3, "youngs_modulus": 7e10, "density": 2700},
    "period": 0.03,
    "resonator": {"frequency": 250, "mass": 2e-3, "quality": 20},
}


class BeamMaterial(Material):
    """A beam with a mass on a spring every `period`."""

    mark = kind_name = "beam"
    has_resonators = True
    specimens = (Specimen("beam", _BEAM, (190, 320)),)

    beam: Bar
    period: Length
    resonator: SprungMass

    def _kind(self) -> schema.Solver:
        from gradedmeta._kinds.beam.kind import Beam

        return Beam(**self.beam.model_dump(), period=self.period, **self.resonator.model_dump())

    def remarks(self) -> Iterator[str]:
        return schema.quality_remarks("resonator", self.resonator.quality)

    def usual(self) -> Iterator[Usual]:
        bar = self.beam
        yield from bar.usual(self.period)
        # A stiff, short cell goes with a high tuning, so the bound follows the cell's own scale.
        bending = bar.height * (bar.youngs_modulus / bar.density) ** 0.5 / self.period**2
        lowest = min(10, bending / 1000)
        yield Usual("resonator.frequency", units.FREQUENCY, low=lowest)
        softest = self.resonator.mass * (math.tau * lowest) ** 2
        yield Usual("resonator.stiffness", units.STIFFNESS, low=softest)
        in_a_cell = bar.density * bar.width * bar.height * self.period
        yield Usual("resonator.mass", units.MASS, high=50 * in_a_cell)
