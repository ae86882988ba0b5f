"""Which line names a table's columns."""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from gradedmeta._files.tables.entries import Line, count_numerals, is_all_numbers, is_data
from gradedmeta._files.tables.lines import ALIGNED, MAX_TITLE_ROWS, SEPARATORS, SplitText, split_row

_COLUMN_LINE = re.compile(r"(?i)\W*col(?:umn|\.)? ?(\d{1,3})\s*[:=]\s*(.+)")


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
    is_unit: Callable[[str], object]
    # A list of things must have a header. Its rows may hold text, and it may end in sums.
    is_list: bool = False
    has_long_names: bool = False  # if so, any surplus words of a header may be its last name's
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
    if separator == " ":  # COMSOL leaves just one space behind a long name and its unit.
        yield Header(title.row, re.split(r"\s{2,}|(?<=[)\]]) (?=\w)", text.strip()), " ", True)
    # The first name may have been cut in pieces: "Wavelength, µm", or "Photon energy".
    for mark, names in by_mark.items():
        if width and (pieces := len(names) - width + 1) > 1 and not vocabulary.is_list:
            yield Header(title.row, [" ".join(names[:pieces]), *names[pieces:]], mark, True)
            if vocabulary.has_long_names:
                yield Header(title.row, [*names[:-pieces], " ".join(names[-pieces:])], mark, True)


def listed_header(titles: Sequence[Title], width: int) -> Header | None:
    """The names of a file that gives each a line of its own, as in "Column 2: n"."""
    lines = [(title, found) for title in titles if (found := _COLUMN_LINE.match(title.text))]
    if not lines or [int(found[1]) for _, found in lines] != list(range(1, width + 1)):
        return None
    return Header(lines[0][0].row, [found[2] for _, found in lines], ",", True)


def find_header(split: SplitText, vocabulary: Vocabulary) -> tuple[Header | None, list[Title], int]:
    """The best header above the numbers, the other lines there, and the number of the next row."""
    top = split.rows[:MAX_TITLE_ROWS]
    first = _first_numbers(top)
    run = [entries for _, entries in top[first : first + 50]]
    width = max(map(len, [*run[:1], *filter(is_data, run)]), default=0)
    start = top[first][0] if first < len(top) else (top[-1][0] + 1 if top else 0)
    above = [title for title, _ in lines_among(split, top) if title.row < start]
    if (listed := listed_header(above, width)) and vocabulary.score(listed, width):
        return listed, above, start
    best, header, titles = 0, None, list[Title]()
    for title, entries in lines_among(split, top):
        holds_numbers = is_data(entries) or count_numerals(entries) > 1
        if (header and holds_numbers) or (is_all_numbers(entries) and not vocabulary.is_list):
            break
        titles.append(title)
        if not is_data(entries):
            ways = list(cuts(title, split.separator, width, vocabulary))
            scores = [vocabulary.score(each, width) for each in ways]
            # Of two equally good lines the lower is the header, unless it repeats the upper.
            way = ways[scores.index(max(scores))]
            if max(scores) >= max(best, 1) and not (header and header.names == way.names):
                best, header = max(scores), way
    if header:
        return header, [title for title in titles if title.row < header.row], header.row + 1
    return None, [title for title in titles if title.row < start], start


def _first_numbers(rows: list[Line]) -> int:
    """Where the data would start if there were no header. Past the end if there are none."""
    for is_start in (is_all_numbers, lambda entries: count_numerals(entries) > 1, is_data):
        for index, (_, entries) in enumerate(rows):
            if is_start(entries):
                # A mistyped row above it must be refused, and not skipped as if it were a title.
                for _, above in reversed(rows[:index]):
                    if not (len(above) == len(entries) > 2 and is_data(above)):
                        break
                    index -= 1
                return index
    return len(rows)


def lines_among(split: SplitText, rows: list[Line]) -> list[tuple[Title, list[str]]]:
    """These rows and the comments above the last, in order. A comment has no entries."""
    last = rows[-1][0] if rows else MAX_TITLE_ROWS
    comments = [(number, text) for number, text in split.comments if number < last]
    lines = [(Title(row[0], split.text_of(row), False), row[1]) for row in rows]
    lines += [(Title(number, text, True), []) for number, text in comments[:MAX_TITLE_ROWS]]
    return sorted(lines)
