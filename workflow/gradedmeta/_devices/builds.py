"""Devices as they are really built: every graded value off by a normal error of its own."""

import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gradedmeta._base.progress import Progress, no_progress, part_of
from gradedmeta._base.types import Array
from gradedmeta._devices.averages import MOST_WORK, Averager
from gradedmeta._devices.plan import Plan
from gradedmeta._devices.question import SMALLEST_ERROR, TAIL, Measure, Question
from gradedmeta._devices.widths import Well, monotonic_peaks, wells
from gradedmeta._gradients.profile import Profile

BUILDS = 400
SURE = 0.9  # a lead survives if it holds in this share of builds


def deviations(plan: Plan, label: str, count: int) -> Array:
    """Standard normal draws, (cells, values, builds), that depend on the label alone."""
    generator = np.random.default_rng(zlib.crc32(label.encode(errors="replace")))
    draws = generator.standard_normal((count, plan.cells, plan.cell.values))
    return np.clip(draws, -TAIL, TAIL).transpose(1, 2, 0)


@dataclass(frozen=True, eq=False)
class Workshop:
    """Builds of one gradient. Each size of error scales the same draws."""

    question: Question
    measure: Measure
    profile: Profile

    @cached_property
    def _well(self) -> Well:
        return wells(self.question.plan, self.question.factors(self.profile))[0]

    def values(self, error: float, progress: Progress = no_progress) -> Array:
        """The measure of each build, or 0 where it has no value."""
        question, plan = self.question, self.question.plan
        draws = deviations(plan, f"built: {self.profile.name}", BUILDS)
        factors = question.factors(self.profile) * (1 + error * draws)
        tolerance = float(np.clip(error / 2, 1e-6, 1e-3))  # far inside the scatter of the builds
        with_field = self.measure == "enhancement"
        averager = Averager(plan.cell, question.band, tolerance, MOST_WORK / 10, with_field)
        if self.measure != "loc":
            return np.array([getattr(a, self.measure) or 0 for a in averager(factors, progress)])
        if question.family == "symmetric":
            found = self._well.peaks(factors, averager.precision / 100)
        else:
            found = monotonic_peaks(plan, factors, question.detuning, averager.precision / 100)
        progress(1)
        return np.array([plan.half_length / peak.fwhm if peak.fwhm else 0 for peak in found])


@dataclass(frozen=True)
class Spread:
    """The measure over one gradient's builds. Builds with no value count as the worst."""

    mean: float | None
    median: float | None
    percentile_5: float | None
    percentile_95: float | None
    no_value_share: float
    win_share: float
    win_share_error: float


@dataclass(frozen=True, eq=False)
class Trial:
    error: float
    workshops: dict[str, Workshop]
    values: dict[str, Array]

    @cached_property
    def spreads(self) -> dict[str, Spread]:
        table = np.array(list(self.values.values()))
        best = (table == table.max(axis=0)) & (table > 0)
        shares = (best / np.maximum(best.sum(axis=0), 1)).mean(axis=1)
        found = {}
        for name, own, share in zip(self.values, table, shares.tolist(), strict=True):
            levels = np.quantile(own, [0.5, 0.05, 0.95], method="inverted_cdf").tolist()
            mean, median, low, high = (value or None for value in [float(own.mean()), *levels])
            missing, noise = float(np.mean(own == 0)), (share * (1 - share) / BUILDS) ** 0.5
            found[name] = Spread(mean, median, low, high, missing, share, noise)
        return found


def trial(
    question: Question,
    measure: Measure,
    profiles: Sequence[Profile],
    progress: Progress = no_progress,
) -> Trial:
    error = question.part_error
    workshops = {profile.name: Workshop(question, measure, profile) for profile in profiles}
    share = part_of(progress, 1 / len(profiles))
    return Trial(error, workshops, {n: each.values(error, share) for n, each in workshops.items()})


@dataclass(frozen=True)
class Lead:
    """How one gradient's lead over a rival fares."""

    leader: str
    rival: str
    lead_share: float  # of builds, at the trial's error
    lead_share_error: float
    safe_error: float | None  # the largest at which it survives; None if it never does
    is_safe_throughout: bool  # up to the largest error that the parts allow, which is then given

    @property
    def survives(self) -> bool:
        return self.lead_share >= SURE


def lead(tried: Trial, leader: str, rival: str, progress: Progress = no_progress) -> Lead:
    pair = tried.workshops[leader], tried.workshops[rival]
    question = pair[0].question
    most = 0.999 * question.largest_error(*(each.profile for each in pair))
    beats = tried.values[leader][:, None] > tried.values[rival]  # every pair of builds
    shares = {tried.error: float(beats.mean())}
    noise = float(np.sqrt((beats.mean(axis=0).var() + beats.mean(axis=1).var()) / BUILDS))

    def holds(error: float) -> bool:
        if error not in shares:
            ours, theirs = (each.values(error, part_of(progress, 1 / 16)) for each in pair)
            shares[error] = float(np.mean(ours[:, None] > theirs))
        return shares[error] >= SURE

    low = high = tried.error
    while holds(high) and high < most:
        low, high = high, min(3 * high, most)
    # A gradient that is clearly behind only falls further behind as the error shrinks.
    while not holds(low) and low > SMALLEST_ERROR and shares[low] > 1 - SURE:
        # A lead that has not even shown yet needs a longer stride.
        low, high = max(low / (3 if shares[low] > 0.55 else 10), SMALLEST_ERROR), low
    safe = most if holds(high) else None
    if safe is None and holds(low):
        while high > 1.4 * low:
            middle = (low * high) ** 0.5
            low, high = (middle, high) if holds(middle) else (low, middle)
        safe = low * (high / low) ** ((shares[low] - SURE) / (shares[low] - shares[high]))
    return Lead(leader, rival, shares[tried.error], noise, safe, safe == most)
