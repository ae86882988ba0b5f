"""How the gradients rank in each device, by each measure."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from gradedmeta._plots import style, sweep_panels
from gradedmeta._replication.agreement import designs
from gradedmeta._replication.figures.labels import label_of

_MEASURES = ("loc", "enhancement", "absorption")
_GUTTER = 0.24  # of a panel, for the gradients that have no value
_RING: dict[str, Any] = {
    "marker": "o",
    "ms": 9,
    "mfc": "none",
    "mec": style.INK,
    "mew": 0.8,
    "ls": "",
}
_STAR: dict[str, Any] = {
    "marker": "*",
    "ms": 9,
    "mfc": "#F0E442",
    "mec": style.INK,
    "mew": 0.5,
    "ls": "",
}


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
        _scale(axes, has_gutter=named.loc[named["measure"] == measure, "value"].isna().any())
        axes.set_xlabel("share of the best named gradient's")
        axes.tick_params(axis="y", length=0)
        style.title(axes, letter, measure)
    panels[0].set_yticks(range(len(devices)), map(label_of, devices))
    panels[0].set_ylim(len(devices) - 0.5, -0.5)
    sweep_panels.legend(figure, looks, shown, linestyle="")
    keys: dict[str, dict[str, Any]] = {
        "the model's winner": _RING,
        "optimised for this measure": _STAR,
        "hollow: a peak under one cell wide": {
            "marker": "s",
            "mfc": "w",
            "c": style.GREY,
            "ls": "",
        },
    }
    handles = [Line2D([], [], label=label, **look) for label, look in keys.items()]
    figure.legend(handles=handles, loc="outside lower center", ncols=3, borderpad=0.1)
    return figure


def _scale(axes: Axes, has_gutter: bool) -> None:
    least = min(axes.dataLim.xmin, 0.98)
    low, high = np.log([least, max(axes.dataLim.xmax, 1)])
    low, high = np.exp(
        [low - (0.45 if has_gutter else 0.08) * (high - low), high + 0.08 * (high - low)]
    )
    axes.set(xscale="log", xlim=(low, high))
    style.plain_log_ticks(axes.xaxis, low, high)
    first = low ** (1 - _GUTTER) * high**_GUTTER if has_gutter else low
    axes.set_xticks([tick for tick in axes.get_xticks() if first <= tick <= high])
    axes.axvspan(low, first, color="#f2f2f2", lw=0, zorder=0)


def _ranking(
    axes: Axes, row: int, rows: pd.DataFrame, design: float | None, looks: sweep_panels.Looks
) -> None:
    """The gradients step down from the best to the worst. Those with no value stand at the left."""
    ranked = rows.sort_values("value", ascending=False, kind="stable")
    shares, across = ranked["value"] / ranked["value"].max(), axes.get_yaxis_transform()
    words = {"transform": across, "size": 7.5, "color": style.GREY, "va": "center"}
    if shares.isna().all():
        axes.text(0.5, row, "no value" if len(rows) else "no loss", words, ha="center")
        return
    heights = row + np.linspace(-0.34, 0.34, len(rows))
    axes.plot(shares, heights, color=style.PALE, lw=0.8, zorder=1)
    places = [
        ((share, y), axes.transData) for share, y in zip(shares.dropna(), heights, strict=False)
    ]
    if missing := len(rows) - len(places):
        axes.text(0.02, row - 0.36, "no value:", words)
        places += [
            ((0.05 + 0.06 * (k % 3), row - 0.13 + 0.16 * (k // 3)), across) for k in range(missing)
        ]
    for (at, transform), each in zip(places, ranked.to_dict("records"), strict=True):
        look = looks[each["gradient"]].line(
            ms=4.5, **({"mfc": "white"} if each["is_coarse"] else {})
        )
        axes.plot(*at, transform=transform, **look)
        if each["model_loc"] == rows["model_loc"].max():
            axes.plot(*at, transform=transform, **_RING)
    if design:
        axes.plot(design / ranked["value"].max(), row + 0.1, **_STAR)
