"""Where a table's data starts, and which of its columns are x and g."""

import re

from gradedmeta._base.errors import InputError
from gradedmeta._files.delimited import MAX_TITLE_ROWS, Row, Table, count_numerals, split_row
from gradedmeta._files.typography import quoted

# Among several columns only the first two names count; they come in order of preference.
_X_NAMES = ("x", "position", "pos", "distance", "depth", "s")
_G_NAMES = ("g", "gradient", "h", "y", "f", "value")
_UNIT = re.compile(r"\s*[(\[/].*|(?:[_ ,]+|\sin\s)(?:[kcmµμun]?m|a\.?u\.?|%)$")
# What a number still looks like after a slip of the finger.
_NUMBER_LIKE = re.compile(r"\W*(?:\d|[OoIl](?:[.,]?\d|$)|(?i:nan?|inf|n/a)$)|#[A-Z]")


def find_columns(table: Table) -> tuple[list[Row], int, int]:
    """The data rows, and the places of x and g in them."""
    top = table.rows[:MAX_TITLE_ROWS]
    header = None
    for index, (_, cells) in enumerate(top):
        if _is_all_numbers(cells) or (header is not None and count_numerals(cells) >= 2):
            break
        if _names_both(cells):
            header = index
    if header is not None:
        return _by_name(top[header], table.rows[header + 1 :], table.separator)

    starts = [index for index, (_, cells) in enumerate(top) if _is_all_numbers(cells)]
    starts = starts or [index for index, (_, cells) in enumerate(top) if count_numerals(cells) > 1]
    if not starts:
        found = f"row {top[-1][0]} holds {_shown(top[-1])}" if top else "there are no rows"
        raise InputError(f"{found}. Give two columns of numbers, x and g, one point to a row.")
    titles, data = top[: starts[0]], table.rows[starts[0] :]
    _refuse_data_among(titles)
    # NumPy and gnuplot write the header as a comment.
    above_data = range(titles[-1][0] if titles else 0, data[0][0])
    remarks = [(number, text) for number, text in table.comments if number in above_data]
    for number, text in reversed(remarks[-MAX_TITLE_ROWS:]):
        for separator in (table.separator, ",", " "):
            cells = split_row(text, separator)
            if _names_both(cells) and len(cells) == len(data[0][1]):
                return _by_name((number, cells), data, table.separator)
            if len(cells) == 2 and _name(cells[0]) in _G_NAMES and _name(cells[1]) in _X_NAMES:
                return _by_place([(number, cells)], data, table.separator)
    return _by_place(titles, data, table.separator)


def _by_name(header: Row, data: list[Row], separator: str) -> tuple[list[Row], int, int]:
    if data and _is_unit_row(data[0][1]):
        data = data[1:]
    if separator == "\t" and sum(map(bool, header[1])) == 2 and _only_pairs(data):
        header, *data = _without_gaps([header, *data])
    header_number, names = header
    for number, cells in data:
        # Between spaces an empty cell leaves no trace, and the later ones would shift.
        if len(cells) > len(names) or (separator == " " and len(cells) < len(names)):
            raise InputError(
                f"row {number} has {len(cells)} cells, but the header in row {header_number} has "
                f"{len(names)}. Give each column a name and a value, and keep the separator out "
                "of the numbers."
            )
    return data, _place(header, _X_NAMES), _place(header, _G_NAMES)


def _by_place(titles: list[Row], data: list[Row], separator: str) -> tuple[list[Row], int, int]:
    if separator == "\t" and _only_pairs(data):
        data = _without_gaps(data)
    first, second, *_ = (place for place, cell in enumerate(data[0][1]) if cell)
    for number, cells in data:
        if len(cells) > second + 1 or any(cells[:first]) or any(cells[first + 1 : second]):
            raise InputError(
                f"row {number} has more than two columns: {_shown((number, cells))}. Name them in "
                "a header, two of them x and g, and keep the separator out of the numbers."
            )
    headers = [row for row in titles if not _is_unit_row(row[1])]
    if headers and _says_g_first(headers[-1]):
        return data, second, first
    return data, first, second


def _says_g_first(row: Row) -> bool:
    cells = [cell for cell in row[1] if cell]
    if len(cells) == 1:  # A header may use another separator than the data.
        cells = re.split(r"\s*[,;\t]\s*", cells[0])
    if len(cells) == 1 and _names_both(words := split_row(cells[0], " ")):
        cells = words
    if len(cells) != 2:
        return False
    left, right = (re.split(r"[\W_]", cell.lower())[0] for cell in cells)
    if left in _G_NAMES and right in _X_NAMES:
        return True
    if left in _G_NAMES[:2] or right in _X_NAMES[:2]:
        raise InputError(
            f"row {row[0]}: {_shown(row)} does not say which column is which. Name them x and g, "
            "or start the row with # if it is a title."
        )
    return False


def _refuse_data_among(titles: list[Row]) -> None:
    """A mistyped first row must not be skipped as if it were a title."""
    for row in reversed(titles):
        cells = [cell for cell in row[1] if cell]
        like = [_NUMBER_LIKE.match(cell) is not None for cell in cells]
        if len(cells) == 1:
            suspect = like[0] and not re.search(r"[^\W\d]{4}", cells[0])
        else:
            suspect = 2 * sum(like) > len(cells) or (any(like) and len(cells) == 2) or all(like[:2])
        if suspect:
            raise InputError(
                f"row {row[0]}: {_shown(row)} is not two numbers. Correct it, or start the row "
                "with # if it is a title."
            )
        if len(cells) == 2:  # A header: whatever stands above it is a title.
            return


def _place(header: Row, accepted: tuple[str, ...]) -> int:
    names = [_name(cell) for cell in header[1]]
    name = next(name for name in accepted[:2] if name in names)
    if names.count(name) > 1:
        raise InputError(f"row {header[0]}: several columns are named {name}. Rename all but one.")
    return names.index(name)


def _name(cell: str) -> str:
    return _UNIT.sub("", cell.lower())


def _names_both(cells: list[str]) -> bool:
    names = {_name(cell) for cell in cells if len(cell) < 100}
    return not names.isdisjoint(_X_NAMES[:2]) and not names.isdisjoint(_G_NAMES[:2])


def _is_all_numbers(cells: list[str]) -> bool:
    return count_numerals(cells) == sum(map(bool, cells)) >= 2


def _is_unit_row(cells: list[str]) -> bool:
    """Units, or a ruler of dashes, under the header."""
    unit = r"[(\[].*[)\]]|[kcmµμun]?m|a\.?u\.?|%|[-=:]+"
    numbers = [cell for cell in cells if _NUMBER_LIKE.match(cell) and cell.strip("()[]") != "1"]
    names = {_name(cell) for cell in cells}.intersection(_X_NAMES + _G_NAMES)
    return not numbers and not names and any(re.fullmatch(unit, cell) for cell in cells)


def _only_pairs(rows: list[Row]) -> bool:
    return all(len(cells) - cells.count("") <= 2 for _, cells in rows)


def _without_gaps(rows: list[Row]) -> list[Row]:
    """Two columns that were lined up by eye, with as many tabs as it took."""
    return [(n, [cell for cell in cells if cell] if "" in cells else cells) for n, cells in rows]


def _shown(row: Row) -> str:
    return quoted(" | ".join(row[1]))
