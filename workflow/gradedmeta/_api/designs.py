"""Which way a device is designed, for `design_device` and the command alike."""

from collections.abc import Sequence
from dataclasses import replace

from gradedmeta._api.fewest_cells import as_aim, as_sizes, fewest_cells
from gradedmeta._api.free_design import best_parts
from gradedmeta._api.gradings import best_graded
from gradedmeta._api.outcome import Outcome, Work, measured
from gradedmeta._api.request import Request, as_cells, as_metric
from gradedmeta._base.errors import InputError
from gradedmeta._base.terms import one_of
from gradedmeta._devices.assembly import Assembly
from gradedmeta._devices.band import warned
from gradedmeta._devices.law import LAW_METRICS, OUT_OF_RANGE, by_law, filled_factors
from gradedmeta._devices.measures.listed import require_offered
from gradedmeta._waves.capabilities import HasLaw, require


def designed(request: Request, work: Work) -> Outcome:
    """By the law, with free columns, or as a grading that is ranked against the named ones.

    With a target, the design has the fewest of the cells that reach it.
    """
    sizes = as_sizes(request.cells, request.target is not None)
    if is_by_law := one_of("the method", request.method, ("search", "law")) == "law":
        if request.vary is not None:
            raise InputError("the law sets only the tunings, so it takes no vary; leave one out")
        if request.depth is not None:
            warned(["the band limits the law's design, so the depth is unused"])
    is_grading = not is_by_law and request.vary is None
    if is_grading and request.depth is None and request.ends is None:
        raise InputError(
            "give a depth or ends, for a grading, or vary, to free columns of the parts"
        )
    if not is_grading and (request.ends is not None or request.grade is not None):
        raise InputError("ends and grade are those of a grading, which the law and vary do not use")

    def design(cells: int, others: Sequence[Outcome], work: Work) -> Outcome:
        sized = replace(request, cells=cells, optimise=True)
        if is_grading:
            return best_graded(sized, work)
        return (
            law_design(sized, work) if is_by_law else best_parts(sized, work, bool(others), others)
        )

    if request.target is None:
        return design(sizes[0], (), work)
    return fewest_cells(design, sizes, as_aim(request, sizes, is_grading), work)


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
        warned([f"{OUT_OF_RANGE}. The full wave's values stand, but a search may do better"])
    return replace(found, law=law)
