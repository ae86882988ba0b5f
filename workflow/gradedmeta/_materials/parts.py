"""A user's table of parts, from a file or a DataFrame, checked against its material."""

import re
from decimal import Decimal
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gradedmeta._base.errors import InputError
from gradedmeta._base.prefixes import with_unit
from gradedmeta._base.typography import plain_minus, quoted
from gradedmeta._base.units import is_plain, without_fraction
from gradedmeta._files.tables.delimited import is_number_like, is_numeral
from gradedmeta._files.tables.header import Header, Vocabulary
from gradedmeta._files.tables.numerals import read_columns
from gradedmeta._files.tables.reader import Table, opened_table
from gradedmeta._materials.agreement import half_last_digit, require_agreement
from gradedmeta._materials.columns import (
    PartsHeading,
    find_column,
    glossary_of,
    meant_heading,
    out_of_range,
    read_heading,
    size_of_unit,
    unknown_column,
)
from gradedmeta._materials.slips import likely_slips, unit_from_titles
from gradedmeta._waves.kind import Kind
from gradedmeta._waves.parts import Column, EntryError, Parts

_EMPTY = {"", "nan", "na", "n/a", "none", "null", "-"}
_NOTES = re.compile(r"(?i)remarks?|notes?|comments?|description|label|part[ _](?:no|number)\.?|id")


def read_parts(kind: Kind, source: Any) -> Parts:
    """The parts in a table. A column that is left out takes the material's value."""
    is_unit = glossary_of(tuple(kind.columns)).is_unit
    vocabulary = Vocabulary(partial(_score, kind), is_unit, is_list=True)
    with opened_table(source, vocabulary, "parts") as table:
        return _parts_in(kind, table)


def _score(kind: Kind, header: Header, width: int) -> int:
    """2 for each heading of this kind, and 1 for each that only starts with a column's name."""
    points = sum(
        2 if read_heading(kind, name) else find_column(kind, name) is not None
        for name in header.names
    )
    # A sentence may hold a known word, but most of a header's words are known.
    return points if points >= len(header.names) or header.separator != " " else 0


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
    headings = _headings(kind, table)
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
    doubts = dict(likely_slips(kind, table, headings, given)) | doubts
    table.remarks += [
        f"column {typed[name]}: {doubt.rstrip('.')}." for name, doubt in doubts.items()
    ]
    return parts


def _headings(kind: Kind, table: Table) -> dict[int, PartsHeading]:
    """What each of the table's columns holds, by its place. One of mere text is left out."""
    found: dict[int, PartsHeading] = {}
    for place, name in enumerate(table.names):
        where, heading = f"the header, column {quoted(name)}", read_heading(kind, name)
        if heading is None:
            if not _is_text(kind, name, table.column(place)):
                raise InputError(f"{where}: {unknown_column(kind, name)}")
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
    filled = [entry for entry in entries if entry.lower() not in _EMPTY]
    is_text = 2 * sum(map(is_number_like, filled)) < max(len(filled), 1)
    return bool(_NOTES.fullmatch(name)) or (is_text and not meant_heading(kind, name))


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
            size = unit_from_titles(kind, table, column, numbers)
            headings[place] = PartsHeading(column, size)
        # Scaled in decimal, so that 120 nm is the very same float as 1.2e-7.
        scaled = [float(Decimal(repr(each)) * Decimal(repr(size or 1.0))) for each in numbers]
        values = np.array([with_own_unit.get((place, k), each) for k, each in enumerate(scaled)])
        is_outside = (values < column.lowest) | (values > column.highest)
        if column.role != "derived" and is_outside.any():
            part = int(is_outside.argmax())
            raise EntryError(part, column.name, out_of_range(column, values[part]))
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
    if text.lower() not in _EMPTY:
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
