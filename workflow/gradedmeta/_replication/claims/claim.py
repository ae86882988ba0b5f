"""What a claim is, and the view of the results that it is judged on."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from typing import Literal

import pandas as pd

from gradedmeta._gradients.builtin import BUILTIN
from gradedmeta._replication.formats import listed, short

Verdict = Literal["reproduced", "partly", "corrected", "not reproduced", "not tested"]
Finding = tuple[Verdict, str]


class NotTestedError(Exception):
    """The results lack what a claim is about. The message says what."""


@dataclass(frozen=True)
class Evidence:
    """The result tables by name, and the range of T/alpha that the paper seems to have used."""

    tables: Mapping[str, pd.DataFrame]
    t_min: float
    t_max: float

    def __getitem__(self, name: str) -> pd.DataFrame:
        return self.tables[name]

    def require(self, view: str, names: Collection[str]) -> None:
        present = set(self[view]["gradient"])
        if absent := [name for name in names if name not in present]:
            raise NotTestedError(f"The config leaves out {listed(absent)}.")

    def loc(self, view: str, names: Collection[str] = BUILTIN, whole: bool = False) -> pd.DataFrame:
        """loc by T/alpha (rows) and gradient (columns), in the paper's range unless `whole`."""
        self.require(view, names)
        table = self[view].pivot(index="t_over_alpha", columns="gradient", values="loc")
        table = table[list(names)].dropna()
        if whole:
            return table
        low, high = self.t_min * (1 - 1e-9), self.t_max * (1 + 1e-9)
        inside = table.loc[low:high]
        if len(inside) < 5 or inside.index[0] > 2 * low or inside.index[-1] < high / 2:
            raise NotTestedError(
                f"The {view} sweep has too few points for T/α from {short(self.t_min)} to "
                f"{short(self.t_max)}."
            )
        return inside


@dataclass(frozen=True)
class Claim:
    section: str
    statement: str
    criterion: str
    test: Callable[[Evidence], Finding]


def claim(
    section: str, statement: str, criterion: str
) -> Callable[[Callable[[Evidence], Finding]], Claim]:
    return lambda test: Claim(section, statement, criterion, test)


def graded(fully: object, partly: object = False) -> Verdict:
    return "reproduced" if fully else "partly" if partly else "not reproduced"


def amended(as_printed: object, as_corrected: object) -> Verdict:
    return "reproduced" if as_printed else "corrected" if as_corrected else "not reproduced"
