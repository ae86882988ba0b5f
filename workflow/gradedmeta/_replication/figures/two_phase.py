"""Figures 2 and 4: the two-phase cell's defect mode, its bands, and T against the contrast."""

import pandas as pd
from matplotlib.figure import Figure

from gradedmeta._plots import style
from gradedmeta._plots.bands import band_panel
from gradedmeta._plots.sweep_panels import log_axis


def fig2_defect_mode(mode: pd.DataFrame) -> Figure:
    figure = style.new_figure(1.6)
    axes = figure.subplots()
    axes.plot(mode["xi"], mode["u"], color=style.BLUE, linewidth=0.6, label="full wave, $u$")
    for sign, label in [(1, r"envelope, $\pm f(\epsilon\xi)$"), (-1, None)]:
        axes.plot(mode["xi"], sign * mode["envelope"], "--", color=style.RED, label=label)
    contrast, band, epsilon = mode[["contrast", "band", "epsilon"]].iloc[0]
    case = rf"$r = {contrast:g}$, band {band:g}, $\epsilon = {epsilon:g}$"
    axes.text(0.01, 0.94, case, transform=axes.transAxes, va="top", fontsize=8)
    axes.set(xlabel=r"$\xi$", ylabel="$u$", yticks=[-1, 0, 1])
    axes.margins(x=0)
    axes.legend(loc="upper right")
    return figure


def fig4_bands(bands: pd.DataFrame, edges: pd.DataFrame, scan: pd.DataFrame) -> Figure:
    """The bands with their cutoffs ringed, then a panel for each band of the scan."""
    figure = style.new_figure(1.9)
    left, *panels = figure.subplots(1, 4, width_ratios=(1, 1.1, 1.1, 1.5))
    contrast, zone = edges["contrast"].iloc[0], bands["kappa"].max()
    band_panel(left, bands, edges)
    left.set_xticks([0, zone / 2, zone], ["0", r"$\pi/4$", r"$\pi/2$"])
    left.set(xlabel=r"$\kappa$", ylabel=r"$\Omega$")
    style.title(left, "a", f"Bands at $r = {contrast:g}$")
    ring = {"marker": "o", "ms": 7, "mfc": "none", "mec": style.RED, "ls": "", "clip_on": False}
    for letter, axes, (band, rows) in zip("bcd", panels, scan.groupby("band"), strict=True):
        axes.plot(rows["contrast"], rows["T"], color=style.BLUE)
        for closing in rows.loc[rows["T"].isna(), "contrast"]:
            axes.axvline(closing, color=style.GREY, linewidth=0.6, linestyle=":")
        edge = edges[(edges["gap"] + 1 == band) & (edges["side"] == "upper")]
        if len(edge):  # a closed gap has none
            left.plot(zone * (edge["parity"] < 0), edge["omega0"], **ring)
        if len(edge) and rows["contrast"].min() <= contrast <= rows["contrast"].max():
            axes.plot(edge["contrast"], edge["T"], **ring)
        log_axis(axes, "x")
        log_axis(axes, "y")
        axes.margins(x=0)
        axes.set_ylim(top=min(axes.get_ylim()[1], 1e3 * rows["T"].median()))
        axes.set(xlabel="contrast $r$", ylabel="$T$" * (letter == "b"))
        style.title(axes, letter, f"Bottom of band {band}")
    return figure
