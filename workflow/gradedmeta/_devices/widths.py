"""The peak whose width gives loc, in a wave sent in or in a well's mode; and that mode's Q.

A grading's `factors` multiply each cell's graded values, and are (cells, cases).
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gradedmeta._base.types import Array, Indices
from gradedmeta._devices.plan import Plan
from gradedmeta._devices.question import Question
from gradedmeta._devices.resonance import Drive, fundamental, poles, respond, sharp_resonances
from gradedmeta._devices.solving import blocks_of, solve_incident
from gradedmeta._devices.spline_width import spline_peaks
from gradedmeta._waves.chain import Waves
from gradedmeta._waves.kind import EXACT
from gradedmeta._waves.parts import Parts

_MOST_REPEATED = 1000  # end cells on each side, and at most four times the device's own
_DECAYED = 1e-3  # a trapped mode's size behind them, which moves its width by the square of this
_SHARP = 1e-9  # below this relative width, a pole's own imaginary part is mostly rounding


@dataclass(frozen=True, eq=False)
class EnvelopePeak:
    """An envelope, with a value for each cell, and its peak's width in m, at one frequency.

    What is None has no value, for the `reason` given.
    """

    omega: float | None = None
    envelope: Array | None = None
    fwhm: float | None = None
    reason: str | None = None
    is_trapped: bool = True  # False if the mode leaks out through a band of the end cells

    @property
    def at_ends(self) -> float:
        """The envelope's larger size at the device's two ends, relative to its peak."""
        return 1.0 if self.envelope is None else float(np.abs(self.envelope[[0, -1]]).max())


class Resonance(NamedTuple):
    """A mode of the finite device."""

    frequency_hz: float
    quality: float  # infinite if the leak is below the range of floating point


def peaks(question: Question, factors: Array) -> list[EnvelopePeak]:
    """The peak whose width gives loc, for each case of `factors`."""
    plan = question.plan
    if question.no_width:
        return [EnvelopePeak(reason=question.no_width)] * factors.shape[1]
    if question.family == "symmetric":
        return symmetric_peaks(plan, factors)
    return monotonic_peaks(plan, plan.kind.graded_parts(factors), question.detuning)


def monotonic_peaks(
    plan: Plan, parts: Parts, detuning: float, tolerance: float = EXACT
) -> list[EnvelopePeak]:
    """The peak of a wave that is sent in at the frequency of the detuning, for each case."""
    kind, omega = plan.kind, plan.omega(detuning)
    if omega is None or not kind.span[0] <= omega < kind.span[1]:
        reason = "there is no band edge to set the working frequency"
        return [EnvelopePeak(reason=reason)] * parts.cases
    measured: list[EnvelopePeak] = []
    for block in blocks_of(kind.size(omega, parts, tolerance), parts.cases):
        at, own = np.full(parts.cases, omega)[block], parts.of_cases(block)
        envelopes = amplitudes_of(plan, at, own, solve_incident(kind, at, own, tolerance))
        if not kind.lossy:
            measured += largest_peaks(*envelopes)
            continue
        by_cell = own[kind.graded].reshape(plan.cells, kind.parts_per_cell, -1)
        g = ((by_cell / kind.cell[kind.graded]).mean(axis=1) - 1) / plan.rate
        turning = np.minimum(np.sum(g < detuning, axis=0), plan.cells - 1)
        measured += turning_peaks(*envelopes, turning)
    return measured


def symmetric_peaks(plan: Plan, factors: Array) -> list[EnvelopePeak]:
    """The peak of the well's first mode, with the end cells repeated outside, for each case.

    A well that is deeper than the gap traps nothing that way. It has the finite device's resonance.
    """
    cases = range(factors.shape[1])
    if not plan.shift or plan.edge is None:
        return [EnvelopePeak(reason="there is no band edge for a mode to leave") for _ in cases]
    kind, measured = plan.periodic, dict[int, EnvelopePeak]()
    if kind.counts_modes:
        positions = kind.layout(kind.graded_parts(factors)).positions.T
        modes = [kind.trapped_mode(plan.edge, each) for each in factors.T]
        if trapped := [case for case in cases if modes[case]]:
            omega, envelopes = zip(*filter(None, modes), strict=True)
            exact = peaks_of([*map(float, omega)], positions[trapped], np.array(envelopes))
            measured = dict(zip(trapped, exact, strict=True))
    if rest := [case for case in cases if case not in measured]:
        found = well_modes(plan, factors[:, rest], may_be_trapped=not kind.counts_modes)
        measured |= {case: well.peak for case, well in zip(rest, found, strict=True)}
    return [measured[case] for case in cases]


@dataclass(frozen=True, eq=False)
class WellMode:
    """One grading's first mode, which can be followed into devices that differ from it a little."""

    plan: Plan
    parts: Parts  # with the repeated cells
    margin: int  # how many cells are repeated at each end
    pole: complex
    drive: Drive

    @property
    def peak(self) -> EnvelopePeak:
        """The mode's own peak."""
        return self._peaks_at(np.array([self.pole]), self.parts, self.drive, EXACT)[0]

    def followed_into(self, parts: Parts, tolerance: float) -> list[EnvelopePeak]:
        """The peak of the mode that is most like this one, in each case of `parts`.

        These have the same repeated cells as `self.parts`.
        """
        kind = self.plan.kind
        if np.isnan(self.pole):
            return [self.peak] * parts.cases
        measured = []
        for block in blocks_of(kind.size(self.pole.real, parts, tolerance), parts.cases):
            guess = np.full(parts.cases, self.pole)[block]
            step = 1e-3 * self.plan.shift * guess.real
            drive = self.drive.of_cases(np.zeros(guess.size, dtype=int))
            problem = parts.of_cases(block), drive, tolerance
            measured += self._peaks_at(poles(kind, guess + 1j * step, step, *problem), *problem)
        return measured

    def _peaks_at(
        self, pole: NDArray, parts: Parts, drive: Drive, tolerance: float
    ) -> list[EnvelopePeak]:
        """The peak of what the drive raises at each case's pole, which is the mode alone."""
        lost = EnvelopePeak(reason="the well holds no resonance", is_trapped=False)
        if np.isnan(pole).all():
            return [lost] * pole.size
        omega = np.where(np.isnan(pole), np.nanmean(pole), pole) * (1 + 1e-14j)
        waves, _ = respond(self.plan.kind, omega, parts, drive, tolerance)
        measured = largest_peaks(*amplitudes_of(self.plan, omega, parts, waves, self.margin))
        found = [replace(p, is_trapped=self.margin > 0 or p.at_ends < _DECAYED) for p in measured]
        return [lost if np.isnan(at) else peak for at, peak in zip(pole, found, strict=True)]


def well_modes(plan: Plan, factors: Array, may_be_trapped: bool = True) -> list[WellMode]:
    """Each case's first mode: trapped between repeated end cells, or else the finite device's."""
    cases, found = range(factors.shape[1]), dict[int, WellMode]()
    for margin in (min(4 * plan.cells, _MOST_REPEATED), 0) if may_be_trapped else (0,):
        if not (rest := [case for case in cases if case not in found]):
            break
        padded = np.pad(factors[:, rest], [(margin,), (0,)], mode="edge")
        pole, drive = _fundamental(plan, padded)
        size, per_cell = np.abs(drive.from_left), len(drive.from_left) // len(padded)
        for k, case in enumerate(rest):
            at_ends = max(size[: per_cell + 1, k].max(), size[-per_cell - 1 :, k].max())
            if margin and not (np.isfinite(pole[k]) and at_ends < _DECAYED):
                continue
            spare = 0  # repeated cells that the mode never reaches, which would only cost time
            if margin:
                reached = np.flatnonzero(size[:, k] > _DECAYED**2) // per_cell
                spare = max(min(reached[0], len(padded) - 1 - reached[-1], margin - 1), 0)
            kept = slice(spare * per_cell, len(size) - spare * per_cell)
            own_drive = Drive(drive.from_left[kept, [k]], drive.from_right[kept, [k]])
            parts = plan.kind.graded_parts(padded[spare : len(padded) - spare, [k]])
            found[case] = WellMode(plan, parts, margin - spare, pole[k], own_drive)
    return [found[case] for case in cases]


def resonance(plan: Plan, factors: Array, peak: EnvelopePeak) -> Resonance | None:
    """The finite device's mode, with its leakage and loss: Q = Re ω / 2|Im ω|. For one case."""
    if peak.omega is None:
        return None
    kind = plan.kind
    is_sealed = not kind.lossy and peak.at_ends < _SHARP
    pole = peak.omega if is_sealed else _fundamental(plan, factors)[0][0]
    half_width = -pole.imag
    if half_width < _SHARP * pole.real:
        guess, parts = np.array([pole.real]), kind.graded_parts(factors)
        (half_width,) = sharp_resonances(kind, guess, 1e-7 * plan.shift * guess, parts).half_width
    if np.isnan(half_width) or np.isnan(pole):
        return None
    with np.errstate(divide="ignore", over="ignore"):
        return Resonance(float(pole.real) / (2 * np.pi), float(pole.real / (2 * half_width)))


def _fundamental(plan: Plan, factors: Array) -> tuple[NDArray, Drive]:
    """Each well's first resonance, as it is felt in the middle of its deepest cells."""
    g = (factors - 1) / plan.rate
    bottom = np.array([plan.edge_frequency(each) for each in g.min(axis=0)])
    # The edge is not linear in g, so the scan goes further than the well's rim to first order.
    top = bottom * np.exp(1.5 * plan.sign * plan.shift * np.ptp(g, axis=0))
    is_deepest = g == g.min(axis=0)
    deepest = np.array([np.flatnonzero(each)[each.sum() // 2] for each in is_deepest.T])
    entry = deepest * plan.kind.parts_per_cell
    return fundamental(plan.periodic, bottom, top, entry, plan.kind.graded_parts(factors))


def amplitudes_of(
    plan: Plan, omega: NDArray, parts: Parts, waves: Waves, margin: int = 0
) -> tuple[list[float], Array, NDArray]:
    """For each case: the frequency, the cells' centres, and their amplitudes without the parity.

    The last two are (cases, cells), and leave out `margin` cells at each end.
    """
    assert plan.edge
    amplitudes = plan.periodic.amplitudes(plan.edge, omega, parts, waves)
    lengths = np.broadcast_to(waves.chain.cell_lengths, amplitudes.shape)
    inside = slice(margin, len(amplitudes) - margin)
    amplitudes, lengths = amplitudes[inside].T, lengths[inside].T
    signs = plan.edge.parity ** np.arange(lengths.shape[1])
    return omega.real.tolist(), lengths.cumsum(axis=1) - lengths / 2, amplitudes * signs


def _in_phase(amplitudes: NDArray, cells: Indices) -> Array:
    """The part of each amplitude that is in phase with that of its case's cell, relative to it."""
    with np.errstate(all="ignore"):  # if no field gets that far
        return (amplitudes / np.take_along_axis(amplitudes, cells[:, None], axis=1)).real


def largest_peaks(omega: list[float], centres: Array, amplitudes: NDArray) -> list[EnvelopePeak]:
    """Each case's peak around the cell with the largest amplitude."""
    return peaks_of(omega, centres, _in_phase(amplitudes, np.abs(amplitudes).argmax(axis=1)))


def turning_peaks(
    omega: list[float], centres: Array, amplitudes: NDArray, turning: Indices
) -> list[EnvelopePeak]:
    """Each case's peak of the last lobe before the cell where the wave turns.

    With loss the fringes grow towards the entrance, so the largest peak would be the wrong one.
    """
    cell, sizes = np.arange(centres.shape[1]), np.abs(amplitudes)
    is_reached = cell <= turning[:, None]
    is_opposed = is_reached & (_in_phase(amplitudes, turning) < 0)
    in_lobe = is_reached & (cell > np.where(is_opposed, cell, -1).max(axis=1, keepdims=True))
    tops = np.where(in_lobe, sizes, -1).argmax(axis=1)
    found = peaks_of(omega, centres, _in_phase(amplitudes, tops), tops)
    for case, (size, top) in enumerate(zip(sizes, tops, strict=True)):
        if top == 0 or size[top] <= size[top - 1 : top + 2 : 2].max():
            reason = "the field has no peak where the wave turns"
            found[case] = EnvelopePeak(omega[case], size / size.max(), reason=reason)
    return found


def peaks_of(
    omega: list[float], centres: Array, samples: Array, near: Indices | None = None
) -> list[EnvelopePeak]:
    """Each case's samples scaled to 1 at their spline's peak, the largest or that `near` a cell."""
    found, fitted = [], spline_peaks(centres, np.nan_to_num(samples, posinf=0, neginf=0), near)
    for at, own, envelope, fwhm in zip(omega, samples, *fitted, strict=True):
        if not np.isfinite(own).all():
            found.append(EnvelopePeak(at, reason="no field gets as far as the peak"))
        elif np.isnan(fwhm):
            reason = "the peak does not fall to half its height inside the device"
            found.append(EnvelopePeak(at, envelope, reason=reason))
        else:
            found.append(EnvelopePeak(at, envelope, float(fwhm)))
    return found
