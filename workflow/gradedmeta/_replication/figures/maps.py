"""Two maps: the monotonic winner over T/alpha and detuning, and where the model can be trusted."""

from string import ascii_lowercase
from typing import Any

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import BoundaryNorm, ListedColormap
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from gradedmeta._gradients.builtin import TIE
from gradedmeta._plots import style, sweep_panels
from gradedmeta._replication.agreement import NEAR_THE_BEST

_NO_WIDTH = "#bbbbbb"
_CROSS: dict[str, Any] = {"marker": "x", "ms": 3, "mew": 0.6, "color": style.INK, "ls": ""}
_RING: dict[str, Any] = {"marker": "o", "ms": 7, "mfc": "none", "mec": style.INK, "ls": ""}
_LEVELS = [0, 1, 3, 10, 30, 100]  # of the error, in per cent. Blue is what counts as good.


def winner_map(points: pd.DataFrame, names: list[str], ties: float) -> Figure:
    looks = style.looks(names)
    figure = style.new_figure(2.2)
    axes = figure.subplots()
    grid = points.pivot(index="detuning", columns="t_over_alpha")
    winner, lead = grid["winner"], grid["lead"]
    t, e = winner.columns.to_numpy(float), winner.index.to_numpy(float)
    handles: list[Line2D | Patch] = []
    for name, look in looks.items():
        wins = (winner == name).to_numpy()
        if not wins.any():
            continue
        # The lead passes through zero at a boundary, which places it between the solved points.
        ahead = np.where(wins, lead, -lead - 1e-3)
        pale = look.pale(0.4)
        # Where the leads are tiny, that would leave white gaps, which would read as ties.
        axes.contourf(t, e, wins, [0.3, 2], colors=[pale], zorder=0)
        for least, colour in [(-1e-4, pale), (ties, look.colour)]:
            axes.contourf(t, e, ahead, [least, np.inf], colors=[colour])
        rows, columns = np.nonzero(wins[2::4, 2::4])
        where = t[2::4][columns], e[2::4][rows]
        axes.plot(*where, ls="", marker=look.marker, mfc="white", mec=style.INK, mew=0.3, ms=3)
        handles.append(Line2D([], [], **look.line(linestyle="", markersize=6)))
    handles.append(Patch(color=style.PALE, label=f"pale: leads by under {100 * ties:g} %"))
    if (winner == TIE).any(axis=None):
        handles.append(Patch(facecolor="white", edgecolor=style.GREY, label="white: an exact tie"))
    axes.xaxis.set_data_interval(t[0], t[-1], ignore=True)  # a map of ties has no contours
    sweep_panels.log_axis(axes)
    axes.set(xlim=t[[0, -1]], ylim=e[[0, -1]], xlabel=style.T_OVER_ALPHA, ylabel="detuning $e$")
    figure.legend(handles=handles, loc="outside right center", labelspacing=0.35)
    return figure


def trust_map(points: pd.DataFrame, maps: list[dict[str, Any]]) -> Figure:
    """A panel for each map."""
    points = points.assign(error=100 * points["error"].where(points["loc"].notna()))
    strips = np.array_split(np.arange(len(maps)), -(-len(maps) // 4))
    figure = style.new_figure(0.2 + 1.8 * len(strips))
    colours = colormaps["RdBu_r"].resampled(8)(np.arange(1, 7))
    palette = ListedColormap(colours).with_extremes(bad=_NO_WIDTH)
    look = {"cmap": palette, "norm": BoundaryNorm(_LEVELS, 6, extend="max")}
    parts = figure.subfigures(len(strips), squeeze=False)[:, 0]
    for part, strip in zip(parts, strips, strict=True):
        row = part.subplots(1, len(strip), squeeze=False)[0]
        for axes, k in zip(row, strip, strict=True):
            mesh = _grid(axes, points[points["name"] == maps[k]["name"]], maps[k], look)
            style.title(axes, ascii_lowercase[k], style.shortened(maps[k]["name"]))
            axes.set_xlabel("cells")
        part.colorbar(mesh, ax=row, label="error in width (%)", format="%g", pad=0.015, aspect=14)
        row[0].set_ylabel(r"depth $\delta$")
    keys = [
        Line2D([], [], label="a warning sign", **_CROSS),
        Line2D([], [], label="the model picks the wrong gradient", **_RING),
        Patch(color=_NO_WIDTH, label="the full wave has no trapped peak with a width"),
    ]
    figure.legend(handles=keys, loc="outside lower center", ncols=3, borderpad=0.1)
    return figure


def _grid(axes: Axes, points: pd.DataFrame, entry: dict[str, Any], look: dict[str, Any]) -> Any:
    """Colour one map by the error in the width of the model's winner. Returns the mesh."""
    cells, depths = entry["cells"], np.array(entry["depths"])
    x = np.searchsorted(cells, points["cells"])
    y = np.abs(np.log(points["depth"].to_numpy()[:, None] / depths)).argmin(axis=1)
    values = np.full((len(depths), len(cells)), np.nan)
    values[y, x] = points["error"]
    mesh = axes.pcolormesh(range(len(cells)), range(len(depths)), values, **look)
    axes.plot(x[points["warned"]], y[points["warned"]], **_CROSS)
    is_wrong = points["loc"].notna() & (points["share"] < NEAR_THE_BEST)
    axes.plot(x[is_wrong], y[is_wrong], **_RING)
    for axis, labels in {axes.xaxis: cells, axes.yaxis: depths}.items():
        step = -(-len(labels) // 7)
        shown = [str(v) if axis is axes.xaxis else style.number(float(f"{v:.2g}")) for v in labels]
        axis.set_ticks(range(0, len(labels), step), shown[::step], size=7)
    axes.tick_params(axis="x", rotation=90 * (sum(len(str(v)) + 1 for v in cells[:7]) > 20))
    return mesh
