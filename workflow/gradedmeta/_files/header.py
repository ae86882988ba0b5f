"""Where a table's data starts, and which of its columns are x and g."""

import re

from gradedmeta._base.errors import InputError
from gradedmeta._files.delimited import MAX_TITLE_ROWS, Line, SplitText, count_numerals, split_row
from gradedmeta._files.typography import quoted

# Among several columns only the first two names count; they come in order of preference.
_X_NAMES = ("x", "position", "pos", "distance", "depth", "s")
_G_NAMES = ("g", "gradient", "h", "y", "f", "value")
_UNIT = re.compile(r"\s*[(\[/].*|(?:[_ ,]+|\sin\s)(?:[kcmµμun]?m|a\.?u\.?|%)$")
# What a number still looks like after a slip of the finger.
_NUMBER_LIKE = re.compile(r"\W*(?:\d|[OoIl](?:[.,]?\d|$)|(?i:nan?|inf|n/a)$)|#[A-Z]")


def find_columns(table: SplitText) -> tuple[list[Line], int, int]:
    """The data rows, and the places of x and g in them."""
    top = table.rows[:MAX_TITLE_ROWS]
    header = None
    for index, (_, entries) in enumerate(top):
        if _is_all_numbers(entries) or (header is not None and count_numerals(entries) >= 2):
            break
        if _names_both(entries):
            header = index
    if header is not None:
        return _by_name(top[header], table.rows[header + 1 :], table.separator)

    starts = [index for index, (_, entries) in enumerate(top) if _is_all_numbers(entries)]
    starts = starts or [
        index for index, (_, entries) in enumerate(top) if count_numerals(entries) > 1
    ]
    if not starts:
        found = f"row {top[-1][0]} holds {shown(top[-1])}" if top else "there are no rows"
        raise InputError(f"{found}. Give two columns of numbers, x and g, one point to a row.")
    titles, data = top[: starts[0]], table.rows[starts[0] :]
    _refuse_data_among(titles)
    # NumPy and gnuplot write the header as a comment.
    above_data = range(titles[-1][0] if titles else 0, data[0][0])
    remarks = [(number, text) for number, text in table.comments if number in above_data]
    for number, text in reversed(remarks[-MAX_TITLE_ROWS:]):
        for separator in (table.separator, ",", " "):
            entries = split_row(text, separator)
            if _names_both(entries) and len(entries) == len(data[0][1]):
                return _by_name((number, entries), data, table.separator)
            if (
                len(entries) == 2
                and _name(entries[0]) in _G_NAMES
                and _name(entries[1]) in _X_NAMES
            ):
                return _by_place([(number, entries)], data, table.separator)
    return _by_place(titles, data, table.separator)


def _by_name(header: Line, data: list[Line], separator: str) -> tuple[list[Line], int, int]:
    if data and _is_unit_row(data[0][1]):
        data = data[1:]
    if separator == "\t" and sum(map(bool, header[1])) == 2 and _only_pairs(data):
        header, *data = _without_gaps([header, *data])
    header_number, names = header
    for number, entries in data:
        # Between spaces an empty entry leaves no trace, and the later ones would shift.
        if len(entries) > len(names) or (separator == " " and len(entries) < len(names)):
            raise InputError(
                f"row {number} has {len(entries)} entries, but the header in row {header_number} "
                f"has {len(names)}. Give each column a name and a value, and keep the separator "
                "out of the numbers."
            )
    return data, _place(header, _X_NAMES), _place(header, _G_NAMES)


def _by_place(titles: list[Line], data: list[Line], separator: str) -> tuple[list[Line], int, int]:
    if separator == "\t" and _only_pairs(data):
        data = _without_gaps(data)
    first, second, *_ = (place for place, entry in enumerate(data[0][1]) if entry)
    for number, entries in data:
        if len(entries) > second + 1 or any(entries[:first]) or any(entries[first + 1 : second]):
            raise InputError(
                f"row {number} has more than two columns: {shown((number, entries))}. Name them in "
                "a header, two of them x and g, and keep the separator out of the numbers."
            )
    headers = [row for row in titles if not _is_unit_row(row[1])]
    if headers and _says_g_first(headers[-1]):
        return data, second, first
    return data, first, second


def _says_g_first(row: Line) -> bool:
    entries = [entry for entry in row[1] if entry]
    if len(entries) == 1:  # A header may use another separator than the data.
        entries = re.split(r"\s*[,;\t]\s*", entries[0])
    if len(entries) == 1 and _names_both(words := split_row(entries[0], " ")):
        entries = words
    if len(entries) != 2:
        return False
    left, right = (re.split(r"[\W_]", entry.lower())[0] for entry in entries)
    if left in _G_NAMES and right in _X_NAMES:
        return True
    if left in _G_NAMES[:2] or right in _X_NAMES[:2]:
        raise InputError(
            f"row {row[0]}: {shown(row)} does not say which column is which. Name them x and g, "
            "or start the row with # if it is a title."
        )
    return False


def _refuse_data_among(titles: list[Line]) -> None:
    """A mistyped first row must not be skipped as if it were a title."""
    for row in reversed(titles):
        # pandas heads a Series with no name 0, beside the name of its index.
        if row[1][1:] == ["0"] and _name(row[1][0]) in ("", *_X_NAMES) and row == titles[0]:
            return
        entries = [entry for entry in row[1] if entry]
        like = [is_number_like(entry) for entry in entries]
        if len(entries) == 1:
            suspect = like[0] and not re.search(r"[^\W\d]{4}", entries[0])
        else:
            suspect = (
                2 * sum(like) > len(entries) or (any(like) and len(entries) == 2) or all(like[:2])
            )
        if suspect:
            raise InputError(
                f"row {row[0]}: {shown(row)} is not two numbers. Correct it, or start the row "
                "with # if it is a title."
            )
        if len(entries) == 2:  # A header: whatever stands above it is a title.
            return


def _place(header: Line, accepted: tuple[str, ...]) -> int:
    names = [_name(entry) for entry in header[1]]
    name = next(name for name in accepted[:2] if name in names)
    if names.count(name) > 1:
        raise InputError(f"row {header[0]}: several columns are named {name}. Rename all but one.")
    return names.index(name)


def _name(entry: str) -> str:
    return _UNIT.sub("", entry.lower())


def _names_both(entries: list[str]) -> bool:
    names = {_name(entry) for entry in entries if len(entry) < 100}
    return not names.isdisjoint(_X_NAMES[:2]) and not names.isdisjoint(_G_NAMES[:2])


def _is_all_numbers(entries: list[str]) -> bool:
    return count_numerals(entries) == sum(map(bool, entries)) >= 2


def _is_unit_row(entries: list[str]) -> bool:
    """Units, or a ruler of dashes, under the header."""
    unit = r"[(\[].*[)\]]|[kcmµμun]?m|a\.?u\.?|%|[-=:]+"
    numbers = [entry for entry in entries if is_number_like(entry) and entry.strip("()[]") != "1"]
    names = {_name(entry) for entry in entries}.intersection(_X_NAMES + _G_NAMES)
    return not numbers and not names and any(re.fullmatch(unit, entry) for entry in entries)


def _only_pairs(rows: list[Line]) -> bool:
    return all(len(entries) - entries.count("") <= 2 for _, entries in rows)


def _without_gaps(rows: list[Line]) -> list[Line]:
    """Two columns that were lined up by eye, with as many tabs as it took."""
    return [
        (n, [entry for entry in entries if entry] if "" in entries else entries)
        for n, entries in rows
    ]


def shown(row: Line) -> str:
    return quoted(" | ".join(row[1]))


def is_number_like(entry: str) -> bool:
    return _NUMBER_LIKE.match(entry) is not None
