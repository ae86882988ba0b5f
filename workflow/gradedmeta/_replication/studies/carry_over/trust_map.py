"""The model beside the full wave over cells and depths, and how well the warnings foresee it."""

from collections.abc import Mapping, Sequence
from itertools import product
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from gradedmeta._base.errors import InputError
from gradedmeta._base.types import Row
from gradedmeta._devices import trust
from gradedmeta._devices.plan import Plan
from gradedmeta._devices.question import Question
from gradedmeta._devices.trust import predictions, size_at_end
from gradedmeta._devices.widths import peaks
from gradedmeta._envelope.solver import envelopes
from gradedmeta._files.frames import frame_rows
from gradedmeta._gradients.profile import Profile
from gradedmeta._materials.material import read_material
from gradedmeta._replication.agreement import NEAR_THE_BEST, width_errors, winners
from gradedmeta._replication.config.devices import is_resonant, kind_of
from gradedmeta._waves.capabilities import HasBands, require, require_waves

# The model's loc, and the signs that it cannot be trusted.
_OF_THE_MODEL = "model_loc", "shift_share", "cells_wide", "at_end"


def trust_map(entry: Mapping[str, Any], profiles: Sequence[Profile]) -> list[Row]:
    """A row for each gradient at each point, with what the warnings of `device` look at."""
    kind = require(read_material(entry["material"]).kind(), HasBands, "a trust map")
    require_waves(kind, "a trust map")
    kind = kind if entry["loss"] else kind.lossless()
    rows: dict[tuple[Question, Profile], Row] = {}
    common = {"name": entry["name"], "kind": kind_of(entry), "family": entry["family"]}
    credits = {"credits": "; ".join(kind.credits) or None, "resonant": is_resonant(entry)}
    first = Plan(kind, entry["cells"][0], entry["depths"][0], entry["gap"], entry["side"])
    for cells, depth in product(entry["cells"], entry["depths"]):
        question = Question(plan := first.resized(cells, depth), entry["family"])
        if plan.t is None or not (built := [p for p in profiles if _can_be_built(question, p)]):
            continue
        point = {"lossy": kind.lossy, "cells": cells, "depth": depth, "t_over_alpha": plan.t}
        for profile, peak in zip(built, peaks(question, question.factors(*built)), strict=True):
            loc = plan.half_length / peak.fwhm if peak.fwhm and peak.is_trapped else None
            case = {"gradient": profile.name, "loc": loc} | dict.fromkeys(_OF_THE_MODEL)
            rows[question, profile] = common | point | case | credits
    for profile in profiles:  # The model is quicker with all of a gradient's points at once.
        asked = [question for question, own in rows if own is profile]
        if models := [each for each in predictions(asked, profile) if each]:
            t = np.array([each.question.plan.t for each in models])
            for model, mode in zip(models, envelopes(profile, t), strict=True):
                found = model.loc, model.shift_share, model.cells_wide, size_at_end(mode)
                rows[model.question, profile].update(zip(_OF_THE_MODEL, found, strict=True))
    if not any(row["model_loc"] for row in rows.values()):
        why = plan.no_model or "no gradient can be built and has a mode"
        raise InputError(f"trust map {entry['name']!r} has no prediction, since {why}; change it")
    return list(rows.values())


def _can_be_built(question: Question, profile: Profile) -> bool:
    try:
        question.check([profile])
    except InputError:
        return False
    return True


class Thresholds(NamedTuple):
    most_shift: float = trust.MOST_SHIFT
    least_cells: float = trust.LEAST_CELLS
    most_at_end: float = trust.MOST_AT_END

    def warn(self, cases: pd.DataFrame) -> pd.Series:
        return (
            (cases["shift_share"] > self.most_shift)
            | (cases["cells_wide"] < self.least_cells)
            | (cases["at_end"] > self.most_at_end)
        )


def judged_winners(maps: pd.DataFrame) -> pd.DataFrame:
    """The model's winner at each point: its width's error, and whether it draws a warning."""
    points = winners(maps)
    return points.assign(error=width_errors(points), warned=Thresholds().warn(points))


def warning_scores(maps: pd.DataFrame) -> list[Row]:
    """For each map, for the maps pooled, and for those with each threshold halved and doubled.

    No threshold can see loss, so maps that have it are pooled only if there are no others.
    """
    chosen, rows = Thresholds(), []
    for name, own in maps.groupby("name", sort=False):
        (first,) = frame_rows(own[["lossy", "credits"]].head(1))
        rows.append({"name": name, "scope": "map"} | _score(own, chosen) | first)
    lossless = maps[~maps["lossy"]]
    name, pooled = ("the lossless maps", lossless) if len(lossless) else ("all maps", maps)
    rows.append({"name": name, "scope": "pooled"} | _score(pooled, chosen))
    for (key, value), factor in product(chosen._asdict().items(), (0.5, 2)):
        moved = chosen._replace(**{key: factor * value})
        rows.append({"name": name, "scope": "moved"} | _score(pooled, moved))
    return rows


def _score(maps: pd.DataFrame, thresholds: Thresholds) -> Row:
    cases, points = maps.dropna(subset="model_loc"), winners(maps)
    bad, warned = width_errors(cases) > trust.MOST_MISMATCH, thresholds.warn(cases)
    trusted = points[~thresholds.warn(points)]
    counts = {
        "bad": bad,
        "missed": bad & ~warned,
        "good": ~bad,
        "false_alarms": ~bad & warned,
        "unwarned_winners": trusted["share"].notna(),
        "wrong_winners": trusted["share"] < NEAR_THE_BEST,
    }
    limits = thresholds._asdict() | {"most_mismatch": trust.MOST_MISMATCH}
    return limits | {key: int(each.sum()) for key, each in counts.items()}
