"""Absorption and enhancement: averages over a band, with every resonance in it accounted for.

Panels are halved until both integrands are resolved, and so is the chain's phase. That phase steps
by π at a resonance however narrow, so none can fall between the nodes. One that is still unresolved
in a panel of 1e-8 of the band is integrated as the Lorentzian that it then is.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from gradedmeta._base.progress import Progress, no_progress
from gradedmeta._base.types import Array, Mask
from gradedmeta._cells.chain import Scatterer
from gradedmeta._cells.protocol import Cell
from gradedmeta._devices.panels import NODES, WEIGHTS, Panels, unresolved
from gradedmeta._devices.plan import Band
from gradedmeta._devices.resonance import sharp
from gradedmeta._devices.solving import size_of

TOLERANCE = 1e-6  # relative, of either average
MOST_WORK = 1e9  # for one device, in the units of Size.work: some minutes
_PHASE_RESOLVED = 0.02  # a step of π anywhere in a panel leaves over 0.06
_NARROWEST = 1e-8  # panel, as a share of the band
_ROUNDING = 2e-15  # of a resonance's frequency
_GROUP_WORK = 3e5  # devices are solved together until their first round comes to this


@dataclass(frozen=True, eq=False)
class Average:
    """`error` estimates the relative error of both. What is None has a `reason`."""

    absorption: float | None = None
    enhancement: float | None = None
    error: float | None = None
    reason: str | None = None
    brightest: int = 0  # the cell that sets the enhancement
    panels: Panels | None = None  # those that were integrated by their nodes
    is_plain: bool = True  # whether those are all


class _Sums(NamedTuple):
    """Over each panel, along the last axis."""

    values: Array  # the absorptance, the power that is unaccounted for, and each cell's mean square
    errors: Array  # of the absorptance, and of the worst cell
    phase_step: Array
    hides: Mask  # a resonance
    is_sharp: Mask  # integrated as a Lorentzian


@dataclass(frozen=True, eq=False)
class Averager:
    cell: Cell
    band: Band
    tolerance: float = TOLERANCE
    most_work: float = MOST_WORK
    with_field: bool = True  # without it there is no enhancement

    @property
    def precision(self) -> float:
        """Of the chain: well inside a tight tolerance, and no better than a rough one."""
        return self.tolerance if self.tolerance >= 1e-3 else self.tolerance / 10

    def __call__(self, factors: Array, progress: Progress = no_progress) -> list[Average]:
        """For each case of `factors`."""
        count, stops = factors.shape[-1], self.stops(factors)
        first_round = self.work(factors) * (stops.size - 1)
        # Without loss, each fringe comes to need several panels.
        if (2 if self.cell.lossy else 12) * first_round > self.most_work:
            progress(1)
            return [self._empty(self._too_long)] * count
        together = int(max(_GROUP_WORK // first_round, 1))
        found = []
        for first in range(0, count, together):
            group = factors[..., first : first + together]
            found += self.refined(group, Panels.between(stops, group.shape[-1]), progress)
            progress(group.shape[-1] / count)
        return found

    def work(self, factors: Array) -> float:
        """Of one panel."""
        return NODES * size_of(self.cell, self.band.high, factors, self.precision).work

    def stops(self, factors: Array) -> Array:
        """A panel for every few fringes, and for exact work one between corners of the data."""
        chain = self.cell.chain(np.array(self.band), np.ones((1, 1, 1)), self.precision)
        phase = (chain.wavenumbers[:, 0].real * chain.lengths[0]).sum(axis=0)
        fringes = len(factors) * np.ptp(phase) / np.pi
        stops = np.linspace(*self.band, 5 + int(min(fringes / 2, 1e6)))
        kinks = self.cell.kinks[
            (self.cell.kinks > self.band.low) & (self.cell.kinks < self.band.high)
        ]
        return np.union1d(stops, kinks) if self.tolerance <= TOLERANCE else stops

    def _empty(self, reason: str) -> Average:
        return Average(None if self.cell.lossy else 0.0, reason=reason)

    @property
    def _too_long(self) -> str:
        remedy = "narrow it" + ", or choose this metric" * (self.most_work < MOST_WORK)
        return f"the band holds too many resonances for the limit on work; {remedy}"

    def refined(
        self, factors: Array, panels: Panels, progress: Progress = no_progress
    ) -> list[Average]:
        """Starting from given panels, which cover the band for each case."""
        count, width = factors.shape[-1], self.band.high - self.band.low
        narrowest = max(_NARROWEST * width, 1e-14 * self.band.high)
        sums, work = self._sums(factors, panels, progress), self.work(factors)
        while True:
            totals = np.zeros((count, len(sums.values)))
            np.add.at(totals, panels.owner, sums.values.T)
            scales = np.array([totals[:, 0], totals[:, 2:].max(axis=1, initial=0)])
            errors = (sums.errors / np.maximum(scales, 1e-300)[:, panels.owner]).max(axis=0)
            error, counts = np.bincount(panels.owner, errors), np.bincount(panels.owner)
            is_rough = (error > self.tolerance / 2)[panels.owner]
            wanted = sums.hides | is_rough & (errors > (self.tolerance / 2 / counts)[panels.owner])
            is_spent = 2 * counts * work > self.most_work
            wanted &= ~sums.is_sharp & ~is_spent[panels.owner]
            if (split := wanted & (panels.width > narrowest)).any():
                panels = panels.halved(split)
                is_new = np.append(split, np.ones(split.sum(), dtype=bool))
                sums = _Sums._make(np.concatenate([v, v[..., split]], axis=-1) for v in sums)
                fresh = self._sums(factors, panels.only(is_new), progress)
            elif (is_new := wanted & (sums.hides | (errors > self.tolerance / 20))).any():
                fresh = self._lorentzians(factors, panels.only(is_new), sums.phase_step[is_new])
            else:
                break
            for whole, part in zip(sums, fresh, strict=True):
                whole[..., is_new] = part
        found = []
        for case, (absorbed, unaccounted, *means) in enumerate((totals / width).tolist()):
            own = panels.owner == case
            estimate = float(error[case] + unaccounted)
            if estimate <= self.tolerance and not sums.hides[own].any():
                enhancement, brightest = (max(means), np.argmax(means)) if means else (None, 0)
                plain = panels.only(own & ~sums.is_sharp), not sums.is_sharp[own].any()
                found.append(Average(absorbed, enhancement, estimate, None, int(brightest), *plain))
            elif is_spent[case]:
                found.append(self._empty(self._too_long))
            else:
                worst = np.argmax(np.where(own, np.nan_to_num(errors, nan=np.inf) + sums.hides, -1))
                where = f"{panels.low[worst] / (2 * np.pi):.9g} Hz"
                reason = (
                    f"a resonance at {where} is too sharp to integrate; give the material its loss"
                )
                found.append(self._empty(reason))
        return found

    def _sums(self, factors: Array, panels: Panels, progress: Progress) -> _Sums:
        cell, parts = self.cell, []
        size = size_of(cell, self.band.high, factors, self.precision)
        for block in size.blocks(panels.low.size, NODES):
            own = panels.only(block)
            omega = own.nodes
            cases = factors if factors.shape[-1] == 1 else factors[..., own.owner.repeat(NODES)]
            scatterer = Scatterer(cell.chain(omega, cases, self.precision))
            waves = scatterer.lit()
            absorbed = cell.dissipation(omega, cases, waves)
            unaccounted = np.abs(1 - waves.reflectance - waves.transmittance - absorbed)
            rows = [absorbed, unaccounted, *([waves.field.means] if self.with_field else [])]
            values = np.vstack(rows).reshape(-1, own.low.size, NODES)
            tails, phase = unresolved(values) * own.width, scatterer.phase.reshape(-1, NODES)
            errors = np.array([tails[0], tails[2:].max(axis=0, initial=0)])
            hides = ~(unresolved(phase) < _PHASE_RESOLVED)
            step = phase[:, -1] - phase[:, 0]
            parts.append((values @ WEIGHTS * own.width, errors, step, hides, np.zeros_like(hides)))
            progress(0)
        return _Sums(*(np.concatenate(each, axis=-1) for each in zip(*parts, strict=True)))

    def _lorentzians(self, factors: Array, panels: Panels, phase_step: Array) -> _Sums:
        # A resonance on the border of two panels cannot be placed well enough to share it out.
        (panels, run), parts = panels.merged(), []
        steps = np.bincount(run, phase_step)
        for block in size_of(self.cell, self.band.high, factors).blocks(panels.low.size):
            own, step = panels.only(block), steps[block]
            mode = sharp(self.cell, own.low + own.width / 2, own.width, factors[..., own.owner])
            # One on the very end of a run is all inside, or the next panel would have joined it.
            margin = _ROUNDING * own.high
            inside = np.clip(mode.omega, own.low + margin, own.high - margin)
            centre = np.where(np.abs(inside - mode.omega) < 2 * margin, inside, mode.omega)
            low, high = (np.arctan2(end - centre, mode.half_width) for end in own[:2])
            rows = [mode.dissipation, 0 * step, *([mode.means] if self.with_field else [])]
            values = np.nan_to_num(np.vstack(rows) * 2 * mode.lit_share * (high - low))
            # The phase must step as this one resonance makes it, or there are others in the panel.
            fails = ~(np.abs(np.abs(step) - (high - low)) < 0.1) | np.isnan(mode.lit_share)
            # Its background is left out, which matters as its width nears that of the band.
            neglected = np.nan_to_num(30 * mode.half_width / np.ptp(self.band) + mode.error)
            errors = np.array([values[0], values[2:].max(axis=0, initial=0)]) * (neglected + 1e-7)
            parts.append((values, errors, step, fails, np.ones(step.size, dtype=bool)))
        sums = _Sums(
            *(np.concatenate(each, axis=-1)[..., run] for each in zip(*parts, strict=True))
        )
        shared = np.bincount(run)[run]
        return sums._replace(values=sums.values / shared, errors=sums.errors / shared)
