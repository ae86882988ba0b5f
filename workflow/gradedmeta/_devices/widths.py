"""The field whose width gives loc: a wave sent in, or a well's mode; and that mode's Q."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gradedmeta._base.types import Array
from gradedmeta._cells.protocol import EXACT
from gradedmeta._devices.lobes import Peak, amplitudes_of, largest_peak, peak_of, turning_peak
from gradedmeta._devices.plan import Plan
from gradedmeta._devices.question import Question
from gradedmeta._devices.resonance import Fundamental, Source, fundamental, poles, respond, sharp
from gradedmeta._devices.solving import lit, size_of

_MOST_REPEATED = 1000  # end cells on each side, and at most four times the device's own
_DECAYED = 1e-3  # a trapped mode's size behind them, which moves its width by the square of this
_SHARP = 1e-9  # below this relative width, a pole's own imaginary part is mostly rounding


class Resonance(NamedTuple):
    frequency_hz: float
    quality: float  # infinite if the leak is below the range of floating point


def peaks(question: Question, factors: Array) -> list[Peak]:
    """For each case, with one factor a cell."""
    if question.family == "symmetric":
        return symmetric_peaks(question.plan, factors)
    return monotonic_peaks(question.plan, factors, question.detuning)


def monotonic_peaks(
    plan: Plan, factors: Array, detuning: float, tolerance: float = EXACT
) -> list[Peak]:
    """Of a wave sent in at the frequency of the detuning, for each case of `factors`."""
    cell, count, omega = plan.cell, factors.shape[-1], plan.omega(detuning)
    if omega is None or not cell.span[0] <= omega < cell.span[1]:
        return [Peak(reason="there is no band edge to set the working frequency")] * count
    measured: list[Peak] = []
    for block in size_of(cell, omega, factors, tolerance).blocks(count):
        at = np.full(count, omega)[block]
        cases = at, factors[..., block], lit(cell, at, factors[..., block], tolerance)
        if not cell.lossy:
            measured += map(largest_peak, *amplitudes_of(plan, *cases))
            continue
        g = (factors[..., block].mean(axis=1) - 1) / plan.rate
        turning = np.minimum(np.sum(g < detuning, axis=0), len(g) - 1)
        measured += map(turning_peak, *amplitudes_of(plan, *cases), turning)
    return measured


def symmetric_peaks(plan: Plan, factors: Array) -> list[Peak]:
    """Of the well's first mode, with the end cells repeated outside, for one factor a cell.

    A well that is deeper than the gap traps nothing that way. It has the finite device's resonance.
    """
    if not plan.shift or plan.edge is None:
        return [Peak(reason="there is no band edge for a mode to leave")] * factors.shape[-1]
    measured: dict[int, Peak] = {}
    is_counted = plan.cell.counts_modes
    for case, own in enumerate(factors[:, 0].T if is_counted else ()):
        if mode := plan.cell.trapped_mode(plan.edge, own):
            measured[case] = peak_of(mode[0], plan.positions(own), mode[1])
    if rest := [case for case in range(factors.shape[-1]) if case not in measured]:
        found = wells(plan, factors[..., rest], may_be_trapped=not is_counted)
        measured |= {case: well.peak for case, well in zip(rest, found, strict=True)}
    return [measured[case] for case in sorted(measured)]


@dataclass(frozen=True, eq=False)
class Well:
    """One grading's first mode, which can be followed into devices that differ from it a little."""

    plan: Plan
    factors: Array  # with the repeated cells
    margin: int
    pole: complex
    source: Source

    @property
    def peak(self) -> Peak:
        return self._at(np.array([self.pole]), self.factors, self.source, EXACT)[0]

    def peaks(self, factors: Array, tolerance: float) -> list[Peak]:
        """Of the mode that is most like this one, in each case of `factors`."""
        cell, count = self.plan.cell, factors.shape[-1]
        if np.isnan(self.pole):
            return [self.peak] * count
        whole = np.array(np.broadcast_to(self.factors, (len(self.factors), *factors.shape[1:])))
        whole[self.margin : self.margin + len(factors)] = factors
        measured = []
        for block in size_of(cell, self.pole.real, whole, tolerance).blocks(count):
            guess = np.full(count, self.pole)[block]
            step = 1e-3 * self.plan.shift * guess.real
            cases = whole[..., block], self.source.of(np.zeros(guess.size, dtype=int)), tolerance
            measured += self._at(poles(cell, guess + 1j * step, step, *cases), *cases)
        return measured

    def _at(self, pole: NDArray, factors: Array, source: Source, tolerance: float) -> list[Peak]:
        lost = Peak(reason="the well holds no resonance", is_trapped=False)
        if np.isnan(pole).all():
            return [lost] * pole.size
        omega = np.where(np.isnan(pole), np.nanmean(pole), pole) * (1 + 1e-14j)
        waves, _ = respond(self.plan.cell, omega, factors, source, tolerance)
        measured = map(largest_peak, *amplitudes_of(self.plan, omega, factors, waves, self.margin))
        return [
            lost
            if np.isnan(at)
            else replace(peak, is_trapped=self.margin > 0 or _at_ends(peak) < _DECAYED)
            for at, peak in zip(pole, measured, strict=True)
        ]


def _at_ends(peak: Peak) -> float:
    return 1.0 if peak.envelope is None else float(np.abs(peak.envelope[[0, -1]]).max())


def wells(plan: Plan, factors: Array, may_be_trapped: bool = True) -> list[Well]:
    found: dict[int, Well] = {}
    for margin in (min(4 * plan.cells, _MOST_REPEATED), 0) if may_be_trapped else (0,):
        if not (rest := [case for case in range(factors.shape[-1]) if case not in found]):
            break
        whole = np.pad(factors[..., rest], [(margin,), (0,), (0,)], mode="edge")
        pole, source = _fundamental(plan, whole)
        size, per_cell = np.abs(source.from_left), len(source.from_left) // len(whole)
        for k, case in enumerate(rest):
            ends = max(size[: per_cell + 1, k].max(), size[-per_cell - 1 :, k].max())
            if margin and not (np.isfinite(pole[k]) and ends < _DECAYED):
                continue
            # Repeated cells that the mode never reaches would only cost time.
            reached = np.flatnonzero(size[:, k] > _DECAYED**2) // per_cell
            spare = min(reached[0], len(whole) - 1 - reached[-1], margin - 1) if margin else 0
            spare = max(spare, 0)
            kept = slice(spare * per_cell, len(size) - spare * per_cell)
            shape = Source(*(each[kept, [k]] for each in source))
            cells = whole[spare : len(whole) - spare, :, [k]]
            found[case] = Well(plan, cells, margin - spare, pole[k], shape)
    return [found[case] for case in sorted(found)]


def resonance(plan: Plan, factors: Array, peak: Peak) -> Resonance | None:
    """Of the finite device, with its leakage and its loss, for one factor a cell."""
    if peak.omega is None:
        return None
    cell, factors = plan.cell, factors[:, None, None]
    is_sealed = not cell.lossy and _at_ends(peak) < _SHARP
    pole = peak.omega if is_sealed else _fundamental(plan, factors).pole[0]
    half_width = -pole.imag
    if half_width < _SHARP * pole.real:
        reach = np.array([1e-7 * plan.shift * pole.real])
        (half_width,) = sharp(cell, np.array([pole.real]), reach, factors).half_width
    if np.isnan(half_width) or np.isnan(pole):
        return None
    with np.errstate(divide="ignore", over="ignore"):
        return Resonance(float(pole.real) / (2 * np.pi), float(pole.real / (2 * half_width)))


def _fundamental(plan: Plan, factors: Array) -> Fundamental:
    g = (factors[:, 0] - 1) / plan.rate
    bottom = np.array([plan.edge_frequency(each) for each in g.min(axis=0)])
    # The edge is not linear in g, so the scan goes further than the well's rim to first order.
    top = bottom * np.exp(1.5 * plan.sign * plan.shift * np.ptp(g, axis=0))
    is_deepest = g == g.min(axis=0)
    deepest = np.array([np.flatnonzero(each)[each.sum() // 2] for each in is_deepest.T])
    return fundamental(plan.cell, bottom, top, deepest, factors)
