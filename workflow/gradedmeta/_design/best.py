"""A finished design: the best profile found, and how it compares."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from gradedmeta._base.progress import Progress, no_progress
from gradedmeta._base.terms import Family
from gradedmeta._design.goal import Goal
from gradedmeta._design.limits import bound
from gradedmeta._design.optimise import ProfileEnd, optimise, tabulated_profile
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
    gain: float  # loc / best_named_loc - 1
    best_feasible: str | None  # of the named gradients within the slope limit
    best_feasible_loc: float | None
    share_of_bound: float  # loc over the most that any profile can reach
    starts: int
    spread: float  # between the starts, relative


class Start(NamedTuple):
    """One search: the name of its starting shape, the loc it reached, and how it ended."""

    start: str
    loc: float
    ending: str


@dataclass(frozen=True, eq=False)
class BestProfile:
    """The winning table of points, its summary, and how each search fared."""

    points: Points
    summary: Summary
    starts: list[Start]


def best_profile(
    goal: Goal, named: Sequence[Profile], progress: Progress = no_progress
) -> BestProfile:
    """Search from every start, keep the best table, and compare it with the `named` gradients."""
    outcomes = optimise(goal, progress)
    highest_loc = max(outcome.loc for outcome in outcomes)
    lowest_loc = min(outcome.loc for outcome in outcomes)
    # Among equals, the table with the fewest rows.
    equals = [outcome for outcome in outcomes if outcome.loc >= highest_loc * (1 - 1e-9)]
    chosen = min(equals, key=lambda outcome: outcome.points.x.size)

    named_loc: dict[Profile, float] = {}
    for profile in named:
        # A designed well stops at g = 1, so its rivals must too.
        rival = profile.cut_off() if goal.family == "symmetric" else profile
        named_loc[profile], _ = goal.worst(rival)
    best_named = max(named, key=lambda profile: named_loc[profile])
    feasible = [profile for profile in named if goal.allows(profile)]
    best_feasible = max(feasible, key=lambda profile: named_loc[profile]) if feasible else None
    if best_feasible and named_loc[best_feasible] > chosen.loc:
        candidate = _tabulated(goal, best_feasible)
        if candidate.loc > chosen.loc:
            chosen = candidate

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
        best_named=best_named.name,
        best_named_loc=named_loc[best_named],
        gain=loc / named_loc[best_named] - 1,
        best_feasible=best_feasible.name if best_feasible else None,
        best_feasible_loc=named_loc[best_feasible] if best_feasible else None,
        share_of_bound=loc / limit,
        starts=len(outcomes),
        spread=1 - lowest_loc / highest_loc,
    )
    starts = [Start(outcome.start, outcome.loc, outcome.ending) for outcome in outcomes]
    return BestProfile(chosen.points, summary, starts)


def _tabulated(goal: Goal, profile: Profile) -> ProfileEnd:
    """A named gradient written as a table, to stand as the design if it beats every search."""
    x = profile.origin + np.linspace(0, goal.span, 4001)
    points = Points(x, profile(x))
    loc, _ = goal.worst(tabulated_profile(goal, points))
    return ProfileEnd(profile.name, points, loc, "tabulated")
