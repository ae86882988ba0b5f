"""A device before its gradient is chosen, and what the envelope model says of it."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from gradedmeta._base.errors import InputError, warn
from gradedmeta._base.prefixes import with_unit
from gradedmeta._base.terms import CELLS_RANGE, DEPTH_RANGE, T_RANGE, Family, t_over_alpha
from gradedmeta._base.types import Array
from gradedmeta._devices.band import Band
from gradedmeta._waves.capabilities import HasBands, require
from gradedmeta._waves.edges import MAX_GAPS, Edge, require_open
from gradedmeta._waves.kind import Kind
from gradedmeta._waves.parts import Column, Parts

_OFF_THE_END = 1e-4  # a band that the cell's own range cuts short stops this far inside it


class OtherValues(NamedTuple):
    """A grading that is no multiple of the material's own graded value, and so has no model.

    A cell's parts have the values shares × (origin + unit × (factor − 1)) in this column.
    """

    column: str
    shares: Array  # (parts of a cell, 1)
    origin: float
    unit: float


@dataclass(frozen=True, eq=False)
class Plan:
    """X runs from −1 to 1 over the cells. Raising g moves the chosen edge into its own band.

    With `ends`, the first and the last cell stand at X = ∓1. Otherwise the device's faces do.
    """

    kind: Kind
    cells: int
    depth: float
    gap: int = 1
    side: Literal["lower", "upper"] = "upper"
    ends: tuple[float, float] | None = None
    other: OtherValues | None = None
    _known: dict[float, dict[str, Edge]] = field(default_factory=dict, init=False, repr=False)

    def __post_init__(self) -> None:
        """Refuse a size outside the limits."""
        limits = {"cells": CELLS_RANGE, "depth": DEPTH_RANGE, "gap": (1, MAX_GAPS)}
        if self.ends:
            del limits["depth"]
        for name, (low, high) in limits.items():
            if not low <= (value := getattr(self, name)) <= high:
                raise InputError(f"{name} must be from {low:g} to {high:g}, not {value:g}")
        if self.cells > self.kind.most_cells:
            raise InputError(
                f"{self.cells:,} cells are too many: the limit for this material is "
                f"{self.kind.most_cells:,}; use fewer cells"
            )

    def resized(self, cells: int, depth: float) -> "Plan":
        """The same material and edge at another size. The edges that either finds serve both."""
        plan = replace(self, cells=cells, depth=depth)
        object.__setattr__(plan, "_known", self._known)  # the class is frozen
        return plan

    @property
    def half_length(self) -> float:
        """L, the length from X = 0 to X = 1 in the ungraded device, in m."""
        return (self.cells - bool(self.ends)) * self.kind.period / 2

    def position(self, x: float) -> float:
        """The distance of a point X from the first face of the ungraded device, in m."""
        return self.cells * self.kind.period / 2 + self.half_length * x

    @property
    def column(self) -> Column:
        """The one that is graded."""
        return self.kind.column(self.other.column if self.other else self.kind.graded)

    @property
    def sign(self) -> int:
        """σ: +1 at an upper edge, and −1 at a lower one, where T < 0 reverses the grading."""
        return 1 if self.side == "upper" else -1

    @property
    def rate(self) -> float:
        """The change in a cell's factor for each unit of g."""
        return self.sign * self.depth * (1 if self.kind.moves_up(self.gap, self.side) else -1)

    def centres(self, margin: int = 0) -> Array:
        """X at the middle of each cell, with `margin` more cells at each end."""
        cell = np.arange(-margin, self.cells + margin)
        return 2 * cell / (self.cells - 1) - 1 if self.ends else (2 * cell + 1) / self.cells - 1

    def factors(self, g: Array, name: str) -> Array:
        """What each cell's graded values are multiplied by, for the gradient of this name."""
        factors = 1 + self.rate * g
        if factors.min() <= self.kind.smallest_factor and not self.other:
            raise InputError(
                f"gradient {name!r} {self.extent} takes a {self.kind.graded_title} "
                f"down to {factors.min():.3g} of its own, and parts vanish or overlap unless that "
                f"is above {self.kind.smallest_factor:.3g}; {self._remedy}"
            )
        values, column = self._values(np.array([[factors.min()], [factors.max()]])), self.column
        if outside := [v for v in values.ravel() if v < column.lowest or v > column.highest]:
            raise InputError(
                f"gradient {name!r} {self.extent} takes the {column.words} to {outside[0]:.6g} "
                f"{column.unit}, outside its range from {column.lowest:.6g} to "
                f"{column.highest:.6g}; {self._remedy}"
            )
        return factors

    def _values(self, factors: NDArray) -> NDArray:
        """The graded column, (parts, cases), for factors that are (cells, cases)."""
        own = self.other or OtherValues("", self.kind.cell[self.kind.graded], 1.0, 1.0)
        values = (own.origin + own.unit * (factors[:, None] - 1)) * own.shares
        return values.reshape(-1, factors.shape[1])

    def parts(self, factors: NDArray) -> Parts:
        """The table for factors that are (cells, cases)."""
        if self.other is None:
            return self.kind.graded_parts(factors)
        values = self._values(factors)
        return self.kind.parts(len(values), {self.other.column: values})

    @property
    def extent(self) -> str:
        """As in "at depth 0.2", or "from 0.02 to 0.06 m"."""
        if self.ends is None:
            return f"at depth {self.depth:g}"
        return f"from {self.ends[0]:.6g} to {self.ends[1]:.6g} {self.column.unit}".rstrip()

    @property
    def _remedy(self) -> str:
        return "use closer ends" if self.ends else "use less depth"

    def ratio(self, family: Family) -> float | None:
        """The value at g = 1 over that at g's other end, if they differ and have one sign."""
        factors = 1 + self.rate * np.array([-1.0 if family == "monotonic" else 0.0, 1.0])
        if self.ends:
            factors = np.array(self.ends if family == "monotonic" else self.ends[::-1])
        return float(factors[1] / factors[0]) if factors.prod() > 0 and np.ptp(factors) else None

    def require_fit(self, parts: Parts) -> None:
        """Refuse graded parts that break one of the kind's clearances."""
        for clearance in self.kind.clearances(parts):
            if clearance.room.min() < 0:
                raise InputError(
                    f"{self.extent}, a graded {self.column.words} does not fit "
                    f"({clearance.fault}); or {self._remedy}"
                )

    @property
    def periodic(self) -> HasBands:
        """The kind, for work that starts from its band edge."""
        return require(self.kind, HasBands, "the width of a peak")

    def sides(self, factor: float) -> dict[str, Edge]:
        """The edges of the chosen gap, by side, in a material that is graded by this factor."""
        if factor not in self._known:
            edges = []
            if isinstance(kind := self.kind, HasBands) and not self.other:
                edges = (kind if factor == 1 else kind.scaled(factor)).edges(self.gap)
            self._known[factor] = {edge.side: edge for edge in edges if edge.gap == self.gap}
        return self._known[factor]

    @cached_property
    def edge(self) -> Edge | None:
        """The chosen edge. None in a metal, and outside the range where it can be solved."""
        for each in self.sides(1.0).values():
            require_open(each)
        return self.sides(1.0).get(self.side)

    @property
    def shift(self) -> float:
        """How far a unit of g moves the edge, relative to its frequency and to first order."""
        edge = self.edge
        return self.depth * (edge.alpha or 0) / (2 * edge.omega0**2) if edge else 0.0

    @property
    def gap_width(self) -> float:
        """The gap's width over the edge's frequency. A side out of range is at the range's end."""
        ends = dict(zip(("lower", "upper"), self.kind.span, strict=True))
        ends |= {side: edge.omega0 for side, edge in self.sides(1.0).items()}
        return (ends["upper"] - ends["lower"]) / ends[self.side]

    @property
    def no_model(self) -> str | None:
        """Why the model predicts nothing, if it does not."""
        if not isinstance(self.kind, HasBands):
            return "this kind of material finds no band edges"
        if self.other:
            return f"the model is only for multiples of a {self.kind.graded_title} above 0"
        if (edge := self.edge) is None:
            return f"gap {self.gap} has no {self.side} edge {self.kind.edges_sought}"
        if not edge.alpha:
            return f"the {self.kind.graded_title} does not move this edge"
        if edge.T is None:
            return "the band is no parabola at this edge, so it has no T"
        if not T_RANGE[0] <= self._t <= T_RANGE[1]:
            return "T/alpha = {:.3g} is outside {:g} to {:g}".format(self._t, *T_RANGE)
        return None

    @property
    def _t(self) -> float:
        """t = |T| / (α δ L²), at an edge that has both T and α."""
        assert self.edge and self.edge.T and self.edge.alpha
        return t_over_alpha(self.edge.T, self.edge.alpha) / (self.depth * self.half_length**2)

    @property
    def t(self) -> float | None:
        """The model's one parameter, or None if the model predicts nothing."""
        return None if self.no_model else self._t

    def omega(self, e: float) -> float | None:
        """ω from ω² = ω₀² + σαδe, for an eigenvalue or a detuning e; None if it is not real."""
        squared = 1 + 2 * self.sign * self.shift * e
        return float(self.edge.omega0 * np.sqrt(squared)) if self.edge and squared > 0 else None

    def swept(self, family: Family) -> Band:
        """The range that the graded edge sweeps, as far as the cell can be solved."""
        if not self.shift:
            raise InputError(f"{self.no_model}. So there is no default band: give a band")
        low, high = sorted(map(self.edge_frequency, (-1 if family == "monotonic" else 0, 1)))
        band = Band(low, high)
        if band.high - band.low < 0.01 * self.shift * band.high:
            raise InputError("the grading hardly moves this edge, so give a band")
        if band.low == self._range.low or band.high == self._range.high:
            warn(
                "the graded edge leaves the frequencies at which the material can be solved, so "
                "the band is cut to {} to {}".format(*(with_unit(f, "Hz") for f in band.hertz))
            )
        return band

    @property
    def _range(self) -> Band:
        """The frequencies at which the material can be solved, with a margin at the top."""
        return Band(self.kind.span[0], self.kind.span[1] * (1 - _OFF_THE_END))

    def edge_frequency(self, g: float) -> float:
        """Where the edge lies at this g, or the end of the cell's range if it lies beyond."""
        low, high, _ = self._range
        sides = self.sides(max(1 + self.rate * g, self.kind.smallest_factor * (1 + _OFF_THE_END)))
        edge = sides.get(self.side, sides.get("closed"))
        return min(edge.omega0, high) if edge else high if self.sign * g > 0 else low


def _own_value(kind: Kind, column: Column) -> tuple[float, Array]:
    """One cell's value in this column, and each part's share of it: (parts of a cell, 1).

    In a cell of several parts, that is the sum of their lengths, or the largest of anything else.
    """
    values = kind.cell.values.get(column.name)
    if values is None:
        values = np.array(kind.table(kind.cell).get(column.heading, [0]), dtype=float)[:, None]
    values = np.nan_to_num(np.broadcast_to(values, (kind.parts_per_cell, 1)))
    whole = float(values.sum() if column.unit == "m" else values.max())
    return whole, values / whole if whole else np.ones(values.shape)


def by_depth(plan: Plan, column: Column) -> Plan:
    """The same depth for another column. Its factor is 1 + σδg, as a tuning's is."""
    if column.name == plan.kind.graded:
        return plan
    own, shares = _own_value(plan.kind, column)
    if not own:
        raise InputError(f"the material's own {column.words} is 0, so grade it between two ends")
    other = OtherValues(column.name, shares, own, own if plan.kind.rises else -own)
    return replace(plan, other=other)


def between(
    kind: Kind,
    family: Family,
    cells: int,
    gap: int,
    wanted: Literal["lower", "upper"],
    column: Column,
    ends: tuple[float, float],
) -> Plan:
    """A monotonic grading has the values A + (B − A)(g + 1)/2, and a symmetric one B + (A − B) g.

    Where it can be, the material is scaled to the value at g = 0. The ends then stand for a depth,
    and their order picks the side of the gap that the wave meets. If the gap widens on both sides,
    the wave can meet either, and the `wanted` side is taken.
    """
    first, last = ends
    origin = (first + last) / 2 if family == "monotonic" else last
    step = (last - first) / 2 if family == "monotonic" else first - last
    own, shares = _own_value(kind, column)
    if column.name == kind.graded and isinstance(kind, HasBands) and step and min(own, *ends) > 0:
        kind = kind.scaled(origin / own)
        for side in (wanted, "lower", "upper"):
            if (kind.moves_up(gap, side) == (step > 0)) == (side == "upper"):
                return Plan(kind, cells, abs(step) / origin, gap, side, ends)
        raise InputError(
            f"these ends narrow gap {gap} from both sides, so no wave turns; swap them"
        )
    other = OtherValues(column.name, shares, origin, step if kind.rises else -step)
    return Plan(kind, cells, 1.0, gap, "upper", ends, other)
