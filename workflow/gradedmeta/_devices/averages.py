"""The measures' averages over a band, with every resonance in it accounted for.

Intervals are halved until every integrand is resolved, and so is the chain's phase. That phase
steps by π at a resonance however narrow, so none can fall between the nodes. One that is still
unresolved in an interval of 1e-8 of the band is integrated as the Lorentzian that it then is.
Where several resonances share such an interval, it is halved further until they part. Those
that floating point cannot part are too narrow to matter to a measure with bounded integrands.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from gradedmeta._base.progress import Progress, no_progress
from gradedmeta._base.types import Array
from gradedmeta._devices.band import Band
from gradedmeta._devices.integrals import Integrals, NodeSolver, by_lorentzians, by_nodes
from gradedmeta._devices.intervals import NODES, Intervals
from gradedmeta._devices.measures.listed import MEASURES
from gradedmeta._devices.measures.measure import Measure
from gradedmeta._devices.solving import work_of
from gradedmeta._waves.kind import Kind
from gradedmeta._waves.parts import Parts

TOLERANCE = 1e-6  # relative, of each measure
MOST_WORK = 1e9  # for one device, in the units of `work_of`: some minutes
_NARROWEST = 1e-8  # interval, as a share of the band
_NARROWER = 100  # by this factor at a time, where one Lorentzian does not fit
_GROUP_WORK = 3e5  # devices are solved together until their first round comes to this
# More loss is no sure remedy, since a mode may not feel it: sloshing drives no turbine.
_TOO_SHARP = "a resonance at {:.9g} Hz is too sharp to integrate; end the band below it"


def chain_precision(tolerance: float) -> float:
    """The tolerance of a chain: well inside a tight one, and no better than a rough one."""
    return tolerance if tolerance >= 1e-3 else tolerance / 10


@dataclass(frozen=True, eq=False)
class Averages:
    """One device's measures, by name. One that has no value is missing, for the `reason` given."""

    values: dict[str, float] = field(default_factory=dict)
    error: float | None = None  # an estimate of the largest relative error among them
    reason: str | None = None
    means: dict[str, Array] = field(default_factory=dict)  # of each measure's integrands
    intervals: Intervals | None = None  # those that were integrated by their nodes
    is_plain: bool = True  # whether those are all

    def remark(self, name: str) -> str | None:
        """What a reader should know of this measure's value, if anything."""
        return MEASURES[name].remark(self.means[name]) if name in self.means else None


@dataclass(frozen=True, eq=False)
class Averager:
    """Finds some measures over one band, for each case of a table of parts."""

    kind: Kind
    band: Band
    measures: Sequence[Measure]
    tolerance: float = TOLERANCE
    most_work: float = MOST_WORK

    @classmethod
    def of(cls, kind: Kind, band: Band, names: Iterable[str], **limits: float) -> "Averager":
        """One for the measures of these names, perhaps with its own `tolerance` or `most_work`."""
        return cls(kind, band, [MEASURES[name] for name in names], **limits)

    @property
    def precision(self) -> float:
        """The chain's own tolerance."""
        return chain_precision(self.tolerance)

    @cached_property
    def solver(self) -> NodeSolver:
        """What finds the waves, for the averages and for their derivatives."""
        return NodeSolver(self.kind, self.precision)

    def __call__(self, parts: Parts, progress: Progress = no_progress) -> list[Averages]:
        """The averages of each case."""
        stops = self._first_stops(parts)
        first_round = self.work(parts) * (stops.size - 1)
        # Without loss, each fringe comes to need several intervals.
        if (2 if self.kind.sinks(parts) else 12) * first_round > self.most_work:
            progress(1)
            return [Averages(self._zeros(parts), reason=self._too_long)] * parts.cases
        together = int(max(_GROUP_WORK // first_round, 1))
        found = []
        for first in range(0, parts.cases, together):
            group = parts.of_cases(slice(first, first + together))
            found += self.refined(group, Intervals.between(stops, group.cases), progress)
            progress(group.cases / parts.cases)
        return found

    def work(self, parts: Parts) -> float:
        """The estimated cost of integrating one interval, in the units of `work_of`."""
        return NODES * work_of(self.kind.size(self.band.high, parts, self.precision))

    def _first_stops(self, parts: Parts) -> Array:
        """An interval for every two fringes, and for exact work one between corners of the data."""
        low, high, _ = self.band
        chain = self.kind.chain(np.array([low, high]), parts.of_cases([0]), self.precision)
        phase = chain.each_segment(chain.wavenumbers[:, 0].real * chain.lengths).sum(axis=0)
        fringes = np.ptp(phase) / np.pi
        stops = np.linspace(low, high, 5 + int(min(fringes / 2, 1e6)))
        if self.tolerance > TOLERANCE:
            return stops
        kinks = self.kind.kinks
        return np.union1d(stops, kinks[(kinks > low) & (kinks < high)])

    def _zeros(self, parts: Parts) -> dict[str, float]:
        """The measures that are 0 without any work, since the parts lack their sinks."""
        traits = self.kind.traits(parts)
        return {each.name: 0.0 for each in self.measures if not each.is_offered(traits)}

    @property
    def _too_long(self) -> str:
        """The reason that is given when the work runs out."""
        remedy = "narrow it, or choose this metric" if self.most_work < MOST_WORK else "narrow it"
        return f"the band holds too many resonances for the limit on work; {remedy}"

    def refined(
        self, parts: Parts, intervals: Intervals, progress: Progress = no_progress
    ) -> list[Averages]:
        """The averages of each case, starting from given intervals that cover the band for each."""
        zeros, width = self._zeros(parts), self.band.high - self.band.low
        measures = [each for each in self.measures if each.name not in zeros]
        if not measures:
            return [Averages(zeros, 0.0)] * parts.cases
        floor = 1e-14 * self.band.high  # of an interval, whose nodes rounding must keep apart
        narrowest = np.full(parts.cases, max(_NARROWEST * width, floor))
        work, band = self.work(parts), self.band
        integrals = by_nodes(self.solver(parts, intervals), measures, band, progress)
        while True:
            means, errors = integrals.judged(measures, intervals.device, width)
            worst, counts = errors.max(axis=0), np.bincount(intervals.device)
            # While a device's error is too large, each interval with over its share is wanted.
            total = np.bincount(intervals.device, worst)
            allowed = np.where(total > self.tolerance / 2, self.tolerance / 2 / counts, np.inf)
            wanted = integrals.hides_resonance | (worst > allowed[intervals.device])
            is_spent = 2 * counts * work > self.most_work
            wanted &= ~integrals.is_lorentzian & ~is_spent[intervals.device]
            split = wanted & (intervals.width > narrowest[intervals.device])
            too_sharp = wanted & (integrals.hides_resonance | (worst > self.tolerance / 20))
            if split.any():
                intervals = intervals.halved(split)
                integrals = Integrals.joined([integrals, integrals.only(split)])  # to make room
                is_new = np.append(split, np.ones(split.sum(), dtype=bool))
                solves = self.solver(parts, intervals.only(is_new))
                fresh = by_nodes(solves, measures, band, progress)
            elif (is_new := too_sharp).any():
                sharp, steps = intervals.only(is_new), integrals.phase_steps[is_new]
                fresh = by_lorentzians(self.kind, parts, measures, band, sharp, steps)
            else:
                crowded = integrals.is_lorentzian & integrals.hides_resonance
                crowded &= (~is_spent & (narrowest > floor))[intervals.device]
                if not crowded.any():
                    break
                cases = np.unique(intervals.device[crowded])
                narrowest[cases] = np.maximum(narrowest[cases] / _NARROWER, floor)
                integrals.is_lorentzian[crowded] = False
                continue
            integrals.overwrite(is_new, fresh)

        found, is_bounded = [], np.array([each.largest is not None for each in measures])
        for case in range(parts.cases):
            own = intervals.device == case
            estimates = errors[:, own].sum(axis=1) + integrals.imbalance[own].sum() / width
            hidden = own & integrals.hides_resonance
            is_covered = integrals.is_lorentzian[hidden].all() & is_bounded
            is_good = (estimates <= self.tolerance) & (is_covered | ~hidden.any())
            good = {measures[k].name: means[k][:, case] for k in np.flatnonzero(is_good)}
            values = {m.name: float(m.value(good[m.name])) for m in measures if m.name in good}
            reason = None if is_good.all() else self._too_long
            if reason and not is_spent[case]:
                is_bad = hidden | (own & ~(worst < min(worst[own].max(), self.tolerance / 20)))
                reason = _TOO_SHARP.format(intervals.low[is_bad].min() / (2 * np.pi))
            error = float(estimates[is_good].max()) if good else None
            plain = intervals.only(own & ~integrals.is_lorentzian)
            is_plain = not integrals.is_lorentzian[own].any()
            found.append(Averages(zeros | values, error, reason, good, plain, is_plain))
        return found
