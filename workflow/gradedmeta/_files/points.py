"""A measured gradient: a table of x and g."""

from pathlib import Path

from gradedmeta._base.errors import InputError
from gradedmeta._files.delimited import split_table
from gradedmeta._files.header import find_columns
from gradedmeta._files.numerals import read_columns
from gradedmeta._files.text import read_text


def read_points(path: str | Path) -> tuple[list[float], list[float]]:
    """The table's x, strictly ascending, and its g."""
    text = read_text(path)
    try:
        table = split_table(text)
        rows, x_place, g_place = find_columns(table)
        x, g = read_columns(rows, {"x": x_place, "g": g_place}, table.separator)
        return _ascending([number for number, _ in rows], x, g)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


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
