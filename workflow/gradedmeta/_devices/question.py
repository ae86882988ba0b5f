"""What is asked of a device: its plan, its family, the measure and where it is taken."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from gradedmeta._base.errors import InputError
from gradedmeta._base.terms import Family
from gradedmeta._base.types import Array
from gradedmeta._devices.plan import Band, Plan
from gradedmeta._envelope.sweeps import checked_points
from gradedmeta._gradients.profile import Profile

Measure = Literal["loc", "enhancement", "absorption"]
MEASURES: tuple[Measure, ...] = ("loc", "enhancement", "absorption")
MOST_OPTIMISED = 1000  # cells
MOST_ERRING = 4000  # parts
SMALLEST_ERROR = 1e-7
TAIL = 6  # standard deviations that a part must survive; no draw goes further out


@dataclass(frozen=True, eq=False)
class Question:
    plan: Plan
    family: Family
    metric: Measure | None = None
    given_band: Band | None = None
    detuning: float = 0.0
    part_error: float = 0.0
    optimise: bool = False

    def __post_init__(self) -> None:
        checked_points(self.family, 1.0, self.detuning)
        if self.metric == "absorption" and not self.plan.cell.lossy:
            raise InputError(
                "the cells have no loss, so every gradient absorbs nothing (what enters a "
                "substrate is transmitted); use loc or enhancement, or give a loss"
            )
        if self.given_band:
            self.plan.cell.check(np.array(self.given_band))
        if self.optimise:
            self._check_design()
        if self.part_error:
            self._check_error()

    def _check_design(self) -> None:
        if self.family != "monotonic":
            raise InputError("the optimiser finds a monotone grading; use the monotonic family")
        if self.metric not in ("absorption", "enhancement"):
            raise InputError(
                "the full-wave optimiser needs the metric absorption or enhancement; for the "
                "narrowest peak, use design"
            )
        if self.plan.cells > MOST_OPTIMISED:
            raise InputError(f"the optimiser takes at most {MOST_OPTIMISED:,} cells; use fewer")

    def _check_error(self) -> None:
        if self.part_error < SMALLEST_ERROR:
            raise InputError(f"the part error must be 0 or at least {SMALLEST_ERROR:g}")
        if (parts := self.plan.cells * self.plan.cell.values) > MOST_ERRING:
            raise InputError(
                f"errors are tried on at most {MOST_ERRING:,} parts, and this device has "
                f"{parts:,}; use fewer cells"
            )

    def largest_error(self, *profiles: Profile) -> float:
        smallest = self.factors(*profiles).min()
        if self.optimise:  # a design may use the whole range of g
            smallest = min(smallest, self.plan.factors(np.array([-1.0, 1.0]), "optimised").min())
        return float(1 - self.plan.cell.smallest_factor / smallest) / TAIL

    def check(self, profiles: Sequence[Profile]) -> None:
        """Refuse gradients that cannot be built, with or without errors in the parts."""
        if self.part_error >= (limit := self.largest_error(*profiles)):
            raise InputError(
                f"a part error of {self.part_error:g} ({100 * self.part_error:g} %) is so large "
                "that in some builds a part would vanish or overlap the next; keep it below "
                f"{limit:.3g}. 0.005 stands for 0.5 %"
            )

    @cached_property
    def band(self) -> Band:
        return self.given_band or self.plan.swept(self.family)

    def factors(self, *profiles: Profile) -> Array:
        """With a case for each profile."""
        plan = self.plan
        return np.array([plan.factors(p(plan.centres()), p.name) for p in profiles]).T[:, None]
