"""Figure 5: the symmetric gradients."""

from fractions import Fraction

import pandas as pd
from matplotlib.figure import Figure

from gradedmeta._replication.figures.comparison import View, comparison
from gradedmeta._replication.figures.mode_grid import ModeGrid, mode_rows


def draw(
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
