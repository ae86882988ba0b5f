"""SI prefixes, for lengths and frequencies that people read."""

import math

_PREFIXES = dict(zip(range(-15, 21, 3), [*"fpnµm", "", *"kMGTPE"], strict=True))


def si_prefix(value: float) -> tuple[float, str]:
    """The unit that brings the value between 1 and 1000, and its prefix."""
    power = min(max(3 * math.floor(math.log10(abs(value) or 1) / 3), -15), 18)
    return 10.0**power, _PREFIXES[power]


def with_unit(value: float, unit: str, digits: int = 6) -> str:
    """A value as text with an SI prefix and `digits` significant digits: "2.50 mm"."""
    size, prefix = si_prefix(value)
    return f"{value / size:#.{digits}g}".rstrip(".") + f" {prefix}{unit}"
