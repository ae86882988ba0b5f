"""Designed profiles, each with its mode and, where there is one, its full-wave check."""

import pandas as pd
from matplotlib.figure import Figure

from gradedmeta._plots import style
from gradedmeta._plots.device import field_lines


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
