"""Columns of a table of parts that can be solved as they stand, but are probably not meant so."""

import re
from collections.abc import Iterator, Mapping
from functools import partial
from itertools import compress

import numpy as np

from gradedmeta._base.units import is_plain
from gradedmeta._files.tables.headings import (
    FILLER,
    MAX_TITLES,
    Glossary,
    UndeclaredError,
    unit_in_titles,
)
from gradedmeta._files.tables.numerals import thousands_doubt
from gradedmeta._files.tables.reader import Table
from gradedmeta._kinds.schema import overdamped
from gradedmeta._materials.columns import PartsHeading, size_of_unit
from gradedmeta._waves.kind import Kind
from gradedmeta._waves.parts import Column, Given

_FAR = 12  # times the material's own value; an inch that is read as a metre is 39
_ALL_COLUMNS = "dim(?:ension)?s? sizes? lengths? measure(?:ment)?s? values? ma(?:ß|ss)e are"
_FILLERS = "all given note units? unless otherwise stated alle"


def unit_from_titles(
    kind: Kind, table: Table, column: Column, numbers: list[float]
) -> float | None:
    """The size in SI of the unit that a title gives a column whose heading has none."""
    terms = {"subject": f"{_ALL_COLUMNS} {column.name.split('_')[-1]}s?", FILLER: _FILLERS}
    glossary = Glossary(terms, size_of := partial(size_of_unit, column))
    titles = [glossary.read(title.text) for title in table.titles[-MAX_TITLES:]]
    try:
        size, is_declared = unit_in_titles(titles, size_of, ["subject"])
    except UndeclaredError as error:
        raise UndeclaredError(f"{error} Put each column's unit in its heading.") from None
    if size in (None, 1):
        return size if is_declared else None
    name, own = column.name.replace("_", " "), _own_size(kind, column, len(numbers))
    # A title may be left over from before the numbers were converted, or be about something else.
    off = np.abs(np.log(np.abs(numbers).max() * np.array([size, 1]) / own)) if own else (0, 1)
    if off[0] > max(off[1], np.log(_FAR)):
        table.remarks.append(
            f"the unit in the title does not suit the {name}, which is read in SI."
        )
        return None
    if not is_declared:
        table.remarks.append(
            f"the {name} is read in the unit that a title mentions. Put it in the heading."
        )
    return size


def _own_size(kind: Kind, column: Column, count: int) -> float | None:
    """The largest value that the material itself gives the column, in so many parts."""
    parts = kind.parts(max(count, kind.parts_per_cell), {})
    own = parts.values.get(column.name)
    if own is None:
        own = kind.table(parts.of_rows(slice(100))).get(column.heading, [None])
    largest = float(np.nan_to_num(np.array(own, dtype=float)).max())
    return largest or None


def likely_slips(
    kind: Kind, table: Table, headings: Mapping[int, PartsHeading], given: Given
) -> Iterator[tuple[str, str]]:
    """The name of each such column, with a sentence on it."""
    count = len(table.rows)
    for place, (column, size) in headings.items():
        entries = table.column(place)
        if column.role == "counter":
            numbers = [int(re.split("[.,]", entry)[0]) for entry in entries if entry]
            if numbers != sorted(numbers):
                doubt = "the numbers do not rise, and the wave meets the rows as they stand"
                yield column.name, doubt
        elif column.role != "free":
            continue
        elif column.name == "quality" and (low := overdamped(np.fmin.reduce(given["quality"])[0])):
            yield column.name, f"{low}. Convert the other rows alike"
        elif not column.unit:
            if count > 2 and np.array_equal(given[column.name][:, 0], np.arange(1, count + 1)):
                doubt = "this looks like row numbers, but is read as values. If so, remove it"
                yield column.name, doubt
        elif own := _own_size(kind, column, count):
            values = np.abs(np.nan_to_num(given[column.name][:, 0]))
            plain = values[[*map(is_plain, entries)]] if size is None else values[:0]
            if plain.any() and not 1 / _FAR < plain.max() / own < _FAR:
                far = f"with no unit it is in {column.unit}, and so far from the material's own"
                heading = f"{table.names[place]} ({column.unit})"
                yield column.name, f"{far}. Add the unit, as in '{heading}'"
            else:
                small = Table([*compress(table.rows, values < own / 32)], table.separator)
                yield from ((column.name, each) for each in thousands_doubt(small, place, np.inf))
