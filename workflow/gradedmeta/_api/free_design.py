"""A design in which some columns are free in every row, from its arguments to its parts."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from gradedmeta._api.incident import with_source
from gradedmeta._api.outcome import Outcome, Work, measured
from gradedmeta._api.request import Request, as_cells
from gradedmeta._base.errors import InputError, warn
from gradedmeta._design.columns import FreeColumns, best_columns
from gradedmeta._devices.assembly import Assembly
from gradedmeta._devices.measures.listed import MEASURES, design_metric, require_offered
from gradedmeta._kinds.schema import overdamped
from gradedmeta._materials.agreement import require_agreement
from gradedmeta._materials.columns import read_bounds
from gradedmeta._waves.parts import EntryError


def best_parts(
    request: Request, work: Work, brief: bool, others: Sequence[Outcome] = ()
) -> Outcome:
    """The best within the bounds of `vary`. A depth only sets the default band.

    A `brief` search has fewer starts. `others` are designs of other sizes, which are stretched to
    this one as further starts.
    """
    kind = request.kind
    bounds, error = read_bounds(kind, request.vary), request.error()
    if "quality" in bounds and (doubt := overdamped(bounds["quality"][1])):
        warn(f"vary 'quality': {doubt}. Convert both bounds.")
    cells = as_cells(request.cells, kind)
    space = FreeColumns(kind, cells, bounds, part_error=error)
    if request.depth is not None and request.band is None:
        band = with_source(request.plan().swept("monotonic"), request.source, kind)
    else:
        band = request.weighted_band()
        if request.depth is not None:
            warn("the bounds of vary limit this design, so the depth is unused.")
    _require_independent(space)
    typical = space.parts(space.roomiest[:, None])
    traits = kind.traits(space.parts(space.high[:, None]))  # of the lossiest parts
    metric = design_metric(request.metric, traits)
    require_offered(metric, traits)
    error.check(kind, typical)
    work.vet(Assembly(kind, space.parts(space.made_to_fit(space.random_points(1))), band))
    likely = {}
    for other in others:
        assert other.searches
        theirs = FreeColumns(kind, other.device.cells, bounds)
        stretched = theirs.at_knots(other.searches.point[:, None], cells)
        likely[f"that of {other.device.cells} cells"] = space.made_to_fit(stretched)[:, 0]
    searches = best_columns(space, band, MEASURES[metric], work.progress, brief, likely)
    device = Assembly(kind, space.parts(searches.point[:, None]), band)
    found = measured(device, metric, error, is_design=True)
    return replace(found, searches=searches, bounds=bounds)


def _require_independent(space: FreeColumns) -> None:
    """Refuse columns that this material lacks, or that fix each other as k, m and f do."""
    kind, names = space.kind, list(space.bounds)
    # A point at which no two columns would agree by chance.
    shares = np.repeat(np.linspace(0.3, 0.6, len(names)), space.rows)
    point = space.low + shares * (space.high - space.low)
    given = dict(zip(names, point.reshape(len(names), -1, 1), strict=True))
    try:
        parts = kind.parts(space.rows, given)
    except EntryError as error:
        raise InputError(f"vary {error.column!r}: {error.problem}") from None
    try:
        require_agreement(kind, parts, given)
    except EntryError as error:
        raise InputError(
            f"vary {error.column!r}: it follows from the other columns that vary, so it cannot be "
            "free as well. Leave one of them out."
        ) from None
