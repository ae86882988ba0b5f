"""Each device to scale, over its rainbow."""

from string import ascii_lowercase

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from gradedmeta._plots import device_panels, style
from gradedmeta._plots.device_panels import extent

# In inches.
_RAINBOW, _LABELS, _SKETCH = 0.9, 0.6, (0.3, 1.7)


def draw(names: list[str], **tables: pd.DataFrame) -> Figure:
    """Takes `sketch0` and `rainbow0` for the first name, and so on."""
    rows = np.array_split(np.arange(len(names)), -(-len(names) // 3))
    heights = np.array([_sketch_height([tables[f"sketch{k}"] for k in row]) for row in rows])
    totals = heights + _RAINBOW + _LABELS
    figure = style.new_figure(totals.sum())
    strips = figure.subfigures(len(rows), squeeze=False, height_ratios=totals)[:, 0]
    for strip, row, height in zip(strips, rows, heights, strict=True):
        grid = strip.add_gridspec(2, len(row), height_ratios=(height, _RAINBOW))
        panels = grid.subplots(squeeze=False, sharex="col")
        for k, (above, below) in zip(row, panels.T, strict=True):
            pieces = tables[f"sketch{k}"]
            table, is_last = tables[f"rainbow{k}"], k == row[-1]
            hertz = device_panels.rainbow(below, table, pieces, bar=is_last)
            if "wavelength_m" in table:  # outside the colour bar, if there is one
                device_panels.wavelength_axis(below, hertz, 1.15 if is_last else "right")
            device_panels.sketch(above, pieces)
            style.title(above, ascii_lowercase[k], style.shortened(names[k]))
    return figure


def _sketch_height(sketches: list[pd.DataFrame]) -> float:
    """That which holds the stoutest of a row of devices to scale, within limits."""
    shapes = [np.ptp(extent(each, "y")) / extent(each, "x")[1] for each in sketches]
    width = style.FULL_WIDTH / len(sketches) - 0.45
    return float(np.clip(1.1 * width * max(shapes), *_SKETCH))
