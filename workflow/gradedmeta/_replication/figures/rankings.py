"""How the gradients rank in each device, by each measure."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from gradedmeta._plots import style, sweep_panels
from gradedmeta._replication.figures.labels import label_of
from gradedmeta._replication.studies.carry_over.agreement import designs

_MEASURES = ("loc", "enhancement", "absorption")
_RING = {"marker": "o", "ms": 9, "mfc": "none", "mec": style.INK, "mew": 0.8, "ls": ""}
_STAR = {"marker": "*", "ms": 9, "mfc": "#F0E442", "mec": style.INK, "mew": 0.5, "ls": ""}


def draw(measures: pd.DataFrame, starts: pd.DataFrame, names: list[str]) -> Figure:
    named = measures[~measures["is_design"]]
    shown = list(named["gradient"].unique())
    # Each device may bring a gradient of its own, and there are only so many looks.
    own = [name for name in shown if name not in names]
    if len(names) + len(own) > 12:
        named = named.assign(gradient=named["gradient"].replace(own, "a device's own"))
        shown, own = list(named["gradient"].unique()), ["a device's own"]
    looks, devices = style.looks([*names, *own]), list(named["name"].unique())
    best = designs(measures, starts).set_index(["name", "measure"])["value"].to_dict()
    figure = style.new_figure(1.0 + 0.52 * len(devices))
    panels = figure.subplots(1, 3, sharey=True)
    for letter, axes, measure in zip("abc", panels, _MEASURES, strict=True):
        for row, device in enumerate(devices):
            rows = named[(named["name"] == device) & (named["measure"] == measure)]
            _ranking(axes, row, rows, best.get((device, measure)), looks)
            axes.axhline(row + 0.5, color=style.GREY, lw=0.4)
        axes.axvline(1, color=style.PALE, lw=0.8, zorder=0)
        axes.margins(x=0.08)
        axes.set_xlabel("share of the best named gradient's")
        axes.tick_params(axis="y", length=0)
        style.title(axes, letter, measure)
    panels[0].set_yticks(range(len(devices)), map(label_of, devices))
    panels[0].set_ylim(len(devices) - 0.5, -0.5)
    sweep_panels.legend(figure, looks, shown, linestyle="")
    keys = {
        "the model's winner": _RING,
        "optimised for this measure": _STAR,
        "hollow: a peak under one cell wide": {"marker": "s", "mfc": "w", "c": style.GREY, "ls": ""},
    }
    handles = [Line2D([], [], label=label, **look) for label, look in keys.items()]  # type: ignore[arg-type]
    figure.legend(handles=handles, loc="outside lower center", ncols=3, borderpad=0.1)
    return figure


def _ranking(
    axes: Axes, row: int, rows: pd.DataFrame, design: float | None, looks: sweep_panels.Looks
) -> None:
    """The gradients step down from the best to the worst."""
    valued = rows.dropna(subset="value").sort_values("value", ascending=False, kind="stable")
    across = axes.get_yaxis_transform()
    words = {"transform": across, "size": 8, "color": style.GREY, "va": "center"}
    if valued.empty:
        axes.text(0.5, row, "no value" if len(rows) else "no loss", ha="center", **words)
        return
    if missing := len(rows) - len(valued):
        axes.text(0.02, row - 0.33, f"{missing} with no value", **words)
    top = valued["value"].iloc[0]
    heights = row + np.linspace(-0.33, 0.33, max(len(rows), 2))[: len(valued)]
    axes.plot(valued["value"] / top, heights, color=style.PALE, lw=0.8, zorder=1)
    for y, (_, each) in zip(heights, valued.iterrows(), strict=True):
        hollow = {"mfc": "white"} if each["is_coarse"] else {}
        axes.plot(each["value"] / top, y, **looks[each["gradient"]].line(ms=4.5, **hollow))
        if each["model_loc"] == rows["model_loc"].max():
            axes.plot(each["value"] / top, y, **_RING)
    if design:
        axes.plot(design / top, row + 0.1, **_STAR)
