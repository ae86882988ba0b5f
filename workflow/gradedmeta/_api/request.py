"""What a caller asks of a device, checked. The commands and the config come through here too."""

from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from gradedmeta._api.incident import with_source
from gradedmeta._api.parameters import BandLike, Ends, SourceLike
from gradedmeta._base.arguments import from_percent, real_array, real_number, whole_number
from gradedmeta._base.errors import InputError, naming, warn
from gradedmeta._base.terms import CELLS_RANGE, as_family, one_of
from gradedmeta._base.types import Array
from gradedmeta._devices.band import Band
from gradedmeta._devices.measures.listed import as_metric, design_metric
from gradedmeta._devices.part_error import PartError
from gradedmeta._devices.plan import Plan, between, by_depth
from gradedmeta._devices.question import Question
from gradedmeta._files.typed import read_band, read_share_or_length
from gradedmeta._gradients.builtin import BUILTIN, GEOMETRIC, geometric
from gradedmeta._gradients.profile import Profile
from gradedmeta._gradients.sources import GradientsLike, as_profiles
from gradedmeta._materials.columns import read_free_heading, read_pair
from gradedmeta._materials.material import Material
from gradedmeta._waves.capabilities import require_waves
from gradedmeta._waves.kind import Kind

NO_BAND = "a table of parts has no edge to sweep, so give a band (low, high)"
MOST_FREQUENCIES = 1_000_000
_HERTZ = 1e-6, 1e20


@dataclass(frozen=True, eq=False)
class Request:
    """The arguments of `rank_devices` and `design_device`, each checked when it is used."""

    kind: Kind
    cells: Any = None  # a number, or with a target a pair
    family: str = "monotonic"
    depth: float | None = None
    ends: Ends | None = None
    grade: str | None = None
    gap: int = 1
    side: str = "upper"
    metric: str | None = None
    band: BandLike | None = None
    source: SourceLike = None
    part_error: float | str = 0.0
    detuning: float = 0.0
    gradients: GradientsLike = None
    convention: str = "shifted"
    optimise: bool = False
    method: str = "search"
    vary: Any = None
    target: float | str | None = None

    def question(self) -> Question:
        """What it asks of a graded device."""
        plan = self.plan()
        kind, metric = plan.kind, as_metric(self.metric)
        if self.optimise:
            metric = design_metric(metric, kind.traits(kind.cell))
        band, detuning = as_band(self.band, kind), real_number("detuning", self.detuning)
        family = as_family(self.family)
        question = Question(plan, family, metric, band, detuning, self.error(), self.optimise)
        if self.source is None:
            return question
        require_waves(kind, "a source")
        return replace(question, given_band=with_source(question.band, self.source, kind))

    def plan(self) -> Plan:
        """A grading's size, and its edge or its two ends."""
        kind, family = self.kind, as_family(self.family)
        if (self.depth is None) == (self.ends is None):
            raise InputError(
                "give either a depth, such as 0.2, or the two ends of the graded value"
            )
        cells, gap = whole_number("cells", self.cells), whole_number("gap", self.gap)
        side: Literal["lower", "upper"] = one_of("the side", self.side, ("lower", "upper"))
        name = kind.graded if self.grade is None else self.grade
        heading = read_free_heading(kind, name, "grade")
        kind = kind.regraded(heading.column.name)
        column = kind.column(heading.column.name)
        if self.ends is None:
            depth = real_number("depth", from_percent(self.depth))
            return by_depth(Plan(kind, cells, depth, gap, side), column)
        ends = read_pair(heading, self.ends, "ends")
        plan = between(kind, family, cells, gap, side, column, ends)
        if side == "lower" != plan.side and not plan.other:
            warn("these ends lead the wave to the upper edge, so the side is unused.")
        return plan

    def weighted_band(self, if_missing: str = NO_BAND) -> Band:
        """The band with its source, where no grading gives a default."""
        if (band := as_band(self.band, self.kind)) is None:
            raise InputError(if_missing)
        return with_source(band, self.source, self.kind)

    def error(self) -> PartError:
        """A share, as in 0.005 or "0.5%", or a length with its unit, as in "0.1mm"."""
        with naming("part error", InputError):
            return PartError(*read_share_or_length(self.part_error))


def ask(material: Material, family: str, **arguments: Any) -> Question:
    """The question about a graded device that these arguments of `rank_devices` put."""
    return Request(material.kind(), family=family, **arguments).question()


def as_cells(cells: int, kind: Kind) -> int:
    """The size of a design that has no grading."""
    cells, most = whole_number("cells", cells), min(kind.most_cells, CELLS_RANGE[1])
    if not 1 <= cells <= most:
        raise InputError(f"cells must be from 1 to {most:,}, not {cells:,}")
    return cells


def profiles_for(question: Question, gradients: GradientsLike, convention: str) -> list[Profile]:
    """As `as_profiles`, with `geometric`. Between two ends of one sign, it joins the seven."""
    formula = geometric(question.plan.ratio(question.family), question.family, convention)
    if gradients is None and question.plan.ends and formula:
        gradients = [*BUILTIN, GEOMETRIC]
    return as_profiles(gradients, question.family, convention, formula)


def as_band(band: BandLike | None, kind: Kind) -> Band | None:
    """A pair of numbers in hertz, or of text with units, inside the range that can be solved."""
    if band is None:
        return None
    if isinstance(band, str | dict) or not np.iterable(band) or len(ends := list(band)) != 2:
        raise InputError("the band must be a pair (low, high), in hertz or as text with units")
    low, high = read_band(ends[0], ends[1], kind.is_optical)
    kind.check(2 * np.pi * np.array([low, high]))
    return Band(2 * np.pi * low, 2 * np.pi * high)


def as_frequencies(given: ArrayLike) -> Array:
    """Refuse anything but a flat list of plausible frequencies."""
    hertz, (low, high) = real_array("the frequencies", given), _HERTZ
    if hertz.ndim > 1 or not 1 <= hertz.size <= MOST_FREQUENCIES:
        raise InputError(f"give a flat list of 1 to {MOST_FREQUENCIES:,} frequencies, in hertz")
    if (outside := hertz[~((hertz >= low) & (hertz <= high))]).size:
        raise InputError(f"a frequency must be from {low:g} to {high:g} Hz, not {outside[0]:g}")
    return hertz
