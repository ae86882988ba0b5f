"""The tables of parts in which some columns are free between two bounds, as a space to search."""

from collections.abc import Mapping
from functools import cached_property

import numpy as np
import scipy
from numpy.typing import NDArray

from gradedmeta._base.errors import InputError
from gradedmeta._base.types import Array, Mask
from gradedmeta._design.local_search import Limits, Space
from gradedmeta._devices.part_error import PartError
from gradedmeta._waves.cauchy import STEP
from gradedmeta._waves.kind import Kind
from gradedmeta._waves.parts import Parts

MOST_UNKNOWNS = 2000
_SMOOTH_TRIES = 20  # a search on a few knots only has to find the right valley
_MARGIN = 1e-9  # of the period, by which the search keeps inside each clearance


class FreeColumns(Space):
    """A point holds the first free column's values, then the second's, and so on.

    With fewer `knots` than cells, it holds the values in that many evenly spread cells, and the
    columns run straight between them. Each of a cell's several parts has knots of its own.
    """

    patience = 25

    def __init__(
        self,
        kind: Kind,
        cells: int,
        bounds: Mapping[str, tuple[float, float]],
        knots: int = 0,
        part_error: PartError | None = None,
    ) -> None:
        self.part_error = part_error
        self.kind, self.cells, self.bounds, self.knots = kind, cells, bounds, knots or cells
        self.rows = cells * kind.parts_per_cell
        each = self.knots * kind.parts_per_cell
        self.low, self.high = np.repeat([*bounds.values()], each, axis=0).T
        free_tries = int(np.clip(2 * self.low.size, 70, 400))
        self.most_tries = free_tries if self.knots == cells else _SMOOTH_TRIES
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
        own = [
            table.get(self.kind.column(name).heading, [None] * self.rows) for name in self.bounds
        ]
        values = np.array(own, dtype=float).ravel()
        return np.where(np.isnan(values), (self.low + self.high) / 2, values)

    def random_points(self, count: int) -> Array:
        """Seeded points, (entries, count), drawn evenly in the logarithm where that has a meaning.

        Best values often lie on a bound, so about one entry in four does.
        """
        shares = np.clip(np.random.default_rng(0).uniform(-0.2, 1.2, (self.low.size, count)), 0, 1)
        low, high = self.low[:, None], self.high[:, None]
        ratio = np.where(low > 0, high / np.where(low > 0, low, 1), 1)
        return np.where(low > 0, low * ratio**shares, low + (high - low) * shares)
