"""The best table of parts with free columns, sought from coarse to fine.

A search with every row free soon leaves some parts tuned outside the band, where no gradient brings
them back. So the columns first run straight, then with one bend, and only then freely.
"""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from gradedmeta._base.progress import Progress, no_progress, part_of
from gradedmeta._base.types import Array
from gradedmeta._design.columns import FreeColumns
from gradedmeta._design.local_search import ROUGH, LocalSearch, Objective
from gradedmeta._design.starts import LAW, Searches, budget_of, law_factors, search_from
from gradedmeta._devices.band import Band
from gradedmeta._devices.measures.listed import MEASURES
from gradedmeta._devices.measures.measure import Measure
from gradedmeta._devices.part_error import PartError

_RAMPS = 96  # random straight columns that are looked at
_KEPT, _KEPT_IF_BRIEF = 4, 2  # the best of them, which are searched from
_SCREENING = 0.1  # the tolerance at which they are looked at
_SMOOTH_SHARE = 0.3  # of a search's budget, which the coarse stages may spend on top of it


def best_columns(
    space: FreeColumns,
    band: Band,
    measure: Measure,
    part_error: PartError,
    progress: Progress = no_progress,
    brief: bool = False,
    likely: Mapping[str, Array] | None = None,
) -> Searches:
    """Search from the material's own values, and from the best of many smooth columns.

    A `brief` search takes a third of the time: it starts from the best two of those alone. Any
    `likely` points are starts too.
    """
    objective = Objective(space, band, measure, part_of(progress, 0))
    nominal = part_of(progress, 0.3 if part_error else 1)
    own = space.made_to_fit(space.own_point()[:, None])[:, 0]
    kept = _KEPT_IF_BRIEF if brief else _KEPT
    starts = {} if brief else {"the material": own}
    graded = space.kind.graded
    if graded in space.bounds and (factors := law_factors(objective)) is not None:
        columns = own.reshape(len(space.bounds), -1).copy()
        columns[[*space.bounds].index(graded)] = factors * space.kind.cell[graded].item()
        starts[LAW] = space.made_to_fit(columns.reshape(-1, 1))[:, 0]
    starts |= likely or {}
    # A least value is no guide from afar, but a good mean is.
    mean = replace(objective, measure=MEASURES["absorption"], band=band._replace(source=None))
    guide = mean if measure.is_least else objective
    starts |= _smooth_starts(guide, space, own, kept, part_of(nominal, 0.35))
    ends = search_from(objective, starts, part_of(nominal, 0.65))
    if part_error:
        part_error.check(space.kind, space.parts(ends.best.best[:, None]))
        starts = {"best without errors": ends.best.best}
        objective = replace(objective, part_error=part_error)
        ends = search_from(objective, starts, part_of(progress, 0.7))
    return ends


def _smooth_starts(
    objective: Objective, space: FreeColumns, typical: Array, kept: int, progress: Progress
) -> dict[str, Array]:
    """The best few of many random ramps, each improved as a ramp and then with one bend.

    The work at a `typical` point decides how many can be looked at.
    """
    stages = [
        FreeColumns(space.kind, space.cells, space.bounds, knots, space.part_error)
        for knots in (2, 3)
        if knots < space.cells
    ]
    ramps = stages[0] if stages else space
    budget = _SMOOTH_SHARE * budget_of(objective)
    affordable = budget / max(LocalSearch(objective, typical, _SCREENING).work, 1)
    points = ramps.made_to_fit(ramps.random_points(int(np.clip(affordable, 8, _RAMPS))))
    named = {f"ramp {number}": point for number, point in enumerate(points.T, 1)}
    values = replace(objective, space=ramps).values(named, _SCREENING)

    starts, share = {}, 1 / (kept * max(len(stages), 1))
    for name in sorted(named, key=lambda name: -values[name])[:kept]:
        point, before = named[name][:, None], ramps
        for stage in stages:
            start = before.at_knots(point, stage.knots)[:, 0]
            search = LocalSearch(replace(objective, space=stage), start, ROUGH)
            search.run(share * budget, part_of(progress, share))
            point, before = search.best[:, None], stage
        starts[name] = space.made_to_fit(before.at_knots(point, space.cells))[:, 0]
    progress(0 if stages else 1)
    return starts
