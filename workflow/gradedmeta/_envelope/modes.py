"""Solutions known at the intervals' edges, and their values in between."""

from dataclasses import dataclass

import numpy as np

from gradedmeta._base.types import Array, Indices, Mask
from gradedmeta._envelope import chebyshev
from gradedmeta._envelope.transfer import Series


@dataclass(frozen=True, eq=False)
class Modes:
    """A batch of solutions, each to an arbitrary scale. Axes are (interval or edge, point)."""

    series: Series
    t: Array
    e: Array
    depth: Array  # level - e, which holds digits that e cannot when the binding is weak
    active: Mask
    state: Array  # f and f', as (2, edges, points)
    peaks_at_start: bool = False  # known beforehand, for a single symmetric well
    norm: Array | None = None  # of a symmetric mode: roughly, the integral of f^2 from X = 0

    def inside(self, intervals: Indices, points: Indices) -> Array:
        """f at the nodes of each (interval, point) pair: (pairs, nodes).

        In units of the interval's width h, f'' = q f with q = h^2 (g - e) / t. Picard's iteration
        repeats f = (the tangent at the left edge) + (the double integral of q f).
        """
        mesh = self.series.mesh
        h = mesh.widths[intervals]
        q = self.series.varying[intervals] + self.depth[intervals, points][:, None]
        q *= (h**2 / self.t[points])[:, None]
        value, slope = self.state[:, intervals, points]
        tangent = value[:, None] + (slope * h)[:, None] * chebyshev.NODES
        f = tangent
        for _ in range(mesh.series_length(intervals)):
            f = (q * f) @ chebyshev.INTEGRATE_TWICE
            f += tangent
        return f

    def values(self, s: Array, point: int) -> Array:
        """f of the solution numbered `point`, at any positions `s`."""
        edges = self.series.mesh.edges
        first, last = np.flatnonzero(self.active[:, point])[[0, -1]]
        within = np.clip(s, edges[first], edges[last + 1])
        intervals = np.minimum(np.searchsorted(edges, within, side="right") - 1, last)
        needed, index = np.unique(intervals, return_inverse=True)
        powers = chebyshev.powers_of(self.inside(needed, np.full(needed.size, point)))
        local = (within - edges[intervals]) / (edges[intervals + 1] - edges[intervals])
        f = chebyshev.evaluate(powers[:, index], np.clip(local, 0, 1))
        # Past its domain a solution has died away, or g is flat. It goes on as a standing wave to
        # the left, f cos(k s) + f' sin(k s) / k, and as an exponential to the right.
        depth = self.depth[[first, last], point] + self.series.varying[[first, last], [0, -1]]
        k, kappa = np.sqrt(np.abs(depth) / self.t[point])
        before, after = np.minimum(s - within, 0), np.maximum(s - within, 0)
        wave = self.state[1, first, point] * before * np.sinc(k * before / np.pi)
        return (f * np.cos(k * before) + wave) * np.exp(-kappa * after)

    def moments(self, *powers: int) -> list[Array]:
        """For each of the `powers`, the integral of f^power over each point's domain: (points,)."""
        intervals, points = np.nonzero(self.active)
        f = self.inside(intervals, points)
        h = self.series.mesh.widths[intervals]
        over_intervals = (h * (f**power @ chebyshev.WEIGHTS) for power in powers)
        return [np.bincount(points, each).astype(float) for each in over_intervals]
