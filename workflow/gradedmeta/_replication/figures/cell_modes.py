"""The standing wave U₀ of each two-dimensional cell, and its band against the parabola."""

from math import ceil
from string import ascii_lowercase

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.contour import ContourSet
from matplotlib.figure import Figure

from gradedmeta._plots import style

_LONGEST_NAME = 28


def draw(fields: pd.DataFrame, outlines: pd.DataFrame, bands: pd.DataFrame) -> Figure:
    """Three cells to a row. Each table has the column `cell`."""
    names = list(bands["cell"].unique())
    columns = 2 if len(names) == 4 else min(len(names), 3)
    rows = ceil(len(names) / columns)
    figure = style.new_figure(0.3 + 1.75 * rows)
    grid = figure.add_gridspec(
        rows, 2 * columns, width_ratios=(1, 1.55 * (3 / columns) ** 1.5) * columns
    )
    for index, name in enumerate(names):
        row, column = divmod(index, columns)
        mode = figure.add_subplot(grid[row, 2 * column])
        dispersion = figure.add_subplot(grid[row, 2 * column + 1])
        contours = _mode(mode, fields[fields["cell"] == name], outlines[outlines["cell"] == name])
        _band(dispersion, bands[bands["cell"] == name])
        label = str(name)
        if len(label) > _LONGEST_NAME:
            label = label[: _LONGEST_NAME - 1] + "…"
        heading = figure.add_subplot(grid[row, 2 * column : 2 * column + 2])  # spans both panels
        heading.set_axis_off()
        style.title(heading, ascii_lowercase[index], style.plain(label))
    bar = figure.colorbar(contours, ax=figure.axes, ticks=(-1, 0, 1), aspect=25 * rows, pad=0.015)
    bar.ax.set_title("$U_0$")
    figure.legend(handles=dispersion.lines, loc="outside lower center", ncols=3, borderpad=0)
    return figure


def _mode(axes: Axes, field: pd.DataFrame, outline: pd.DataFrame) -> ContourSet:
    contours = axes.tricontourf(
        field["x"], field["y"], field["u0"], style.FIELD_LEVELS, cmap="RdBu_r"
    )
    contours.set_edgecolor("face")  # or viewers show hairlines between the levels
    contours.set_linewidth(0.2)
    axes.fill(outline["x"], outline["y"], facecolor=style.GREY, edgecolor=style.INK, linewidth=0.5)
    axes.set(xlim=(-0.5, 0.5), xticks=[], yticks=[])
    axes.set_ylim(min(field["y"].min(), outline["y"].min()), field["y"].max())
    axes.set_aspect("equal", anchor="NW")
    return contours


def _band(axes: Axes, band: pd.DataFrame) -> None:
    kappa, exact = band["kappa"], band["omega_squared"]
    x = kappa / np.pi
    axes.plot(x, exact, color=style.INK, label="Rayleigh–Bloch band")
    axes.plot(
        x,
        band["parabola"],
        color=style.RED,
        linestyle="--",
        label=r"$\Omega_0^2 + T(\kappa - \pi)^2$",
    )
    axes.plot(x, kappa**2, color=style.GREY, linestyle=":", label=r"light line, $\Omega = \kappa$")
    span = exact.max() - exact.min()
    axes.set(xlim=(x.min(), x.max()), ylim=(exact.min(), exact.max() + 0.2 * span))
    axes.set(xlabel=r"$\kappa/\pi$", ylabel=r"$\Omega^2$")
    axes.set_xticks(np.linspace(x.min(), x.max(), 3))
    axes.xaxis.set_major_formatter("{x:g}")
    axes.locator_params(axis="y", nbins=4)
