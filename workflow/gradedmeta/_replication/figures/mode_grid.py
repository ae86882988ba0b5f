"""The top of figures 5 and 6: a column for each gradient, showing g and its modes."""

import textwrap
from dataclasses import dataclass

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import FigureBase

from gradedmeta._plots import style

_MOST_COLUMNS = 7
_LEFT, _RIGHT, _GAP = 0.86, 0.04, 0.07  # inches
_TITLE, _FOOT = 0.3, 0.32


@dataclass(frozen=True)
class ModeRow:
    label: str
    samples: pd.DataFrame
    widths: pd.DataFrame


def mode_rows(samples: pd.DataFrame, widths: pd.DataFrame, label: str) -> list[ModeRow]:
    by_t = samples.groupby("t_over_alpha")
    return [
        ModeRow(f"{label}\n{style.T_OVER_ALPHA} = {style.number(t)}", by_t.get_group(t), at_t)
        for t, at_t in widths.groupby("t_over_alpha", sort=False)
    ]


class ModeGrid:
    """Placed by hand, in inches: so many panels would make automatic layout slow."""

    def __init__(self, rows: list[ModeRow], row_height: float) -> None:
        self.rows, self.row_height = rows, row_height
        self.names = list(dict.fromkeys(rows[0].widths["gradient"]))
        self.blocks = -(-len(self.names) // _MOST_COLUMNS)
        self.block_height = _TITLE + (len(rows) + 1) * row_height + _FOOT
        self.height = self.blocks * self.block_height

    def draw(self, figure: FigureBase, looks: dict[str, style.Look]) -> None:
        columns = -(-len(self.names) // self.blocks)
        step = (style.FULL_WIDTH - _LEFT - _RIGHT + _GAP) / columns
        x = self.rows[0].samples["x"]
        signed = min(row.samples["f"].min() for row in self.rows) < -0.1
        g_low = min(-1.0 if signed else 0.0, self.rows[0].samples["g"].min())
        for k, name in enumerate(self.names):
            block, column = divmod(k, columns)
            look = looks[name]
            for level, row in enumerate([None, *self.rows]):
                top = self.height - block * self.block_height - _TITLE - level * self.row_height
                box = [_LEFT + column * step, top - self.row_height + _GAP, step - _GAP]
                size = np.array([*box, self.row_height - _GAP]) / (
                    [style.FULL_WIDTH, self.height] * 2
                )
                axes = figure.add_axes(tuple(size), xlim=(x.min(), x.max()))
                if row is None:
                    shown = self.rows[0].samples.query("gradient == @name")
                    axes.plot(shown["x"], shown["g"].clip(upper=10), color=look.colour)
                    axes.set_ylim(g_low - 0.25, 1.25 if signed else 2.2)
                    lines = textwrap.wrap(look.label, int(step * 17), max_lines=2, placeholder="…")
                    axes.set_title("\n".join(lines), fontsize=8, y=1, pad=2.5, linespacing=0.9)
                else:
                    _mode(axes, row, name, look, signed)
                last = level == len(self.rows)
                _ticks(axes, x.max(), last, (row.label if row else "$g$") if not column else "")
                if not column:
                    axes.set_yticks([-1, 1] if signed else [0, 1])


def _mode(axes: Axes, row: ModeRow, name: str, look: style.Look, signed: bool) -> None:
    mode = row.samples[row.samples["gradient"] == name]
    axes.plot(mode["x"], mode["f"], color=look.colour, linewidth=0.7 if signed else 1.0)
    axes.set_ylim((-1.15, 1.2) if signed else (-0.05, 1.1))
    left, right = row.widths.loc[row.widths["gradient"] == name, ["left", "right"]].to_numpy()[0]
    text = "no width"
    if np.isfinite(left):
        axes.axvspan(left, right, color=style.PALE, linewidth=0, zorder=0)
        axes.plot([left, right], [0.5, 0.5], "|-", color=style.INK, lw=0.8, ms=3, mew=0.8)
        text = f"{right - left:#.3g}".rstrip(".")
    height, align = (0.04, "bottom") if signed else (0.94, "top")
    axes.text(0.97, height, text, transform=axes.transAxes, ha="right", va=align, fontsize=7)


def _ticks(axes: Axes, reach: float, bottom: bool, label: str) -> None:
    tick = float(f"{0.6 * reach:.0e}")
    axes.set_xticks([-tick, 0, tick] if bottom else [])
    axes.tick_params(labelsize=7, pad=1.5)
    if bottom:
        axes.set_xlabel("$X$", fontsize=8, labelpad=0)
    if label:
        axes.text(
            -0.18 / (axes.bbox.width / axes.figure.dpi),
            0.5,
            label,
            transform=axes.transAxes,
            ha="right",
            va="center",
            fontsize=7.5,
        )
    else:
        axes.set_yticks([])
