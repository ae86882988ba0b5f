"""A kind's columns as users name them, with any unit: in a heading, or in a design's bounds."""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from gradedmeta._base import units
from gradedmeta._base.errors import InputError, naming
from gradedmeta._base.typography import misspelling_of, quoted
from gradedmeta._files.tables.entries import is_empty, is_number_like
from gradedmeta._files.tables.header import Header, Vocabulary
from gradedmeta._files.tables.headings import Glossary
from gradedmeta._files.tables.reader import Table
from gradedmeta._waves.kind import Kind
from gradedmeta._waves.parts import Column

_NOTES = re.compile(r"(?i)remarks?|notes?|comments?|description|label|part[ _](?:no|number)\.?|id")


class PartsHeading(NamedTuple):
    """A column, and the size in SI of the unit that its heading gives, if it gives one."""

    column: Column
    unit_size: float | None

    def out_of_range(self, value: float) -> str:
        """What to say of a value in SI that the column cannot take."""
        column, unit = self.column, f" {self.column.unit}".rstrip()
        return (
            f"{value:.6g}{unit} is out of range. It must be at least {column.lowest:g} and at most "
            f"{column.highest:g}{unit}."
        )


@lru_cache(16)
def _glossary_of(columns: tuple[Column, ...]) -> Glossary:
    """Each column's name stands for all that it is called."""
    terms = {
        column.name: " ".join(
            "_".join(re.findall(r"[^\W_]+|/", name))
            for name in (column.name, column.title or "", *column.aliases)
        )
        for column in columns
    }
    return Glossary(terms, lambda unit: any(size_of_unit(each, unit) for each in columns))


def _find_column(kind: Kind, typed: str) -> Column | None:
    """The column with a name that the text starts with."""
    first = _glossary_of(tuple(kind.columns)).read(typed).words[:1]
    # Two of a user's parameters may differ only in their letter case.
    names = [name for word in first for name in word]
    return next((each for name in names for each in kind.columns if each.name == name), None)


def size_of_unit(column: Column, unit: str) -> float | None:
    """The size in SI of a unit as a heading spells it, or None if the column has no such unit."""
    if f"{column.name}_{re.sub(r'[ _.-]+', '_', unit.lower())}" == column.heading:
        return 1.0
    size_of = column.quantity.size_of
    return None if column.is_text else size_of(unit) or size_of(unit.replace("_", "/"))


def _read_heading(kind: Kind, typed: str) -> PartsHeading | None:
    """`thickness_m`, `thickness (nm)`, `Thickness [nm]`, `thickness / nm` or `thickness_nm`.

    None if it names no column, or no unit of that column.
    """
    if exact := [column for column in kind.columns if column.heading == typed != column.name]:
        return PartsHeading(exact[0], 1.0)
    _, words = heading = _glossary_of(tuple(kind.columns)).read(typed)
    column = _find_column(kind, typed)
    if column is None or len(words) > 1 + len(heading.units[:1]):
        return None
    size = size_of_unit(column, heading.units[0]) if heading.units else None
    return PartsHeading(column, size) if size or not heading.units else None


def vocabulary_of(kind: Kind) -> Vocabulary:
    """How to find the header of a table of this kind's parts."""

    def score(header: Header, width: int) -> int:
        """2 for each heading of this kind, and 1 for each that only starts with a column's name."""
        names = header.names
        points = sum(2 if _read_heading(kind, n) else bool(_find_column(kind, n)) for n in names)
        # A sentence may hold a known word, but most of a header's words are known.
        return points if points >= len(names) or header.separator != " " else 0

    return Vocabulary(score, _glossary_of(tuple(kind.columns)).size_of, is_list=True)


def headings_of(kind: Kind, table: Table) -> dict[int, PartsHeading]:
    """What each of the table's columns holds, by its place. One of mere text is left out."""
    found: dict[int, PartsHeading] = {}
    for place, name in enumerate(table.names):
        where, heading = f"the header, column {quoted(name)}", _read_heading(kind, name)
        if heading is None:
            if not _is_text(kind, name, table.column(place)):
                raise InputError(f"{where}: {_unknown_column(kind, name)}")
            table.remarks.append(
                f"column {quoted(name)} is none of the material's, and is passed over."
            )
            continue
        if any(heading.column == other.column for other in found.values()):
            raise InputError(f"{where}: {heading.column.name} is given twice. Keep one column.")
        if (unit := table.unit(place)) and heading.column.role in ("free", "derived"):
            size = size_of_unit(heading.column, unit)
            if size is None or heading.unit_size not in (None, size):
                raise InputError(
                    f"{where}: the unit {quoted(unit)} under it does not fit. Correct it."
                )
            heading = heading._replace(unit_size=size)
        found[place] = heading
    return found


def _is_text(kind: Kind, name: str, entries: list[str]) -> bool:
    """Whether an unknown column holds remarks, and is not a misspelt one that matters."""
    filled = [entry for entry in entries if not is_empty(entry)]
    is_text = 2 * sum(map(is_number_like, filled)) < max(len(filled), 1)
    return bool(_NOTES.fullmatch(name)) or (is_text and not _meant_heading(kind, name))


def _meant_heading(kind: Kind, typed: str) -> str | None:
    """The heading with its name spelt right and its own unit kept, if it is a slip for one."""
    names = [column.name for column in kind.columns]
    for word in reversed([*re.finditer(r"[^\W_]+", typed)]):
        name = misspelling_of(typed[: word.end()], names)
        if name and _read_heading(kind, name + typed[word.end() :]):
            return name + typed[word.end() :]
    return None


def _unknown_column(kind: Kind, typed: str) -> str:
    """Why a heading was not understood, and what to do."""
    if (found := _find_column(kind, typed)) and found.unit:
        names = ", ".join(found.quantity.units)
        return f"the unit of {found.name} is not understood. Use one of {names}."
    meant = _meant_heading(kind, typed)
    advice = f"Did you mean {meant}?" if meant else "Remove it, or rename it."
    headings = ", ".join(column.heading for column in kind.columns)
    return f"this material has no such column. {advice} Its columns are {headings}."


def read_free_heading(kind: Kind, typed: Any, key: str) -> PartsHeading:
    """A column that a design or a grading may change. `key` is the argument that names it."""
    heading = _read_heading(kind, str(typed))
    if heading is None or heading.column.role != "free":
        why = "follows from the others, or is no number" if heading else "is unknown"
        free = ", ".join(column.name for column in kind.columns if column.role == "free")
        raise InputError(f"{key} {quoted(str(typed))}: this column {why}. Choose from {free}.")
    return heading


def read_pair(heading: PartsHeading, pair: Any, where: str) -> tuple[float, float]:
    """Two values of a column, in SI."""
    if isinstance(pair, str | Mapping) or not np.iterable(pair) or len(ends := [*pair]) != 2:
        raise InputError(f"{where}: give a pair of values, in SI or as text with units.")
    with naming(where):
        return _bound(heading, ends[0]), _bound(heading, ends[1])


def read_bounds(kind: Kind, vary: Any) -> dict[str, tuple[float, float]]:
    """The bounds of each column that a design may vary, in SI, by the column's name."""
    if not isinstance(vary, Mapping) or not vary:
        raise InputError(
            f"vary: expected a dict from a column's name to its bounds, as in "
            f"{{{kind.graded!r}: (low, high)}}."
        )
    bounds = {}
    for typed, pair in vary.items():
        where, heading = f"vary {quoted(str(typed))}", read_free_heading(kind, typed, "vary")
        if heading.column.name in bounds:
            raise InputError(f"{where}: this column is named twice. Keep one.")
        low, high = bounds[heading.column.name] = read_pair(heading, pair, where)
        if low > high:
            first, second = pair
            raise InputError(f"{where}: {first} is above {second}. Give the lower bound first.")
    return bounds


def _bound(heading: PartsHeading, typed: Any) -> float:
    """One bound in SI. A plain number is in the heading's unit."""
    column, typed = heading.column, units.text_or_float(typed)
    value = column.quantity.parse(typed) if isinstance(typed, str) else typed
    value *= (heading.unit_size or 1) if units.is_plain(typed) else 1
    if not column.lowest <= value <= column.highest:
        raise ValueError(heading.out_of_range(value))
    return value
