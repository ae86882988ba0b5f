"""Monte Carlo samples of a device with errors in its parts, and whether a lead survives them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from gradedmeta._base.progress import Progress, no_progress, part_of
from gradedmeta._base.types import Array
from gradedmeta._devices.assembly import Assembly
from gradedmeta._devices.averages import MOST_WORK, Averager, chain_precision
from gradedmeta._devices.part_error import SMALLEST_SHARE, PartError, normal_draws
from gradedmeta._devices.widths import WellMode, monotonic_peaks, well_modes
from gradedmeta._waves.parts import Parts

SAMPLES = 400
SURE = 0.9  # a lead survives if it holds in this share of samples


@dataclass(frozen=True, eq=False)
class Sampler:
    """Draws samples of one device. Each size of error scales the same draws."""

    device: Assembly
    label: str  # which seeds the draws

    def _draws(self, count: int) -> Array:
        """Standard normal numbers: (toleranced values, parts, samples)."""
        return normal_draws(self.device.kind, self.device.parts, f"built: {self.label}", count)

    def parts(self, error: PartError, count: int = SAMPLES) -> Parts:
        """The table with a case for each of the first samples."""
        return error.sampled(self.device.kind, self.device.parts, self._draws(count))

    def values(
        self, names: Sequence[str], error: PartError, progress: Progress = no_progress
    ) -> dict[str, Array]:
        """Some band averages, or loc alone, in every sample; 0 where there is no value."""
        device = self.device
        # This is far inside the scatter of the samples.
        tolerance = float(np.clip(error.share(device.kind, device.parts) / 2, 1e-6, 1e-3))
        if "loc" in names:
            progress(1)
            return {"loc": self._locs(error, chain_precision(tolerance) / 100)}
        limits = {"tolerance": tolerance, "most_work": MOST_WORK / 10}
        found = Averager.of(device.kind, device.band, names, **limits)(self.parts(error), progress)
        return {name: np.array([each.values.get(name, 0.0) for each in found]) for name in names}

    @cached_property
    def _well(self) -> WellMode:
        """The mode of a symmetric grading's nominal well."""
        assert self.device.graded
        question, profile = self.device.graded
        return well_modes(question.plan, question.factors(profile))[0]

    def _locs(self, error: PartError, tolerance: float) -> Array:
        """Each sample's loc."""
        assert self.device.graded
        question, kind = self.device.graded.question, self.device.kind
        if question.family == "symmetric":
            repeated = self._well.margin * kind.parts_per_cell  # these parts stay nominal
            draws = np.pad(self._draws(SAMPLES), [(0,), (repeated,), (0,)])
            samples = error.sampled(kind, self._well.parts, draws)
            peaks = self._well.followed_into(samples, tolerance)
        else:
            peaks = monotonic_peaks(question.plan, self.parts(error), question.detuning, tolerance)
        return question.plan.half_length / np.array([each.fwhm or np.inf for each in peaks])


@dataclass(frozen=True)
class Spread:
    """A measure over one device's samples. Samples with no value count as the worst."""

    mean: float | None
    median: float | None
    percentile_5: float | None
    percentile_95: float | None
    no_value_share: float

    @classmethod
    def of(cls, values: Array) -> "Spread":
        """From the value of each sample, or 0 where it has none."""
        levels = np.quantile(values, [0.5, 0.05, 0.95], method="inverted_cdf").tolist()
        mean, median, low, high = (value or None for value in [float(values.mean()), *levels])
        return cls(mean, median, low, high, float(np.mean(values == 0)))


@dataclass(frozen=True, eq=False)
class MonteCarlo:
    """The samples of one device or of several, by their labels, at one size of error."""

    error: PartError
    metric: str  # the first of the measures, by which the devices are compared
    samplers: dict[str, Sampler]
    measures: dict[str, dict[str, Array]]  # by the label, and then by the measure

    @property
    def values(self) -> dict[str, Array]:
        """The metric in each device's samples."""
        return {label: each[self.metric] for label, each in self.measures.items()}

    @cached_property
    def spreads(self) -> dict[str, Spread]:
        """How the metric scatters in each device."""
        return {label: Spread.of(values) for label, values in self.values.items()}

    @cached_property
    def wins(self) -> dict[str, dict[str, float]]:
        """The share of samples that each device wins, with its standard error. Ties are split."""
        table = np.array(list(self.values.values()))
        is_best = (table == table.max(axis=0)) & (table > 0)
        shares = (is_best / np.maximum(is_best.sum(axis=0), 1)).mean(axis=1)
        return {
            name: {"win_share": share, "win_share_error": (share * (1 - share) / SAMPLES) ** 0.5}
            for name, share in zip(self.values, shares.tolist(), strict=True)
        }


def monte_carlo(
    devices: Mapping[str, Assembly],
    names: Sequence[str],
    error: PartError,
    progress: Progress = no_progress,
) -> MonteCarlo:
    """The named measures in `SAMPLES` samples of each device."""
    samplers = {label: Sampler(device, label) for label, device in devices.items()}
    share = part_of(progress, 1 / len(devices))
    measures = {label: each.values(names, error, share) for label, each in samplers.items()}
    return MonteCarlo(error, names[0], samplers, measures)


@dataclass(frozen=True)
class Lead:
    """How one gradient's lead over a rival fares."""

    leader: str
    rival: str
    lead_share: float  # of samples, at the given error
    lead_share_error: float
    safe_error: float | None  # the largest size at which it survives; None if it never does
    is_safe_throughout: bool  # up to the largest error that the parts allow, which is then given

    @property
    def survives(self) -> bool:
        """Whether it holds in `SURE` of the samples."""
        return self.lead_share >= SURE


def lead(tried: MonteCarlo, leader: str, rival: str, progress: Progress = no_progress) -> Lead:
    """Compare every pair of the two devices' samples, and bisect for the largest safe error."""
    pair, error = (tried.samplers[leader], tried.samplers[rival]), tried.error
    kind, metric = pair[0].device.kind, tried.metric
    most = 0.999 * min(error.largest(kind, each.device.parts) for each in pair)
    least = SMALLEST_SHARE * error.size / error.share(kind, pair[0].device.parts)
    beats = tried.values[leader][:, None] > tried.values[rival]
    shares = {error.size: float(beats.mean())}
    noise = float(np.sqrt((beats.mean(axis=0).var() + beats.mean(axis=1).var()) / SAMPLES))

    def holds(size: float) -> bool:
        if size not in shares:
            other, share = replace(error, size=size), part_of(progress, 1 / 16)
            ours, theirs = (each.values([metric], other, share)[metric] for each in pair)
            shares[size] = float(np.mean(ours[:, None] > theirs))
        return shares[size] >= SURE

    low = high = error.size
    while holds(high) and high < most:
        low, high = high, min(3 * high, most)
    # A gradient that is clearly behind only falls further behind as the error shrinks.
    while not holds(low) and low > least and shares[low] > 1 - SURE:
        # A lead that has not even shown yet needs a longer stride.
        low, high = max(low / (3 if shares[low] > 0.55 else 10), least), low
    safe = most if holds(high) else None
    if safe is None and holds(low):
        while high > 1.4 * low:
            middle = (low * high) ** 0.5
            low, high = (middle, high) if holds(middle) else (low, middle)
        safe = low * (high / low) ** ((shares[low] - SURE) / (shares[low] - shares[high]))
    return Lead(leader, rival, shares[error.size], noise, safe, safe == most)
