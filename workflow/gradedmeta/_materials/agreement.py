"""Whether the columns of a table that follow from each other agree, as far as their digits go."""

import re
from collections.abc import Mapping
from decimal import Decimal
from functools import cache

import numpy as np

from gradedmeta._base.types import Array, Columns
from gradedmeta._base.typography import NUMBER
from gradedmeta._waves.kind import Kind
from gradedmeta._waves.parts import ROUNDED, EntryError, Given, Parts

_SAME = 1e-6  # relative; columns that agree as well as this agree
_FEWEST_DIGITS = 3  # that a value is taken to have, unless its whole column was typed with fewer
_MOST_ROUNDED = 0.05  # of a value, as when 1.05 is rounded to 1.0
_REMEDY = "so the others are used. Remove it to silence this"


def require_agreement(
    kind: Kind, parts: Parts, given: Given, last_digits: Mapping[str, float] | None = None
) -> dict[str, str]:
    """Refuse a given column that is not what the parts come to, such as a stale stiffness.

    Rounding is allowed for, by `half_last_digit` of each column. Returns a remark for each column
    that needed an allowance, by its name.
    """
    numeric = [c for c in kind.columns if c.role in ("free", "derived") and c.name in given]
    if all(np.array_equal(given[c.name], parts.values.get(c.name, ())) for c in numeric):
        return {}  # The parts hold each as it is given, so the table's slow columns are not needed.
    table, remarks = kind.table(parts), {}
    # Earlier releases listed some resonators by the wrong resonance, which a Q below 0 gives away.
    is_void = np.any([given[c.name][:, 0] < c.lowest for c in numeric], axis=0)

    def rounding(name: str) -> Array:
        values = np.nan_to_num(given[name][:, 0])
        typed = np.minimum((last_digits or {}).get(name, 0), _MOST_ROUNDED * np.abs(values))
        if kind.column(name).role == "free":  # A short number there is exact, unless it is a size.
            typed = np.minimum(typed, ROUNDED * (kind.column(name).unit == "m"))
        return np.maximum(_half_units(values), typed)

    @cache
    def when_rounded(name: str) -> Columns:
        nudged = given[name] + rounding(name)[:, None]
        return kind.table(kind.parts(len(parts), {**given, name: nudged}))

    for column in (each for each in numeric if each.heading in table):
        stated, actual = given[column.name][:, 0], np.array(table[column.heading], dtype=float)
        apart = np.nan_to_num(np.abs(stated - actual))
        # A position may be 0, where only the period gives its rounding a scale.
        scale = np.nan_to_num(np.abs(actual)) + (_SAME * kind.period if column.unit == "m" else 0)
        if np.all(apart <= _SAME * scale):
            continue
        allowed, sources = _SAME * scale + rounding(column.name), list[str]()
        for other in (each for each in numeric if each.role == "free"):
            change = np.abs(np.array(when_rounded(other.name)[column.heading], float) - actual)
            if change.any():
                allowed, sources = allowed + np.nan_to_num(change), [*sources, other.heading]
        if np.all(apart <= allowed):
            remarks[column.name] = (
                f"this agrees with the other columns only as far as their digits go, {_REMEDY}"
            )
            continue
        is_refused = (apart > allowed + column.revised * scale) & ~is_void
        part = int((is_refused if is_refused.any() else apart > allowed).argmax())
        unit = f" {column.unit}".rstrip()
        problem = (
            f"{stated[part]:.7g}{unit} contradicts {' and '.join(sources) or 'the material'}, "
            f"by which it is {actual[part]:.7g}{unit}"
        )
        if is_refused.any():
            remedy = "Keep the column that you mean, and remove the one that is out of date"
            raise EntryError(part, column.name, f"{problem}. {remedy}")
        remarks[column.name] = f"in part {part + 1}, {problem}. It sets nothing, {_REMEDY}"
    return remarks


def half_last_digit(entries: list[str], values: Array) -> float:
    """Half the finest digit that a column's entries show, in the unit of their `values`."""
    halves = []
    for entry, value in zip(entries[:1000], values.tolist(), strict=False):
        found = re.match(NUMBER, entry.replace(",", "."))
        if found and (typed := Decimal(found[0])) and np.isfinite(value):
            halves.append(abs(value) / int("".join(map(str, typed.as_tuple().digits[:17]))) / 2)
    return min(halves, default=0.0)


def _half_units(values: Array) -> Array:
    """Half a unit in the last digit of each value, which is taken to have at least three."""
    halves = []
    for value in values.tolist():
        number = Decimal(repr(value)).normalize()
        digits = min(max(len(number.as_tuple().digits), _FEWEST_DIGITS), 12)
        halves.append(0.5 * 10.0 ** (number.adjusted() - digits + 1) if value else 0.0)
    return np.array(halves)
