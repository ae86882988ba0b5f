"""Envelopes beside their profiles: one alone, or those of designs with any full-wave check."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from gradedmeta._base.types import Array
from gradedmeta._plots import style
from gradedmeta._plots.device import field_lines


def mode_panel(
    axes: Axes, name: str, x: Array, f: Array, g: Array, halves: tuple[float, float] | None = None
) -> None:
    """f, g and the width between `halves` share a colour, so that modes can be overlaid."""
    label = style.looks([name])[name].label
    (line,) = axes.plot(x, f, label=label)
    colour = line.get_color()
    in_view = np.where(np.abs(g) <= 1.2, g, np.nan)  # a wall would flatten the envelope
    axes.plot(x, in_view, "--", color=colour, linewidth=1)
    if halves:
        axes.plot(halves, [0.5, 0.5], "|:", color=colour, linewidth=1)
    axes.set(xlabel="$X$", ylabel="envelope $f$ (solid), profile $g$ (dashed)")
    axes.legend(loc="best", fontsize="small", handlelength=1)


def draw(fields: pd.DataFrame) -> Figure:
    designs = fields.groupby("name", sort=False)
    columns, rows = min(designs.ngroups, 3), -(-designs.ngroups // 3)
    width = style.FULL_WIDTH if columns > 1 else style.HALF_WIDTH
    figure = style.new_figure(0.3 + 1.5 * rows, width)
    for k, (name, design) in enumerate(designs):
        axes = figure.add_subplot(rows, columns, k + 1, xlabel="$X$")
        axes.plot(design["x"], design["g"], color=style.INK, label="profile $g$")
        field_lines(axes, design["x"], design)
        style.title(axes, "abcdef"[k], style.plain(str(name)))
    figure.legend(*axes.get_legend_handles_labels(), loc="outside upper center", ncols=3)
    return figure
