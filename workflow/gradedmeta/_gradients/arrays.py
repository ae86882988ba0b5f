"""A shape given as a pair of arrays (x, g)."""

from collections.abc import Sequence
from numbers import Number
from typing import Any

import numpy as np

from gradedmeta._base.arguments import real_array
from gradedmeta._base.errors import InputError
from gradedmeta._files.tables.numerals import MAX_MAGNITUDE
from gradedmeta._gradients.profile import Points


def as_pair(given: Any) -> tuple[Any, Any] | None:
    """The x and g of two arrays, of an array of two columns, or of a DataFrame with those two.

    None if `given` is none of these.
    """
    if {"x", "g"} <= set(getattr(given, "columns", ())):
        return given["x"], given["g"]
    if isinstance(given, np.ndarray) and given.ndim == 2 and len(given) != 2:
        given = given.T
    if not (_is_array(given) and len(given) == 2 and all(map(_is_array, given))):
        return None
    x, g = given
    # An empty array passes, and is refused later.
    return (x, g) if all(isinstance(next(iter(each), 0), Number) for each in (x, g)) else None


def _is_array(given: Any) -> bool:
    """Whether `given` is a sequence other than text, or an array with at least one axis."""
    is_sequence = isinstance(given, Sequence) and not isinstance(given, str | bytes)
    return is_sequence or getattr(given, "ndim", 0) > 0


def checked_table(name: str, x_given: Any, g_given: Any) -> Points:
    """The points with x ascending, under the rules of a table in a file."""
    where = f"gradient {name!r}:"
    x, g = real_array(f"{where} x", x_given), real_array(f"{where} g", g_given)
    if x.ndim != 1 or x.shape != g.shape:
        raise InputError(
            f"{where} x has the shape {x.shape} and g has {g.shape}; give one g for each x"
        )
    for label, values in {"x": x, "g": g}.items():
        if not (is_usable := np.abs(values) <= MAX_MAGNITUDE).all():  # false for NaN too
            k = is_usable.argmin()
            raise InputError(
                f"{where} {label}[{k}] is {values[k]:g}; give a finite number of size at most "
                f"{MAX_MAGNITUDE:g}, or remove the point"
            )
    is_repeat = (np.diff(x, prepend=np.inf) == 0) & (np.diff(g, prepend=np.inf) == 0)
    kept = np.flatnonzero(~is_repeat)
    if kept.size < 2:
        raise InputError(f"{where} the table has fewer than two points; add some")
    steps = np.sign(np.diff(x[kept]))
    if (out_of_order := kept[1:][steps * steps[0] <= 0]).size:
        k = out_of_order[0]
        raise InputError(
            f"{where} x[{k}] = {x[k]:.15g} follows {x[k - 1]:.15g}; sort the points by x, and "
            "for a step move one x a little"
        )
    kept = kept[::-1] if steps[0] < 0 else kept
    return Points(x[kept], g[kept])
