"""What the columns of an optical table hold: as the material states, or as the file declares.

A file declares it in a header, or in the lines above the numbers. What is left is guessed, and
each guess is written down so that the user is told.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from gradedmeta._base.errors import InputError
from gradedmeta._base.typography import quoted
from gradedmeta._files.tables.header import Header, Title, Vocabulary, cuts, listed_header
from gradedmeta._files.tables.headings import FILLER, MAX_TITLES, UNIT, UndeclaredError
from gradedmeta._files.tables.lines import split_row
from gradedmeta._files.tables.reader import Table
from gradedmeta._kinds.layers.optical.headings import (
    AXIS_MEANINGS,
    GLOSSARY,
    OTHER,
    AxisUnit,
    OpticalHeading,
    read_heading,
)

# The quantities that give an index, best first: a real part, and its loss, which may be missing.
PAIRS = (("n", "k"), ("eps1", "eps2"), ("eps1", "loss_tangent"), ("delta", "beta"))
LOSSES = {loss for _, loss in PAIRS}
_MICRONS = AxisUnit("um", 1e-6, 1)
# With no unit, a wavelength's is guessed from the range of its least value, and a limit on all.
_LIKELY = {
    AxisUnit("m", 1, 1): (1e-9, 1e-3, 1e-3),
    _MICRONS: (0.1, 5, 1000),
    AxisUnit("nm", 1e-9, 1): (150, 1800, 50_000),
}
_TWO_WORDS = re.compile(r"(?i)(refractive|extinction|loss) (?=index|coef|tangent)")
_SENTENCE = re.compile(r"[A-Z]\w*(?: [a-z]{2,})+")
_Headings = list[OpticalHeading | None]  # with None for a column that is not read


class Columns(NamedTuple):
    """A heading for each column, and what was guessed."""

    headings: _Headings
    guesses: list[str]

    @property
    def axis(self) -> OpticalHeading:
        """The heading of the wavelength, frequency or energy."""
        return next(each for each in self.headings if each and each.quantity == "axis")

    def unit(self, table: Table, low: float, high: float) -> AxisUnit:
        """The axis's unit: from its heading, else from the titles, else guessed from its range."""
        if self.axis.unit:
            return self.axis.unit
        # A unit that follows "thickness" is the sample's.
        titles = [re.sub(r"(?i)thick[^,;]*", "sample", title.text) for title in table.titles]
        unit, is_declared = GLOSSARY.unit_in_titles(titles, (*AXIS_MEANINGS, "eps"))
        if unit and unit.power == 1 and not self.axis.is_length:
            unit = None
        is_headed_wl = "wl" in map(str.lower, table.names)
        if is_headed_wl and not (unit and is_declared) and low > 1e-3:
            # refractiveindex.info heads its exports so, in µm. Others may use the word for nm.
            unit, is_declared = _MICRONS, low < 100
        if unit is None and self.axis.is_length:
            fits = (each for each, (a, b, most) in _LIKELY.items() if a <= low < b and high < most)
            unit, is_declared = next(fits, None), False
        if unit is None:
            raise UndeclaredError(
                f"row {table.header_row or table.rows[0][0]}: the unit of {low:g} to {high:g} is "
                "not given and not obvious."
            )
        if not is_declared:
            self.guesses.append("in which unit the axis is")
        return unit

    def as_stated(self, unit: AxisUnit) -> list[str]:
        """The columns as a material would state them."""
        names = [each.quantity if each else "skip" for each in self.headings]
        return [unit.name if name == "axis" else name for name in names]


def _stated(names: Sequence[str], width: int) -> Columns:
    """The columns that the material states, for a table with `width` of them."""
    headings = [None if name.lower() == "skip" else read_heading(name) for name in names]
    for name, heading in zip(names, headings, strict=True):
        is_clear = heading and not heading.unread and heading.quantity not in ("real", "imag")
        if heading and heading.quantity == "axis" and not heading.unit:
            raise InputError(f"columns: {quoted(name)} has no unit. Write the unit, as in nm.")
        if not is_clear and name.lower() != "skip":
            raise InputError(
                f"columns: {quoted(name)} is not known. Use a unit such as nm, um, eV, cm-1 or "
                "THz; n, k; eps1, eps2, loss_tangent; delta, beta; or skip."
            )
    if len(names) < width:
        raise InputError(
            f"columns: {len(names)} are named, but the table has {width}. Name each, with 'skip' "
            "for one to leave out."
        )
    if _chosen(headings) != headings:
        raise InputError(
            "columns: name one unit, and one of n [, k]; eps1 [, eps2 or loss_tangent]; and "
            "delta, beta. Write 'skip' for the rest."
        )
    return Columns(headings, [])


def _score(header: Header, width: int) -> int:
    """1 if the names give an axis and an index, and there is one for each column."""
    headings = _chosen([*map(read_heading, header.names)], header.names)
    return bool(headings) and _covers(headings, header.names, width)


def _tidy(text: str) -> str:
    """The line with the primes of ε' and ε" kept from being stripped, and two-word names joined."""
    for quote, prime in (("'", "′"), ('"', "″")):
        if not re.search(rf"(?:^|[\s,;]){quote}", text):
            text = text.replace(quote, prime)
    return _TWO_WORDS.sub(r"\1_", text)


OPTICAL = Vocabulary(_score, lambda text: bool(GLOSSARY.read(text).units), tidy=_tidy)


def columns_of(table: Table, stated: Sequence[str]) -> Columns:
    """As `stated` by the material, else as the header names them, else by order and the titles."""
    if stated:
        return _stated(stated, table.width)
    titles, width = table.titles[-MAX_TITLES:], table.width
    pair, is_declared = _pair_in([*titles, Title(0, " ".join(table.names), False)])
    _refuse_unclear_header(titles, table)
    guess = [] if is_declared else ["what it holds"]
    if not table.names and width > 3:
        raise UndeclaredError(f"the rows have {width} entries, and no header says which is which.")
    if not table.names:
        return Columns([OpticalHeading(name) for name in ("axis", *pair)[:width]], guess)
    headings, guesses = _chosen([*map(read_heading, table.names)], table.names), []
    parts = {"real": pair[0], "imag": pair[1]}  # Re and Im alone do not say of what.
    for place, heading in enumerate(headings):
        if heading:
            heading = _with_unit_row(heading, table, place)
            guesses += [f"what {quoted(table.names[place])} means"] if heading.unread else []
            guesses += guess if heading.quantity in parts else []
            quantity = parts.get(heading.quantity, heading.quantity)
            headings[place] = heading._replace(quantity=quantity)
    return Columns(headings, guesses)


def _with_unit_row(heading: OpticalHeading, table: Table, place: int) -> OpticalHeading:
    """The heading with what the row of units adds to it."""
    below, is_axis = GLOSSARY.read(table.unit(place)), heading.quantity == "axis"
    if is_axis and below.units and (whole := read_heading(f"{table.names[place]} ({below.text})")):
        return whole
    # A unit or a factor under n or k would make it another quantity.
    if below.units or (not is_axis and OTHER in below.meanings):
        raise _unclear(table.header_row + 1, ", ".join(table.units))
    return heading._replace(unread=(*below.unknown,)) if below.unknown else heading


def _refuse_unclear_header(titles: list[Title], table: Table) -> None:
    """Refuse a line that seems to name the columns, unless a lower one clearly does."""
    width, separator = table.width, table.separator
    above = [each for each in titles if table.header_row < each.row < table.rows[0][0]]
    above = [title for title in above if title.text.strip(" \t-=_:|,;*#")]
    if listed := listed_header(above, width):
        raise _unclear(listed.row, ", ".join(listed.names))
    for title in reversed(above):
        ways = [each.names for each in cuts(title, separator, 0, OPTICAL) if len(each.names) > 1]
        is_unclear = any(_looks_like_headings(names, width, title.is_comment) for names in ways)
        is_factor = table.names and OTHER in GLOSSARY.read(title.text).meanings
        if (is_factor and not title.is_comment) or (is_unclear and not _is_keywords(title.text)):
            raise _unclear(title.row, title.text)
    # The last line, with an entry for each column, is a header even if none is understood.
    for title in [] if table.names else above[-1:]:
        fits = any(len(split_row(title.text, mark)) == width for mark in (separator, ",", "\t"))
        if fits and not (title.is_comment or _is_keywords(title.text) or _is_prose(title.text)):
            raise _unclear(title.row, title.text)


def _covers(headings: _Headings, names: list[str], width: int) -> bool:
    """Whether there is a heading for each column, and any further ones are over empty columns."""
    if len(names) <= width:
        return len(names) == width
    # They could also be the end of the last heading, as in "k x 1000".
    is_factor = OTHER in GLOSSARY.read(" ".join(names[width:])).meanings
    is_optional = all(each is None or each.quantity in LOSSES for each in headings[width:])
    return all(headings[:width]) and is_optional and not is_factor


def _unclear(row: int, text: str) -> UndeclaredError:
    """The refusal of a header that is not understood."""
    return UndeclaredError(
        f"row {row}: {quoted(text.strip())} does not name one wavelength and one index or "
        "permittivity, with at most one loss, in words that are known here."
    )


def _chosen(headings: _Headings, names: Sequence[str] = ()) -> _Headings:
    """The headings of one axis and one pair, with None for the rest; or [] if there are none."""
    found = [heading.quantity for heading in headings if heading]
    for real, loss in (*PAIRS, ("real", "imag"), ("n", "imag"), ("real", "k")):
        if (found.count("axis"), found.count(real), found.count(loss)) == (1, 1, 1):
            kept = ("axis", real, loss)
            return [each if each and each.quantity in kept else None for each in headings]
    # With no loss, another column could be the loss under another name.
    has_others = any(name and not heading for name, heading in zip(names, headings, strict=False))
    is_alone = sorted(found) in (["axis", "n"], ["axis", "k"], ["axis", "eps1"])
    return headings if is_alone and not has_others else []


def _looks_like_headings(names: list[str], width: int, is_comment: bool) -> bool:
    """Whether these names, which do not give an index, are meant for the columns all the same."""
    first, *others = map(read_heading, names)
    starts_with_axis = first is not None and first.quantity == "axis"
    if len(names) == width:
        return starts_with_axis or (width > 2 and all(others))
    return starts_with_axis and any(others) and not is_comment


def _is_prose(text: str) -> bool:
    """Whether a line such as "Begin of array" or "Name: film" is a title, whatever its length."""
    if re.search("[:=]", text):
        return True
    return _SENTENCE.fullmatch(text.strip()) is not None and not GLOSSARY.read(text).meanings


def _is_keywords(text: str) -> bool:
    """Whether a line holds only a unit, or what the columns hold: "nm", "Units=eV,E1E2"."""
    keywords = (*AXIS_MEANINGS, "eps", UNIT, FILLER)
    return all(word.meaning in keywords for word in GLOSSARY.read(text).words)


def _pair_in(titles: list[Title]) -> tuple[tuple[str, str], bool]:
    """The quantities that the titles speak of, and whether they do so by a keyword."""
    keywords = " ".join(title.text for title in titles if _is_keywords(title.text)).lower()
    says_eps = re.search(r"e(?:ps)?1\W*e(?:ps)?2", keywords) is not None
    says_index = re.search(r"\bnk\b", keywords) is not None
    if says_eps != says_index:
        return PAIRS[1] if says_eps else PAIRS[0], True
    meanings = {meaning for title in titles for meaning in GLOSSARY.read(title.text).meanings}
    if "eps" in meanings and not meanings >= {"n", "k"}:
        return PAIRS[1], False
    return PAIRS[3] if meanings >= {"delta", "beta"} else PAIRS[0], False
