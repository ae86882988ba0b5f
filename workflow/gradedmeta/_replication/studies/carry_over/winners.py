"""Which gradient wins in a device by each measure, and whether errors or flat ends undo that."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from gradedmeta._base.errors import InputError
from gradedmeta._base.terms import SAME
from gradedmeta._base.types import Array, Row
from gradedmeta._devices.assembly import Assembly
from gradedmeta._devices.averages import Averager
from gradedmeta._devices.measures.listed import listed
from gradedmeta._devices.monte_carlo import SURE, Sampler
from gradedmeta._devices.part_error import PartError
from gradedmeta._devices.question import Question
from gradedmeta._devices.ranking import SIDE_WORK
from gradedmeta._devices.widths import peaks
from gradedmeta._files.results import Rows
from gradedmeta._gradients.builtin import TIE
from gradedmeta._gradients.profile import Profile
from gradedmeta._replication.config.devices import device_question, kind_of

SAMPLES = (5, 10, 20, 40, 80, 160)  # of each gradient; we stop at the first that settles a lead
_ENDS_TOLERANCE = 1e-4  # relative; margins are quoted to 1e-3
_SAMPLE_TOLERANCE = 1e-3  # far inside the scatter that errors of about 1 % cause

Values = dict[str, float]  # of one measure, by gradient; one that has no value is missing


def winner_rows(
    entry: Mapping[str, Any], profiles: Sequence[Profile], measures: Rows, trials: Mapping[str, Any]
) -> list[Row]:
    """A row for each measure of one device. `measures` is its own table, without errors or ends."""
    question = device_question({**entry, "optimise": False, "part_error": 0})
    part_error, end_cells = trials["part_error"], trials["end_cells"]
    names = {each.name for each in profiles}
    nominal: dict[str, Values] = {row["measure"]: {} for row in measures}
    for each in measures:
        is_ranked = each["gradient"] in names and not (each["is_coarse"] or each["is_design"])
        if is_ranked and each["value"]:
            nominal[each["measure"]][each["gradient"]] = each["value"]
    with_ends = values_with_ends(question, profiles, end_cells) if entry["trials"] else {}
    # An average that was too dear to take once is not taken for every sample.
    averages = [name for name, values in nominal.items() if values and name != "loc"]
    samples = GradientSamples(question, profiles, averages, PartError(part_error))
    rows = []
    for measure, values in nominal.items():
        row: Row = {"name": entry["name"], "kind": kind_of(entry), "measure": measure}
        row |= {"gradients": len(profiles)} | podium(values)
        rival = row["runner_up"] if entry["trials"] else None
        row |= {"part_error": part_error} | samples.lead(measure, row["winner"], rival)
        ends = with_ends.get(measure, {})
        row |= {"end_cells": end_cells} | {f"ends_{k}": v for k, v in podium(ends).items()}
        kept = ends[row["winner"]] / max(ends.values()) if row["winner"] in ends else None
        rows.append(row | {"ends_winner_share": kept})
    return rows


def podium(values: Values) -> Row:
    """The best gradient, the next, and the relative margin between them, if two have a value."""
    row: Row = {"ranked": len(values)} | dict.fromkeys(["winner", "value", "runner_up", "margin"])
    if len(values) < 2:
        return row
    first, second, *_ = sorted(values, key=values.__getitem__, reverse=True)
    margin = values[first] / values[second] - 1
    if margin <= SAME:
        return row | {"winner": TIE, "value": values[first], "margin": 0.0}
    return row | {"winner": first, "value": values[first], "runner_up": second, "margin": margin}


def values_with_ends(
    question: Question, profiles: Sequence[Profile], end_cells: int
) -> dict[str, Values]:
    """Each measure of each gradient, with `end_cells` more cells at g(−1) and as many at g(1).

    The band, the working frequency and the L in loc = L / FWHM stay those of the graded part.
    There are no values if the end cells cannot be built.
    """
    plan, x = question.plan, np.clip(question.plan.centres(end_cells), -1, 1)
    try:
        longer = plan.resized(len(x), plan.depth)
        factors = np.array([plan.factors(each(x), each.name) for each in profiles]).T
        parts = plan.parts(factors)
        plan.require_fit(parts)
    except InputError:
        return {}
    names = listed(question.traits, question.metric)
    averager = Averager.of(
        plan.kind, question.band, names, tolerance=_ENDS_TOLERANCE, most_work=SIDE_WORK
    )
    found: dict[str, Values] = {name: {} for name in ("loc", *names)}
    solved = zip(peaks(replace(question, plan=longer), factors), averager(parts), strict=True)
    for profile, (peak, averages) in zip(profiles, solved, strict=True):
        if peak.fwhm and peak.fwhm >= plan.kind.period:
            found["loc"][profile.name] = plan.half_length / peak.fwhm
        for name, value in averages.values.items():
            found[name][profile.name] = value
    return found


def is_settled(share: float, samples: int) -> bool:
    """Whether a share of pairs, from so many samples of each, is two standard errors from `SURE`.

    If the true share is p, the variance of this Mann–Whitney statistic is at most p(1 − p)/samples.
    """
    return bool(abs(share - SURE) > 2 * np.sqrt(SURE * (1 - SURE) / samples))


class GradientSamples:
    """One device's gradients with errors in their parts. Each sample serves every average."""

    def __init__(
        self, question: Question, profiles: Sequence[Profile], averages: list[str], error: PartError
    ) -> None:
        self.error = error
        self.samplers = {
            each.name: Sampler(Assembly.of(question, each), each.name) for each in profiles
        }
        limits = {"tolerance": _SAMPLE_TOLERANCE, "most_work": SIDE_WORK}
        self._averager = Averager.of(question.plan.kind, question.band, averages, **limits)
        self._solved: dict[str, list[Values]] = {name: [] for name in self.samplers}

    def lead(self, measure: str, winner: str | None, runner_up: str | None) -> Row:
        """Whether the winner beats the runner-up in `SURE` of the pairs of their samples.

        The row is empty if there is no such pair, or if the parts leave no room for the error.
        """
        keys = "builds", "lead_share", "survives", "is_settled"
        if not (winner and runner_up):
            return dict.fromkeys(keys)
        try:
            for device in (self.samplers[name].device for name in (winner, runner_up)):
                self.error.check(device.kind, device.parts)
        except InputError:
            return dict.fromkeys(keys)
        for count in SAMPLES:
            ours, theirs = (self._values(measure, name, count) for name in (winner, runner_up))
            share = float(np.mean(ours[:, None] > theirs))
            # A width needs only one frequency, so all its samples come at once.
            if is_settled(share, ours.size) or measure == "loc":
                break
        found = ours.size, share, share >= SURE, is_settled(share, ours.size)
        return dict(zip(keys, found, strict=True))

    def _values(self, measure: str, name: str, count: int) -> Array:
        """The measure in this gradient's first `count` samples, or 0 where it has no value."""
        sampler, solved = self.samplers[name], self._solved[name]
        if measure == "loc":
            return sampler.values([measure], self.error)[measure]
        if len(solved) < count:
            parts = sampler.parts(self.error, count).of_cases(slice(len(solved), None))
            solved += [each.values for each in self._averager(parts)]
        return np.array([each.get(measure, 0.0) for each in solved[:count]])
