"""A finished design: the best profile found, and how it compares."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from gradedmeta._base.progress import Progress, no_progress
from gradedmeta._base.terms import Family
from gradedmeta._design.goal import Goal
from gradedmeta._design.limits import bound
from gradedmeta._design.optimise import Outcome, optimise, tabulated_profile
from gradedmeta._gradients.gradient import Points
from gradedmeta._gradients.profile import Profile


class Summary(NamedTuple):
    """The goal, what was reached, and the rivals. The band is None in the symmetric family."""

    family: Family
    t_over_alpha: float
    max_slope: float
    band_low: float | None
    band_high: float | None
    worst_detuning: float | None
    loc: float
    best_named: str
    best_named_loc: float
    gain: float
    best_feasible: str | None  # of the named gradients within the slope limit
    best_feasible_loc: float | None
    share_of_bound: float
    starts: int
    spread: float  # between the starts, relative


class Start(NamedTuple):
    start: str
    loc: float
    ending: str


@dataclass(frozen=True, eq=False)
class BestProfile:
    points: Points
    summary: Summary
    starts: list[Start]


def best_profile(
    goal: Goal, named: Sequence[Profile], progress: Progress = no_progress
) -> BestProfile:
    outcomes = optimise(goal, progress)
    rivals = {
        profile: goal.worst(profile.cut_off() if goal.family == "symmetric" else profile)[0]
        for profile in named
    }
    champion = max(rivals, key=rivals.__getitem__)
    feasible = max(filter(goal.allows, rivals), key=rivals.__getitem__, default=None)
    top = max(outcome.loc for outcome in outcomes)
    # Among equals, the simplest table.
    equals = (outcome for outcome in outcomes if outcome.loc >= top * (1 - 1e-9))
    chosen = min(equals, key=lambda outcome: outcome.points.x.size)
    if feasible and rivals[feasible] > chosen.loc:
        chosen = max(chosen, _tabulated(goal, feasible), key=lambda outcome: outcome.loc)
    loc, detuning = goal.worst(tabulated_profile(goal, chosen.points))
    limit = bound(goal.family, goal.t, np.linspace(goal.low, goal.high, 2001)).min()
    monotonic = goal.family == "monotonic"
    summary = Summary(
        family=goal.family,
        t_over_alpha=goal.t,
        max_slope=goal.max_slope,
        band_low=goal.low if monotonic else None,
        band_high=goal.high if monotonic else None,
        worst_detuning=detuning if monotonic else None,
        loc=loc,
        best_named=champion.name,
        best_named_loc=rivals[champion],
        gain=loc / rivals[champion] - 1,
        best_feasible=feasible.name if feasible else None,
        best_feasible_loc=rivals[feasible] if feasible else None,
        share_of_bound=loc / limit,
        starts=len(outcomes),
        spread=1 - min(outcome.loc for outcome in outcomes) / top,
    )
    starts = [Start(o.start, o.loc, o.ending) for o in outcomes]
    return BestProfile(chosen.points, summary, starts)


def _tabulated(goal: Goal, profile: Profile) -> Outcome:
    """A named gradient as a candidate, should it beat every search."""
    x = profile.origin + np.linspace(0, goal.span, 4001)
    points = Points(x, profile(x))
    return Outcome(
        profile.name, points, goal.worst(tabulated_profile(goal, points))[0], "tabulated"
    )
