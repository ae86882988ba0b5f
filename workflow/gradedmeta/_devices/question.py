"""What is asked of a graded device: its plan, its family, the measure and where it is taken."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gradedmeta._base.errors import InputError
from gradedmeta._base.terms import Family
from gradedmeta._base.types import Array
from gradedmeta._devices.band import Band
from gradedmeta._devices.measures.listed import MEASURES, require_offered
from gradedmeta._devices.part_error import PartError
from gradedmeta._devices.plan import Plan
from gradedmeta._envelope.sweeps import checked_points
from gradedmeta._gradients.profile import Profile
from gradedmeta._waves.capabilities import lacking, require_waves
from gradedmeta._waves.kind import COMPLEX
from gradedmeta._waves.parts import Parts

MOST_OPTIMISED = 1000  # cells


def require_average(metric: str | None) -> None:
    """Refuse to design a device for anything but a band average."""
    if metric not in MEASURES:
        raise InputError(
            f"the full-wave optimiser needs the metric {' or '.join(MEASURES)}; for the narrowest "
            "peak, use design"
        )


@dataclass(frozen=True, eq=False)
class Question:
    """`metric` is one of `METRICS`, or None to let the ranking choose."""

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
            require_average(self.metric)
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

    def possible_parts(self, profiles: Sequence[Profile]) -> Parts:
        """The same, and for a design also the two extremes of g that it may use."""
        factors = self.factors(*profiles)
        if self.optimise:
            extremes = self.plan.factors(np.array([-1.0, 1.0]), "optimised")
            factors = np.hstack([factors, np.tile(extremes, (self.plan.cells, 1))])
        return self.plan.parts(factors)

    def check(self, profiles: Sequence[Profile]) -> None:
        """Refuse gradients that cannot be built, with or without errors in the parts."""
        kind, parts = self.plan.kind, self.possible_parts(profiles)
        self.plan.require_fit(parts)
        self.part_error.check(kind, parts)
