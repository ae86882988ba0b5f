"""Quantities typed with a unit, such as `2.5 mm`, as numbers in SI."""

import math
import numbers
import re
import unicodedata
from decimal import Decimal
from functools import lru_cache
from typing import Any, NamedTuple, cast

from gradedmeta._base.dimensions import Unit, factors_of, read_unit
from gradedmeta._base.typography import NUMBER, may_be_thousands, plain_minus, quoted

SPEED_OF_LIGHT = 299_792_458.0
_HERTZ_PER_EV = 1.602176634e-19 / 6.62607015e-34  # e/h, from E = hf; both are exact in SI

_VULGAR = re.compile("[¼-¾⅐-⅞]")
_FRACTION = re.compile(r"(?:(\d{1,9})[ -]+)?(\d{1,9}) ?[/⁄] ?(0*[1-9]\d{0,8})(?![\d.,/])")


class Quantity(NamedTuple):
    """The usual units by their size in SI, the SI unit first, and the possible range in SI.

    Messages list the usual units, and their letter case is free. Any other unit with the same
    dimensions as one of them is read too.
    """

    units: dict[str, float]
    smallest: float
    largest: float
    refused: tuple[str, ...] = ()  # spellings that letter case makes ambiguous

    @property
    def unit(self) -> str:
        """The SI unit, in which a plain number is read."""
        return next(iter(self.units))

    @property
    def suffix(self) -> str:
        """The SI unit as it ends a heading: `_m`, `_kg_m3`, or nothing."""
        return "".join(f"_{word}" for word in re.findall(r"\w+", self.unit.lower()))

    def size_of(self, unit: str) -> float | None:
        """The size in SI of a unit in any spelling, or None if it is not of this quantity."""
        if unit in self.units or unit in self.refused:
            return self.units.get(unit)
        as_typed, usual = None, []
        for name, size in self.units.items():
            ours, theirs = read_unit(name), read_unit(unit)
            if ours and theirs and ours.powers == theirs.powers and as_typed is None:
                as_typed = float(f"{size * theirs.size / ours.size:.15g}")
            if _in_any_case(name) & _in_any_case(unit):
                usual.append(size)
        if as_typed and usual and not any(math.isclose(as_typed, size) for size in usual):
            return None  # Such as mPa, which is more likely a slip for MPa than a millipascal.
        return as_typed or next(iter(usual), None)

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
    text = _VULGAR.sub(lambda sign: " " + unicodedata.normalize("NFKC", sign[0]), text).strip()
    if not (found := _FRACTION.match(text)):
        return text
    # With 17 digits it cannot be taken for a number with a thousands separator.
    return f"{int(found[1] or 0) + int(found[2]) / int(found[3]):.17e}{text[found.end() :]}"


def is_plain(typed: Any) -> bool:
    """Whether this is a number with no unit."""
    if isinstance(typed, str):
        return bool(re.fullmatch(NUMBER, without_fraction(plain_minus(typed)).replace(",", ".")))
    return isinstance(typed, int | float)


@lru_cache(4096)
def _in_any_case(unit: str) -> set[frozenset[tuple[str, float]]]:
    """The unit's factors in small letters, with its spaces and without."""
    ways = filter(None, map(factors_of, [unit.lower(), unit.lower().replace(" ", "")]))
    return {frozenset((name.lower(), n) for name, n in factors.items()) for factors in ways}


def sizes_of(names: str) -> dict[str, float]:
    """The size in SI of each of these units, which spaces part."""
    return {name: cast(Unit, read_unit(name)).size for name in names.split()}


LENGTH = Quantity(sizes_of("m km cm mm um nm Å in ft") | {"A": 1e-10}, 1e-10, 1e4)
AREA = Quantity(sizes_of("m2 cm2 mm2 um2 in2"), 1e-14, 1e4)
VOLUME = Quantity(sizes_of("m3 l ml ul dm3 cm3 mm3 in3"), 1e-21, 1e6)
_RADIANS = {name: size / math.tau for name, size in sizes_of("rad/s krad/s Mrad/s").items()}
FREQUENCY = Quantity(sizes_of("Hz kHz MHz GHz THz PHz mHz") | _RADIANS, 1e-6, 1e19)
# Light's frequency may also be given as a photon's energy, or as waves per centimetre in vacuum.
LIGHT_FREQUENCY = FREQUENCY._replace(
    units=FREQUENCY.units
    | {"eV": _HERTZ_PER_EV, "meV": _HERTZ_PER_EV / 1e3, "keV": _HERTZ_PER_EV * 1e3}
    | {"cm-1": 100 * SPEED_OF_LIGHT}
)
SPEED = Quantity(sizes_of("m/s km/s cm/s mm/us"), 1e-3, 3e8)
DENSITY = Quantity(sizes_of("kg/m3 g/cm3 kg/dm3 kg/l g/ml"), 1e-3, 1e5)
MODULUS = Quantity(sizes_of("Pa kPa MPa GPa N/m2 N/mm2"), 1, 1e13)
MASS = Quantity(sizes_of("kg t g mg ug ng"), 1e-21, 1e7)
STIFFNESS = Quantity(sizes_of("N/m kN/m MN/m N/cm N/mm kN/mm N/um lbf/in"), 1e-9, 1e15)
DAMPING = Quantity(sizes_of("N·s/m Ns/m kg/s g/s Ns/mm"), 0, 1e15)
ANGLE = Quantity(sizes_of("rad deg"), -math.inf, math.inf)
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
