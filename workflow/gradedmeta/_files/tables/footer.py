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
_ROUNDED = 2e-3  # relative, by which a sum may be off if a spreadsheet rounded its terms


def without_summaries(rows: list[Line], remarks: list[str]) -> list[Line]:
    """The rows less any that is labelled as a sum or a mean."""
    kept = []
    for row in rows:
        label = next(filter(None, row[1]), "")
        if label[:1].isdigit() or not _SUMMARY.fullmatch(label):
            kept.append(row)
        else:
            remarks.append(f"row {row[0]} is labelled {quoted(label)}, so it is left out.")
    return kept


def take_notes(rows: list[Line], split: SplitText, remarks: list[str]) -> list[Title]:
    """Remove the closing words and the sentences that stand alone at the end, and return them."""
    notes: list[Title] = []
    while len(rows) > 1:
        (number, entries), text = rows[-1], split.text_of(rows[-1]).strip(' \t,;|"')
        if not _LAST_LINE.fullmatch(text):
            is_spaced = split.separator == " "
            is_alone = not count_numerals(entries) if is_spaced else sum(map(bool, entries)) == 1
            if not is_alone or is_number_like(text) or not (":" in text or len(text.split()) > 2):
                break
            remarks.append(f"row {number} is read as a note, and no data: {quoted(text)}.")
        notes.insert(0, Title(rows.pop()[0], text, False))
    return notes


def without_sums(rows: list[Line], remarks: list[str]) -> list[Line]:
    """The rows of a list, less a last one with no label that sums or averages those above."""
    if len(rows) < 3:
        return rows
    number, last = rows[-1]
    *above, ends = ([*map(_leading_number, entries)] for _, entries in rows)
    columns = list(zip(*above, strict=True))
    counters = [place for place, column in enumerate(columns) if _counts(column)]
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


def _counts(column: tuple[float, ...]) -> bool:
    """Whether the numbers are 0, 1, 2 and so on, or 1, 2, 3."""
    return any(column == tuple(range(first, first + len(column))) for first in (0, 1))


def _leading_number(entry: str) -> float:
    """The number that an entry starts with, or NaN."""
    found = re.match(NUMBER, entry.replace(",", "."))
    return float(found[0]) if found else math.nan
