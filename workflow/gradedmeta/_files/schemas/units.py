"""Quantities typed with a unit, such as `2.5 mm`, as numbers in SI."""

import re
import unicodedata
from decimal import Decimal
from typing import Any, NamedTuple

from gradedmeta._files.typography import NUMBER, may_be_thousands, plain_minus, quoted


class Quantity(NamedTuple):
    """Units by their power of ten, the SI unit first, and the plausible range in SI."""

    units: dict[str, int]
    smallest: float
    largest: float

    def in_si(self, typed: Any) -> Any:
        """The value in SI. What is neither text nor a number is left for the type check."""
        if not isinstance(typed, str | int | float):
            return typed
        value = self._parse(typed) if isinstance(typed, str) else typed
        if not self.smallest <= value <= self.largest:
            unit = next(iter(self.units))
            limits = f"at least {self.smallest:.9g} and at most {self.largest:.9g} {unit}".strip()
            hint = f" A plain number is in {unit}." if unit and not isinstance(typed, str) else ""
            raise ValueError(f"{typed} is out of range. It must be {limits}.{hint}")
        return value

    def _parse(self, typed: str) -> float:
        text = plain_minus(typed).strip()
        parts = re.fullmatch(rf"({NUMBER})\s*(.*)", text.replace(",", "."))
        power = (
            self.units.get(_spelled_plainly(parts[2]), None if parts[2] else 0) if parts else None
        )
        if parts is None or power is None or len(parts[1]) > 40:
            units = f", alone or followed by {', '.join(self.units)}" if any(self.units) else ""
            raise ValueError(f"cannot read {quoted(typed)}. Give a plain number{units}.")
        numeral = text[: parts.end(1)]
        if "," in numeral and may_be_thousands(numeral):
            raise ValueError(
                f"the comma in {quoted(typed)} could mark decimals or thousands. "
                f"Write {parts[1]} or {numeral.replace(',', '')}."
            )
        # Scaled in decimal, so that 120 nm is the very same float as 1.2e-7.
        return float(Decimal(repr(float(parts[1]))).scaleb(power))


def _spelled_plainly(unit: str) -> str:
    """One spelling for µm and um, and for kg/m³, kg/m^3 and kg m-3."""
    unit = plain_minus(unicodedata.normalize("NFKC", unit))
    # Mm is not mm, but MM can be nothing else.
    unit = unit if unit == "Mm" else unit.lower()
    unit = re.sub(r"\^|\*\*", "", unit).replace("μ", "u")
    unit = re.sub(r"[\s·⋅*.]+(\w+)-(\d)$", r"/\1\2", unit)
    return unit.replace(" ", "").replace("/s1", "/s").replace("/cc", "/cm3")


SPEED_OF_LIGHT = 299_792_458.0

LENGTH = Quantity({"m": 0, "km": 3, "cm": -2, "mm": -3, "um": -6, "nm": -9}, 1e-10, 1e4)
SPEED = Quantity({"m/s": 0, "km/s": 3, "cm/s": -2, "mm/us": 3}, 1e-3, 3e8)
DENSITY = Quantity({"kg/m3": 0, "g/cm3": 3, "kg/dm3": 3, "kg/l": 3, "g/ml": 3}, 1e-3, 1e5)
INDEX = Quantity({"": 0}, 0.01, 100)
