"""Every gradient solved in full, measured, and put in order."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

import numpy as np

from gradedmeta._base.errors import ConvergenceError, InputError
from gradedmeta._base.progress import Progress, no_progress, part_of
from gradedmeta._devices.averages import MOST_WORK, Averager, Averages
from gradedmeta._devices.law import OUT_OF_RANGE, LawValue, by_law
from gradedmeta._devices.measures.listed import listed, lossless_metric
from gradedmeta._devices.question import Question
from gradedmeta._devices.solving import observe
from gradedmeta._devices.trust import Prediction, doubts, predict
from gradedmeta._devices.widths import EnvelopePeak, Resonance, peaks, resonance
from gradedmeta._gradients.profile import Profile
from gradedmeta._waves.kind import WAVES

SIDE_WORK = 3e7  # up to ten seconds a gradient
_RIVAL_WORK = 5e5  # up to a second; a gradient that is only compared with may take no more
_WIDTH_ALONE = (
    "This ranks the width of a lossless peak, by the model alone. Another gradient may absorb "
    "most: to find it, give the cell's S-parameters under 'scattering'."
)
_ABSORBER = 0.1  # a device that absorbs this much of its band is taken to be meant to


@dataclass(frozen=True, eq=False)
class Score:
    """One gradient's results: the full wave's, and the model's prediction."""

    profile: Profile
    peak: EnvelopePeak
    loc: float | None
    averages: Averages
    prediction: Prediction | None
    law: LawValue | None = None

    def value(self, metric: str) -> float | None:
        """The full wave's value of any of the metrics, or None."""
        return self.loc if metric == "loc" else self.averages.values.get(metric)


@dataclass(frozen=True, eq=False)
class DeviceRanking:
    """Best first, by the full wave's `metric`, or by the model's loc if `by_model`."""

    question: Question
    scores: list[Score]
    metric: str
    by_model: bool
    chosen: Score  # the best of the candidates
    favourite: Score  # the candidate that the model would have chosen
    doubts: list[str]  # about the model, for that candidate
    left_out: int = 0  # how many gradients were not solved, as they were costly and no candidates

    def notes(self, score: Score, with_loc: bool = True) -> list[str]:
        """Why a measure of this gradient has no value, or means little."""
        found, names = [], listed(self.question.traits, self.metric)
        if not names:
            return [_WIDTH_ALONE]
        if with_loc and score.loc is None:
            found.append(f"No loc: {score.peak.reason}.")
        if missing := [name for name in names if score.value(name) is None]:
            what = "band averages" if missing == names else " or ".join(missing)
            found.append(f"No {what}: {score.averages.reason}.")
        if with_loc and score.loc and score.loc > self.question.plan.cells / 2:
            found.append(
                "The peak is under one cell wide, so its loc only reflects the interpolation."
            )
        if score.law and score.law.is_out_of_range(score.value("absorption")):
            found.append(f"Warning: {OUT_OF_RANGE}.")
        if score is self.chosen and (remark := score.averages.remark(self.metric)):
            found.append(remark)
        return found

    def powers(self) -> tuple[float, float, float] | None:
        """R, T and the absorptance of a chosen monotonic device at its working frequency."""
        question, omega = self.question, self.chosen.peak.omega
        if omega is None or question.family == "symmetric":
            return None
        parts = question.parts(self.chosen.profile)
        (found,) = observe(question.plan.kind, parts, np.array([omega]))
        waves = found.waves
        return waves.reflectance.item(), waves.transmittance.item(), float(found.absorbed.sum())

    def resonance(self) -> Resonance | None:
        """The frequency and Q of a chosen symmetric device."""
        question, chosen = self.question, self.chosen
        if question.family == "monotonic":
            return None
        return resonance(question.plan, question.factors(chosen.profile), chosen.peak)

    def require_winner(self) -> None:
        """Refuse to choose by a metric that has no value."""
        if self.by_model or self.chosen.value(self.metric) is not None:
            return
        if self.metric == "loc":
            plan, reason = self.question.plan, self.chosen.peak.reason
            longer = "" if plan.kind.lossy or not plan.shift else "use more cells or depth, or "
            raise InputError(
                f"no gradient has a loc here, since {reason}; {longer}choose another metric"
            )
        raise ConvergenceError(
            f"no gradient has a value of {self.metric}: {self.chosen.averages.reason}"
        )


def ranking(
    question: Question,
    profiles: Sequence[Profile],
    candidates: Collection[str] = (),
    progress: Progress = no_progress,
    side_work: float = SIDE_WORK,
    skips_costly: bool = False,
) -> DeviceRanking:
    """Rank the profiles, and choose the best of the candidates, or of all if there are none.

    `side_work` limits each band average that cannot decide the choice. With `skips_costly`, the
    candidates are averaged first, and the others only if those were cheap.
    """
    plan, scores = question.plan, []
    for profile, peak in zip(profiles, peaks(question, question.factors(*profiles)), strict=True):
        loc = peak.fwhm and plan.half_length / peak.fwhm
        scores.append(Score(profile, peak, loc, Averages(), predict(question, profile)))

    def eligible(among: Sequence[Score]) -> list[Score]:
        return [score for score in among if not candidates or score.profile.name in candidates]

    favourite = max(eligible(scores), key=_predicted_loc)
    against = _doubts_about(question, favourite)
    if WAVES not in question.traits:
        if not favourite.prediction:
            raise InputError(f"{against[0]} Choose another side or gap: see `gradedmeta edges`.")
        ranked = sorted(scores, key=_predicted_loc, reverse=True)
        return DeviceRanking(question, ranked, "loc", True, favourite, favourite, against)
    has_loc = any((score.peak.fwhm or 0) >= plan.kind.period for score in eligible(scores))
    if question.metric:
        average_may_decide = question.metric != "loc"
    else:
        average_may_decide = bool(against) and (plan.kind.lossy or not has_loc)
    most_work = MOST_WORK if average_may_decide else side_work
    averager = Averager.of(
        plan.kind, question.band, listed(question.traits, question.metric), most_work=most_work
    )
    first = eligible(scores) if skips_costly else scores
    rivals = [score for score in scores if score not in first]
    share = len(first) / len(scores)
    solved = _averaged(question, averager, first, part_of(progress, share))
    if rivals and all(_is_cheap(question, averager, score) for score in solved):
        solved += _averaged(question, averager, rivals, part_of(progress, 1 - share))
    else:
        progress(1 - share)
        if not average_may_decide:  # their loc is known, and still ranks them
            unsolved = Averages(reason="they would take long, and this gradient is not built")
            solved += [replace(score, averages=unsolved) for score in rivals]
    left_out = len(scores) - len(solved)
    scores = sorted(solved, key=lambda score: profiles.index(score.profile))  # which breaks ties

    metric = question.metric or _telling_metric(question, eligible(scores), has_loc)
    only_the_model_can = metric == "loc" and question.no_width and favourite.prediction
    by_model = bool(only_the_model_can) or (question.metric is None and not against)
    value = _predicted_loc if by_model else lambda score: score.value(metric) or 0
    ranked = sorted(scores, key=value, reverse=True)
    chosen, metric = eligible(ranked)[0], "loc" if by_model else metric
    return DeviceRanking(question, ranked, metric, by_model, chosen, favourite, against, left_out)


def _averaged(
    question: Question, averager: Averager, scores: Sequence[Score], progress: Progress
) -> list[Score]:
    """The same scores with their band averages, and the law's prediction."""
    parts, found = question.parts(*(score.profile for score in scores)), []
    for case, own in enumerate(averager(parts, progress)):
        # The law is shown only beside the full wave, whose cost it then stays far below.
        law = by_law(averager.kind, parts.of_cases([case]), question.band) if own.error else None
        found.append(replace(scores[case], averages=own, law=law))
    return found


def _is_cheap(question: Question, averager: Averager, score: Score) -> bool:
    """Whether this gradient's averages took little work. It is a count, so the output repeats."""
    intervals = score.averages.intervals
    if intervals is None:
        return score.averages.reason is None
    return intervals.low.size * averager.work(question.parts(score.profile)) <= _RIVAL_WORK


def _predicted_loc(score: Score) -> float:
    """The model's loc, or 0 if it has none."""
    return score.prediction.loc if score.prediction else 0.0


def _doubts_about(question: Question, favourite: Score) -> list[str]:
    """A sentence for each reason not to trust the model's choice."""
    if favourite.prediction:
        return doubts(favourite.prediction, favourite.peak)
    why = question.plan.no_model or f"it has no mode for {favourite.profile.name!r}"
    return [f"There is no prediction, since {why}."]


def _telling_metric(question: Question, scores: Sequence[Score], has_loc: bool) -> str:
    """The default where the model does not apply: absorption, loc, or else a lossless measure."""
    if any((score.value("absorption") or 0) >= _ABSORBER for score in scores):
        return "absorption"
    other = lossless_metric(question.traits)
    return other if not has_loc and any(score.value(other) for score in scores) else "loc"
