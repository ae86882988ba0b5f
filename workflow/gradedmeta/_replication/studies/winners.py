"""Which gradient wins: at a cell's T/alpha, over a map, and by each measure."""

from collections.abc import Sequence

import numpy as np

from gradedmeta._base.errors import NoModeError
from gradedmeta._base.terms import METRICS, SAME, T_RANGE, t_over_alpha
from gradedmeta._base.types import Array, Columns, Row
from gradedmeta._envelope.solver import solve
from gradedmeta._files.results import as_rows
from gradedmeta._gradients.builtin import TIE
from gradedmeta._gradients.profile import Profile


def leaders(profiles: Sequence[Profile], values: Array) -> list[str]:
    """For each column, the profile whose row is largest, or TIE if another equals it."""
    second, first = np.sort(values, axis=0)[-2:]
    clear = first > second * (1 + SAME)
    return [
        profiles[k].name if alone else TIE for k, alone in zip(values.argmax(0), clear, strict=True)
    ]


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
    symmetric, monotonic = (
        winners([each for each in profiles if each.family == family], t, detuning)
        for family in METRICS
    )
    return [
        row | {"t_over_alpha": at or None, "symmetric_winner": first, "monotonic_winner": second}
        for row, at, first, second in zip(rows, t, symmetric, monotonic, strict=True)
    ]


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
    loc = np.array([solve(profile, t, e).loc for profile in profiles])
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
