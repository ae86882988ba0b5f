"""The schema of a beam with piezoelectric cantilevers."""

from collections.abc import Iterator
from typing import Annotated, Self

from pydantic import AliasChoices, BeforeValidator, Field, model_validator

from gradedmeta._base.units import DENSITY, LENGTH, MASS, MODULUS, Quantity
from gradedmeta._files.schemas.checking import Section
from gradedmeta._kinds import schema
from gradedmeta._kinds.beam.material import Bar, Elastic
from gradedmeta._kinds.harvester import RESISTANCE
from gradedmeta._kinds.schema import Length, Material, Quality, Specimen, Usual

VACUUM_PERMITTIVITY = 8.8541878188e-12  # in F/m (CODATA 2022)
STRESS_CONSTANT = Quantity({"C/m2": 1, "N/Vm": 1, "N/(Vm)": 1, "mC/m2": 1e-3}, -1e3, 1e3)
STRAIN_CONSTANT = Quantity(
    {"m/V": 1, "C/N": 1, "pm/V": 1e-12, "pC/N": 1e-12, "nm/V": 1e-9}, -1e-7, 1e-7
)
PERMITTIVITY = Quantity({"F/m": 1, "uF/m": 1e-6, "nF/m": 1e-9, "pF/m": 1e-12}, 8e-12, 1e-5)
Relative = Annotated[float, BeforeValidator(Quantity({"": 1}, 1, 1e6).in_si)]
_PERMITTIVITIES = "permittivity", "relative_permittivity", "free_relative_permittivity"


class Core(Elastic):
    """The middle layer."""

    thickness: Length


class Piezo(Core):
    """Each of the two skins. Its modulus is 1/s₁₁ at constant field.

    A thin beam is free to swell and to narrow. So `e31` is d₃₁/s₁₁, and the permittivity at
    constant strain is ε₃₃ᵀ − d₃₁²/s₁₁. The tabulated e₃₁ and ε₃₃ˢ are those of a solid that is
    clamped on every side, and differ from these by about a factor of 2.
    """

    e31: Annotated[float, BeforeValidator(STRESS_CONSTANT.in_si)] | None = None
    d31: Annotated[float, BeforeValidator(STRAIN_CONSTANT.in_si)] | None = None
    permittivity: Annotated[float, BeforeValidator(PERMITTIVITY.in_si)] | None = None
    relative_permittivity: Relative | None = None
    free_relative_permittivity: Relative | None = None  # at constant stress, and not strain

    @model_validator(mode="after")
    def _is_physical(self) -> Self:
        """Refuse a constant that is given twice or not at all, and a coupling factor of 1."""
        for keys in (("e31", "d31"), _PERMITTIVITIES):
            if len(given := [key for key in keys if getattr(self, key) is not None]) != 1:
                found = " and ".join(given) or "none of them"
                raise ValueError(f"give one of {', '.join(keys)}. Found {found}.")
        squared = self.stress_constant**2 / (self.youngs_modulus * self._as_typed)
        if squared >= 1:
            raise ValueError(
                f"the coupling is too strong to be physical: d31² × modulus / permittivity is "
                f"{squared:.3g}, and it must be below 1. Check the units of e31 or d31 and of the "
                "permittivity. For a single crystal, give its free_relative_permittivity."
            )
        return self

    @property
    def stress_constant(self) -> float:
        """e31 = d31 × modulus, in C/m²."""
        return self.e31 or (self.d31 or 0.0) * self.youngs_modulus

    @property
    def _as_typed(self) -> float:
        """The permittivity that was given, in F/m."""
        relative = self.relative_permittivity or self.free_relative_permittivity or 0.0
        return self.permittivity or relative * VACUUM_PERMITTIVITY

    @property
    def clamped_permittivity(self) -> float:
        """That at constant strain, in F/m. It is the free one less e31²/modulus."""
        is_free = self.free_relative_permittivity is not None
        return self._as_typed - is_free * self.stress_constant**2 / self.youngs_modulus

    def remarks(self) -> Iterator[str]:
        """A remark if an `e31` looks like the tabulated one, by k₃₁² = e31²/(modulus × ε₃₃ᵀ).

        PZT, which its density gives away, has a k₃₁ of about 0.3 to 0.4. Its tabulated constants
        seem to give 0.15 to 0.25.
        """
        by_stress = self.stress_constant**2 / self.youngs_modulus
        coupling = (by_stress / (self.clamped_permittivity + by_stress)) ** 0.5
        if self.e31 and 7400 <= self.density <= 8100 and 0.12 < coupling < 0.27:
            yield (
                f"cantilever.piezo: these constants give k31 = {coupling:.2f}, which is low for "
                "PZT. Here e31 and the permittivity are those of a thin beam, and not the "
                "tabulated ones. Give the data sheet's d31 and free_relative_permittivity instead."
            )


class Cantilever(Section):
    """A bimorph with its skins in series across a resistor, the `load`. No Q means no damping."""

    length: Length
    width: Length
    tip_mass: Annotated[float, BeforeValidator(MASS._replace(smallest=0).in_si)] = 0.0
    core: Core
    piezo: Piezo
    quality: Quality | None = Field(None, validation_alias=schema.QUALITY_KEYS)
    load: Annotated[float, BeforeValidator(RESISTANCE.in_si)] = Field(
        validation_alias=AliasChoices("load", "resistance", "resistor")
    )


_SPECIMEN = {
    "beam": {"width": 0.03, "height": 3e-3, "youngs_modulus": 7e10, "density": 2700},
    "period": 0.025,
    "cantilever": {"length": 0.03, "width": 0.01, "tip_mass": 2e-4, "quality": 30, "load": 3e4}
    | {"core": {"thickness": 2e-4, "youngs_modulus": 1e11, "density": 8500}}
    | {
        "piezo": {"thickness": 2.5e-4, "youngs_modulus": 6e10, "density": 7700}
        | {"e31": -12, "permittivity": 1.4e-8}
    },
}


class HarvesterMaterial(Material):
    """A beam with a piezoelectric cantilever every `period`."""

    mark, kind_name = "cantilever", "harvester"
    has_resonators = True
    specimens = (Specimen("harvester", _SPECIMEN, (260, 440)),)

    beam: Bar
    period: Length
    cantilever: Cantilever

    def _kind(self) -> schema.Solver:
        from gradedmeta._kinds.harvester.bimorph import Bimorph, Ply
        from gradedmeta._kinds.harvester.kind import Harvester

        own, piezo = self.cantilever, self.cantilever.piezo
        core, skin = (Ply(p.thickness, p.youngs_modulus, p.density) for p in (own.core, piezo))
        electric = piezo.stress_constant, piezo.clamped_permittivity
        loss = 1 / own.quality if own.quality else 0
        return Harvester(
            **self.beam.model_dump(),
            period=self.period,
            bimorph=Bimorph(own.width, core, skin, *electric, loss),
            length=own.length,
            tip_mass=own.tip_mass,
            load=own.load,
        )

    def remarks(self) -> Iterator[str]:
        yield from schema.quality_remarks("cantilever", self.cantilever.quality)
        yield from self.cantilever.piezo.remarks()

    def usual(self) -> Iterator[Usual]:
        yield from self.beam.usual(self.period)
        own = self.cantilever
        for size in ("length", "width"):
            yield Usual(f"cantilever.{size}", LENGTH, high=1)
        yield Usual("cantilever.tip_mass", MASS, high=500 * own.length * own.width)  # 6 cm of steel
        for ply in ("cantilever.core", "cantilever.piezo"):
            yield Usual(f"{ply}.thickness", LENGTH, high=own.length / 4)
            yield Usual(f"{ply}.youngs_modulus", MODULUS, low=5e5)
            yield Usual(f"{ply}.density", DENSITY, low=25)
