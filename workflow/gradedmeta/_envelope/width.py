"""The largest peak of each solution and the half-maximum points on either side of it."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from gradedmeta._base.types import Array, Indices
from gradedmeta._envelope import chebyshev
from gradedmeta._envelope.modes import Modes

_TIE = 1e-11  # peaks this close in height are equal, and the last one counts


@dataclass(frozen=True, eq=False)
class Peak:
    """Each solution's largest peak: its s, its f, and s at the half maxima. All are (points,)."""

    position: Array
    height: Array  # signed
    left: Array
    right: Array


class _Extrema(NamedTuple):
    """Maxima and minima of a batch of solutions, with an entry for each in every array."""

    interval: Indices
    point: Indices  # the solution that it belongs to
    place: Array  # in its interval, from 0 to 1
    value: Array  # of f


def largest_peak(modes: Modes) -> Peak:
    """The largest peak of |f| in each solution, and the nearest half maximum on either side."""
    edges, count = modes.series.mesh.edges, modes.t.size
    if modes.peaks_at_start:
        f, centre = modes.state[0], np.zeros(count)
        crossed = (f[1:] < f[0] / 2).argmax(axis=0)
        right = _half_point(modes, crossed, np.arange(count), f[0], centre, np.ones(count))
        return Peak(centre, f[0], -right, right)

    extrema = _extrema(modes)
    size = np.abs(extrema.value)
    tallest = np.zeros(count)
    np.maximum.at(tallest, extrema.point, size)
    contenders = np.flatnonzero(size >= tallest[extrema.point] * (1 - _TIE))
    chosen = np.zeros(count, np.intp)
    np.maximum.at(chosen, extrema.point[contenders], contenders)  # they are in order of position

    interval = extrema.interval[chosen]
    position = edges[interval] + extrema.place[chosen] * (edges[interval + 1] - edges[interval])
    left, right = _half_maxima(modes, extrema, chosen)
    return Peak(position, extrema.value[chosen], left, right)


def _half_maxima(modes: Modes, extrema: _Extrema, chosen: Indices) -> tuple[Array, Array]:
    """s at the half maxima left and right of the `chosen` extremum of each solution."""
    count = modes.t.size
    peak_interval, peak_place = extrema.interval[chosen], extrema.place[chosen]
    height = extrema.value[chosen]

    # Mark, as (intervals, points), the intervals on each side whose far edge is below the half.
    edge_is_low = modes.state[0] / height < 0.5
    index = np.arange(len(edge_is_low) - 1)[:, None]
    low_after = edge_is_low[1:] & (index >= peak_interval)
    low_before = edge_is_low[:-1] & (index <= peak_interval)
    end_after, end_before = np.ones(low_after.shape), np.zeros(low_after.shape)

    # f may also dip below the half between two edges. The bracket then ends at the nearest dip.
    is_dip = extrema.value / height[extrema.point] < 0.5
    is_later = np.arange(extrema.point.size) > chosen[extrema.point]
    for is_low, end, nearest, dips in [
        (low_after, end_after, np.minimum, is_dip & is_later),
        (low_before, end_before, np.maximum, is_dip & ~is_later),
    ]:
        holds_dip = extrema.interval[dips], extrema.point[dips]
        is_low[holds_dip] = True
        nearest.at(end, holds_dip, extrema.place[dips])

    # The marked interval nearest the peak holds the crossing. All crossings are found together:
    # first the right one of every solution, and then the left ones.
    has_left = np.flatnonzero(low_before.any(axis=0))
    first_after = low_after.argmax(axis=0)
    last_before = len(low_before) - 1 - low_before[::-1, has_left].argmax(axis=0)
    points = np.concatenate([np.arange(count), has_left])
    intervals = np.concatenate([first_after, last_before])
    rightward = np.arange(points.size) < count
    near_edge = np.where(rightward, 0.0, 1.0)
    inner = np.where(intervals == peak_interval[points], peak_place[points], near_edge)
    outer = np.where(rightward, end_after[intervals, points], end_before[intervals, points])
    crossings = _half_point(modes, intervals, points, height[points], inner, outer)

    right = crossings[:count]
    # A symmetric mode that stays above the half all the way in is measured across the centre.
    left = -right
    left[has_left] = crossings[count:]
    return left, right


def _extrema(modes: Modes) -> _Extrema:
    """Every extremum that could be the largest peak, or a dip beside it."""
    f, slope = modes.state
    mesh, count = modes.series.mesh, modes.t.size
    intervals, points = _intervals_that_may_turn(modes)
    values = modes.inside(intervals, points)
    slopes = (values - values[:, :1]) @ chebyshev.DIFFERENTIATE
    slopes[:, 0], slopes[:, -1] = slope[intervals, points], slope[intervals + 1, points]
    # At the centre f' is zero, and f'' tells which way it goes.
    bend = (modes.depth[intervals, points] + modes.series.varying[intervals, 0]) * values[:, 0]
    slopes[:, 0] = np.where(slopes[:, 0] == 0, bend, slopes[:, 0])

    # An extremum lies between each two nodes at which f' differs in sign.
    rows, nodes = np.nonzero(np.diff(slopes > 0, axis=1))
    powers = chebyshev.powers_of(values[rows])
    falling = chebyshev.derivative(powers) * np.where(slopes[rows, nodes] > 0, 1, -1)
    low, high = chebyshev.NODES[nodes], chebyshev.NODES[nodes + 1]
    before, after = slopes[rows, nodes], slopes[rows, nodes + 1]
    secant = low + (high - low) * before / (before - after)
    place = chebyshev.falling_root(falling, low, high, secant)
    found = _Extrema(intervals[rows], points[rows], place, chebyshev.evaluate(powers, place))
    if mesh.profile.family == "monotonic":
        return found
    centre = _Extrema(np.zeros(count, np.intp), np.arange(count), np.zeros(count), f[0])
    return _Extrema(*(np.concatenate(both) for both in zip(centre, found, strict=True)))


def _intervals_that_may_turn(modes: Modes) -> tuple[Indices, Indices]:
    """The (interval, point) pairs in which f' may vanish at an extremum that matters."""
    f, slope = modes.state
    series = modes.series
    # The largest and the least g - e in each interval.
    most = modes.depth + (series.highest - series.level)[:, None]
    least = modes.depth + (series.lowest - series.level)[:, None]
    rising = slope > 0
    turns = rising[:-1] != rising[1:]
    # Where f'' changes sign, f' may pass through zero and back unseen from the edges.
    may_turn_twice = most * least < 0
    intervals, points = np.nonzero((turns | may_turn_twice) & modes.active)

    # From here on they are the largest and the least f''/f, in the pairs that are left.
    most = most[intervals, points] / modes.t[points]
    least = least[intervals, points] / modes.t[points]
    size, steepness = np.abs(f[intervals, points]), np.abs(slope[intervals, points])
    h = series.mesh.widths[intervals]
    reaches_zero = steepness <= 4 * (size + h * steepness) * h * np.maximum(most, -least)
    # Where an interval carries only waves, f^2 + (f'/k)^2 bounds the peak: most can be passed over.
    room = np.abs(f).max(axis=0)[points] ** 2 * (1 - 4 * _TIE) - size**2
    may_be_tallest = (most >= 0) | (steepness**2 >= -most * room)
    keep = reaches_zero & may_be_tallest
    return intervals[keep], points[keep]


def _half_point(
    modes: Modes, intervals: Indices, points: Indices, height: Array, inner: Array, outer: Array
) -> Array:
    """s at which f = `height` / 2, in each (interval, point) pair.

    The root lies between the places `inner`, above the half, and `outer`, below it.
    """
    excess = modes.inside(intervals, points) / height[:, None] - 0.5
    low, high = np.minimum(inner, outer), np.maximum(inner, outer)
    # Start from the node that is nearest the half, with a penalty on those outside the bracket.
    outside = (low[:, None] > chebyshev.NODES) | (high[:, None] < chebyshev.NODES)
    nearest = (np.abs(excess) + 9 * outside).argmin(axis=1)
    start = chebyshev.NODES[nearest].clip(low, high)
    falling = chebyshev.powers_of(excess) * np.sign(outer - inner)
    place = chebyshev.falling_root(falling, low, high, start)
    mesh = modes.series.mesh
    return mesh.edges[intervals] + mesh.widths[intervals] * place
