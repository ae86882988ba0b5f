"""The ranges of T/alpha over which each gradient wins."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from gradedmeta._base.errors import ConvergenceError
from gradedmeta._base.types import Array, Row
from gradedmeta._envelope.solver import solve
from gradedmeta._gradients.builtin import TIE
from gradedmeta._gradients.profile import Profile
from gradedmeta._replication.studies.winners import leaders

_LEAST_PER_DECADE = 12
_NUDGE = 1e-7


class Regime(NamedTuple):
    family: str
    winner: str
    t_from: float
    t_to: float


def regimes(profiles: Sequence[Profile], sweep: list[Row], detuning: float) -> list[Regime]:
    """Regimes of one family over its sweep. Each crossover is a root, not a grid point."""
    race = _Race(profiles, detuning)
    t = np.unique([row["t_over_alpha"] for row in sweep])
    needed = int(np.ceil(_LEAST_PER_DECADE * np.log10(t[-1] / t[0]))) + 1
    if t.size >= needed:
        loc = np.array([[r["loc"] for r in sweep if r["gradient"] == p.name] for p in profiles])
    else:
        t = np.geomspace(t[0], t[-1], needed)
        loc = race.loc(t)
    names = leaders(profiles, loc)
    starts = [(float(t[0]), names[0])]
    for k in range(t.size - 1):
        starts += race.changes(t[k], t[k + 1], names[k], names[k + 1])
    ends = [start for start, _ in starts[1:]] + [float(t[-1])]
    return [
        Regime(profiles[0].family, name, start, end)
        for (start, name), end in zip(starts, ends, strict=True)
        if end > start
    ]


@dataclass(frozen=True)
class _Race:
    profiles: Sequence[Profile]
    detuning: float

    def loc(self, t: Array | float) -> Array:
        return np.array([solve(profile, t, self.detuning).loc for profile in self.profiles])

    def changes(self, low: float, high: float, old: str, new: str) -> list[tuple[float, str]]:
        """Where each new winner takes over, given the winners at both ends."""
        if old == new:
            return []
        if TIE in (old, new):
            # A lead fades into a tie and has no root, so three digits are all there is to find.
            inner = np.geomspace(low, high, 400)[1:-1]
            after = [*leaders(self.profiles, self.loc(inner)), new]
            k = next(k for k, name in enumerate(after) if name != old)
            t = float(np.append(inner, high)[k])
            return [(float(f"{t:.3g}"), after[k]), *self.changes(t, high, after[k], new)]
        t = self._crossover(low, high, old, new)
        just_after = t * (1 + _NUDGE)
        (third,) = leaders(self.profiles, self.loc(just_after))
        if third in (old, new, TIE):
            return [(t, new)]
        return self.changes(low, just_after, old, third) + self.changes(
            just_after, high, third, new
        )

    def _crossover(self, low: float, high: float, *names: str) -> float:
        pair = _Race([each for each in self.profiles if each.name in names], self.detuning)

        def lead(log_t: float) -> float:
            return float(np.diff(np.log(pair.loc(np.exp(log_t))[:, 0]))[0])

        def lead_or_jump(log_t: float) -> float:
            # Where loc jumps it has no accurate value, but that is the crossover.
            try:
                return lead(log_t)
            except ConvergenceError:
                if lead(log_t - _NUDGE) * lead(log_t + _NUDGE) > 0:
                    raise
                return 0.0

        return float(np.exp(brentq(lead_or_jump, np.log(low), np.log(high), xtol=1e-10)))
