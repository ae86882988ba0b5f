"""Every gradient solved in full, measured, and put in order."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from gradedmeta._base.errors import ConvergenceError, InputError
from gradedmeta._devices.averages import MOST_WORK, Average, Averager
from gradedmeta._devices.question import Measure, Question
from gradedmeta._devices.solving import Progress, no_progress
from gradedmeta._devices.trust import Prediction, doubts, predict
from gradedmeta._devices.widths import Peak, peaks
from gradedmeta._gradients.profile import Profile

_SIDE_WORK = 3e7  # for an average that was not asked for: a few seconds a gradient
_ABSORBER = 0.1  # a device that absorbs this much of its band is taken to be meant to


@dataclass(frozen=True, eq=False)
class Score:
    profile: Profile
    peak: Peak
    loc: float | None
    average: Average
    prediction: Prediction | None

    def value(self, measure: Measure) -> float | None:
        return self.loc if measure == "loc" else getattr(self.average, measure)

    def reason(self, measure: Measure) -> str | None:
        """Why the measure has no value, if it has none."""
        if self.value(measure) is not None:
            return None
        return self.peak.reason if measure == "loc" else self.average.reason

    @property
    def doubts(self) -> list[str]:
        return doubts(self.prediction, self.peak) if self.prediction else []


@dataclass(frozen=True, eq=False)
class Ranking:
    """Best first, by the full wave's `measure`, or by the model's loc if `by_model`."""

    question: Question
    scores: list[Score]
    measure: Measure
    by_model: bool
    chosen: Score  # the best of the candidates
    doubts: list[str]  # about the model, for the candidate that it would have chosen

    def require_winner(self) -> None:
        """A measure with no value chooses nothing."""
        if (reason := self.chosen.reason(self.measure)) is None:
            return
        if self.measure == "loc":
            raise InputError(
                f"no gradient has a loc here, since {reason}; use more cells or more depth, or "
                "choose the metric enhancement"
            )
        raise ConvergenceError(f"no gradient has a value of {self.measure}: {reason}")


def scores(
    question: Question, profiles: Sequence[Profile], progress: Progress = no_progress
) -> list[Score]:
    plan, factors = question.plan, question.factors(*profiles)
    most_work = _SIDE_WORK if question.metric in (None, "loc") else MOST_WORK
    averages = Averager(plan.cell, question.band, most_work=most_work)(factors, progress)
    return [
        Score(p, peak, peak.fwhm and plan.half_length / peak.fwhm, average, predict(question, p))
        for p, peak, average in zip(profiles, peaks(question, factors), averages, strict=True)
    ]


def ranking(
    question: Question, found: Sequence[Score], candidates: Collection[str] = ()
) -> Ranking:
    """The best of the candidates, or of all if there are none, is chosen."""

    def is_candidate(score: Score) -> bool:
        return not candidates or score.profile.name in candidates

    by_model = sorted(found, key=lambda score: -(score.prediction.loc if score.prediction else 0))
    favourite = next(filter(is_candidate, by_model))
    against = favourite.doubts
    if favourite.prediction is None:
        why = question.plan.no_model or f"it has no mode for {favourite.profile.name!r}"
        against = [f"There is no prediction, since {why}."]
    if question.metric is None and not against:
        return Ranking(question, by_model, "loc", True, favourite, [])
    measure = question.metric or _telling_measure(question, list(filter(is_candidate, found)))
    ranked = sorted(found, key=lambda score: -(score.value(measure) or 0))
    return Ranking(question, ranked, measure, False, next(filter(is_candidate, ranked)), against)


def _telling_measure(question: Question, found: Sequence[Score]) -> Measure:
    if any((score.average.absorption or 0) >= _ABSORBER for score in found):
        return "absorption"
    widths = [score.peak.fwhm for score in found if score.peak.fwhm]
    has_enhancement = any(score.average.enhancement for score in found)
    is_resolved = bool(widths) and (min(widths) >= question.plan.cell.period or not has_enhancement)
    return "loc" if is_resolved else "enhancement"
