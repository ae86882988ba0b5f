"""The largest peak of each solution and the half-maximum points on either side of it."""

from dataclasses import dataclass

import numpy as np

from gradedmeta._base.types import Array, Indices
from gradedmeta._envelope import chebyshev
from gradedmeta._envelope.modes import Modes

_TIE = 1e-11  # peaks this close in height are equal, and the last one counts


@dataclass(frozen=True, eq=False)
class Peak:
    position: Array
    height: Array  # signed
    left: Array
    right: Array


def largest_peak(modes: Modes) -> Peak:
    intervals, points, local, value = _extrema(modes)
    edges, count = modes.series.mesh.edges, modes.t.size
    tallest = np.zeros(count)
    np.maximum.at(tallest, points, np.abs(value))
    contenders = np.flatnonzero(np.abs(value) >= tallest[points] * (1 - _TIE))
    chosen = np.zeros(count, np.intp)
    np.maximum.at(chosen, points[contenders], contenders)  # extrema come in order of position
    interval, at, height = intervals[chosen], local[chosen], value[chosen]

    # On each side, the first interval with an edge or a dip below the half holds the crossing.
    low = modes.state[0] / height < 0.5
    index = np.arange(len(edges) - 1)[:, None]
    after, before = low[1:] & (index >= interval), low[:-1] & (index <= interval)
    outer_after, outer_before = np.ones(after.shape), np.zeros(after.shape)
    dips = value / height[points] < 0.5
    is_later = np.arange(points.size) > chosen[points]
    for found, outer, nearest, side in [
        (after, outer_after, np.minimum, dips & is_later),
        (before, outer_before, np.maximum, dips & ~is_later),
    ]:
        found[intervals[side], points[side]] = True
        nearest.at(outer, (intervals[side], points[side]), local[side])

    # A symmetric mode that stays above the half all the way in is measured across the centre.
    has_left = np.flatnonzero(before.any(axis=0))
    who = np.concatenate([np.arange(count), has_left])
    where = np.concatenate(
        [after.argmax(axis=0), len(before) - 1 - before[::-1, has_left].argmax(axis=0)]
    )
    rightward = np.arange(who.size) < count
    inner = np.where(where == interval[who], at[who], 1.0 - rightward)
    outer = np.where(rightward, outer_after[where, who], outer_before[where, who])
    crossing = _half_point(modes, where, who, height[who], inner, outer)
    right = crossing[:count]
    left = -right
    left[has_left] = crossing[count:]
    return Peak(edges[interval] + at * (edges[interval + 1] - edges[interval]), height, left, right)


def _extrema(modes: Modes) -> tuple[Indices, Indices, Array, Array]:
    """Interval, point, place in the interval and value of each extremum that could matter."""
    f, slope = modes.state
    mesh, count = modes.series.mesh, modes.t.size
    centre = np.zeros(count, np.intp), np.arange(count), np.zeros(count), f[0]
    if modes.peaks_at_start:
        return centre
    intervals, points = _intervals_that_may_turn(modes)
    values = modes.inside(intervals, points)
    slopes = (values - values[:, :1]) @ chebyshev.DIFFERENTIATE
    slopes[:, 0], slopes[:, -1] = slope[intervals, points], slope[intervals + 1, points]
    # At the centre f' is zero, and f'' tells which way it goes.
    bend = (modes.depth[intervals, points] + modes.series.varying[intervals, 0]) * values[:, 0]
    slopes[:, 0] = np.where(slopes[:, 0] == 0, bend, slopes[:, 0])
    rows, nodes = np.nonzero(np.diff(slopes > 0, axis=1))
    powers = chebyshev.powers_of(values[rows])
    falling = chebyshev.derive(powers) * np.where(slopes[rows, nodes] > 0, 1, -1)
    low, high = chebyshev.NODES[nodes], chebyshev.NODES[nodes + 1]
    local = chebyshev.falling_root(falling, low, high, (low + high) / 2)
    found = intervals[rows], points[rows], local, chebyshev.evaluate(powers, local)
    if mesh.profile.family == "monotonic":
        return found
    return tuple(map(np.concatenate, zip(centre, found, strict=True)))  # type: ignore[return-value]


def _intervals_that_may_turn(modes: Modes) -> tuple[Indices, Indices]:
    f, slope = modes.state
    series, rising = modes.series, slope > 0
    most, least = (
        modes.depth + (each - series.level)[:, None] for each in (series.highest, series.lowest)
    )
    # Where f'' changes sign, f' may pass through zero and back unseen from the edges.
    intervals, points = np.nonzero(
        ((rising[:-1] != rising[1:]) | (most * least < 0)) & modes.active
    )
    most, least = (
        most[intervals, points] / modes.t[points],
        least[intervals, points] / modes.t[points],
    )
    size, steepness = np.abs(f[intervals, points]), np.abs(slope[intervals, points])
    h = series.mesh.widths[intervals]
    reaches_zero = steepness <= 4 * (size + h * steepness) * h * np.maximum(most, -least)
    # Where an interval carries only waves, f^2 + (f'/k)^2 bounds the peak: most can be passed over.
    room = np.abs(f).max(axis=0)[points] ** 2 * (1 - 4 * _TIE) - size**2
    keep = reaches_zero & ((most >= 0) | (steepness**2 >= -most * room))
    return intervals[keep], points[keep]


def _half_point(
    modes: Modes, intervals: Indices, points: Indices, height: Array, inner: Array, outer: Array
) -> Array:
    excess = modes.inside(intervals, points) / height[:, None] - 0.5
    low, high = np.minimum(inner, outer), np.maximum(inner, outer)
    outside = (low[:, None] > chebyshev.NODES) | (high[:, None] < chebyshev.NODES)
    start = np.clip(chebyshev.NODES[(np.abs(excess) + 9 * outside).argmin(axis=1)], low, high)
    powers = chebyshev.powers_of(excess) * np.sign(outer - inner)
    mesh = modes.series.mesh
    return mesh.edges[intervals] + mesh.widths[intervals] * chebyshev.falling_root(
        powers, low, high, start
    )
