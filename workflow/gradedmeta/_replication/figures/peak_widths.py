"""A peak's width against the slope, each law's error, and the price in absorption."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from gradedmeta._plots import style

_LOOKS = (style.INK, "o"), (style.GREEN, "s"), (style.RED, "^"), (style.BLUE, "v")


def draw(points: pd.DataFrame) -> Figure:
    """Lines are the laws, and markers the full wave."""
    figure, handles = style.new_figure(2.55), []
    widths, errors, price = figure.subplots(1, 3, width_ratios=(1.25, 1.1, 1))
    cases = points.groupby(["case", "quality"], sort=False, dropna=False)
    for ((case, quality), own), (colour, marker) in zip(cases, _LOOKS, strict=True):
        dots = {"color": colour, "marker": marker, "markersize": 3.2, "linestyle": ""}
        widths.loglog(own["slope"], own["law_width"], color=colour, linewidth=0.8)
        widths.plot(own["slope"], own["width"], **dots)
        errors.semilogx(own["slope"], own["width"] / own["law_width"], **dots)
        if case == "resonators":
            price.semilogx(own["law_width"], -np.expm1(-own["law_depth"]), color=colour, lw=0.8)
            price.plot(own["width"], own["absorptance"], **dots)
        label = f"resonators, $Q$ = {quality:g}" if case == "resonators" else case
        handles.append(Line2D([], [], color=colour, marker=marker, lw=0.8, ms=3.2, label=label))
    errors.axhspan(0.9, 1.1, color=style.PALE, linewidth=0, zorder=0)
    widths.set(xlabel="slope $s$, for each cell", ylabel="width (cells)", ylim=(0.3, None))
    errors.set(xlabel="slope $s$, for each cell", ylabel="full wave over law", yscale="log")
    style.plain_log_ticks(errors.yaxis, *errors.get_ylim())
    price.set(xlabel="width (cells)", ylabel="share absorbed", ylim=(0, 1.03), xlim=(0.5, None))
    titles = {widths: "Three laws", errors: "Where they fail", price: "The price of a narrow peak"}
    for letter, (axes, title) in zip("abc", titles.items(), strict=True):
        axes.minorticks_off()
        style.title(axes, letter, title)
    figure.legend(handles=handles, loc="outside upper center", ncols=4, borderpad=0.1)
    return figure
