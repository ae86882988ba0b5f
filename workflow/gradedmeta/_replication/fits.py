"""Simple forms that results may follow: power laws in T/alpha or the slope, ramps and flats."""

from collections.abc import Collection
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from gradedmeta._base.terms import SAME
from gradedmeta._base.types import Array, Row
from gradedmeta._gradients.builtin import display_name

SAME_G = 1e-3  # values of g that differ by less count as one


class PowerLaw(NamedTuple):
    """y = prefactor x^exponent. All are None where there is no fit."""

    exponent: float | None = None
    prefactor: float | None = None
    r_squared: float | None = None


def power_law(x: ArrayLike, y: ArrayLike) -> PowerLaw:
    """By least squares in the logarithms."""
    u, v = np.log(np.asarray(x, dtype=float)), np.log(np.asarray(y, dtype=float))
    if len(u) < 3 or np.ptp(u) < 1e-9 or np.ptp(v) < 1e-9:
        return PowerLaw()
    du, dv = u - u.mean(), v - v.mean()
    exponent = (du @ dv) / (du @ du)
    unexplained = np.sum((dv - exponent * du) ** 2) / (dv @ dv)
    return PowerLaw(exponent, np.exp(v.mean() - exponent * u.mean()), 1 - unexplained)


def scaling_exponents(view: str, sweep: list[Row], low: float, high: float) -> list[Row]:
    """A fit for each gradient from `low` to `high`, or over the whole sweep if that is too few."""
    rows = []
    for name in dict.fromkeys(row["gradient"] for row in sweep):
        own = [row for row in sweep if row["gradient"] == name and row["loc"]]
        points = [(row["t_over_alpha"], row["loc"]) for row in own]
        inside = [point for point in points if low * (1 - 1e-12) <= point[0] <= high * (1 + 1e-12)]
        if len(points) < 2:
            continue
        t, loc = zip(*(inside if len(inside) >= 3 else points), strict=True)
        (dt, dloc) = np.log(np.divide(points[1], points[0]))
        row = {"view": view, "gradient": name, "t_from": t[0], "t_to": t[-1]}
        rows.append(row | power_law(t, loc)._asdict() | {"exponent_at_smallest_t": dloc / dt})
    return rows


def has_tangent(slope: float) -> bool:
    """Whether g crosses its turning point neither level nor upright."""
    return 1e-8 < slope < 1e8


def is_shown(mode: Row) -> bool:
    """Whether a mode has a width, which in a box it may not, and a slope for logarithmic axes."""
    return bool(mode["loc"] and mode["slope"] and has_tangent(mode["slope"]))


def slope_fit(modes: list[Row], fitted: Collection[str]) -> Row:
    """The order of the gradients, and the fit of loc on the slope over those named."""
    # Rounded, so that gradients which tie keep the order that they are listed in.
    ranked = sorted((m for m in modes if m["loc"]), key=lambda m: -np.log(m["loc"]).round(9))
    chosen = [mode for mode in ranked if mode["gradient"] in fitted and is_shown(mode)]
    fit = power_law([mode["slope"] for mode in chosen], [mode["loc"] for mode in chosen])
    signs = [" = " if a["loc"] < b["loc"] * (1 + SAME) else " > " for a, b in pairwise(ranked)]
    names = [display_name(mode["gradient"]) for mode in ranked]
    order = "".join(name + sign for name, sign in zip(names, [*signs, ""], strict=False))
    return {"gradients_fitted": len(chosen)} | fit._asdict() | {"order": order or None}


def is_ramp(x: Array, g: Array) -> bool:
    """Whether the points, joined by lines, rise along one straight line between two flats."""
    start = np.flatnonzero(g < g[0] + SAME_G)[-1]
    end = np.flatnonzero(g > g[-1] - SAME_G)[0]
    ramp = np.interp(x, x[[start, end]], g[[start, end]])
    return bool(start < end and np.abs(g - ramp).max() < SAME_G)


def front_cells(g: Array) -> int:
    """From each cell's g in a monotone device, how many stand before its last uniform run."""
    return int(np.sum(np.abs(g - g[-1]) >= SAME_G))
