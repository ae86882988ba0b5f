"""A measured absorption, reflection or impedance, as an impedance tube's software saves it."""

import re
from pathlib import Path
from typing import NamedTuple

import numpy as np

from gradedmeta._base.errors import InputError
from gradedmeta._base.types import Array, Mask
from gradedmeta._base.typography import quoted
from gradedmeta._base.units import ANGLE, Quantity, sizes_of
from gradedmeta._files.spectra.bands import band_edges
from gradedmeta._files.spectra.table import TERMS, SpectrumTable, vocabulary_of
from gradedmeta._files.tables.headings import FILLER, Glossary, Heading, Word
from gradedmeta._files.tables.reader import opened_table

_NOISE = 0.2  # by which a measured value may lie outside 0 to 1
_IMPEDANCE = Quantity(sizes_of("Pa·s/m Pas/m rayl Ns/m3"), 0, np.inf)
_QUANTITIES = {"absorption", "r", "t", "z"}
_RHO_C = r"(?:z_(?:0|air)|(?:rho|ρ)_0?[\s*·]*c_0?)"
_PARTS = {"real", "imag", "modulus", "phase"}


def _size(unit: str) -> float | None:
    """In SI, for an angle or an impedance. A level and per cent are terms of their own."""
    return ANGLE.size_of(unit) or _IMPEDANCE.size_of(unit.replace("_", " "))


_GLOSSARY = Glossary(
    TERMS
    | {
        "absorption": r"\w*absor[pbçcv]\w* assorbimento alpha alfa α sac niac a(?=$|_[(\[]) "
        r"(?:alpha|α)_[n0] (?:wsp\w*_)?pochłaniania \w*поглощения \w*吸声系数 \w*吸音率 흡음률 "
        "abs_coeff?",
        "absorption room": r"(?:alpha|alfa|α|a)_(?:[spw]|random) sabine",
        "room": r"reverberation(?:_(?:room|chamber))? (?:random|diffuse)_(?:incidence|field) "
        r"diffuse (?<=[(\[])random hallraum iso_354 c_423",
        "r amplitude": r"s_?11 s\(1,1\) reflection_factor reflexionsfaktor "
        r"(?:pressure|amplitude)_reflect(?:ion|ance)",
        "r power": "reflectance reflectivity (?:power|energy|intensity)_reflect(?:ion|ance) "
        "reflexionsgrad reflected_(?:power|energy)",
        "r": r"r refl(?:ection)? r[eé]flexi[oó]n\w* gamma γ 反射系数",
        "t": "t trans(?:mission)?",
        "t amplitude": r"s_?21 s\(2,1\) transmission_factor",
        "t power": "transmittance (?:power|energy)_transmission",
        "z": r"z z_[sn] imp[eé]dan\w*",
        "z ratio": r"zeta ζ z_norm impedance_ratio "
        "(?:normali[sz]ed|relative)_(?:surface_|specific_)*impedance",
        "z real": rf"resistance r(?=/{_RHO_C})",
        "z imag": rf"reactance x(?=/{_RHO_C})",
        "ratio": _RHO_C,
        "real": r"re real(?:teil)? réelle",
        "imag": r"im imag(?:in\w*)?",
        "modulus": "modul(?:us|e) mod magnitude mag amplitude betrag",
        "abs": "abs",  # of a number, or short for absorption
        "phase": "phase angle arg ang φ",
        "squared": "squared",
        "decibels": r"db 20\W?log(?:10)?",
        "percent": r"(?<!\d)(?<!\d\s)% per_cent(?:age)? pct prozent",
        "measured": r"meas(?:ured|urement)? exp(?:eriment\w*)? test gemessen messung mesuré",
        "model": r"sim(?:ulat\w*)? model\w* calc\w* theor\w* predict\w* fem tmm jca comsol fit "
        r"analytic\w* num(?:erical)? target",
        "other": rf"{TERMS['other']} admit\w* loss tl stl delay log\w* ln 1\s?-\s?(?:al|α|abs)\w*",
        FILLER: TERMS[FILLER] + r" part(?:ie)? co[eé]f\w* koef\w* коэффициент "
        r"factor complex normal(?:_incidence)? (?:impedance_)?tube surface specific fraction acpr",
    },
    _size,
    {
        r"(?<![\w.])1 ?- ?(?:\|r\||abs\(r\)|r)(?:\^|\*\*)?2\b": "absorption",
        r"(?:(?<=[|)])|\^|\*\*)\^?2(?=$| ?[(\[])": " squared",
        r"\|([^|]+)\|": r"modulus \1 ",
        r"(?<=\w)\((?:f|ω)\)": "",
        r"\b([rtz](?=real|imag)|(?:re|im)(?=[rz]\b))": r"\1 ",  # Zreal and ImZ
        r"(?<=\d) (?=db)|(?<=\bt) ?= ?(?=\d)": "",  # "94 dB" and "T = 20" only tell of the test.
    },
)


class Measurement(NamedTuple):
    """By rising frequency."""

    hertz: Array
    values: Array
    edges: Array | None  # of each row's band, (rows, 2), unless the bands are narrow
    # The values are the absorptance, or 1 − R where the transmitted power was not measured.
    includes_transmitted: bool
    reading: str  # a sentence that says what was taken from the file

    def within(self, low: float, high: float) -> "Measurement":
        """The rows from one frequency to another, in Hz."""
        kept = (self.hertz > low * (1 - 1e-9)) & (self.hertz < high * (1 + 1e-9))
        edges = None if self.edges is None else self.edges[kept]
        return self._replace(hertz=self.hertz[kept], values=self.values[kept], edges=edges)


def read_measurement(
    path: Path, low: float, high: float, is_rigid: bool, impedance: float | None
) -> Measurement:
    """For a device that a wall may end. `impedance` is the ρc of its surroundings, if known.

    The rows from `low` to `high`, in Hz, must be plausible. A tube's others often are not.
    """
    with opened_table(path, vocabulary_of(_GLOSSARY), "measured") as table:
        return _measurement_in(SpectrumTable(table, _GLOSSARY), low, high, is_rigid, impedance)


def _said(heading: Heading) -> set[str]:
    """The heading's meanings. One with two quantities, or an absorption's phase, is "other"."""
    said = heading.meanings
    if "abs" in said:
        said.add("modulus" if said & {"r", "t", "z"} else "absorption")
    if "decibels" in said or "squared" in said:
        said.add("modulus")
    is_mixed = len(said & _QUANTITIES) > 1 or len(said & _PARTS) > 1
    # Some programs call every column a real part, or a magnitude.
    parts = _PARTS if "absorption" not in said else {"imag", "phase", "decibels", "squared"}
    is_part = said & parts and not said & {"r", "t", "z"}
    has_unit = heading.units and not said & {"phase", "z"}
    return said | {"other"} if is_mixed or is_part or has_unit else said


def _rank(heading: Heading) -> float:
    """An absorption is best. A model's is no better than a column that we know nothing of."""
    said = _said(heading)
    if said & {"other", "r", "t", "z"}:
        return 0
    if "model" in said:
        return 1
    is_whole = not heading.unknown
    return 1 + 4 * ("absorption" in said) + ("measured" in said) * (5 if is_whole else 2) + is_whole


def _take_for_labels(table: SpectrumTable, pattern: str) -> None:
    """In the heading of an absorption, such words count as unknown, and so only get a warning."""
    for place, heading in table.headings.items():
        if "absorption" in heading.meanings:
            words = [Word(w.text, None) if re.match(pattern, w.text) else w for w in heading.words]
            table.headings[place] = heading._replace(words=words)


def _has_absorption(table: SpectrumTable) -> bool:
    return any(_rank(h) > 1 and "absorption" in _said(h) for h in table.headings.values())


def _name_quantities(table: SpectrumTable) -> None:
    """A column such as "Imag" or "Sample 1" is of the one quantity that a plain title names.

    A part such as "Phase" may also go with the one that the other columns name.
    """
    titles = [word for title in table.titles if not title.unknown for word in title.words]
    named = {each for heading in table.headings.values() for each in heading.meanings} & {*"rtz"}
    for place, heading in table.headings.items():
        words = [Word("", each) for each in named if heading.meanings & _PARTS] or titles
        whole = heading._replace(words=heading.words + words)
        if not heading.meanings & {*_QUANTITIES, "abs"} and len(whole.meanings & _QUANTITIES) == 1:
            table.headings[place] = whole


def _measurement_in(
    table: SpectrumTable, low: float, high: float, is_rigid: bool, impedance: float | None
) -> Measurement:
    """An absorption if the table has one, and otherwise 1 − |r|² − |t|²."""
    _take_for_labels(table, "(?i)[rtz]$")  # as in "alpha (sample R)"
    _name_quantities(table)
    if not _has_absorption(table):  # Beside a mean, a maximum is not the column to read.
        _take_for_labels(table, "(?i)max|min")
    ways = [] if _has_absorption(table) else filter(None, (_columns_of(q, table) for q in "rz"))
    reflected = min(ways, key=lambda way: "model" in table.headings[way[0]].meanings, default=[])
    passed = _columns_of("t", table) if reflected and not is_rigid else []
    places = reflected + passed or [table.best(_rank)]
    headings = [table.headings[place] for place in places]
    names = " and ".join(quoted(each.text) for each in headings) if headings[0].text else "2"
    if not reflected and not _rank(headings[0]):
        raise InputError(
            f"{names} is no absorption, and no whole reflection or impedance. Add a column "
            "'absorption', or '|r|', or the two columns 'Re(r)' and 'Im(r)' or 'Re(Z)' and 'Im(Z)'."
        )
    numbers, hertz, columns = table.rows(places)
    inside = (hertz > low * (1 - 1e-9)) & (hertz < high * (1 + 1e-9))
    if not inside.any():
        raise InputError(
            f"its frequencies, from {hertz[0]:g} to {hertz[-1]:g} Hz, are outside the band. Change "
            "the band, or put their unit in the heading."
        )
    if reflected:
        count = len(reflected)
        values = 1 - _power(headings[:count], columns[:count], impedance, table)
        values -= _power(headings[count:], columns[count:], None, table) if passed else 0
        meaning = "the absorption 1 − |r|²" + " − |t|²" * bool(passed)
        meaning = meaning if is_rigid or passed else "1 − |r|², which is absorbed or transmitted"
    else:
        values, meaning = _absorption(headings[0], columns[0], inside, table)
    if (is_wild := inside & ~(np.abs(values - 0.5) <= 0.5 + _NOISE)).any():
        first = int(is_wild.argmax())
        raise InputError(
            f"row {numbers[first]}: an absorption of {values[first]:g} is too far outside 0 to 1 "
            "for noise. Check the column, or narrow the band to where the measurement holds."
        )
    if any("room" in each.meanings for each in (*headings, *table.titles)):
        table.remarks.append(
            "this seems to be from a reverberation room, where sound comes from all sides. Ours is "
            "for normal incidence, as in a tube, so the two need not agree."
        )
    is_stated, bands = table.bands(headings[0], hertz)
    if bands and not is_stated and bands.per_octave not in (1, 3):
        table.remarks.append(
            f"the rows are read as points, though they could be {bands.name}. Add 'narrow band' or "
            "'per band' to the heading."
        )
        bands = None
    edges = band_edges(bands.centres, bands.ratio) if bands else None
    reading = f"column{'s' * (len(places) > 1)} {names} as {meaning}, in {hertz.size} "
    reading += bands.name if bands else "points"
    return Measurement(hertz, values, edges, bool(reflected) and not (is_rigid or passed), reading)


def _absorption(
    heading: Heading, values: Array, inside: Mask, table: SpectrumTable
) -> tuple[Array, str]:
    """The column as a share of the power, and what it was taken for."""
    if np.iscomplexobj(values):
        raise InputError(f"{quoted(heading.text)} is complex. If it is a reflection, head it 'r'.")
    is_per_cent = "percent" in heading.meanings
    if not is_per_cent and np.median(values[inside]) > 1 + 4 * _NOISE:
        is_per_cent = True
        if not any("percent" in title.meanings for title in table.titles):
            table.remarks.append("the values are read as per cent; put % in their heading.")
    meaning = "the absorption" + " in per cent" * is_per_cent
    plain = "absorption" + " (%)" * is_per_cent
    table.remarks += heading.doubt(meaning, plain)
    if "absorption" not in _said(heading) and not heading.unknown:
        silent = f"{quoted(heading.text)} does not say what it holds"
        table.remarks.append(
            f"{silent if heading.text else 'no line names the columns'}, so it is read as "
            f"{meaning}. If that is right, head it {plain!r}."
        )
    return values / (100 if is_per_cent else 1), meaning


def _columns_of(quantity: str, table: SpectrumTable) -> list[int]:
    """The places of the columns that give |r|, |t| or the whole of Z; [] if there are none."""
    parts: dict[str, list[int]] = {}
    for place, heading in table.headings.items():
        if quantity in (said := _said(heading)) and "other" not in said:
            parts.setdefault(min(said & _PARTS, default="whole"), []).append(place)
    alone = [["modulus"]] * (quantity != "z")
    for needed in [["real", "imag"], *alone, ["modulus", "phase"], ["whole"]]:
        if parts.keys() >= set(needed):
            return [table.best(_rank_of_part, parts[part]) for part in needed]
    return []


def _rank_of_part(heading: Heading) -> float:
    """Of several columns with one part of a quantity, that of a model is the last to read."""
    return 1 + 2 * ("model" not in heading.meanings) + (not heading.unknown)


def _power(
    headings: list[Heading], columns: Array, impedance: float | None, table: SpectrumTable
) -> Array:
    """|r|² or |t|², with r = (Z − ρc)/(Z + ρc). Neither depends on the sign of i."""
    said, first = _said(headings[0]), quoted(headings[0].text)
    symbol = "Z" if "z" in said else "r" if "r" in said else "t"
    for heading in headings:
        table.remarks += heading.doubt(plain := _plainly(heading, symbol), plain)
    value = columns[0] / (100 if "percent" in said else 1)
    if not said & _PARTS and not value.imag.any():
        _refuse_half_a_pair(first, symbol, [*table.headings.values()])
    if "real" in said or value.imag.any():
        said -= {"power"}  # In hearing research, the complex r is "the reflectance".
    is_vague = bool(said & {"modulus", "amplitude"}) == ("power" in said)  # neither, or both
    if "decibels" in said:
        value = 10 ** (value.real.clip(max=1e3) / 20)
    elif said & {"squared", "power"}:
        value = np.sqrt(value.real.clip(min=0))
    if "real" in said:
        sizes = [_size(each.units[0]) or 1 for each in headings if each.units] or [1]
        value = value + 1j * columns[1] * sizes[-1] / sizes[0]
    elif len(headings) == 2:
        value = value * np.exp(1j * columns[1].real * _radians(headings[1], columns[1].real, table))
    elif not said & {"decibels", "squared"} and not value.imag.any() and is_vague:
        if symbol == "Z":
            raise InputError(f"{first} is real, so it lacks a part. Give 'Re(Z)' and 'Im(Z)'.")
        per_cent = " (%)" * ("percent" in said)
        power = "reflectance" if symbol == "r" else "transmittance"
        raise InputError(
            f"{first} is no absorption, and could be an amplitude or a power. Head it "
            f"{f'|{symbol}|{per_cent}'!r} or {power + per_cent!r}."
        )
    if symbol == "Z":
        z = value * _over_rho_c(headings[0], value, impedance)
        value = (z - 1) / np.where(z == -1, 1e-300, z + 1)
    return np.abs(value).clip(max=1e100) ** 2


def _refuse_half_a_pair(first: str, symbol: str, headings: list[Heading]) -> None:
    """A real R is likely the real part of r beside Im(R), and a resistance beside X or Im(Z)."""
    may_be_z = symbol == "r" and not any("real" in each.meanings for each in headings)
    for each in headings:
        is_x = may_be_z and re.match(r"(?i)x\b", each.text)
        is_z = is_x or (may_be_z and {"z", "imag"} <= each.meanings)
        if is_z or {symbol.lower(), "imag"} <= each.meanings:
            whole = "Z" if is_z else symbol
            raise InputError(
                f"{first} is real, and stands beside {quoted(each.text)}. If they are the parts of "
                f"one number, head the columns 'Re({whole})' and 'Im({whole})'. If not, remove one."
            )


def _plainly(heading: Heading, symbol: str) -> str:
    """A heading with the same meaning and no unknown word."""
    said = _said(heading)
    words = [*said & _PARTS, symbol, *said & {"squared"}]
    if "power" in said and not said & {"real", "imag"}:
        words = ["modulus", symbol, "squared"]
    elif "amplitude" in said and not said & _PARTS:
        words = ["S11" if symbol == "r" else "S21"]
    units = heading.units + ["dB"] * ("decibels" in said) + ["%"] * ("percent" in said)
    return " ".join([*words, *(f"({unit})" for unit in units)])


def _radians(heading: Heading, phases: Array, table: SpectrumTable) -> float:
    """The size of a phase's unit. Without one, a phase that passes a full turn is in degrees."""
    if heading.units:
        return ANGLE.size_of(heading.units[0]) or 1.0
    unit = "deg" if np.abs(phases).max() > 2 * np.pi else "rad"
    table.remarks.append(f"{quoted(heading.text)} is read in {unit}. Add '(deg)' or '(rad)' to it.")
    return ANGLE.units[unit]


def _over_rho_c(heading: Heading, values: Array, impedance: float | None) -> float:
    """The factor that makes an impedance relative to that of the surroundings."""
    if not heading.units:
        # A sample's impedance is rarely 30 times that of air, and never a thirtieth of it.
        if "ratio" not in heading.meanings and np.median(np.abs(values)) > 30:
            raise InputError(
                f"{quoted(heading.text)} has no unit, and is large for a ratio to ρc. Head the "
                "columns 'Re(Z) (Pa s/m)' and 'Im(Z) (Pa s/m)', or 'Re(Z/Z0)' and 'Im(Z/Z0)'."
            )
        return 1.0
    if impedance is None or not (size := _IMPEDANCE.size_of(heading.units[0].replace("_", " "))):
        raise InputError(
            f"{quoted(heading.text)} needs sound, and the ρc of its surroundings. Divide by the "
            "impedance of those, and head the columns 'Re(Z/Z0)' and 'Im(Z/Z0)'."
        )
    return size / impedance
