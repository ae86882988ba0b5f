"""How a row of lossy resonators absorbs, and the tunings at which it absorbs most.

Resonator j alone passes the power 1 − (2γκ + γ²)/((f − fⱼ)² + (κ + γ)²). If γ is small beside κ, it
reflects little and the powers multiply, so that the row absorbs

    A(f) = 1 − exp(−D),    D(f) = Σ 2γⱼκⱼ / ((f − fⱼ)² + κⱼ²).

Each term has the area 2πγ whatever its κ. So with n overlapping resonators to the hertz, D = 2πγn.
A wall sends the wave through twice. This is the resonance absorption of a graded medium.

With ∫n df fixed, the mean of S (1 − exp(−D)) is largest where one more resonator would gain the
same λ at every frequency in use: 2πγS exp(−D) = λ. That is water-filling. Causality fixes ∫D df/f²
in place of ∫D df/2πγ, and the same argument then gives a ceiling.
"""

from typing import NamedTuple

import numpy as np

from gradedmeta._base.errors import InputError
from gradedmeta._base.prefixes import with_unit
from gradedmeta._base.types import Array
from gradedmeta._devices.band import Band
from gradedmeta._devices.intervals import NODES, Intervals, unresolved
from gradedmeta._waves.bisection import first_past
from gradedmeta._waves.capabilities import HasLaw, HasSumRule, Lorentzians
from gradedmeta._waves.kind import Kind
from gradedmeta._waves.parts import Parts

LAW_METRICS = "absorption", "harvest"
MOST_NEGLECTED = 0.1  # of the incident power; the report tests this limit
OUT_OF_RANGE = (
    f"the law is out of its range, and its absorption may be over {MOST_NEGLECTED:g} off. It needs "
    "weak resonators that overlap, with tunings that fall along the wave"
)
_TOLERANCE = 1e-8  # absolute, of the law's average
_MOST_TERMS, _BLOCK = 2e8, 2**18  # resonators times frequencies: in all, and at once
_FACTORS = np.geomspace(1 / 32, 32, 61)  # of the graded value, over which a tuning is sought


class LawValue(NamedTuple):
    """The law's absorption over a band, and the mean size of the first terms that it neglects."""

    absorption: float
    neglected: float

    @property
    def holds(self) -> bool:
        """Whether the device is in the law's range, as far as the law itself can tell."""
        return self.neglected <= MOST_NEGLECTED

    def is_out_of_range(self, full_wave: float | None) -> bool:
        """Whether it is not, or the full wave's absorption shows that it is not."""
        mismatch = abs(self.absorption - full_wave) if full_wave else 0.0
        return not self.holds or mismatch > MOST_NEGLECTED


def absorptances(kind: HasLaw, parts: Parts, own: Lorentzians, hertz: Array) -> Array:
    """The law's A, and how far that is from a row in which each resonator reflects once.

    That row has t = Π tⱼ and r = Σ (tⱼ − 1) exp(2ikxⱼ) Π tᵢ², over the i before j, and any wall.
    The result is (2, frequencies), and `own` are the parts' Lorentzians.
    """
    layout, detuning = kind.layout(parts), hertz - own.tuning
    positions = np.vstack([layout.positions, layout.start + layout.lengths.sum()])
    depth = (2 * own.gamma * own.kappa / (detuning**2 + own.kappa**2 + 1e-300)).sum(axis=0)
    by_law = -np.expm1(-depth * (1 + kind.rigid))
    passed = (detuning + 1j * own.kappa) / (detuning + 1j * (own.kappa + own.gamma))
    reached = np.cumprod(np.vstack([np.ones(hertz.size), passed]), axis=0)
    mirrors = np.vstack([passed - 1, np.full(hertz.size, kind.rigid)])
    echoes = mirrors * reached**2 * np.exp(2j * positions * kind.wavenumber(2 * np.pi * hertz))
    once = 1 - np.abs(echoes.sum(axis=0)) ** 2 - np.abs(reached[-1]) ** 2 * (not kind.rigid)
    return np.array([by_law, np.abs(by_law - np.maximum(once, 0))])


def by_law(kind: Kind, parts: Parts, band: Band) -> LawValue | None:
    """For one device. None if it has no lossy resonators, or too many sharp ones."""
    if not isinstance(kind, HasLaw) or not kind.sinks(parts):
        return None
    own = kind.lorentzians(parts)
    if not np.isfinite(own.tuning).all():
        return None
    # A stop near every resonance, so that none can hide between two nodes.
    width = band.high - band.low
    spacing = np.clip(8 * np.pi * own.kappa, 1e-13 * band.high, width)
    spacing = 2.0 ** np.floor(np.log2(spacing))
    near = np.clip(np.rint(2 * np.pi * own.tuning / spacing) * spacing, band.low, band.high)
    intervals = Intervals.between(np.union1d(near, np.linspace(band.low, band.high, 5)), 1)
    totals, terms = np.zeros(2), 0
    while intervals.low.size:
        new_terms = intervals.low.size * NODES * len(parts)
        if (terms := terms + new_terms) > _MOST_TERMS:
            return None
        blocks = np.array_split(intervals.nodes / (2 * np.pi), 1 + new_terms // _BLOCK)
        found = [absorptances(kind, parts, own, hertz) for hertz in blocks]
        values = np.hstack(found).reshape(2, -1, NODES)
        is_rough = (unresolved(values[0]) > _TOLERANCE) & (intervals.width > 1e-9 * width)
        weights = band.weights(intervals) * (intervals.width * ~is_rough / width)[:, None]
        totals += np.einsum("rin,in->r", values, weights)
        intervals = intervals.only(is_rough)
        intervals = intervals.halved(np.ones(intervals.low.size, dtype=bool))
    return LawValue(*totals.tolist())


def water_filled(worth: Array, price: Array, widths: Array, budget: float) -> Array:
    """The D ≥ 0 that raises Σ worth (1 − exp(−D)) df most, if Σ price D df is the budget.

    It is max(0, ln(worth/price) − level). Filling the best so many frequencies alone would give
    some level, and the true one is the highest of those.
    """
    gain = np.log(np.maximum(worth / price, 1e-300))
    order = np.argsort(-gain)
    costs = (price * widths)[order]
    level = np.max((np.cumsum(costs * gain[order]) - budget) / np.cumsum(costs))
    return np.maximum(gain - level, 0)


def filled_factors(kind: HasLaw, cells: int, band: Band, for_harvest: bool = False) -> Array:
    """Each cell's factor on the graded value, for the water-filled tunings, the highest first.

    The tunings stand at the middles of equal shares of n. A harvester's source counts only as far
    as it would reach the loads.
    """
    hertz, widths, power = band.fine_rule()
    own = kind.lorentzians(kind.graded_parts(_FACTORS[None, :: 1 if kind.rises else -1]))
    (is_found,) = np.isfinite(own.tuning)
    log_tuning = np.log(own.tuning[0, is_found])

    def at(frequencies: Array, values: Array | float) -> Array:
        """A value of the scanned resonators, for one that is tuned to each of the frequencies."""
        logs = np.log(np.maximum(np.broadcast_to(values, own.tuning.shape)[0, is_found], 1e-300))
        return np.exp(np.interp(np.log(frequencies), log_tuning, logs))

    lowest, highest = np.log(hertz[[0, -1]])
    if not (is_found.any() and log_tuning[0] <= lowest <= highest <= log_tuning[-1]):
        ends = " to ".join(with_unit(each, "Hz", 4) for each in band.hertz)
        raise InputError(
            f"no {kind.graded_title} within {_FACTORS[-1]:g} times the material's own tunes its "
            f"resonator from {ends}; check the band, or change the material"
        )
    price = 1 / (2 * np.pi * at(hertz, own.gamma) * (1 + kind.rigid))
    worth = power * at(hertz, own.load_share) if for_harvest else power
    counts = price * water_filled(worth, price, widths, cells) * widths
    wanted = np.arange(cells)[::-1] + 0.5
    edges = band.hertz[0] + np.append(0, np.cumsum(widths))
    tunings = np.interp(wanted, np.append(0, np.cumsum(counts)), edges)
    return at(tunings, _FACTORS[:: 1 if kind.rises else -1])


def ceiling(kind: Kind, parts: Parts, band: Band) -> float | None:
    """The most that any device with as much air could absorb, or None if there is no sum rule."""
    budget = kind.causal_budget(parts) if isinstance(kind, HasSumRule) else None
    return None if budget is None else _most_absorbed(budget, *band.fine_rule())


def _most_absorbed(budget: float, hertz: Array, widths: Array, power: Array) -> float:
    """The highest mean absorptance with ∫ D df/f² = `budget`, in s, on a band's `fine_rule`."""
    depth = water_filled(power, hertz**-2.0, widths, budget)
    return float(np.average(-np.expm1(-depth), weights=power * widths))


def needed_budget(metric: str, target: float, band: Band) -> float | None:
    """The least ∫ −ln(1 − A) df/f², in s, with which the worst or the mean can reach a target."""
    low, high = band.hertz
    evenly = -np.log1p(-target) * (1 / low - 1 / high)
    if metric != "absorption":
        return float(evenly) if metric == "worst" else None
    rule = band.fine_rule()

    def reaches(budget: Array) -> np.ndarray:
        return np.array([_most_absorbed(budget.item(), *rule) >= target])

    return first_past(reaches, np.zeros(1), np.array([evenly])).item()
