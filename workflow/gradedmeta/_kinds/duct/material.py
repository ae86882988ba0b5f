"""The keys of a duct with side resonators."""

import math
from collections.abc import Iterator
from typing import Annotated, Self

from pydantic import BeforeValidator, Field, model_validator

from gradedmeta._base import units
from gradedmeta._files.schemas.checking import Section
from gradedmeta._kinds import schema
from gradedmeta._kinds.schema import Density, Length, Material, Rigid, Specimen, Speed, Usual


class Cavity(schema.Resonator):
    """A Helmholtz resonator on the side of a duct."""

    volume: Annotated[float, BeforeValidator(units.VOLUME.in_si)]


class Pipe(Section):
    """A duct and the fluid in it. Of the four sizes, those that were not typed are None."""

    area: Annotated[float, BeforeValidator(units.AREA.in_si)] | None = None
    diameter: Length | None = None
    width: Length | None = None
    height: Length | None = None
    speed: Speed = Field(validation_alias=schema.SPEED_KEYS)
    density: Density | None = None

    @model_validator(mode="after")
    def _has_one_shape(self) -> Self:
        given = [key for key in ("area", "diameter", "width", "height") if getattr(self, key)]
        if given not in (["area"], ["diameter"], ["width", "height"]):
            raise ValueError(
                "give the cross-section in one way: as an area, as a diameter, or as a width and "
                f"a height. Found {' and '.join(given) or 'none of them'}."
            )
        return self

    @property
    def cross_section(self) -> float:
        """The area in m², however it was given."""
        if self.diameter:
            return math.pi * self.diameter**2 / 4
        if self.width and self.height:
            return self.width * self.height
        assert self.area is not None
        return self.area


_DUCT = {
    "duct": {"area": 2e-3, "speed": 343},
    "period": 0.06,
    "resonator": {"frequency": 500, "volume": 3e-5, "quality": 15},
}


class DuctMaterial(Material):
    """A duct with a resonator on its side every `period`."""

    mark = kind_name = "duct"
    has_resonators = True
    specimens = (
        Specimen("open duct", _DUCT, (380, 620)),
        Specimen("closed duct", _DUCT | {"substrate": "rigid"}, (380, 620)),
    )

    duct: Pipe
    period: Length
    resonator: Cavity
    substrate: Rigid | None = None

    def _kind(self) -> schema.Solver:
        from gradedmeta._kinds.duct.kind import Duct

        pipe = self.duct
        # A duct that is given by its area alone is taken to be square.
        longer_side = max(pipe.width or 0, pipe.height or 0) or math.sqrt(pipe.cross_section)
        return Duct(
            area=pipe.cross_section,
            across=pipe.diameter or longer_side,
            is_round=pipe.diameter is not None,
            speed=pipe.speed,
            impedance=pipe.density and pipe.density * pipe.speed,
            period=self.period,
            **self.resonator.model_dump(),
            rigid=self.substrate == "rigid",
        )

    def remarks(self) -> Iterator[str]:
        return schema.quality_remarks("resonator", self.resonator.quality)

    def usual(self) -> Iterator[Usual]:
        yield Usual("duct.area", units.AREA, high=1)
        for size in ("diameter", "width", "height"):
            yield Usual(f"duct.{size}", units.LENGTH, high=1.5)
        yield from schema.usual_medium("duct", self.duct.speed)
        yield Usual("period", units.LENGTH, high=1)
        yield Usual("resonator.frequency", units.FREQUENCY, low=10)
        in_a_cell = self.duct.cross_section * self.period
        yield Usual("resonator.volume", units.VOLUME, high=min(1, 100 * in_a_cell))
