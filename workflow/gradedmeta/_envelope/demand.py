"""What a batch of points asks of a mesh: how far each domain reaches, and how fine it must be."""

from dataclasses import dataclass
from functools import partial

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
    grid: Array  # the survey's edges, over all the domains
    wavenumber: Array  # the largest to resolve between each two, less the slack
    leverage: Array  # the most that an error in the integral of g there is magnified in loc
    start: Array  # of each point's domain
    stop: Array

    def over(self, left: Array, right: Array) -> Array:
        """The wavenumber and the leverage for each of some intervals."""
        spans = np.stack([self.grid.searchsorted(left, "right") - 1, self.grid.searchsorted(right)])
        both = np.zeros((2, self.grid.size))
        both[:, :-1] = self.wavenumber, self.leverage
        return np.maximum.reduceat(both, spans.T.ravel(), axis=1)[:, ::2]


def demand(
    survey: Survey, t: Array, low: Array, high: Array, start: Array, end: Array | float = np.inf
) -> Demand:
    """For each point, at any e from `low` to `high`.

    A point's domain runs from `start` until its solution has decayed for good, or to `end`.
    """
    # Neighbours that are alike are planned for together, by their extremes.
    size = high - low
    alike = np.abs(np.diff(low)) <= np.minimum(size[1:], size[:-1])
    is_first = np.append(True, ~alike | (np.diff(np.floor(4 * np.log(t))) != 0))
    firsts, bundle = np.flatnonzero(is_first), np.cumsum(is_first) - 1
    least, most = (partial(each.reduceat, indices=firsts) for each in (np.minimum, np.maximum))
    t_low, t_high, low, high = least(t), most(t), least(low), most(high)
    start, end = least(start), most(np.broadcast_to(end, t.shape))

    floor = np.minimum.accumulate(survey.lowest[::-1])[::-1]
    widths = survey.edges[1:] - survey.edges[:-1]
    # The slowest conceivable point bounds the intervals that the others need to look at.
    slowest = np.cumsum(np.sqrt(np.maximum(floor - high.max(), 0) / t.max()) * widths)
    if slowest[-1] < DECAY:
        raise ConvergenceError(f"gradient {survey.profile.name!r}: the mode is too wide to solve")
    first = int(survey.edges.searchsorted(start.min(), side="right")) - 1
    last = min(slowest.searchsorted(DECAY) + 1, survey.edges.searchsorted(end.max()))
    intervals, grid = slice(first, last), survey.edges[first : last + 1]

    # Axes are (bundle, survey interval). A bundle needs those that it enters before it has decayed.
    folds = (
        np.sqrt(np.maximum(floor[intervals] - high[:, None], 0) / t_high[:, None])
        * widths[intervals]
    )
    decayed = np.zeros_like(folds)
    np.cumsum(folds[:, :-1], axis=1, out=decayed[:, 1:])
    stop = np.minimum(grid[np.count_nonzero(decayed < DECAY, axis=1)], end)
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
