"""A device as a table: a row for each part, from the face that the wave enters."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from gradedmeta._base.errors import InputError
from gradedmeta._base.units import FREQUENCY, PLAIN, Quantity

# What a user or an optimiser states of the parts, by the columns' names. Each array is
# (parts, cases or 1), in SI. An empty entry is NaN, or "" in a column of text.
Given = Mapping[str, NDArray]

_NUDGE = 1e-6  # of a column's largest value, or in SI if it is 0 throughout
ROUNDED = 1.3e-4  # m, by which rounding to 0.1 mm or to 0.01 in may move a length
_QUALITY_NAMES = "Q", "Q factor", "quality factor"
_TUNING_NAMES = "freq", "resonance", "resonance frequency", "resonant frequency"


@dataclass(frozen=True, eq=False)
class Column:
    """One column of the table that users read and write.

    role      means
    free      the part has this value, and a design may vary it
    derived   it follows from the others, and is only checked against them
    counter   it numbers the rows, and is ignored
    label     text or a number that names something, such as a medium or a cell
    """

    name: str
    quantity: Quantity = PLAIN  # which gives its SI unit, and the others that users may type
    lowest: float = -math.inf
    highest: float = math.inf
    role: Literal["free", "derived", "counter", "label"] = "free"
    is_text: bool = False
    may_be_empty: bool = False
    title: str | None = None  # commands print only titled, graded and varied columns
    aliases: tuple[str, ...] = ()  # other names that a table may give it, besides the title
    # For a derived value: how far, relatively, an earlier release's model may have put it.
    revised: float = 0.0

    @property
    def unit(self) -> str:
        """The SI unit of its values."""
        return self.quantity.unit

    @property
    def words(self) -> str:
        """What a sentence calls it."""
        return self.title or self.name.replace("_", " ")

    @property
    def heading(self) -> str:
        """The name with its unit, as in `thickness_m`."""
        return self.name + self.quantity.suffix


TUNING = Column("frequency", FREQUENCY, 1e-7, 1e20, title="tuning", aliases=_TUNING_NAMES)
QUALITY = Column("quality", PLAIN, 1e-2, 1e12, may_be_empty=True, aliases=_QUALITY_NAMES)


@dataclass(frozen=True, eq=False)
class Parts:
    """The values that a kind's solver needs, each an array (parts, cases or 1) in SI.

    A *case* is one variant of the device, such as one gradient or one sample with errors. Values
    are complex only while they are being differentiated.
    """

    values: Mapping[str, NDArray]

    @classmethod
    def filled(cls, given: Given, own: Mapping[str, NDArray | float], count: int) -> "Parts":
        """`count` parts with each value that the material has as its `own`, unless it is given."""
        return cls({name: given_or(given, name, value, count) for name, value in own.items()})

    def __getitem__(self, name: str) -> NDArray:
        return self.values[name]

    def __len__(self) -> int:
        return len(next(iter(self.values.values())))

    @property
    def cases(self) -> int:
        """How many variants of the device the table holds."""
        return max(column.shape[1] for column in self.values.values())

    def of_cases(self, chosen: Any) -> "Parts":
        """The cases that a slice or a list of indices picks. A value that all share stays one."""
        varied = (name for name, column in self.values.items() if column.shape[1] != 1)
        return self.replaced({name: self.values[name][:, chosen] for name in varied})

    def of_rows(self, chosen: slice) -> "Parts":
        """A run of the parts."""
        return Parts({name: column[chosen] for name, column in self.values.items()})

    def flipped(self) -> "Parts":
        """The same rows, the last first."""
        return self.of_rows(slice(None, None, -1))

    def nudged(self, name: str) -> tuple["Parts", "Parts", NDArray]:
        """For a central difference: one value raised in every part, then lowered, and the step."""
        step = _NUDGE * (np.abs(self[name]).max() or 1.0) + 0 * self[name]
        above, below = (self.replaced({name: self[name] + move}) for move in (step, -step))
        return above, below, step

    def replaced(self, changes: Mapping[str, NDArray]) -> "Parts":
        """The same table with some columns changed."""
        return Parts({**self.values, **changes})


class Clearance(NamedTuple):
    """A rule that keeps parts apart. `room` is (parts, cases or 1), in metres, and 0 or more."""

    column: str  # the name of the one to change
    room: NDArray
    fault: str  # what is wrong where the room is negative, and what to do
    allowed: float = 0.0  # in m, by which a table may miss a rule that only designs must keep
    rounding: float = 0.0  # in m, by which one that was rounded may miss it, with a warning


class EntryError(InputError):
    """One entry of a table is wrong. Whoever read the table adds its name and the row's number."""

    def __init__(self, part: int, column: str, problem: str) -> None:
        super().__init__(f"part {part + 1}, {column}: {problem}")
        self.part, self.column, self.problem = int(part), column, problem


def given_or(given: Given, name: str, default: NDArray | float, count: int) -> NDArray:
    """A column of `count` parts, with the material's value wherever the table has none."""
    defaults = np.full((count, 1), default)
    if name not in given:
        return defaults
    return np.where(np.isnan(given[name]), defaults, given[name])
