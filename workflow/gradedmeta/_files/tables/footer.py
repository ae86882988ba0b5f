"""Rows that stand among a table's data and are none: sums, notes and closing words."""

import math
import re

from gradedmeta._base.typography import NUMBER, quoted
from gradedmeta._files.tables.delimited import Line, SplitText, count_numerals, is_number_like
from gradedmeta._files.tables.header import Title

_SUMMARY = re.compile(
    r"(?i)(?:grand |sub-?)?(?:totals?|totale|sums?|summe|somme|suma|gesamt|σ|∑|mean|average|avg"
    r"|mittelwert|moyenne|median|min|minimum|max|maximum)(?: \(.*\)|[.:])?"
)
_LAST_LINE = re.compile(r"(?i)end\b[a-z ]*|eo[fd]")


def without_notes(
    rows: list[Line], split: SplitText, width: int, remarks: list[str]
) -> tuple[list[Line], list[Title]]:
    """The rows less any labelled as a sum or a mean, and apart from them the notes at their end."""
    kept, notes = list[Line](), list[Title]()
    for row in rows:
        label = row[1][0] if row[1] and row[1][0] else next(filter(None, row[1]), "")
        if label[:1].isdigit() or not _SUMMARY.fullmatch(label):
            kept.append(row)
        else:
            remarks.append(f"row {row[0]} is labelled {quoted(label)}, so it is left out.")
    while len(kept) > 1 and width > 1:
        text = split.text_of(kept[-1]).strip(' \t,;|"')
        if not _LAST_LINE.fullmatch(text):
            if not _is_note(kept[-1][1], text, split.separator):
                break
            remarks.append(f"row {kept[-1][0]} is read as a note, and no data: {quoted(text)}.")
        notes.insert(0, Title(kept.pop()[0], text, False))
    return kept, notes


def _is_note(entries: list[str], text: str, separator: str) -> bool:
    """Whether a row is a sentence that stands alone."""
    is_alone = not count_numerals(entries) if separator == " " else sum(map(bool, entries)) == 1
    return is_alone and not is_number_like(text) and (":" in text or len(text.split()) > 2)


def without_sums(rows: list[Line], remarks: list[str]) -> list[Line]:
    """The rows of a list, less a last one with no label that sums or averages those above."""
    if len(rows) < 3:
        return rows
    number, last = rows[-1]
    columns = list(zip(*(entries for _, entries in rows[:-1]), strict=True))
    counters = [place for place, column in enumerate(columns) if _counts(column)]
    is_unnumbered = any(not last[place] for place in counters)
    pairs = [
        (entry, [*map(_leading_number, column)])
        for entry, column in zip(last, columns, strict=True)
        if not math.isnan(_leading_number(entry))
    ]
    is_sum = bool(pairs) and all(_is_about(entry, sum(above)) for entry, above in pairs)
    is_mean = bool(pairs) and all(
        _is_about(entry, sum(above) / len(above)) for entry, above in pairs
    )
    # 10, 20, 30 ends in a sum by chance, which longer and wider tables hardly do.
    if (is_sum and len(rows) > 3 and len(pairs) > 1) or (is_unnumbered and (is_sum or is_mean)):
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


def _counts(column: tuple[str, ...]) -> bool:
    """Whether the entries are 0, 1, 2 and so on, or 1, 2, 3."""
    values = [*map(_leading_number, column)]
    return values[0] in (0, 1) and values == [values[0] + k for k in range(len(values))]


def _leading_number(entry: str) -> float:
    """The number that an entry starts with, or NaN."""
    found = re.match(NUMBER, entry.replace(",", "."))
    return float(found[0]) if found else math.nan


def _is_about(entry: str, value: float) -> bool:
    """Whether the entry is this value, as far as a spreadsheet may have rounded the terms."""
    return math.isclose(_leading_number(entry), value, rel_tol=2e-3)
