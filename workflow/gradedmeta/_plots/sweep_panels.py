"""Panels that several figures share: curves against T/alpha, and the strip of winners."""

from collections.abc import Iterable
from fractions import Fraction
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure, FigureBase
from matplotlib.lines import Line2D
from matplotlib.ticker import LogLocator, NullLocator
from matplotlib.transforms import offset_copy

from gradedmeta._base.terms import SAME
from gradedmeta._base.types import Array, Mask
from gradedmeta._plots import style

Looks = dict[str, style.Look]
_LEGEND_LETTERS = 140  # across the page
_LEGEND_ROW = 0.14  # inches
_MARKS = 7  # on one curve


def log_axis(axes: Axes, which: str = "x", ticks: int = 8) -> None:
    """A logarithmic axis without minor ticks, which are slow to draw."""
    getattr(axes, f"set_{which}scale")("log")
    axis = getattr(axes, f"{which}axis")
    low, high = axis.get_data_interval()
    if high > 30 * low:
        axis.set_major_locator(LogLocator(numticks=ticks))
        axis.set_minor_locator(NullLocator())
    else:
        if high < 1.001 * low:  # values that tie leave no range to draw
            axes.set(**{f"{which}lim": (0.99 * low, 1.01 * high)})
        style.plain_log_ticks(axis, low, high)


def curves(axes: Axes, table: pd.DataFrame, looks: Looks, y: str = "loc", **line: object) -> None:
    """A curve for each gradient, with its markers staggered against the others'."""
    groups = table.groupby("gradient", sort=False)
    for k, (name, rows) in enumerate(groups):
        step = max(1, len(rows) // _MARKS)
        marks = {"markevery": (k * step // groups.ngroups, step), "markersize": 3.5}
        axes.plot(rows["t_over_alpha"], rows[y], **looks[str(name)].line(**marks | line))
    log_axis(axes)
    axes.margins(x=0)


def legend(figure: FigureBase, looks: Looks, shown: Iterable[str], **line: object) -> None:
    """One legend along the top. The figure grows by each row of it after the first."""
    present = set(shown)
    handles = [Line2D([], [], **look.line(**line)) for n, look in looks.items() if n in present]
    if not handles:
        return
    rows = _legend_rows(looks, present)
    figure.legend(
        handles=handles,
        loc="outside upper center",
        ncols=-(-len(handles) // rows),
        handlelength=1.5,
        handletextpad=0.4,
        columnspacing=1.0,
        labelspacing=0.25,
        borderpad=0.1,
    )
    if isinstance(figure, Figure):
        figure.set_figheight(figure.get_figheight() + _LEGEND_ROW * (rows - 1))


def legend_height(looks: Looks, shown: Iterable[str]) -> float:
    """The inches to leave for `legend` in a figure that is laid out by hand."""
    return 0.06 + _LEGEND_ROW * _legend_rows(looks, set(shown))


def _legend_rows(looks: Looks, shown: set[str]) -> int:
    lengths = np.array([len(look.label) + 7 for name, look in looks.items() if name in shown])
    columns = len(lengths)
    while sum(map(max, np.array_split(lengths, columns))) > _LEGEND_LETTERS:
        columns -= 1
    return -(-len(lengths) // columns)


def with_inset(axes: Axes, sweep: pd.DataFrame, looks: Looks, rate: Fraction, size: float) -> None:
    """loc against T/alpha, and again on log-log axes beside a triangle of the expected slope."""
    curves(axes, sweep, looks)
    highest = sweep.groupby("t_over_alpha")["loc"].max().dropna()
    under_inset = highest.iloc[int((0.93 - size) * len(highest)) :].max()
    axes.set_ylim(0, max(1.04 * highest.max(), under_inset / 0.36))
    axes.set_ylabel("loc")
    axes.tick_params(labelbottom=False)
    inset = axes.inset_axes((0.98 - size, 0.44, size, 0.53))
    curves(inset, sweep, looks, linewidth=0.7, marker="")
    log_axis(inset, "x", 4)
    log_axis(inset, "y", 4)
    inset.tick_params(labelsize=7, pad=1.5)

    lowest = sweep.groupby("t_over_alpha")["loc"].min().dropna()
    start, end = np.interp([0.2, 0.5], [0, 1], np.log(lowest.index[[0, -1]].to_numpy(float)))
    top = np.exp(np.interp(start, np.log(lowest.index), np.log(lowest)))
    top *= (lowest.min() / sweep["loc"].max()) ** 0.1
    bottom = top * np.exp(float(rate) * (end - start))
    left, right = np.exp([start, end])
    inset.plot([left, right, left, left], [top, bottom, bottom, top], color=style.INK, lw=0.6)
    middle = np.sqrt(left * right), bottom
    beneath: dict[str, Any] = {"textcoords": "offset points", "ha": "center", "va": "top"}
    inset.annotate(f"slope −{-rate}", middle, (0, -2), fontsize=7, **beneath)
    inset.set_ylim(bottom=min(inset.get_ylim()[0], bottom * (bottom / sweep["loc"].max()) ** 0.25))


def _runs(t: Array, holds: Mask) -> list[tuple[float, float]]:
    """The stretches of a logarithmic grid over which something holds. Each value has its own."""
    boundaries = np.concatenate([t[:1], np.sqrt(t[1:] * t[:-1]), t[-1:]])
    ends = boundaries[np.flatnonzero(np.diff(holds, prepend=False, append=False))]
    return list(zip(ends[::2], ends[1::2], strict=True))


def winner_strip(
    axes: Axes, sweep: pd.DataFrame, looks: Looks, ties: float, regimes: pd.DataFrame | None = None
) -> None:
    """A row for each gradient: solid where it wins, pale within `ties` of the winner."""
    loc = sweep.pivot_table(index="t_over_alpha", columns="gradient", values="loc", dropna=False)
    share, t = loc.div(loc.max(axis=1), axis=0), loc.index.to_numpy(float)
    is_clear = ((share >= 1 - SAME).sum(axis=1) == 1).to_numpy()
    names = [name for name in looks if name in share]
    margin = offset_copy(axes.get_yaxis_transform(), axes.get_figure(root=True), -5, units="points")
    for row, name in enumerate(names):
        look = looks[name]
        wins = _runs(t, (share[name] >= 1).to_numpy() & is_clear)
        if regimes is not None:
            won = regimes[regimes["winner"] == name]
            wins = list(zip(won["t_from"], won["t_to"], strict=True))
        near = _runs(t, (share[name] >= 1 - ties - SAME).to_numpy())
        for spans, alpha in [(near, 0.3), (wins, 1)]:
            bars = [(low, high - low) for low, high in spans]
            axes.broken_barh(bars, (row - 0.4, 0.8), color=look.colour, alpha=alpha, linewidth=0)
        axes.plot(0, row, transform=margin, clip_on=False, **look.line(markersize=3.5))
    axes.set(ylim=(len(names) - 0.4, -0.6), xlim=t[[0, -1]], yticks=[], xlabel=style.T_OVER_ALPHA)
    axes.set_ylabel("winner", labelpad=11)
