"""Figure 7: loc against the slope at the turning point."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from gradedmeta._plots import style, sweep_panels

_TITLES = {"monotonic": "Fixed detuning", "periodic": "Periodic view"}


def draw(points: pd.DataFrame, fits: pd.DataFrame, names: list[str]) -> Figure:
    looks, t = style.looks(names), fits["t_over_alpha"].iloc[0]
    figure = style.new_figure(1.9)
    panels = figure.subplots(1, 2)
    for letter, axes, (view, title) in zip("ab", panels, _TITLES.items(), strict=True):
        style.title(axes, letter, f"{title}, {style.T_OVER_ALPHA} = {style.number(t)}")
        axes.set(xlabel="slope $g$′$(X_0)$", ylabel="loc")
        rows = points[(points["view"] == view) & (points["t_over_alpha"] == t) & points["shown"]]
        if rows.empty:
            axes.text(0.5, 0.5, "no mode has a width", transform=axes.transAxes, ha="center")
            continue
        for name, slope, loc, fitted in rows[["gradient", "slope", "loc", "fitted"]].to_numpy():
            face = looks[name].colour if fitted else "white"
            axes.plot(slope, loc, **looks[name].line(ms=6, mfc=face, mew=1.1, label=None))
        fit = fits[fits["view"] == view].iloc[0]
        if np.isfinite(fit["exponent"]):
            ends = rows.loc[rows["fitted"], "slope"].agg(["min", "max"]).to_numpy()
            label = f"exponent {fit['exponent']:.3f}, $R^2 = {fit['r_squared']:.3f}$"
            line = fit["prefactor"] * ends ** fit["exponent"]
            axes.plot(ends, line, "--", color=style.GREY, zorder=0, label=label)
            axes.legend(loc="lower right", borderpad=0)
        sweep_panels.log_axis(axes, "x")
        sweep_panels.log_axis(axes, "y")
        axes.margins(0.08, 0.1)
        low, high = axes.get_ylim()
        axes.set_ylim(low * (low / high) ** 0.13, high)  # room for the fit's label
    sweep_panels.legend(figure, looks, points["gradient"], linestyle="", markersize=5)
    return figure
