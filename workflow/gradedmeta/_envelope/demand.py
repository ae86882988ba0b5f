"""What a batch of points asks of a mesh: how far each domain reaches, and how fine it must be.

Both follow from the WKB picture. f oscillates or decays at the local rate sqrt(|g - e| / t), and
the integral of that rate counts radians or e-foldings.
"""

from dataclasses import dataclass

import numpy as np

from gradedmeta._base.errors import ConvergenceError, InputError
from gradedmeta._base.types import Array
from gradedmeta._envelope.survey import Survey

DECAY = 16.0  # e-foldings from the last turning point to the end of the domain
TRUNCATION = float(np.exp(-2 * (DECAY - 1)))  # the half maximum lies about one e-folding out
# An error made d e-foldings out reaches the peak as exp(-2 d), so intervals there may be longer, by
# this share for each e-folding.
_SLACK = 0.2


@dataclass(frozen=True, eq=False)
class Demand:
    """How fine the mesh must be along s, and the domain of each point of the batch."""

    grid: Array  # the survey's edges, over all the domains
    wavenumber: Array  # the largest to resolve between each two, less the slack
    leverage: Array  # the most that an error in the integral of g there is magnified in loc
    start: Array  # of each point's domain
    stop: Array

    def over(self, left: Array, right: Array) -> Array:
        """The largest wavenumber and leverage from each `left` to its `right`: (2, intervals)."""
        # reduceat works from each index to the next, so every second result is not wanted.
        limits = np.empty(2 * left.size, np.intp)
        limits[::2] = self.grid.searchsorted(left, "right") - 1
        limits[1::2] = self.grid.searchsorted(right)
        both = np.zeros((2, self.grid.size))  # one spare column, so that every limit is an index
        both[0, :-1], both[1, :-1] = self.wavenumber, self.leverage
        return np.maximum.reduceat(both, limits, axis=1)[:, ::2]


def demand(
    survey: Survey, t: Array, low: Array, high: Array, start: Array, end: Array | float = np.inf
) -> Demand:
    """What a mesh needs to serve each point, at its `t` and at any e from `low` to `high`.

    A point's domain runs from `start` until its solution has decayed for good, or to `end`. The
    arrays are (points,).
    """
    # Neighbours that are alike are planned for together as a bundle, by their extremes.
    size = high - low
    similar_e = np.abs(low[1:] - low[:-1]) <= np.minimum(size[1:], size[:-1])
    similar_t = np.diff(np.floor(4 * np.log(t))) == 0
    starts_bundle = np.append(True, ~(similar_e & similar_t))
    firsts = np.flatnonzero(starts_bundle)
    bundle = np.cumsum(starts_bundle) - 1  # of each point
    t_low, t_high = np.minimum.reduceat(t, firsts), np.maximum.reduceat(t, firsts)
    low, high = np.minimum.reduceat(low, firsts), np.maximum.reduceat(high, firsts)
    start = np.minimum.reduceat(start, firsts)
    end = np.maximum.reduceat(end + 0 * t, firsts)

    floor = np.minimum.accumulate(survey.lowest[::-1])[::-1]  # the least g from here outward
    widths = np.diff(survey.edges)
    # The slowest conceivable point bounds the intervals that the others need to look at.
    slowest = np.cumsum(np.sqrt(np.maximum(floor - high.max(), 0) / t.max()) * widths)
    if slowest[-1] < DECAY:
        raise ConvergenceError(f"gradient {survey.profile.name!r}: the mode is too wide to solve")
    first = int(survey.edges.searchsorted(start.min(), side="right")) - 1
    last = min(slowest.searchsorted(DECAY) + 1, survey.edges.searchsorted(end.max()))
    intervals, grid = slice(first, last), survey.edges[first : last + 1]

    # Axes are (bundle, survey interval). A bundle needs those that it enters before it has decayed.
    decay_rate = np.sqrt(np.maximum(floor[intervals] - high[:, None], 0) / t_high[:, None])
    folds = decay_rate * widths[intervals]
    decayed = np.zeros_like(folds)  # the e-foldings before each interval
    decayed[:, 1:] = np.cumsum(folds[:, :-1], axis=1)
    stop = np.minimum(grid[(decayed < DECAY).sum(axis=1)], end)
    if stop.max() > survey.profile.defined_to:
        raise InputError(
            f"gradient {survey.profile.name!r} is not finite past x = "
            f"{survey.profile.defined_to:.4g}, where it overflows, and the mode at T/alpha = "
            f"{t_high[stop.argmax()]:g} reaches that far; rewrite the formula or lower T/alpha"
        )
    needed = (grid[1:] > start[:, None]) & (grid[:-1] < stop[:, None])
    depth = np.maximum(
        survey.highest[intervals] - low[:, None], high[:, None] - survey.lowest[intervals]
    )
    wavenumber = needed * np.sqrt(depth / t_low[:, None]) / (1 + _SLACK * decayed)
    leverage = needed * ((stop - np.maximum(start, 0.0)) / t_low)[:, None]
    kept = int(grid.searchsorted(stop.max()))
    grid = np.concatenate([[start.min()], grid[1:kept], [stop.max()]])
    wavenumber, leverage = wavenumber[:, :kept].max(axis=0), leverage[:, :kept].max(axis=0)
    return Demand(grid, wavenumber, leverage, start[bundle], stop[bundle])
