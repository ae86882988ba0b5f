"""The monotonic winner over T/alpha and detuning."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from gradedmeta._gradients.builtin import TIE
from gradedmeta._plots import style, sweep_panels


def draw(points: pd.DataFrame, names: list[str], ties: float) -> Figure:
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
