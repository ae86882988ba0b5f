"""The figures of gratings and combs, which the report does not show."""

from string import ascii_lowercase

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.contour import ContourSet
from matplotlib.figure import Figure

from gradedmeta._plots import style

_LEVELS = np.linspace(-1.05, 1.05, 22)  # an odd number of bands, so that zero is white


def cell_modes(fields: pd.DataFrame, outlines: pd.DataFrame, bands: pd.DataFrame) -> Figure:
    """The standing wave U₀ of each cell, over its band. Each table has the column `cell`."""
    names = bands["cell"].unique()
    figure = style.new_figure(2.85)
    panels = figure.subplots(2, len(names), squeeze=False)
    for letter, name, (mode, axes) in zip("abcdef", names, panels.T, strict=False):
        field, rim, band = (each[each["cell"] == name] for each in (fields, outlines, bands))
        contours = _field(mode, field, [rim], "u0")
        mode.set(xticks=[], yticks=[], aspect="equal")
        style.title(mode, letter, style.shortened(str(name)))
        x, exact = band["kappa"] / np.pi, band["omega_squared"]
        axes.plot(x, exact, color=style.INK, label="Rayleigh–Bloch band")
        axes.plot(x, band["parabola"], "--", c=style.RED, label=r"$\Omega_0^2 + T(\kappa - \pi)^2$")
        axes.plot(x, band["kappa"] ** 2, ":", color=style.GREY, label="light line")
        axes.set(xlabel=r"$\kappa/\pi$", ylabel=r"$\Omega^2$")
        axes.set_ylim(exact.min(), 1.1 * exact.max())
    figure.colorbar(contours, ax=panels[0], ticks=(-1, 0, 1), label="$U_0$", panchor=False)
    figure.legend(handles=axes.lines, loc="outside lower center", ncols=3, borderpad=0)
    return figure


def trapped_2d(points: pd.DataFrame) -> Figure:
    """The mode that each graded array traps, and all their crests against the envelopes."""
    cells = list(points.groupby("cell", sort=False)) if len(points) else []
    figure = style.new_figure(1.6 + 0.72 * len(cells))
    *strips, heights = figure.subplots(
        len(cells) + 1, squeeze=False, sharex=True, height_ratios=[1] * len(cells) + [2.4]
    )[:, 0]
    looks = style.looks(str(name) for name, _ in cells)
    for letter, axes, (name, rows) in zip(ascii_lowercase, strips, cells, strict=False):
        parts = {str(part): each for part, each in rows.groupby("part")}
        label = style.shortened(str(name))
        rims = [rim for _, rim in parts["outline"].groupby("piece")]
        _field(axes, parts["field"].drop_duplicates(["x", "y"]), rims).set_rasterized(True)
        axes.set(ylim=(0, parts["outline"]["y"].max() + 0.9), yticks=[0, 1], ylabel="$y$")
        style.title(axes, letter, rf"{label}, $\epsilon = {rows['epsilon'].iloc[0]:g}$")
        look, crests, envelope = looks[str(name)], parts["crest"], parts["envelope"]
        heights.plot(envelope["x"], envelope["u"], color=look.colour, linewidth=0.9)
        heights.plot(crests["x"], crests["u"], look.marker, color=look.colour, label=label)
        heights.set_xlim(0, crests["x"].max())
    if cells:
        bar = figure.colorbar(strips[0].collections[0], ax=strips, ticks=(-1, 0, 1), pad=0.015)
        bar.ax.set_title("$u$")
        heights.legend(loc="upper right", ncols=3)
    else:
        heights.text(0.5, 0.5, "No mode was found.", ha="center", transform=heights.transAxes)
    heights.set(xlabel="periods from the middle of the array", ylabel="height", ylim=(0, 1.08))
    title = "Crests of the full wave (markers) and the predicted envelope (lines)"
    style.title(heights, ascii_lowercase[len(cells)], title)
    return figure


def _field(axes: Axes, field: pd.DataFrame, rims: list[pd.DataFrame], u: str = "u") -> ContourSet:
    """The column `u` of a field, around the scatterers."""
    contours = axes.tricontourf(field["x"], field["y"], field[u], _LEVELS, cmap="RdBu_r")
    for rim in rims:
        axes.fill(rim["x"], rim["y"], facecolor=style.GREY, edgecolor=style.INK, linewidth=0.4)
    return contours
