"""A table's row as a list of entries, and which of them look like numbers."""

import re

from gradedmeta._base.typography import quoted

# A row's number in the file, and its entries.
Line = tuple[int, list[str]]

_NUMERAL = re.compile(r"[-+]?(?:[0-9]+(?:[.,][0-9]+)*\.?|\.[0-9]+)(?:[eEdD][-+]?[0-9]+)?")
_NUMBER_LIKE = re.compile(r"\W*(?:\d|[OoIl](?:[.,]?\d|$)|(?i:nan?|inf|n/a)$)|#[A-Z]")


def is_empty(entry: str) -> bool:
    return entry.lower() in ("", "nan", "na", "n/a", "none", "null", "-")


def is_numeral(entry: str) -> bool:
    return _NUMERAL.fullmatch(entry) is not None


def count_numerals(entries: list[str]) -> int:
    return sum(map(is_numeral, entries))


def is_all_numbers(entries: list[str]) -> bool:
    """Whether a row holds two numbers or more, and nothing else."""
    return count_numerals(entries) == sum(map(bool, entries)) > 1


def is_number_like(entry: str) -> bool:
    """Whether the entry is a number, perhaps with a unit, or what a slip of the finger leaves."""
    return _NUMBER_LIKE.match(entry) is not None


def is_data(entries: list[str]) -> bool:
    """Whether a row is one of numbers. A mistyped one counts, so that it is not skipped."""
    filled = [entry for entry in entries if entry]
    if len(filled) < 2:
        return False
    return is_numeral(filled[0]) or 2 * sum(map(is_number_like, filled)) > len(filled)


def shown(row: Line) -> str:
    """A row for a message."""
    return quoted(" | ".join(row[1]))
