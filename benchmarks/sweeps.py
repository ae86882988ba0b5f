"""The envelope solver against pyslise and against the paper's method, and at scale."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
from scipy.optimize import brentq

import gradedmeta
from benchmarks.timing import Result, best_times, peak_mb
from gradedmeta._base.types import Array
from gradedmeta._envelope.solver import envelopes
from gradedmeta._gradients.sources import as_profile
from gradedmeta._replication.exact.fourier import box_mode

T = np.geomspace(1e-3, 0.2, 200)
_FOURIER_EVERY = 10  # it is slow, and its cost does not depend on t

# Plain scalar functions, the fastest kind for pyslise to call.
_SHAPES: dict[str, Callable[[float], float]] = {
    "linear": lambda x: x,
    "quadratic": lambda x: x * x,
    "cubic": lambda x: x * x * x,
    "cube_root": math.cbrt,
    "convex_exponential": math.expm1,
    "concave_exponential": lambda x: -math.expm1(-x),
    "trigonometric": lambda x: math.tanh(x) ** 2,
}
_PROFILES = {name: as_profile(name, "symmetric") for name in _SHAPES}


def _ours(family: str, t: Array = T) -> Array:
    """Through the public function, from the name on: nothing is prepared or kept."""
    return np.array([gradedmeta.sweep(family, name, t)["loc"] for name in _SHAPES])


def _domains() -> dict[str, list[float]]:
    """Where each mode has fallen to 1e-6, which costs loc 1e-12. The rivals get these free."""
    reach = np.geomspace(1, 60, 400)
    return {
        name: [
            float(x[np.argmax(mode(x) < 1e-6)])
            for mode in envelopes(profile, T)
            for x in [mode.landmarks[2] * reach]
        ]
        for name, profile in _PROFILES.items()
    }


def _pyslise_loc(solver: Any, h: Callable[[float], float], t: float, length: float) -> float:
    scale = 1 / (t * h(1.0))
    problem = solver(lambda x: scale * h(x), 0, length, tolerance=1e-10)
    ((_, _, mode),) = problem.eigenpairsByIndex(0, 1, (1, 0), (0, 1))
    half = mode(0.0)[0] / 2
    return 0.5 / brentq(lambda x: mode(x)[0] - half, 0, length / 2, xtol=1e-11)


def side_by_side() -> Iterator[Result]:
    from pyslise import Pyslise

    domains = _domains()

    def rival() -> list[list[float]]:
        return [
            list(map(partial(_pyslise_loc, Pyslise, h), T, domains[name]))
            for name, h in _SHAPES.items()
        ]

    def fourier() -> list[list[float | None]]:
        chosen = range(0, T.size, _FOURIER_EVERY)
        return [
            [box_mode(p, T[k], domains[name][k], 512).loc for k in chosen]
            for name, p in _PROFILES.items()
        ]

    works = partial(_ours, "symmetric"), partial(_ours, "monotonic"), rival
    ours, monotonic, theirs = (1e3 * each / (7 * T.size) for each in best_times(*works, repeats=7))
    papers = 1e3 * best_times(fourier, repeats=2)[0] * _FOURIER_EVERY / (7 * T.size)
    loc = _ours("symmetric")
    estimate = max(gradedmeta.sweep("symmetric", name, T)["error"].max() for name in _SHAPES)
    rival_error = np.abs(rival() / loc - 1).max()
    fourier_error = np.abs(np.array(fourier(), float) / loc[:, ::_FOURIER_EVERY] - 1).max()
    yield Result(
        "symmetric sweep",
        f"{ours:.3f} ms a point, error {estimate:.0e}",
        "error 1e-9",
        estimate <= 1e-9,
    )
    measured = f"{theirs / ours:.1f}x faster ({theirs:.2f} ms, off by {rival_error:.0e})"
    yield Result("against pyslise", measured, "10x", theirs >= 10 * ours)
    measured = f"{papers / ours:.0f}x faster ({papers:.1f} ms, off by {fourier_error:.0e})"
    yield Result("against 512 Fourier points", measured, "50x", papers >= 50 * ours)
    measured = f"{monotonic / ours:.2f} of the symmetric time"
    yield Result("monotonic sweep", measured, "at most 1", monotonic <= ours)


def at_scale() -> Iterator[Result]:
    peak = 0.0
    for family in ("symmetric", "monotonic"):
        sweep = partial(gradedmeta.sweep, family, "cube_root")
        grids = (np.geomspace(T[0], T[-1], points) for points in (10_000, 100_000))
        small, large = best_times(*(partial(sweep, t) for t in grids), repeats=3)
        ratio = large / (10 * small)
        measured = f"{large:.1f} s, {ratio:.2f} of 10 times 10,000 points"
        yield Result(f"100,000 points, {family}", measured, "0.8 to 1.2", 0.8 <= ratio <= 1.2)
        grid = f"numpy.geomspace({T[0]}, {T[-1]}, 100_000)"
        code = f"import gradedmeta, numpy; gradedmeta.sweep({family!r}, 'cube_root', {grid})"
        peak = max(peak, peak_mb(code))
    yield Result("peak memory of those", f"{peak:.0f} MB", "500 MB", peak < 500)
