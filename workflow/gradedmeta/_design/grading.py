"""The monotone grading that is best for a real device, by its full wave, with every cell free."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gradedmeta._base.errors import warn
from gradedmeta._base.progress import Progress, no_progress, part_of
from gradedmeta._base.types import Array
from gradedmeta._design.local_search import FINE, ROUGH, Limits, Objective, Space, ValueAndGradient
from gradedmeta._design.minimise import L_BFGS_B, minimise
from gradedmeta._design.starts import LAW, Searches, law_factors, search_from
from gradedmeta._devices.averages import TOLERANCE
from gradedmeta._devices.law import by_law
from gradedmeta._devices.measures.listed import MEASURES
from gradedmeta._devices.plan import Plan
from gradedmeta._devices.question import Question
from gradedmeta._gradients.profile import Points, Profile
from gradedmeta._waves.parts import Parts

# Each gives (g + 1) / 2 against the share of the length.
STARTS = {
    "straight": lambda x: x,
    "convex": lambda x: x**3,
    "concave": lambda x: 1 - (1 - x) ** 3,
    "s-shaped": lambda x: (1 + np.tanh(8 * x - 4)) / 2,
}
_LONG = 100  # cells, from which the law's start stands in for the smooth ones
_FRONT = 60  # cells, over which a start is graded if all of them are too many


class MonotoneGradings(Space):
    """A point is g in each cell. It never falls, and stays from −1 to 1."""

    most_tries, patience, stride = 150, 10, 5

    def __init__(self, plan: Plan) -> None:
        self.kind, self.cells, self.rate, self._plan = plan.kind, plan.cells, plan.rate, plan
        self.is_expensive = plan.kind.is_expensive(plan.cells)

    def pinned(self, points: NDArray) -> NDArray:
        """Between two given ends, the first and the last cell are not free."""
        if self._plan.ends:
            points = points.copy()
            points[0], points[-1] = -1, 1
        return points

    def parts(self, points: NDArray) -> Parts:
        """The material, graded by the factors 1 + rate × g."""
        return self._plan.parts(1 + self.rate * self.pinned(points))

    def limits(self, start: Array) -> Limits:
        """g[j + 1] ≥ g[j], which SLSQP keeps only to rounding."""
        ones, slopes = np.ones(self.cells), np.diff(np.eye(self.cells), axis=0)
        return Limits(ones, -ones, ones, np.diff, lambda _: slopes, _monotone)

    def maximise(self, objective_at: ValueAndGradient, start: Array) -> bool:
        """By L-BFGS-B on the rises of g: from −1 to the first cell, between cells, and on to 1.

        The rises are scaled to their sum, so monotonicity and both limits on g are plain bounds.
        But steps in the rises smooth the gradient, and take several times as many tries to reach
        the same value. So a search that can afford only a few works on g itself, by SLSQP.
        """
        if self.is_expensive:
            return super().maximise(objective_at, start)

        def cost(rises: Array) -> tuple[float, Array]:
            total = max(rises.sum(), 1e-300)
            risen = np.cumsum(rises)[:-1] / total
            value, by_g = objective_at(np.minimum(2 * risen - 1, 1))
            # A rise lifts every cell behind it, and lowers them all through the sum.
            behind = np.r_[np.cumsum(by_g[::-1])[::-1], 0]
            by_rise = 2 * (behind - by_g @ risen) / total
            # The sum itself means nothing, so a spring holds it at 1.
            return (total - 1) ** 2 / 2 - value, total - 1 - by_rise

        rises = np.maximum(np.diff(np.r_[-1, start, 1]), 0) / 2
        return minimise(cost, rises, 0, np.inf, **L_BFGS_B).success


class Grading(NamedTuple):
    """The best grading that was found, and the searches behind it."""

    points: Points  # a row for each cell, and for X = ∓1, so that it is read back unchanged
    ends: Searches
    contenders: list[str]  # the named gradients that may be the best of them


def best_grading(
    question: Question, named: Sequence[Profile], progress: Progress = no_progress
) -> Grading:
    """The best monotone grading. It is never worse than a named one, whose best is also a start."""
    plan, error, x = question.plan, question.part_error, question.plan.centres()
    space = MonotoneGradings(plan)
    measure, is_expensive = MEASURES[str(question.metric)], space.is_expensive
    objective = Objective(space, question.band, measure, part_of(progress, 0))
    rivals = {each.name: _monotone(each(x)) for each in named}
    values = objective.values(rivals, ROUGH)
    starts = _starts(objective, rivals, values)
    ends = search_from(objective, starts, part_of(progress, 0.3 if error else 1), is_expensive)
    if error:
        # Searches over many samples are expensive, so they set out only from the likeliest places.
        objective = replace(objective, part_error=error)
        values = objective.values(rivals, ROUGH)
        best_named = _highest(values)
        starts = {"best without errors": ends.point, best_named: rivals[best_named]}
        ends = search_from(objective, starts, part_of(progress, 0.7))
    margin = 2 * FINE if is_expensive else ROUGH  # each converged value is expensive too
    contenders = [name for name in values if values[name] >= (1 - margin) * max(values.values())]
    g, value = ends.point, ends.value
    # Where a named gradient is too close to call, the converged values decide.
    if close := {name: rivals[name] for name in values if values[name] > (1 - margin) * value}:
        close[""] = g
        g = close[_highest(objective.values(close, FINE if error else TOLERANCE))]
    if is_expensive and not error and (unsolved := [name for name in values if not values[name]]):
        warn(
            f"the search cannot tell whether its design beats {', '.join(unsolved)}, whose "
            "resonances are too many or too sharp for it; rank the design beside them to see"
        )
    points = Points(x, space.pinned(g)) if plan.ends else Points(np.r_[-1, x, 1], np.r_[-1, g, 1])
    return Grading(points, ends, contenders)


def _starts(
    objective: Objective, rivals: Mapping[str, Array], values: Mapping[str, float]
) -> dict[str, Array]:
    """The smooth starts, the best of a few steps, the law's design, and the best of the rivals."""
    space, cell = objective.space, np.arange(objective.space.cells)
    assert isinstance(space, MonotoneGradings)
    x = (2 * cell + 1) / cell.size - 1
    starts = {name: 2 * shape((x + 1) / 2) - 1 for name, shape in STARTS.items()}
    if space.is_expensive and space.cells > _FRONT and not all(values.values()):
        # A slow grading traps too many resonances. A quick one before a mirror does not.
        starts["concave"] = 2 * STARTS["concave"](np.minimum((cell + 0.5) / _FRONT, 1)) - 1
    # Enhancement often likes a short well before a mirror, which no smooth start leads to.
    steps = {str(k): np.where(cell < k, -1.0, 1.0) for k in (0, 1, 2, 3, 5)}
    starts["step"] = steps[_highest(objective.values(steps, ROUGH))]
    if (factors := law_factors(objective)) is not None:
        g = _monotone(np.sort((factors - 1) / space.rate))
        law = by_law(space.kind, space.parts(g[:, None]), objective.band)
        # In a long row that obeys the law, all starts end within about 1e-4 of each other.
        starts = ({} if space.cells >= _LONG and law and law.holds else starts) | {LAW: g}
    name = _highest(values)
    if not any(np.allclose(rivals[name], start) for start in starts.values()):
        starts[f"{name}, as given" if name in starts else name] = rivals[name]
    return starts


def _monotone(g: Array) -> Array:
    """g kept from −1 to 1, and from falling."""
    return np.maximum.accumulate(np.clip(g, -1, 1))


def _highest(values: Mapping[str, float]) -> str:
    """The name with the largest value; of equals, the first."""
    return max(values, key=values.__getitem__)
