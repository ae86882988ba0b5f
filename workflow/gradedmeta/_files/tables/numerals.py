"""The entries of a table's columns as numbers."""

import re
import statistics
from collections.abc import Collection
from typing import Any

from gradedmeta._base.errors import InputError
from gradedmeta._base.typography import NUMBER, may_be_thousands, quoted
from gradedmeta._base.units import is_plain
from gradedmeta._files.tables.lines import MAX_ROWS, TOO_MANY_ROWS
from gradedmeta._files.tables.reader import Table

# Differences and squares of values up to this size do not overflow.
MAX_MAGNITUDE = 1e150
_COMPLEX = re.compile(rf"\(?({NUMBER})\+?(?=[-+])({NUMBER})[ij]\)?")
_BEFORE_UNIT = re.compile(r"[^-+\d.,eE]")


def read_columns(
    table: Table, places: dict[str, int], may_be_complex: Collection[str] = ()
) -> list[list[Any]]:
    """The numbers at each place. Its name stands for the column in a message.

    A column that `may_be_complex` is so only if it has an entry such as 0.1+0.2j.
    """
    if len(table.rows) > MAX_ROWS:
        raise InputError(TOO_MANY_ROWS)
    numbers = [number for number, _ in table.rows]
    columns = {name: table.column(place) for name, place in places.items()}
    for name in may_be_complex:
        found = [_COMPLEX.fullmatch(entry.replace(" ", "")) for entry in columns[name]]
        if any(found):
            columns[name] = [z[1] if z else x for z, x in zip(found, columns[name], strict=True)]
            columns[f"Im {name}"] = [z[2] if z else "0" for z in found]
    entries = [entry for column in columns.values() for entry in column]
    _refuse_thousands(numbers * len(columns), entries, table.separator)
    read = {name: _values(numbers, column, name) for name, column in columns.items()}
    return [
        [*map(complex, read[n], read[f"Im {n}"])] if f"Im {n}" in read else read[n] for n in places
    ]


def _refuse_thousands(numbers: list[int], entries: list[str], separator: str) -> None:
    """Read 1,234 as a decimal only if other numbers show that the comma is the decimal mark."""
    everything = "".join(entries)
    for mark, other in (",.", ".,"):
        # A point is in doubt only where there are signs of the decimal comma.
        if mark not in everything or (mark == "." and other not in everything and separator != ";"):
            continue
        marked = [(n, entry) for n, entry in zip(numbers, entries, strict=True) if mark in entry]
        if other not in everything and not all(may_be_thousands(entry) for _, entry in marked):
            continue
        for number, entry in marked:
            if may_be_thousands(entry):
                raise InputError(
                    f"row {number}: {quoted(entry)} could be {entry.replace(mark, '')} or "
                    f"{float(entry.replace(',', '.')):g}. Remove thousands separators, or else use "
                    "one decimal mark throughout and add a zero to the end of this number."
                )


def _values(numbers: list[int], entries: list[str], name: str) -> list[float]:
    # Fortran writes 1D-3, and Python alone would accept 1_0.
    plain = "\n".join(entries).lower().replace(",", ".").replace("d", "e").replace("_", "?")
    values = []
    for number, entry, numeral in zip(numbers, entries, plain.split("\n"), strict=False):
        try:
            value = float(numeral)
        except ValueError:
            fault = (
                f"{quoted(entry)}, which is not a plain number. Write it in decimals with no unit "
                "or thousands separator"
                if entry
                else "missing. Fill it in, check the separator"
            )
            raise InputError(
                f"row {number}: {name} is {fault}, or start the row with # to leave it out."
            ) from None
        if not abs(value) <= MAX_MAGNITUDE:
            raise InputError(
                f"row {number}: {name} is {quoted(entry)}. Give a finite number of size at most "
                f"{MAX_MAGNITUDE:g}, or remove the row."
            )
        values.append(value)
    return values


def thousands_doubt(table: Table, place: int, usual: float | None = None) -> list[str]:
    """A remark on an entry such as 1.200, if 1200 would be far nearer to the `usual` size.

    By default that is the median of the column's whole numbers, and the column is an axis. One
    that is in order as it is read, or has an entry such as 0.004, leaves no doubt.
    """
    numerals = [_BEFORE_UNIT.split(entry, 1)[0] for entry in table.column(place)]
    if usual is None:
        values = [float(each.replace(",", ".")) for each in numerals if is_plain(each)]
        in_order = values in (sorted(values), sorted(values, reverse=True))
        if in_order or any(re.fullmatch(r"0[.,]\d{3}", each) for each in numerals):
            return []
        whole = [int(numeral) for numeral in numerals if numeral.isdecimal()]
        usual = statistics.median(whole) if whole else 0
    for (row, _), numeral in zip(table.rows, numerals, strict=True):
        value = float(numeral.replace(",", ".")) if may_be_thousands(numeral) else 0
        if 0 < 32 * value < usual:
            return [
                f"row {row}: {quoted(numeral)} is read as {value:g}, but may mean "
                f"{1000 * value:g}. If so, remove the thousands separator; if not, add a zero."
            ]
    return []
