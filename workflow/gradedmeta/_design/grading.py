"""The monotone grading that is best for a real device, by its full wave, with every cell free."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from gradedmeta._base.errors import ConvergenceError
from gradedmeta._base.progress import Progress, no_progress, part_of
from gradedmeta._base.types import Array
from gradedmeta._design.climb import FINE, ROUGH, Climb, Objective
from gradedmeta._devices.averages import TOLERANCE
from gradedmeta._devices.builds import deviations
from gradedmeta._devices.question import Question
from gradedmeta._gradients.gradient import Points
from gradedmeta._gradients.profile import Profile

SAME_OPTIMUM = 1e-3  # starts that end this close, relatively, are counted as one optimum
_TRAINING_BUILDS = 32
_WORK, _WORK_PER_CELL = 2e6, 3e5  # the budget is a count and not a clock, so that results repeat
_EXPLORING = 0.7  # of it; the rest carries the best start on
_LEAST_TRIES = 12  # starts are dropped until each can have as many

# Each gives (g + 1) / 2 against the share of the length.
STARTS = {
    "straight": lambda x: x,
    "convex": lambda x: x**3,
    "concave": lambda x: 1 - (1 - x) ** 3,
    "s-shaped": lambda x: (1 + np.tanh(8 * x - 4)) / 2,
}


@dataclass(frozen=True)
class Start:
    start: str
    value: float | None  # on the search's panels; with a part error, the mean over training builds
    ending: str


@dataclass(frozen=True, eq=False)
class Grading:
    points: Points  # a row for each cell, and the two ends, so that it is read back unchanged
    starts: list[Start]
    contenders: list[str]  # the named gradients that may be the best of them

    @property
    def spread(self) -> float:
        values = [start.value for start in self.starts if start.value] or [1.0]
        return 1 - min(values) / max(values)

    @property
    def optima(self) -> int:
        """How many different values the searches that converged have ended on."""
        values = np.sort([s.value for s in self.starts if s.value and s.ending == "converged"])
        return int(np.sum(np.diff(np.log(values)) > SAME_OPTIMUM) + (values.size > 0))


def best_grading(
    question: Question, named: Sequence[Profile], progress: Progress = no_progress
) -> Grading:
    """Never worse than any of the named gradients, the best of which is also a start."""
    plan, error, x = question.plan, question.part_error, question.plan.centres()
    objective = Objective(question, part_of(progress, 0))
    rivals = {p.name: np.maximum.accumulate(np.clip(p(x), -1, 1)) for p in named}
    values = objective.values(rivals, ROUGH)
    champion = max(values, key=values.__getitem__)
    starts = {name: 2 * shape((x + 1) / 2) - 1 for name, shape in STARTS.items()}
    # Enhancement often likes a short well before a mirror, which no smooth start leads to.
    steps = {str(k): np.where(np.arange(plan.cells) < k, -1.0, 1.0) for k in (0, 1, 2, 3, 5)}
    starts["step"] = steps[max(objective.values(steps, ROUGH).items(), key=lambda each: each[1])[0]]
    if not np.allclose(rivals[champion], starts["straight"]):
        starts[champion if champion not in starts else f"{champion}, as given"] = rivals[champion]
    ends = _climbed(objective, starts, part_of(progress, 0.3 if error else 1))
    if error:
        # Searches over many builds are dear, so they set out only from the likeliest places.
        draws = deviations(plan, "training", _TRAINING_BUILDS // 2)
        objective = replace(objective, builds=1 + error * np.concatenate([draws, -draws], axis=-1))
        values = objective.values(rivals, ROUGH)
        champion = max(values, key=values.__getitem__)
        starts = {"best without errors": _best(ends).best, champion: rivals[champion]}
        ends = _climbed(objective, starts, part_of(progress, 0.7))
    g, value = _best(ends).best, _best(ends).value
    # Where a named gradient is too close to call, the converged values decide.
    if close := {name: rivals[name] for name in values if values[name] > (1 - ROUGH) * value}:
        exact = objective.values(close := close | {"": g}, FINE if error else TOLERANCE)
        g = close[max(exact, key=exact.__getitem__)]
    contenders = [name for name in values if values[name] >= (1 - ROUGH) * values[champion]]
    found = [Start(name, end.value or None, end.ending) for name, end in ends.items()]
    return Grading(Points(np.r_[-1, x, 1], np.r_[-1, g, 1]), found, contenders)


def _best(ends: dict[str, Climb]) -> Climb:
    return max(ends.values(), key=lambda end: end.value)


def _climbed(
    objective: Objective, starts: dict[str, Array], progress: Progress
) -> dict[str, Climb]:
    """A rough search from each start that the budget allows, and a fine one from the best end."""
    climbs = {name: Climb(objective, g, ROUGH) for name, g in starts.items()}
    likeliest = sorted(climbs, key=lambda name: -climbs[name].value)
    if not climbs[likeliest[0]].value:
        raise ConvergenceError("the band average converges for no start, so nothing is designed")
    budget = (_WORK + _WORK_PER_CELL * objective.question.plan.cells) * objective.count**0.7
    affordable = int(_EXPLORING * budget / (_LEAST_TRIES * climbs[likeliest[0]].work))
    climbs = {name: climbs[name] for name in climbs if name in likeliest[: max(affordable, 2)]}
    for done, climb in enumerate(climbs.values()):
        left = _EXPLORING * budget - sum(each.work for each in climbs.values())
        climb.run(left / (len(climbs) - done), part_of(progress, _EXPLORING / len(climbs)))
    name = max(climbs, key=lambda name: climbs[name].value)
    left = budget - sum(each.work for each in climbs.values())
    climbs[name] = Climb(objective, climbs[name].best, FINE)
    climbs[name].run(left, part_of(progress, 1 - _EXPLORING))
    return climbs
