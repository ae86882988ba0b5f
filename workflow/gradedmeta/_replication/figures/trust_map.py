"""Where the model's width and its winner can be trusted, over cells and depth."""

from string import ascii_lowercase
from typing import Any

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import BoundaryNorm
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from gradedmeta._plots import style
from gradedmeta._replication.figures.labels import label_of

_NO_WIDTH = "#bbbbbb"
_CROSS: dict[str, Any] = {"marker": "x", "ms": 3, "mew": 0.6, "color": style.INK, "ls": ""}
# The levels of each row, in per cent. Blue is what counts as good.
_ROWS: dict[str, tuple[str, list[float]]] = {
    "error": ("error in its width (%)", [0, 1, 3, 10, 30, 100]),
    "shortfall": ("short of the best loc (%)", [0, 0.01, 0.5, 2, 10, 30]),
}


def draw(points: pd.DataFrame, maps: list[dict[str, Any]]) -> Figure:
    has_width = points["loc"].notna()
    points = points.assign(
        error=100 * points["error"].where(has_width),
        shortfall=100 * (1 - points["share"].where(has_width)),
    )
    strips = np.array_split(np.arange(len(maps)), -(-len(maps) // 4))
    figure = style.new_figure(0.2 + 3.0 * len(strips))
    colours = colormaps["RdBu_r"].resampled(8)(np.arange(1, 7))
    palette = colormaps["RdBu_r"].from_list("levels", colours, 6).with_extremes(bad=_NO_WIDTH)  # type: ignore[attr-defined]
    for part, strip in zip(
        figure.subfigures(len(strips), squeeze=False)[:, 0], strips, strict=True
    ):
        panels = part.subplots(2, len(strip), squeeze=False, sharex="col")
        for row, (column, (label, levels)) in zip(panels, _ROWS.items(), strict=True):
            look = {"cmap": palette, "norm": BoundaryNorm(levels, 6, extend="max")}
            for axes, k in zip(row, strip, strict=True):
                own = points[points["name"] == maps[k]["name"]]
                mesh = _grid(axes, own, column, maps[k], look)
            part.colorbar(mesh, ax=row, label=label, format="%g", pad=0.015, aspect=14)
            row[0].set_ylabel("depth")
        for (above, below), k in zip(panels.T, strip, strict=True):
            style.title(above, ascii_lowercase[k], label_of(maps[k]["name"]))
            below.set_xlabel("cells")
    keys = [
        Line2D([], [], label="a warning that needs no full wave", **_CROSS),
        Patch(color=_NO_WIDTH, label="the full wave has no trapped peak with a width"),
    ]
    figure.legend(handles=keys, loc="outside lower center", ncols=2, borderpad=0.1)
    return figure


def _grid(
    axes: Axes, points: pd.DataFrame, column: str, entry: dict[str, Any], look: dict[str, Any]
) -> Any:
    cells, depths = entry["cells"], np.array(entry["depths"])
    x = np.searchsorted(cells, points["cells"])
    y = np.abs(np.log(points["depth"].to_numpy()[:, None] / depths)).argmin(axis=1)
    values = np.full((len(depths), len(cells)), np.nan)
    values[y, x] = points[column]
    mesh = axes.pcolormesh(range(len(cells)), range(len(depths)), values, **look)
    axes.plot(x[points["warned"]], y[points["warned"]], **_CROSS)
    for axis, labels in {axes.xaxis: cells, axes.yaxis: depths}.items():
        step = -(-len(labels) // 7)
        shown = [str(v) if axis is axes.xaxis else style.number(float(f"{v:.2g}")) for v in labels]
        axis.set_ticks(range(0, len(labels), step), shown[::step], size=7)
    axes.tick_params(axis="x", rotation=90 * (sum(len(str(v)) + 1 for v in cells[:7]) > 19))
    return mesh
