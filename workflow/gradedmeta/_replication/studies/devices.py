"""A device of the config as its result files: its ranking, and its best gradings."""

from collections.abc import Mapping, Sequence
from typing import Any

from gradedmeta._api.gradings import LEADING_METRICS, OPTIMISED, graded, lead_of, ranking_rows
from gradedmeta._api.outcome import Outcome
from gradedmeta._base.errors import ConvergenceError, InputError, naming
from gradedmeta._base.types import Row
from gradedmeta._design.grading import best_grading
from gradedmeta._devices.measures.listed import listed, offered
from gradedmeta._devices.monte_carlo import SAMPLES
from gradedmeta._devices.picture import picture
from gradedmeta._devices.ranking import DeviceRanking, Score
from gradedmeta._files.results import Rows, TableLike, as_dict
from gradedmeta._gradients.profile import Profile
from gradedmeta._gradients.sources import profiles_of
from gradedmeta._materials.material import read_material
from gradedmeta._replication.config.devices import device_question, is_resonant, kind_of
from gradedmeta._replication.fits import front_cells

# In ranking.csv the plain names are the model's, and the full wave's are marked.
_RENAMED = {
    "model_loc": "loc",
    "model_fwhm_m": "fwhm_m",
    "model_frequency_hz": "frequency_hz",
    "loc": "loc_full_wave",
    "fwhm_m": "fwhm_full_wave_m",
    "frequency_hz": "frequency_full_wave_hz",
}
_LEADING = "gradient", "t_over_alpha", "eigenvalue", "loc", "error", "fwhm_m", "frequency_hz"
_COMPARED = "t_over_alpha", "frequency_hz", "frequency_full_wave_hz", "fwhm_m", "fwhm_full_wave_m"


def device_tables(entry: Mapping[str, Any], named: Mapping[str, Any]) -> dict[str, TableLike]:
    """`named` holds the arguments of `profiles_of` for the gradients that compete."""
    entry = {**entry, "material": read_material(entry["material"]).portable()}
    own = {each["name"]: each for each in [entry["gradient"]] if each}
    sources = {each["name"]: each for each in named["sources"]} | own
    with naming(f"device {entry['name']!r}", InputError):
        found = graded(
            device_question(entry), profiles_of(**{**named, "sources": sources.values()}), own
        ).sampled()
    ranked = found.ranking
    assert ranked
    ranking = _ranking(found, ranked)
    made_of = {"kind": kind_of(entry), "material": entry["material"].get("name")}
    summary = {"name": entry["name"]} | _summary(found, ranked, ranking) | made_of
    measures = _measures(entry, ranked, list(sources))
    tables = {"summary": [summary], "ranking": ranking, "measures": measures}
    tables["builds"] = found.sample_rows()
    return tables | {"parts": found.device.table} | picture(found.device)


def design_tables(
    entry: Mapping[str, Any], measure: str, profiles: Sequence[Profile], measures: Rows
) -> dict[str, TableLike]:
    """The device optimised for one band average. `measures` is its own table.

    Both tables are empty if it cannot be optimised.
    """
    nothing: dict[str, TableLike] = {"starts": [], "profile": []}
    # An average that was too dear or too sharp to take once cannot be taken at every step.
    if any(row["value"] is None for row in measures if row["measure"] == measure):
        return nothing
    try:
        question = device_question({**entry, "metric": measure, "optimise": True, "part_error": 0})
        question.check(profiles)
        found = best_grading(question, profiles)
    except (InputError, ConvergenceError):
        return nothing
    problem = {"name": entry["name"], "measure": measure}
    front = front_cells(found.points.g[1:-1])
    design = {"design_is_flat": front == 0, "design_front_cells": front}
    starts = [problem | as_dict(each) | design for each in found.ends.starts]
    return {"starts": starts, "profile": found.points}


def _measures(entry: Mapping[str, Any], ranked: DeviceRanking, order: Sequence[str]) -> list[Row]:
    """A row for each gradient by each measure. A design has one, for the measure that it serves."""
    question, kind = ranked.question, ranked.question.plan.kind
    scores = {score.profile.name: score for score in ranked.scores}
    device = {"name": entry["name"], "kind": kind_of(entry), "family": question.family}
    rows = []
    names = ["loc", *offered(question.traits, question.metric)]
    for measure in (each for each in dict.fromkeys([*LEADING_METRICS, *names]) if each in names):
        for name in dict.fromkeys([*order, *scores]):
            score, is_design = scores[name], question.optimise and name == OPTIMISED
            if is_design and measure != question.metric:
                continue
            is_coarse = measure == "loc" and (score.peak.fwhm or kind.period) < kind.period
            rows.append(
                device
                | {"measure": measure, "gradient": name, "value": score.value(measure)}
                | {"model_loc": score.prediction and score.prediction.loc}
                | {"brightest_cell": _brightest(score) if measure == "enhancement" else None}
                | {"is_coarse": is_coarse, "is_design": is_design, "resonant": is_resonant(entry)}
            )
    return rows


def _brightest(score: Score) -> int | None:
    """The number of the cell that sets the enhancement."""
    means = score.averages.means.get("enhancement")
    return None if means is None else int(means.argmax()) + 1


def _ranking(found: Outcome, ranked: DeviceRanking) -> list[Row]:
    rows = []
    for score, row in zip(ranked.scores, ranking_rows(found), strict=True):
        row, model = {_RENAMED.get(key, key): value for key, value in row.items()}, score.prediction
        row |= {"eigenvalue": model and model.eigenvalue, "error": model and model.error}
        row["t_over_alpha"] = ranked.question.plan.t
        rows.append({key: row[key] for key in _LEADING} | row)
    return rows


def _doubts(ranking: DeviceRanking) -> str | None:
    """Every reason not to trust the model, led by its own choice if that was passed over."""
    favourite, sentences = ranking.favourite, ranking.doubts
    if sentences and favourite.prediction and favourite.profile is not ranking.chosen.profile:
        sentences = [f"Its choice would be {favourite.profile.name!r}.", *sentences]
    return " ".join(sentences) or None


def _summary(found: Outcome, ranked: DeviceRanking, ranking: Sequence[Row]) -> Row:
    question, plan, built = ranked.question, ranked.question.plan, ranked.chosen
    row = ranking[ranked.scores.index(built)]
    reflectance, transmittance, absorptance = ranked.powers() or (None,) * 3
    hertz, quality = ranked.resonance() or (None, None)
    lead = lead_of(found)
    return (
        {"family": question.family, "gradient": built.profile.name}
        | {key: getattr(plan, key) for key in ("gap", "side", "cells", "depth")}
        | {"length_m": found.device.length}
        | {key: row[key] for key in _COMPARED}
        | {"reflectance": reflectance, "transmittance": transmittance}
        | {"warnings": _doubts(ranked), "absorptance": absorptance}
        | {"ranked_by": row["ranked_by"]}
        | dict(zip(("band_low_hz", "band_high_hz"), question.band.hertz, strict=True))
        | {measure: built.value(measure) for measure in LEADING_METRICS}
        | {"resonance_hz": hertz, "quality": quality, "part_error": question.part_error.size}
        | {key: lead and getattr(lead, key) for key in ("rival", "lead_share", "safe_error")}
        | {"win_share": row.get("win_share"), "builds": found.samples and SAMPLES}
        | {"credits": "; ".join(plan.kind.credits) or None}
        | {measure: built.value(measure) for measure in listed(question.traits, question.metric)}
        | {"part_error_is_length": question.part_error.is_length}
        | {"out_of_range": " ".join(f"{each}." for each in found.out_of_range) or None}
    )
