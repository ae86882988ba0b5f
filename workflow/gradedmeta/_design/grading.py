"""The monotone grading that is best for a real device, by its full wave and with every cell free.

The unknowns are the rises of g: from −1 to the first cell, from cell to cell, and on to 1. They
are scaled to sum to 2, so monotonicity and both limits on g are plain bounds for L-BFGS-B.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import Bounds, minimize

from gradedmeta._base.errors import ConvergenceError
from gradedmeta._base.types import Array
from gradedmeta._devices.adjoint import derivatives
from gradedmeta._devices.averages import Average, Averager
from gradedmeta._devices.builds import deviations
from gradedmeta._devices.panels import Panels
from gradedmeta._devices.question import Measure, Question
from gradedmeta._devices.solving import Progress, no_progress, part_of
from gradedmeta._gradients.gradient import Points
from gradedmeta._gradients.profile import Profile

SAME_OPTIMUM = 1e-3  # starts that end this close, relatively, are counted as one optimum
_SEARCH_TOLERANCE = 1e-3  # an estimate that the true error stays far below
_TRAINING_BUILDS = 32
# A search's budget is a count and not a clock, so that results repeat.
_MOST_TRIES = 150
_WORK_PER_CELL = 6e4
_PATIENCE, _LEAST_GAIN = 10, 2e-6

# Each gives g + 1 over 2 against the share of the length.
STARTS = {
    "straight": lambda x: x,
    "convex": lambda x: x**3,
    "concave": lambda x: 1 - (1 - x) ** 3,
    "s-shaped": lambda x: (1 + np.tanh(8 * x - 4)) / 2,
}


@dataclass(frozen=True)
class Start:
    start: str
    value: float | None  # the converged average; with a part error, its mean over training builds
    ending: str


@dataclass(frozen=True, eq=False)
class Grading:
    points: Points  # a row for each cell, and the two ends, so that it is read back unchanged
    starts: list[Start]

    @property
    def _values(self) -> Array:
        return np.sort([start.value for start in self.starts if start.value])

    @property
    def spread(self) -> float:
        return float(1 - self._values[0] / self._values[-1]) if self._values.size else 0.0

    @property
    def optima(self) -> int:
        """How many different values the searches that converged have ended on."""
        values = np.sort([s.value for s in self.starts if s.value and s.ending == "converged"])
        return int(np.sum(np.diff(np.log(values)) > SAME_OPTIMUM) + (values.size > 0))


def best_grading(
    question: Question, named: Sequence[Profile], progress: Progress = no_progress
) -> Grading:
    """Never worse than any of the named gradients, the best of which is also a start."""
    assert question.metric
    plan, error, goal = question.plan, question.part_error, _Goal(question, question.metric)
    x = plan.centres()
    rivals = {p.name: np.maximum.accumulate(np.clip(p(x), -1, 1)) for p in named}
    values = dict(zip(rivals, goal.exact(list(rivals.values())), strict=True))
    champion = max(values, key=values.__getitem__)
    if not values[champion]:
        raise ConvergenceError("no named gradient's average converges, so nothing can be designed")
    starts = {name: 2 * shape((x + 1) / 2) - 1 for name, shape in STARTS.items()}
    if not np.allclose(rivals[champion], starts["straight"]):
        starts[champion] = rivals[champion]
    ends = _searched(goal, starts, values[champion], part_of(progress, 0.3 if error else 1))
    if error:
        # Searches over many builds are dear, so they set out only from the likeliest places.
        draws = deviations(plan, "training", _TRAINING_BUILDS // 2)
        goal = replace(goal, builds=1 + error * np.concatenate([draws, -draws], axis=-1))
        values = dict(zip(rivals, goal.exact(list(rivals.values())), strict=True))
        champion = max(values, key=values.__getitem__)
        flawless = max(ends, key=lambda end: end[0].value or 0)[1]
        starts = {"best without errors": flawless, champion: rivals[champion]}
        ends = _searched(goal, starts, values[champion], part_of(progress, 0.7))
    found = [(start.value or 0, g) for start, g in ends]
    _, g = max([(values[champion], rivals[champion]), *found], key=lambda each: each[0])
    return Grading(Points(np.r_[-1, x, 1], np.r_[-1, g, 1]), [start for start, _ in ends])


@dataclass(frozen=True, eq=False)
class _Goal:
    question: Question
    measure: Measure
    builds: Array | None = None  # what each value is multiplied by, in each build

    def factors(self, g: Array) -> Array:
        nominal = (1 + self.question.plan.rate * g)[:, None, None]
        return nominal if self.builds is None else nominal * self.builds

    def mean(self, averages: Sequence[Average]) -> float:
        """0 if any has no value."""
        values = [getattr(average, self.measure) for average in averages]
        return 0.0 if None in values else float(np.mean(values))

    def averager(self, **options: float) -> Averager:
        question, with_field = self.question, self.measure == "enhancement"
        return Averager(question.plan.cell, question.band, **options, with_field=with_field)

    def exact(self, gradings: Sequence[Array]) -> list[float]:
        averager = self.averager() if self.builds is None else self.averager(tolerance=1e-3)
        found = averager(np.concatenate([self.factors(g) for g in gradings], axis=-1))
        each = len(found) // len(gradings)
        return [self.mean(found[k : k + each]) for k in range(0, len(found), each)]


def _searched(
    goal: _Goal, starts: dict[str, Array], scale: float, progress: Progress
) -> list[tuple[Start, Array]]:
    searches = [_Search(goal, scale, part_of(progress, 1 / len(starts))) for _ in starts]
    endings = [search.run(g) for search, g in zip(searches, starts.values(), strict=True)]
    values = goal.exact([search.best for search in searches])
    return [
        (Start(name, value or None, ending), search.best)
        for name, value, ending, search in zip(starts, values, endings, searches, strict=True)
    ]


class _EndedError(Exception):
    """Ends a search from inside its objective."""


class _Search:
    """Each try adapts its own panels, so no resonance can be slipped between the frequencies."""

    def __init__(self, goal: _Goal, scale: float, progress: Progress) -> None:
        self.goal, self.scale, self.progress = goal, scale, progress
        builds = 1 if goal.builds is None else goal.builds.shape[-1]
        self.budget = _WORK_PER_CELL * max(goal.question.plan.cells, 30) * builds**0.8
        self.averager = goal.averager(tolerance=_SEARCH_TOLERANCE, most_work=self.budget)
        self.values: list[float] = []
        self.panels: Panels | None = None
        self.spent = 0.0  # of the budget, or of the tries if that is more

    def run(self, g: Array) -> str:
        self.best = g
        rises = np.maximum(np.diff(np.r_[-1, g, 1]), 0) / 2
        options = {"ftol": 1e-10, "gtol": 1e-7, "maxcor": 30}
        with suppress(_EndedError):
            # After a failed line search, a fresh start from the best point often moves on.
            while True:
                before = max(self.values, default=0.0)
                minimize(
                    self._cost,
                    rises,
                    method="L-BFGS-B",
                    jac=True,
                    bounds=Bounds(0),
                    options=options,
                )
                if max(self.values) <= before * (1 + _LEAST_GAIN):
                    break
                rises = np.maximum(np.diff(np.r_[-1, self.best, 1]), 0) / 2
        self.progress(max(1 - self.spent, 0))
        return "converged" if self.spent < 1 and max(self.values) else "stopped early"

    def _cost(self, rises: Array) -> tuple[float, Array]:
        recent, earlier = self.values[-_PATIENCE:], self.values[:-_PATIENCE]
        if self.spent >= 1 or (earlier and max(recent) < max(earlier) * (1 + _LEAST_GAIN)):
            raise _EndedError
        total = max(rises.sum(), 1e-300)
        risen = np.cumsum(rises)[:-1] / total
        value, slope = self._value(g := np.minimum(2 * risen - 1, 1))
        if value > max(self.values, default=0.0):
            self.best = g
        self.values.append(value)
        by_rise = 2 * (np.r_[np.cumsum(slope[::-1])[::-1], 0] - slope @ risen) / total
        # The scale of the rises means nothing, so a spring holds it at 1.
        return (total - 1) ** 2 / 2 - value / self.scale, total - 1 - by_rise / self.scale

    def _value(self, g: Array) -> tuple[float, Array]:
        goal, averager, factors = self.goal, self.averager, self.goal.factors(g)
        # The last try's panels usually serve, but those that are no longer needed must go.
        if self.panels is None or len(self.values) % 8 == 0:
            averages = averager(factors)
        else:
            averages = averager.refined(factors, self.panels)
        panels = [each.panels for each in averages if each.panels]
        work = averager.work(factors) * sum(each.low.size for each in panels) or self.budget / 4
        step = max(work / self.budget, 1 / _MOST_TRIES)
        self.progress(min(step, 1 - self.spent))
        self.spent += step
        self.panels = None
        if not (value := goal.mean(averages)):
            return 0.0, np.zeros(g.size)
        if all(each.is_plain for each in averages):
            self.panels = Panels.joined(panels)
        by_factor = derivatives(averager, goal.measure, factors, averages)
        by_nominal = by_factor if goal.builds is None else by_factor * goal.builds
        return value, goal.question.plan.rate * by_nominal.sum(axis=1).mean(axis=-1)
