"""Every gradient solved in full, measured, and put in order."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from gradedmeta._base.errors import ConvergenceError, InputError
from gradedmeta._base.progress import Progress, no_progress
from gradedmeta._devices.averages import MOST_WORK, Average, Averager
from gradedmeta._devices.lobes import Peak
from gradedmeta._devices.question import Measure, Question
from gradedmeta._devices.trust import Prediction, doubts, predict
from gradedmeta._devices.widths import peaks
from gradedmeta._gradients.profile import Profile

SIDE_WORK = 3e7  # up to ten seconds a gradient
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
            plan = self.question.plan
            longer = "" if plan.cell.lossy or not plan.shift else "use more cells or depth, or "
            raise InputError(
                f"no gradient has a loc here, since {reason}; {longer}choose another metric"
            )
        raise ConvergenceError(f"no gradient has a value of {self.measure}: {reason}")


def ranking(
    question: Question,
    profiles: Sequence[Profile],
    candidates: Collection[str] = (),
    progress: Progress = no_progress,
    side_work: float = SIDE_WORK,
) -> Ranking:
    """The best of the candidates is chosen, or of all if there are none.

    `side_work` limits each band average that cannot decide the choice.
    """
    plan, factors = question.plan, question.factors(*profiles)
    found = [
        Score(p, peak, peak.fwhm and plan.half_length / peak.fwhm, Average(), predict(question, p))
        for p, peak in zip(profiles, peaks(question, factors), strict=True)
    ]

    def eligible(scores: Sequence[Score]) -> list[Score]:
        return [score for score in scores if not candidates or score.profile.name in candidates]

    favourite = max(eligible(found), key=_predicted_loc)
    against = _against(question, favourite)
    widths = [score.peak.fwhm for score in eligible(found) if score.peak.fwhm]
    has_loc = max(widths, default=0) >= plan.cell.period
    may_decide = question.metric != "loc" and (
        question.metric or (against and (plan.cell.lossy or not has_loc))
    )
    averager = Averager(plan.cell, question.band, most_work=MOST_WORK if may_decide else side_work)
    found = [replace(s, average=a) for s, a in zip(found, averager(factors, progress), strict=True)]
    if question.metric is None and not against:
        ranked = sorted(found, key=_predicted_loc, reverse=True)
        return Ranking(question, ranked, "loc", True, eligible(ranked)[0], [])
    measure = question.metric or _telling_measure(eligible(found), has_loc)
    ranked = sorted(found, key=lambda score: score.value(measure) or 0, reverse=True)
    chosen = eligible(ranked)[0]
    if against and favourite.prediction and favourite.profile is not chosen.profile:
        against.insert(0, f"Its choice would be {favourite.profile.name!r}.")
    return Ranking(question, ranked, measure, False, chosen, against)


def _predicted_loc(score: Score) -> float:
    return score.prediction.loc if score.prediction else 0.0


def _against(question: Question, favourite: Score) -> list[str]:
    if favourite.prediction:
        return doubts(favourite.prediction, favourite.peak)
    why = question.plan.no_model or f"it has no mode for {favourite.profile.name!r}"
    return [f"There is no prediction, since {why}."]


def _telling_measure(found: Sequence[Score], has_loc: bool) -> Measure:
    if any((score.average.absorption or 0) >= _ABSORBER for score in found):
        return "absorption"
    return "enhancement" if not has_loc and any(s.average.enhancement for s in found) else "loc"
