"""The schema of a row of barriers in water waves."""

from collections.abc import Iterator
from typing import Annotated, Self

from pydantic import AliasChoices, BeforeValidator, Field, model_validator

from gradedmeta._base.units import LENGTH
from gradedmeta._files.schemas.checking import Section
from gradedmeta._kinds.barriers import LEAST_GAP, TURBINE_DAMPING
from gradedmeta._kinds.schema import Length, Material, Rigid, Solver, Specimen, Usual


class Water(Section):
    """A sea with a flat bed."""

    depth: Length


class Barrier(Section):
    """A thin wall that hangs from above the surface down to its draft."""

    draft: Length = Field(validation_alias=AliasChoices("draft", "draught"))


class Turbine(Section):
    """Its damping is the air's pressure over the water's upward flux, for a metre of crest."""

    damping: Annotated[float, BeforeValidator(TURBINE_DAMPING.in_si)]


_ROW = {"water": {"depth": 8}, "barrier": {"draft": 2.5}, "period": 2.2}
_SPECIMEN = _ROW | {"turbine": {"damping": 900}}


class BarriersMaterial(Material):
    """Barriers a `period` apart. With no turbine, the chambers are open and there is no loss."""

    mark, kind_name = "water", "barriers"
    has_resonators = True
    specimens = (
        Specimen("barriers", _SPECIMEN, (0.2, 0.34), cells=3),
        Specimen("barriers on a wall", _SPECIMEN | {"substrate": "rigid"}, (0.2, 0.34), cells=2),
    )

    water: Water
    barrier: Barrier
    period: Length
    turbine: Turbine | None = None
    substrate: Rigid | None = None

    @model_validator(mode="after")
    def _clears_the_bed(self) -> Self:
        if self.barrier.draft > self.water.depth * (1 - LEAST_GAP):
            raise ValueError(
                f"barrier.draft: a draft of {self.barrier.draft:g} m reaches the sea bed, which is "
                f"{self.water.depth:g} m down, so no wave could pass. Make it less than the depth."
            )
        return self

    def _kind(self) -> Solver:
        from gradedmeta._kinds.barriers.kind import Barriers

        return Barriers(
            depth=self.water.depth,
            draft=self.barrier.draft,
            period=self.period,
            damping=self.turbine.damping if self.turbine else 0.0,
            rigid=self.substrate == "rigid",
        )

    def usual(self) -> Iterator[Usual]:
        yield Usual("barrier.draft", LENGTH, high=60)
        yield Usual("period", LENGTH, high=200)
