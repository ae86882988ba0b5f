"""How a value reads in a table or a sentence: plain Unicode, which each typesetter escapes."""

import math
from collections.abc import Callable, Iterable
from typing import Any

from gradedmeta._base.prefixes import with_unit
from gradedmeta._gradients.builtin import display_name

Format = Callable[[Any], str]
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def or_dash(value: Any, shown: Format, dash: str = "–") -> str:
    """The value as it is shown, or a dash for an empty entry."""
    is_missing = value is None or (isinstance(value, float) and math.isnan(value))
    return dash if is_missing else shown(value)


def number(value: float, digits: int = 3, pad: bool = True) -> str:
    """To so many significant digits, with a power of ten where that is shorter."""
    if value == 0 or not math.isfinite(value):
        return "0" if value == 0 else "∞"
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    power = int(exponent)
    plain = -4 < power < max(digits, 4)
    text = f"{float(f'{mantissa}e{power}'):.{max(digits - 1 - power, 0)}f}" if plain else mantissa
    if not pad and "." in text:
        text = text.rstrip("0").rstrip(".")
    text = text.replace("-", "−")
    if plain:
        return text
    return ("" if text == "1" else text + "×") + "10" + str(power).translate(_RAISED)


def digits(count: int) -> Format:
    return lambda value: number(value, count)


def short(value: float) -> str:
    """A chosen value, such as a setting, with no padding."""
    return number(value, 4, pad=False)


def fixed(places: int) -> Format:
    return lambda value: f"{round(value, places) + 0.0:.{places}f}".replace("-", "−")


def percent(value: float, places: int = 1) -> str:
    return fixed(places)(100 * value) + "\u00a0%"


def whole_percent(value: float) -> str:
    return percent(value, 0)


def span(values: Iterable[float], shown: Format) -> str:
    """From the least to the greatest, or one value if those two read the same."""
    ordered = sorted(values)
    return " to ".join(dict.fromkeys(map(shown, (ordered[0], ordered[-1]))))


def percent_span(values: Iterable[float]) -> str:
    return span(values, whole_percent)


def count(holds: Any) -> str:
    """How many of an array or a column are true, out of how many."""
    return f"{holds.sum()} of {holds.size}"


def in_words(count: str) -> str:
    """A count for a sentence: "5 of 5" is "all 5", and "0 of 5" "none of the 5"."""
    some, _, total = count.partition(" of ")
    if int(total) < 3:
        return count
    return {total: f"all {total}", "0": f"none of the {total}"}.get(some, count)


def error(value: float, floor: float = 1e-10) -> str:
    """A relative error. Below the floor its digits are rounding noise, and differ by machine."""
    return f"<\u00a0{number(floor, 1)}" if value < floor else number(value, 1)


def unit(symbol: str, count: int) -> Format:
    return lambda value: with_unit(value, symbol, count)


def listed(names: Iterable[str]) -> str:
    """Gradients' names as a phrase."""
    return joined([display_name(name) for name in names])


def quoted(names: Iterable[str]) -> str:
    """Users' names for devices or maps as a phrase, each in quotation marks."""
    return joined([f"“{name}”" for name in names])


def joined(shown: list[str]) -> str:
    """Words with commas between them, and "and" before the last."""
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]])) or "none"
