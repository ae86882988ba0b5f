"""Which gradient wins, over which range of T/alpha, and how near each comes to the bounds."""

from collections.abc import Sequence

import numpy as np
from scipy.optimize import brentq

from gradedmeta._base.errors import ConvergenceError, NoModeError
from gradedmeta._base.terms import METRICS, SAME, T_RANGE, t_over_alpha
from gradedmeta._base.types import Array, Columns, Row
from gradedmeta._design.limits import best_well_level, bound, square_well, step_bound
from gradedmeta._envelope.solver import solve
from gradedmeta._files.results import as_rows
from gradedmeta._gradients.builtin import TIE
from gradedmeta._gradients.profile import Profile

_LEAST_PER_DECADE = 12
_NUDGE = 1e-7


def _locs(profiles: Sequence[Profile], t: Array | float, detuning: Array | float) -> Array:
    """loc, shaped (profiles, points)."""
    return np.array([solve(profile, t, detuning).loc for profile in profiles])


def leaders(profiles: Sequence[Profile], values: Array) -> list[str]:
    """For each column, the profile whose row is largest, or TIE if another equals it."""
    second, first = np.sort(values, axis=0)[-2:]
    best = [profiles[k].name for k in values.argmax(axis=0)]
    return np.where(first > second * (1 + SAME), best, TIE).tolist()


def winners(profiles: Sequence[Profile], t: Sequence[float], detuning: float) -> list[str | None]:
    """The most localising gradient at each T/alpha; None outside the solver's range."""
    valid = sorted({value for value in t if T_RANGE[0] <= value <= T_RANGE[1]})
    if not valid:
        return [None] * len(t)
    loc = np.array([_loc_or_zero(profile, valid, detuning) for profile in profiles])
    names = dict(zip(valid, leaders(profiles, loc), strict=True))
    return [names.get(value) for value in t]


def with_winners(rows: list[Row], profiles: Sequence[Profile], detuning: float) -> list[Row]:
    """Band edges or cells, each with |T / alpha| and the winner of each family there."""
    t = [t_over_alpha(row["T"], row["alpha"]) if row["T"] else 0.0 for row in rows]
    columns: Columns = {"t_over_alpha": [at or None for at in t]}
    for family in METRICS:
        members = [profile for profile in profiles if profile.family == family]
        columns[f"{family}_winner"] = winners(members, t, detuning)
    return [row | more for row, more in zip(rows, as_rows(columns), strict=True)]


def _loc_or_zero(profile: Profile, t: Sequence[float], detuning: float) -> list[float]:
    """A profile that traps nothing at some T/alpha simply loses there."""
    try:
        return list(solve(profile, t, detuning).loc)
    except NoModeError:
        return [0.0] if len(t) == 1 else [_loc_or_zero(profile, [at], detuning)[0] for at in t]


def winner_map(profiles: Sequence[Profile], t: Array, limit: float, count: int) -> Columns:
    """The monotonic winner over T/alpha and detuning, and its lead over the runner-up."""
    detunings = np.linspace(-limit, limit, count).round(12) + 0.0
    t, e = (axis.ravel() for axis in np.meshgrid(t, detunings, indexing="ij"))
    loc = _locs(profiles, t, e)
    second, first = np.sort(loc, axis=0)[-2:]
    names = leaders(profiles, loc)
    return {"t_over_alpha": t, "detuning": e, "winner": names, "lead": first / second - 1}


def metric_rows(profiles: Sequence[Profile], t: Array, detuning: float) -> list[Row]:
    """Every measure of localisation. `leads` marks a value that no other gradient equals."""
    rows = []
    for family, metrics in METRICS.items():
        members = [profile for profile in profiles if profile.family == family]
        found = [solve(profile, t, detuning, all_metrics=True) for profile in members]
        for metric in metrics:
            ahead = np.array(leaders(members, np.array([each.metrics[metric] for each in found])))
            for profile, each in zip(members, found, strict=True):
                rows += as_rows(
                    {"family": family, "metric": metric, "gradient": profile.name}
                    | {"t_over_alpha": t, "value": each.metrics[metric], "error": each.error}
                    | {"leads": ahead == profile.name}
                )
    return rows


def regimes(profiles: Sequence[Profile], sweep: list[Row], detuning: float) -> list[Row]:
    """Regimes of one family over its sweep. Each crossover is a root, not a grid point."""
    t = np.unique([row["t_over_alpha"] for row in sweep])
    needed = int(np.ceil(_LEAST_PER_DECADE * np.log10(t[-1] / t[0]))) + 1
    if t.size >= needed:
        loc = np.array([[r["loc"] for r in sweep if r["gradient"] == p.name] for p in profiles])
    else:
        t = np.geomspace(t[0], t[-1], needed)
        loc = _locs(profiles, t, detuning)
    names = leaders(profiles, loc)
    starts = [(float(t[0]), names[0])]
    for k in range(t.size - 1):
        starts += _changes(profiles, detuning, t[k], t[k + 1], names[k], names[k + 1])
    ends = [start for start, _ in starts[1:]] + [float(t[-1])]
    return [
        {"family": profiles[0].family, "winner": name, "t_from": start, "t_to": end}
        for (start, name), end in zip(starts, ends, strict=True)
        if end > start
    ]


def _changes(
    profiles: Sequence[Profile], e: float, low: float, high: float, old: str, new: str
) -> list[tuple[float, str]]:
    """Where each new winner takes over at the detuning e, given the winners at both ends."""
    if old == new:
        return []
    if TIE in (old, new):
        # A lead fades into a tie and has no root, so three digits are all there is to find.
        inner = np.geomspace(low, high, 400)[1:-1]
        after = [*leaders(profiles, _locs(profiles, inner, e)), new]
        k = next(k for k, name in enumerate(after) if name != old)
        t = float(np.append(inner, high)[k])
        return [(float(f"{t:.3g}"), after[k]), *_changes(profiles, e, t, high, after[k], new)]
    t = _crossover([each for each in profiles if each.name in (old, new)], e, low, high)
    just_after = t * (1 + _NUDGE)
    (third,) = leaders(profiles, _locs(profiles, just_after, e))
    if third in (old, new, TIE):
        return [(t, new)]
    before = _changes(profiles, e, low, just_after, old, third)
    return before + _changes(profiles, e, just_after, high, third, new)


def _crossover(pair: Sequence[Profile], e: float, low: float, high: float) -> float:
    """The T/alpha between `low` and `high` at which two gradients have the same loc."""

    def lead(log_t: float) -> float:
        return float(np.diff(np.log(_locs(pair, np.exp(log_t), e)[:, 0]))[0])

    def lead_or_jump(log_t: float) -> float:
        # Where loc jumps it has no accurate value, but that is the crossover.
        try:
            return lead(log_t)
        except ConvergenceError:
            if lead(log_t - _NUDGE) * lead(log_t + _NUDGE) > 0:
                raise
            return 0.0

    return float(np.exp(brentq(lead_or_jump, np.log(low), np.log(high), xtol=1e-10)))


def share_rows(profile: Profile, t: Array, detuning: float) -> list[Row]:
    """loc as a share of the bound. A symmetric profile is first cut off at g = 1."""
    bounded = profile.cut_off() if profile.family == "symmetric" else profile
    loc = solve(bounded, t, detuning).loc
    key = {"family": profile.family, "gradient": profile.name, "t_over_alpha": t}
    return as_rows(key | {"loc": loc, "share": loc / bound(profile.family, t, detuning)})


def bound_rows() -> list[Row]:
    """Both bounds at t = 1 against e; at other t, divide loc by sqrt(t)."""
    detuning = np.arange(-99, 100) / 100
    level = np.union1d(np.arange(1, 100) / 100, [best_well_level()])
    half_width, loc = square_well(1.0, level)
    step: Columns = {"family": "monotonic", "e": detuning, "loc": step_bound(1.0, detuning)}
    well: Columns = {"family": "symmetric", "e": level, "loc": loc, "half_width": half_width}
    return as_rows(step) + as_rows(well)
