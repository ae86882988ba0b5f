"""A finished design: the best profile found, and how it compares."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from gradedmeta._base.progress import Progress, no_progress
from gradedmeta._base.terms import Family
from gradedmeta._design.goal import Goal
from gradedmeta._design.limits import bound
from gradedmeta._design.optimise import STARTS, Search
from gradedmeta._gradients.profile import Points, Profile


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


class BestProfile(NamedTuple):
    """The winning table of points, its summary, and how each search fared."""

    points: Points
    summary: Summary
    starts: list[Start]


def best_profile(
    goal: Goal, named: Sequence[Profile], progress: Progress = no_progress
) -> BestProfile:
    """Search from every start, keep the best table, and compare it with the `named` gradients."""
    starts, tables = [], {}
    for name, shares in STARTS.items():
        tables[name], ending = Search(goal).run(shares / shares.sum())
        starts.append(Start(name, goal.worst(goal.placed(tables[name]))[0], ending))
        progress(1 / len(STARTS))
    locs = [start.loc for start in starts]
    # Among equals, the table with the fewest rows.
    equals = [tables[start.start] for start in starts if start.loc >= max(locs) * (1 - 1e-9)]
    points = min(equals, key=lambda table: table.x.size)
    loc, detuning = goal.worst(goal.placed(points))

    # A designed well stops at g = 1, so its rivals must too.
    monotonic = goal.family == "monotonic"
    named_loc = {each: goal.worst(each if monotonic else each.cut_off())[0] for each in named}
    best_named = max(named, key=named_loc.__getitem__)
    best_feasible = max(filter(goal.allows, named), key=named_loc.__getitem__, default=None)
    if best_feasible and named_loc[best_feasible] > loc:
        # Written as a table, it stands as the design if it still beats every search.
        x = best_feasible.origin + np.linspace(0, goal.span, 4001)
        table = Points(x, best_feasible(x))
        if (worst := goal.worst(goal.placed(table)))[0] > loc:
            points, (loc, detuning) = table, worst

    limit = bound(goal.family, goal.t, np.linspace(goal.low, goal.high, 2001)).min()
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
        starts=len(starts),
        spread=1 - min(locs) / max(locs),
    )
    return BestProfile(points, summary, starts)
