"""Which way a device is designed, for `design_device` and the command alike."""

from collections.abc import Sequence
from typing import Any

from gradedmeta._api.free_design import free_design
from gradedmeta._api.gradings import graded
from gradedmeta._api.law_design import law_design
from gradedmeta._api.outcome import Outcome, Vet, accept, warned
from gradedmeta._api.request import ask
from gradedmeta._base.errors import InputError
from gradedmeta._base.progress import Progress, no_progress
from gradedmeta._base.terms import one_of
from gradedmeta._devices.ranking import SIDE_WORK
from gradedmeta._gradients.profile import Profile
from gradedmeta._materials.material import Material


def designed(
    material: Material,
    *,
    method: str,
    vary: Any,
    depth: float | None,
    gap: int,
    side: str,
    profiles: Sequence[Profile],
    detuning: float = 0.0,
    contenders_only: bool = False,
    side_work: float = SIDE_WORK,
    progress: Progress = no_progress,
    vet: Vet = accept,
    **asked: Any,
) -> Outcome:
    """By the law, with free columns, or as a grading that is ranked against the `profiles`.

    `asked` holds the arguments that all three take: cells, metric, band, source and part_error.
    """
    work: dict[str, Any] = {"progress": progress, "vet": vet}
    edge: dict[str, Any] = {"depth": depth, "gap": gap, "side": side}
    if one_of("the method", method, ("search", "law")) == "law":
        if vary is not None:
            raise InputError("the law sets only the tunings, so it takes no vary; leave one out")
        warned(["the band limits the law's design, so the depth is unused"] * (depth is not None))
        return law_design(material.kind(), **asked, **work)
    if vary is not None:
        return free_design(material.kind(), vary=vary, **edge, **asked, **work)
    if depth is None:
        raise InputError("give a depth, for a grading, or vary, to free columns of the parts")
    question = ask(material, "monotonic", optimise=True, detuning=detuning, **edge, **asked)
    return graded(question, profiles, side_work=side_work, contenders_only=contenders_only, **work)
