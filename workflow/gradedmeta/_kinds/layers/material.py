"""The schema of a stack of layers."""

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Any, Self

from pydantic import AliasChoices, Field, ValidationInfo, field_validator, model_validator

from gradedmeta._base import units
from gradedmeta._files.schemas.checking import Section, folded
from gradedmeta._kinds import schema
from gradedmeta._kinds.layers.index import Index, OpticalConstants, Permittivity, index_of
from gradedmeta._kinds.schema import Length, Material, Specimen, Usual

if TYPE_CHECKING:
    from gradedmeta._kinds.layers.media import Medium

MAX_LAYERS = 100
_PERMITTIVITY_KEYS = AliasChoices(
    "permittivity", "epsilon", "relative_permittivity", "dielectric_constant"
)
_EXTINCTION_KEYS = AliasChoices("extinction", "extinction_coefficient", "k")
_TANGENT_KEYS = AliasChoices("loss_tangent", "tan_delta")
_DEGREES = units.Quantity({"deg": 1, "rad": math.degrees(1)}, -math.inf, math.inf)
_POLARISATIONS = {"s": "s", "te": "s", "p": "p", "tm": "p"}

Extinction = Annotated[float, schema.loss(units.EXTINCTION, schema.INDEX_SIGN)]
LossTangent = Annotated[float, schema.loss(units.LOSS_FACTOR, schema.PERMITTIVITY_SIGN)]
LossFactor = Annotated[
    float, schema.loss(units.LOSS_FACTOR, "a lossy modulus is M(1 − iη) with η above 0")
]


class Substance(Section):
    """What a wave travels in. A permittivity is turned into an `index`, which alone is stored."""

    name: schema.Name | None = None
    speed: schema.Speed | None = Field(None, validation_alias=schema.SPEED_KEYS)
    density: schema.Density | None = None
    index: Index = Field(None, validation_alias=AliasChoices("index", "refractive_index", "n"))
    extinction: Extinction | None = Field(None, validation_alias=_EXTINCTION_KEYS)
    loss_factor: LossFactor | None = None
    permittivity: Permittivity = Field(None, validation_alias=_PERMITTIVITY_KEYS, exclude=True)
    loss_tangent: LossTangent | None = Field(None, validation_alias=_TANGENT_KEYS, exclude=True)

    @model_validator(mode="after")
    def _index_from_permittivity(self) -> Self:
        """Fill in the index of a medium that is given by its permittivity."""
        if self.permittivity is None:
            if self.loss_tangent is not None:
                raise ValueError(
                    "a loss_tangent goes with a permittivity. With an index give 'extinction', "
                    "and with a speed give 'loss_factor'."
                )
            return self
        for key in ("speed", "density", "index", "extinction", "loss_factor"):
            if getattr(self, key) is not None:
                raise ValueError(
                    f"a permittivity goes with a loss_tangent only, not with {key!r}. Remove one."
                )
        index = index_of(self.permittivity, self.loss_tangent or 0)
        return self.model_copy(update={"index": index, "permittivity": None, "loss_tangent": None})

    @model_validator(mode="after")
    def _is_of_one_kind(self) -> Self:
        """Refuse a medium that mixes the keys of sound with those of light."""
        if self.speed is None and self.index is None:
            raise ValueError("give a speed, a refractive index as 'index', or a permittivity.")
        if self.speed is not None and self.index is not None:
            raise ValueError("give a speed or an index, not both.")
        if self.index is not None and self.density is not None:
            raise ValueError("a density goes with a speed, not with an index. Remove it.")
        if self.index is not None and self.loss_factor is not None:
            raise ValueError("a loss_factor goes with a speed. With an index, give 'extinction'.")
        if self.extinction is not None:
            if self.index is None:
                raise ValueError("extinction goes with an index. With a speed, give loss_factor.")
            absorbs = isinstance(self.index, OpticalConstants) and self.index.dispersion.absorbs
            if absorbs or isinstance(self.index, complex):
                raise ValueError("the index already holds k, so k is given twice. Keep one.")
        return self

    @property
    def is_metal(self) -> bool:
        """Whether k > n, so that the permittivity is negative."""
        if isinstance(self.index, OpticalConstants):
            return self.index.dispersion.is_metal(self.extinction or 0)
        return self.index is not None and (self.extinction or self.index.imag) > self.index.real

    def medium(self) -> "Medium":
        from gradedmeta._kinds.layers.media import Medium

        if self.index is None:
            loss = self.loss_factor or 0.0
            return Medium(self.name, speed=self.speed, density=self.density, loss_factor=loss)
        if isinstance(index := self.index, OpticalConstants):
            data = index.dispersion.absorbing(k) if (k := self.extinction) else index.dispersion
            return Medium(self.name, data=data, source=index.source)
        return Medium(self.name, complex(index.real, self.extinction or index.imag))


class Layer(Substance):
    thickness: Length


def _has_thickness(given: Any) -> bool:
    """Whether a medium was typed with one. Those before and behind the device are endless."""
    return isinstance(given, dict) and "thickness" in (folded(str(key)) for key in given)


_DAMPED = {
    "layers": [
        {"thickness": 2e-3, "speed": 5000, "density": 2500},
        {"thickness": 1e-3, "speed": 2000, "density": 1200, "loss_factor": 0.08},
    ],
    "surroundings": {"speed": 1500, "density": 1000},
}
_DISPERSIVE = {
    "layers": [
        {"thickness": 1.2e-8, "index": "main/Ag/Johnson"},
        {"thickness": 1.5e-7, "index": "main/SiO2/Malitson"},
    ],
    "surroundings": {"index": 1},
    "substrate": {"index": 1.5},
}
_ABSORBING = {
    "layers": [{"thickness": 6e-8, "index": "2.4+0.1j"}, {"thickness": 1e-7, "index": "1.5+0.02j"}],
    "surroundings": {"index": 1},
    "substrate": {"index": "3.9+0.5j"},
}
_OBLIQUE = _ABSORBING | {"angle": 50, "polarisation": "p"}


class LayeredMaterial(Material):
    """One cell of a periodic stack, and the media before and behind a device made of it."""

    mark, kind_name, parts_also_as, gaps_can_close = "layers", "layers", "layers.csv", True
    specimens = (
        Specimen("damped layers", _DAMPED, (2e5, 4e5)),
        # Between two rows of silver's table, whose corners would defeat a fixed rule.
        Specimen("silver and silica", _DISPERSIVE, (5.16e14, 5.45e14), cells=4),
        Specimen("absorbing mirror", _ABSORBING, (4e14, 6e14), cells=4),
        Specimen("mirror at an angle", _OBLIQUE, (4.5e14, 6.5e14), cells=4),
    )

    layers: tuple[Layer, ...] = Field(min_length=2, max_length=MAX_LAYERS)
    surroundings: Substance = Field(default=None, validate_default=True)
    substrate: Substance | schema.Rigid | None = None
    angle: float | None = None  # in degrees, so that a stored material reads as a typed one does
    polarisation: str | None = Field(None, validation_alias=schema.POLARISATION_KEYS)

    @field_validator("angle", mode="before")
    @classmethod
    def _in_degrees(cls, given: Any) -> Any:
        degrees = _DEGREES.parse(given) if isinstance(given, str) else given
        if isinstance(degrees, int | float) and not 0 <= degrees < 90:
            raise ValueError(
                f"{given} is out of range. Give the angle from the normal, from 0 to below 90°."
            )
        return degrees

    @field_validator("polarisation", mode="before")
    @classmethod
    def _s_or_p(cls, given: Any) -> str | None:
        if given is not None and folded(str(given)) not in _POLARISATIONS:
            raise ValueError(
                "give s (TE) or p (TM). For unpolarised light, solve both and average the powers."
            )
        return _POLARISATIONS.get(folded(str(given)))

    @field_validator("surroundings", mode="before")
    @classmethod
    def _default_to_first_layer(cls, given: Any, info: ValidationInfo) -> Any:
        if _has_thickness(given):
            raise ValueError("they are endless, so they have no thickness. Remove it.")
        if given is not None or not info.data.get("layers"):
            return given
        first: Layer = info.data["layers"][0]
        if first.is_metal:
            raise ValueError(
                "this is required when the first layer is a metal, in which no wave could "
                "arrive. Add it, as in 'surroundings: {index: 1}'."
            )
        index = first.index.real if isinstance(first.index, complex) else first.index
        return {"name": first.name, "speed": first.speed, "density": first.density, "index": index}

    @field_validator("surroundings")
    @classmethod
    def _is_lossless(cls, given: Substance) -> Substance:
        has_typed_loss = given.extinction or given.loss_factor or isinstance(given.index, complex)
        if has_typed_loss or given.is_metal:
            raise ValueError(
                "the wave arrives through this medium, so it must have no loss. Remove the loss; "
                "a lossy medium behind the device is a 'substrate'."
            )
        return given

    @field_validator("substrate", mode="before")
    @classmethod
    def _is_endless_or_rigid(cls, given: Any) -> Any:
        if _has_thickness(given):
            raise ValueError(
                "a substrate is endless here, so its back face, and what that reflects, is left "
                "out. Remove the thickness to solve the layers on an endless substrate."
            )
        if not (given is None or given == "rigid" or isinstance(given, dict)):
            raise ValueError("give 'rigid', or a medium with its keys, as in '{index: 1.52}'.")
        return given

    @model_validator(mode="after")
    def _media_are_comparable(self) -> Self:
        first = self.layers[0]
        for key, medium in self._media().items():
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
        if self.substrate == "rigid" and first.density is None:
            raise ValueError(
                "substrate: 'rigid' is a hard wall for sound, so it needs layers with a speed and "
                "a density. Give those, or give the substrate as a medium."
            )
        if self.angle and first.speed is not None:
            raise ValueError(
                "angle: this is for light only, since sound at an angle makes shear waves, which "
                "are left out. Remove it, or for light give each medium an index and no speed."
            )
        return self

    @model_validator(mode="after")
    def _data_overlap(self) -> Self:
        if data := {key: each.dispersion for key, each in self._constants().items()}:
            starts_last = max(data, key=lambda key: data[key].shortest)
            ends_first = min(data, key=lambda key: data[key].longest)
            if data[starts_last].shortest >= data[ends_first].longest:
                raise ValueError(
                    f"{starts_last}: its data ({data[starts_last].range}) share no wavelength with "
                    f"those of {ends_first} ({data[ends_first].range}). Choose other data."
                )
        return self

    def _media(self) -> dict[str, Substance]:
        media: dict[str, Any] = {f"layers[{at}]": layer for at, layer in enumerate(self.layers)}
        media |= {"surroundings": self.surroundings, "substrate": self.substrate}
        return {key: medium for key, medium in media.items() if isinstance(medium, Substance)}

    def _constants(self) -> dict[str, OpticalConstants]:
        indices = {f"{key}.index": medium.index for key, medium in self._media().items()}
        return {key: index for key, index in indices.items() if isinstance(index, OpticalConstants)}

    def _kind(self) -> schema.Solver:
        from gradedmeta._kinds.layers.kind import Layered
        from gradedmeta._kinds.layers.media import Surroundings

        front, angle = self.surroundings.medium(), math.radians(self.angle or 0)
        front = Surroundings(**vars(front), angle=angle, polarisation=self.polarisation or "s")
        substrate = None if self.substrate == "rigid" else front.lossless()
        if isinstance(self.substrate, Substance):
            substrate = self.substrate.medium()
        thicknesses = [layer.thickness for layer in self.layers]
        return Layered(thicknesses, [layer.medium() for layer in self.layers], front, substrate)

    def usual(self) -> Iterator[Usual]:
        media = self._media()
        if any(medium.speed == 1 for medium in media.values()):
            return  # The file is in scaled units, as in a theorist's model.
        if self.angle:
            yield Usual("angle", _DEGREES, low=math.pi / 2)
        for key, medium in media.items():
            if isinstance(medium, Layer):
                yield Usual(f"{key}.thickness", units.LENGTH, high=1 if medium.speed else 0.02)
            if medium.speed:
                yield from schema.usual_medium(key, medium.speed)
                yield Usual(f"{key}.loss_factor", units.LOSS_FACTOR, high=1)

    def remarks(self) -> Iterator[str]:
        if self.angle and not self.polarisation:
            yield "polarisation: none is given, so s is taken. Add 'polarisation: s', or p."
        if self.angle and "surroundings" not in self.model_fields_set:
            yield (
                "angle: with no surroundings, it is measured inside the first layer. For light "
                "from air, add 'surroundings: {index: 1}'."
            )
        for constants in self._constants().values():
            yield from (f"{constants.source}: {remark}" for remark in constants.dispersion.remarks)
