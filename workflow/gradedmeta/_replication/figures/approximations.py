"""The WKB and Airy approximations over the true mode."""

import pandas as pd
from matplotlib.figure import Figure

from gradedmeta._plots import style


def draw(samples: pd.DataFrame) -> Figure:
    figure = style.new_figure(1.75)
    if samples.empty:
        figure.text(0.5, 0.5, "g has no finite slope at the turning point", ha="center")
        return figure
    cases = samples.groupby("t_over_alpha", sort=False)
    panels = figure.subplots(1, cases.ngroups, sharey=True, squeeze=False)[0]
    for letter, axes, (t, rows) in zip("abc", panels, cases, strict=False):
        x = rows["x"]
        axes.plot(x, rows["f"], color="#bbbbbb", linewidth=2.4, label="true mode")
        axes.plot(x, rows["wkb"].clip(-3, 3), "--", color=style.BLUE, lw=0.9, label="WKB")
        near = rows["airy"].where(rows["y"] > -8)
        axes.plot(x, near, color=style.RED, linewidth=0.8, label="local Airy")
        axes.axvline(x[rows["y"].abs().idxmin()], color=style.INK, lw=0.6, ls=":", label="$X_0$")
        axes.set(xlabel="$X$", ylim=(-1.1, 1.4))
        axes.margins(x=0)
        style.title(axes, letter, f"{style.T_OVER_ALPHA} = {style.number(t)}")
    panels[0].set_ylabel("$f$")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside right center")
    return figure
