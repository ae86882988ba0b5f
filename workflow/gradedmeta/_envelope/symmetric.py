"""The ground state of a symmetric profile, on the half line."""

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
        """A window about the best Gaussian's energy, which bounds the eigenvalue from above."""
        kinetic = t[:, None] / (2 * _WIDTHS**2)
        energy = kinetic + _TRIALS @ survey.mean
        best = np.arange(t.size), energy.argmin(axis=1)
        estimate, scale = energy[best], kinetic[best]
        limit = _limit(survey)
        unsettled = survey.highest[-1] - survey.lowest[-1] > 1e-6
        if survey.lowest.min() >= limit or (unsettled and estimate.max() >= limit):
            raise _no_mode(survey, t.max())
        high = np.minimum(estimate + 0.05 * scale, limit)
        low = high - np.clip(0.8 * scale, _WEAKEST, 8 * (limit - high + _WEAKEST))
        return cls(survey, t, low, high), np.clip(estimate, low, high)

    def mesh(self) -> Mesh:
        return plan(self.survey, demand(self.survey, self.t, self.low, self.high, 0 * self.t))

    def moved(self, e: Array) -> "Window | None":
        """The next window, if some search ended at an end of this one."""
        under, over = e <= self.low, e >= self.high
        if not (under | over).any():
            return None
        limit, size = _limit(self.survey), self.high - self.low
        if (stuck := over & (self.high >= limit)).any():
            raise _no_mode(self.survey, self.t[stuck].min())
        # Near the limit the domain grows without bound, so steps shrink with the binding.
        binding = limit - e + _WEAKEST
        step = np.minimum(8 * size, np.where(under, 8 * binding, 0.9 * binding))
        low = np.where(under, e - step, np.where(over, e - step / 100, self.low))
        high = np.where(over, e + step, np.where(under, e + size / 100, self.high))
        return Window(self.survey, self.t, low, np.minimum(high, limit))


def _limit(survey: Survey) -> float:
    """Just under the level that g keeps to far away: the highest e that is still trapped."""
    far = float(survey.lowest[-12:].min())
    return far - _WEAKEST * max(1.0, abs(far))


def _no_mode(survey: Survey, t: float) -> NoModeError:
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


def ground_states(transfer: Transfer, guess: Array, low: Array, high: Array) -> Modes:
    """Newton's method on the mismatch between the two sides, guarded by a count of zeros.

    An eigenvalue outside its window comes back as that end of the window.
    """
    series, t = transfer.series, transfer.t
    base = series.level[:, None] - guess
    single_well = series.mesh.profile.never_falls(series.mesh.g.ravel())
    floor, ceiling = low - guess, high - guess
    below, above = np.full(t.size, -np.inf), np.full(t.size, np.inf)
    shift, nearly = np.zeros(t.size), False
    for _ in range(200):
        depth = base - shift
        state, mismatch, has_zero = _shoot(transfer.matrices(depth), single_well)
        if not nearly:
            norm = transfer.squared_integral(depth, state) + has_zero
        step = t * mismatch / norm
        size = np.abs(step) * norm**2 / t
        nearly = size.max() < 1e-6 and not has_zero.any()  # then the norm will not change
        too_high = has_zero | (step < 0)

        found = ~has_zero & ((size <= NEWTON_TOLERANCE) | (np.abs(step) <= 1e-15 * np.abs(shift)))
        under, over = too_high & (shift <= floor), ~too_high & (shift >= ceiling)
        below, above = np.where(too_high, below, shift), np.where(too_high, shift, above)
        found |= ~has_zero & (above - below <= 1e-15 * np.abs(shift))
        if (done := found | under | over).all():
            e = np.where(under, low, np.where(over, high, guess + shift + step))
            return Modes(series, t, e, depth, transfer.active, state, single_well)
        newton = shift + step
        trusted = ~has_zero & (below < newton) & (newton < above)
        fallback = np.where(np.isinf(below), floor, (np.maximum(below, floor) + above) / 2)
        shift = np.where(done, shift, np.clip(np.where(trusted, newton, fallback), floor, ceiling))
    raise ConvergenceError(
        f"gradient {series.mesh.profile.name!r}: the eigenvalue at T/alpha = {t[~done][0]:g} "
        "did not converge"
    )


def _shoot(matrices: Array, single_well: bool) -> tuple[Array, Array, Mask]:
    """Join the even solution to the decaying one where both are largest, with f = 1 there.

    Each is then followed only in its direction of growth, so barriers cannot spoil it.
    Returns the state, the jump in f', and whether f changes sign.
    """
    points = np.arange(matrices.shape[-1])
    state, exponent = backward(matrices, np.array([[0.0], [-1.0]]))
    join = np.zeros(points.size, np.intp)
    if not single_well:
        inner, inner_exponent = forward(matrices, np.array([[1.0], [0.0]]))
        with np.errstate(divide="ignore"):
            size = np.log2(np.abs(inner[0] * state[0])) + inner_exponent + exponent
        join = size.argmax(axis=0)
    value, slope = state[:, join, points]
    state, exponent, mismatch = state / value, exponent - exponent[join, points], -slope / value
    if not single_well:
        inside = np.arange(len(exponent))[:, None] < join
        value, slope = inner[:, join, points]
        state = np.where(inside, inner / value, state)
        exponent = np.where(inside, inner_exponent - inner_exponent[join, points], exponent)
        mismatch += slope / value
    has_zero = (state[0] < 0).any(axis=0)
    state = np.ldexp(state, exponent)
    state[1, 0] = 0.0
    return state, mismatch, has_zero
