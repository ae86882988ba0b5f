"""A user's table of parts, from a file or a DataFrame, checked against its material."""

import re
from collections.abc import Iterator, Mapping
from decimal import Decimal
from functools import partial
from itertools import compress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gradedmeta._base.errors import InputError
from gradedmeta._base.prefixes import with_unit
from gradedmeta._base.typography import plain_minus, quoted
from gradedmeta._base.units import is_plain, without_fraction
from gradedmeta._files.tables.entries import is_empty, is_numeral
from gradedmeta._files.tables.headings import FILLER, Glossary, UndeclaredError
from gradedmeta._files.tables.numerals import read_columns, thousands_doubt
from gradedmeta._files.tables.reader import Table, opened_table
from gradedmeta._kinds.schema import overdamped
from gradedmeta._materials.agreement import half_last_digit, require_agreement
from gradedmeta._materials.columns import PartsHeading, headings_of, size_of_unit, vocabulary_of
from gradedmeta._waves.kind import Kind
from gradedmeta._waves.parts import Column, EntryError, Given, Parts

_FAR = 12  # times the material's own value; an inch that is read as a metre is 39
_ALL_COLUMNS = "dim(?:ension)?s? sizes? lengths? measure(?:ment)?s? values? ma(?:ß|ss)e are"
_FILLERS = "all given note units? unless otherwise stated alle"


def read_parts(kind: Kind, source: Any) -> Parts:
    """The parts in a table. A column that is left out takes the material's value."""
    with opened_table(source, vocabulary_of(kind), "parts") as table:
        return _parts_in(kind, table)


def _parts_in(kind: Kind, table: Table) -> Parts:
    """The parts, with a remark for each guess."""
    if not table.names and (table.rows or table.titles):
        known = ", ".join(column.heading for column in kind.columns)
        raise InputError(
            f"no line names the columns. Start the table with a header, from: {known}."
        )
    if not table.rows:
        raise InputError("the table has no rows. Give a row for each part.")
    if len(table.rows) > (most := kind.most_cells * kind.parts_per_cell):
        raise InputError(f"there are over {most:,} rows, the limit. Use fewer parts.")
    headings = headings_of(kind, table)
    typed = {heading.column.name: table.names[place] for place, heading in headings.items()}
    try:
        given, digits = _values(kind, table, headings)
        parts = kind.parts(len(table.rows), given)
        _require_fit(kind, parts, table)
        doubts = require_agreement(kind, parts, given, digits)
    except EntryError as error:
        column = typed.get(error.column) or kind.column(error.column).heading
        where = f"row {table.rows[error.part][0]}, column {column}"
        raise InputError(f"{where}: {error.problem.rstrip('.')}.") from None
    for name, doubt in (dict(_likely_slips(kind, table, headings, given)) | doubts).items():
        table.remarks.append(f"column {typed[name]}: {doubt.rstrip('.')}.")
    return parts


def _values(
    kind: Kind, table: Table, headings: dict[int, PartsHeading]
) -> tuple[dict[str, NDArray], dict[str, float]]:
    """By each column's name: its values (parts, 1), and half its last digit as typed, in SI."""
    given: dict[str, NDArray] = {}
    numeric, with_own_unit = {}, {}
    rows = [(number, list(entries)) for number, entries in table.rows]
    for place, (column, _) in headings.items():
        entries = table.column(place)
        if column.role == "counter":
            _require_numbers(column, entries)
        elif column.is_text:
            given[column.name] = np.array(entries, dtype=object)[:, None]
        else:
            numeric[f"column {table.names[place]}"] = place
            # What is no bare number is read here, and a 0 stands in for it when the rest are read.
            for part, entry in enumerate(map(plain_minus, entries)):
                if not (is_numeral(entry) or is_plain(entry)):
                    with_own_unit[place, part], entry = _entry(column, part, entry), "0"
                rows[part][1][place] = entry if is_numeral(entry) else without_fraction(entry)
    digits = {}
    columns = read_columns(Table(rows, table.separator), numeric)
    for place, numbers in zip(numeric.values(), columns, strict=True):
        column, size = headings[place]
        if size is None and column.unit and any(numbers):
            size = _title_unit(kind, table, column, numbers)
            headings[place] = PartsHeading(column, size)
        # Scaled in decimal, so that 120 nm is the very same float as 1.2e-7.
        scaled = [float(Decimal(repr(each)) * Decimal(repr(size or 1.0))) for each in numbers]
        values = np.array([with_own_unit.get((place, k), each) for k, each in enumerate(scaled)])
        is_outside = (values < column.lowest) | (values > column.highest)
        if column.role != "derived" and is_outside.any():
            part = int(is_outside.argmax())
            raise EntryError(part, column.name, headings[place].out_of_range(values[part]))
        given[column.name] = values[:, None]
        digits[column.name] = half_last_digit(table.column(place), values)
    return given, digits


def _require_numbers(counter: Column, entries: list[str]) -> None:
    """Refuse anything but row numbers in the column that is ignored, such as the media's names."""
    for part, entry in enumerate(entries):
        if entry and not re.fullmatch(r"[0-9]+(?:[.,]0*)?", entry):
            problem = (
                f"this column only numbers the rows, but holds {quoted(entry)}. Remove it, or if "
                "it names the layers' media, head it 'material'"
            )
            raise EntryError(part, counter.name, problem)


def _entry(column: Column, part: int, text: str) -> float:
    """An entry that is empty, as NaN, or that has a unit of its own, in SI."""
    if not is_empty(text):
        try:
            return column.quantity.parse(text)
        except ValueError as error:
            raise EntryError(part, column.name, str(error)) from None
    if not column.may_be_empty:
        raise EntryError(part, column.name, "the entry is empty. Fill it in, or remove the column")
    return np.nan


def _require_fit(kind: Kind, parts: Parts, table: Table) -> None:
    """Refuse parts that break a clearance by more than rounding would."""
    for rule in kind.clearances(parts):
        missed = -np.broadcast_to(rule.room, (len(parts), 1))[:, 0]
        if (is_tight := ~(missed <= max(rule.allowed, rule.rounding))).any():
            raise EntryError(int(is_tight.argmax()), rule.column, rule.fault)
        if missed.max() > rule.allowed:
            table.remarks.append(
                f"row {table.rows[missed.argmax()][0]} misses a rule by "
                f"{with_unit(missed.max(), 'm', 2)}, which is taken for rounding: {rule.fault}."
            )


def _title_unit(kind: Kind, table: Table, column: Column, numbers: list[float]) -> float | None:
    """The size in SI of the unit that a title gives a column whose heading has none."""
    terms = {"subject": f"{_ALL_COLUMNS} {column.name.split('_')[-1]}s?", FILLER: _FILLERS}
    glossary = Glossary(terms, partial(size_of_unit, column))
    try:
        size, is_declared = glossary.unit_in_titles([t.text for t in table.titles], ["subject"])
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


def _own_size(kind: Kind, column: Column, count: int) -> float:
    """The largest value that the material itself gives the column in so many parts, or else 0."""
    parts = kind.parts(max(count, kind.parts_per_cell), {})
    if (own := parts.values.get(column.name)) is None:
        own = kind.table(parts.of_rows(slice(100))).get(column.heading, [None])
    return float(np.nan_to_num(np.array(own, dtype=float)).max())


def _likely_slips(
    kind: Kind, table: Table, headings: Mapping[int, PartsHeading], given: Given
) -> Iterator[tuple[str, str]]:
    """Each column that can be solved but is probably not meant so: its name, and a sentence."""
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
