"""Figures 1 and 3: graded arrays of cylinders beside their gaps, and graded combs and gratings."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import PatchCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Circle, Patch

from gradedmeta._plots import style

_GAP, _TRAVELS = "#a9cbe3", "#fbe3b0"


def fig1_arrays(gaps: pd.DataFrame, arrays: pd.DataFrame) -> Figure:
    """`gaps` holds the gap against separation, and `arrays` one row for each pair of cylinders."""
    figure = style.new_figure(2.85)
    grid = figure.add_gridspec(4, 2, width_ratios=(2.1, 1), height_ratios=(1, 2.3) * 2)
    gaps = gaps.sort_values("separation").astype(float)
    frequency = arrays["frequency"].iloc[0]
    edges = np.append(gaps[["gap_bottom", "gap_top"]].to_numpy(), frequency)
    limits = (np.nanmin(edges) - 0.25, np.nanmax(edges) + 0.25)
    for row, (family, letters) in enumerate((("monotonic", "ab"), ("symmetric", "cd"))):
        array = arrays[arrays["family"] == family]
        local = figure.add_subplot(grid[2 * row + 1, 0], ylim=limits, ylabel=r"$\Omega$")
        sketch = figure.add_subplot(grid[2 * row, 0], sharex=local)
        diagram = figure.add_subplot(grid[2 * row : 2 * row + 2, 1], ylim=limits)
        _cylinders(sketch, array)
        _local_gaps(local, array)
        _diagram(diagram, gaps, mirrored=family == "symmetric")
        for axes in (local, diagram):
            axes.axhline(frequency, color=style.RED, linewidth=0.9, linestyle="--")
            axes.locator_params(axis="y", nbins=5, steps=style.ROUND)
        style.title(sketch, letters[0], f"{family.capitalize()} array")
        style.title(diagram, letters[1], "First band gap")
        if row == 0:
            _legend(sketch, frequency)
    local.set_xlabel("Position along the array")
    diagram.set_xlabel("Separation")
    return figure


def _cylinders(axes: Axes, array: pd.DataFrame) -> None:
    radius = array["radius"].iloc[0]
    centres = np.append(array["left"], array["right"].iloc[-1])
    _shade_travelling(axes, array)
    discs = [Circle((centre, 0), radius) for centre in centres]
    axes.add_collection(
        PatchCollection(discs, facecolor=style.GREY, edgecolor=style.INK, lw=0.5, clip_on=False)
    )
    margin = 1.5 * radius
    axes.set_xlim(centres[0] - margin, centres[-1] + margin)
    axes.set_aspect("equal", adjustable="datalim")
    axes.set_axis_off()


def _local_gaps(axes: Axes, array: pd.DataFrame) -> None:
    _shade_travelling(axes, array)
    ends = array[["left", "right"]].to_numpy().ravel()
    bottom, top = (np.repeat(array[edge].to_numpy(float), 2) for edge in ("gap_bottom", "gap_top"))
    axes.fill_between(ends, bottom, top, facecolor=_GAP, edgecolor=style.BLUE, linewidth=0.6)


def _shade_travelling(axes: Axes, array: pd.DataFrame) -> None:
    runs = array["travels"].ne(array["travels"].shift()).cumsum()
    for _, run in array[array["travels"]].groupby(runs):
        axes.axvspan(run["left"].min(), run["right"].max(), color=_TRAVELS, linewidth=0, zorder=0)


def _diagram(axes: Axes, gaps: pd.DataFrame, mirrored: bool) -> None:
    """The gap against separation, in the order in which the array meets the separations."""
    widest = gaps["separation"].max()
    offsets = widest - gaps["separation"]
    ticks = np.linspace(0, offsets.max(), 3 if mirrored else 4)
    for side in (-1, 1) if mirrored else (1,):
        edges = gaps[["gap_bottom", "gap_top"]]
        axes.fill_between(side * offsets, *edges.to_numpy().T, color=_GAP, linewidth=0)
        axes.plot(side * offsets, edges, color=style.BLUE, linewidth=0.8)
    if mirrored:
        ticks = np.append(-ticks[:0:-1], ticks)
    axes.set_xticks(ticks, [f"{widest - abs(tick):.3g}" for tick in ticks])
    axes.margins(x=0)
    axes.set_ylabel(r"$\Omega$")
    if gaps["gap_top"].isna().all():
        axes.text(0.5, 0.8, "no gap", transform=axes.transAxes, ha="center")


def _legend(axes: Axes, frequency: float) -> None:
    handles = [
        Patch(facecolor=_GAP, edgecolor=style.BLUE, linewidth=0.6, label="local gap"),
        Line2D([], [], color=style.RED, lw=0.9, ls="--", label=rf"$\Omega = {frequency:g}$"),
        Patch(color=_TRAVELS, linewidth=0, label="where it travels"),
    ]
    spacing: Any = {"handlelength": 1.6, "handletextpad": 0.5, "columnspacing": 1.2}
    axes.legend(handles=handles, ncols=3, borderaxespad=0.3, **spacing, **style.BESIDE_TITLE)


def fig3_geometries(geometries: pd.DataFrame) -> Figure:
    """`geometries` holds the outline of each scatterer, and the curve through their tips."""
    figure = style.new_figure(1.45)
    panels = geometries.groupby(["family", "geometry"], sort=False)
    for axes, letter, (_, points) in zip(figure.subplots(2, 2).flat, "abcd", panels, strict=True):
        family, geometry = points[["family", "geometry"]].iloc[0]
        scatterers = points[points["part"] == "scatterer"].groupby("piece")
        outlines = [piece[["x", "y"]].to_numpy() for _, piece in scatterers]
        # Edges in the colour of the fill, so that the pieces of a comb's wall show no seams.
        axes.add_collection(PolyCollection(outlines, color=style.GREY, linewidth=0.4))
        gradient = points[points["part"] == "gradient"]
        axes.plot(gradient["x"], gradient["y"], color=style.RED, linestyle="--", clip_on=False)
        reach = geometries["x"].abs().max()
        axes.set_xlim(-reach, reach)
        axes.margins(y=0.02)
        axes.set_aspect("equal", anchor="N")
        axes.set_axis_off()
        style.title(axes, letter, f"{family.capitalize()} {geometry}")
    return figure
