"""A gradient placed in a family: the function g that the solvers see.

Solvers work in s = X - origin, the distance from where the shape starts, so that an infinite
slope there is resolved to full precision.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from gradedmeta._base.errors import InputError, warn
from gradedmeta._base.terms import CONVENTIONS, Family, as_family, one_of
from gradedmeta._base.types import Array
from gradedmeta._gradients.formula import Formula
from gradedmeta._gradients.function import Function

_FARTHEST = 2.0**40
_OUTWARD = np.geomspace(1, _FARTHEST, 641)
_WALL = 1e100  # stands in for larger values, which would overflow in sums
_EPS = float(np.finfo(float).eps)


class Points(NamedTuple):
    """Points with x ascending, joined by straight lines: `x, g = points`, or `points["x"]`."""

    x: Array
    g: Array

    def __getitem__(self, key: Any) -> Any:
        """A column by its name, "x" or "g", or by its place in the pair."""
        return self._asdict()[key] if isinstance(key, str) else tuple.__getitem__(self, key)


Shape = Formula | Function | Points  # as it was given, before `place` scales it to a family


@dataclass(frozen=True, eq=False)
class Profile:
    """A normalised shape g. `value` and `slope` take s; calling the profile itself takes X.

    A symmetric profile is even, with g(0) = 0 and g(1) = 1. A monotonic one runs from g(-1) = -1 to
    g(1) = 1, and is flat outside. X and g are dimensionless.
    """

    name: str
    family: Family
    value: Callable[[Array], Array]
    slope: Callable[[Array], Array]
    knots: Array  # known kinks
    piecewise_linear: bool
    rounding: float = _EPS  # the absolute error of one value of order 1
    defined_to: float = np.inf  # past this the formula overflows, and `value` only holds level
    upside_down: bool = False  # the shape ends below its start, so normalising turned it over

    @property
    def origin(self) -> float:
        """The X at which the shape starts, where s = 0."""
        return -1.0 if self.family == "monotonic" else 0.0

    def __call__(self, x: Array) -> Array:
        """g(X) on the whole line."""
        return self.value(x - self.origin if self.family == "monotonic" else np.abs(x))

    def never_falls(self, g: Array) -> bool:
        """Whether samples of the profile, in order, rise or stay level but for rounding."""
        noise = 8 * self.rounding * np.maximum(np.abs(g[1:]), 1)
        return bool((g[1:] - g[:-1] >= -noise).all())

    def cut_off(self) -> "Profile":
        """The profile held at 1 wherever it would pass 1."""
        knots = self.knots
        if self.piecewise_linear:  # its kinks must all be known
            excess = self.value(knots) - 1
            k = np.flatnonzero(excess[:-1] * excess[1:] < 0)
            share = excess[k] / (excess[k] - excess[k + 1])
            knots = np.union1d(knots, knots[k] + share * (knots[k + 1] - knots[k]))
        cut = replace(self, value=lambda s: np.minimum(self.value(s), 1.0), knots=knots)
        # Overflow above the cut no longer matters.
        return replace(cut, defined_to=np.inf) if cut.value(np.array(_FARTHEST)) == 1 else cut


def place(name: str, shape: Shape, family: str, convention: str = "shifted") -> Profile:
    """Normalise a gradient's shape as its family asks. Both words may be in any letter case."""
    family, convention = as_family(family), one_of("the convention", convention, CONVENTIONS)
    if isinstance(shape, Points):
        return _place_points(name, shape, family)
    return _place_formula(name, shape, family, convention)


def _place_points(name: str, points: Points, family: Family) -> Profile:
    """A table as a profile: x and g are scaled so that its first and last rows are the ends."""
    span, low = (2.0, -1.0) if family == "monotonic" else (1.0, 0.0)
    rounding = _check_normalisable(name, points.g, "its first and last g")
    s = span * ((points.x - points.x[0]) / (points.x[-1] - points.x[0]))
    g = low + span * ((points.g - points.g[0]) / (points.g[-1] - points.g[0]))
    if not np.all(np.diff(s) > 0):
        raise InputError(f"gradient {name!r} has x values too close to tell apart; merge them")
    upside_down = bool(points.g[-1] < points.g[0])
    if np.ptp(g) > 5 * span:
        warn(
            f"gradient {name!r} runs from {g.min():.3g} to {g.max():.3g} once its first and last g "
            "set the scale. If the table holds a whole well, give only the half from its centre."
        )
    elif upside_down:
        _warn_of_lost_well(name, points.g, "its last g is below its first")
    slopes = np.concatenate([[0.0], np.diff(g) / np.diff(s), [0.0]])
    return Profile(
        name,
        family,
        value=lambda at: np.interp(at, s, g),
        slope=lambda at: slopes[np.searchsorted(s, at, side="right")],
        knots=s,
        piecewise_linear=True,
        rounding=min(rounding, _EPS),  # the rows themselves define the profile
        upside_down=upside_down,
    )


def _place_formula(name: str, h: Formula | Function, family: Family, convention: str) -> Profile:
    """A formula or function h as a profile.

    g(s) = low + span (h(r s) - h(0)) / (h(r span) - h(0)), where (low, span) is (0, 1) in the
    symmetric family and (-1, 2) in the monotonic. The rate r is 1/2 for a monotonic profile in the
    stretched convention, and otherwise 1.
    """
    monotonic = family == "monotonic"
    span, low = (2.0, -1.0) if monotonic else (1.0, 0.0)
    rate = 0.5 if monotonic and convention == "stretched" else 1.0
    x = np.linspace(0, rate * span, 257)
    values = h(x)
    if not np.isfinite(values).all():
        raise not_finite(name, x[~np.isfinite(values)][0])
    rounding = _check_normalisable(name, values, f"h(0) and h({x[-1]:g})")
    first, rise = values[0], values[-1] - values[0]
    end = span if monotonic else _end_of_range(name, h)

    def value(s: Array) -> Array:
        """g at `s`, held level before 0 and past the end."""
        at = rate * np.minimum(np.maximum(s, 0.0), end)
        raw = h(at)
        if not np.isfinite(raw).all():
            raise not_finite(name, at[~np.isfinite(raw)].min())
        with np.errstate(over="ignore"):
            return (low + span * ((raw - first) / rise)).clip(-_WALL, _WALL)

    def slope(s: Array) -> Array:
        """dg/ds at `s`: exact for a formula, and by differences for a function."""
        if isinstance(h, Formula):
            raw = h.slope(rate * s)
        else:
            raw = h.slope(rate * s, end=rate * span if monotonic else min(end, 64))
        return span * rate * raw / rise

    if rise < 0 and value(np.array(end)) > 0.99:  # otherwise it traps nothing, and is refused
        _warn_of_lost_well(name, values, f"h({x[-1]:g}) < h(0)")
    settled = monotonic or np.ptp(value(np.array([0.9, 0.95, 1.0]) * end)) <= 4 * rounding
    return Profile(
        name,
        family,
        value,
        slope,
        knots=np.array([0.0, span] if monotonic else [0.0]),
        piecewise_linear=False,
        rounding=rounding,
        defined_to=np.inf if settled else end,
        upside_down=bool(rise < 0),
    )


def _warn_of_lost_well(name: str, values: Array, cause: str) -> None:
    """Warn if turning the shape over makes a barrier of a dip in its `values`.

    A shape that just falls is meant to be turned over. One that dips and recovers may not be.
    """
    if values[-1] - values.min() > 0.1 * (values[0] - values[-1]):
        warn(
            f"gradient {name!r} is turned upside down, as {cause}, so its dip becomes a barrier. "
            "To keep the dip as a well, give a shape that ends above its start."
        )


def _end_of_range(name: str, h: Formula | Function) -> float:
    """How far out the formula can be evaluated before it overflows."""
    bad = np.flatnonzero(~np.isfinite(h(_OUTWARD)))
    if bad.size and not h.overflows_at(_OUTWARD[bad[0]]):
        raise not_finite(name, _OUTWARD[bad[0]])
    return float(_OUTWARD[bad[0] - 1]) if bad.size else _FARTHEST


def _check_normalisable(name: str, values: Array, ends: str) -> float:
    """Refuse a shape whose ends cannot set the scale; return the rounding error that is left."""
    size, rise = np.abs(values).max(), abs(values[-1] - values[0])
    if np.ptp(values) <= 8 * _EPS * size:
        raise InputError(f"gradient {name!r} is constant; give a shape that changes with x")
    if rise <= 1e-9 * np.ptp(values):
        raise InputError(
            f"gradient {name!r} cannot be normalised, as {ends} are equal; "
            "give a shape that runs from one level to another (for a well, one half of it)"
        )
    return float(_EPS * max(1.0, abs(values[0]) / rise))


def not_finite(name: str, x: float) -> InputError:
    return InputError(
        f"gradient {name!r} is not finite at x = {x:.6g}; a shape must be finite for x in [0, 2] "
        "(monotonic) or for every x >= 0 (symmetric). min(x, 1) in place of x holds it level"
    )
