"""Tables that hold more than x and g, or hold them along rows, reduced to two columns."""

import re

from gradedmeta._base.typography import quoted
from gradedmeta._files.tables.delimited import (
    MAX_TITLE_ROWS,
    Line,
    SplitText,
    count_numerals,
    is_numeral,
)

_ROW_LABELS = re.compile(r"(?i)|unnamed: 0|index|idx|rows?|id|no\.?|nr\.?|#|node(?:[ _]\w+)?")
_UNCERTAINTY = re.compile(
    r"(?i)(?:.*[\W_]|[xyg])?(?:err|error|sigma|std|sd|uncertainty)(?:[\W_].*)?"
)
_COORDINATE = re.compile(r"(?i)(?:[xyz]|points?[:_ ]?[0-2]|arc_length|position)(?:[ _(\[].*)?")


def transposed(table: SplitText) -> SplitText | None:
    """Two long rows, perhaps labelled and under a row that numbers them, as columns."""
    long = [entries for _, entries in table.rows if len(entries) > 2]
    if len(long) not in (2, 3) or len({len(entries) for entries in long}) > 1:
        return None
    if any(count_numerals(entries[1:]) < len(entries) - 1 for entries in long):
        return None
    if any(count_numerals(entries) for _, entries in table.rows if len(entries) < 3):
        return None
    points = min(map(count_numerals, long))
    if points <= len(long) or (points < 5 and _may_be_decimal_commas(long, table.separator)):
        return None
    rows = [(number, list(column)) for number, column in enumerate(zip(*long, strict=True), 1)]
    if len(long) == 3 and not long[0][0] and long[1][0] + long[2][0] == "01":
        rows[0] = (1, ["", "x", "g"])  # pandas numbers both the rows and the columns
    return SplitText(rows, [], table.separator)


def two_columns(table: SplitText, remarks: list[str]) -> SplitText | None:
    """The table less its row numbers, uncertainties and constant columns, if two are left."""
    rows = table.rows
    start = next((i for i, (_, e) in enumerate(rows[:MAX_TITLE_ROWS]) if count_numerals(e) > 1), 0)
    if rows and rows[start][1] in (["", "0", "1"], ["0", "1"]):  # pandas's column numbers
        start += 1
    data = [entries for _, entries in rows[start:]]
    if len(data) < 2 or len({len(entries) for entries in data}) > 1 or len(data[0]) < 3:
        return None
    if any(count_numerals(entries) for _, entries in rows[: max(start - 1, 0)][-1:] if entries[1:]):
        return None
    if "," in data[0]:  # The space after each comma was taken for the separator.
        return None
    columns = list(zip(*data, strict=True))
    names = _names(table, start, len(columns))
    if not names or len(names) < len(columns):
        if _may_be_decimal_commas(data, table.separator):
            return None
        # R and a printed DataFrame give the row labels no name.
        names = ["", *names] if names else []
    if names and count_numerals(names) and names != ["", "0", "1"]:
        return None

    dropped: dict[int, str] = {}
    is_labelled = bool(names) and _ROW_LABELS.fullmatch(names[0]) is not None
    if is_labelled and any(is_numeral(entry) and not entry.isdigit() for entry in columns[0]):
        return None  # These labels could be x.
    for place, column in enumerate(columns):
        if place == 0 and is_labelled:
            dropped[place] = "labels the rows"
        elif names and _UNCERTAINTY.fullmatch(names[place]):
            dropped[place] = "is an uncertainty"
        elif len(data) > 2 and len(set(column)) == 1:
            dropped[place] = "is constant"
    if not names and len(data) > 2 and len(columns) - len(dropped) == 3 and _counts(columns[0]):
        dropped[0] = "counts the rows"
    kept = [place for place in range(len(columns)) if place not in dropped]
    if len(kept) != 2:
        return None
    if names:
        kept.sort(key=lambda place: _unlike_x(names[place]))

    def called(place: int) -> str:
        return f"column {quoted(names[place]) if names and names[place] else place + 1}"

    is_certain = is_labelled and (_counts(columns[0]) or _COORDINATE.fullmatch(names[kept[0]]))
    if len(dropped) > 1 or not is_certain:
        why = ", ".join(f"{called(place)} {reason}" for place, reason in sorted(dropped.items()))
        remarks.append(
            f"row {rows[start][0]} has {len(columns)} entries. Since {why}, {called(kept[0])} is "
            f"read as x and {called(kept[1])} as g. To choose, name two columns x and g."
        )
    pairs = [(number, [entries[place] for place in kept]) for number, entries in rows[start:]]
    return SplitText([(0, ["x", "g"]), *pairs], [], table.separator)


def _names(table: SplitText, start: int, width: int) -> list[str]:
    """The header in the row or the comment just above the data, if it fits them."""
    if start and len(table.rows[start - 1][1]) in (width, width - 1):
        return table.rows[start - 1][1]
    above = [text for number, text in table.comments if number < table.rows[start][0]]
    for separator in (r"\s*[,;\t]\s*", r"\s{2,}", r"\s+") if above else ():
        if len(names := re.split(separator, above[-1].strip())) == width:
            return [] if any(map(is_numeral, names)) else names
    return []


def _unlike_x(name: str) -> tuple[bool, bool, bool]:
    word = re.split(r"[\W_]", name.lower())[0]
    return word != "x", word in ("g", "gradient", "y"), not _COORDINATE.fullmatch(name)


def _counts(column: tuple[str, ...]) -> bool:
    counted = [str(number) for number in range(len(column) + 1)]
    return list(column) in (counted[:-1], counted[1:])


def _may_be_decimal_commas(rows: list[list[str]], separator: str) -> bool:
    """Whether 1,2,5 could be the two numbers 1 and 2,5."""
    return separator == "," and not any("." in entry for entries in rows for entry in entries)


def without_numbered_header(rows: list[Line], remarks: list[str]) -> list[Line]:
    """pandas heads unnamed columns 0 and 1. That row is a point wherever it could be one."""
    if len(rows) < 3 or rows[0][1] != ["0", "1"]:
        return rows
    columns = list(zip(*(entries for _, entries in rows[1:]), strict=False))
    # pandas never writes 1 beside 0.5 in one column.
    if len(columns) != 2 or any(
        len({entry.lstrip("-").isdigit() for entry in column}) > 1 for column in columns
    ):
        return rows
    try:
        x = [float(entry.replace(",", ".")) for entry in columns[0]]
    except ValueError:
        return rows
    is_point = [0, *x] in (sorted([0, *x]), sorted([0, *x], reverse=True))
    is_point &= x[0] != 0 or columns[1][0] in ("1", "1.0")
    remarks.append(
        f"row {rows[0][0]} holds 0 and 1, which pandas writes for columns with no names. "
        + (
            "It is read as the point x = 0, g = 1. If it is a header, change it to x and g; if "
            "not, put such a header above it."
            if is_point
            else "It is out of order as a point, so it is read as a header. Change it to x and g."
        )
    )
    return rows if is_point else rows[1:]
