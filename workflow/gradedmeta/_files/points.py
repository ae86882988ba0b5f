"""A measured gradient: a table of x and g."""

import re
from itertools import groupby, pairwise
from math import isclose
from pathlib import Path
from typing import NamedTuple

from gradedmeta._base.errors import InputError, naming, warn_of
from gradedmeta._files.point_columns import transposed, two_columns, x_and_g
from gradedmeta._files.tables.entries import Line
from gradedmeta._files.tables.lines import SplitText
from gradedmeta._files.tables.notation import in_any_notation
from gradedmeta._files.tables.numerals import read_columns, thousands_doubt
from gradedmeta._files.text import read_text

# Two g at one x, as a share of the range of g: equal but for rounding, and near enough to average.
_ROUNDING, _NEAR = 1e-9, 1e-2
# MATLAB prints a factor that is common to all numbers, and normalising cancels it.
_COMMON_FACTOR = re.compile(r"(?m)^ *1\.0e[-+]\d+ \*$")


class _Point(NamedTuple):
    x: float
    row: int
    g: float


def read_points(path: str | Path) -> tuple[list[float], list[float]]:
    """The table's x, strictly ascending, and its g. Each guess at its meaning gets a warning."""
    text = read_text(path)
    with naming(path, InputError):
        points, remarks = in_any_notation(_COMMON_FACTOR.sub("", text), _read)
    warn_of(path, remarks)
    return [point.x for point in points], [point.g for point in points]


def _read(table: SplitText) -> tuple[list[_Point], list[str]]:
    try:
        return _read_columns(table)
    except InputError:
        if not (turned := transposed(table)):
            raise
    try:
        points, remarks = _read_columns(turned)
    except InputError as error:
        raise InputError(_of_columns(str(error))) from None
    remarks = [*map(_of_columns, remarks)]
    if len(turned.rows) == 3:
        remarks.append(
            f"row {table.rows[-2][0]} is read as three values of x, and the next as their g. If "
            "each row is a point, name the columns, two of them x and g."
        )
    return points, remarks


def _of_columns(message: str) -> str:
    """A message about a transposed table, in the terms of the file."""
    return re.sub(r"\b(row|column)", lambda word: "row" if word[0] != "row" else "column", message)


def _read_columns(split: SplitText) -> tuple[list[_Point], list[str]]:
    remarks: list[str] = []
    try:
        table, x_place, g_place = x_and_g(split)
    except InputError:
        if not (reduced := two_columns(split, remarks)):
            raise
        table, x_place, g_place = x_and_g(reduced)
    remarks += table.remarks
    if table.rows and table.rows[0] == split.rows[0] and not split.comments:
        table.rows = _without_numbered_header(table.rows, remarks)
    if any('"' in text for text in split.texts.values()):  # inches, which normalising cancels
        table.rows = [(n, [each.removesuffix('"') for each in row]) for n, row in table.rows]
    x, g = read_columns(table, {"x": x_place, "g": g_place})
    remarks += thousands_doubt(table, x_place)
    points = [*map(_Point, x, (number for number, _ in table.rows), g)]
    ordered = _one_at_each_x(_ascending(points, remarks), remarks)
    if len(ordered) < 2:
        raise InputError("the table has fewer than two points. Add rows of x and g.")
    return ordered, remarks


def _without_numbered_header(rows: list[Line], remarks: list[str]) -> list[Line]:
    """pandas heads unnamed columns 0 and 1. That row is a point wherever it could be one."""
    if len(rows) < 3 or rows[0][1] != ["0", "1"]:
        return rows
    columns = list(zip(*(entries for _, entries in rows[1:]), strict=False))
    # pandas never writes 1 beside 0.5 in one column.
    if [len({entry.lstrip("-").isdigit() for entry in column}) for column in columns] != [1, 1]:
        return rows
    try:
        x = [float(entry.replace(",", ".")) for entry in columns[0]]
    except ValueError:
        return rows
    is_point = [0, *x] in (sorted([0, *x]), sorted([0, *x], reverse=True))
    is_point &= x[0] != 0 or columns[1][0] in ("1", "1.0")
    remarks.append(
        f"row {rows[0][0]} holds 0 and 1, which pandas writes for columns with no names. "
        + (
            "It is read as the point x = 0, g = 1. If it is a header, change it to x and g; if "
            "not, put such a header above it."
            if is_point
            else "It is out of order as a point, so it is read as a header. Change it to x and g."
        )
    )
    return rows if is_point else rows[1:]


def _ascending(points: list[_Point], remarks: list[str]) -> list[_Point]:
    steps = [(a, b) for a, b in pairwise(points) if not _coincide(a, b)]
    rising = 2 * sum(b.x > a.x for a, b in steps) >= len(steps)
    if back := [(a, b) for a, b in steps if (b.x > a.x) != rising]:
        before, now = back[0]
        remarks.append(
            f"row {now.row}: x doubles back, from {before.x:.15g} in row {before.row} to "
            f"{now.x:.15g}. The rows are read sorted by x. Check that they hold one curve, and "
            "sort them."
        )
    return sorted(points)


def _coincide(a: _Point, b: _Point) -> bool:
    """Whether these are one x, or one point that was rounded in two ways."""
    return a.x == b.x or (isclose(a.x, b.x, rel_tol=1e-15) and isclose(a.g, b.g, rel_tol=1e-15))


def _one_at_each_x(points: list[_Point], remarks: list[str]) -> list[_Point]:
    """A finite-element export gives a node once for each of its elements."""
    values = [point.g for point in points]
    size = max(values, default=0) - min(values, default=0)
    kept: list[_Point] = []
    averaged = []
    for x, group in groupby(points, key=lambda point: point.x):
        first, *others = group
        if others:
            far = max(others, key=lambda point: abs(point.g - first.g))
            clash = f"row {far.row}: x = {x:.15g} has another g in row {first.row}"
            if abs(far.g - first.g) > _NEAR * size:
                raise InputError(
                    f"{clash}. Keep one of the two, or for a step move one x a little."
                )
            if abs(far.g - first.g) > _ROUNDING * size:
                averaged.append(clash)
                first = first._replace(g=sum(p.g for p in (first, *others)) / (1 + len(others)))
        if not (kept and _coincide(kept[-1], first)):
            kept.append(first)
    if averaged:
        more = f", as at {len(averaged) - 1} more x" if averaged[1:] else ""
        remarks.append(f"{averaged[0]}. They are close, so their mean is read{more}.")
    return kept
