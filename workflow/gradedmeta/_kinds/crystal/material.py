"""The schema of a sonic crystal: rows of sound-hard cylinders in a fluid."""

from collections.abc import Iterator
from typing import Self

from pydantic import Field, model_validator

from gradedmeta._base.prefixes import with_unit
from gradedmeta._base.units import LENGTH
from gradedmeta._files.schemas.checking import Section
from gradedmeta._kinds import schema
from gradedmeta._kinds.schema import Density, Length, Material, Name, Rigid, Specimen, Speed, Usual


class Cylinders(Section):
    radius: Length
    pitch: Length


class Fluid(Section):
    name: Name | None = None
    speed: Speed = Field(validation_alias=schema.SPEED_KEYS)
    density: Density | None = None


_CRYSTAL = {
    "cylinders": {"radius": 0.015, "pitch": 0.05},
    "period": 0.06,
    "surroundings": {"speed": 343},
}


class CrystalMaterial(Material):
    """Rows of cylinders a `period` apart, in a fluid."""

    mark, kind_name = "cylinders", "crystal"
    specimens = (Specimen("crystal", _CRYSTAL, (1800, 4200), cells=3),)

    cylinders: Cylinders
    period: Length
    surroundings: Fluid
    substrate: Rigid | None = None

    @model_validator(mode="after")
    def _cylinders_are_apart(self) -> Self:
        diameter = 2 * self.cylinders.radius
        for key, spacing in (("pitch", self.cylinders.pitch), ("period", self.period)):
            if diameter >= spacing:
                raise ValueError(
                    f"cylinders.radius: the cylinders touch or overlap, since their diameter is "
                    f"{with_unit(diameter, 'm', 4)} and the {key} is {with_unit(spacing, 'm', 4)}. "
                    f"Make the radius smaller or the {key} larger."
                )
        return self

    def _kind(self) -> schema.Solver:
        from gradedmeta._kinds.crystal.kind import Crystal

        row, rigid = self.cylinders, self.substrate == "rigid"
        speed, density = self.surroundings.speed, self.surroundings.density
        impedance = density and density * speed
        return Crystal(row.radius, row.pitch, self.period, speed, rigid, impedance)

    def usual(self) -> Iterator[Usual]:
        yield Usual("cylinders.radius", LENGTH, high=0.5)
        yield Usual("cylinders.pitch", LENGTH, high=2)
        yield Usual("period", LENGTH, high=2)
        yield from schema.usual_medium("surroundings", self.surroundings.speed)
