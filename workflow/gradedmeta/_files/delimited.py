"""The lines of a table split into entries, whatever separates them."""

import csv
import re
from typing import NamedTuple

from gradedmeta._base.errors import InputError
from gradedmeta._files.typography import CURLY_QUOTES, plain_minus, without_debris

MAX_ROWS = 100_000
MAX_TITLE_ROWS = 1_000
MAX_ROW_LENGTH = 10_000
MAX_LONG_ROWS = 3  # for a table that runs along its rows
TOO_MANY_ROWS = f"the table has more than {MAX_ROWS:,} rows. Thin it out or average it."

# A row's number in the file, and its entries.
Line = tuple[int, list[str]]

# The comma is last, since beside any other separator it is a decimal mark.
_SEPARATORS = (";", "\t", "|", " ", ",")
_NUMERAL = re.compile(r"[-+]?(?:[0-9]+(?:[.,][0-9]+)*\.?|\.[0-9]+)(?:[eEdD][-+]?[0-9]+)?")
# A spreadsheet's #N/A or #DIV/0! is a faulty value, and must not vanish as a comment.
COMMENT = re.compile(r"\s*(?:#(?!N/A|NV\b|[A-Z/0]+[!?]|#{3,}[,;\t]\s*[-\d])|%|//)")
_END_COMMENT = re.compile(r"(?<=[\d,;])\s+#(?:\s[^\"]*|[^,;\t\"]*)$")
# Between spaces, quotes hold an entry together and a unit in brackets stays with its name.
_SPACED_ENTRY = re.compile(r'"[^"]*"|\S+(?:\s+(?:\([^()]*\)|\[[^\[\]]*\]|/\s+\S+))?')


class SplitText(NamedTuple):
    rows: list[Line]
    comments: list[tuple[int, str]]
    separator: str


def split_table(text: str) -> SplitText:
    """The rows that hold anything, and apart from them the comments."""
    text = plain_minus(without_debris(text))
    if not text.isascii():
        text = re.sub(f"[{CURLY_QUOTES}]", '"', text)
    # The generous factor leaves room for blank rows; the exact count comes later.
    if text.count("\n") > 10 * MAX_ROWS:
        raise InputError(TOO_MANY_ROWS)
    lines, comments = [], []
    long_rows = 0
    for number, line in enumerate(text.split("\n"), 1):
        long_rows += len(line) > MAX_ROW_LENGTH
        if long_rows > MAX_LONG_ROWS or len(line) > 30 * MAX_ROWS:
            raise InputError(f"row {number} is too long. Put each point on a row of its own.")
        if comment := COMMENT.match(line):
            comments.append((number, line[comment.end() :]))
        elif line.strip(' \t,;|"'):
            lines.append((number, _END_COMMENT.sub("", line) if "#" in line else line))
            if len(lines) > MAX_ROWS + MAX_TITLE_ROWS:
                raise InputError(TOO_MANY_ROWS)
    sample = [line for _, line in lines[:: len(lines) // 50 + 1]]
    separator = max(_SEPARATORS, key=lambda candidate: _rows_explained(sample, candidate))
    if not _rows_explained(sample, separator):  # Still split it, to name the entry at fault.
        separator = max(_SEPARATORS, key="".join(sample).count)
    rows = [(number, entries) for number, line in lines if (entries := split_row(line, separator))]
    return SplitText(rows, comments, separator)


def split_row(line: str, separator: str) -> list[str]:
    """The entries without quotes or padding, up to the last one that holds anything."""
    if separator == " ":
        entries = _SPACED_ENTRY.findall(line) if re.search(r'["(\[/]', line) else line.split()
    elif '"' in line and len(line) < csv.field_size_limit():
        # One line at a time, so that an unclosed quote cannot swallow the rows below.
        entries = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    else:
        entries = line.split(separator)
    entries = [entry.strip(" \t\"'") for entry in entries]
    while entries and not entries[-1]:
        entries.pop()
    return entries


def is_numeral(entry: str) -> bool:
    return _NUMERAL.fullmatch(entry) is not None


def count_numerals(entries: list[str]) -> int:
    return sum(map(is_numeral, entries))


def _rows_explained(lines: list[str], separator: str) -> int:
    """How many lines the separator splits into two numbers or more."""
    return sum(count_numerals(split_row(line, separator)) >= 2 for line in lines)
