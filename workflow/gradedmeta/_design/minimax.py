"""A search for the best worst case: raise z, while the absorptance at every sample is z or more.

The least absorptance has a kink wherever two dips are equally deep, and its optimum lies on many
such kinks, so its gradient is of no use. As a problem with constraints it is smooth, and SLSQP
solves it. The frequencies are then chosen anew, with the dips among them, until none lies between
two. With errors in the parts, each sample has a z of its own, and their mean is raised.
"""

from functools import lru_cache

import numpy as np

from gradedmeta._base.progress import Progress
from gradedmeta._base.types import Array
from gradedmeta._design.local_search import ROUGH, LocalSearch
from gradedmeta._design.minimise import minimise
from gradedmeta._devices.adjoint import by_adjoint, jacobians
from gradedmeta._devices.measures.listed import MEASURES
from gradedmeta._devices.solving import Solution, blocks_of, solution, work_of
from gradedmeta._waves.parts import Parts

_STEPS, _FINE_ROUNDS = 110, 4  # of SLSQP in a round; a rough search has one round
_FEWEST, _MOST_CONSTRAINTS = 150, 3000  # frequencies, and those times the samples
_BETWEEN = 1e-4  # a dip that is this much below the samples calls for another round
_NUDGE = 1e-7  # of an entry's scale, for a kind with no derivatives


class MinimaxSearch(LocalSearch):
    """Its values are the true worst, which it finds after each round."""

    def run(self, budget: float, progress: Progress) -> None:
        """Search until no dip hides between the frequencies, or this much more work is spent."""
        objective, last_work, done = self._objective, self.work + budget, 0
        self.ending = "stopped early" if self.value else "no value"
        point, dips = self.best, np.empty(0)
        rounds = 1 if self._averager.tolerance >= ROUGH else _FINE_ROUNDS
        while self.ending == "stopped early" and done < rounds:
            even, new_dips = self._frequencies(point)
            dips = np.append(dips, new_dips)
            omega, parts = np.union1d(even, dips), objective.space.parts(point[:, None])
            size = objective.space.kind.size(omega[-1], parts, self._averager.precision)
            # SLSQP's own algebra outweighs the waves from a few hundred unknowns.
            step_work = omega.size * objective.samples * (work_of(size) + point.size**2 / 300)
            steps = int(np.clip((last_work - self.work) / step_work, 0 if done else 5, _STEPS))
            if not steps:
                break
            point, sampled, taken, status = self._round(point, omega, steps)
            self.work += taken * step_work
            before, true = self.value, self._try(point)[0]
            has_levelled = steps == _STEPS and sampled < before + _BETWEEN
            if (status == 0 or has_levelled) and true > sampled - _BETWEEN:
                self.ending = "converged"
            elif status not in (0, 9) and self.value <= before:  # 9 is the limit on steps
                self.ending = "failed"
            done += 1
            progress(1 / rounds)
        progress(1 - done / rounds)

    def _frequencies(self, point: Array) -> tuple[Array, Array]:
        """Some that are evenly spread, as densely as the spectrum needs, and those of its dips."""
        objective = self._objective
        parts = objective.space.parts(point[:, None])
        (intervals,) = (each.intervals for each in self._averager(parts))
        assert intervals
        along = np.linspace(0, 1, 67)
        fine = np.unique(intervals.low[:, None] + intervals.width[:, None] * along)
        values = np.hstack([each.absorbed.sum(axis=0) for _, each in self._solved(parts, fine)])
        is_dip = np.diff(np.sign(np.diff(values, prepend=np.inf, append=np.inf))) > 0
        count = min(max(7 * intervals.low.size, _FEWEST), _MOST_CONSTRAINTS // objective.samples)
        return np.geomspace(fine[0], fine[-1], count), fine[is_dip]

    def _solved(self, parts: Parts, omega: Array) -> list[Solution]:
        """Each case of the parts at each frequency in turn, a block at a time."""
        kind, precision, found = self._objective.space.kind, self._averager.precision, []
        case, omega = np.repeat(np.arange(parts.cases), omega.size), np.tile(omega, parts.cases)
        for block in blocks_of(kind.size(omega.max(), parts, precision), omega.size):
            found.append(solution(kind, omega[block], parts.of_cases(case[block]), precision))
        self._objective.heartbeat(0)
        return found

    def _round(self, start: Array, omega: Array, steps: int) -> tuple[Array, float, int, int]:
        """The best point on these frequencies, its value there, the solves, and SLSQP's status."""
        objective, space = self._objective, self._objective.space
        scale, low, high, rooms, slopes, tidied = space.limits(start)
        samples, tried = objective.samples, dict[bytes, float]()

        @lru_cache(maxsize=1)
        def solved(point: bytes) -> list[Solution]:
            parts = space.parts(np.frombuffer(point)[:, None])
            return self._solved(objective.sampled(parts), omega)

        def absorptances(point: Array) -> Array:
            waves = [observed.waves for _, observed in solved(point.tobytes())]
            return np.hstack([1 - each.reflectance - each.transmittance for each in waves])

        def margins(unknowns: Array) -> Array:
            point = tidied(unknowns[:-samples] * scale)
            values = absorptances(point).reshape(samples, -1)
            tried[point.tobytes()] = values.min(axis=1).mean() * space.allows(point)
            return np.append(values - unknowns[-samples:, None], rooms(point))

        def margin_slopes(unknowns: Array) -> Array:
            point = tidied(unknowns[:-samples] * scale)
            by_point = self._by_adjoint(point, solved(point.tobytes()), omega.size)
            if by_point is None:
                here, moves = absorptances(point), _NUDGE * np.diag(scale)
                by_point = np.transpose([absorptances(point + each) - here for each in moves])
                by_point /= _NUDGE * scale
            by_z, by_rooms = -np.eye(samples).repeat(omega.size, axis=0), slopes(point) * scale
            return np.block(
                [[by_point * scale, by_z], [by_rooms, np.zeros((len(by_rooms), samples))]]
            )

        by_unknown = np.append(np.zeros(start.size), np.full(samples, -1 / samples))
        result = minimise(
            lambda unknowns: (by_unknown @ unknowns, by_unknown.copy()),
            np.append(start / scale, absorptances(start).reshape(samples, -1).min(axis=1)),
            np.append(low / scale, [0] * samples),
            np.append(high / scale, [1] * samples),
            method="SLSQP",
            constraints={"type": "ineq", "fun": margins, "jac": margin_slopes},
            options={"maxiter": steps, "ftol": 1e-6},
        )
        best = max(tried, key=tried.__getitem__)
        return np.frombuffer(best).copy(), tried[best], len(tried), result.status

    def _by_adjoint(self, point: Array, solved: list[Solution], count: int) -> Array | None:
        """Each absorptance's derivative in each entry, at `count` frequencies for each sample."""
        objective, absorption = self._objective, MEASURES["absorption"]
        by_entry = jacobians(objective.space.parts, point)
        nominal, blocks = objective.space.parts(point[:, None]), []
        for each in solved:
            if (found := by_adjoint(*each, absorption, np.empty(0), [*by_entry])) is None:
                return None
            blocks.append(found)
        total = np.zeros((objective.samples * count, point.size))
        for name, jacobian in by_entry.items():
            by_value = np.hstack([block[name] for block in blocks]).reshape(len(nominal), -1, count)
            growth = np.asarray(objective.growth(nominal, name))[..., None]
            total += (by_value * growth).reshape(len(nominal), -1).T @ jacobian
        return total
