"""The error of homogenisation against epsilon."""

import pandas as pd
from matplotlib.figure import Figure

from gradedmeta._plots import style
from gradedmeta._plots.sweep_panels import log_axis

_LOOKS = [(style.BLUE, "o"), (style.RED, "s"), (style.GREEN, "^"), (style.ORANGE, "D")]


def draw(cases: pd.DataFrame) -> Figure:
    figure = style.new_figure(1.8)
    panels = [
        ("a", "Frequency", "difference", r"error in $\Omega^2$", 4),
        ("b", "Envelope", "envelope_misfit", "largest misfit", 2),
    ]
    for axes, (letter, title, column, label, order) in zip(
        figure.subplots(1, 2), panels, strict=True
    ):
        for (band, rows), (colour, marker) in zip(cases.groupby("band"), _LOOKS, strict=False):
            size = rows[column].abs()
            axes.plot(rows["epsilon"], size, color=colour, marker=marker, label=f"band {band}")
        ends = cases["epsilon"].agg(["min", "max"]).to_numpy()
        guide = 0.4 * cases[column].abs().min() * (ends / ends[0]) ** order
        axes.plot(ends, guide, "--", color=style.GREY, label=rf"$\propto\epsilon^{order}$")
        log_axis(axes, "x")
        log_axis(axes, "y", 5)
        axes.set_xticks(cases["epsilon"].unique())
        axes.set(xlabel=r"$\epsilon$", ylabel=label)
        axes.legend(loc="upper left", labelspacing=0.2)
        style.title(axes, letter, title)
    return figure
