"""The winner by each measure of localisation."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from gradedmeta._base.terms import METRIC_LABELS
from gradedmeta._plots import style, sweep_panels


def draw(metrics: pd.DataFrame, names: list[str]) -> Figure:
    looks = style.looks(names)
    figure = style.new_figure(2.1)
    families = metrics.groupby("family", sort=False)
    heights = [rows["metric"].nunique() + 0.6 for _, rows in families]
    panels = figure.subplots(2, 1, sharex=True, height_ratios=heights)
    shown = set()
    for letter, axes, (family, rows) in zip("ab", panels, families, strict=True):
        t, order = rows["t_over_alpha"].unique(), list(rows["metric"].unique())
        winners = rows[rows["leads"]].pivot(
            index="t_over_alpha", columns="metric", values="gradient"
        )
        winners = winners.reindex(index=t, columns=order)
        for row, metric in enumerate(order):
            for low, high in sweep_panels.runs(t, winners[metric].isna().to_numpy()):
                axes.barh(row, high - low, 0.8, low, color=style.PALE)
                if high / low > (t[-1] / t[0]) ** 0.04:
                    axes.text(np.sqrt(low * high), row, "tie", ha="center", va="center", size=7)
            for name in winners[metric].dropna().unique():
                shown.add(name)
                for low, high in sweep_panels.runs(t, (winners[metric] == name).to_numpy()):
                    axes.barh(row, high - low, 0.8, low, color=looks[name].colour)
                    middle, marker = np.sqrt(low * high), looks[name].marker
                    axes.plot(middle, row, marker=marker, mfc="white", mec=style.INK, mew=0.3)
        for low, high in sweep_panels.runs(t, (winners.nunique(axis=1) > 1).to_numpy()):
            axes.barh(len(order) - 0.2, high - low, 0.25, low, color=style.GREY)
        labels = [METRIC_LABELS[metric] for metric in order]
        axes.set_yticks([*range(len(order)), len(order) - 0.2], [*labels, "winners differ"])
        axes.set(ylim=(len(order) + 0.2, -0.55), xlim=t[[0, -1]])
        axes.tick_params(axis="y", length=0)
        style.title(axes, letter, family.capitalize())
    sweep_panels.log_axis(panels[1])
    panels[1].set_xlabel(style.T_OVER_ALPHA)
    sweep_panels.legend(figure, looks, shown, linestyle="", markersize=5)
    return figure
