"""A beam that carries piezoelectric cantilevers, each with a resistor."""

from gradedmeta._base.units import Quantity

RESISTANCE = Quantity(
    {"ohm": 1, "Ω": 1, "kohm": 1e3, "kΩ": 1e3, "k": 1e3, "Mohm": 1e6, "MΩ": 1e6, "M": 1e6}
    | {"Meg": 1e6, "Megohm": 1e6, "Gohm": 1e9, "GΩ": 1e9},
    0,
    1e15,
    refused=r"m ?(?:Ω|[Oo]hms?)?",  # milli, or mega in small letters
)
