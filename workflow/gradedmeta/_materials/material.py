"""A user's material: the layers of one cell, in physical units."""

from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import (
    AliasChoices,
    BeforeValidator,
    Field,
    ValidationInfo,
    field_validator,
    model_validator,
)

from gradedmeta._files.schemas.checking import Section, checked
from gradedmeta._files.schemas.units import DENSITY, INDEX, LENGTH, SPEED, SPEED_OF_LIGHT
from gradedmeta._files.yaml_file import read_yaml

MAX_LAYERS = 100

Name = Annotated[str, Field(max_length=200)]
Length = Annotated[float, BeforeValidator(LENGTH.in_si)]
Speed = Annotated[float, BeforeValidator(SPEED.in_si)]
Density = Annotated[float, BeforeValidator(DENSITY.in_si)]
Index = Annotated[float, BeforeValidator(INDEX.in_si)]


class Medium(Section):
    """What a wave travels in. All values are in SI."""

    name: Name | None = None
    speed: Speed | None = None
    density: Density | None = None
    index: Index | None = Field(None, validation_alias=AliasChoices("index", "refractive_index"))

    @model_validator(mode="after")
    def _is_of_one_kind(self) -> Self:
        if self.speed is None and self.index is None:
            raise ValueError("give a speed, or a refractive index as 'index'.")
        if self.speed is not None and self.index is not None:
            raise ValueError("give a speed or an index, not both.")
        if self.index is not None and self.density is not None:
            raise ValueError("a density goes with a speed, not with an index. Remove it.")
        return self

    @property
    def wave_speed(self) -> float:
        """c in m/s."""
        if self.index is not None:
            return SPEED_OF_LIGHT / self.index
        assert self.speed is not None
        return self.speed

    @property
    def impedance(self) -> float:
        """Z = ρc, or 1/c with no density. Only its ratios matter."""
        return self.density * self.wave_speed if self.density else 1 / self.wave_speed


class Layer(Medium):
    thickness: Length


class Material(Section):
    """One cell of a periodic stack, and the medium on both sides of a device made of it."""

    name: Name | None = None
    layers: tuple[Layer, ...] = Field(min_length=2, max_length=MAX_LAYERS)
    surroundings: Medium = Field(default=None, validate_default=True)

    @field_validator("surroundings", mode="before")
    @classmethod
    def _default_to_first_layer(cls, given: Any, info: ValidationInfo) -> Any:
        if given is None and info.data.get("layers"):
            return info.data["layers"][0].model_dump(exclude={"thickness"})
        return given

    @model_validator(mode="after")
    def _media_are_comparable(self) -> Self:
        first = self.layers[0]
        others = {f"layers[{place}]": layer for place, layer in enumerate(self.layers)}
        for key, medium in (others | {"surroundings": self.surroundings}).items():
            if (medium.index is None) != (first.index is None):
                raise ValueError(
                    f"{key}: this and layers[0] mix an index with a speed. "
                    "Give every medium an index, or every medium a speed."
                )
            if (medium.density is None) != (first.density is None):
                raise ValueError(
                    f"{key}: only one of this and layers[0] has a density. "
                    "Give one for every medium, or for none."
                )
        return self


def read_material(path: str | Path) -> Material:
    return checked(Material, read_yaml(path), str(path))
