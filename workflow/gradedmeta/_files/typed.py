"""Bands, frequencies and part errors as users type them."""

import math
import re
from typing import Any

from gradedmeta._base.errors import InputError, naming
from gradedmeta._base.typography import NUMBER, quoted
from gradedmeta._base.units import (
    FREQUENCY,
    LENGTH,
    LIGHT_FREQUENCY,
    SPEED_OF_LIGHT,
    Quantity,
    is_plain,
    text_or_float,
)

_SHARE = Quantity({"": 1, "%": 1e-2}, 0, 1)
_SLOWEST_LIGHT = 1e6  # in Hz; a wavelength typed in m, µm, nm or Å is a smaller number


def read_band(low: Any, high: Any, optical: bool) -> tuple[float, float]:
    """A band's ends in hertz, ascending. Wavelengths in vacuum may come in either order."""
    with naming("band"):
        (first, is_length), (second, also_length) = (_band_end(end, optical) for end in (low, high))
    if is_plain(low) != is_plain(high) and not 1e-2 < first / second < 1e2:
        plain = low if is_plain(low) else high
        raise InputError(f"band: {plain} has no unit, so it is in Hz. Give both ends a unit.")
    if first == second:
        raise InputError(f"band: {low} and {high} are the same. Give two different ends.")
    if first > second and not (is_length or also_length):
        raise InputError(f"band: {low} is above {high}. Give the lower frequency first.")
    return min(first, second), max(first, second)


def read_frequency(typed: Any, optical: bool) -> float:
    """One frequency in hertz, typed as either end of a band may be."""
    with naming("frequency"):
        return _band_end(typed, optical)[0]


def _band_end(typed: Any, optical: bool) -> tuple[float, bool]:
    """The frequency, and whether it was typed as a wavelength."""
    typed = text_or_float(typed)
    unit = re.sub(rf"^\s*{NUMBER}\s*", "", str(typed).replace(",", ".")).strip()
    is_length, is_light = LENGTH.size_of(unit), LIGHT_FREQUENCY.size_of(unit)
    if not optical:
        if is_length or (is_light and not FREQUENCY.size_of(unit)):
            raise ValueError(
                f"{quoted(typed)} is {'a wavelength' if is_length else 'in a unit for light'}, "
                "which needs a material with refractive indices. Give a frequency, such as 500 or "
                "2.5kHz."
            )
        return FREQUENCY.in_si(typed), False
    if is_length:
        return SPEED_OF_LIGHT / LENGTH.in_si(typed), True
    if is_plain(typed) and FREQUENCY.parse(str(typed)) < _SLOWEST_LIGHT:
        raise ValueError(
            f"a plain number is in Hz, and {str(typed).removesuffix('.0')} Hz is absurd for "
            "light. Add the unit, as in 600nm, 1.55um or 500THz."
        )
    if isinstance(typed, str) and unit and not is_light:
        raise ValueError(
            f"cannot read {quoted(typed)}. Give a frequency or a wavelength, as in 500THz, 2eV or "
            "600nm."
        )
    return LIGHT_FREQUENCY.in_si(typed), False


def read_share_or_length(value: Any) -> tuple[float, bool]:
    """A share below 1, typed as 0.005 or 0.5%, or a length; and whether it is a length."""
    try:
        text = str(text_or_float(value))
        is_length = not is_plain(text) and not text.rstrip().endswith("%")
        size = (LENGTH if is_length else _SHARE).parse(text)
    except ValueError:
        size, is_length = math.nan, False
    if not 0 <= size < (LENGTH.largest if is_length else 1):
        raise InputError(
            f"cannot use {quoted(str(value))}. Give a share of at least 0 and below 1, as in 0.005 "
            "or 0.5%, or a length, as in 0.1mm."
        )
    return size, is_length
