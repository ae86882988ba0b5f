"""The top of figures 5 and 6: a column for each gradient, showing g and its modes."""

import textwrap
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import FigureBase
from matplotlib.lines import Line2D
from matplotlib.patches import Rectangle
from matplotlib.transforms import Bbox, BboxTransform, TransformedBbox
from numpy.typing import ArrayLike

from gradedmeta._plots import style

_Point = tuple[float, float]
_MOST_COLUMNS = 7
_LEFT, _RIGHT, _GAP = 0.86, 0.04, 0.07  # inches
_TITLE, _FOOT, _TICK = 0.3, 0.32, 0.035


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


class _Panel:
    """A small plot on a sheet that is ruled in inches. So many real Axes would be slow."""

    def __init__(self, sheet: Axes, box: Bbox, reach: float, levels: tuple[float, float]) -> None:
        self.sheet, self.box, self.reach = sheet, box, reach
        self.inches = BboxTransform(Bbox([[-reach, levels[0]], [reach, levels[1]]]), box)
        self.clip = TransformedBbox(box, sheet.transData)
        frame = Rectangle((box.x0, box.y0), box.width, box.height, fill=False, lw=0.6, zorder=3)
        sheet.add_artist(frame)

    def plot(self, x: ArrayLike, y: ArrayLike, **look: Any) -> None:
        line = Line2D(*self.inches.transform(np.column_stack([x, y])).T, **look)
        self.sheet.add_artist(line).set_clip_box(self.clip)

    def shade(self, left: float, right: float) -> None:
        start, end = self.inches.transform([(left, 0), (right, 0)])[:, 0]
        band = Rectangle((start, self.box.y0), end - start, self.box.height, fc=style.PALE)
        self.sheet.add_artist(band).set_clip_box(self.clip)

    def label_x(self) -> None:
        tick, y = float(f"{0.6 * self.reach:.0e}"), self.box.y0
        for value in (-tick, 0, tick):
            x = self.inches.transform((value, 0))[0]
            self._tick(value, (x, y), (0, -_TICK), ha="center", va="top")
        self.sheet.text(self.box.x0 + self.box.width / 2, y - 0.26, "$X$", ha="center", size=8)

    def label_y(self, label: str, ticks: tuple[int, int]) -> None:
        for value in ticks:
            y = self.inches.transform((0, value))[1]
            self._tick(value, (self.box.x0, y), (-_TICK, 0), ha="right", va="center_baseline")
        middle = self.box.y0 + self.box.height / 2
        self.sheet.text(self.box.x0 - 0.2, middle, label, ha="right", va="center", size=7.5)

    def _tick(self, value: float, at: _Point, out: _Point, **align: Any) -> None:
        start, tip, beyond = np.add(at, np.outer([0, 1, 1.6], out))
        self.sheet.add_artist(Line2D(*np.column_stack([start, tip]), color="black", lw=0.6))
        self.sheet.text(beyond[0], beyond[1], f"{value:g}".replace("-", "−"), size=7, **align)


class ModeGrid:
    def __init__(self, rows: list[ModeRow], row_height: float) -> None:
        self.rows, self.row_height = rows, row_height
        self.names = list(dict.fromkeys(rows[0].widths["gradient"]))
        self.blocks = -(-len(self.names) // _MOST_COLUMNS)
        self.block_height = _TITLE + (len(rows) + 1) * row_height + _FOOT
        self.height = self.blocks * self.block_height

    def draw(self, figure: FigureBase, looks: dict[str, style.Look]) -> None:
        sheet = figure.add_axes((0, 0, 1, 1), xlim=(0, style.FULL_WIDTH), ylim=(0, self.height))
        sheet.set_axis_off()
        sheet.text(0.03, self.height - 0.03, "(a)", va="top")
        columns = -(-len(self.names) // self.blocks)
        step = (style.FULL_WIDTH - _LEFT - _RIGHT + _GAP) / columns
        first = self.rows[0].samples
        signed = min(row.samples["f"].min() for row in self.rows) < -0.1
        g_levels = min(-1.0 if signed else 0.0, first["g"].min()) - 0.25, 1.25 if signed else 2.2
        f_levels = (-1.15, 1.2) if signed else (-0.05, 1.1)
        for k, name in enumerate(self.names):
            block, column = divmod(k, columns)
            look, left = looks[name], _LEFT + column * step
            top = self.height - block * self.block_height - _TITLE
            title = textwrap.fill(look.label, int(step * 17), max_lines=2, placeholder="…")
            middle = left + (step - _GAP) / 2
            sheet.text(middle, top + 0.035, title, ha="center", size=8, linespacing=0.9)
            for level, row in enumerate([None, *self.rows]):
                bottom = top - (level + 1) * self.row_height + _GAP
                box = Bbox.from_bounds(left, bottom, step - _GAP, self.row_height - _GAP)
                panel = _Panel(sheet, box, first["x"].abs().max(), f_levels if row else g_levels)
                if row:
                    _mode(panel, row, name, look, signed)
                else:
                    shown = first[first["gradient"] == name]
                    panel.plot(shown["x"], shown["g"].clip(upper=10), color=look.colour)
                if not column:
                    panel.label_y(row.label if row else "$g$", (-1, 1) if signed else (0, 1))
            panel.label_x()


def _mode(panel: _Panel, row: ModeRow, name: str, look: style.Look, signed: bool) -> None:
    mode = row.samples[row.samples["gradient"] == name]
    panel.plot(mode["x"], mode["f"], color=look.colour, linewidth=0.7 if signed else 1.0)
    left, right = row.widths.loc[row.widths["gradient"] == name, ["left", "right"]].to_numpy()[0]
    text = "no width"
    if np.isfinite(left):
        panel.shade(left, right)
        panel.plot([left, right], [0.5, 0.5], marker="|", color=style.INK, lw=0.8, ms=3, mew=0.8)
        text = f"{right - left:#.3g}".rstrip(".")
    y, align = (panel.box.y0 + 0.015, "bottom") if signed else (panel.box.y1 - 0.025, "top")
    panel.sheet.text(panel.box.x1 - 0.025, y, text, ha="right", va=align, size=7)
