"""Finds the header, the units and the rows of a user's table, whatever the table is about.

    titles and comments
    the header, which may itself be a comment
    a row of units
    the rows
    sums and notes

All but the rows may be missing. A `Vocabulary` says which names and units the caller knows. The
entries stay text; `numerals` turns them into numbers.
"""

import math
import numbers
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from gradedmeta._base.errors import InputError, naming, warn_of
from gradedmeta._base.typography import NUMBER, quoted
from gradedmeta._files.tables.entries import (
    Line,
    count_numerals,
    is_data,
    is_number_like,
    is_numeral,
)
from gradedmeta._files.tables.header import Header, Title, Vocabulary, find_header, lines_among
from gradedmeta._files.tables.lines import SplitText, split_row, split_table
from gradedmeta._files.text import read_text

_UNNAMED = re.compile(r"|unnamed: \d+|#|no\.?|nr\.?")
_SUMMARY = re.compile(
    r"(?i)(?:grand |sub-?)?(?:totals?|totale|sums?|summe|somme|suma|gesamt|σ|∑|mean|average|avg"
    r"|mittelwert|moyenne|median|min|minimum|max|maximum)(?: \(.*\)|[.:])?"
)
_LAST_LINE = re.compile(r"(?i)end\b[a-z ]*|eo[fd]")
_ROUNDED = 2e-3  # relative, by which a sum may be off if a spreadsheet rounded its terms


@dataclass
class Table:
    """Rows are numbered as in the file, or from 1 for a DataFrame."""

    rows: list[Line]
    separator: str
    names: list[str] = field(default_factory=list)  # empty if no header was recognised
    header_row: int = 0
    units: list[str] = field(default_factory=list)  # from a row under the header; "" for none
    titles: list[Title] = field(default_factory=list)  # all other text, above and below
    remarks: list[str] = field(default_factory=list)  # on each guess, and on what was left out

    @property
    def width(self) -> int:
        """The most entries that a row has."""
        return max((len(entries) for _, entries in self.rows), default=0)

    def column(self, place: int) -> list[str]:
        """The entries at one place in every row."""
        return [entries[place] if place < len(entries) else "" for _, entries in self.rows]

    def unit(self, place: int) -> str:
        """What the row of units says of one column, or ""."""
        return self.units[place] if place < len(self.units) else ""

    def heading(self, place: int) -> str:
        """A column's name, if it has one, with the unit that stands below it."""
        return with_unit_below(self.names[place] if self.names else "", self.unit(place))


def with_unit_below(name: str, unit: str) -> str:
    """A name followed by this unit, unless it holds it already."""
    is_there = re.search(rf"(?<![^\W_]){re.escape(unit)}(?![^\W_])", name)
    return name if is_there or not unit else f"{name} ({unit})".strip()


def label_of(source: Any, name: str) -> str:
    """What to call a table in a message: its path, or the `name` of the argument."""
    return os.fsdecode(source) if isinstance(source, str | os.PathLike) else name


@contextmanager
def opened_table(source: Any, vocabulary: Vocabulary, name: str) -> Iterator[Table]:
    """The one table in a file or a DataFrame.

    At the end its remarks become warnings. They and any error name the file, or else the argument.
    """
    is_file, label = isinstance(source, str | os.PathLike), label_of(source, name)
    text = read_text(label) if is_file else ""
    with naming(label, InputError):
        if not is_file and not (hasattr(source, "columns") and hasattr(source, "itertuples")):
            raise InputError(
                f"expected the path of a file or a DataFrame, but found {type(source).__name__}."
            )
        table = only_table(split_table(text), vocabulary) if is_file else _from_frame(source)
        yield table
    warn_of(label, table.remarks)


def only_table(split: SplitText, vocabulary: Vocabulary) -> Table:
    """The table of a file that must hold no second one."""
    first, *others = find_tables(split, vocabulary)
    if others:
        raise InputError(f"row {others[0].header_row} heads a second table. Keep one.")
    return first


def find_tables(split: SplitText, vocabulary: Vocabulary) -> list[Table]:
    """At least one table, which may have no rows. Each new header starts another."""
    header, titles, start = find_header(split, vocabulary)
    if header and vocabulary.is_list:
        # Its entries may be text, so the header shows the separator better than they do. In a lone
        # column, a comma is a decimal mark.
        split = split.split_at(header.separator if len(header.names) > 1 else "\t")
    table = Table([row for row in split.rows if row[0] >= start], split.separator, titles=titles)
    if header:
        _take_header(table, header, split, vocabulary)
    rest = None
    if vocabulary.is_list:  # It may repeat its header.
        names = [name.lower() for name in table.names]
        table.rows = [row for row in table.rows if [entry.lower() for entry in row[1]] != names]
    elif rest := _next_table(table.rows, split, vocabulary):
        table.rows = table.rows[: -len(rest.rows)]
    table.rows = _without_summaries(table.rows, table.remarks)
    if (len(table.names) or table.width) > 1:
        _take_notes(table, split)
    if header and vocabulary.is_list:
        return [_as_list(table, split)]
    while table.rows and not any(table.column(0)) and not any(table.names[:1]):  # It is indented.
        table.rows = [(number, entries[1:]) for number, entries in table.rows]
        table.names, table.units = table.names[1:], table.units[1:]
        table.titles = [t._replace(text=t.text.removeprefix(table.separator)) for t in table.titles]
    return [table, *(find_tables(rest, vocabulary) if rest else [])]


def _take_header(table: Table, header: Header, split: SplitText, vocabulary: Vocabulary) -> None:
    """Give the table its names. Lines between those and the data are units, or more titles."""
    rows = table.rows
    if vocabulary.is_list:
        first = int(len(rows) > 1 and is_unit_row(rows[0][1], vocabulary))
    else:
        is_row = (any(map(is_number_like, e)) and not is_unit_row(e, vocabulary) for _, e in rows)
        first = next((index for index, found in enumerate(is_row) if found), 0)
    table.rows, table.names, table.header_row = rows[first:], header.names, header.row
    for title, _ in lines_among(split, rows[: first + 1]):
        if title.row > header.row and (not rows or title.row < rows[first][0]):
            entries = split_row(title.text, split.separator)
            fits = len(entries) == len(header.names) or not title.is_comment
            if fits and not table.units and is_unit_row(entries, vocabulary):
                table.units = [*map(_bare, entries)]
            else:
                table.titles.append(title)


def _bare(entry: str) -> str:
    """A unit less its brackets, and "" for a sign that there is none."""
    return "" if (unit := entry.strip("()[] ")) in ("-", "1") else unit


def is_unit_row(entries: list[str], vocabulary: Vocabulary) -> bool:
    """Whether a row holds units and no number."""
    stated, filled = [*filter(None, map(_bare, entries))], [entry for entry in entries if entry]
    numbers = [unit for unit in stated if is_number_like(unit) and not unit.startswith("1/")]
    if numbers or all(map(is_numeral, filled)):
        return False
    is_bracketed = all(entry[0] in "([" for entry in filled)
    return is_bracketed or any(map(vocabulary.is_unit, stated)) or not stated


def _next_table(rows: list[Line], split: SplitText, vocabulary: Vocabulary) -> SplitText | None:
    """The text from the first break in these numbers on, if it starts with another header."""
    for index, (_, entries) in enumerate(rows):
        if index and not is_data(entries) and is_data(rows[index - 1][1]):
            comments = [each for each in split.comments if each[0] > rows[index - 1][0]]
            rest = split._replace(rows=rows[index:], comments=comments)
            header, titles, _ = find_header(rest, vocabulary)
            skips_data = any(is_data(split_row(title.text, split.separator)) for title in titles)
            return rest if header and not skips_data else None
    return None


def _as_list(table: Table, split: SplitText) -> Table:
    """The table of a file with every row as long as the header, and tidied."""
    width = len(table.names)
    for number, entries in table.rows:
        if len(entries) > width:
            raise InputError(
                f"row {number} has {len(entries)} entries, but the header names {width} columns. "
                "Check the separators and the decimal marks."
            )
        entries += [""] * (width - len(entries))
    for number, text in split.comments:
        entries = split_row(text, split.separator)
        if number > table.header_row and len(entries) == width > 1 and is_numeral(entries[-1]):
            table.remarks.append(f"row {number} is a comment, so it is no part.")
    return _tidied(table)


def _tidied(table: Table) -> Table:
    """A list less a last row of sums, and any unnamed column that is empty or counts the rows."""
    table.rows = _without_sums(table.rows, table.remarks)
    kept = [
        place
        for place, name in enumerate(table.names)
        if not _UNNAMED.fullmatch(name.lower())
        or not all(entry.isdecimal() for entry in table.column(place) if entry)
    ]
    table.rows = [(number, [entries[place] for place in kept]) for number, entries in table.rows]
    table.names, table.units = [table.names[place] for place in kept], [*map(table.unit, kept)]
    return table


def _without_summaries(rows: list[Line], remarks: list[str]) -> list[Line]:
    """The rows less any that is labelled as a sum or a mean."""
    kept = []
    for row in rows:
        label = next(filter(None, row[1]), "")
        if label[:1].isdigit() or not _SUMMARY.fullmatch(label):
            kept.append(row)
        else:
            remarks.append(f"row {row[0]} is labelled {quoted(label)}, so it is left out.")
    return kept


def _take_notes(table: Table, split: SplitText) -> None:
    """Make titles of the closing words, and of the sentences that stand alone at the end."""
    rows, place = table.rows, len(table.titles)
    while len(rows) > 1:
        (number, entries), text = rows[-1], split.text_of(rows[-1]).strip(' \t,;|"')
        if not _LAST_LINE.fullmatch(text):
            is_spaced = split.separator == " "
            is_alone = not count_numerals(entries) if is_spaced else sum(map(bool, entries)) == 1
            if not is_alone or is_number_like(text) or not (":" in text or len(text.split()) > 2):
                break
            table.remarks.append(f"row {number} is read as a note, and no data: {quoted(text)}.")
        table.titles.insert(place, Title(rows.pop()[0], text, False))


def _without_sums(rows: list[Line], remarks: list[str]) -> list[Line]:
    """The rows of a list, less a last one with no label that sums or averages those above."""
    if len(rows) < 3:
        return rows
    number, last = rows[-1]
    *above, ends = ([*map(_leading_number, entries)] for _, entries in rows)
    columns = list(zip(*above, strict=True))
    from_0, from_1 = tuple(range(len(above))), tuple(range(1, len(above) + 1))
    counters = [place for place, column in enumerate(columns) if column in (from_0, from_1)]
    is_unnumbered = any(not last[place] for place in counters)
    totals = [(end, sum(columns[place])) for place, end in enumerate(ends) if not math.isnan(end)]
    is_sum, is_mean = (
        totals and all(math.isclose(end, total / n, rel_tol=_ROUNDED) for end, total in totals)
        for n in (1, len(above))
    )
    # 10, 20, 30 ends in a sum by chance, which longer and wider tables hardly do.
    if (is_sum and len(rows) > 3 and len(totals) > 1) or (is_unnumbered and (is_sum or is_mean)):
        what = "sums" if is_sum else "means"
        remarks.append(f"row {number} holds the {what} of the rows above, so it is left out.")
        return rows[:-1]
    if is_unnumbered or (is_sum and not counters and len(rows) > 3):
        doubt = "has no number, unlike" if is_unnumbered else "is the sum of"
        remarks.append(
            f"row {number} {doubt} the rows above, but is read like them. Remove it if it is a "
            "footer, or number every row."
        )
    return rows


def _leading_number(entry: str) -> float:
    """The number that an entry starts with, or NaN."""
    found = re.match(NUMBER, entry.replace(",", "."))
    return float(found[0]) if found else math.nan


def _from_frame(frame: Any) -> Table:
    """Its columns, and any named index. A float's text gives that very float back."""
    named = [name for name in frame.index.names if name is not None and name not in frame.columns]
    frame = frame.reset_index(level=named) if named else frame
    entries = frame.astype(object).where(frame.notna(), "").to_numpy()
    rows = [(number, [_text(value) for value in row]) for number, row in enumerate(entries, 1)]
    names, remarks = [" ".join(str(name).split()) for name in frame.columns], list[str]()
    return _tidied(Table(_without_summaries(rows, remarks), ",", names, remarks=remarks))


def _text(value: Any) -> str:
    """An entry of a DataFrame as it would stand in a file."""
    is_float = isinstance(value, numbers.Real) and not isinstance(value, numbers.Integral)
    return repr(float(value)) if is_float else str(value).strip()
