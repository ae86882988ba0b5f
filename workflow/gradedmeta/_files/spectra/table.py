"""A user's table against frequency: its axis, its headings, and whether its rows are bands."""

import re
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from gradedmeta._base.dimensions import read_unit
from gradedmeta._base.errors import InputError
from gradedmeta._base.types import Array
from gradedmeta._base.typography import quoted
from gradedmeta._base.units import FREQUENCY
from gradedmeta._files.spectra.bands import Bands, find_bands
from gradedmeta._files.tables.header import Header, Title, Vocabulary
from gradedmeta._files.tables.headings import FILLER, MAX_TITLES, UNCERTAINTY, Glossary, Heading
from gradedmeta._files.tables.numerals import read_columns, thousands_doubt
from gradedmeta._files.tables.reader import Table, with_unit_below

_FRACTIONS = {"half": 2, "third": 3, "ter": 3, "tier": 3, "sixth": 6, "twelfth": 12}
# The terms that any such table may have. An "other" column is known, and never read.
TERMS = {
    "band": r"(?:(?:\d[/:⁄]\d\d?(?:st|nd|rd|th)?|\d\d?(?:rd|th))_)?o[ck]t(?:av\w*)? "
    r"(?:one_)?(?:half|third|sixth|twelfth)s?(?:_oct(?:aves?)?)? terz\w* tiers tercios? bands? "
    r"bandes? bandas? cpb",
    "points": "narrow_band fft",
    "smoothed": r"smooth\w*",
    "other": rf"{UNCERTAINTY} coh?[eéêä]r\w* kohär\w* time date period wavelength lambda λ "
    r"wellenlänge temp\w* slope min max minimum maximum (?:lower|upper)(?:_band)?(?:_limit)? "
    r"(?:low|high)(?!_[a-z]{4}) band_width [dδ]_?f direction spread cumul\w* index "
    r"^(?:line|bin|(?:band_)?(?:no|nr|number)|unnamed\W+\d+)(?=\W*$)",
    FILLER: "of the at per for and all are values? data units? ref mean average avg total de da "
    r"du di der [dl]'? spectrum spectra (?:e?spectral|sonor)[ea]? sound noise acoustic incident "
    "normali[sz]ed relative",
}
_AXIS = Glossary(
    {
        "frequency band": TERMS["band"],
        "frequency centre": "cent(?:re|er|ral) mid nominal",
        "frequency angular": r"omega ω w angular circular radian_frequency 2\W*(?:pi|π)\W*f "
        "kreisfrequenz pulsation",
        "frequency": r"fr[eé](?:q|c|k)\w* f(?:_[cm])? \w*frequenz ν nu częstotliwość частота 频率 "
        r"周波数 주파수 x(?=_[(\[]|_unit)",
        "other": rf"{TERMS['other']} log\w* ln",
        FILLER: rf"{TERMS[FILLER]} axis bin excitation",
    },
    lambda unit: _hertz_of(unit) or read_unit(unit),
)
_NO_VALUE = re.compile(r"(?i)|nan|n/?a|#n/?[av]|-+|[-+]?inf")
# A spreadsheet may write the unit into every entry, and an analyser writes 1.25k.
_OWN_UNIT = re.compile(r"(?i)([-+]?[\d.,]+(?:e[-+]?\d+)?) ?(%|db[\w()]*|k|[kmgt]?hz)")


class Rows(NamedTuple):
    """By rising frequency."""

    numbers: list[int]  # in the file
    hertz: Array
    values: Array  # (columns, rows), and complex only if an entry is


class SpectrumTable:
    """`headings` are those of all columns but the axis, by their places."""

    def __init__(self, table: Table, glossary: Glossary) -> None:
        _refuse_along_rows(table)
        if len(table.rows) < 2:
            raise InputError("the table has fewer than two rows. Give one for each frequency.")
        if not table.names and table.width != 2:
            raise InputError("no line names the columns. Head one 'frequency (Hz)', and the rest.")
        self.remarks, self._table = table.remarks, table
        names = [table.heading(place) for place in range(len(table.names) or 2)]
        self._place = self._axis_among(names)
        self.axis = _AXIS.read(names[self._place])
        self._hertz = hertz_per_unit(names[self._place], table.titles, self.remarks)
        self.titles = [glossary.read(title.text) for title in table.titles[-MAX_TITLES:]]
        self.headings: dict[int, Heading] = {}
        for place, name in enumerate(names):
            if place != self._place and (_AXIS.read(name).unknown or not is_axis(name)):
                own = (found[2] for found in map(_OWN_UNIT.fullmatch, table.column(place)) if found)
                self.headings[place] = glossary.read(with_unit_below(name, next(own, "")))
        if not self.headings:
            raise InputError("there is no column beside the frequencies. Add one.")

    def _axis_among(self, names: list[str]) -> int:
        """The place of the frequencies: the best understood, or else the first of two columns."""
        axes = {place: _AXIS.read(name) for place, name in enumerate(names) if is_axis(name)}
        if axes:  # Beside another axis, a "band" with no unit only counts the rows.
            return min(
                axes,
                key=lambda k: (len(axes[k].unknown), not axes[k].units, "band" in axes[k].meanings),
            )
        if len(names) == 2 and not any(word.meaning for word in _AXIS.read(names[0]).words):
            return 0
        raise InputError(
            "no column holds frequencies. Add one, and head it 'frequency (Hz)' if it is in Hz. A "
            "density for each unit of wavelength or period must also be multiplied by its square."
        )

    def best(self, rank: Callable[[Heading], float], among: Iterable[int] = ()) -> int:
        """The place of the column to read. A `rank` of 0 is for one that cannot serve."""
        ranks = {place: rank(self.headings[place]) for place in among or self.headings}
        best = [place for place in ranks if ranks[place] == max(ranks.values())]
        if len(best) > 1 and ranks[best[0]]:
            names = ", ".join(quoted(self.headings[place].text) for place in best[:4])
            raise InputError(f"it is not clear which of {names} to read. Keep only one of them.")
        return best[0]

    def rows(self, places: Sequence[int]) -> Rows:
        """The numbers of these columns, with a remark for each doubt."""
        passed = [
            quoted(heading.text)
            for place, heading in self.headings.items()
            if place not in places and heading.unknown and "other" not in heading.meanings
        ]
        if passed:
            self.remarks.append(f"not understood, and passed over: column {', '.join(passed[:4])}.")
        rows, sizes, gaps = [], [], []
        columns = [self._table.column(place) for place in (self._place, *places)]
        for (number, _), *entries in zip(self._table.rows, *columns, strict=True):
            own = [*map(_OWN_UNIT.fullmatch, entries)]
            bare = [found[1] if found else entry for found, entry in zip(own, entries, strict=True)]
            if any(map(_NO_VALUE.fullmatch, bare[1:])):
                gaps.append(number)
            else:
                rows.append((number, bare))
                sizes.append(_hertz_in(own[0][2], number) if own[0] else self._hertz)
        if len(rows) < 2:
            raise InputError("the table has fewer than two values. Give one for each frequency.")
        if gaps:
            more = f" and {len(gaps) - 1} more" * (len(gaps) > 1)
            self.remarks.append(f"row {gaps[0]}{more} gives no value, and is left out.")
        names = ["the frequency", *(quoted(self.headings[k].text or "the value") for k in places)]
        kept = Table(rows, self._table.separator)
        typed, *values = read_columns(kept, {name: k for k, name in enumerate(names)}, names[1:])
        self.remarks += thousands_doubt(kept, 0) if len({*sizes}) == 1 else []
        order = np.argsort(hertz := np.multiply(typed, sizes), kind="stable")
        hertz, numbers = hertz[order], [rows[k][0] for k in order]
        if hertz[0] < 0:
            raise InputError(f"row {numbers[0]}: the frequency is negative. Give those from 0 up.")
        if (twice := np.flatnonzero(np.diff(hertz) == 0)).size:
            first, second = numbers[twice[0]], numbers[twice[0] + 1]
            raise InputError(f"rows {first} and {second} have the same frequency. Keep one.")
        return Rows(numbers, hertz, np.array(values)[:, order])

    def bands(self, heading: Heading, hertz: Array) -> tuple[bool, Bands | None]:
        """Whether the file says that its rows are points or bands, and any bands that they fit."""
        if "points" in heading.meanings | self.axis.meanings:
            return True, None
        if said := [each for each in (heading, self.axis) if _is_of_bands(each)]:
            count, steps = _per_octave(said), np.diff(hertz)
            bands = find_bands(hertz, count) or find_bands(hertz, count or 3)
            are_equal = not count and np.ptp(steps) <= 0.02 * steps.mean()  # and so as points
            if not bands and not are_equal:
                raise InputError(
                    f"{quoted(said[0].text)} speaks of bands, but the frequencies are not the "
                    "centres of such bands. Correct them, or the fraction of an octave in the "
                    "heading."
                )
            return True, bands
        for title in filter(_is_of_bands, self.titles):
            bands = find_bands(hertz, count := _per_octave([title]))
            if bands and (count or bands.is_standard):
                if title.unknown:
                    self.remarks.append(
                        f"the rows are read as {bands.name}, since a title says so. Add 'per band' "
                        "or 'narrow band' to the heading."
                    )
                return True, bands
        bands = find_bands(hertz)
        return False, bands if bands and bands.is_standard and bands.per_octave <= 24 else None


def vocabulary_of(glossary: Glossary) -> Vocabulary:
    """How to find the header of a table whose other headings this glossary explains."""

    def score(header: Header, width: int) -> int:
        """Most for a name over each column, so that such a line is never taken for a title."""
        axes = [each for each in header.names if is_axis(each)]
        if len(header.names) < 2 or (not axes and len(header.names) != width):
            return 0
        is_whole = any(not _AXIS.read(each).unknown for each in axes)
        is_known = any(glossary.read(each).meanings for each in header.names if each not in axes)
        return 2 * bool(axes) + is_whole + is_known + 2 * (len(header.names) == width)

    def is_unit(text: str) -> object:
        return FREQUENCY.size_of(text) or glossary.read(text).units or text[:2].lower() == "db"

    # Some programs start their header with a star.
    return Vocabulary(score, is_unit, has_long_names=True, tidy=lambda text: text.lstrip("*! "))


def is_axis(name: str) -> bool:
    """Whether a heading names frequencies and nothing else, by a word or by its unit."""
    heading = _AXIS.read(name)
    if "other" in heading.meanings or not all(map(_hertz_of, heading.units)):
        return False
    # "Band level" and "level (dB/Hz)" are none, while "1/3 octave band" and "X [Hz]" are.
    first = [word for k, word in enumerate(heading.words[:2]) if k == 0 or len(word.text) > 3]
    is_named = any(word.meaning in ("frequency", "frequency angular") for word in first)
    is_whole = "frequency" in heading.meanings and not heading.unknown
    has_unit = any(re.search(rf"(?:^|[(\[,] ?){re.escape(u)}[)\]]?$", name) for u in heading.units)
    return is_named or is_whole or has_unit


def hertz_per_unit(name: str, lines: Sequence[Title], remarks: list[str]) -> float:
    """From the heading, or else a title about nothing else. ω is in radians, not cycles."""
    axis = _AXIS.read(name)
    is_angular, units = "angular" in axis.meanings, axis.units
    titles = (_AXIS.read(title.text) for title in lines[-MAX_TITLES:])
    about = [each for each in titles if "frequency" in each.meanings and not each.unknown]
    units = units or [unit for each in about for unit in each.units if _hertz_of(unit)]
    unit = [*units, "rad/s" if is_angular else "Hz"][0]
    remarks += axis.doubt(f"frequencies in {unit}", f"frequency ({unit})")
    is_radians = is_angular and not re.search("(?i)hz|hertz|rad|rpm", unit)
    return (_hertz_of(unit) or 1) / (2 * np.pi if is_radians else 1)


def _hertz_of(unit: str) -> float | None:
    """The size of a unit of frequency, which a script may write as rad_s."""
    return FREQUENCY.size_of(unit.replace("_", "/"))


def _hertz_in(unit: str, row: int) -> float:
    """The size of the unit behind one frequency."""
    if not (size := FREQUENCY.size_of("kHz" if unit in "kK" else unit)):
        raise InputError(f"row {row}: {quoted(unit)} is no unit of frequency. Correct it.")
    return size


def _is_of_bands(heading: Heading) -> bool:
    """Whether it speaks of bands, other than those that only smooth narrow ones."""
    return "band" in heading.meanings and "smoothed" not in heading.meanings


def _per_octave(headings: list[Heading]) -> float | None:
    """The number of bands to an octave, if these state it."""
    words = [word for heading in headings for word in heading.words]
    text = " ".join(word.text.lower() for word in words if "band" in (word.meaning or ""))
    if fraction := re.search(r"(?:([1-9])[/:⁄])?([1-9]\d?)", text):
        return int(fraction[2]) / int(fraction[1] or 1)
    return next((count for name, count in _FRACTIONS.items() if name in text), None)


def _refuse_along_rows(table: Table) -> None:
    """Refuse a table whose frequencies rise along one of its first lines."""
    lines = [(title.row, re.split(r"[\s,;|]+", title.text)) for title in table.titles[-MAX_TITLES:]]
    lines += [(table.header_row, table.names)] if table.names else table.rows[:1]
    for row, entries in lines:
        numbers = [float(x.replace(",", ".")) for x in entries if re.fullmatch(r"\d*[.,]?\d+", x)]
        is_rising = len(numbers) > max(4, len(entries) / 2) and np.all(np.diff(numbers) > 0)
        if is_rising and table.width > 4 and not (table.names and row > table.header_row):
            raise InputError(
                f"the frequencies run along row {row}. Transpose the table, so that they are a "
                f"column headed 'frequency (Hz)', beside one column of values with its name and "
                "unit."
            )
