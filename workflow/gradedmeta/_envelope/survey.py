"""One look at a profile over the whole line, from which domains and meshes are planned."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from gradedmeta._base.types import Array, Mask
from gradedmeta._envelope import chebyshev
from gradedmeta._gradients.profile import Profile, not_finite


def _octaves(first: int, last: int, each: int) -> Array:
    """Points from 2^first up to 2^last, which is left out, with `each` points to a doubling."""
    return 2.0 ** (np.arange(first * each, last * each) / each)


# Finest over the graded part, geometric toward the start of the shape and far away.
EDGES = np.concatenate(
    [
        [0.0],
        _octaves(-18, -9, 2),
        _octaves(-9, -4, 4),
        np.arange(8, 256) / 128,
        _octaves(1, 6, 16),
        _octaves(6, 40, 4),
    ]
)
_FLAT = _octaves(-14, 40, 4)  # distances into each flat part
# Where a bracket of the turning point is sampled, as shares of its length.
_CROWD = np.outer([-1, 1], 0.25 ** np.arange(28)).ravel()
_SPREAD = np.arange(16) / 16


@dataclass(frozen=True, eq=False)
class Survey:
    """The range and mean of g between each two `edges` in s, and the samples that gave them."""

    profile: Profile
    edges: Array
    lowest: Array  # of g, in each interval
    highest: Array
    mean: Array
    knots: Array  # mesh points that keep a narrow feature from being stepped over
    sample_s: Array
    sample_g: Array

    def turning_point(self, level: float) -> float:
        """The last s at which g rises through the level, to the last bit."""
        s, g = self.sample_s, self.sample_g
        while True:
            last = np.flatnonzero(g[:-1] <= level).max(initial=0)
            low, high = s[last : last + 2]
            below, above = g[last : last + 2]
            if high - low <= np.spacing(high):
                return float(low)
            # Samples crowd about the secant's root, and an even spread guards against a bad one.
            secant = (level - below) / (above - below) if above > below else 0.5
            shares = np.concatenate([secant + _CROWD, _SPREAD]).clip(0, 1)
            s = np.unique(np.append(np.minimum(low + (high - low) * shares, high), high))
            g = self.profile.value(s)


def unresolved(profile: Profile, g: Array, weight: Array, allowance: float) -> Mask:
    """In which intervals a polynomial fails to fit g, given as (intervals, nodes).

    It fails if its error exceeds the rounding in g, and `weight` times its error the `allowance`.
    """
    error = chebyshev.tail(g)
    size = np.maximum(np.abs(g[:, 0]), np.abs(g[:, -1]))
    noise = 16 * profile.rounding * np.maximum(1.0, size)
    return (error * weight > allowance) & (error > noise)


def survey(profile: Profile) -> Survey:
    """Sample the profile on the intervals between `EDGES`, and refuse it if it has a pole."""
    monotonic = profile.family == "monotonic"
    edges, intervals, nodes = _sampling(monotonic)
    at_all_scales = profile.value(nodes)
    s, g = nodes[: edges.size - 1], at_all_scales[: edges.size - 1]
    mean = g[:, 0] + (g - g[:, :1]) @ chebyshev.WEIGHTS
    if profile.piecewise_linear:
        knots, s = profile.knots, np.union1d(edges, profile.knots)
        g = profile.value(s)
    else:
        holds_feature = unresolved(profile, at_all_scales, intervals[1] - intervals[0], 1e-13)
        knots = np.union1d(profile.knots, intervals[:, holds_feature])
        s, g = np.append(s[:, :-1], edges[-1]), np.append(g[:, :-1], g[-1, -1])
        _refuse_poles(profile, s, g)
    # The extremes of each interval's samples, with the one on its right edge.
    starts = np.searchsorted(s, edges)
    lowest = np.minimum(np.minimum.reduceat(g, starts[:-1]), g[starts[1:]])
    highest = np.maximum(np.maximum.reduceat(g, starts[:-1]), g[starts[1:]])
    if monotonic:
        edges = np.concatenate([-_FLAT[::-1], edges, 2 + _FLAT])
        ones = np.ones(_FLAT.size)
        lowest, highest, mean = (np.concatenate([-ones, v, ones]) for v in (lowest, highest, mean))
    return Survey(profile, edges, lowest, highest, mean, knots, s, g)


@cache
def _sampling(monotonic: bool) -> tuple[Array, Array, Array]:
    """The edges, the intervals as columns (left, right), and their nodes (intervals, nodes).

    Those between the edges come first. Features of g are also looked for at two coarser scales.
    """
    edges = EDGES[EDGES <= 2] if monotonic else EDGES  # a monotonic profile is flat beyond
    coarse = np.hstack([[ends[:-1], ends[1:]] for ends in (edges[::4], edges[::16])])
    coarse = coarse[:, coarse[1] <= 4.1 * coarse[0]]  # longer ones only show a cusp at the start
    intervals = np.hstack([[edges[:-1], edges[1:]], coarse])
    return edges, intervals, chebyshev.nodes_of(*intervals)


def _refuse_poles(profile: Profile, s: Array, g: Array) -> None:
    """Zoom in on the sharpest spike among the samples, in case it has no top."""
    size = np.abs(g[s <= 64])
    rise = np.minimum(size[1:-1] - size[:-2], size[1:-1] - size[2:]) / (1 + size[1:-1])
    if rise.max() <= 1e-9:
        return
    spike = int(rise.argmax()) + 1
    low, high = s[spike - 1], s[spike + 1]
    for _ in range(7):
        closer = np.linspace(low, high, 65)
        values = np.abs(profile.value(closer))
        top = int(values[1:-1].argmax()) + 1
        low, high = closer[top - 1], closer[top + 1]
    if values[top] > 1.01 * min(values[0], values[-1]) + 1:
        raise not_finite(profile.name, low)
