"""The ground state of t f'' = (g - e) f for a symmetric profile, on the half line X >= 0.

The ground state is even, so f'(0) = 0; it decays far away; and it has no zero. Arrays of t and e
are (points,).
"""

from dataclasses import dataclass

import numpy as np

from gradedmeta._base.errors import ConvergenceError, NoModeError
from gradedmeta._base.types import Array, Mask
from gradedmeta._envelope.demand import demand
from gradedmeta._envelope.mesh import Mesh, plan
from gradedmeta._envelope.modes import Modes
from gradedmeta._envelope.survey import EDGES, Survey
from gradedmeta._envelope.transfer import Transfer, backward, forward

NEWTON_TOLERANCE = 1e-12  # of the mode's own scale of energy, t / width^2
_BEND = 0.44  # half of jump″/jump′ in a harmonic well, over that scale; most wells are near it
_NORM_ERROR = 1e-4  # relative: what Newton’s method is allowed in the integral of f^2
_WEAKEST = 1e-12  # a binding below this cannot be told from none

# Gaussian trial functions of many widths, as quadrature weights on the survey's intervals.
_WIDTHS = 2.0 ** (np.arange(-45, 105) / 3)
_DISTANCE = (EDGES[:-1] + EDGES[1:]) / (2 * _WIDTHS[:, None])
_TRIALS = np.exp(-(np.minimum(_DISTANCE, 6) ** 2)) * (_DISTANCE < 6) * np.diff(EDGES)
_TRIALS /= _TRIALS.sum(axis=1, keepdims=True)


@dataclass(frozen=True, eq=False)
class Window:
    """The range of e in which each eigenvalue is sought. The mesh is valid all over it."""

    survey: Survey
    t: Array
    low: Array
    high: Array

    @classmethod
    def around_estimate(cls, survey: Survey, t: Array) -> tuple["Window", Array]:
        """A first window and a guess at e in it, from the variational principle.

        The trial function exp(-X^2 / 2 w^2) has the energy t / (2 w^2) + (the mean of g under f^2).
        The least of these over the widths w bounds the eigenvalue from above.
        """
        kinetic, potential = 1 / (2 * _WIDTHS**2), _TRIALS @ survey.mean
        best = (t[:, None] * kinetic + potential).argmin(axis=1)
        scale = t * kinetic[best]
        estimate = scale + potential[best]
        limit = _highest_trapped(survey)
        still_varies_far_out = survey.highest[-1] - survey.lowest[-1] > 1e-6
        if survey.lowest.min() >= limit or (still_varies_far_out and estimate.max() >= limit):
            raise _no_mode(survey, t.max())
        high = np.minimum(estimate + 0.05 * scale, limit)
        low = high - np.clip(0.8 * scale, _WEAKEST, 8 * (limit - high + _WEAKEST))
        return cls(survey, t, low, high), np.clip(estimate, low, high)

    def mesh(self) -> Mesh:
        """A mesh from X = 0 outward that serves every e in the window."""
        start = np.zeros_like(self.t)
        return plan(self.survey, demand(self.survey, self.t, self.low, self.high, start))

    def moved(self, e: Array) -> "Window | None":
        """The next window to try if some search ended, at `e`, on an end of this one; else None."""
        under, over = e <= self.low, e >= self.high
        if not (under | over).any():
            return None
        limit, size = _highest_trapped(self.survey), self.high - self.low
        stuck = over & (self.high >= limit)
        if stuck.any():
            raise _no_mode(self.survey, self.t[stuck].min())
        # Near the limit the domain grows without bound, so steps shrink with the binding.
        binding = limit - e + _WEAKEST
        step = np.minimum(8 * size, np.where(under, 8 * binding, 0.9 * binding))
        low = np.where(under, e - step, np.where(over, e - step / 100, self.low))
        high = np.where(over, e + step, np.where(under, e + size / 100, self.high))
        return Window(self.survey, self.t, low, np.minimum(high, limit))


def _highest_trapped(survey: Survey) -> float:
    """Just under the level that g keeps to far away: the highest e that is still trapped."""
    far = float(survey.lowest[-12:].min())
    return far - _WEAKEST * max(1.0, abs(far))


def _no_mode(survey: Survey, t: float) -> NoModeError:
    """The error for a profile that traps nothing at this t, with the likely cause."""
    if survey.profile.upside_down and survey.highest[-12:].max() < 0.99:
        cause = (
            "h(1) < h(0), so scaling it to g(0) = 0 and g(1) = 1 turns it upside down. Give a "
            "shape with h(1) > h(0); a multiple of x in place of x may do it"
        )
    else:
        cause = (
            "far from the centre g does not stay above the mode's level. Give a shape that "
            "rises and stays up, or use it in the monotonic family only"
        )
    return NoModeError(
        f"gradient {survey.profile.name!r} traps no mode in the symmetric family at T/alpha = "
        f"{t:g}: {cause}"
    )


def ground_states(
    transfer: Transfer, guess: Array, low: Array, high: Array, norm: Array | None
) -> Modes:
    """The ground state of each point, by Newton's method from `guess`, with e in [low, high].

    At a trial e, the even and the decaying solution are joined with f = 1, which leaves a jump in
    f'. Newton's step in e is t (the jump) / (the integral of f^2). If f has a zero, then e is too
    high, by Sturm's theorem, and bisection takes over. An eigenvalue outside its window comes back
    as that end of the window. `norm` is that integral, if a coarser mesh has given it.
    """
    series, t = transfer.series, transfer.t
    single_well = series.mesh.profile.never_falls(series.mesh.g.ravel())
    # The unknown is shift = e - guess, which holds digits that e cannot.
    depth_at_guess = series.level[:, None] - guess
    floor, ceiling = low - guess, high - guess
    shift = np.zeros(t.size)
    below, above = np.full(t.size, -np.inf), np.full(t.size, np.inf)  # the bracket so far
    norm_has_settled, last_shift, last_state = True, shift, None
    for _ in range(200):
        depth = depth_at_guess - shift
        state, jump, has_zero = _shoot(transfer.matrices(depth), single_well)
        if norm is None or not norm_has_settled:
            # Where f has a zero the step is not used; adding 1 only keeps it finite.
            norm = transfer.squared_integral(depth, state) + has_zero
        step = t * jump / norm / (1 + _BEND * (jump * norm).clip(-1, 1))
        relative_step = np.abs(step) * norm**2 / t  # the norm is about the mode's width
        norm_has_settled = relative_step.max() < _NORM_ERROR and not has_zero.any()
        if single_well and norm_has_settled and last_state is not None:
            # f is linear in e to within the product of two steps, which may spare the last shot.
            moved = shift - last_shift
            neglected = relative_step * (np.abs(moved) * norm**2 / t + _NORM_ERROR)
            if neglected.max() <= NEWTON_TOLERANCE:
                state += (state - last_state) * (step / np.where(moved, moved, np.inf))
                e, depth = guess + shift + step, depth - step
                break
        last_shift, last_state = shift, state

        too_high = has_zero | (step < 0)
        below = np.where(too_high, below, shift)
        above = np.where(too_high, shift, above)
        rounding = 1e-15 * np.abs(shift)
        at_rounding = (np.abs(step) <= rounding) | (above - below <= rounding)
        found = ~has_zero & ((relative_step <= NEWTON_TOLERANCE) | at_rounding)
        under_window = too_high & (shift <= floor)
        over_window = ~too_high & (shift >= ceiling)
        done = found | under_window | over_window
        if done.all():
            e = np.where(under_window, low, np.where(over_window, high, guess + shift + step))
            break

        newton = shift + step
        trusted = ~has_zero & (below < newton) & (newton < above)
        bisection = np.where(np.isinf(below), floor, (np.maximum(below, floor) + above) / 2)
        proposal = np.clip(np.where(trusted, newton, bisection), floor, ceiling)
        shift = np.where(done, shift, proposal)
    else:
        raise ConvergenceError(
            f"gradient {series.mesh.profile.name!r}: the eigenvalue at T/alpha = {t[~done][0]:g} "
            "did not converge"
        )
    state[1, 0] = 0.0  # f'(0)
    return Modes(series, t, e, depth, transfer.active, state, single_well, norm)


def _shoot(matrices: Array, single_well: bool) -> tuple[Array, Array, Mask]:
    """Join the even solution to the decaying one where both are largest, with f = 1 there.

    Each is then followed only in its direction of growth, so barriers cannot spoil it. In a single
    well the join is at X = 0, and the decaying solution is all that is needed.

    `matrices` is (2, 2, intervals, points). Returns the state (2, edges, points) and, for each
    point, the jump in f' (even less decaying) and whether f changes sign.
    """
    state, exponent = backward(matrices, np.array([[0.0], [-1.0]]))
    if single_well:
        value, slope = state[:, 0]
        state, exponent, jump = state / value, exponent - exponent[0], -slope / value
    else:
        even, even_exponent = forward(matrices, np.array([[1.0], [0.0]]))
        with np.errstate(divide="ignore"):
            log_product = np.log2(np.abs(even[0] * state[0])) + even_exponent + exponent
        join = log_product.argmax(axis=0), np.arange(matrices.shape[-1])  # an edge for each point
        (value, slope), (even_value, even_slope) = state[:, *join], even[:, *join]
        before_join = np.arange(len(exponent))[:, None] < join[0]
        state = np.where(before_join, even / even_value, state / value)
        exponent = np.where(
            before_join, even_exponent - even_exponent[join], exponent - exponent[join]
        )
        jump = even_slope / even_value - slope / value

    has_zero = (state[0] < 0).any(axis=0)
    if exponent.any():  # only long meshes are rescaled, and ldexp is slow
        state = np.ldexp(state, exponent)
    return state, jump, has_zero
