"""Searches from several starts, which share a budget of work."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from gradedmeta._base.errors import ConvergenceError, InputError
from gradedmeta._base.progress import Progress, part_of
from gradedmeta._base.types import Array
from gradedmeta._design.local_search import FINE, ROUGH, LocalSearch, Objective
from gradedmeta._design.minimax import MinimaxSearch
from gradedmeta._design.minimise import SAME_OPTIMUM, Ending
from gradedmeta._devices.averages import TOLERANCE
from gradedmeta._devices.law import LAW_METRICS, filled_factors
from gradedmeta._waves.capabilities import HasLaw

LAW = "the law"  # the name of its start
_WORK, _WORK_PER_CELL = 2e6, 3e5  # the budget is a count and not a clock, so that results repeat
_EXPLORING = 0.7  # of it; the rest carries the best start on
_IF_EXPENSIVE = 0.25  # of the budget, for a kind whose work takes long
_ROUNDING = 1e-9  # relative; a smaller lead could differ between processors
_LEAST_TRIES = 12  # starts are dropped until each can have as many


class SearchEnd(NamedTuple):
    """Where the search from one start ended."""

    start: str
    value: float | None  # converged if it is near the best; with a part error, the mean in training
    ending: Ending


class Searches(NamedTuple):
    """How each search ended, and the best point, with its value as searched."""

    starts: list[SearchEnd]
    point: Array
    value: float

    @property
    def spread(self) -> float:
        """How far the lowest end is below the highest, relatively."""
        values = [end.value for end in self.starts if end.value]
        return 1 - min(values) / max(values)

    @property
    def optima(self) -> int:
        """How many different values the searches that converged have ended on."""
        values = np.sort([end.value or 0 for end in self.starts if end.ending == "converged"])
        return int(np.sum(np.diff(np.log(values)) > SAME_OPTIMUM) + (values.size > 0))


def budget_of(objective: Objective) -> float:
    """The work that all the searches for one design may spend."""
    return (_WORK + _WORK_PER_CELL * objective.space.cells) * objective.samples**0.7


def search_from(
    objective: Objective,
    starts: Mapping[str, Array],
    progress: Progress,
    is_expensive: bool = False,
) -> Searches:
    """A rough search from each start that the budget allows, and a fine one from the best end."""
    new_search = MinimaxSearch if objective.measure.is_least else LocalSearch
    # Intervals that only just resolve a sharp resonance's value leave its derivative far off.
    tolerance = FINE if is_expensive else ROUGH
    searches = {name: new_search(objective, point, tolerance) for name, point in starts.items()}
    likeliest = sorted(searches, key=lambda name: -searches[name].value)
    if not searches[likeliest[0]].value:
        raise ConvergenceError("the band average converges for no start, so nothing is designed")
    budget = budget_of(objective) * (_IF_EXPENSIVE if is_expensive else 1)
    affordable = int(_EXPLORING * budget / (_LEAST_TRIES * searches[likeliest[0]].work))
    kept = likeliest[: max(affordable, 1 if is_expensive else 2)]
    searches = {name: each for name, each in searches.items() if name in kept}
    for done, search in enumerate(searches.values()):
        left = _EXPLORING * budget - sum(each.work for each in searches.values())
        search.run(left / (len(searches) - done), part_of(progress, _EXPLORING / len(searches)))
    leader = max(searches, key=lambda name: searches[name].value)
    left = budget - sum(each.work for each in searches.values())
    searches[leader] = new_search(objective, searches[leader].best, FINE)
    searches[leader].run(left, part_of(progress, 1 - _EXPLORING))

    # A search cuts a kind's series short, so its values have a bias that follows its tolerance.
    # The ends that come close are therefore measured alike.
    least = (1 - FINE) * searches[leader].value
    close = {name: each.best for name, each in searches.items() if each.value >= least}
    found = objective.values(close, FINE if objective.part_error or is_expensive else TOLERANCE)
    best = max(found, key=found.__getitem__)
    if not found[leader] or found[best] <= found[leader] * (1 + _ROUNDING):
        best = leader
    ends = [
        SearchEnd(name, found.get(name) or each.value or None, each.ending)
        for name, each in searches.items()
    ]
    return Searches(ends, searches[best].best, searches[best].value)


def law_factors(objective: Objective) -> Array | None:
    """The water-filled design's factors on the graded value, if the law has one for this search."""
    kind, metric = objective.space.kind, objective.measure.name
    if not isinstance(kind, HasLaw) or metric not in (*LAW_METRICS, "worst"):
        return None
    try:
        return filled_factors(kind, objective.space.cells, objective.band, metric == "harvest")
    except InputError:  # no such resonator reaches the band
        return None
