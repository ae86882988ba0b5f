"""The envelope model's prediction for a device, and the signs that it cannot be trusted."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gradedmeta._base.errors import ConvergenceError, NoModeError
from gradedmeta._devices.question import Question
from gradedmeta._devices.widths import EnvelopePeak
from gradedmeta._envelope.solver import Envelope, envelopes, solve
from gradedmeta._gradients.profile import Profile

# The report maps the model's error over cells and depth, and tests these against that map.
MOST_SHIFT = 1 / 3  # of the gap's width
LEAST_CELLS = 4.0
MOST_AT_END = 0.2
MOST_MISMATCH = 0.1


@dataclass(frozen=True, eq=False)
class Prediction:
    """The solution of −t f″ + g f = e f for one gradient: e, loc and loc's relative error."""

    question: Question
    profile: Profile
    eigenvalue: float
    loc: float
    error: float

    @property
    def fwhm(self) -> float:
        """The peak's width L/loc, in m."""
        return self.question.plan.half_length / self.loc

    @property
    def position(self) -> float:
        """The peak's distance from the device's first face, in m."""
        return self.question.plan.position(self.envelope.landmarks[1])

    @property
    def frequency_hz(self) -> float | None:
        """The frequency that belongs to the eigenvalue."""
        omega = self.question.plan.omega(self.eigenvalue)
        return omega and omega / (2 * np.pi)

    @cached_property
    def envelope(self) -> Envelope:
        """The envelope f as a function of X."""
        assert self.question.plan.t
        return envelopes(self.profile, self.question.plan.t, self.question.detuning)[0]

    @property
    def shift_share(self) -> float:
        """How far the grading moves the edge, as a share of the gap's width."""
        plan = self.question.plan
        return float(np.ptp(self.profile(plan.centres()))) * plan.shift / plan.gap_width

    @property
    def cells_wide(self) -> float:
        """The peak's width, in cells."""
        return self.fwhm / self.question.plan.kind.period


def size_at_end(mode: Envelope) -> float:
    """|f| at X = 1, relative to the peak; or 1 if a half maximum lies outside −1 to 1."""
    left, _, right = mode.landmarks
    return 1.0 if left < -1 or right > 1 else float(abs(mode(np.ones(1))[0]))


def predict(question: Question, profile: Profile) -> Prediction | None:
    """The model's answer, or None if it has no t or no mode."""
    return predictions([question], profile)[0]


def predictions(questions: Sequence[Question], profile: Profile) -> list[Prediction | None]:
    """`predict` for several questions at once. A dozen cost the solver little more than one."""
    if not (asked := [each for each in questions if each.plan.t is not None]):
        return [None] * len(questions)
    t, e = np.array([(each.plan.t, each.detuning) for each in asked]).T
    try:
        found = solve(profile, t, e)
    except (NoModeError, ConvergenceError):
        if len(questions) == 1:
            return [None]
        return [predict(each, profile) for each in questions]  # to see which are at fault
    values = np.transpose([found.eigenvalue, found.loc, found.error]).tolist()
    answers = {q: Prediction(q, profile, *own) for q, own in zip(asked, values, strict=True)}
    return [answers.get(each) for each in questions]


def doubts(predicted: Prediction, peak: EnvelopePeak) -> list[str]:
    """A sentence for each sign that the model does not fit."""
    found = []
    if predicted.shift_share > MOST_SHIFT:
        found.append(
            f"The grading moves the band edge by {predicted.shift_share:.0%} of the gap's width, "
            f"and the model needs less than {MOST_SHIFT:.0%}."
        )
    if predicted.cells_wide < LEAST_CELLS:
        found.append(
            f"The peak is only {predicted.cells_wide:.1f} cells wide, and the model needs at "
            f"least {LEAST_CELLS:g}."
        )
    if size_at_end(predicted.envelope) > MOST_AT_END:
        found.append("The mode reaches an end of the device, while the model has no ends.")
    if predicted.question.no_width:
        return found
    if not peak.is_trapped:
        found.append("The device traps no mode in this gap: its well is too shallow or too deep.")
    elif peak.fwhm is None:
        found.append(f"The full wave finds no width for {predicted.profile.name!r}: {peak.reason}.")
    elif abs(mismatch := peak.fwhm / predicted.fwhm - 1) > MOST_MISMATCH:
        found.append(f"The full-wave width differs from the prediction by {mismatch:+.0%}.")
    return found
