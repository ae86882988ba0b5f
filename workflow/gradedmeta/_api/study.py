"""One device from question to answer: designed if asked, ranked, and built many times over."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gradedmeta._base.progress import Progress, no_progress, part_of
from gradedmeta._base.types import Array, Columns, Row
from gradedmeta._design.grading import Grading, best_grading
from gradedmeta._devices.builds import Lead, Trial, lead, trial
from gradedmeta._devices.picture import Picture, picture
from gradedmeta._devices.question import MEASURES, Question
from gradedmeta._devices.ranking import SIDE_WORK, Ranking, Score, ranking
from gradedmeta._devices.solving import balanced
from gradedmeta._devices.widths import Resonance, resonance
from gradedmeta._files.results import as_dict, as_rows
from gradedmeta._gradients.profile import Profile
from gradedmeta._gradients.sources import as_profiles

OPTIMISED = "optimised"


@dataclass(frozen=True, eq=False)
class Study:
    ranking: Ranking
    grading: Grading | None
    trial: Trial | None

    @property
    def question(self) -> Question:
        return self.ranking.question

    @property
    def factors(self) -> Array:
        """Of the device that is built."""
        return self.question.factors(self.ranking.chosen.profile)[:, 0, 0]

    @property
    def length(self) -> float:
        return self.question.plan.length(self.factors)

    @property
    def parts(self) -> Columns:
        return self.question.plan.cell.parts(self.factors)

    @cached_property
    def powers(self) -> tuple[float, float, float] | None:
        """R, T and the absorptance of a monotonic device at its working frequency."""
        cell, omega = self.question.plan.cell, self.ranking.chosen.peak.omega
        if omega is None or self.question.family == "symmetric":
            return None
        _, shares = balanced(cell, self.factors, omega)
        return tuple(shares.tolist())

    @cached_property
    def resonance(self) -> Resonance | None:
        if self.question.family == "monotonic":
            return None
        return resonance(self.question.plan, self.factors, self.ranking.chosen.peak)

    def gain(self) -> tuple[str, float]:
        """The best other gradient, and the built one's gain over it; with errors, in the mean."""
        if self.trial:
            values = {name: each.mean for name, each in self.trial.spreads.items()}
        else:
            values = {s.profile.name: s.value(self.ranking.measure) for s in self.ranking.scores}
        own = values.pop(self.ranking.chosen.profile.name) or 0.0
        rival = max(values, key=lambda name: values[name] or 0)
        return rival, own / (values[rival] or np.inf) - 1

    def lead(self, progress: Progress = no_progress) -> Lead | None:
        """Of the built gradient over the linear one, or of that over the next best."""
        built = self.ranking.chosen.profile.name
        others = [s.profile.name for s in self.ranking.scores if s.profile.name != built]
        if self.trial is None or not others:
            return None
        return lead(self.trial, built, "linear" if "linear" in others else others[0], progress)

    def picture(self, progress: Progress = no_progress) -> Picture:
        built = self.ranking.chosen
        return picture(self.question, self.factors, built.peak, built.prediction, progress)

    def rows(self) -> list[Row]:
        """The ranking as a table."""
        ranked_by = "model" if self.ranking.by_model else self.ranking.measure
        spreads = self.trial.spreads if self.trial else {}
        return [
            _row(score)
            | {"ranked_by": ranked_by}
            | (as_dict(spreads[score.profile.name]) if spreads else {})
            for score in self.ranking.scores
        ]

    def builds(self) -> list[Row]:
        """The measure of every build, as a table."""
        if self.trial is None:
            return []
        measure, rows = self.ranking.measure, []
        for score in self.ranking.scores:
            columns = {
                "gradient": score.profile.name,
                "metric": measure,
                "part_error": self.trial.error,
                "flawless": score.value(measure),
                "value": [each or None for each in self.trial.values[score.profile.name].tolist()],
            }
            rows += as_rows(columns)
        return rows


def _row(score: Score) -> Row:
    model, omega = score.prediction, score.peak.omega
    return (
        {"gradient": score.profile.name}
        | {measure: score.value(measure) for measure in MEASURES}
        | {"average_error": score.average.error, "fwhm_m": score.peak.fwhm}
        | {"frequency_hz": omega and omega / (2 * np.pi), "model_loc": model and model.loc}
        | {"model_fwhm_m": model and model.fwhm, "model_frequency_hz": model and model.frequency_hz}
        | {"note": " ".join(notes(score)) or None}
    )


def notes(score: Score) -> list[str]:
    """Why a measure has no value, or means little."""
    averages = "band averages" if score.reason("absorption") else "enhancement"
    reasons = {"loc": score.reason("loc"), averages: score.reason("enhancement")}
    found = [f"No {what}: {why}." for what, why in reasons.items() if why]
    if score.loc and score.peak.envelope is not None and score.loc > score.peak.envelope.size / 2:
        found.append("The peak is under one cell wide, so its loc only reflects the interpolation.")
    return found


def study(
    question: Question,
    profiles: Sequence[Profile],
    candidates: Collection[str] = (),
    progress: Progress = no_progress,
    must_choose: bool = True,
    side_work: float = SIDE_WORK,
    contenders_only: bool = False,
) -> Study:
    """Builds the design if one is asked for, else the best of the candidates or of all."""
    question.check(profiles)
    share = part_of(progress, 1 / (1 + question.optimise + bool(question.part_error)))
    grading = best_grading(question, profiles, share) if question.optimise else None
    if grading:
        others = [each for each in profiles if each.name != OPTIMISED]
        others = [each for each in others if each.name in grading.contenders or not contenders_only]
        profiles = [*as_profiles({OPTIMISED: grading.points}, "monotonic"), *others]
        candidates = [OPTIMISED]
    ranked = ranking(question, profiles, candidates, share, side_work)
    # One gradient that is given with no metric is built whatever its measures.
    if must_choose and (question.metric or len(candidates) != 1):
        ranked.require_winner()
    tried = trial(question, ranked.measure, profiles, share) if question.part_error else None
    return Study(ranked, grading, tried)
