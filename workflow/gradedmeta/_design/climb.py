"""One local search for a device's grading, by SciPy's L-BFGS-B with adjoint derivatives.

The unknowns are the rises of g: from −1 to the first cell, from cell to cell, and on to 1. They
are scaled to sum to 2, so monotonicity and both limits on g are plain bounds.
"""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from gradedmeta._base.progress import Progress
from gradedmeta._base.types import Array
from gradedmeta._devices.adjoint import derivatives
from gradedmeta._devices.averages import Average, Averager
from gradedmeta._devices.panels import Panels
from gradedmeta._devices.question import Question

ROUGH, FINE = 1e-2, 1e-3  # error estimates of an average, which its true error stays far below
_MOST_TRIES = 150
_PATIENCE, _LEAST_GAIN = 10, 2e-6
_OPTIONS = {"ftol": 1e-10, "gtol": 1e-7, "maxcor": 30}


@dataclass(frozen=True, eq=False)
class Objective:
    """The question's metric as a function of g in each cell. It is 0 where it has no value."""

    question: Question
    heartbeat: Progress
    builds: Array | None = None  # what each graded value is multiplied by; the mean is then taken

    @property
    def count(self) -> int:
        return 1 if self.builds is None else self.builds.shape[-1]

    def factors(self, g: Array) -> Array:
        nominal = (1 + self.question.plan.rate * g)[:, None, None]
        return nominal if self.builds is None else nominal * self.builds

    def averager(self, tolerance: float) -> Averager:
        cell, band, metric = self.question.plan.cell, self.question.band, self.question.metric
        return Averager(cell, band, tolerance, with_field=metric == "enhancement")

    def mean(self, averages: Sequence[Average]) -> float:
        values = [getattr(average, str(self.question.metric)) for average in averages]
        return 0.0 if None in values else float(np.mean(values))

    def values(self, gradings: Mapping[str, Array], tolerance: float) -> dict[str, float]:
        factors = np.concatenate([self.factors(g) for g in gradings.values()], axis=-1)
        found, each = self.averager(tolerance)(factors, self.heartbeat), self.count
        return {name: self.mean(found[k * each :][:each]) for k, name in enumerate(gradings)}


class _EndedError(Exception):
    """Ends a search from inside its objective."""


class Climb:
    """Each try adapts its own panels, so no resonance can be slipped between the frequencies."""

    def __init__(self, objective: Objective, start: Array, tolerance: float) -> None:
        self._objective, self._averager = objective, objective.averager(tolerance)
        self._values: list[float] = []
        self._panels: Panels | None = None
        self.work, self.ending = 0.0, "stopped early"
        self.best, self._slope = start, np.zeros(start.size)
        self._try(start)

    @property
    def value(self) -> float:
        return max(self._values, default=0.0)

    def run(self, budget: float, progress: Progress) -> None:
        from scipy.optimize import Bounds, minimize  # slower to import than a ranking is to solve

        scale, before, done = self.value, self.work, 0.0

        def cost(rises: Array) -> tuple[float, Array]:
            nonlocal done
            spent = max((self.work - before) / max(budget, 1), len(self._values) / _MOST_TRIES)
            progress(min(spent, 1) - done)
            done = min(spent, 1)
            if done == 1 or self._has_levelled():
                raise _EndedError
            total = max(rises.sum(), 1e-300)
            risen = np.cumsum(rises)[:-1] / total
            value, slope = self._try(np.minimum(2 * risen - 1, 1))
            by_rise = 2 * (np.r_[np.cumsum(slope[::-1])[::-1], 0] - slope @ risen) / total
            # The scale of the rises means nothing, so a spring holds it at 1.
            return (total - 1) ** 2 / 2 - value / scale, total - 1 - by_rise / scale

        with suppress(_EndedError):
            # After a failed line search, a fresh start from the best point often moves on.
            reached = 0.0
            while self.value > reached * (1 + _LEAST_GAIN):
                reached, rises = self.value, np.maximum(np.diff(np.r_[-1, self.best, 1]), 0) / 2
                minimize(
                    cost, rises, jac=True, method="L-BFGS-B", bounds=Bounds(0), options=_OPTIONS
                )
        progress(1 - done)
        if self.value and (done < 1 or self._has_levelled()):
            self.ending = "converged"

    def _has_levelled(self) -> bool:
        earlier = self._values[:-_PATIENCE]
        return bool(earlier) and self.value < max(earlier) * (1 + _LEAST_GAIN)

    def _try(self, g: Array) -> tuple[float, Array]:
        """The value and its derivative in g."""
        if self.value and np.allclose(g, self.best, rtol=0, atol=1e-14):
            return self.value, self._slope
        objective, averager, factors = self._objective, self._averager, self._objective.factors(g)
        # The last try's panels usually serve, but those that are no longer needed must go.
        if self._panels is None or len(self._values) % 8 == 0:
            averages = averager(factors, objective.heartbeat)
        else:
            averages = averager.refined(factors, self._panels, objective.heartbeat)
        value, slope, self._panels = objective.mean(averages), np.zeros(g.size), None
        if value:
            panels = Panels.joined([each.panels for each in averages if each.panels])
            self._panels = panels if all(each.is_plain for each in averages) else None
            self.work += averager.work(factors) * panels.low.size
            by_factor = derivatives(averager, str(objective.question.metric), factors, averages)
            by_nominal = by_factor if objective.builds is None else by_factor * objective.builds
            slope = objective.question.plan.rate * by_nominal.sum(axis=1).mean(axis=-1)
        else:
            self.work += self.work / max(len(self._values), 1)
        if value > self.value:
            self.best, self._slope = g, slope
        self._values.append(value)
        return value, slope
