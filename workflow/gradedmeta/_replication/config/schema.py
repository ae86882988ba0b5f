"""The keys of config.yaml and their limits. The defaults are in that file alone."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from gradedmeta._base.terms import MAX_GRADIENTS, Convention
from gradedmeta._files.schemas.checking import Section
from gradedmeta._kinds.crystal import geometry
from gradedmeta._kinds.crystal.geometry import SMALLEST, TALLEST
from gradedmeta._replication.config import entries
from gradedmeta._replication.config.entries import Detuning, TOverAlpha

Guess = Literal["trigonometric", "convention", "detuning", "box", "range"]
Contrast = Annotated[float, Field(ge=1e-3, le=1e3)]
Band = Annotated[int, Field(ge=2, le=10)]
Epsilon = Annotated[float, Field(ge=0.01, le=0.4)]
PlanarEpsilon = Annotated[float, Field(ge=0.02, le=0.3)]
HalfLength = Annotated[float, Field(gt=1, le=100)]
Strength = Annotated[float, Field(ge=0.01, le=30)]
Exponent = Annotated[float, Field(ge=-20, le=20)]
LawCells = Annotated[int, Field(ge=4, le=200)]
# Where a mode can be drawn, and held on a Fourier grid.
ShownT = Annotated[float, Field(ge=1e-6, le=1e4)]


def _ascending(section: Section, low: str, high: str) -> None:
    first, last = getattr(section, low), getattr(section, high)
    if first >= last:
        raise ValueError(f"{low} ({first:g}) must be below {high} ({last:g}).")


class Range(Section):
    t_min: TOverAlpha
    t_max: TOverAlpha

    @model_validator(mode="after")
    def _is_ascending(self) -> Self:
        _ascending(self, "t_min", "t_max")
        return self


class SweepSection(Range):
    points: int = Field(ge=3, le=100_000)


class Monotonic(Section):
    detuning: Detuning
    convention: Convention


class Periodic(Range):
    half_length: HalfLength
    grid_points: int = Field(ge=64, le=4096)
    points: int = Field(ge=3, le=1000)


class Readings(Section):
    trigonometric: str | None = None
    box: bool = False
    known: list[Guess] = Field(default=[])


class ModesSection(Section):
    t_over_alpha: list[ShownT] = Field(min_length=2, max_length=2)


class Ties(Section):
    tolerance: float = Field(ge=0, le=0.5)


class SlopeFit(Section):
    t_over_alpha: ShownT
    other_t_over_alpha: list[ShownT] = Field(max_length=6)
    gradients: list[str]


class WinnerMap(Section):
    points: int = Field(ge=2, le=400)
    detuning_limit: float = Field(gt=0, le=0.99)
    detunings: int = Field(ge=2, le=201)


class SensitivitySection(Section):
    half_lengths: list[HalfLength] = Field(min_length=1, max_length=12)


class Approximations(Section):
    gradient: str
    t_over_alpha: list[ShownT] = Field(min_length=1, max_length=3)


class Convergence(Section):
    t_over_alpha: ShownT


class TwoPhase(Section):
    contrast: Contrast
    gaps: int = Field(ge=2, le=20)


class ContrastScan(Section):
    lowest: Contrast
    highest: Contrast
    points: int = Field(ge=10, le=10_000)

    @model_validator(mode="after")
    def _is_ascending(self) -> Self:
        _ascending(self, "lowest", "highest")
        return self


class Defect(Section):
    band: Band
    epsilon: Epsilon


class FullWave(Section):
    bands: list[Band] = Field(min_length=1, max_length=4)
    epsilons: list[Epsilon] = Field(min_length=2, max_length=10)


class FullWave2d(Section):
    epsilons: list[PlanarEpsilon] = Field(default=[0.14, 0.1, 0.07], min_length=2, max_length=8)


class CylindersSection(Section):
    radius: float
    narrowest: float
    widest: float
    step: float = Field(ge=0.001, le=1)
    frequency: float = Field(ge=geometry.LOWEST_FREQUENCY, le=geometry.HIGHEST_FREQUENCY)

    @model_validator(mode="after")
    def _fits(self) -> Self:
        _ascending(self, "narrowest", "widest")
        geometry.check_cylinders(self.radius, self.narrowest)
        geometry.check_cylinders(self.radius, self.widest)
        return self


class EllipseSizes(Section):
    along: float = Field(ge=SMALLEST, le=0.5 - SMALLEST)
    across: float = Field(ge=SMALLEST, le=TALLEST)


class CombSizes(Section):
    width: float = Field(ge=SMALLEST, le=1 - 2 * SMALLEST)
    height: float = Field(ge=SMALLEST, le=TALLEST)


class Geometries(Section):
    ellipse: EllipseSizes
    comb: CombSizes
    monotonic: str
    symmetric: str
    strength: float = Field(gt=0, le=0.9)


class DesignCheck(Section):
    contrast: Contrast
    depth: float = Field(ge=1e-4, le=0.1)
    tolerance: float = Field(gt=0, le=1)


class DeviceDesigns(Section):
    most_cells: int = Field(ge=0, le=1000)


class DeviceWinners(Section):
    part_error: float = Field(ge=1e-4, le=0.1)
    end_cells: int = Field(ge=1, le=100)


class LawSection(Section):
    materials: list[entries.LawEntry] = Field(default=[], max_length=4)
    strengths: list[Strength] = Field(default=[1.0], min_length=1, max_length=8)
    cells: list[LawCells] = Field(default=[20], min_length=1, max_length=6)
    exponents: list[Exponent] = Field(default=[0.0], min_length=1, max_length=6)
    shown_cells: LawCells = 20
    shown_strength: Strength = 1.0


class Beyond(Section):
    points: int = Field(ge=3, le=2000)


class Validation(Section):
    tolerance: float = Field(gt=0, le=1e-3)


class Figures(Section):
    dpi: int = Field(ge=50, le=1200)


class Settings(Section):
    gradients: list[entries.GradientEntry] = Field(min_length=2, max_length=MAX_GRADIENTS)
    sweep: SweepSection
    monotonic: Monotonic
    periodic: Periodic
    paper_range: Range
    modes: ModesSection
    ties: Ties
    slope_fit: SlopeFit
    winner_map: WinnerMap
    sensitivity: SensitivitySection
    approximations: Approximations
    convergence: Convergence
    two_phase: TwoPhase
    contrast_scan: ContrastScan
    defect: Defect
    full_wave: FullWave
    cylinders: CylindersSection
    cells_2d: list[entries.CellEntry] = Field(min_length=1, max_length=6)
    geometries: Geometries
    devices: list[entries.DeviceEntry] = Field(max_length=12)
    # A config.yaml of release 0.1.0 lacks these two, and then goes without them.
    device_designs: DeviceDesigns = DeviceDesigns(most_cells=0)
    trust_maps: list[entries.TrustMapEntry] = Field([], max_length=8)
    # A config.yaml of an earlier release may lack these too.
    device_winners: DeviceWinners = DeviceWinners(part_error=0.01, end_cells=3)
    panels: list[entries.PanelEntry] = Field([], max_length=4)
    law: LawSection = LawSection()
    readings: Readings = Readings()
    full_wave_2d: FullWave2d = FullWave2d()
    designs: list[entries.DesignEntry] = Field(max_length=6)
    design_check: DesignCheck
    beyond: Beyond
    validation: Validation
    figures: Figures

    @field_validator("devices", "trust_maps", "panels", "designs", mode="before")
    @classmethod
    def _empty_heading(cls, given: Any) -> Any:
        return [] if given is None else given
