"""Figures 5 and 6: the modes, then each view's sweep and winners, then the ratios."""

from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from gradedmeta._plots import style, sweep_panels
from gradedmeta._replication.agreement import crossovers
from gradedmeta._replication.figures.mode_grid import ModeGrid, mode_rows

# Inches. Panels are placed by hand, since automatic layout would draw the figure once more.
_CURVES, _STRIP_ROW, _RATIOS = 1.3, 0.075, 1.45
_TITLE, _GAP, _FOOT, _LEFT, _RIGHT = 0.2, 0.07, 0.36, 0.46, 0.1
_LABEL_WIDTH = 0.36
_CLOSE = 3  # crossovers within this factor of one another share the close-up


@dataclass(frozen=True)
class View:
    title: str
    sweep: pd.DataFrame
    regimes: pd.DataFrame | None = None


class Ratios:
    """loc as a ratio to one gradient's, which parts the curves of a sweep where they cross.

    That is the linear gradient or, in a sweep that lacks it, the geometric mean of them all.
    """

    def __init__(self, sweep: pd.DataFrame, regimes: pd.DataFrame) -> None:
        loc = sweep.pivot(index="t_over_alpha", columns="gradient", values="loc")
        loc = loc[sweep["gradient"].unique()].dropna(axis=1, how="all")
        has_linear = "linear" in loc
        self.label = "loc / loc of linear" if has_linear else "loc / geometric mean"
        reference = loc["linear"] if has_linear else np.exp(np.log(loc).mean(axis=1))
        self.ratio = loc.div(reference, axis=0)
        self.crossovers = [(t, self._at(t)[name]) for name, t in crossovers(regimes)]

    def _at(self, t: float) -> pd.Series:
        return self.ratio.apply(lambda each: np.interp(np.log(t), np.log(each.index), each))

    def draw(self, axes: Axes, looks: sweep_panels.Looks) -> None:
        self._curves(axes, looks, self.ratio)
        axes.set_ylabel(self.label)
        low, high = self.ratio.min(axis=None), self.ratio.max(axis=None)
        margin = max(0.05 * (high - low), 0.005)
        axes.set_ylim(low - margin, high + 3 * margin)
        self._mark(axes)

    def close_up(self, axes: Axes, looks: sweep_panels.Looks, whole: Axes) -> None:
        """The most crowded crossovers, with a frame around them in the `whole` panel."""
        t, ratio = np.transpose(self.crossovers)
        chosen = max(((t >= start) & (t <= _CLOSE * start) for start in t), key=np.sum)
        left = max(t[chosen].min() / 1.6, self.ratio.index[0])
        right = min(t[chosen].max() * 1.35, self.ratio.index[-1])
        best = np.array([*ratio[chosen], self._at(left).max(), self._at(right).max()])
        span = max(np.ptp(best), 0.02)
        low, high = best.min() - 0.9 * span, best.max() + 0.35 * span
        first, last = self.ratio.index.searchsorted([left, right])
        self._curves(axes, looks, self.ratio.iloc[max(first - 1, 0) : last + 1])
        axes.set(xlim=(left, right), ylim=(low, high))
        style.plain_log_ticks(axes.xaxis, left, right)
        self._mark(axes)
        whole.add_artist(
            Rectangle((left, low), right - left, high - low, fill=False, lw=0.6, zorder=4)
        )

    def _curves(self, axes: Axes, looks: sweep_panels.Looks, ratio: pd.DataFrame) -> None:
        sweep_panels.curves(axes, ratio.melt(ignore_index=False).reset_index(), looks, "value")
        axes.set_xlabel(style.T_OVER_ALPHA)
        axes.ticklabel_format(axis="y", useOffset=False)

    def _mark(self, axes: Axes) -> None:
        """A ring at each crossover, and its T/alpha above it if that has room."""
        (left, right), top = axes.get_xlim(), axes.get_ylim()[1]
        shown = [(t, ratio) for t, ratio in self.crossovers if left <= t <= right]
        if not shown:
            return
        t, ratio = np.transpose(shown)
        axes.plot(t, ratio, "o", mfc="none", mec=style.INK, mew=0.7, ms=5.5, zorder=5)
        height = top - 0.11 * np.ptp(axes.get_ylim())
        inches = axes.bbox.width / axes.figure.dpi
        places = inches * np.log(t / left) / np.log(right / left)
        gaps = np.diff(places, prepend=-_LABEL_WIDTH / 2, append=inches + _LABEL_WIDTH / 2)
        for k, (before, after) in enumerate(pairwise(gaps / _LABEL_WIDTH)):
            rooms = {"center": min(before, after) >= 1, "right": before >= 2, "left": after >= 2}
            if side := next((side for side, has_room in rooms.items() if has_room), None):
                axes.plot([t[k]] * 2, [ratio[k], height], ":", color=style.GREY, linewidth=0.7)
                axes.text(t[k], height, style.number(t[k]), ha=side, va="bottom", size=7.5)


def comparison(
    grid: ModeGrid, views: list[View], rate: Fraction, names: list[str], ties: float
) -> Figure:
    looks = style.looks(names)
    strip = _STRIP_ROW * max(len(grid.names), 5)
    strip_bottom = 2 * _FOOT + _RATIOS + _TITLE
    curves_bottom = strip_bottom + strip + _GAP
    lower = curves_bottom + _CURVES + _TITLE + sweep_panels.legend_height(looks, grid.names)
    figure = Figure(figsize=(style.FULL_WIDTH, grid.height + lower))
    halves = figure.add_gridspec(2, height_ratios=(grid.height, lower))
    above, below = figure.add_subfigure(halves[0]), figure.add_subfigure(halves[1])
    grid.draw(above, looks)
    sweep_panels.legend(below, looks, grid.names)

    def panel(column: int, columns: int, bottom: float, height: float) -> Axes:
        left, width = _LEFT / style.FULL_WIDTH, (_LEFT + _RIGHT) / style.FULL_WIDTH
        box = column / columns + left, bottom / lower, 1 / columns - width, height / lower
        return below.add_axes(box)

    count = len(views)
    for k, view in enumerate(views):
        upper = panel(k, count, curves_bottom, _CURVES)
        style.title(upper, "bc"[k], view.title)
        if view.sweep["loc"].count() < 2:
            upper.text(0.5, 0.5, "no mode has a width", transform=upper.transAxes, ha="center")
            upper.set_axis_off()
            continue
        under = panel(k, count, strip_bottom, strip)
        under.sharex(upper)
        sweep_panels.with_inset(upper, view.sweep, looks, rate, 0.34 + 0.05 * count)
        sweep_panels.winner_strip(under, view.sweep, looks, ties, view.regimes)
        if view.regimes is None:  # loc jumps between its points, so no line joins them
            for line in [*upper.lines, *upper.child_axes[0].lines[:-1]]:
                line.set(linestyle="", marker=line.get_marker() or ".", markevery=1, markersize=2)
            continue
        ratios = Ratios(view.sweep, view.regimes)
        has_close_up = count == 1 and bool(ratios.crossovers)
        whole = panel(0, 1 + has_close_up, _FOOT, _RATIOS)
        ratios.draw(whole, looks)
        style.title(whole, "bcde"[count + k], f"{view.title}, as a ratio")
        if has_close_up:
            close = panel(1, 2, _FOOT, _RATIOS)
            ratios.close_up(close, looks, whole)
            style.title(close, "d", "The frame in (c), enlarged")
    return figure


def symmetric(
    modes: pd.DataFrame,
    widths: pd.DataFrame,
    sweep: pd.DataFrame,
    regimes: pd.DataFrame,
    names: list[str],
    ties: float,
) -> Figure:
    grid = ModeGrid(mode_rows(modes, widths, "$f$"), row_height=0.46)
    view = View("Localisation", sweep, regimes[regimes["family"] == "symmetric"])
    return comparison(grid, [view], Fraction(-1, 4), names, ties)


def monotonic(
    modes: pd.DataFrame,
    widths: pd.DataFrame,
    sweep: pd.DataFrame,
    box_modes: pd.DataFrame,
    box_widths: pd.DataFrame,
    box_sweep: pd.DataFrame,
    regimes: pd.DataFrame,
    names: list[str],
    ties: float,
) -> Figure:
    rows = mode_rows(modes, widths, "fixed $e$") + mode_rows(box_modes, box_widths, "periodic")
    fixed = f"Fixed detuning, $e = {sweep['detuning'].iloc[0]:g}$"
    views = [
        View(fixed, sweep, regimes[regimes["family"] == "monotonic"]),
        View("Periodic view", box_sweep),
    ]
    return comparison(ModeGrid(rows, row_height=0.42), views, Fraction(-1, 3), names, ties)
