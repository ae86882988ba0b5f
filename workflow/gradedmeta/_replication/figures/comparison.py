"""The plan that figures 5 and 6 share: modes above, and a sweep with its winners for each view."""

from dataclasses import dataclass
from fractions import Fraction

import pandas as pd
from matplotlib.figure import Figure

from gradedmeta._plots import style, sweep_panels
from gradedmeta._replication.figures.mode_grid import ModeGrid

_CURVES, _STRIP_ROW, _LEGEND = 1.7, 0.085, 0.36  # inches


@dataclass(frozen=True)
class View:
    title: str
    sweep: pd.DataFrame
    regimes: pd.DataFrame | None = None


def comparison(
    grid: ModeGrid, views: list[View], rate: Fraction, names: list[str], ties: float
) -> Figure:
    looks = style.looks(names)
    strip = _STRIP_ROW * max(len(grid.names), 5)
    lower = _LEGEND + 0.25 * (grid.blocks - 1) + _CURVES + strip + 0.35
    total = grid.height + lower
    figure = style.new_figure(total)
    halves = figure.add_gridspec(2, height_ratios=(grid.height, lower), left=0, right=1)
    above, below = figure.add_subfigure(halves[0]), figure.add_subfigure(halves[1])
    grid.draw(above, looks)
    above.text(0.005, 1 - 0.03 / grid.height, "(a)", va="top")
    panels = below.subplots(
        2, len(views), sharex="col", height_ratios=(_CURVES, strip), squeeze=False
    )
    for letter, view, (upper, under) in zip("bc", views, panels.T, strict=False):
        style.title(upper, letter, view.title)
        if view.sweep["loc"].count() < 2:
            upper.text(0.5, 0.5, "no mode has a width", transform=upper.transAxes, ha="center")
            for axes in (upper, under):
                axes.set_axis_off()
            continue
        sweep_panels.with_inset(upper, view.sweep, looks, rate, 0.34 + 0.05 * len(views))
        sweep_panels.winner_strip(under, view.sweep, looks, ties, view.regimes)
    sweep_panels.legend(below, looks, grid.names)
    return figure
