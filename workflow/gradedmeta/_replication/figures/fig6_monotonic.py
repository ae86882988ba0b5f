"""Figure 6: the monotonic gradients, at a fixed detuning and in the periodic box."""

from fractions import Fraction

import pandas as pd
from matplotlib.figure import Figure

from gradedmeta._replication.figures.comparison import View, comparison
from gradedmeta._replication.figures.mode_grid import ModeGrid, mode_rows


def draw(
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
