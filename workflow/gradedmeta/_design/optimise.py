"""The best monotone profile under a limit on its slope.

A profile is a flat at its lowest level followed by straight segments of equal rise. Each segment
is as short as the limit S allows, plus a slack that is not negative. The slacks are the unknowns,
so monotonicity and the limit are plain bounds, and near-steps need no fine grid.
"""

from dataclasses import dataclass

import numpy as np
from scipy.integrate import cumulative_trapezoid
from scipy.optimize import LinearConstraint, minimize

from gradedmeta._base.progress import Progress, no_progress
from gradedmeta._base.types import Array
from gradedmeta._design.goal import Goal
from gradedmeta._design.perturbation import kernel
from gradedmeta._envelope.solver import envelopes
from gradedmeta._gradients.gradient import Gradient, Points
from gradedmeta._gradients.profile import Profile, place

SEGMENTS = 16
_EVALUATIONS = 60  # a start's budget: a count and not a clock, so that results repeat
_PATIENCE = 12
_ALONG = (np.arange(32) + 0.5) / 32

_LEVEL = (np.arange(SEGMENTS) + 0.5) / SEGMENTS
# How each start shares out its slack.
STARTS = {
    "straight": np.ones(SEGMENTS),
    "convex": (1 - _LEVEL) ** 2,
    "concave": _LEVEL**2,
    "s-shaped": (_LEVEL - 0.5) ** 2,
    "staircase": np.arange(SEGMENTS) % 4 == 1,
}


@dataclass(frozen=True, eq=False)
class Outcome:
    start: str
    points: Points
    loc: float  # the worst over the band
    ending: str


def tabulated_profile(goal: Goal, points: Points) -> Profile:
    return place(Gradient("design", points), goal.family)


def optimise(goal: Goal, progress: Progress = no_progress) -> list[Outcome]:
    """Where the search ends from each start."""
    outcomes = []
    for name, shares in STARTS.items():
        outcomes.append(Search(goal).run(name, shares / shares.sum()))
        progress(1)
    return outcomes


class _OutOfTries(Exception):
    """Ends a search from its callback. Before SciPy 1.17, SLSQP does not catch StopIteration."""


class Search:
    """Maximises a floor under log loc at sampled detunings, by SLSQP."""

    def __init__(self, goal: Goal) -> None:
        self.goal = goal
        self.rise = np.append(0.0, np.full(SEGMENTS, goal.span / SEGMENTS))
        # Slacks are measured in the length over which the mode responds to them.
        self.unit = min(goal.span, max(2 * np.sqrt(goal.t), 0.5 / goal.max_slope))
        self.room = goal.span * (1 - 1 / goal.max_slope) / self.unit
        # A sample in every segment, or a weak one could hide between two samples.
        middles = 2 * _LEVEL - 1
        inside = middles[(middles > goal.low) & (middles < goal.high)]
        self.detunings = np.union1d(inside, [goal.low, goal.high])
        self._seen: dict[bytes, tuple[Array, Array]] = {}

    def run(self, name: str, shares: Array) -> Outcome:
        def stop_in_time(_: Array) -> None:
            if len(self._seen) >= _EVALUATIONS or self._has_levelled():
                raise _OutOfTries

        # A symmetric well must keep some width, or the search could lose its mode altogether.
        least_flat = 0.05 - 1 / (self.goal.max_slope * self.unit)
        least_flat = max(least_flat, 0) if self.goal.family == "symmetric" else 0
        slack = np.append(least_flat, (min(self.room, 1) - least_flat) * shares)
        is_floor = np.append(np.zeros(slack.size), 1.0)
        ones = np.ones((self.detunings.size, 1))
        above_floor = {
            "type": "ineq",
            "fun": lambda v: self.log_loc(v[:-1])[0] - v[-1],
            "jac": lambda v: np.hstack([self.log_loc(v[:-1])[1], -ones]),
        }
        try:
            success = minimize(
                lambda v: (-v[-1], -is_floor),
                np.append(slack, self.log_loc(slack)[0].min()),
                jac=True,
                method="SLSQP",
                bounds=[(least_flat, None), *[(0, None)] * SEGMENTS, (None, None)],
                constraints=[LinearConstraint(1 - is_floor, -np.inf, self.room), above_floor],
                callback=stop_in_time,
                options={"ftol": 1e-8},
            ).success
        except _OutOfTries:
            success = False
        slack = np.frombuffer(max(self._seen, key=lambda key: self._seen[key][0].min()))
        slack = np.where(slack > 1e-9, slack, 0.0)
        points = self._points(self._lengths(slack), centred=self.goal.family == "monotonic")
        loc, _ = self.goal.worst(tabulated_profile(self.goal, points))
        converged = success or self._has_levelled()
        return Outcome(name, points, loc, "converged" if converged else "stopped early")

    def _has_levelled(self) -> bool:
        """Whether the last few tries gained nothing. SLSQP's own test needs a finer gradient."""
        scores = [values.min() for values, _ in self._seen.values()]
        return len(scores) > _PATIENCE and max(scores) < max(scores[:-_PATIENCE]) + 1e-9

    def log_loc(self, slack: Array) -> tuple[Array, Array]:
        """log loc at each detuning, and its gradient in the slacks."""
        if (key := slack.tobytes()) not in self._seen:
            goal, length = self.goal, self._lengths(slack)
            profile = tabulated_profile(goal, self._points(length, centred=False))
            starts = profile.origin + np.cumsum(length) - length
            along = starts[:, None] + np.outer(length, _ALONG)
            values, gradients = [], []
            for mode in envelopes(profile, goal.t, self.detunings, whole=False):
                response = _mean_response(*kernel(mode, goal.t, goal.family == "symmetric"), along)
                # A longer segment is itself flatter, and it moves all later ones along.
                moved = -self.unit * self.rise[:, None] * response
                shifts = moved.mean(axis=1)
                gradients.append((moved * _ALONG).mean(axis=1) + shifts.sum() - np.cumsum(shifts))
                values.append(-np.log(np.ptp(mode.landmarks)))
            self._seen[key] = np.array(values), np.array(gradients)
        return self._seen[key]

    def _lengths(self, slack: Array) -> Array:
        """The segments' lengths, pulled back inside the constraints that SLSQP may overstep."""
        slack = np.maximum(slack, 0)
        if slack.sum() > self.room:
            slack = slack * (self.room / slack.sum())
        return self.rise / self.goal.max_slope + self.unit * slack

    def _points(self, length: Array, centred: bool) -> Points:
        """The table over the family's whole interval, with a row only where the slope changes."""
        span = self.goal.span
        s, g = np.cumsum(length), np.cumsum(self.rise)
        if centred:  # a monotonic profile works the same wherever it lies
            s += (span - s[0] - s[-1]) / 2
        bends = np.r_[True, np.diff(length[1:]) != 0, True] & (s > 1e-14) & (s < span - 1e-14)
        return Points(1 - span + np.r_[0, s[bends], span], 1 - span + np.r_[0, g[bends], span])


def _mean_response(x: Array, k: Array, along: Array) -> Array:
    """The kernel at the sample points of each segment, averaged over the strip about each.

    A segment may be far longer than the mode, so point values alone could miss it.
    """
    strip = (along[:, 1] - along[:, 0])[:, None]
    total = cumulative_trapezoid(k, x, initial=0)
    rise = np.interp(along + strip / 2, x, total) - np.interp(along - strip / 2, x, total)
    wide = strip > 0.01 * (x[-1] - x[0])
    return np.where(wide, rise / np.where(wide, strip, 1), np.interp(along, x, k, left=0, right=0))
