"""Each device to scale, over its rainbow."""

from string import ascii_lowercase

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from gradedmeta._plots import device_panels, style
from gradedmeta._replication.figures.labels import label_of

_ROW = 1.85  # inches


def draw(names: list[str], **tables: pd.DataFrame) -> Figure:
    """Takes `sketch0` and `rainbow0` for the first name, and so on."""
    rows = np.array_split(np.arange(len(names)), -(-len(names) // 3))
    figure = style.new_figure(_ROW * len(rows))
    for strip, row in zip(figure.subfigures(len(rows), squeeze=False)[:, 0], rows, strict=True):
        panels = strip.subplots(2, len(row), squeeze=False, sharex="col", height_ratios=(1, 2.2))
        for k, (above, below) in zip(row, panels.T, strict=True):
            pieces = tables[f"sketch{k}"]
            device_panels.rainbow(below, tables[f"rainbow{k}"], pieces, bar=k == row[-1])
            device_panels.sketch(above, pieces)
            style.title(above, ascii_lowercase[k], label_of(names[k]))
    return figure
