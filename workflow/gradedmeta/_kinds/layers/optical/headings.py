"""What one heading of an optical table says that its column holds.

The names in a material's `columns` are read in the same way.
"""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from gradedmeta._base.typography import plain_minus
from gradedmeta._base.units import LENGTH, LIGHT_FREQUENCY, SPEED_OF_LIGHT
from gradedmeta._files.tables.headings import FILLER, UNCERTAINTY, Glossary


@dataclass(frozen=True)
class AxisUnit:
    """A unit of the axis. A value x is the wavelength size × x^power in vacuum, in metres."""

    name: str = field(compare=False)
    size: float
    power: int


class OpticalHeading(NamedTuple):
    """What a column holds."""

    # axis, n, k, eps1, eps2, loss_tangent, delta or beta; or real or imag, of something unnamed
    quantity: str
    unit: AxisUnit | None = None  # of an axis
    is_length: bool = True  # False for an axis that is named as an energy or a frequency
    sign: int = 1  # -1 where loss is written below 0, as in n − ik
    unread: tuple[str, ...] = ()  # other words, which we suppose to name the sample


# Each pattern, in any letter case, and the one spelling that stands for it.
_SPELLINGS = {
    "(?-i:Δ)": " d ",
    r"\\mu\s*": "μ",
    r"\\(?:mathrm|text|rm|var)|[\\${}^]|\*\*": "",
    r"[′’]": "'",
    r'["”]': "''",
    # In a script's names, an underscore stands for any sign that a name cannot hold.
    r"cm[ _]?-?_?1(?!\d)|cm_?inv|(?<=[(\[])/cm": " percm ",
    r"(?<![^\W_])(?:1|inv(?:erse)?|per)[ _]?(?:/|per|over)?[ _]?cm": " percm ",
    r"(?<![a-z])rad(?:[ .·_]?s[-_]{1,2}1|(?: ?/ ?|_|[ _]?per[ _]?)s(?:ec)?(?![a-z]))": " radpers ",
    r"(?<![a-z])(?:electron_?volts?|e_V)(?![a-z])": " eV ",
    r"(?<![a-z])(?:mu|micro)_m(?:et(?:er|re)s?)?(?![a-z])": " um ",
    r"(?<![a-z])(nano|milli|centi)_m(?:et(?:er|re)s?)?(?![a-z])": r" \1metre ",
    r"\ba\.u\.?|arb\.? ?units?|[(\[](?:1|λ|lambda|ω)[)\]]$|(?<=\b[nk])_e\b": "",
    r"\bang\b": "Å",
    r"wave[ _-]?(length|number)s?": r" wave\1 ",
    r"refracti(?:ve|on)[ _-]?ind(?:ex|ices)|index[ _]of[ _]refraction": " n ",
    r"extinction(?:[ _-]?(?:coef[a-z]*|index))?|ext\.?[ _]?coef[a-z]*|absorption[ _]index": " k ",
    r"loss[ _]?tan(?:gent)?(?![a-z])|tan[ _(]*(?:delta|δ|d\b)": " tangent ",
    r"permittivity|dielectric[ _](?:constant|function)s?|epsilon|[εɛ]|\be(?=')": "eps",
    r"(?<![a-z])e(?:ps)?_?1\W*e(?:ps)?_?2": " eps ",
    # The relative permittivity, with the part that follows its name: epsr, eps_rel, er, Dk.
    r"(?<![a-z])(?:e(?:ps)?_?rel|e_?r(?=[_' ]*(?:1|2|'|re|im))|epsr(?=_?[a-z']))": "eps",
    r"(?<![a-z])(?:perm|dk$)(?![a-z])": "eps",
    r"(?<![a-z])rel(?![a-z])\.?": " ",
    r"(?<![a-z])eps(?:_?r)?_?(?:pp|double_?prime|dprime)(?![a-z])": " eps imag ",
    r"(?<![a-z])eps(?:_?r)?_?(?:p|prime)(?![a-z])": " eps ",
    r"(?<![a-z])(re|real|im|imag)eps": r" \1 eps ",
    r"^e_?r$": "eps",
    r"^e_?i$": " eps imag ",
    r"^df$": " tangent ",
    r"(?<![a-z])(?:eps(?:_?r)?[ _]?|e_?)(?:1|(?<=s)r(?:e|eal)?)(?![a-z\d])": " eps ",
    r"(?<![a-z])(?:eps(?:_?r)?[ _]?|e_?)(?:2|(?<=s)i(?:m|mag)?)(?![a-z\d])": " eps imag ",
}
OTHER = "other"
# Each meaning, and the words that have it.
_MEANINGS = {
    "wavelength": "wavelength wave wl wvl wavel lambda lam λ l wellenlänge",
    "frequency": "frequency freq f ν nu energy e hν hv ħω wavenumber wn",
    "omega": "omega ω w angular",
    "n": "n ri",
    "index": "index",
    "k": "k kappa κ",
    "eps": "eps",
    "loss_tangent": "tangent",
    "delta": "delta δ",
    "beta": "beta β",
    "real": "re real '",
    "imag": "im imag imaginary i ''",
    FILLER: "in of the part vacuum photon relative r complex units? unitless dimensionless nk "
    "columns? data values? measured film sample o ordinary extraordinary",
    # What makes a heading another quantity, as in "group index", "n error" or "k × 1000".
    OTHER: rf"{UNCERTAINTY} x?\d+e?\d* g gr group d dn dk diff\w* squared? log\w* ln alpha α psi ψ "
    r"absor\w* atten\w* transm\w* reflect\w* conduct\w* mu μ permeab\w* chi χ nonlinear thick\w* "
    "depth shift vector wavevector db minus %",
}
AXIS_MEANINGS = ("wavelength", "frequency", "omega")
# The optical constant that some meanings name together. They stand in alphabetical order.
_QUANTITIES = {name: name for name in ("n", "k", "loss_tangent", "delta", "beta", "real", "imag")}
_QUANTITIES |= {"n real": "n", "imag n": "k", "imag k": "k"}
_QUANTITIES |= {"eps": "eps1", "eps real": "eps1", "eps imag": "eps2"}


def unit_of(word: str) -> AxisUnit | None:
    """The unit of length, frequency or energy that the word is, if any."""
    name = {"percm": "cm-1", "radpers": "rad/s"}.get(word, word)
    if word == "a" or word.lower() in ("in", "ft") or not word.isalnum():  # English, or a prime
        return None
    if (metres := LENGTH.size_of(name)) and metres < LENGTH.largest:
        return AxisUnit(name, metres, 1)
    if (hertz := LIGHT_FREQUENCY.size_of(name)) and hertz < LIGHT_FREQUENCY.largest:
        return AxisUnit(name, SPEED_OF_LIGHT / hertz, -1)
    return None


GLOSSARY = Glossary(_MEANINGS, unit_of, _SPELLINGS)


def read_heading(text: str) -> OpticalHeading | None:
    """What the heading names, or None if it is not understood."""
    compact = plain_minus(text).replace(" ", "")
    sign = -1 if re.match(r"-|\w+-[ij]\*?(?:k|eps2)$", compact) else 1
    text = re.sub(r"(?<=\w) ?[-+−] ?[ij] ?\*?(?:k|eps2)$", "", text)  # one column of n + ik
    heading = GLOSSARY.read(text)
    units, meanings, unread = {*map(unit_of, heading.units)}, heading.meanings, (*heading.unknown,)
    if len(units) > 1 or OTHER in meanings:
        return None
    if meanings and not units and meanings.isdisjoint(AXIS_MEANINGS):
        if meanings - {"real", "imag"} == {"index"}:  # Alone it is n, but some write "index k".
            meanings.add("n")
        quantity = _QUANTITIES.get(" ".join(sorted(meanings - {"index"})))
        is_loss = quantity in ("k", "eps2", "loss_tangent", "beta", "imag")
        is_scaled = re.search(r"\w/\w", compact) or (compact.startswith("-") and not is_loss)
        if quantity is None or is_scaled or (unread and quantity in ("real", "imag")):
            return None
        return OpticalHeading(quantity, sign=sign, unread=unread)
    return _axis(meanings, units.pop() if units else None, unread)


def _axis(
    meanings: set[str], unit: AxisUnit | None, unread: tuple[str, ...]
) -> OpticalHeading | None:
    """The heading of a wavelength, a frequency or an energy, if its name and its unit agree."""
    if meanings.difference(AXIS_MEANINGS) or not (meanings or unit):
        return None
    if unread and not (meanings and unit):  # The unknown word could be the name, or the unit.
        return None
    is_length = meanings <= {"wavelength"}
    if unit and unit.power == 1 and not is_length:
        return None
    if unit and "omega" in meanings and unit.name.lower().endswith("hz"):  # ω, or ω/2π?
        return None
    return OpticalHeading("axis", unit, is_length, unread=unread)
