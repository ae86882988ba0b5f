"""The envelope solver: any profile, either family, a whole sweep at once.

It solves the effective equation of Davies, Fehertoi-Nagy and Putley (arXiv:2305.00904),

    t f''(X) = (g(X) - e) f(X),    t = T/alpha,

in which everything is dimensionless. In the symmetric family e is the lowest eigenvalue, and in the
monotonic family it is a given detuning. A *point* is one pair (t, e). The steps are:

1. `survey` samples g, `demand` says what the points need, and `mesh` lays out intervals.
2. `transfer` finds the matrix that carries (f, f') across each interval.
3. `symmetric` or `monotonic` shoots with those matrices.
4. `width` measures the peak. The mesh is then halved, and the change is the error estimate.

For shooting on a mesh of this kind, see Pryce, Numerical Solution of Sturm-Liouville Problems
(1993).
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from gradedmeta._base.errors import ConvergenceError
from gradedmeta._base.progress import Progress, no_progress
from gradedmeta._base.terms import METRICS, TOLERANCE
from gradedmeta._base.types import Array
from gradedmeta._envelope.demand import TRUNCATION
from gradedmeta._envelope.mesh import Mesh
from gradedmeta._envelope.modes import Modes
from gradedmeta._envelope.monotonic import decaying_states, incident_amplitude, monotonic_mesh
from gradedmeta._envelope.survey import Survey, survey
from gradedmeta._envelope.symmetric import NEWTON_TOLERANCE, Window, ground_states
from gradedmeta._envelope.transfer import Series, Transfer
from gradedmeta._envelope.width import Peak, largest_peak
from gradedmeta._gradients.profile import Profile

_BATCH = 256  # points that share a mesh
_WORKING_SET = 2**15  # intervals times points in one array

# Freeing one large block teaches glibc's allocator to keep its memory between calls. Without this,
# a sweep faults the same pages in again and again, and is slower. The block is never written to.
np.empty(2**21)

_Measures = dict[str, Array]


@dataclass(frozen=True, eq=False)
class Solution:
    """What the solver finds, with an entry for each point."""

    eigenvalue: Array  # the detuning, in the monotonic family
    fwhm: Array
    error: Array
    turning_point: Array  # this and the slope there are empty in the symmetric family
    slope: Array
    metrics: Mapping[str, Array]  # loc, and the family's others if they were asked for

    @property
    def loc(self) -> Array:
        """1 / FWHM at each point."""
        return self.metrics["loc"]


@dataclass(frozen=True, eq=False)
class _Problem:
    """A batch on its mesh. With a window, `e` is only a guess at the eigenvalue."""

    mesh: Mesh
    t: Array
    e: Array
    window: Window | None = None
    norm: Array | None = None  # as in `Modes`, once it is known

    def modes(self) -> Iterator[Modes]:
        """Solve the points in order, in groups whose arrays are small enough to stay in cache."""
        all_share_e = self.window is None and np.ptp(self.e) == 0
        series = Series(self.mesh, float(self.t.min()), float(self.e[0]) if all_share_e else None)
        size = _WORKING_SET // len(self.mesh.g)
        if size < 8:  # NumPy is slow along a short last axis
            size = 1
        for first in range(0, self.t.size, size):
            part = slice(first, first + size)
            transfer = Transfer(series, self.t[part], self.mesh.active(part))
            if self.window is None:
                yield decaying_states(transfer, self.e[part])
            else:
                low, high = self.window.low[part], self.window.high[part]
                norm = None if self.norm is None else self.norm[part]
                yield ground_states(transfer, self.e[part], low, high, norm)


def solve(
    profile: Profile,
    t_over_alpha: ArrayLike,
    detuning: ArrayLike = 0.0,
    *,
    all_metrics: bool = False,
    progress: Progress = no_progress,
) -> Solution:
    """loc and its companions at each point, to TOLERANCE, or a ConvergenceError.

    `error` is the change of the metrics when the mesh is halved, plus bounds on truncation and
    rounding. The values come from the finer mesh.
    """
    t, e = _as_points(t_over_alpha, detuning)
    surveyed = survey(profile)
    order = np.argsort(t, kind="stable")
    size = _BATCH if profile.knots.size < 4096 else 16  # long tables are slow: report often
    results: _Measures = {}
    for first in range(0, t.size, size):
        batch = order[first : first + size]
        for name, values in _converged(surveyed, t[batch], e[batch], all_metrics).items():
            results.setdefault(name, np.empty(t.size))[batch] = values
        progress(batch.size)
    turning_point = slope = np.empty(0)
    if profile.family == "monotonic":
        levels, index = np.unique(e, return_inverse=True)
        s = np.array([surveyed.turning_point(level) for level in levels])
        turning_point, slope = (s + profile.origin)[index], profile.slope(s)[index]
    eigenvalue, fwhm, error = (results.pop(name) for name in ("eigenvalue", "fwhm", "error"))
    return Solution(eigenvalue, fwhm, error, turning_point, slope, metrics=results)


@dataclass(frozen=True, eq=False)
class Envelope:
    """One solution as a function of X, scaled to 1 at its peak."""

    _modes: Modes
    _peak: Peak
    _point: int

    @property
    def eigenvalue(self) -> float:
        """e, which in the monotonic family is the detuning."""
        return float(self._modes.e[self._point])

    @property
    def landmarks(self) -> Array:
        """X at the left half maximum, the peak and the right half maximum."""
        places = np.array([self._peak.left, self._peak.position, self._peak.right])
        return places[:, self._point] + self._modes.series.mesh.profile.origin

    def __call__(self, x: Array) -> Array:
        """f at the positions X, a flat array."""
        profile = self._modes.series.mesh.profile
        s = x - profile.origin if profile.family == "monotonic" else np.abs(x)
        return self._modes.values(s, self._point) / self._peak.height[self._point]


def envelopes(
    profile: Profile, t: ArrayLike, detuning: ArrayLike = 0.0, *, whole: bool = True
) -> list[Envelope]:
    """The solutions themselves at a few points, from one mesh and so with no error estimate.

    Unless `whole`, a solution is only good from its left half maximum on.
    """
    t, e = _as_points(t, detuning)
    _, groups = _first_pass(survey(profile), t, e, whole)
    found = []
    for modes in groups:
        peak = largest_peak(modes)
        found += [Envelope(modes, peak, point) for point in range(modes.t.size)]
    return found


def truncated_loc(profile: Profile, t: float, terms: range) -> list[float]:
    """loc on the first mesh, with the transfer matrices' series cut short at each length."""
    problem, _ = _first_pass(survey(profile), np.array([t]), np.zeros(1))
    locs = []
    for count in terms:
        cut_short = replace(problem, mesh=replace(problem.mesh, max_terms=count))
        (modes,) = cut_short.modes()
        locs.append(float(_measure(modes, all_metrics=False)["loc"][0]))
    return locs


def _as_points(t_over_alpha: ArrayLike, detuning: ArrayLike) -> tuple[Array, Array]:
    t, e = np.broadcast_arrays(*np.atleast_1d(t_over_alpha, detuning))
    return t.astype(float), e.astype(float)


def _first_pass(
    surveyed: Survey, t: Array, e: Array, whole: bool = True
) -> tuple[_Problem, list[Modes]]:
    """Choose the domain and mesh, and solve on them.

    In the symmetric family the mesh depends on the eigenvalues, so the window in which they are
    sought is moved until it holds them all.
    """
    if surveyed.profile.family == "monotonic":
        problem = _Problem(monotonic_mesh(surveyed, t, e, whole), t, e)
        return problem, list(problem.modes())
    window, e = Window.around_estimate(surveyed, t)
    for _ in range(100):
        problem = _Problem(window.mesh(), t, np.clip(e, window.low, window.high), window)
        modes = list(problem.modes())
        e = np.concatenate([part.e for part in modes])
        if (moved := window.moved(e)) is None:
            norm = np.concatenate([np.asarray(part.norm) for part in modes])
            return replace(problem, e=e, norm=norm), modes
        window = moved
    raise ConvergenceError(f"gradient {surveyed.profile.name!r}: no eigenvalue was bracketed")


def _converged(surveyed: Survey, t: Array, e: Array, all_metrics: bool) -> _Measures:
    """The measures of one batch and their error, after halving the mesh up to three times."""
    profile = surveyed.profile
    metrics = METRICS[profile.family] if all_metrics else ("loc",)

    def measure(parts: Iterator[Modes] | list[Modes]) -> _Measures:
        measured = [_measure(modes, all_metrics) for modes in parts]
        return {name: np.concatenate([part[name] for part in measured]) for name in measured[0]}

    problem, modes = _first_pass(surveyed, t, e, whole=all_metrics)
    coarse = measure(modes)
    for _ in range(3):
        problem = replace(problem, mesh=problem.mesh.refined())
        fine = measure(problem.modes())
        change = np.max([np.abs(coarse[name] / fine[name] - 1) for name in metrics], axis=0)
        error = change + TRUNCATION + NEWTON_TOLERANCE + profile.rounding * len(problem.mesh.g)
        if (error <= TOLERANCE).all():
            return fine | {"error": error}
        coarse = fine
    worst = int(np.argmax(error))
    raise ConvergenceError(
        f"gradient {profile.name!r} ({profile.family}) at T/alpha = {t[worst]:g}: the error is "
        f"about {error[worst]:.1g}, above the tolerance {TOLERANCE:g}. Two peaks may tie there, "
        "or the formula may lose digits to cancellation"
    )


def _measure(modes: Modes, all_metrics: bool) -> _Measures:
    """e, the FWHM and loc of each solution and, if asked, its family's other metrics.

    peak_amplitude is max |f| for an incident wave of amplitude 1. Over the whole line, peak_energy
    is max f^2 / (integral of f^2), and ipr is (integral of f^4) / (integral of f^2)^2.
    """
    peak = largest_peak(modes)
    fwhm = peak.right - peak.left
    results = {"eigenvalue": modes.e, "fwhm": fwhm, "loc": 1 / fwhm}
    if all_metrics and modes.series.mesh.profile.family == "monotonic":
        with np.errstate(divide="ignore", over="ignore"):
            results["peak_amplitude"] = np.abs(peak.height) / incident_amplitude(modes)
    elif all_metrics:
        second, fourth = (2 * half for half in modes.moments(2, 4))
        results |= {"peak_energy": peak.height**2 / second, "ipr": fourth / second**2}
    return results
