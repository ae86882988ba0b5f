"""The results that claims are judged on: under our reading of the paper, and under the others."""

from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from gradedmeta._base.types import Array
from gradedmeta._gradients.builtin import BUILTIN
from gradedmeta._replication.formats import listed, short

PAPER_T = 0.2  # the one T/alpha that the paper names, for its figure 7
RANGE = "range of T/α"
GRID_GUESSES = ("shape convention", "trigonometric shape", "detuning", "box", RANGE)
_FACTORS = {"halved": 0.5, "doubled": 2.0}
_Found = TypeVar("_Found")


class NotTestedError(Exception):
    """The results lack what a claim is about. The message says what."""


def needs(holds: object, reason: str) -> None:
    """Leave a claim untested, for this reason, unless the condition holds."""
    if not holds:
        raise NotTestedError(reason)


def some(rows: pd.DataFrame, what: str) -> pd.DataFrame:
    """The rows, if there are any. Without them the claim is not tested."""
    needs(not rows.empty, f"The config has no {what}.")
    return rows


@dataclass(frozen=True)
class Evidence:
    """The result tables by name, under one reading of what the paper leaves open.

    The range of T/alpha is the one that the paper seems to have used. `haste` multiplies the
    limits of what counts as slow grading. `changes` gives each guess that differs from ours.
    """

    tables: Mapping[str, pd.DataFrame]
    t_min: float
    t_max: float
    haste: float = 1.0
    changes: Mapping[str, str] = field(default_factory=dict)
    # Readings share most of their tables, so those made by `replace` share this store too.
    # Each entry keeps its tables, so that no other table can take their ids.
    _known: dict[Any, Any] = field(default_factory=dict, repr=False)
    _used: set[str] = field(default_factory=set, init=False, repr=False)

    def __getitem__(self, name: str) -> pd.DataFrame:
        self._used.add(name)
        return self.tables[name]

    @property
    def is_on_grid(self) -> bool:
        """Whether it changes only the guesses that are varied together."""
        return set(self.changes) <= set(GRID_GUESSES)

    def above(self) -> "Evidence":
        """The same from the paper's one T/alpha to 1, where a mode is as wide as the ramp."""
        return replace(self, t_min=PAPER_T, t_max=1)

    def recall(self, test: Callable[["Evidence"], _Found]) -> _Found:
        """What a test finds. It runs again only if something that it has read has changed."""
        used = self._known.setdefault(test, set())
        if self._state(test, used) not in self._known:
            self._used.clear()
            found = test(self)
            used |= self._used
            self._known[self._state(test, used)] = found, self.tables
        return self._known[self._state(test, used)][0]

    def _state(self, test: object, used: set[str]) -> tuple[Any, ...]:
        """All that can change the outcome of a test that reads these tables, or the range."""
        read = {n: (self.t_min, self.t_max) if n == RANGE else id(self.tables[n]) for n in used}
        return test, self.haste, frozenset(read.items())

    def _made(self, make: Callable[[pd.DataFrame], _Found], table: str) -> _Found:
        """What `make` makes of a table, worked out once for all the readings that share it."""
        key = make, id(rows := self[table])
        if key not in self._known:
            self._known[key] = make(rows), rows
        return self._known[key][0]

    def require(self, view: str, names: Collection[str]) -> None:
        """Leave the claim untested unless a table has all these gradients."""
        present = self._made(_gradients, view)
        absent = [name for name in names if name not in present]
        needs(not absent, f"The config leaves out {listed(absent)}.")

    def loc(self, view: str, names: Collection[str] = BUILTIN, whole: bool = False) -> pd.DataFrame:
        """loc by T/alpha (rows) and gradient (columns), in the paper's range unless `whole`."""
        self.require(view, names)
        t, by_gradient = self._made(_locs, view)
        values = np.transpose([by_gradient[name] for name in names])
        kept = ~np.isnan(values).any(axis=1)
        if not whole:
            self._used.add(RANGE)
            low, high = self.t_min * (1 - 1e-9), self.t_max * (1 + 1e-9)
            kept &= (t >= low) & (t <= high)
            if kept.sum() < 5 or t[kept][0] > 2 * low or t[kept][-1] < high / 2:
                ends = f"{short(self.t_min)} to {short(self.t_max)}"
                raise NotTestedError(f"The {view} sweep has too few points for T/α from {ends}.")
        return pd.DataFrame(values[kept], t[kept], _labels(*names))

    def modes(self, names: Collection[str], t: float) -> pd.DataFrame:
        """The monotonic slope g'(X0) and loc (columns) by gradient (rows), at one T/alpha."""
        self.require("monotonic", names)
        found = self._made(_slopes, "slopes")
        points = np.array([found.get(("monotonic", n, t), [np.nan] * 2) for n in names], float)
        needs(not np.isnan(points).any(), f"The slope fit has no modes at T/α = {short(t)}.")
        return pd.DataFrame(points, _labels(*names), _labels("slope", "loc"))

    def whole(self, table: str, what: str, names: Collection[str] = BUILTIN) -> pd.DataFrame:
        """The rows of these gradients, for each device or map that has them all."""
        rows = some(self[table], what)
        self.require(table, names)
        rows = rows[rows["gradient"].isin(names)]
        rows = rows[rows.groupby("name")["gradient"].transform("nunique") == len(names)]
        return some(rows, f"{what} with {listed(names)}")


@cache
def _labels(*names: str) -> pd.Index:
    """Labels for a table. pandas takes longer to make them than the table itself."""
    return pd.Index(names, dtype=object)


def _gradients(rows: pd.DataFrame) -> set[str]:
    return set(rows["gradient"].unique())


def _locs(rows: pd.DataFrame) -> tuple[Array, dict[str, Array]]:
    """A sweep's values of T/alpha in order, and each gradient's loc at them, or else NaN."""
    t, row = np.unique(rows["t_over_alpha"], return_inverse=True)
    column, names = pd.factorize(rows["gradient"])
    loc = np.full((names.size, t.size), np.nan)
    loc[column, row] = rows["loc"]
    return t, dict(zip(names, loc, strict=True))


def _slopes(rows: pd.DataFrame) -> dict[tuple[str, str, float], tuple[float, float]]:
    """The slope and loc for each view, gradient and T/alpha."""
    columns = (rows[key].tolist() for key in ("view", "gradient", "t_over_alpha", "slope", "loc"))
    return {row[:3]: row[3:] for row in zip(*columns, strict=True)}


def own_reading(tables: Mapping[str, pd.DataFrame], paper_range: Mapping[str, float]) -> Evidence:
    """The sweeps themselves, unless the config gives the paper a box or another shape."""
    swept = Evidence(tables, paper_range["t_min"], paper_range["t_max"])
    modes = tables["readings"]
    own = modes[modes["guess"] == "none"] if len(modes) else modes
    return _with_modes(swept, own) if len(own) else swept


def other_readings(ours: Evidence, known: Collection[str] = ()) -> list[Evidence]:
    """Every reading other than ours: the grid, and then other limits of slow grading."""
    found = list(_solved(ours)) if len(ours["readings"]) else []
    for each in [] if "range" in known else [ours, *found]:
        for label, factor in _FACTORS.items():
            moved = replace(each, t_min=factor * each.t_min, t_max=factor * each.t_max)
            found.append(replace(moved, changes={**each.changes, RANGE: label}))
    for label, factor in _FACTORS.items():
        found.append(replace(ours, haste=factor, changes={"limits of slow grading": label}))
    return found


def _with_modes(ours: Evidence, modes: pd.DataFrame, **tables: pd.DataFrame) -> Evidence:
    """The same results, with one reading's rows in place of the monotonic ones."""
    sweep, fit = (modes[modes["use"] == use] for use in ("sweep", "fit"))
    tables |= {"monotonic": sweep, "slopes": fit.assign(view="monotonic")}
    tables["gradients"] = modes.drop_duplicates("gradient")
    return replace(ours, tables={**ours.tables, **tables})


def _solved(ours: Evidence) -> Iterator[Evidence]:
    """The other shapes, detunings and boxes, and their combinations."""
    modes, samples = ours["readings"], ours["reading_approximations"]
    approximations = dict(list(samples.groupby("reading"))) if len(samples) else {}
    on_line = {"shape convention", "detuning"}
    if len(samples) and samples["guess"].str.contains("trigonometric").any():
        on_line.add("trigonometric shape")
    others = modes[modes["guess"] != "none"]
    for (guesses, labels), own in others.groupby(["guess", "reading"], sort=False):
        changes = dict(zip(str(guesses).split("; "), str(labels).split("; "), strict=True))
        # The approximations are those of one gradient on the line, so some guesses leave them be.
        label = "; ".join(value for guess, value in changes.items() if guess in on_line)
        approximated = approximations.get(label, ours["approximations"])
        yield _with_modes(replace(ours, changes=changes), own, approximations=approximated)
