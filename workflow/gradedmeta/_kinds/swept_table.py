"""Reading a sweep: its files in order of the parameter, and a table that holds several values."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from gradedmeta._base.dimensions import read_unit
from gradedmeta._base.errors import InputError, naming
from gradedmeta._base.types import Array, Indices
from gradedmeta._base.typography import NUMBER, quoted
from gradedmeta._files.tables.header import Header, Vocabulary
from gradedmeta._files.tables.headings import Glossary
from gradedmeta._files.tables.lines import split_table
from gradedmeta._files.tables.numerals import read_columns
from gradedmeta._files.tables.reader import only_table
from gradedmeta._kinds.swept import DataFile, quantity_in, read_value

_IMAGINARY = re.compile(rf"(?m)(^|[,;\t]|  )(-?)(?=\d)({NUMBER}i)\b")
_SPACED_SIGN = re.compile(r"(?<=[\d.]) ?([-+]) ?(?=[\d.]+(?:[eE][-+]?\d+)?[ij]\b)")
# What one file holds, given the parameter's name and a list for remarks.
_Reader = Callable[[DataFile, str, list[str]], Iterable[Any]]


def in_order(files: Sequence[DataFile], name: str, read: _Reader, remarks: list[str]) -> list[Any]:
    """All that `read` finds, by rising parameter. Each has a `label`, `value` and `quantity`."""
    cells: list[Any] = []
    for file in files:
        found: list[str] = []
        with naming(file.file):
            cells += read(file, name, found)
        remarks += [f"{file.file}: {each}" for each in found]
    cells.sort(key=lambda cell: cell.value)
    for one, other in pairwise(cells):
        if one.quantity.unit != other.quantity.unit:
            raise InputError(
                f"{name} is in {one.quantity.unit or 'no unit'} for {one.label}, but in "
                f"{other.quantity.unit or 'no unit'} for {other.label}. Give all its values a unit "
                "of one sort."
            )
        if np.isclose(one.value, other.value, rtol=1e-9, atol=0):
            raise InputError(f"{one.label} and {other.label} have the same {name}. Keep one.")
    return cells


class SweptTable:
    """One column is the parameter, unless its value is given beside the file.

    `names` are the headings of the other columns, by their places.
    """

    def __init__(
        self, file: DataFile, name: str, is_known: Callable[[str], object], remarks: list[str]
    ) -> None:
        """The header is a line with a heading that `is_known`, and if possible one for each."""

        def score(header: Header, width: int) -> int:
            known = [1 if read_unit(each) else 2 for each in header.names if is_known(each)]
            fit = 1 + 2 * (len(header.names) == width) + 3 * any(map(is_parameter, header.names))
            return max(known, default=0) * fit

        def is_parameter(typed: str) -> bool:
            heading = glossary.read(typed)
            is_first = [word.meaning for word in heading.words[:1]] == ["parameter"]
            return is_first and not heading.unknown

        glossary = Glossary({"parameter": "_".join(map(re.escape, name.split("_")))}, read_unit)
        # COMSOL leaves out a real part of 0, which the reader of numbers needs.
        text = _IMAGINARY.sub(lambda z: f"{z[1]}0{z[2] or '+'}{z[3]}", file.contents)
        # With no spaces and no i, a complex number counts as one while the columns are found.
        split = split_table(_SPACED_SIGN.sub(r"\1", text))
        self._table = table = only_table(split, Vocabulary(score, read_unit))
        if not table.names or not table.rows:
            raise InputError("no line names the columns over rows of numbers. Add a header.")
        remarks += table.remarks
        self._remarks, self._label = remarks, f"{file.file} at {name}"
        self.names = {place: table.heading(place) for place in range(len(table.names))}
        for place, typed in self.names.items():
            if is_parameter(typed):
                self.quantity = quantity_in(unit := "".join(glossary.read(typed).units))
                self._values = self.numbers(place).real * (self.quantity.size_of(unit) or 1)
                del self.names[place]
                return
        if file.value is None:
            raise InputError(
                f"no column is headed {name!r}, with perhaps a unit as in '{name} (mm)'. Correct "
                f"'graded', or the heading. The columns are "
                f"{', '.join(map(quoted, table.names[:8]))}."
            )
        value, self.quantity = read_value(file.value)
        self._values = np.full(len(table.rows), value)

    def numbers(self, place: int) -> Array:
        """One column, which is complex only if an entry is."""
        name = quoted(self._table.names[place])
        return np.array(read_columns(self._table, {name: place}, may_be_complex=[name])[0])

    def pass_over(self, place: int) -> None:
        """Say that a column is not read, unless it is the same throughout."""
        if len({*self._table.column(place)}) > 1:
            self._remarks.append(f"column {quoted(self.names[place])} is not read.")

    def groups(self) -> Iterator[tuple[str, float, Indices]]:
        """For each value of the parameter: a label for messages, the value in SI, and its rows."""
        for value in np.unique(self._values).tolist():
            yield f"{self._label} = {value:.6g}", value, np.flatnonzero(self._values == value)
