"""What a designed profile must do, and how the named gradients measure up to it."""

from dataclasses import dataclass

import numpy as np

from gradedmeta._base.errors import InputError
from gradedmeta._base.terms import Family
from gradedmeta._envelope.solver import solve
from gradedmeta._envelope.sweeps import checked_points
from gradedmeta._gradients.profile import Points, Profile, place

STEEPEST = 1e8


@dataclass(frozen=True)
class Goal:
    """Make loc as large as possible at its worst over the detunings from `low` to `high`.

    `t` is T/alpha, and `max_slope` is the limit on dg/dX. All are dimensionless.
    """

    family: Family
    t: float
    max_slope: float
    low: float = 0.0
    high: float = 0.0

    def __post_init__(self) -> None:
        if self.family == "symmetric" and (self.low or self.high):
            raise InputError(
                "a band or a detuning applies to the monotonic family only, since a symmetric "
                "profile's mode sets its own frequency; leave it out"
            )
        checked_points(self.family, self.t, [self.low, self.high])
        if self.low > self.high:
            raise InputError(f"the band runs from {self.low:g} down to {self.high:g}; swap them")
        if not self.max_slope >= 1:
            raise InputError(
                f"a maximum slope of {self.max_slope:g} cannot be met: g must rise by "
                f"{self.span:g} over a length of {self.span:g}, so allow a slope of at least 1"
            )
        if self.max_slope > STEEPEST:
            raise InputError(f"the maximum slope must be from 1 to {STEEPEST:g}")

    @property
    def span(self) -> float:
        """Both the length of the graded part and the rise of g along it."""
        return 2.0 if self.family == "monotonic" else 1.0

    def placed(self, points: Points) -> Profile:
        return place("design", points, self.family)

    def worst(self, profile: Profile) -> tuple[float, float]:
        """The profile's least loc over the band, and the detuning where it falls.

        The band is sampled, and then three times more finely about the lowest sample.
        """
        low, high = self.low, self.high
        sample_counts = (33, 17, 17, 17) if low < high else (1,)
        for count in sample_counts:
            detunings = np.linspace(low, high, count)
            loc = solve(profile, self.t, detunings).loc
            lowest = int(loc.argmin())
            if detunings[lowest] in (self.low, self.high):
                break
            low, high = detunings[max(lowest - 1, 0)], detunings[min(lowest + 1, count - 1)]
        return float(loc[lowest]), float(detunings[lowest])

    def allows(self, profile: Profile) -> bool:
        """Whether the graded part of a profile is monotone and no steeper than the limit."""
        slope = profile.slope(np.linspace(0, self.span, 2001))
        return bool(slope.min() >= 0 and slope.max() <= self.max_slope * (1 + 1e-12))
