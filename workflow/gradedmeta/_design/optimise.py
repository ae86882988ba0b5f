"""The best monotone profile under a limit on its slope.

A profile is a flat at its lowest level followed by straight segments of equal rise. Each segment
is as short as the limit S allows, plus a slack that is not negative. The slacks are the unknowns,
so monotonicity and the limit are plain bounds, and near-steps need no fine grid.

Arrays over the pieces are (1 + SEGMENTS,), with the flat first. The search is SciPy's SLSQP
(sequential quadratic programming), with derivatives by first-order perturbation theory.
"""

import numpy as np
from scipy.integrate import cumulative_trapezoid
from scipy.optimize import LinearConstraint

from gradedmeta._base.types import Array
from gradedmeta._design.goal import Goal
from gradedmeta._design.minimise import EndedError, Ending, is_stalled, minimise
from gradedmeta._envelope.solver import Envelope, envelopes
from gradedmeta._gradients.profile import Points

SEGMENTS = 16
_EVALUATIONS = 60  # a start's budget: a count and not a clock, so that results repeat
_PATIENCE = 12  # evaluations without a gain, after which a search has converged
_ALONG = (np.arange(32) + 0.5) / 32  # where a piece is sampled, as shares of its length
_SAMPLES = 400  # of the kernel, on each of the peak's rising side, its falling side and its tail

_LEVEL = (np.arange(SEGMENTS) + 0.5) / SEGMENTS  # each segment's middle, as a share of g's rise
# How each start shares out its slack.
STARTS = {
    "straight": np.ones(SEGMENTS),
    "convex": (1 - _LEVEL) ** 2,
    "concave": _LEVEL**2,
    "s-shaped": (_LEVEL - 0.5) ** 2,
    "staircase": np.arange(SEGMENTS) % 4 == 1,
}


class Search:
    """One search for the largest worst-case loc.

    The worst case is not smooth, so a floor z is added to the unknowns: maximise z, subject to
    log loc >= z at each sampled detuning.
    """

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
        self._seen: dict[bytes, tuple[Array, Array]] = {}  # log_loc of each slack that was tried

    def run(self, shares: Array) -> tuple[Points, Ending]:
        """The best table from a start that divides its slack among the segments by `shares`."""
        # A symmetric well must keep some width, or the search could lose its mode altogether.
        least_flat = 0.0
        if self.goal.family == "symmetric":
            least_flat = max(0.05 - 1 / (self.goal.max_slope * self.unit), 0)
        start = np.append(least_flat, (min(self.room, 1) - least_flat) * shares)
        ending = self._maximise(start, least_flat)

        # The best point that was tried, which need not be the last.
        best_key = max(self._seen, key=lambda key: self._seen[key][0].min())
        slack = np.frombuffer(best_key)
        slack = np.where(slack > 1e-9, slack, 0.0)
        points = self._points(self._lengths(slack), centred=self.goal.family == "monotonic")
        return points, "stalled" if self._has_stalled(best_key) else ending

    def _maximise(self, start: Array, least_flat: float) -> Ending:
        """Run SLSQP on the unknowns (slacks, floor), and return how that ended."""
        is_floor = np.append(np.zeros(start.size), 1.0)

        def margins(unknowns: Array) -> Array:
            return self.log_loc(unknowns[:-1])[0] - unknowns[-1]

        def margins_jacobian(unknowns: Array) -> Array:
            """The derivatives of the margins: (detunings, unknowns)."""
            _, gradients = self.log_loc(unknowns[:-1])
            return np.column_stack([gradients, -np.ones(len(gradients))])

        def stop_in_time(_: Array) -> None:
            if len(self._seen) >= _EVALUATIONS or self._has_levelled():
                raise EndedError

        first = np.append(start, self.log_loc(start)[0].min())
        slacks_fit = LinearConstraint(1 - is_floor, -np.inf, self.room)
        above_floor = {"type": "ineq", "fun": margins, "jac": margins_jacobian}
        low = np.r_[least_flat, np.zeros(SEGMENTS), -np.inf]
        settings: dict[str, object] = {"method": "SLSQP", "constraints": [slacks_fit, above_floor]}
        settings |= {"callback": stop_in_time, "options": {"ftol": 1e-8}}
        try:
            result = minimise(lambda at: (-at[-1], -is_floor), first, low, np.inf, **settings)
        except EndedError:
            return "converged" if self._has_levelled() else "stopped early"
        return "converged" if result.success else "failed"

    def _has_stalled(self, best: bytes) -> bool:
        """Whether a try after the best one missed a gain that the gradients promised."""
        values, gradients = self._seen[best]
        misses = []
        for key in list(self._seen)[list(self._seen).index(best) + 1 :]:
            promised = values + gradients @ (np.frombuffer(key) - np.frombuffer(best))
            misses.append((promised.min() - values.min(), values.min() - self._seen[key][0].min()))
        return is_stalled(misses)

    def _has_levelled(self) -> bool:
        """Whether the last few tries gained nothing. SLSQP's own test needs a finer gradient."""
        scores = [values.min() for values, _ in self._seen.values()]
        return len(scores) > _PATIENCE and max(scores) < max(scores[:-_PATIENCE]) + 1e-9

    def log_loc(self, slack: Array) -> tuple[Array, Array]:
        """log loc, (detunings,), and its gradient in the slacks, (detunings, pieces)."""
        key = slack.tobytes()
        if key in self._seen:
            return self._seen[key]
        goal, length = self.goal, self._lengths(slack)
        profile = goal.placed(self._points(length, centred=False))
        starts = profile.origin + np.cumsum(length) - length
        samples = starts[:, None] + np.outer(length, _ALONG)  # X, as (pieces, samples)
        values, gradients = [], []
        for mode in envelopes(profile, goal.t, self.detunings, whole=False):
            left, _, right = mode.landmarks
            values.append(-np.log(right - left))
            x, response = kernel(mode, goal.t, goal.family == "symmetric")
            # Moving a point of a piece right by one unit lowers g there by the piece's slope.
            if_moved = -self.unit * self.rise[:, None] * _mean_response(x, response, samples)
            # A longer piece is itself stretched, and it shifts all the later ones whole.
            if_stretched = (if_moved * _ALONG).mean(axis=1)
            if_shifted = if_moved.mean(axis=1)
            gradients.append(if_stretched + if_shifted.sum() - np.cumsum(if_shifted))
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
        slope_changes = np.concatenate([[True], np.diff(length[1:]) != 0, [True]])
        is_inside = (s > 1e-14) & (s < span - 1e-14)
        kept = slope_changes & is_inside
        s = np.concatenate([[0], s[kept], [span]])
        g = np.concatenate([[0], g[kept], [span]])
        lowest = 1 - span  # of both X and g: -1 in the monotonic family, and 0 in the symmetric
        return Points(lowest + s, lowest + g)


def kernel(mode: Envelope, t: float, symmetric: bool) -> tuple[Array, Array]:
    """X and K(X), both (samples,), such that a change dg changes log loc by the integral of K dg.

    For a monotone profile; a symmetric one is changed on both sides and K covers X >= 0.

    The logarithmic derivative u = f'/f obeys the Riccati equation u' = (g - e)/t - u^2. To first
    order, dg therefore moves u(X) by -1/(t f^2) times the integral of f^2 dg from X to infinity.
    A half-maximum point moves by the resulting change in log f there, over -u.
    """
    left, peak, right = mode.landmarks
    fwhm = right - left
    # Where f = 1/2, u = 2 f'. So the central difference is divided by one step, and not two.
    step = 1e-6 * fwhm
    near = mode(np.array([left - step, left + step, right - step, right + step]))
    u_left = (near[1] - near[0]) / step
    u_right = (near[3] - near[2]) / step

    shares = np.linspace(0, 1, _SAMPLES)
    rising = np.empty(0) if symmetric else left + (peak - left) * shares[:-1]
    falling = peak + (right - peak) * shares
    tail = right - 10 / u_right * shares[1:] ** 2  # ten decay lengths
    x = np.concatenate([rising, falling, tail])
    density = mode(x) ** 2

    # The integral of 1/f^2 up to X, or up to the right half maximum if X lies beyond it.
    integral = cumulative_trapezoid(1 / np.maximum(density, 0.25), np.minimum(x, right), initial=0)
    up_to_peak = integral[rising.size]
    # The change in the FWHM is the integral of widening f^2 dg / t.
    widening = np.maximum(integral - up_to_peak, 0) / u_right
    if symmetric:
        # The eigenvalue moves too, by the mean of dg under f^2. Both halves widen alike.
        mean_widening = np.trapezoid(widening * density, x) / np.trapezoid(density, x)
        widening = 2 * (widening - mean_widening)
    else:
        widening += np.minimum(integral, up_to_peak) / u_left
    return x, -widening * density / (t * fwhm)


def _mean_response(x: Array, response: Array, samples: Array) -> Array:
    """The kernel, given as `response` at `x`, averaged over the strip about each of the `samples`.

    `samples` and the result are (pieces, samples). A piece may be far longer than the mode, so
    point values alone could miss it. They serve for narrow strips, where a mean would lose digits.
    """
    strip = (samples[:, 1] - samples[:, 0])[:, None]
    is_wide = strip > 0.01 * (x[-1] - x[0])
    integral = cumulative_trapezoid(response, x, initial=0)
    to_strip_end = np.interp(samples + strip / 2, x, integral)
    to_strip_start = np.interp(samples - strip / 2, x, integral)
    means = (to_strip_end - to_strip_start) / np.where(is_wide, strip, 1)
    point_values = np.interp(samples, x, response, left=0, right=0)
    return np.where(is_wide, means, point_values)
