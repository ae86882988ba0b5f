"""A measured gradient: a table of x and g."""

from pathlib import Path

from gradedmeta._base.errors import InputError
from gradedmeta._files.delimited import MAX_ROWS, TOO_MANY_ROWS, Row, split_table
from gradedmeta._files.header import find_columns
from gradedmeta._files.text import read_text
from gradedmeta._files.typography import may_be_thousands, quoted

# Differences and squares of values up to this size do not overflow.
MAX_MAGNITUDE = 1e150


def read_points(path: str | Path) -> tuple[list[float], list[float]]:
    """The table's x, strictly ascending, and its g."""
    text = read_text(path)
    try:
        table = split_table(text)
        rows, x_place, g_place = find_columns(table)
        if len(rows) > MAX_ROWS:
            raise InputError(TOO_MANY_ROWS)
        numbers = [number for number, _ in rows]
        x_cells, g_cells = _column(rows, x_place), _column(rows, g_place)
        _refuse_thousands(numbers * 2, x_cells + g_cells, table.separator)
        return _ascending(numbers, _values(numbers, x_cells, "x"), _values(numbers, g_cells, "g"))
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _column(rows: list[Row], place: int) -> list[str]:
    return [cells[place] if place < len(cells) else "" for _, cells in rows]


def _refuse_thousands(numbers: list[int], cells: list[str], separator: str) -> None:
    """Read 1,234 as a decimal only if other numbers show that the comma is the decimal mark."""
    everything = "".join(cells)
    for mark, other in (",.", ".,"):
        # A point is in doubt only where there are signs of the decimal comma.
        if mark not in everything or (mark == "." and other not in everything and separator != ";"):
            continue
        marked = [(n, cell) for n, cell in zip(numbers, cells, strict=True) if mark in cell]
        if other not in everything and not all(may_be_thousands(cell) for _, cell in marked):
            continue
        for number, cell in marked:
            if may_be_thousands(cell):
                raise InputError(
                    f"row {number}: {quoted(cell)} could be {cell.replace(mark, '')} or "
                    f"{float(cell.replace(',', '.')):g}. Remove thousands separators, or else use "
                    "one decimal mark throughout and add a zero to the end of this number."
                )


def _values(numbers: list[int], cells: list[str], name: str) -> list[float]:
    # Fortran writes 1D-3, and Python alone would accept 1_0.
    plain = "\n".join(cells).lower().replace(",", ".").replace("d", "e").replace("_", "?")
    values = []
    for number, cell, numeral in zip(numbers, cells, plain.split("\n"), strict=False):
        try:
            value = float(numeral)
        except ValueError:
            if not cell:
                raise InputError(
                    f"row {number}: {name} is missing. Fill it in, check the separator, or start "
                    "the row with # to leave it out."
                ) from None
            raise InputError(
                f"row {number}: {name} is {quoted(cell)}, which is not a plain number. Write it "
                "with no unit or thousands separator, or start the row with # to leave it out."
            ) from None
        if not abs(value) <= MAX_MAGNITUDE:
            raise InputError(
                f"row {number}: {name} is {quoted(cell)}. Give a finite number of size at most "
                f"{MAX_MAGNITUDE:g}, or remove the row."
            )
        values.append(value)
    return values


def _ascending(
    numbers: list[int], x: list[float], g: list[float]
) -> tuple[list[float], list[float]]:
    kept_x, kept_g = x[:1], g[:1]
    rising = None
    for now in range(1, len(x)):
        before = now - 1
        if x[now] == x[before]:
            if g[now] == g[before]:
                continue
            raise InputError(
                f"row {numbers[now]}: x = {x[now]:.15g} has another g in row {numbers[before]}. "
                "Keep one of the two, or for a step move one x a little."
            )
        if rising is None:
            rising = x[now] > x[before]
        if rising != (x[now] > x[before]):
            raise InputError(
                f"row {numbers[now]}: x doubles back, from {x[before]:.15g} in row "
                f"{numbers[before]} to {x[now]:.15g}. Correct it, or sort the rows by x."
            )
        kept_x.append(x[now])
        kept_g.append(g[now])
    if len(kept_x) < 2:
        raise InputError("the table has fewer than two points. Add rows of x and g.")
    return (kept_x, kept_g) if rising else (kept_x[::-1], kept_g[::-1])
