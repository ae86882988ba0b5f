"""The measures' integrands integrated over intervals of a band: by their nodes, or as a peak."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from gradedmeta._base.progress import Progress
from gradedmeta._base.types import Array, Indices, Mask
from gradedmeta._devices.band import Band
from gradedmeta._devices.intervals import NODES, WEIGHTS, Intervals, least, unresolved
from gradedmeta._devices.measures.measure import Measure, Observed
from gradedmeta._devices.resonance import sharp_resonances
from gradedmeta._devices.solving import Solution, blocks_of, solution
from gradedmeta._waves.kind import Kind
from gradedmeta._waves.parts import Parts

_PHASE_RESOLVED = 0.02  # a step of π anywhere in an interval leaves over 0.06
_ROUNDING = 2e-15  # of a resonance's frequency


class Integrals(NamedTuple):
    """The last axis of each array counts the intervals. Integrals are over ω, in rad/s."""

    imbalance: Array  # ∫|1 − R − T − the absorbed power|
    phase_steps: Array  # by how much the chain's phase moves across the interval
    hides_resonance: Mask
    is_lorentzian: Mask
    sums: list[Array]  # for each measure, (2, rows, intervals): its integrals, and their errors

    @classmethod
    def joined(cls, blocks: Sequence["Integrals"]) -> "Integrals":
        """Those of several blocks of intervals, end to end."""
        *arrays, sums = zip(*blocks, strict=True)
        by_measure = [np.concatenate(each, axis=-1) for each in zip(*sums, strict=True)]
        return cls._make([*map(np.concatenate, arrays), by_measure])

    def only(self, chosen: Mask | Indices) -> "Integrals":
        """Those of some intervals."""
        by_measure = [each[..., chosen] for each in self.sums]
        return Integrals._make([*(each[chosen] for each in self[:-1]), by_measure])

    def overwrite(self, chosen: Mask, fresh: "Integrals") -> None:
        """Replace those of the chosen intervals."""
        for whole, part in zip([*self[:-1], *self.sums], [*fresh[:-1], *fresh.sums], strict=True):
            whole[..., chosen] = part

    def judged(
        self, measures: Sequence[Measure], device: Indices, band_width: float
    ) -> tuple[list[Array], Array]:
        """Each measure's means, (rows, devices), and what each interval adds to its relative error.

        The errors are (measures, intervals).
        """
        order = np.argsort(device, kind="stable")
        firsts = device[order].searchsorted(np.arange(device.max() + 1))
        means, relative = [], []
        for measure, (integrals, errors) in zip(measures, self.sums, strict=True):
            combine, scale = (np.minimum, 1.0) if measure.is_least else (np.add, band_width)
            means.append(combine.reduceat(integrals[:, order], firsts, axis=1) / scale)
            own_means = means[-1][:, device] if firsts.size > 1 else means[-1]
            if measure.is_least:  # an interval counts only if it might hold a lower value
                errors = np.where(integrals - 10 * errors <= own_means, errors, 0)
            relative.append(measure.relative_error(own_means, errors / scale))
        return means, np.array(relative)


Solved = tuple[Intervals, Solution]  # at their nodes


class NodeSolver:
    """Solves devices at the nodes of their intervals, with a chain that is good to `precision`."""

    def __init__(self, kind: Kind, precision: float) -> None:
        self.kind, self.precision = kind, precision
        self._last: tuple[list[bytes], Solved] | None = None

    def __call__(self, parts: Parts, intervals: Intervals) -> Iterator[Solved]:
        """A block of intervals at a time.

        A search asks for a gradient just where it last found a value, so the last solve is kept.
        One of several blocks is not: it would take much memory, and save little.
        """
        size = self.kind.size(intervals.high.max(), parts, self.precision)
        blocks = blocks_of(size, intervals.low.size, NODES)
        if len(blocks) > 1:
            yield from (self._solved(parts, intervals.only(block)) for block in blocks)
            return
        asked = [each.tobytes() for each in (*parts.values.values(), *intervals)]
        if self._last is None or self._last[0] != asked:
            self._last = None  # so that its memory serves again
            self._last = asked, self._solved(parts, intervals)
        yield self._last[1]

    def _solved(self, parts: Parts, intervals: Intervals) -> Solved:
        """One block, with a case for each node."""
        cases = parts.of_cases(intervals.device.repeat(NODES))
        return intervals, solution(self.kind, intervals.nodes, cases, self.precision)


def by_nodes(
    solves: Iterable[Solved], measures: Sequence[Measure], band: Band, progress: Progress
) -> Integrals:
    """By the Clenshaw–Curtis rule."""
    blocks = []
    for own, (scatterer, observed) in solves:
        sums, weights = [], band.weights(own)
        for measure in measures:
            values = measure.integrands(observed).reshape(-1, own.low.size, NODES)
            if measure.is_least:
                sums.append(np.array([np.maximum(least(values), 0), unresolved(values)]))
                continue
            integrals = np.einsum("rin,in->ri", values, weights)
            sums.append(np.array([integrals, unresolved(values) * weights.sum(axis=1)]) * own.width)
        imbalance = np.abs(observed.imbalance).reshape(-1, NODES) @ WEIGHTS * own.width
        phase = scatterer.phase(NODES)
        hides = ~(unresolved(phase) < _PHASE_RESOLVED)
        steps = phase[:, -1] - phase[:, 0]
        blocks.append(Integrals(imbalance, steps, hides, np.zeros_like(hides), sums))
        progress(0)
    return Integrals.joined(blocks)


@np.errstate(all="ignore")  # a resonance that is lost is marked as still hidden
def by_lorentzians(
    kind: Kind,
    parts: Parts,
    measures: Sequence[Measure],
    band: Band,
    intervals: Intervals,
    phase_steps: Array,
) -> Integrals:
    """As one resonance in each run of intervals, too sharp for floating point to sample.

    Near a mode ψ at ω₀ with half width γ, a unit wave raises

        |field|² = 2γ s |ψ|² / ((ω − ω₀)² + γ²),

    where s is the share of the mode's decay that leaves through the entrance. The integral is
    2s |ψ|² times the angle arctan((ω − ω₀)/γ) that the interval spans.
    """
    # A resonance on the border of two intervals cannot be placed well enough to share it out.
    runs, run_of = intervals.merged()
    run_steps, blocks = np.bincount(run_of, phase_steps).astype(float), []
    for block in blocks_of(kind.size(runs.high.max(), parts), runs.low.size):
        own, steps = runs.only(block), run_steps[block]
        cases = parts.of_cases(own.device)
        found = sharp_resonances(kind, own.low + own.width / 2, own.width, cases)
        # One on the very end of a run is all inside, or the next interval would have joined it.
        margin = _ROUNDING * own.high
        inside = np.clip(found.omega, own.low + margin, own.high - margin)
        centre = np.where(np.abs(inside - found.omega) < 2 * margin, inside, found.omega)
        angle = np.arctan2(own.high - centre, found.half_width)
        angle -= np.arctan2(own.low - centre, found.half_width)
        # The phase must step as this one resonance makes it, or there are others in the run.
        fails = ~(np.abs(np.abs(steps) - angle) < 0.1) | np.isnan(found.entrance_share)
        # The mode, scaled to the mean power that it has over the run.
        scale = np.sqrt(2 * found.entrance_share * angle / own.width)
        observed = Observed(kind, found.mode.omega, cases, found.mode.waves.scaled(scale))
        # The background is left out, which matters as the width nears that of the band.
        background = 30 * found.half_width / (band.high - band.low)
        neglected = np.nan_to_num(background + found.error) + 1e-7
        power = band.source(found.mode.omega.clip(band.low, band.high)) if band.source else 1.0
        sums = []
        for measure in measures:
            integrals = np.nan_to_num(measure.integrands(observed)) * own.width * power
            errors = integrals * neglected
            if measure.is_least:  # the least value beside so sharp a peak is unknown
                integrals = errors = np.ones_like(integrals)
            elif measure.largest:  # whatever a run holds, it adds no more than its width allows
                integrals = np.where(fails, 0, integrals)
                errors = np.where(fails, measure.largest * own.width * power, errors)
            sums.append(np.array([integrals, errors]))
        blocks.append(Integrals(0 * steps, steps, fails, np.ones_like(fails), sums))
    shared = Integrals.joined(blocks).only(run_of)
    return shared._replace(sums=[each / np.bincount(run_of)[run_of] for each in shared.sums])
