"""A user's table of one quantity against frequency, such as a source or a measurement."""

import re
import unicodedata
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from gradedmeta._base.errors import InputError
from gradedmeta._base.types import Array
from gradedmeta._base.typography import quoted
from gradedmeta._base.units import FREQUENCY
from gradedmeta._files.tables.header import Header, Vocabulary
from gradedmeta._files.tables.numerals import read_columns, thousands_doubt
from gradedmeta._files.tables.reader import Table, read_table

_FREQUENCY = re.compile(
    r"(?i)(?:(?:1/3|third|one|octave|oct|band|cent(?:re|er)|mid|nominal|terz)[\s_./-]*)*"
    r"(?:fr[eé]q[a-z]*|frecuencia|(?:mitten)?frequenz|f[cm]?|band|cent(?:re|er))?"
    r"(?![a-z])[\s_.,/:(\[]*(?:in[\s_]+)?(.*?)[)\]\s]*"
)
_NO_VALUE = re.compile(r"(?i)|nan|n/?a|#n/?[av]|-+|[-+]?inf")
_UNIT = re.compile(r"(?i)%|db\w*.*|.*hz.*|rad/s")
# The preferred numbers of ISO 266, from which third-octave bands take their names.
_PREFERRED = np.array([1, 1.25, 1.6, 2, 2.5, 3.15, 4, 5, 6.3, 8])


class Tabulated(NamedTuple):
    """By rising frequency. Headings and titles are in the plain form of `spelt_plainly`."""

    hertz: Array
    values: Array
    rows: list[int]  # their numbers in the file
    heading: str  # of the values, with any unit; "" if the table has no header
    titles: str


def nominal_centres(bands: Array) -> Array:
    """The names, in Hz, of the third-octave bands whose exact centres are 10^(band/10)."""
    decade, step = np.divmod(bands.astype(int), 10)
    return np.array([float(f"{_PREFERRED[k]}e{e}") for e, k in zip(decade, step, strict=True)])


def band_edges(bands: Array, thirds: int = 1) -> Array:
    """Where those bands start and end in Hz, (bands, 2), if each is so many thirds wide."""
    return 10 ** ((bands[:, None] + [-thirds / 2, thirds / 2]) / 10)


def standard_bands(hertz: Array) -> Array | None:
    """The `band_edges`, if these are the centres of third-octave or octave bands in a row."""
    if hertz.size < 3 or hertz[0] <= 0:
        return None
    bands = np.rint(10 * np.log10(hertz))
    steps = set(np.diff(bands).tolist())
    is_centred = np.allclose(hertz, nominal_centres(bands), rtol=0.02, atol=0)
    return band_edges(bands, int(steps.pop())) if is_centred and steps in ({1}, {3}) else None


def spelt_plainly(text: str) -> str:
    """In small letters, with spaces for underscores, and 2 for ² or ^2."""
    return unicodedata.normalize("NFKC", text).lower().replace("_", " ").replace("^", "")


def read_spectrum(source: Any, name: str, fits: Callable[[str], int]) -> Tabulated:
    """The column of frequencies in a file or a DataFrame, and the other that `fits` best.

    `fits` scores a heading, and 0 is no fit. A lone other column is taken whatever its score.
    """

    def score(header: Header, width: int) -> int:
        has_axis = any(_hertz_per_unit(each) for each in header.names) and len(header.names) > 1
        return has_axis * (1 + any(fits(spelt_plainly(each)) for each in header.names))

    vocabulary = Vocabulary(score, lambda text: bool(_UNIT.fullmatch(text)))
    return read_table(source, vocabulary, name, partial(_columns_of, fits))


def _hertz_per_unit(heading: str) -> float | None:
    """The size of a column's unit, or None if the heading is none of frequencies."""
    found = _FREQUENCY.fullmatch(unicodedata.normalize("NFKC", heading).strip())
    if not found or not heading.strip():
        return None
    return FREQUENCY.size_of(found[1].replace("_", "/")) if found[1] else 1.0


def _columns_of(fits: Callable[[str], int], table: Table, remarks: list[str]) -> Tabulated:
    """The two columns as numbers, with a remark for each doubt."""
    if len(table.rows) < 2:
        raise InputError(
            "the table has fewer than two rows of numbers. Give one for each frequency."
        )
    units = ["" if table.unit(k) in name else table.unit(k) for k, name in enumerate(table.names)]
    headings = [f"{name} {unit}".strip() for name, unit in zip(table.names, units, strict=True)]
    axes = [k for k, heading in enumerate(headings) if _hertz_per_unit(heading)]
    if not axes and (headings or table.width != 2):
        raise InputError("no column holds frequencies. Head one 'frequency (Hz)'.")
    axis = axes[0] if axes else 0
    scores = {k: fits(spelt_plainly(h)) for k, h in enumerate(headings) if k not in axes} or {1: 0}
    best = [k for k, score in scores.items() if score == max(scores.values())]
    if len(best) > 1:
        names = ", ".join(quoted(headings[k]) for k in best[:4])
        raise InputError(f"it is not clear which of {names} to read. Keep only one of them.")
    (place,), heading = best, spelt_plainly(headings[best[0]]) if best[0] < len(headings) else ""
    rows = [(number, list(entries)) for number, entries in table.rows]
    for _, entries in rows:  # a spreadsheet may write the unit into every entry
        for k, entry in enumerate(entries):
            if k == place and (unit := re.search(r"(?i)(?<=\d)\s*(%|db)$", entry)):
                entries[k] = entry[: unit.start()]
                heading += f" {unit[1].lower()}" * (unit[1].lower() not in heading)
            elif k == axis and (unit := re.fullmatch(r"(?i)([\d.,]+) ?(k|khz|hz)", entry)):
                entries[k] = unit[1] + "e3" * (unit[2][0] in "kK")  # as in 1.25k
    if gaps := [
        n for n, entries in rows if _NO_VALUE.fullmatch("".join(entries[place : place + 1]))
    ]:
        empty = set(gaps)
        if len(rows := [row for row in rows if row[0] not in empty]) < 2:
            raise InputError("the table has fewer than two values. Give one for each frequency.")
        more = f" and {len(gaps) - 1} more" * (len(gaps) > 1)
        remarks.append(f"row {gaps[0]}{more} gives no value, and is left out.")
    places = {"the frequency": axis, "the value": place}
    hertz, values = np.array(read_columns(rows, places, table.separator))
    remarks += filter(None, [thousands_doubt(rows, axis)])
    hertz *= (_hertz_per_unit(headings[axis]) if axes else 1) or 1
    order = np.argsort(hertz, kind="stable")
    hertz, numbers = hertz[order], [rows[k][0] for k in order]
    if hertz[0] < 0:
        raise InputError(f"row {numbers[0]}: the frequency is negative. Give only those from 0 up.")
    if (twice := np.flatnonzero(np.diff(hertz) == 0)).size:
        first, second = numbers[twice[0]], numbers[twice[0] + 1]
        raise InputError(f"rows {first} and {second} have the same frequency. Keep one.")
    titles = spelt_plainly(" ".join(title.text for title in table.titles))
    return Tabulated(hertz, values[order], numbers, heading, titles)
