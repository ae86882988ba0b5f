"""Which line names a table's columns, and where their units are stated."""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, TypeVar

from gradedmeta._base.errors import InputError
from gradedmeta._files.tables.delimited import ALIGNED, SEPARATORS, split_row

_Unit = TypeVar("_Unit")
_COLUMN_LINE = re.compile(r"(?i)\W*col(?:umn|\.)? ?(\d{1,3})\s*[:=]\s*(.+)")
_LEADS_TO_UNIT = {"unit", "units", "vs", "versus"}


class Title(NamedTuple):
    """A line that is no row of data: a title, a header, a note or a comment."""

    row: int
    text: str
    is_comment: bool


class Header(NamedTuple):
    """One way to read a line as the names of the columns."""

    row: int
    names: list[str]
    separator: str
    is_doubtful: bool  # since it is a comment, or has another separator than the rows


class Vocabulary(NamedTuple):
    """All that the reader needs to know of one sort of table."""

    # How well these names head rows of so many entries. 0 means that they do not.
    score: Callable[[Header, int], int]
    is_unit: Callable[[str], bool]
    # A list of things must have a header. Its rows may hold text, and it may end in sums.
    is_list: bool = False
    tidy: Callable[[str], str] = str  # respells a line before it is cut into names


def cuts(title: Title, separator: str, width: int, vocabulary: Vocabulary) -> Iterator[Header]:
    """The ways to cut a line into names, the likeliest first. `separator` is that of the rows."""
    text = vocabulary.tidy(title.text)
    marks = [mark for mark in dict.fromkeys([separator, *SEPARATORS, ALIGNED]) if mark != " "]
    by_mark = {mark: split_row(text, mark) for mark in marks}
    # Spaces part the words of a name too, so they come last.
    if separator == " " or all(len(by_mark[mark]) < 2 for mark in marks if mark != ALIGNED):
        by_mark[" "] = split_row(text, " ")
    for mark, names in by_mark.items():
        yield Header(title.row, names, mark, title.is_comment or mark != separator)
    # The first name may have been cut in pieces: "Wavelength, µm", or "Photon energy".
    for mark, names in by_mark.items():
        if width and (pieces := len(names) - width + 1) > 1 and not vocabulary.is_list:
            yield Header(title.row, [" ".join(names[:pieces]), *names[pieces:]], mark, True)


def listed_header(titles: Sequence[Title], width: int) -> Header | None:
    """The names of a file that gives each a line of its own, as in "Column 2: n"."""
    lines = [(title, found) for title in titles if (found := _COLUMN_LINE.match(title.text))]
    if not lines or [int(found[1]) for _, found in lines] != list(range(1, width + 1)):
        return None
    return Header(lines[0][0].row, [found[2] for _, found in lines], ",", True)


def unit_in_titles(
    titles: Sequence[Title],
    words_of: Callable[[str], list[str]],
    unit_of: Callable[[str], _Unit | None],
    is_subject: Callable[[str], bool],
    is_filler: Callable[[str], bool],
) -> tuple[_Unit | None, bool]:
    """The one unit that the titles give a column, and whether they clearly mean that column.

    They do where the unit follows a word for the column, as in "lengths in mm", or stands on a
    line with nothing but such words and fillers.
    """
    declared, mentioned = {}, {}
    for title in titles:
        # "in" is the inch only where no word follows it.
        text = re.sub(r"(?i)\bin\.?(?=\s*(?:[)\],;]|$))", "inch", title.text.strip(" \t,;|"))
        words = [word for word in words_of(text) if word.lower() != "in"]
        others = [word for word in words if not unit_of(word)]
        is_about_units = all(is_subject(word) or is_filler(word) for word in others)
        for before, word in zip(["", *words], words, strict=False):
            # After a number, a unit is that of the sample's thickness or the like.
            if not (unit := unit_of(word)) or before[:1].isdigit():
                continue
            # One letter is a unit only alone or after its name, and not in "Sample A".
            is_clear = is_about_units and (len(word) > 1 or len(words) == 1)
            if is_clear or is_subject(before) or before.lower() in _LEADS_TO_UNIT:
                declared[unit] = word
            elif len(word) > 1:
                mentioned[unit] = word
    if len(declared) > 1:
        raise UndeclaredError(
            f"the titles give different units: {' and '.join(declared.values())}."
        )
    units = list(declared or mentioned)
    return units[0] if len(units) == 1 else None, bool(declared)


class UndeclaredError(InputError):
    """The file does not say clearly what it holds. Whoever knows a remedy adds it."""
