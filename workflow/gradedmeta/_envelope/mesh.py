"""The intervals that a batch of points shares. Each point uses only those in its own domain."""

from dataclasses import dataclass, replace
from functools import cached_property
from math import factorial

import numpy as np

from gradedmeta._base.errors import InputError
from gradedmeta._base.types import Array, Indices, Mask
from gradedmeta._envelope import chebyshev
from gradedmeta._envelope.demand import Demand
from gradedmeta._envelope.survey import Survey, unresolved
from gradedmeta._gradients.profile import Profile

PHASE = 2.0  # radians, or e-foldings, in one interval at most: under pi, so zeros can be counted
_INTERVAL_ERROR = 1e-10  # a pessimistic bound on what one interval's fit to g may cost loc
_MAX_INTERVALS = 60_000  # besides a table's own rows
# The phase up to which term n = 1, 2, ... of sinh(phase) / phase is only rounding.
_LARGEST_PHASES = np.array([(3e-14 * factorial(2 * n + 1)) ** (0.5 / n) for n in range(1, 41)])


@dataclass(frozen=True, eq=False)
class Mesh:
    """Intervals in s, with g at the Chebyshev nodes of each. `edges` is (intervals + 1,)."""

    profile: Profile
    demand: Demand
    edges: Array
    g: Array  # at the nodes, a row an interval
    phase: Array  # the most that each interval spans for any point
    max_terms: int = 40  # lowered only to study convergence

    @cached_property
    def widths(self) -> Array:
        return self.edges[1:] - self.edges[:-1]

    def active(self, points: slice) -> Mask:
        """Which intervals (rows) lie in the domain of which points (columns)."""
        left = self.edges[:-1, None]
        return (left >= self.demand.start[points]) & (left < self.demand.stop[points])

    def series_length(self, intervals: slice | Indices) -> int:
        """Terms after the first that bring the series for sinh(phase) / phase down to rounding."""
        needed = 1 + _LARGEST_PHASES.searchsorted(self.phase[intervals].max(initial=0.0))
        return min(int(needed), self.max_terms)

    def refined(self) -> "Mesh":
        """Halve the intervals. One that is tiny and fits g well gets a longer series instead."""
        _, leverage = self.demand.over(self.edges[:-1], self.edges[1:])
        rough = unresolved(self.profile, self.g, self.widths * leverage, _INTERVAL_ERROR / 1000)
        split = rough | (self.phase > 0.03)
        middles = self.edges[:-1] + self.widths / 2
        edges = np.sort(np.append(self.edges, middles[split]))
        g = self.profile.value(chebyshev.nodes_of(edges[:-1], edges[1:]))
        # Overstating an interval's phase is what lengthens its series.
        phase = np.repeat(self.phase * np.where(split, 0.5, 4), 1 + split)
        return replace(self, edges=edges, g=g, phase=phase)


def plan(survey: Survey, demand: Demand) -> Mesh:
    """Spread intervals evenly in phase, then bisect until each resolves both the wave and g.

    Kinks and cusps draw small intervals to themselves.
    """
    profile, grid = survey.profile, demand.grid
    total = np.concatenate([[0.0], np.cumsum(demand.wavenumber * np.diff(grid))])
    count = np.ceil(total[-1] / (0.85 * PHASE))
    if count > _MAX_INTERVALS:
        raise _too_rough(profile, grid[demand.wavenumber.argmax()])
    edges = np.interp(np.arange(1, count) * (total[-1] / count), total, grid)
    knots = survey.knots[(survey.knots > grid[0]) & (survey.knots < grid[-1])]
    edges = np.unique(np.concatenate([grid[[0, -1]], edges, knots]))

    left, right = edges[:-1], edges[1:]
    kept: list[tuple[Array, Array, Array]] = []
    budget = _MAX_INTERVALS
    while left.size:
        width = right - left
        g = profile.value(chebyshev.nodes_of(left, right))
        phase, weight = width * demand.over(left, right)
        split = phase > PHASE
        if not profile.piecewise_linear:
            rough = unresolved(profile, g, weight, _INTERVAL_ERROR)
            divisible = width > 64 * np.spacing(right)
            pole = rough & ~divisible
            if pole.any() and np.abs(g[pole]).max() > 1e6:
                raise _too_rough(profile, left[pole][0])
            split |= rough & divisible
        kept.append((left[~split], g[~split], phase[~split]))
        # Cusps mostly sit where the shape starts, so an interval there is cut close to it.
        may_hold_cusp = (left == 0) & (phase <= PHASE)
        cut = (left + width / np.where(may_hold_cusp, 6, 2))[split]
        left, right = np.concatenate([left[split], cut]), np.concatenate([cut, right[split]])
        budget -= cut.size
        if budget < 0:
            raise _too_rough(profile, cut[0])
    left, g, phase = (np.concatenate(column) for column in zip(*kept, strict=True))
    order = np.argsort(left)
    return Mesh(profile, demand, np.append(left[order], edges[-1]), g[order], phase[order])


def _too_rough(profile: Profile, s: float) -> InputError:
    return InputError(
        f"gradient {profile.name!r} is not finite, or varies too fast to resolve, near "
        f"X = {s + profile.origin:.4g}; give a smoother shape or a larger T/alpha"
    )
