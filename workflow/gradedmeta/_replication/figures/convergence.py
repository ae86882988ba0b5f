"""How the two solvers converge."""

import pandas as pd
from matplotlib.figure import Figure

from gradedmeta._plots import style, sweep_panels

_PANELS = {
    "fourier": ("a", "Fourier differentiation", "grid points"),
    "series": ("b", "Transfer-matrix series", "terms kept"),
}


def draw(errors: pd.DataFrame, names: list[str]) -> Figure:
    looks = style.looks(names)
    figure = style.new_figure(2.0)
    panels = figure.subplots(1, 2, sharey=True)
    for axes, (solver, (letter, title, label)) in zip(panels, _PANELS.items(), strict=True):
        chosen = errors[errors["solver"] == solver]
        for name, rows in chosen.groupby("gradient", sort=False):
            size = rows["error"].clip(lower=1e-16)
            axes.plot(rows["resolution"], size, **looks[str(name)].line(markersize=3.5))
        if solver == "fourier":
            axes.set_xscale("log")
            axes.minorticks_off()
        ticks = chosen["resolution"].unique()
        axes.set_xticks(ticks, map(str, ticks))
        axes.set_xlabel(label)
        style.title(axes, letter, title)
    sweep_panels.log_axis(panels[0], "y", 6)
    panels[0].set_ylabel("relative error in loc")
    sweep_panels.legend(figure, looks, errors["gradient"])
    return figure
