"""The two figures of the resonant law: its map of winners, and its designs."""

from string import ascii_lowercase
from textwrap import fill
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator
from scipy.interpolate import RectBivariateSpline
from scipy.ndimage import distance_transform_edt

from gradedmeta._base.prefixes import si_prefix
from gradedmeta._base.types import Array
from gradedmeta._plots import style

_PIXELS = 160  # along each side of a panel
_LEAST_ROOM = 9  # pixels from the middle of a region to its boundary, for a label
_DESIGNS: dict[str, dict[str, Any]] = {
    "water-filled": {"marker": "o", "mfc": "white", "mec": style.INK, "ms": 5.5, "ls": ""},
    "searched": {"marker": "*", "mfc": "#F0E442", "mec": style.INK, "mew": 0.5, "ms": 8, "ls": ""},
}
_SHADES = (style.RED, style.INK, style.BLUE, style.GREEN, style.ORANGE, style.GREY)


def law_map(points: pd.DataFrame, names: list[str]) -> Figure:
    """The gradient that absorbs most, against the source's exponent and the resonators' strength.

    A panel for each material: the full wave's winners in colour, under the law's boundaries.
    """
    looks, materials = style.looks(names), list(points["name"].unique())
    figure = style.new_figure(2.55)
    panels, shown = figure.subplots(1, len(materials), sharey=True, squeeze=False)[0], set[str]()
    for letter, axes, name in zip(ascii_lowercase, panels, materials, strict=False):
        shown |= _panel(axes, points[points["name"] == name], looks)
        style.title(axes, letter, style.shortened(name))
    panels[0].set_ylabel(r"strength $\gamma/\kappa$")
    handles = [Line2D([], [], **looks[n].line(ls="", ms=6)) for n in looks if n in shown]
    handles.append(Line2D([], [], color=style.INK, ls="--", lw=0.9, label="boundaries by the law"))
    figure.legend(handles=handles, loc="outside upper center", ncols=4, borderpad=0.1)
    return figure


def _panel(axes: Axes, points: pd.DataFrame, looks: dict[str, style.Look]) -> set[str]:
    """Draw one material, and return the gradients that win anywhere in it."""
    gradients = list(points["gradient"].unique())
    x = np.linspace(points["exponent"].min(), points["exponent"].max(), _PIXELS)
    y = np.geomspace(points["strength"].min(), points["strength"].max(), _PIXELS)
    full, law = (_smooth(points, column, x, y) for column in ("full_wave", "law"))
    winner = full.argmax(axis=0)
    for k in np.unique(winner):
        look = looks[gradients[k]]
        overlapping = [-1e-3, np.inf]  # so that no seam shows
        axes.contourf(x, y, _lead(full, k), overlapping, colors=[look.pale(0.45)])
        rows, columns = np.nonzero(winner[10::20, 10::20] == k)
        axes.plot(x[10::20][columns], y[10::20][rows], **look.line(ls="", ms=2))
    earlier = np.argsort(law, axis=0)[-2:].min(axis=0)  # of the two best
    for k in np.unique(best := law.argmax(axis=0)):
        _label(axes, x, y, best == k, looks[gradients[k]].label)
        # Each boundary once, or the dashes of its two sides would fill each other's gaps.
        lead = np.ma.masked_where(earlier != k, _lead(law, k))
        if lead.count() and lead.min() < 0 < lead.max():
            axes.contour(x, y, lead, [0], colors=style.INK, linewidths=0.9, linestyles="--")
    axes.set(yscale="log", xlabel=r"exponent $p$ of the source $\nu^{\,p}$")
    axes.set_yticks([0.03, 0.1, 0.3, 1, 3], ["0.03", "0.1", "0.3", "1", "3"])
    axes.minorticks_off()
    return {gradients[k] for k in np.unique(winner)}


def _label(axes: Axes, x: Array, y: Array, region: Array, name: str) -> None:
    """Name a region at its point furthest from any boundary. A label is wider than it is tall."""
    room = distance_transform_edt(np.pad(region, 1), sampling=(1.6, 0.7))[1:-1, 1:-1]
    row, column = np.unravel_index(room.argmax(), room.shape)
    if room.max() >= _LEAST_ROOM:
        box = {"fc": "white", "lw": 0, "alpha": 0.85, "pad": 1}
        at = float(x[np.clip(column, 24, _PIXELS - 25)]), float(y[row])
        axes.text(*at, fill(name, 13), size=7, ha="center", va="center", bbox=box, linespacing=0.9)


def _smooth(points: pd.DataFrame, column: str, x: Array, y: Array) -> Array:
    """ln(−ln(1 − absorption)) between the solved points, (gradients, y, x). It is nearly linear."""
    found = []
    for _, own in points.groupby("gradient", sort=False):
        grid = own.pivot(index="strength", columns="exponent", values=column)
        depth = np.log(-np.log(np.maximum(1 - grid.to_numpy(float), 1e-300)))
        found.append(RectBivariateSpline(np.log(grid.index), grid.columns, depth)(np.log(y), x))
    return np.array(found)


def _lead(values: Array, k: int) -> Array:
    """By how much gradient k beats the best of the others."""
    return values[k] - np.delete(values, k, axis=0).max(axis=0)


def law_designs(values: pd.DataFrame, tunings: pd.DataFrame, names: list[str]) -> Figure:
    """What the gradients and two designs absorb under the causal ceiling, and the tunings."""
    looks, exponents = style.looks(names), list(values["exponent"].unique())
    figure = style.new_figure(2.35)
    absorbed, tuned = figure.subplots(1, 2, width_ratios=(1.5, 1))
    hertz, prefix = si_prefix(tunings["frequency_hz"].max())
    for place, (exponent, shade) in enumerate(zip(exponents, _SHADES, strict=False)):
        own = values[values["exponent"] == exponent]
        marked = own[own["design"] != "ceiling"].to_dict("records")
        for x, row in zip(place + np.linspace(-0.36, 0.36, len(marked)), marked, strict=True):
            look = _DESIGNS.get(row["design"]) or looks[row["gradient"]].line(ms=4.5)
            absorbed.plot(x, row["absorption"], **look)
        most = own.loc[own["design"] == "ceiling", "absorption"]
        absorbed.hlines(most, place - 0.42, place + 0.42, color=style.INK, lw=1.2)
        for design, rows in tunings[tunings["exponent"] == exponent].groupby("design"):
            line = np.arange(1, len(rows) + 1), rows["frequency_hz"] / hertz
            if design == "searched":
                tuned.plot(*line, ".", color=shade, ms=3.5)
            else:
                tuned.plot(*line, color=shade, lw=0.9, label=_source(exponent))
    absorbed.set_xticks(range(len(exponents)), map(_source, exponents))
    absorbed.set(xlabel="source", ylabel="share of the power absorbed")
    tuned.set(xlabel="resonator, from the entrance", ylabel=f"tuning ({prefix}Hz)")
    tuned.xaxis.set_major_locator(MaxNLocator(5, integer=True))
    tuned.legend(loc="upper right", handlelength=1.2, labelspacing=0.2)
    style.title(absorbed, "a", "Absorption")
    style.title(tuned, "b", "Water-filled (lines) and searched (dots)")
    shown = values["gradient"].dropna().unique()
    handles = [Line2D([], [], **looks[name].line(ls="")) for name in shown]
    handles += [Line2D([], [], label=label, **look) for label, look in _DESIGNS.items()]
    if (values["design"] == "ceiling").any():
        handles.append(Line2D([], [], color=style.INK, lw=1.2, label="causal ceiling"))
    figure.legend(handles=handles, loc="outside upper center", ncols=5, borderpad=0.1)
    return figure


def _source(exponent: float) -> str:
    return rf"$\nu^{{{exponent:g}}}$" if exponent else "flat"
