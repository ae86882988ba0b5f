"""What is asked of a graded device: its plan, its family, the measure and where it is taken."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from gradedmeta._base.errors import InputError
from gradedmeta._base.terms import Family
from gradedmeta._base.types import Array
from gradedmeta._devices.band import Band
from gradedmeta._devices.measures.listed import require_offered
from gradedmeta._devices.part_error import PartError
from gradedmeta._devices.plan import Plan
from gradedmeta._envelope.sweeps import checked_points
from gradedmeta._gradients.profile import Profile
from gradedmeta._waves.capabilities import lacking, require_waves
from gradedmeta._waves.kind import COMPLEX
from gradedmeta._waves.parts import Parts

MOST_OPTIMISED = 1000  # cells


@dataclass(frozen=True, eq=False)
class Question:
    """`metric` is one of `METRICS`, or None to let the ranking choose. A design's is not loc."""

    plan: Plan
    family: Family
    metric: str | None = None
    given_band: Band | None = None
    detuning: float = 0.0
    part_error: PartError = PartError()  # noqa: RUF009 (it is frozen)
    optimise: bool = False

    def __post_init__(self) -> None:
        """Refuse what cannot be asked of any gradient."""
        checked_points(self.family, 1.0, self.detuning)
        require_offered(self.metric, self.traits)
        if self.part_error:
            require_waves(self.plan.kind, "an error in the parts")
            if self.metric == "loc" and self.no_width:
                raise InputError(f"{self.no_width}; sample the errors for another metric")
        if self.optimise:
            if self.family != "monotonic":
                raise InputError("the optimiser finds a monotone grading; use the monotonic family")
            if self.plan.cells > MOST_OPTIMISED:
                raise InputError(f"the optimiser takes at most {MOST_OPTIMISED:,} cells; use fewer")

    @property
    def traits(self) -> set[str]:
        """Those of the material's own cells, which a grading keeps."""
        return self.plan.kind.traits(self.plan.kind.cell)

    @property
    def no_width(self) -> str | None:
        """Why the full wave cannot give the width of a peak, if it cannot."""
        required = [COMPLEX] if self.family == "symmetric" else []  # A well's mode is a pole.
        return lacking("the full wave's loc", self.traits, required)

    @cached_property
    def band(self) -> Band:
        """The band that was given, or else the range that the graded edge sweeps."""
        return self.given_band or self.plan.swept(self.family)

    def factors(self, *profiles: Profile) -> Array:
        """Each cell's factor under each profile: (cells, profiles)."""
        plan = self.plan
        return np.array([plan.factors(each(plan.centres()), each.name) for each in profiles]).T

    def parts(self, *profiles: Profile) -> Parts:
        """The table of parts, with a case for each profile."""
        return self.plan.parts(self.factors(*profiles))

    def check(self, profiles: Sequence[Profile]) -> Parts:
        """Refuse gradients that cannot be built, with or without errors in the parts.

        Returns what was tried: their parts, and for a design the two extremes of g that it may use.
        """
        plan, factors = self.plan, self.factors(*profiles)
        if self.optimise:
            extremes = plan.factors(np.array([-1.0, 1.0]), "optimised")
            factors = np.hstack([factors, np.tile(extremes, (plan.cells, 1))])
        plan.require_fit(parts := plan.parts(factors))
        self.part_error.check(plan.kind, parts)
        return parts


class ByGradient(NamedTuple):
    """How a table was filled, if by a gradient. Only such a device has a loc."""

    question: Question
    profile: Profile
