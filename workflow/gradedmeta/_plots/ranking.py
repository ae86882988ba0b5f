"""The picture of `gradedmeta rank`."""

import pandas as pd
from matplotlib.figure import Figure

from gradedmeta._base.terms import METRIC_LABELS
from gradedmeta._plots import style, sweep_panels


def draw(table: pd.DataFrame, metric: str) -> Figure:
    looks = style.looks(table["gradient"])
    figure = style.new_figure(3.0)
    axes = figure.subplots()
    if table["t_over_alpha"].nunique() > 1:
        sweep_panels.curves(axes, table.sort_values("t_over_alpha"), looks, metric)
        sweep_panels.log_axis(axes, "y")
        axes.set(xlabel=style.T_OVER_ALPHA, ylabel=METRIC_LABELS[metric])
        axes.margins(x=0.02)
        sweep_panels.legend(figure, looks, looks)
        return figure
    shown = [looks[name] for name in table["gradient"]]
    bars = axes.barh(range(len(shown)), table[metric], color=[look.colour for look in shown])
    axes.bar_label(bars, fmt="{:#.4g}", padding=2, fontsize=8)
    axes.set_yticks(range(len(shown)), [look.label for look in shown])
    axes.invert_yaxis()
    axes.margins(x=0.08)
    t = style.number(table["t_over_alpha"].iloc[0])
    axes.set_xlabel(f"{METRIC_LABELS[metric]} at {style.T_OVER_ALPHA} = {t}")
    return figure
