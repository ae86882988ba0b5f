"""One local search for a better device, with adjoint derivatives.

The search sees only a `Space`: a vector, its bounds, and a map from the vector to a table of parts.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gradedmeta._base.errors import ConvergenceError
from gradedmeta._base.progress import Progress
from gradedmeta._base.types import Array
from gradedmeta._design.minimise import L_BFGS_B, EndedError, Ending, is_stalled, minimise
from gradedmeta._devices.adjoint import derivatives, jacobians
from gradedmeta._devices.averages import Averager, Averages
from gradedmeta._devices.band import Band
from gradedmeta._devices.intervals import Intervals
from gradedmeta._devices.measures.measure import Measure
from gradedmeta._devices.part_error import PartError, normal_draws
from gradedmeta._waves.kind import Kind
from gradedmeta._waves.parts import Parts

ROUGH, FINE = 1e-2, 1e-3  # error estimates of an average, which its true error stays far below
_LEAST_GAIN = 2e-6  # relative; a search that gains less has levelled off
_TRAINING_SAMPLES = 32

# Gives the value at a point, over that at the search's start, and its gradient there.
ValueAndGradient = Callable[[Array], tuple[float, Array]]
# A gradient is found only once it is asked for, since many starts are dropped by their value.
Gradient = Callable[[], Array]


class Limits(NamedTuple):
    """The points that a space allows, for an optimiser that takes bounds and constraints."""

    scale: Array  # a typical step in each entry
    low: Array
    high: Array
    rooms: Callable[[Array], Array]  # each must be 0 or more
    slopes: Callable[[Array], Array]  # of those: (rooms, entries)
    tidied: Callable[[Array], Array]  # a point without the optimiser's rounding


class Space(ABC):
    """The devices that a search may try. A *point* is the vector that stands for one of them."""

    kind: Kind
    cells: int
    most_tries: int  # of one search
    patience: int  # tries without a gain, after which the search has levelled off
    stride = 1.0  # SLSQP's first step, over the gradient of the relative value

    @abstractmethod
    def parts(self, points: NDArray) -> Parts:
        """The table for points that are (entries, cases). It must be analytic in them."""

    @abstractmethod
    def limits(self, start: Array) -> Limits:
        """For a search from this point."""

    def allows(self, point: Array) -> bool:
        """Whether the device can be built. An optimiser may try some on its way that cannot."""
        return True

    def maximise(self, objective_at: ValueAndGradient, start: Array) -> bool:
        """Run L-BFGS-B, or SLSQP if the limits are more than bounds. Says whether it succeeded."""
        scale, low, high, rooms, slopes, tidied = self.limits(start)

        def cost(scaled: Array) -> tuple[float, Array]:
            value, gradient = objective_at(tidied(scaled * scale))
            return -self.stride * value, -self.stride * gradient * scale

        rules = {
            "type": "ineq",
            "fun": lambda scaled: rooms(scaled * scale),
            "jac": lambda scaled: slopes(scaled * scale) * scale,
        }
        options = {"ftol": 1e-9, "maxiter": self.most_tries}
        slsqp = {"method": "SLSQP", "constraints": rules, "options": options}
        method = slsqp if rooms(start).size else L_BFGS_B
        return minimise(cost, start / scale, low / scale, high / scale, **method).success


@dataclass(frozen=True, eq=False)
class Objective:
    """A measure as a function of the point, or its mean over samples. 0 is no value."""

    space: Space
    band: Band
    measure: Measure
    heartbeat: Progress
    part_error: PartError = PartError()  # noqa: RUF009 (it is frozen)

    @property
    def samples(self) -> int:
        """How many devices are solved for one point."""
        return _TRAINING_SAMPLES if self.part_error else 1

    def sampled(self, parts: Parts) -> Parts:
        """The training samples of one device, in pairs with opposite errors."""
        if not self.part_error:
            return parts
        draws = normal_draws(self.space.kind, parts, "training", _TRAINING_SAMPLES // 2)
        return self.part_error.sampled(self.space.kind, parts, np.dstack([draws, -draws]))

    def growth(self, parts: Parts, name: str) -> Array | float:
        """How each sample's value follows the nominal one. A relative error grows with it."""
        is_relative = self.part_error and not self.part_error.is_length
        if is_relative and name in self.space.kind.toleranced(parts):
            return self.sampled(parts)[name] / parts[name]
        return 1.0

    def averager(self, tolerance: float) -> Averager:
        """One that finds this measure alone."""
        return Averager(self.space.kind, self.band, [self.measure], tolerance)

    def mean(self, averages: Sequence[Averages]) -> float:
        """The measure's mean over the samples of one point."""
        total = sum(each.values.get(self.measure.name, np.nan) for each in averages)
        return 0.0 if np.isnan(total) else total / len(averages)

    def values(self, points: Mapping[str, Array], tolerance: float) -> dict[str, float]:
        averager, parts = self.averager(tolerance), self.space.parts(np.array([*points.values()]).T)
        if self.part_error:
            samples = (self.sampled(parts.of_cases([case])) for case in range(len(points)))
            found = [averager(each, self.heartbeat) for each in samples]
        else:
            found = [[each] for each in averager(parts, self.heartbeat)]
        return dict(zip(points, map(self.mean, found), strict=True))

    def gradient(
        self, point: Array, nominal: Parts, averager: Averager, averages: Sequence[Averages]
    ) -> Array:
        """The derivative in each entry of the point, by the chain rule through its parts."""
        by_entry, parts = jacobians(self.space.parts, point), self.sampled(nominal)
        by_value = derivatives(averager, self.measure, parts, averages, list(by_entry))
        gradient = np.zeros(point.size)
        for name, jacobian in by_entry.items():
            gradient += (by_value[name] * self.growth(nominal, name)).mean(axis=1) @ jacobian
        if not np.isfinite(gradient).all():
            raise ConvergenceError(f"the derivative of {self.measure.name} is not a number")
        return gradient


class LocalSearch:
    """A search from one start. `best` is the best point so far, and `work` what it has cost.

    Each try adapts its own intervals, so no resonance can be slipped between the frequencies.
    """

    ending: Ending = "stopped early"

    def __init__(self, objective: Objective, start: Array, tolerance: float) -> None:
        self._objective, self._averager = objective, objective.averager(tolerance)
        self._values: list[float] = []
        self._misses: list[tuple[Array, float]] = []  # each step from the best point, and its value
        self._intervals: Intervals | None = None
        self._gradient: Gradient = partial(np.zeros, start.size)  # until a point has a value
        self.best, self.work = start, 0.0
        self._try(start)

    @property
    def value(self) -> float:
        return max(self._values, default=0.0)

    def run(self, budget: float, progress: Progress) -> None:
        """Search until the value levels off, or this much more work is spent."""
        space, first_value, first_work, done = self._objective.space, self.value, self.work, 0.0

        def objective_at(point: Array) -> tuple[float, Array]:
            nonlocal done
            spent = (self.work - first_work) / max(budget, 1)
            spent = min(max(spent, len(self._values) / space.most_tries), 1)
            progress(spent - done)
            done = spent
            if done == 1 or self._has_levelled():
                raise EndedError
            value, gradient = self._try(point)
            return value / first_value, gradient() / first_value

        has_succeeded, reached = False, 0.0
        try:
            # After a failed line search, a fresh start from the best point often moves on.
            while self.value > reached * (1 + _LEAST_GAIN):
                reached = self.value
                # A run that fails to improve on an optimum does not undo it.
                has_succeeded = space.maximise(objective_at, self.best) or (
                    has_succeeded and self.value <= reached * (1 + _LEAST_GAIN)
                )
        except EndedError:
            has_succeeded = self._has_levelled()
        progress(1 - done)
        if not self.value:
            self.ending = "no value"
        elif done == 1 and not has_succeeded:
            self.ending = "stopped early"
        elif self._has_stalled():
            self.ending = "stalled"
        else:
            self.ending = "converged" if has_succeeded else "failed"

    def _has_stalled(self) -> bool:
        """Whether a whole run of tries found nothing, or one missed a gain that was promised."""
        if len(self._misses) >= self._objective.space.patience:
            return True
        return is_stalled(
            (float(self._gradient() @ step) / self.value, 1 - value / self.value)
            for step, value in self._misses
        )

    def _has_levelled(self) -> bool:
        """Whether the last tries have gained next to nothing."""
        earlier = self._values[: -self._objective.space.patience]
        return bool(earlier) and self.value < max(earlier) * (1 + _LEAST_GAIN)

    def _try(self, point: Array) -> tuple[float, Gradient]:
        """The value and its gradient at a point, which becomes the best if it is."""
        if self.value and np.abs(point - self.best).max() <= 1e-14 * np.abs(point).max():
            return self.value, self._gradient
        value, gradient = self._solve(point)
        counted = value if self._objective.space.allows(point) else 0.0
        if counted > self.value:
            self.best, self._gradient, self._misses = point, gradient, []
        elif counted:
            self._misses.append((point - self.best, counted))
        self._values.append(counted)
        return value, gradient

    def _solve(self, point: Array) -> tuple[float, Gradient]:
        """The value and its gradient at a new point. Their cost is added to `work`."""
        objective, averager = self._objective, self._averager
        parts = objective.sampled(nominal := objective.space.parts(point[:, None]))
        # The last try's intervals usually serve, but those that are no longer needed must go.
        if self._intervals is None or len(self._values) % 8 == 0:
            averages = averager(parts, objective.heartbeat)
        else:
            averages = averager.refined(parts, self._intervals, objective.heartbeat)
        value, self._intervals = objective.mean(averages), None
        if not value:
            self.work += self.work / max(len(self._values), 1)
            return value, partial(np.zeros, point.size)
        intervals = Intervals.joined([each.intervals for each in averages if each.intervals])
        self._intervals = intervals if all(each.is_plain for each in averages) else None
        self.work += averager.work(parts) * intervals.low.size
        return value, cache(partial(objective.gradient, point, nominal, averager, averages))
