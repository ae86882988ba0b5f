"""The validation gate: a disagreement beyond tolerance stops the build."""

from collections.abc import Sequence
from dataclasses import dataclass

from gradedmeta._base.errors import ConvergenceError
from gradedmeta._base.types import Row


@dataclass(frozen=True)
class Check:
    """A value beside an independent one, and the relative difference that is allowed."""

    check: str
    case: str
    value: float
    reference: float
    tolerance: float

    @property
    def difference(self) -> float:
        return abs(self.value / self.reference - 1)

    def __str__(self) -> str:
        return (
            f"{self.check}, {self.case}: {self.value:.15g} against {self.reference:.15g}, a "
            f"relative difference of {self.difference:.2g} where {self.tolerance:.2g} is allowed"
        )


def gate(checks: Sequence[Check], advice: str = "") -> list[Row]:
    """The gate's table, with each difference, if every check is within its tolerance."""
    if failed := [each for each in checks if not each.difference <= each.tolerance]:
        heading = f"validation failed in {len(failed)} of {len(checks)} cases"
        raise ConvergenceError("\n  ".join([heading, *map(str, failed[:10]), advice]).rstrip())
    return [vars(each) | {"difference": each.difference} for each in checks]
