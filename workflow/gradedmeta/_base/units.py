"""Quantities typed with a unit, such as `2.5 mm`, as numbers in SI."""

import math
import numbers
import re
import unicodedata
from decimal import Decimal
from typing import Any, NamedTuple

from gradedmeta._base.typography import NUMBER, may_be_thousands, plain_minus, quoted

SPEED_OF_LIGHT = 299_792_458.0
_HERTZ_PER_EV = 1.602176634e-19 / 6.62607015e-34  # e/h, from E = hf; both are exact in SI

# Letter case is free, except where it would turn milli into mega or pico into peta.
_OTHER_PREFIX = ("Mm", "Mg", "Ml", "mHz", "pHz", "mPa", "MeV", "mN/m", "mrad/s")
_MARKS = {'"': "in", "''": "in", "′′": "in", "”": "in", "in.": "in", "'": "ft", "′": "ft"}
_FRACTION = re.compile(r"(?:(\d{1,9})[ -]+)?(\d{1,9}) ?[/⁄] ?(0*[1-9]\d{0,8})(?![\d.,/])")
_UNIT_WORDS = {
    r"microns?|micromet(?:er|re)s?": "um",
    r"nanomet(?:er|re)s?": "nm",
    r"millimet(?:er|re)s?": "mm",
    r"centimet(?:er|re)s?": "cm",
    r"met(?:er|re)s?": "m",
    r"[aå]ngstr[oö]e?ms?|a": "å",
    r"inch(?:es)?|zoll": "in",
    r"foot|feet": "ft",
    r"kilograms?": "kg",
    r"(?:kilo|kil|k)-? ?ohms?": "kohm",
    r"(?:mega|meg|m)-? ?ohms?": "mohm",
    r"ohms": "ohm",
    r"hertz": "hz",
    r"kilohertz": "khz",
    r"millilit(?:er|re)s?": "ml",
    r"lit(?:er|re)s?": "l",
    r"cc": "cm3",
    r"grams?": "g",
    r"sec(?:ond)?s?": "s",
    r"rad(?:ian)?s?": "rad",
    r"electron ?volts?": "ev",
}


class Quantity(NamedTuple):
    """Units by their size in SI, the SI unit first, and the possible range in SI."""

    units: dict[str, float]
    smallest: float
    largest: float
    refused: str = ""  # a pattern for spellings that letter case makes ambiguous

    @property
    def unit(self) -> str:
        """The SI unit, in which a plain number is read."""
        return next(iter(self.units))

    @property
    def suffix(self) -> str:
        """The SI unit as it ends a heading: `_m`, `_kg_m3`, or nothing."""
        return "".join(f"_{word}" for word in re.findall(r"\w+", self.unit.lower()))

    def size_of(self, unit: str) -> float | None:
        """The size in SI of a unit in any spelling, or None if it is not one of these."""
        if self.refused and re.fullmatch(self.refused, unicodedata.normalize("NFKC", unit)):
            return None
        sizes = {
            name if name in _OTHER_PREFIX else name.lower(): size
            for name, size in self.units.items()
        }
        return sizes.get(_spelled_plainly(unit))

    def in_si(self, typed: Any) -> Any:
        """The value in SI. What is neither text nor a number is left for the type check."""
        if not isinstance(typed, str | int | float):
            return typed
        value = self.parse(typed) if isinstance(typed, str) else typed
        if not self.smallest <= value <= self.largest:
            limits = f"at least {self.smallest:.9g} and at most {self.largest:.9g} {self.unit}"
            hint = f" A plain number is in {self.unit}." if self.unit and is_plain(typed) else ""
            raise ValueError(f"{typed} is out of range. It must be {limits.strip()}.{hint}")
        return value

    def parse(self, typed: str) -> float:
        """A number and perhaps a unit as a number in SI, whatever its range."""
        text = without_fraction(plain_minus(typed).strip())
        parts = re.fullmatch(rf"({NUMBER})\s*(.*)", text.replace(",", "."))
        size = (self.size_of(parts[2]) if parts[2] else 1) if parts else None
        if parts is None or size is None or len(parts[1]) > 40:
            names = ", ".join(filter(None, self.units))
            units = f", alone or followed by {names}" if names else ""
            raise ValueError(f"cannot read {quoted(typed)}. Give a plain number{units}.")
        numeral = text[: parts.end(1)]
        if "," in numeral and may_be_thousands(numeral):
            raise ValueError(
                f"the comma in {quoted(typed)} could mark decimals or thousands. "
                f"Write {parts[1]} or {numeral.replace(',', '')}."
            )
        # Scaled in decimal, so that 120 nm is the very same float as 1.2e-7.
        return float(Decimal(repr(float(parts[1]))) * Decimal(repr(size)))


def without_fraction(text: str) -> str:
    """The text with a leading 1/16, 1 1/4, 1-1/4 or 1¼ as a decimal."""
    text = re.sub(
        "[¼-¾⅐-⅞]", lambda sign: " " + unicodedata.normalize("NFKC", sign[0]), text
    ).strip()
    if not (found := _FRACTION.match(text)):
        return text
    # With 17 digits it cannot be taken for a number with a thousands separator.
    return f"{int(found[1] or 0) + int(found[2]) / int(found[3]):.17e}{text[found.end() :]}"


def is_plain(typed: Any) -> bool:
    """Whether this is a number with no unit."""
    if isinstance(typed, str):
        return bool(re.fullmatch(NUMBER, without_fraction(plain_minus(typed)).replace(",", ".")))
    return isinstance(typed, int | float)


def _spelled_plainly(unit: str) -> str:
    """One spelling for µm, um and micron, and for kg/m³, kg/m^3 and kg m-3."""
    unit = plain_minus(unicodedata.normalize("NFKC", unit))
    unit = _MARKS.get(unit, unit)
    unit = unit if unit in _OTHER_PREFIX else unit.lower()
    unit = re.sub(r"\^|\*\*", "", unit).replace("μ", "u")
    for words, symbol in _UNIT_WORDS.items():
        unit = re.sub(rf"\b(?:{words})\b", symbol, unit)
    unit = re.sub(r"[\s·⋅*.]+(\w+)-(\d)$", r"/\1\2", unit)
    return unit.replace(" ", "").replace("/s1", "/s")


LENGTH = Quantity(
    {"m": 1, "km": 1e3, "cm": 1e-2, "mm": 1e-3, "um": 1e-6, "nm": 1e-9, "Å": 1e-10, "in": 0.0254}
    | {"ft": 0.3048},
    1e-10,
    1e4,
)
AREA = Quantity({"m2": 1, "cm2": 1e-4, "mm2": 1e-6, "um2": 1e-12, "in2": 6.4516e-4}, 1e-14, 1e4)
VOLUME = Quantity(
    {"m3": 1, "l": 1e-3, "ml": 1e-6, "ul": 1e-9}
    | {"dm3": 1e-3, "cm3": 1e-6, "mm3": 1e-9, "in3": 1.6387064e-5},
    1e-21,
    1e6,
)
FREQUENCY = Quantity(
    {"Hz": 1, "kHz": 1e3, "MHz": 1e6, "GHz": 1e9, "THz": 1e12, "PHz": 1e15, "mHz": 1e-3}
    | {"rad/s": 1 / math.tau, "krad/s": 1e3 / math.tau, "Mrad/s": 1e6 / math.tau},
    1e-6,
    1e19,
)
# Light's frequency may also be given as a photon's energy, or as waves per centimetre in vacuum.
LIGHT_FREQUENCY = FREQUENCY._replace(
    units=FREQUENCY.units
    | {"eV": _HERTZ_PER_EV, "meV": _HERTZ_PER_EV / 1e3, "keV": _HERTZ_PER_EV * 1e3}
    | {"cm-1": 100 * SPEED_OF_LIGHT}
)
SPEED = Quantity({"m/s": 1, "km/s": 1e3, "cm/s": 1e-2, "mm/us": 1e3}, 1e-3, 3e8)
DENSITY = Quantity({"kg/m3": 1, "g/cm3": 1e3, "kg/dm3": 1e3, "kg/l": 1e3, "g/ml": 1e3}, 1e-3, 1e5)
MODULUS = Quantity({"Pa": 1, "kPa": 1e3, "MPa": 1e6, "GPa": 1e9, "N/m2": 1, "N/mm2": 1e6}, 1, 1e13)
MASS = Quantity({"kg": 1, "t": 1e3, "g": 1e-3, "mg": 1e-6, "ug": 1e-9, "ng": 1e-12}, 1e-21, 1e7)
STIFFNESS = Quantity(
    {"N/m": 1, "kN/m": 1e3, "MN/m": 1e6, "N/cm": 1e2, "N/mm": 1e3, "kN/mm": 1e6, "N/um": 1e6}
    | {"lbf/in": 4.4482216152605 / 0.0254},
    1e-9,
    1e15,
)
DAMPING = Quantity(
    {"N·s/m": 1, "Ns/m": 1, "N*s/m": 1, "N.s/m": 1, "kg/s": 1, "g/s": 1e-3, "Ns/mm": 1e3}, 0, 1e15
)
PERMITTIVITY = Quantity({"": 1}, -1e10, 1e8)  # relative to that of vacuum
INDEX = Quantity({"": 1}, 1e-4, 1e4)
EXTINCTION = Quantity({"": 1}, 0, 1e5)
LOSS_FACTOR = Quantity({"": 1, "%": 1e-2}, 0, 100)
QUALITY = Quantity({"": 1}, 1e-2, 1e12)
PLAIN = Quantity({"": 1, "-": 1, "1": 1, "%": 1e-2}, -math.inf, math.inf)


def text_or_float(typed: Any) -> Any:
    """Text as it is, and any kind of real number as a float. All else is refused."""
    if isinstance(typed, bool) or not isinstance(typed, str | numbers.Real):
        raise ValueError(f"expected a number or text, but found {quoted(str(typed))}.")
    return typed if isinstance(typed, str) else float(typed)
