"""The orders of the monotonic gradients in the tables of the slope fit and its sensitivity."""

import re
from itertools import accumulate

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from gradedmeta._gradients.builtin import display_name
from gradedmeta._plots import style, sweep_panels
from gradedmeta._replication.formats import MISSING, is_missing

_VIEWS = {"monotonic": "Fixed detuning", "periodic": "Periodic view"}


def ranks(order: str, names: list[str]) -> dict[str, int]:
    """Each gradient's place in an order such as "a > b = c". Equals share a place."""
    named = {display_name(name): name for name in names}
    # Longest first, since a name may itself hold a sign.
    either = "|".join(map(re.escape, sorted(named, key=len, reverse=True)))
    found = re.findall(f"(?:^| ([>=]) )({either})(?= [>=] |$)", order)
    places = accumulate((0 if sign == "=" else k + 1 for k, (sign, _) in enumerate(found)), max)
    return {named[shown]: place for (_, shown), place in zip(found, places, strict=True)}


def draw(fits: pd.DataFrame, cases: pd.DataFrame, names: list[str]) -> Figure:
    looks = style.looks(names)
    groups = []
    for view, rows in fits.sort_values("t_over_alpha").groupby("view"):
        ticks = [style.number(t) for t in rows["t_over_alpha"]]
        groups.append((_VIEWS[str(view)], style.T_OVER_ALPHA, ticks, rows))
    for convention, rows in cases.groupby("convention", sort=False):
        rows = rows.sort_values("half_length")
        ticks = ["no box" if is_missing(each) else f"{each:.3g}" for each in rows["half_length"]]
        groups.append((f"{convention} shapes".capitalize(), "half-length of the box", ticks, rows))
    places = [
        pd.DataFrame([ranks(order, names) for order in rows["order"].fillna("")])
        for *_, rows in groups
    ]
    shown = {str(name) for each in places for name in each}
    figure = style.new_figure(0.95 + 0.17 * max(len(shown), 4))
    widths = [max(len(rows), 3) for *_, rows in groups]
    panels = figure.subplots(1, len(groups), sharey=True, width_ratios=widths)
    for letter, axes, group, place in zip("abcd", panels, groups, places, strict=True):
        title, label, ticks, rows = group
        _lines(axes, place, looks)
        crowded = len(ticks) > 0.35 * sum(widths) or sum(widths) > 22
        axes.set_xticks(range(len(ticks)), ticks, size=7, rotation=90 * crowded)
        axes.set(xlabel=label, xlim=(-0.5, len(ticks) - 0.4))
        for k, value in enumerate(rows["r_squared"]):
            text = MISSING if is_missing(value) else f"{value:.2f}"
            axes.text(k, 0, text, ha="center", va="center", size=7, rotation=90 * crowded)
        style.title(axes, letter, title)
    panels[0].set_yticks(range(len(shown) + 1), ["$R^2$", *map(str, range(1, len(shown) + 1))])
    panels[0].set(ylim=(len(shown) + 0.5, -0.7), ylabel="place, narrowest first")
    sweep_panels.legend(figure, looks, shown)
    return figure


def _lines(axes: Axes, places: pd.DataFrame, looks: sweep_panels.Looks) -> None:
    """A line for each gradient through its places. Equals stand side by side."""
    before, after = (places.rank(axis=1, method=how) for how in ("first", "average"))
    x = (0.2 * (before - after)).add(np.arange(len(places)), axis=0)
    for name in map(str, places):
        axes.plot(x[name], places[name], **looks[name].line(linewidth=0.8, markersize=5))
    axes.axhline(0.5, color=style.PALE, linewidth=0.6)
