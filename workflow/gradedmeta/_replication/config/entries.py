"""The entries of the config's lists: gradients, 2D cells, devices, panels, maps and designs."""

import re
from typing import Annotated, Any, Literal, Self
from unicodedata import category

from pydantic import AfterValidator, AliasChoices, Field, field_validator, model_validator

from gradedmeta._base import terms
from gradedmeta._base.terms import FAMILIES, Family
from gradedmeta._devices.measures.listed import METRICS
from gradedmeta._files.schemas.checking import Section
from gradedmeta._kinds.crystal.geometry import shape_from
from gradedmeta._materials.material import KINDS


def _printable(name: str) -> str:
    if not name.strip() or any(category(each) in ("Cc", "Cs", "Zl", "Zp") for each in name):
        raise ValueError(f"{name!r} is blank or holds a control character. Use one line of text.")
    return name.strip()


Name = Annotated[str, Field(max_length=60), AfterValidator(_printable)]
TOverAlpha = Annotated[float, Field(ge=terms.T_RANGE[0], le=terms.T_RANGE[1])]
Detuning = Annotated[float, Field(ge=terms.DETUNING_RANGE[0], le=terms.DETUNING_RANGE[1])]
Cells = Annotated[int, Field(ge=terms.CELLS_RANGE[0], le=terms.CELLS_RANGE[1])]
Depth = Annotated[float, Field(ge=terms.DEPTH_RANGE[0], le=terms.DEPTH_RANGE[1])]
Pair = Annotated[list[float | str], Field(min_length=2, max_length=2)]  # in SI, or with units
_DRAWN = "field", "spectrum", "rainbow", "sketch", "plane"  # the tables of a device's picture
DEVICE_TABLES = "summary", "ranking", "parts", *_DRAWN, "builds", "measures"
_TAKEN = {f"{table}.csv" for table in DEVICE_TABLES if table != "spectrum"}
_TAKEN |= {schema.parts_also_as for schema in KINDS.values() if schema.parts_also_as}


class GradientEntry(Section):
    """`gradient` is a built-in name, a formula or a file; a bare entry is short for it."""

    name: Name | None = None
    gradient: str | None = None
    formula: str | None = None
    table: str | None = None
    families: list[Family] = Field(list(FAMILIES), min_length=1, max_length=2)

    model_config = Section.model_config | {"coerce_numbers_to_str": True}

    @model_validator(mode="before")
    @classmethod
    def _from_text(cls, given: Any) -> Any:
        return {"gradient": given} if isinstance(given, str | int | float) else given

    @model_validator(mode="after")
    def _has_one_shape(self) -> Self:
        shapes = sum(each is not None for each in (self.gradient, self.formula, self.table))
        if shapes > 1 or not (shapes or self.name):
            raise ValueError("give a built-in name, or one of 'formula' and 'table'.")
        return self


class CellEntry(Section):
    name: Name
    shape: Literal["ellipse", "comb"]
    along: float | None = None
    across: float | None = None
    width: float | None = None
    height: float | None = None

    @model_validator(mode="after")
    def _fits(self) -> Self:
        sizes = self.model_dump(exclude_none=True)
        needed = ("along", "across") if self.shape == "ellipse" else ("width", "height")
        if set(sizes) != {"name", "shape", *needed}:
            raise ValueError(f"the shape {self.shape} takes exactly {needed[0]} and {needed[1]}.")
        shape_from(sizes)
        return self


class _Graded(Section):
    name: Name
    material: str
    gap: int = Field(1, ge=1, le=1000)
    side: Literal["lower", "upper"] = "upper"
    family: Family


class TrustMapEntry(_Graded):
    loss: bool = True
    cells: list[Cells] = Field(min_length=2, max_length=20)
    depths: list[Depth] = Field(min_length=2, max_length=20)

    @field_validator("cells", "depths")
    @classmethod
    def _ascends(cls, values: list[float]) -> list[float]:
        if values != sorted(set(values)):
            raise ValueError("list the values in rising order, each once.")
        return values


class DeviceEntry(_Graded):
    cells: Cells
    depth: Depth | None = None
    ends: Pair | None = None
    grade: str | None = None
    gradient: str | None = None
    detuning: Detuning = 0.0
    metric: Literal[METRICS] | None = None  # type: ignore[valid-type]
    band: list[float | str] | None = Field(None, min_length=2, max_length=2)
    spectrum: bool | str = True
    part_error: float | str = 0.0
    optimise: bool = Field(False, validation_alias=AliasChoices("optimise", "optimize"))
    designs: bool = True
    trials: bool = True

    @field_validator("spectrum")
    @classmethod
    def _is_a_new_file(cls, name: bool | str) -> bool | str:
        if isinstance(name, str) and (
            name.lower() in _TAKEN or not re.fullmatch(r"\w[\w.-]*", name, re.ASCII)
        ):
            raise ValueError(
                f"{name!r} cannot name the spectrum's file in the device's folder of results. Use "
                "letters, digits, '.', '-' and '_', and a name that no other result has."
            )
        return name


class LawEntry(Section):
    """A row of resonators whose tunings fall along the wave, by a grading of this depth."""

    name: Name
    material: str
    depth: float = Field(ge=0.01, le=terms.DEPTH_RANGE[1])


class PanelEntry(Section):
    """A slit panel to design. `vary` gives the bounds of each dimension that is free."""

    name: Name
    material: str
    cells: int = Field(ge=1, le=100)
    band: Pair
    vary: dict[str, Pair] = Field(min_length=1)


class DesignEntry(Section):
    name: Name
    family: Family
    t_over_alpha: float = Field(ge=1e-5, le=10)  # where a stack to check it stays small
    max_slope: float
    band: list[Detuning] = Field([0.0, 0.0], min_length=2, max_length=2)
