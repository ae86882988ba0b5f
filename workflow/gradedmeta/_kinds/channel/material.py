"""The schema of an air channel with necks and cavities, as slits or round."""

import re
from collections.abc import Iterator
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, model_validator

from gradedmeta._base.errors import InputError
from gradedmeta._base.typography import quoted
from gradedmeta._base.units import LENGTH, Quantity
from gradedmeta._files.schemas.checking import Section
from gradedmeta._kinds.schema import Material, Rigid, Solver, Specimen, Usual

# Air is a continuum that sticks to its walls in slits down to about 10 µm.
Size = Annotated[float, BeforeValidator(LENGTH._replace(smallest=1e-5, largest=10).in_si)]
_COLDEST, _HOTTEST = 150, 1000  # K
# Each scale's zero and its degree, in kelvin.
_SCALES = {"k": (0.0, 1.0), "c": (273.15, 1.0), "f": (459.67 * 5 / 9, 5 / 9)}
_WITH_SCALE = r"(.*?)\s*(?:°|º|˚|deg(?:rees?)?)?\s*(k(?:elvin)?|c(?:elsius)?|f(?:ahrenheit)?)"

_SLITS: dict[str, Any] = {
    "channel": {"width": 0.02},
    "neck": {"width": 0.002, "length": 0.02},
    "pitch": 0.1,
}
_SLITS |= {"cavity": {"width": 0.011, "length": 0.04}, "period": 0.012}
_ROUND: dict[str, Any] = {
    "channel": {"diameter": 0.04},
    "neck": {"diameter": 0.008, "length": 0.015},
}
_ROUND |= {"cavity": {"diameter": 0.035, "length": 0.04}, "period": 0.05}
_KELVIN = Quantity({"K": 1}, _COLDEST, _HOTTEST)


def _in_kelvin(typed: Any) -> Any:
    """A temperature in K, °C or °F. A plain number is in kelvin, so a plain 20 is refused."""
    if not isinstance(typed, str | int | float):
        return typed
    text = str(typed).strip().lower().replace("℃", "c").replace("℉", "f")
    parts = re.fullmatch(_WITH_SCALE, text)
    zero, degree = _SCALES[parts[2][0] if parts else "k"]
    try:
        kelvin = zero + degree * Quantity({"": 1}, 0, 0).parse(parts[1] if parts else text)
    except ValueError:
        raise ValueError(f"cannot read {quoted(text)}. Write it like 20 °C or 293 K.") from None
    if not _COLDEST <= kelvin <= _HOTTEST:
        hint = "" if parts else f" A plain number is in kelvin; for Celsius write {typed} °C."
        raise ValueError(f"{typed} is out of range. It must be {_COLDEST} to {_HOTTEST} K.{hint}")
    return kelvin


class Opening(Section):
    """A slit's width or a round part's diameter."""

    width: Size | None = None
    diameter: Size | None = None

    @model_validator(mode="after")
    def _has_one_size(self) -> Self:
        if (self.width is None) == (self.diameter is None):
            raise ValueError("give either a width, for a slit, or a diameter, for a round part.")
        return self

    @property
    def across(self) -> str:
        """The key that was typed."""
        return "width" if self.diameter is None else "diameter"


class Tube(Opening):
    """A neck or a cavity. Its length is measured away from the channel."""

    length: Size


class ChannelMaterial(Material):
    """A slit panel, which has a pitch, or a round pipe, which has none."""

    mark = kind_name = "channel"
    has_resonators = True
    specimens = (
        Specimen("slits on a wall", _SLITS | {"substrate": "rigid"}, (500, 1100), cells=5),
        Specimen("slits", _SLITS, (500, 1100), cells=3),
        Specimen("round pipe", _ROUND, (300, 600), cells=5),
    )

    channel: Opening
    neck: Tube
    cavity: Tube
    period: Size
    pitch: Size | None = None
    wall: Size = 1e-3
    temperature: Annotated[float, BeforeValidator(_in_kelvin), _KELVIN] = 293.15
    substrate: Rigid | None = None

    @model_validator(mode="after")
    def _is_of_one_shape(self) -> Self:
        across = self.channel.across
        for key, part in (("neck", self.neck), ("cavity", self.cavity)):
            if part.across != across:
                raise ValueError(
                    f"{key}.{part.across}: the channel has a {across}, and slits and round parts "
                    f"cannot be mixed. Give the {key} a {across}."
                )
        if across == "width" and self.pitch is None:
            raise ValueError("pitch: a panel of slits repeats across the wave. Add its pitch.")
        if across == "diameter" and self.pitch is not None:
            raise ValueError("pitch: a round pipe stands alone, and has none. Remove it.")
        return self

    def _kind(self) -> Solver:
        """Its own cell must keep every clearance."""
        from gradedmeta._kinds.channel.air import Air
        from gradedmeta._kinds.channel.panel import SlitPanel
        from gradedmeta._kinds.channel.round_pipe import RoundPipe

        channel, neck, cavity = (
            getattr(part, part.across) for part in (self.channel, self.neck, self.cavity)
        )
        shared: dict[str, Any] = {
            "dimensions": (channel, neck, self.neck.length, cavity, self.cavity.length),
            "period": self.period,
            "wall": self.wall,
            "air": Air.at(self.temperature),
            "rigid": self.substrate == "rigid",
        }
        kind = SlitPanel(pitch=self.pitch, **shared) if self.pitch else RoundPipe(**shared)
        for rule in kind.clearances(kind.cell):
            if rule.room.min() < 0:
                raise InputError(f"{rule.column.replace('_', '.')}: {rule.fault}.")
        return kind

    def usual(self) -> Iterator[Usual]:
        """A plain 1 or 10 was probably meant in millimetres, and a plain 200 in Celsius."""
        for part in ("channel", "neck", "cavity"):
            yield Usual(f"{part}.{self.channel.across}", LENGTH, high=0.45)
        for key in ("neck.length", "cavity.length", "period", "pitch"):
            yield Usual(key, LENGTH, high=0.95)
        yield Usual("wall", LENGTH, high=0.09)
        yield Usual("temperature", _KELVIN, low=260, high=320)
