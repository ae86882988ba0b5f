"""A material of which only the bands are known. That is all that the envelope model needs."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal, NamedTuple, NoReturn, Self

import numpy as np
from numpy.typing import NDArray

from gradedmeta._base.errors import InputError
from gradedmeta._base.types import Array, Columns
from gradedmeta._base.units import Quantity
from gradedmeta._kinds.bands import fit
from gradedmeta._waves.capabilities import HasBands, lacking
from gradedmeta._waves.edges import Edge
from gradedmeta._waves.kind import EXACT
from gradedmeta._waves.parts import Column, Given, Parts

_CLOSED = 1e-5  # a gap's relative width, and an edge's relative move, that six digits cannot show
_DOUBTFUL = 0.02  # an error in T or α that gets a warning
_NEAREST = 4  # values of the parameter that a fit passes through


class Diagram(NamedTuple):
    """The bands at one value of the parameter, over half the zone."""

    label: str
    value: float  # in SI
    quantity: Quantity
    phase: Array  # kd, rising within 0 to π: (points,)
    omega: Array  # in rad/s, rising along each row: (points, bands)


@dataclass(frozen=True)
class FittedEdge(Edge):
    """It lies at the wavenumber `kappa`, in 1/m. Inside the zone its parity is 0."""

    kappa: float | None = None
    T_error: float | None = None  # relative, as is the next
    alpha_error: float | None = None


@dataclass(frozen=True, eq=False)
class BandDiagram(HasBands):
    """The one value of its `Parts` is the parameter, which is `own` in the ungraded cell."""

    diagrams: Sequence[Diagram]
    graded: str
    period: float
    own: float
    _fits: dict[tuple[float, int, int], fit.Extreme] = field(default_factory=dict)

    knows, rigid = frozenset(), False
    rises = True  # but see `moves_up`, which is what a grading asks
    edges_sought = "among the bands that are given"

    @cached_property
    def columns(self) -> Sequence[Column]:
        """The bands are never extrapolated in the parameter."""
        first, last = self.diagrams[0], self.diagrams[-1]
        limits = first.value * (1 - 1e-12), last.value * (1 + 1e-12)
        counter = Column("cell", role="counter", title="cell")
        return counter, Column(self.graded, first.quantity, *limits)

    def parts(self, count: int, given: Given) -> Parts:
        return Parts.filled(given, {self.graded: self.own}, count)

    def chain(self, omega: NDArray, parts: Parts, tolerance: float = EXACT) -> NoReturn:
        raise InputError(lacking("this", self.knows))

    def out_of_range(self, low: float, high: float, parts: Parts) -> Iterator[str]:
        """A sentence for each edge in this range that the data do not pin down."""
        for edge in self.edges(self._bands):
            if edge.side == "closed" or not low * (1 - 1e-9) <= edge.omega0 <= high * (1 + 1e-9):
                continue
            which = f"the {edge.side} edge of gap {edge.gap}"
            if edge.T is None:
                yield (
                    f"{which} has no T, since the band has a kink there or too few points to show "
                    "a parabola. Bands that cross or fold make kinks. If these do not, add more k"
                )
            elif (edge.T_error or 0) > _DOUBTFUL:
                yield f"at {which}, T may be {edge.T_error:.0%} off. Add more k near it"
            if (edge.alpha_error or 0) > _DOUBTFUL:
                yield (
                    f"at {which}, alpha may be {edge.alpha_error:.0%} off. Add values of "
                    f"{self.graded_title} near {self.own:.6g}"
                )

    def scaled(self, factor: float) -> Self:
        return replace(self, own=factor * self.own)

    @property
    def _bands(self) -> int:
        return min(each.omega.shape[1] for each in self.diagrams)

    @cached_property
    def _near(self) -> tuple[list[Diagram], Array, float]:
        """The nearest diagrams, their values, and the own value held within their range."""
        own = float(np.clip(self.own, self.diagrams[0].value, self.diagrams[-1].value))
        nearest = sorted(self.diagrams, key=lambda each: abs(np.log(each.value / own)))[:_NEAREST]
        return nearest, np.array([each.value for each in nearest]), own

    def _edge(self, gap: int, side: Literal["lower", "upper"]) -> tuple[FittedEdge, float]:
        """The top of band `gap` or the bottom of the next, and ∂ω₀²/∂ ln(parameter) there."""
        band, sign = (gap - 1, 1) if side == "lower" else (gap, -1)
        nearest, values, own = self._near
        for each in nearest:
            if (key := (each.value, band, sign)) not in self._fits:
                self._fits[key] = fit.extreme(each.phase, each.omega[:, band], sign)
        ends = np.array([self._fits[each.value, band, sign] for each in nearest])
        squared, slope, alpha_error = fit.with_slope(values, ends[:, 0], own)
        if np.ptp(ends[:, 0]) < _CLOSED * squared:
            slope = alpha_error = 0.0
        # 1/T stays smooth where a gap narrows, and T itself where a band flattens.
        curvature = float(fit.interpolated(values, ends[:, 2], own))
        other = 1 / float(fit.interpolated(values, 1 / ends[:, 2], own))
        error = float(abs(other / curvature - 1) + ends[:, 3].max())
        T = curvature * self.period**2 if sign * curvature < 0 else None
        parity = {0.0: 1, np.pi: -1}.get(ends[0, 1], 0)
        phase = ends[0, 1] if parity else fit.interpolated(values, ends[:, 1], own).clip(0, np.pi)
        fitted = float(phase) / self.period, T and error, alpha_error
        return FittedEdge(gap, side, squared**0.5, parity, T, abs(slope), *fitted), slope

    def edges(self, gaps: int) -> list[FittedEdge]:  # type: ignore[override]
        """Bands that touch or overlap leave a closed gap. A lone band has a gap above it."""
        if self._bands == 1:
            return [self._edge(1, "lower")[0]]
        found = []
        for gap in range(1, min(gaps + 1, self._bands)):
            lower, upper = self._edge(gap, "lower")[0], self._edge(gap, "upper")[0]
            closed = FittedEdge(gap, "closed", lower.omega0, lower.parity, None, None, lower.kappa)
            found += [lower, upper] if upper.omega0 > lower.omega0 * (1 + _CLOSED) else [closed]
        return found

    def moves_up(self, gap: int, side: Literal["lower", "upper"]) -> bool:
        """An edge that is not among the bands is said to move as the top of the first does."""
        return self._edge(*((gap, side) if 0 < gap < self._bands else (1, "lower")))[1] > 0

    def bands(self, gaps: int) -> Columns:
        """The given points, interpolated to the own value."""
        (nearest, values, own), count = self._near, min(gaps + 1, self._bands)
        phase = nearest[0].phase
        samples = [
            [np.interp(phase, each.phase, each.omega[:, band]) for band in range(count)]
            for each in nearest
        ]
        return {
            "band": np.arange(1, count + 1).repeat(phase.size),
            "kappa": np.tile(phase / self.period, count),
            "omega": fit.interpolated(values, np.array(samples), own).ravel(),
        }
