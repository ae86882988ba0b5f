"""A device: its sketch over its rainbow, its spectrum, its envelope, and how its builds scatter."""

from string import ascii_lowercase

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from gradedmeta._base.prefixes import si_prefix
from gradedmeta._base.types import Array
from gradedmeta._plots import device_panels as panels
from gradedmeta._plots import style

_ROWS = {"sketch": 0.95, "rainbow": 1.95, "plane": 1.7, "builds": 2.1}  # inches


def draw(**tables: pd.DataFrame) -> Figure:
    """Takes `field`, `spectrum`, `rainbow` and `sketch`, and perhaps `plane` and `builds`."""
    figure = style.new_figure(_height(tables))
    _fill(figure, tables)
    return figure


def in_new_window(**tables: pd.DataFrame) -> Axes:
    """The same in a figure of pyplot's, large enough for its default fonts."""
    (blank,) = style.axes_for(None, figsize=(1.5 * style.FULL_WIDTH, 1.5 * _height(tables)))
    figure = blank.figure
    blank.remove()
    assert isinstance(figure, Figure)
    return _fill(figure, tables)


def _rows(tables: dict[str, pd.DataFrame]) -> dict[str, float]:
    return {name: height for name, height in _ROWS.items() if len(tables.get(name, ()))}


def _height(tables: dict[str, pd.DataFrame]) -> float:
    return sum(_rows(tables).values()) + 0.25


def _fill(figure: Figure, tables: dict[str, pd.DataFrame]) -> Axes:
    rows, field, sketch = _rows(tables), tables["field"], tables["sketch"]
    # Each part is laid out alone, or the long names beside the builds would squeeze the rest.
    sketched, coloured, *others = rows.values()
    top, *below = figure.subfigures(
        len(rows) - 1, height_ratios=[sketched + coloured, *others], squeeze=False
    ).flat
    grid = top.add_gridspec(2, 3, height_ratios=[sketched, coloured], width_ratios=(2.3, 0.8, 1.7))
    picture = top.add_subplot(grid[1, 0])
    above = top.add_subplot(grid[0, 0], sharex=picture)
    power = top.add_subplot(grid[1, 1], sharey=picture)
    key, grading, mode = (top.add_subplot(grid[place]) for place in [(0, 1), (0, 2), (1, 2)])
    panels.rainbow(picture, tables["rainbow"], sketch)
    panels.sketch(above, sketch)
    hertz = panels.powers(power, tables["spectrum"], upright=True)
    power.tick_params(labelleft=False)
    key.set_axis_off()
    key.legend(
        handles=power.lines,
        loc="lower center",
        handlelength=1.4,
        borderaxespad=0,
        labelspacing=0.2,
        frameon=False,
        borderpad=0,
    )

    metre, position = panels.position_axis(sketch)
    x = field["position_m"] / metre
    grading.plot(
        x, 100 * (field["scale"] - 1), ".-" if len(x) <= 60 else "-", color=style.INK, ms=3
    )
    grading.set_ylabel("change (%)")
    grading.tick_params(labelbottom=False)
    mode.sharex(grading)
    mode.set(xlabel=position, ylabel="envelope")
    at = field["frequency_hz"].iloc[0]
    if pd.isna(at):
        mode.text(
            0.5, 0.5, "no mode and no\nworking frequency", ha="center", transform=mode.transAxes
        )
    else:
        field_lines(mode, x, field)
        low, high = mode.get_ylim()
        mode.set_ylim(top=high + 0.2 * (high - low))
        mode.legend(
            loc="upper center",
            ncols=2,
            handlelength=1.4,
            borderpad=0,
            columnspacing=1,
            frameon=False,
        )
    titles = {
        above: "To scale",
        picture: "Rainbow: amplitude over its peak",
        power: "Spectrum",
        grading: field["graded"].iloc[0].capitalize(),
        mode: "Envelope" + ("" if pd.isna(at) else f" at {at / hertz:.5g} {si_prefix(hertz)[1]}Hz"),
    }
    for part, name in zip(below, list(rows)[2:], strict=True):
        axes = part.subplots()
        if name == "plane":
            titles[axes] = panels.plane(axes, tables[name], sketch)
        else:
            titles[axes] = panels.builds(axes, tables[name])
    for letter, (axes, title) in zip(ascii_lowercase, titles.items(), strict=False):
        style.title(axes, letter, title)
    return power


def field_lines(axes: Axes, x: pd.Series, field: pd.DataFrame) -> None:
    if field["predicted"].notna().any():
        axes.plot(x, field["predicted"], color="#9ecae1", linewidth=2.6, label="predicted")
    if "full_wave" in field and field["full_wave"].notna().any():
        dots = "." if len(x) <= 60 else ""
        axes.plot(
            x, field["full_wave"], f"{dots}--", color=style.RED, linewidth=0.9, label="full wave"
        )
    axes.margins(x=0)


def spectrum_panel(axes: Axes, spectrum: pd.DataFrame) -> None:
    panels.powers(axes, spectrum, upright=False)
    axes.set(ylim=(-0.03, 1.2), yticks=np.linspace(0, 1, 5))
    axes.legend(
        loc="upper center",
        ncols=3,
        frameon=False,
        borderpad=0,
        fontsize="small",
        handlelength=1.2,
        columnspacing=0.8,
        handletextpad=0.4,
    )


def design_panel(axes: Axes, x: Array, g: Array, rival: str, named: Array) -> None:
    look = style.looks([rival])[rival]
    axes.plot(x, named, color=look.colour, label=look.label)
    axes.plot(x, g, "o", color=style.INK, markersize=3, label="optimised")
    axes.set(xlabel="$X$", ylabel="$g$", xlim=(-1, 1), ylim=(-1.08, 1.08))
    axes.legend(frameon=False)
