"""Bloch bands with their gaps and cutoffs."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from gradedmeta._plots import style


def band_panel(axes: Axes, bands: pd.DataFrame, edges: pd.DataFrame, unit: float = 1.0) -> None:
    """Frequencies are divided by `unit`."""
    zone = bands["kappa"].max()
    for _, band in bands.groupby("band"):
        axes.plot(band["kappa"], band["omega"] / unit, color=style.INK)
    for _, gap in edges.groupby("gap"):
        low, high = gap["omega0"].iloc[[0, -1]] / unit
        axes.axhspan(low, high, color=style.PALE, linewidth=0, zorder=0)
    for is_closed, rows in edges.groupby(edges["side"] == "closed"):
        marker, label = ("x", "closed gap") if is_closed else (".", "cutoff")
        where = rows.get("kappa", zone * (rows["parity"] < 0)), rows["omega0"] / unit
        axes.plot(*where, marker, color=style.INK, clip_on=False, label=label)
    axes.set_xticks([0, zone], ["0", r"$\pi/d$"])
    axes.set(xlim=(0, zone), ylim=(0, bands["omega"].max() / unit))


def draw(bands: pd.DataFrame, edges: pd.DataFrame, unit: float, label: str) -> Figure:
    figure = style.new_figure(3.2, style.HALF_WIDTH)
    axes = figure.subplots()
    band_panel(axes, bands, edges, unit)
    if (top := axes.get_ylim()[1]) > 30 * (first := edges["omega0"].min() / unit):
        axes.set(ylim=(first / 3, top), yscale="log")  # or a resonant gap would be a hairline
    axes.set(xlabel="Bloch wavenumber, for the period $d$", ylabel=label)
    figure.legend(loc="outside upper center", ncols=2)
    return figure
