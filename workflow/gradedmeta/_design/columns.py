"""The best table of parts in which some columns are free between two bounds.

A search with every row free soon leaves some parts tuned outside the band, where no gradient brings
them back. So the columns first run straight, then with one bend, and only then freely.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import scipy
from numpy.typing import NDArray

from gradedmeta._base.errors import InputError
from gradedmeta._base.progress import Progress, part_of
from gradedmeta._base.types import Array, Mask
from gradedmeta._design.local_search import ROUGH, Limits, LocalSearch, Objective, Space
from gradedmeta._design.starts import LAW, Searches, budget_of, law_factors, search_from
from gradedmeta._devices.band import Band
from gradedmeta._devices.measures.listed import MEASURES
from gradedmeta._devices.measures.measure import Measure
from gradedmeta._devices.part_error import PartError
from gradedmeta._waves.cauchy import STEP
from gradedmeta._waves.kind import Kind
from gradedmeta._waves.parts import Parts

MOST_UNKNOWNS = 2000
_SMOOTH_TRIES = 20  # a search on a few knots only has to find the right valley
_MARGIN = 1e-9  # of the period, by which the search keeps inside each clearance
_RAMPS = 96  # random straight columns that are looked at
_KEPT, _KEPT_IF_BRIEF = 4, 2  # the best of them, which are searched from
_SCREENING = 0.1  # the tolerance at which they are looked at
_SMOOTH_SHARE = 0.3  # of a search's budget, which the coarse stages may spend on top of it


@dataclass(eq=False)
class FreeColumns(Space):
    """A point holds the first free column's values, then the second's, and so on.

    With fewer `knots` than cells, it holds the values in that many evenly spread cells, and the
    columns run straight between them. Each of a cell's several parts has knots of its own.
    """

    kind: Kind
    cells: int
    bounds: Mapping[str, tuple[float, float]]
    knots: int = 0
    part_error: PartError | None = None

    patience = 25

    def __post_init__(self) -> None:
        self.knots, self.rows = self.knots or self.cells, self.cells * self.kind.parts_per_cell
        each = self.knots * self.kind.parts_per_cell
        self.low, self.high = np.repeat([*self.bounds.values()], each, axis=0).T
        free_tries = int(np.clip(2 * self.low.size, 70, 400))
        self.most_tries = free_tries if self.knots == self.cells else _SMOOTH_TRIES
        if self.low.size > MOST_UNKNOWNS:
            raise InputError(
                f"the design has {self.low.size:,} unknowns, and the limit is {MOST_UNKNOWNS:,}; "
                "use fewer cells, or vary fewer columns"
            )

    def at_knots(self, points: NDArray, knots: int) -> NDArray:
        """The same columns, interpolated at another number of knots: (entries, cases)."""
        if knots == self.knots:
            return points
        here, there = np.linspace(0, 1, self.knots), np.linspace(0, 1, knots)
        hats = np.array([np.interp(there, here, one) for one in np.eye(self.knots)]).T
        by_column = points.reshape(len(self.bounds), self.knots, -1)
        return (hats @ by_column).reshape(-1, points.shape[1])

    def parts(self, points: NDArray) -> Parts:
        """The free columns as given, and the material's values in the others."""
        columns = self.at_knots(points, self.cells).reshape(len(self.bounds), self.rows, -1)
        return self.kind.parts(self.rows, dict(zip(self.bounds, columns, strict=True)))

    def _rooms(self, points: NDArray) -> NDArray:
        """The room under every clearance of every part, in periods: (rules, cases)."""
        shape = self.rows, points.shape[1]
        parts = self.parts(points)
        rooms = [clearance.room for clearance in self.kind.clearances(parts)]
        if self.part_error:
            rooms += self.part_error.rooms(self.kind, parts)
        rooms = [np.broadcast_to(room, shape) for room in rooms]
        return np.vstack([np.empty((0, shape[1])), *rooms]) / self.kind.period

    def _room_slopes(self, point: Array) -> Array:
        """The derivative of `_rooms` in each entry, by the complex step: (rules, entries)."""
        return self._rooms(point[:, None] + 1j * STEP * np.eye(point.size)).imag / STEP

    def allows(self, point: Array) -> bool:
        return bool(np.all(self._rooms(point[:, None]) >= 0))

    @cached_property
    def _binding(self) -> Mask:
        """The rules that some point within the bounds may break."""
        middle, reach = (self.low + self.high) / 2, (self.high - self.low) / 2
        swing = np.abs(self._room_slopes(middle)) @ reach
        # Twice the swing, since a rule may be curved.
        return (swing > 0) & (self._rooms(middle[:, None])[:, 0] < 2 * swing)

    @cached_property
    def roomiest(self) -> Array:
        """The point at which the tightest clearance is widest, by linear programming."""
        point, span = (self.low + self.high) / 2, self.high - self.low
        for _ in range(3 if self._binding.any() else 0):  # again, for rules that are curved
            # The unknowns are each entry's move, over its span, and the room that all rules have.
            slopes = self._room_slopes(point)[self._binding] * span
            at = (point - self.low) / np.where(span > 0, span, 1)
            solved = scipy.optimize.linprog(
                c=np.r_[np.zeros(point.size), -1],
                A_ub=np.column_stack([-slopes, np.ones(len(slopes))]),
                b_ub=self._rooms(point[:, None])[self._binding, 0],
                bounds=[*zip(-at, 1 - at, strict=True), (None, None)],
            )
            point = np.clip(point + solved.x[:-1] * span, self.low, self.high)
        for clearance in self.kind.clearances(self.parts(point[:, None])):
            if clearance.room.min() < 0:
                raise InputError(
                    f"no parts within the bounds of {', '.join(self.bounds)} can fit. At best, "
                    f"{clearance.column} is {-clearance.room.min():.3g} m out: {clearance.fault}"
                )
        return point

    def made_to_fit(self, points: Array) -> Array:
        """Each column of `points`, drawn towards the roomiest point as far as it must be."""
        anchor = self.roomiest[:, None]
        offsets = np.clip(points, self.low[:, None], self.high[:, None]) - anchor
        fits, fails = np.zeros(points.shape[1]), np.ones(points.shape[1])
        share = fails.copy()
        for _ in range(30):  # bisection
            does_fit = np.all(self._rooms(anchor + share * offsets) >= 0, axis=0)
            fits, fails = np.where(does_fit, share, fits), np.where(does_fit, fails, share)
            share = (fits + fails) / 2
        return np.clip(anchor + fits * offsets, self.low[:, None], self.high[:, None])

    def limits(self, start: Array) -> Limits:
        """Each unknown is scaled by its own size, since a wave feels relative changes.

        The scaling is linear, so SLSQP keeps the straight clearances exactly.
        """
        span, binding = self.high - self.low, self._binding
        margin = np.minimum(self._rooms(self.roomiest[:, None])[binding, 0] / 2, _MARGIN)

        def tidied(point: Array) -> Array:
            # A value on its bound is that bound to the last bit, however it was scaled.
            values = np.where(point < self.low + 1e-10 * span, self.low, point)
            return np.where(values > self.high - 1e-10 * span, self.high, values)

        return Limits(
            scale=np.where(span > 0, np.clip(np.abs(start), span / 30, span), 1),
            low=self.low,
            high=self.high,
            rooms=lambda point: self._rooms(tidied(point)[:, None])[binding, 0] - margin,
            slopes=lambda point: self._room_slopes(tidied(point))[binding],
            tidied=tidied,
        )

    def own_point(self) -> Array:
        """The material's own values, or the middle of the bounds where it has none."""
        table = self.kind.table(self.kind.parts(self.rows, {}))
        headings = [self.kind.column(name).heading for name in self.bounds]
        values = np.array([table.get(each, [None] * self.rows) for each in headings], float).ravel()
        return np.where(np.isnan(values), (self.low + self.high) / 2, values)

    def random_points(self, count: int) -> Array:
        """Seeded points, (entries, count), drawn evenly in the logarithm where that has a meaning.

        Best values often lie on a bound, so about one entry in four does.
        """
        shares = np.clip(np.random.default_rng(0).uniform(-0.2, 1.2, (self.low.size, count)), 0, 1)
        low, high = self.low[:, None], self.high[:, None]
        ratio = np.where(low > 0, high / np.where(low > 0, low, 1), 1)
        return np.where(low > 0, low * ratio**shares, low + (high - low) * shares)


def best_columns(
    space: FreeColumns,
    band: Band,
    measure: Measure,
    progress: Progress,
    brief: bool,
    likely: Mapping[str, Array],
) -> Searches:
    """Search from the material's own values, and from the best of many smooth columns.

    A `brief` search takes a third of the time: it starts from the best two of those alone. Any
    `likely` points are starts too.
    """
    objective, part_error = Objective(space, band, measure, part_of(progress, 0)), space.part_error
    nominal = part_of(progress, 0.3 if part_error else 1)
    own = space.made_to_fit(space.own_point()[:, None])[:, 0]
    kept = _KEPT_IF_BRIEF if brief else _KEPT
    starts = {} if brief else {"the material": own}
    graded = space.kind.graded
    if graded in space.bounds and (factors := law_factors(objective)) is not None:
        columns = own.reshape(len(space.bounds), -1).copy()
        columns[[*space.bounds].index(graded)] = factors * space.kind.cell[graded].item()
        starts[LAW] = space.made_to_fit(columns.reshape(-1, 1))[:, 0]
    starts |= likely
    # A least value is no guide from afar, but a good mean is.
    mean = replace(objective, measure=MEASURES["absorption"], band=band._replace(source=None))
    guide = mean if measure.is_least else objective
    starts |= _smooth_starts(guide, space, own, kept, part_of(nominal, 0.35))
    ends = search_from(objective, starts, part_of(nominal, 0.65))
    if part_error:
        part_error.check(space.kind, space.parts(ends.point[:, None]))
        objective = replace(objective, part_error=part_error)
        ends = search_from(objective, {"best without errors": ends.point}, part_of(progress, 0.7))
    return ends


def _smooth_starts(
    objective: Objective, space: FreeColumns, typical: Array, kept: int, progress: Progress
) -> dict[str, Array]:
    """The best few of many random ramps, each improved as a ramp and then with one bend.

    The work at a `typical` point decides how many can be looked at.
    """
    stages = [replace(space, knots=knots) for knots in (2, 3) if knots < space.cells]
    ramps = stages[0] if stages else space
    budget = _SMOOTH_SHARE * budget_of(objective)
    affordable = budget / max(LocalSearch(objective, typical, _SCREENING).work, 1)
    points = ramps.made_to_fit(ramps.random_points(int(np.clip(affordable, 8, _RAMPS))))
    named = {f"ramp {number}": point for number, point in enumerate(points.T, 1)}
    values = replace(objective, space=ramps).values(named, _SCREENING)

    starts, share = {}, 1 / (kept * max(len(stages), 1))
    for name in sorted(named, key=lambda name: -values[name])[:kept]:
        point, before = named[name][:, None], ramps
        for stage in stages:
            start = before.at_knots(point, stage.knots)[:, 0]
            search = LocalSearch(replace(objective, space=stage), start, ROUGH)
            search.run(share * budget, part_of(progress, share))
            point, before = search.best[:, None], stage
        starts[name] = space.made_to_fit(before.at_knots(point, space.cells))[:, 0]
    progress(0 if stages else 1)
    return starts
