"""Figure 2: the full-wave defect mode under its envelope."""

import pandas as pd
from matplotlib.figure import Figure

from gradedmeta._plots import style


def draw(mode: pd.DataFrame) -> Figure:
    figure = style.new_figure(1.6)
    axes = figure.subplots()
    axes.plot(mode["xi"], mode["u"], color=style.BLUE, linewidth=0.6, label="full wave, $u$")
    for sign, label in [(1, r"envelope, $\pm f(\epsilon\xi)$"), (-1, None)]:
        axes.plot(mode["xi"], sign * mode["envelope"], "--", color=style.RED, label=label)
    contrast, band, epsilon = mode[["contrast", "band", "epsilon"]].iloc[0]
    case = rf"$r = {contrast:g}$, band {band:g}, $\epsilon = {epsilon:g}$"
    axes.text(0.01, 0.94, case, transform=axes.transAxes, va="top", fontsize=8)
    axes.set(xlabel=r"$\xi$", ylabel="$u$", yticks=[-1, 0, 1])
    axes.margins(x=0)
    axes.legend(loc="upper right")
    return figure
