"""Which of a table's columns are x and g: by their names, their places, or what the rest are."""

import re

from gradedmeta._base.dimensions import read_unit
from gradedmeta._base.errors import InputError
from gradedmeta._base.typography import quoted
from gradedmeta._base.units import LENGTH
from gradedmeta._files.tables.entries import Line, count_numerals, is_number_like, is_numeral, shown
from gradedmeta._files.tables.header import Header, Vocabulary
from gradedmeta._files.tables.headings import FILLER, Glossary
from gradedmeta._files.tables.lines import MAX_TITLE_ROWS, SplitText, split_row
from gradedmeta._files.tables.reader import Table, is_unit_row, only_table

# Among several columns only the first two meanings count; they come in order of preference.
_X_NAMES = ("x", "position", "abscissa")
_G_NAMES = ("g", "gradient", "ordinate")
_TERMS = {name: name for name in (*_X_NAMES[:2], *_G_NAMES[:2])} | {
    "abscissa": "pos distance depth s",
    "ordinate": "h y f value grad",
    "other": "z t time xs coordinate length arc_length height thickness width radius index n "
    "profile",
    FILLER: r"measured raw data signal curve\d* of the 0 1 [vxy]\d var\d ans axis values norm\w*",
}
# The table is normalised, so it may be in any unit that is not logarithmic.
_GLOSSARY = Glossary(
    _TERMS,
    lambda unit: unit in ("%", "percent", "pct", "au") or LENGTH.size_of(unit) or read_unit(unit),
    {r"\(x\)": ""},
)
_ROW_LABELS = re.compile(r"(?i)|unnamed: 0|index|idx|rows?|id|no\.?|nr\.?|#|node(?:[ _]\w+)?")
_UNCERTAINTY = re.compile(
    r"(?i)(?:.*[\W_]|[xyg])?(?:err|error|sigma|std|sd|uncertainty)(?:[\W_].*)?"
)
_COORDINATE = re.compile(r"(?i)(?:[xyz]|points?[:_ ]?[0-2]|arc_length|position)(?:[ _(\[].*)?")


def _score(header: Header, width: int) -> int:
    """2 if the names hold both x and g, and 1 if they are just two such as y and x."""
    names = [_name(entry) for entry in header.names if len(entry) < 100]
    if header.is_doubtful and len(header.names) != width:
        return 0
    if not {*names}.isdisjoint(_X_NAMES[:2]) and not {*names}.isdisjoint(_G_NAMES[:2]):
        return 2
    return len(names) == width == 2 and names[0] in _G_NAMES and names[1] in _X_NAMES


POINTS = Vocabulary(_score, lambda unit: bool(re.fullmatch(r'[kcmµμun]?m|a\.?u\.?|%|"', unit)))


def x_and_g(split: SplitText) -> tuple[Table, int, int]:
    """The table, and the places of x and g in it, with a remark for each unknown word."""
    table = only_table(split, POINTS)
    lines = [(t.row, split_row(t.text, table.separator)) for t in table.titles if not t.is_comment]
    if not table.names and not table.rows:
        found = f"row {lines[-1][0]} holds {shown(lines[-1])}" if lines else "there are no rows"
        raise InputError(f"{found}. Give two columns of numbers, x and g, one point to a row.")
    above = [line for line in lines if table.rows and line[0] < table.rows[0][0]]
    table.rows, names, x, g = _by_name(table, above) if table.names else _by_place(table, above)
    for name, place in {"x": x, "g": g}.items():
        heading = " ".join([*names[place : place + 1], table.unit(place)]).strip()
        table.remarks += _GLOSSARY.read(heading).doubt(f"{name}, on a linear scale", name)
    return table, x, g


def _by_name(table: Table, above: list[Line]) -> tuple[list[Line], list[str], int, int]:
    """The rows, the header and the two places. Text under the header is refused as a row is."""
    header = table.header_row, table.names
    data = [line for line in above if line[0] > table.header_row] + table.rows
    if table.separator == "\t" and sum(map(bool, table.names)) == 2:
        header, *data = _without_gaps([header, *data])
    width = len(header[1])
    for number, entries in data:
        # Between spaces an empty entry leaves no trace, and the later ones would shift.
        if len(entries) > width or (table.separator == " " and len(entries) < width):
            raise InputError(
                f"row {number} has {len(entries)} entries, but the header in row {header[0]} has "
                f"{width}. Give each column a name and a value, and keep the separator "
                "out of the numbers."
            )
    return data, header[1], _place(header, _X_NAMES), _place(header, _G_NAMES)


def _by_place(table: Table, above: list[Line]) -> tuple[list[Line], list[str], int, int]:
    """The same for two columns whose names, if they have any, are not x and g."""
    _refuse_data_among(above)
    data = _without_gaps(table.rows) if table.separator == "\t" else table.rows
    if sum(map(bool, data[0][1])) < 2:
        raise InputError(f"row {data[0][0]}: {shown(data[0])} is not two numbers. Correct it.")
    first, second, *_ = (place for place, entry in enumerate(data[0][1]) if entry)
    for number, entries in data:
        if len(entries) > second + 1 or any(entries[:first]) or any(entries[first + 1 : second]):
            raise InputError(
                f"row {number} has more than two columns: {shown((number, entries))}. Name them in "
                "a header, two of them x and g, and keep the separator out of the numbers."
            )
    headers = [row for row in above if not is_unit_row(row[1], POINTS)]
    names = headers[-1][1] if headers and len(headers[-1][1]) == second + 1 else []
    if headers and _says_g_first(headers[-1]):
        return data, names, second, first
    return data, names, first, second


def _refuse_data_among(titles: list[Line]) -> None:
    """A mistyped first row must not be skipped as if it were a title."""
    for row in reversed(titles):
        # pandas heads a Series with no name 0, beside the name of its index.
        if row[1][1:] == ["0"] and _name(row[1][0]) in ("", *_X_NAMES) and row == titles[0]:
            return
        entries = [entry for entry in row[1] if entry]
        like = [is_number_like(entry) for entry in entries]
        is_word = len(entries) == 1 and re.search(r"[^\W\d]{4}", entries[0])
        is_half = 2 * sum(like) > len(entries) or (any(like) and len(entries) == 2)
        if (is_half or all(like[:2])) and not is_word:
            raise InputError(
                f"row {row[0]}: {shown(row)} is not two numbers. Correct it, or start the row "
                "with # if it is a title."
            )
        if len(entries) == 2:  # A header: whatever stands above it is a title.
            return


def _says_g_first(row: Line) -> bool:
    """Whether the first words of two names, such as "g measured" and "x raw", put g first."""
    entries = [entry for entry in row[1] if entry]
    if len(entries) == 1:  # A header may use another separator than the data.
        entries = re.split(r"\s*[,;\t]\s*", entries[0])
    if len(entries) != 2:
        return False
    left, right = (_name(re.split(r"[\W_]", entry)[0]) for entry in entries)
    if left in _G_NAMES and right in _X_NAMES:
        return True
    if left in _G_NAMES[:2] or right in _X_NAMES[:2]:
        raise InputError(
            f"row {row[0]}: {shown(row)} does not say which column is which. Name them x and g, "
            "or start the row with # if it is a title."
        )
    return False


def _place(header: Line, accepted: tuple[str, ...]) -> int:
    """Where the first of the accepted names stands."""
    names = [_name(entry) for entry in header[1]]
    name = next(name for name in accepted if name in names)
    if names.count(name) > 1:
        raise InputError(f"row {header[0]}: several columns are named {name}. Rename all but one.")
    return names.index(name)


def _name(entry: str) -> str:
    """What a heading means, if it is one term and then at most a unit, known or in brackets."""
    _, words = heading = _GLOSSARY.read(re.split(r"[(\[/]", entry)[0])
    if not words:
        return ""
    return (words[0].meaning if len(words) == 1 + len(heading.units) else None) or entry


def _without_gaps(rows: list[Line]) -> list[Line]:
    """The rows less their empty entries, if they are two columns that were lined up with tabs."""
    filled = [(number, [entry for entry in entries if entry]) for number, entries in rows]
    return filled if all(len(entries) <= 2 for _, entries in filled) else rows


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
    kept.sort(key=lambda place: _unlike_x(names[place] if names else ""))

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
