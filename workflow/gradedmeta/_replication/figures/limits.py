"""The bounds on any design, and each gradient's share of them."""

import pandas as pd
from matplotlib.figure import Figure

from gradedmeta._plots import style, sweep_panels


def draw(shares: pd.DataFrame, bounds: pd.DataFrame, names: list[str]) -> Figure:
    looks = style.looks(names)
    figure = style.new_figure(2.15)
    first, *others = figure.subplots(1, 3)
    families = {"monotonic": ("step", "-"), "symmetric": ("square well", "--")}
    for letter, axes, (family, (shape, dashes)) in zip("bc", others, families.items(), strict=True):
        bound = bounds[bounds["family"] == family]
        first.plot(bound["e"], bound["loc"], dashes, color=style.INK, label=shape)
        sweep_panels.curves(axes, shares[shares["family"] == family], looks, "share")
        axes.axhline(1, color=style.GREY, linewidth=0.6, linestyle=":")
        axes.set(xlabel=style.T_OVER_ALPHA, ylabel="share of the bound")
        axes.set_ylim(bottom=0)
        sweep_panels.log_axis(axes, "x", 4)
        style.title(axes, letter, family.capitalize())
    first.plot(*bound.loc[bound["loc"].idxmax(), ["e", "loc"]], "o", color=style.INK)
    first.set(xlabel="$e$", ylabel=r"$\mathrm{loc}\cdot\sqrt{T/\alpha}$", xlim=(-1, 1))
    first.set_ylim(0, 1.3 * bounds["loc"].max())
    first.legend(loc="upper center", ncols=2, handlelength=1.5, columnspacing=0.8, borderpad=0)
    style.title(first, "a", "The bounds")
    sweep_panels.legend(figure, looks, shares["gradient"])
    return figure
