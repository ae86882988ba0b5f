"""Each figure draws the tables that it is given, and solves nothing."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from gradedmeta._gradients.builtin import display_name
from gradedmeta._plots import style


def number_grid(axes: Axes, table: pd.DataFrame, shades: str, limits: tuple[float, float]) -> None:
    """A table of whole numbers, shaded by their size, with a column for each gradient."""
    values = table.to_numpy(float)
    axes.imshow(values, cmap=shades, clim=limits, aspect="auto")
    for row, column in np.argwhere(np.isfinite(values)):
        axes.text(column, row, f"{values[row, column]:.0f}", ha="center", va="center", size=7)
    labels = [style.shortened(display_name(str(name))) for name in table]
    axes.set_xticks(range(len(labels)), labels, rotation=45, ha="right")
    axes.set_yticks(range(len(table)), table.index)
