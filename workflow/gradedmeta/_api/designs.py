"""Which way a device is designed, and with how many cells: for the call and the command."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from gradedmeta._api.free_design import best_parts
from gradedmeta._api.gradings import best_graded
from gradedmeta._api.outcome import Aim, Outcome, Work, measured
from gradedmeta._api.request import Request, as_cells
from gradedmeta._base.arguments import from_percent, real_number, whole_number
from gradedmeta._base.errors import InputError, warn
from gradedmeta._base.prefixes import with_unit
from gradedmeta._base.progress import Progress, part_of
from gradedmeta._base.terms import CELLS_RANGE, one_of
from gradedmeta._devices.assembly import Assembly
from gradedmeta._devices.law import LAW_METRICS, OUT_OF_RANGE, by_law, filled_factors, needed_budget
from gradedmeta._devices.measures.listed import MEASURES, as_metric, design_metric, require_offered
from gradedmeta._materials.columns import read_bounds
from gradedmeta._waves.capabilities import HasLaw, HasSumRule, require

_DISAGREEMENT = 0.01  # a design that misses by less than this may still pass by finite elements


def designed(request: Request, work: Work) -> Outcome:
    """By the law, with free columns, or as a grading that is ranked against the named ones.

    With a target, the design has the fewest of the cells that reach it.
    """
    sizes = _sizes(request.cells, request.target is not None)
    method = one_of("the method", request.method, ("search", "law"))
    if method == "law" and request.vary is not None:
        raise InputError("the law sets only the tunings, so it takes no vary; leave one out")
    if method == "law" and request.depth is not None:
        warn("the band limits the law's design, so the depth is unused.")
    is_grading = method == "search" and request.vary is None
    if is_grading and request.depth is None and request.ends is None:
        raise InputError(
            "give a depth or ends, for a grading, or vary, to free columns of the parts"
        )
    if not is_grading and (request.ends is not None or request.grade is not None):
        raise InputError("ends and grade are those of a grading, which the law and vary do not use")
    request = replace(request, method=method, optimise=True)
    if request.target is None:
        return _of_size(request, sizes[0], work)
    return _fewest_cells(request, sizes, _aim(request, sizes, is_grading), work)


def _of_size(request: Request, cells: int, work: Work, others: Sequence[Outcome] = ()) -> Outcome:
    """The design with so many cells, perhaps from some designs of other sizes."""
    request = replace(request, cells=cells)
    if request.vary is not None:
        return best_parts(request, work, bool(others), others)
    return law_design(request, work) if request.method == "law" else best_graded(request, work)


def law_design(request: Request, work: Work) -> Outcome:
    """The water-filled design: tunings from the law, with no search, and one solve as a check."""
    kind = require(request.kind, HasLaw, "the method law")
    if (metric := as_metric(request.metric) or "absorption") not in LAW_METRICS:
        raise InputError(f"the law designs for {' or '.join(LAW_METRICS)}; for {metric}, search")
    require_offered(metric, kind.traits(kind.cell))
    band = request.weighted_band("the law spreads the tunings over a band, so give one (low, high)")
    error = request.error()
    factors = filled_factors(kind, as_cells(request.cells, kind), band, metric == "harvest")
    device = Assembly(kind, kind.graded_parts(factors[:, None]), band)
    for rule in kind.clearances(device.parts):
        if rule.room.min() < 0:
            raise InputError(f"the law's tunings do not fit ({rule.fault}); or change the band")
    work.vet(device)
    found = measured(device, metric, error, work.progress, is_design=True)
    law = by_law(kind, device.parts, band)
    if law and law.is_out_of_range(found.averages.values.get("absorption")):
        warn(f"{OUT_OF_RANGE}. The full wave's values stand, but a search may do better.")
    return replace(found, law=law)


def _sizes(cells: Any, has_target: bool) -> range:
    """The numbers of cells to choose from: one, or with a target a pair (fewest, most)."""
    if isinstance(cells, str) or not np.iterable(cells):
        count = whole_number("cells", cells)
        return range(count, count + 1)
    ends = [whole_number("cells", each) for each in cells]
    if len(ends) != 2 or ends[0] > ends[1]:
        raise InputError(f"a range of cells is a pair (fewest, most), as in 4-16, not {cells}")
    if not has_target:
        raise InputError("a range of cells needs a target, as in 0.9; or give one number of cells")
    return range(ends[0], ends[1] + 1)


def _aim(request: Request, sizes: range, is_grading: bool) -> Aim:
    """The target, and any least thickness for it. One that causality forbids is refused."""
    kind = request.kind
    metric = design_metric(request.metric, kind.traits(kind.cell))
    target = real_number("the target", from_percent(request.target))
    is_share = MEASURES[metric].is_share
    if not 0 < target < (1 if is_share else np.inf):
        limits = "above 0 and below 1, as in 0.9 or 90%" if is_share else "above 0"
        raise InputError(f"a target for {metric} must be {limits}, not {target:g}")
    rows = as_cells(sizes[-1], kind) * kind.parts_per_cell
    if as_cells(sizes[0], kind) < CELLS_RANGE[0] and is_grading:
        raise InputError(f"a grading needs at least {CELLS_RANGE[0]} cells; start the range there")
    band = request.weighted_band("a target is for a band, so give one (low, high)")
    # Ends may be those of any column, and so hold any amount of air.
    if request.ends is not None or not isinstance(kind, HasSumRule):
        return Aim(target)
    # No design holds more air than the upper bounds do, or a graded value far above any it takes.
    highest = {kind.graded: 32 * kind.cell[kind.graded].max()}
    if request.vary is not None:
        highest = {name: high for name, (_, high) in read_bounds(kind, request.vary).items()}
    roomiest = kind.parts(rows, {name: np.full((rows, 1), each) for name, each in highest.items()})
    budget = kind.causal_budget(roomiest)
    if budget is None or (needed := needed_budget(metric, target, band)) is None:
        return Aim(target)
    least = kind.least_thickness(needed)
    if needed > budget:
        thickness = f", and a thickness of at least {with_unit(least, 'm', 3)}" if least else ""
        raise InputError(
            f"causality forbids {metric} {target:g} over this band in {rows} or fewer cells: it "
            f"takes {needed / budget:.3g} times the air that they can hold{thickness}. Allow more "
            "cells, lower the target, or start the band higher"
        )
    return Aim(target, least)


def _fewest_cells(request: Request, sizes: range, aim: Aim, work: Work) -> Outcome:
    """By bisection, which takes it that more cells do no worse. If none will do, the best design.

    Any finite elements then have the last word, on the sizes next to the one that it found.
    """
    designs, left = dict[int, Outcome](), 1.0

    def share() -> Progress:
        """A quarter of the progress that is left, since the number of steps is not known."""
        nonlocal left
        left *= 0.75
        return part_of(work.progress, left / 3)

    def value(cells: int) -> float:
        if cells not in designs:
            nearest = sorted(designs, key=lambda other: abs(other - cells))[:2]
            others = [designs[each] for each in nearest]
            found = _of_size(request, cells, work._replace(progress=share()), others)
            designs[cells] = found.sampled()
        return designs[cells].value

    def passes(cells: int) -> bool:
        if value(cells) >= aim.target - _DISAGREEMENT and work.checks:
            designs[cells] = designs[cells].checked(share())
        return designs[cells].judged >= aim.target

    low, high = sizes[0], sizes[-1]
    while low < high:
        middle = int((low * high) ** 0.5)  # small designs are the cheaper ones
        low, high = (low, middle) if value(middle) >= aim.target else (middle + 1, high)
    while low > sizes[0] and passes(low - 1):
        low -= 1
    chosen = next((cells for cells in range(low, sizes[-1] + 1) if passes(cells)), None)
    best = chosen or max(designs, key=lambda cells: designs[cells].judged)
    work.progress(left)
    tries = [designs[cells] for cells in sorted(designs)]
    return replace(designs[best], aim=aim._replace(is_met=chosen is not None, tries=tries))
