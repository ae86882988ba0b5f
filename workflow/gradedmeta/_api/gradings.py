"""Tables of parts that gradients fill: the best of some, or a designed one, and their ranking."""

from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from gradedmeta._api.outcome import Outcome, Work
from gradedmeta._api.request import Request, profiles_for
from gradedmeta._base.progress import Progress, no_progress, part_of
from gradedmeta._base.types import Row
from gradedmeta._design.grading import best_grading
from gradedmeta._devices.assembly import Assembly
from gradedmeta._devices.band import range_warnings, warned
from gradedmeta._devices.measures.listed import listed
from gradedmeta._devices.monte_carlo import Lead, lead
from gradedmeta._devices.question import Question
from gradedmeta._devices.ranking import ranking
from gradedmeta._files.results import as_dict
from gradedmeta._gradients.profile import Profile
from gradedmeta._gradients.sources import as_profiles
from gradedmeta._waves.capabilities import HasLaw

OPTIMISED = "optimised"
# These lead a ranking's columns. Any other measure follows the rest, so that no column moves.
LEADING_METRICS = "loc", "enhancement", "absorption"


def best_graded(request: Request, work: Work) -> Outcome:
    """A design, or the best of any gradients that are given, ranked beside the named ones."""
    question, convention = request.question(), request.convention
    given = profiles_for(question, request.gradients, convention) if request.gradients else []
    by_name = {each.name: each for each in profiles_for(question, None, convention) + given}
    return graded(question, [*by_name.values()], [each.name for each in given], work)


def graded(
    question: Question,
    profiles: Sequence[Profile],
    candidates: Collection[str] = (),
    work: Work = Work(),  # noqa: B008 (it is frozen)
    must_choose: bool = True,
) -> Outcome:
    """The design if one is asked for, else the best of the candidates or of all the profiles."""
    plan, parts = question.plan, question.check(profiles)
    out_of_range = warned(range_warnings(plan.kind, parts, question.band, plan.gap))
    if plan.edge and not out_of_range:  # the graded edge may lie outside the band
        out_of_range = warned([*plan.kind.out_of_range(plan.edge.omega0, plan.edge.omega0, parts)])
    work.vet(Assembly.of(question, profiles[0]))
    share, searches, points = part_of(work.progress, 1 / (1 + question.optimise)), None, None
    if question.optimise:
        grading = best_grading(question, profiles, share)
        others = [each for each in profiles if each.name != OPTIMISED]
        if work.contenders_only:
            others = [each for each in others if each.name in grading.contenders]
        profiles = [*as_profiles({OPTIMISED: grading.points}, "monotonic"), *others]
        candidates, searches, points = [OPTIMISED], grading.ends, grading.points
    ranked = ranking(question, profiles, candidates, share, work.side_work, work.skips_costly)
    if ranked.by_model:  # With any doubt, that is because nothing else can rank them.
        warned([f"the model may not apply. {doubt.rstrip('.')}" for doubt in ranked.doubts])
    # One gradient that is given with no metric is built whatever its measures.
    if must_choose and (question.metric or len(candidates) != 1):
        ranked.require_winner()
    device, averages = Assembly.of(question, ranked.chosen.profile), ranked.chosen.averages
    found = Outcome(device, [ranked.metric], averages, question.part_error, out_of_range, ranked)
    return replace(found, searches=searches, profile=points, is_design=question.optimise)


def lead_of(found: Outcome, progress: Progress = no_progress) -> Lead | None:
    """The chosen gradient's lead over the linear one, or that one's over the next best."""
    others = [label for label in found.nominal if label != found.label]
    if found.samples is None or not others:
        return None
    return lead(found.samples, found.label, "linear" if "linear" in others else others[0], progress)


def ranking_rows(found: Outcome) -> list[Row]:
    """The ranking as a table."""
    ranked, rows = found.ranking, []
    assert ranked
    leading = [each for each in LEADING_METRICS if each in ("loc", *listed(found.device.traits))]
    for score in ranked.scores:
        name, model, omega = score.profile.name, score.prediction, score.peak.omega
        row: Row = {"gradient": name} | {each: score.value(each) for each in leading}
        row |= {
            "average_error": score.averages.error,
            "fwhm_m": score.peak.fwhm,
            "frequency_hz": omega and omega / (2 * np.pi),
            "model_loc": model and model.loc,
            "model_fwhm_m": model and model.fwhm,
            "model_frequency_hz": model and model.frequency_hz,
            "note": " ".join(ranked.notes(score)) or None,
            "ranked_by": "model" if ranked.by_model else ranked.metric,
        }
        if found.samples:
            row |= as_dict(found.samples.spreads[name]) | found.samples.wins[name]
        row |= {each: score.value(each) for each in listed(found.device.traits, ranked.metric)}
        if ranked.question.no_width:
            row["model_position_m"] = model and model.position
        if isinstance(found.device.kind, HasLaw):
            row["law_absorption"] = score.law and score.law.absorption
        rows.append(row)
    return rows
