"""Straight-line fits on log-log axes: loc against T/alpha, and loc against the slope."""

from collections.abc import Collection
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from gradedmeta._base.terms import SAME
from gradedmeta._base.types import Row
from gradedmeta._gradients.builtin import display_name


def power_law(x: ArrayLike, y: ArrayLike) -> Row:
    """y = prefactor x^exponent by least squares in the logarithms; empty if there is no fit."""
    u, v = np.log(x), np.log(y)
    if len(u) < 3 or np.ptp(u) < 1e-9 or np.ptp(v) < 1e-9:
        return dict.fromkeys(["exponent", "prefactor", "r_squared"])
    exponent, intercept = np.polyfit(u, v, 1)
    unexplained = np.var(v - exponent * u) / np.var(v)
    return {"exponent": exponent, "prefactor": np.exp(intercept), "r_squared": 1 - unexplained}


def scaling_exponents(view: str, sweep: list[Row], low: float, high: float) -> list[Row]:
    """A fit for each gradient from `low` to `high`, or over the whole sweep if that is too few."""
    rows = []
    for name in dict.fromkeys(row["gradient"] for row in sweep):
        points = [
            (r["t_over_alpha"], r["loc"]) for r in sweep if r["gradient"] == name and r["loc"]
        ]
        inside = [point for point in points if low * (1 - 1e-12) <= point[0] <= high * (1 + 1e-12)]
        if len(points) < 2:
            continue
        t, loc = zip(*(inside if len(inside) >= 3 else points), strict=True)
        (dt, dloc) = np.log(np.divide(points[1], points[0]))
        row = {"view": view, "gradient": name, "t_from": t[0], "t_to": t[-1]}
        rows.append(row | power_law(t, loc) | {"exponent_at_smallest_t": dloc / dt})
    return rows


def has_tangent(slope: float) -> bool:
    """Whether g crosses its turning point neither level nor upright."""
    return 1e-8 < slope < 1e8


def on_slope_plot(row: Row) -> bool:
    """Whether a mode has a width, and a slope that logarithmic axes can show."""
    return bool(row["loc"] and has_tangent(row["slope"]))


def slope_fit(modes: list[Row], fitted: Collection[str]) -> Row:
    """The order of the gradients, and the fit of loc on the slope over those named."""
    # Rounded, so that gradients which tie keep the order that they are listed in.
    ranked = sorted((row for row in modes if row["loc"]), key=lambda r: -np.log(r["loc"]).round(9))
    chosen = [row for row in ranked if row["gradient"] in fitted and on_slope_plot(row)]
    fit = power_law([row["slope"] for row in chosen], [row["loc"] for row in chosen])
    signs = [" = " if a["loc"] < b["loc"] * (1 + SAME) else " > " for a, b in pairwise(ranked)]
    names = [display_name(row["gradient"]) for row in ranked]
    order = "".join(name + sign for name, sign in zip(names, [*signs, ""], strict=False))
    return {"gradients_fitted": len(chosen)} | fit | {"order": order or None}
