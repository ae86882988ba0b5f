"""A device: its sketch over its rainbow, its spectrum, its envelope, and its samples' scatter."""

from string import ascii_lowercase
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from gradedmeta._base.prefixes import si_prefix, takes_prefix
from gradedmeta._base.types import Array
from gradedmeta._plots import device_panels as panels
from gradedmeta._plots import style
from gradedmeta._plots.bands import band_panel

_ROWS = {"sketch": 1.2, "rainbow": 2.1, "plane": 1.7, "measured": 1.9, "samples": 2.1}  # inches
# Legends: without a frame, and in one row inside a panel.
_BARE: Any = {"frameon": False, "borderpad": 0, "borderaxespad": 0.3}
_IN_A_ROW = _BARE | {"loc": "upper center", "ncols": 4, "handlelength": 1.2, "columnspacing": 0.8}


def draw(**tables: pd.DataFrame) -> Figure:
    """Takes the tables from `picture`, and perhaps `samples`, `elements` and `measured`."""
    figure = style.new_figure(_height(tables))
    _fill(figure, tables)
    return figure


def in_new_window(**tables: pd.DataFrame) -> Axes:
    """The same in a figure of pyplot's, large enough for its default fonts."""
    blank = style.axes_for(None, figsize=(1.5 * style.FULL_WIDTH, 1.5 * _height(tables)))
    figure = blank.figure
    blank.remove()
    assert isinstance(figure, Figure)
    return _fill(figure, tables)


def _rows(tables: dict[str, pd.DataFrame]) -> dict[str, float]:
    """The height of each row of panels that these tables call for, in inches."""
    rows = {name: height for name, height in _ROWS.items() if len(tables.get(name, ()))}
    if panels.is_stout(tables["sketch"]):
        rows["sketch"] = 1.8
    if "samples" in rows:
        rows["samples"] = 0.7 + 0.2 * tables["samples"]["gradient"].nunique()
    return rows


def _height(tables: dict[str, pd.DataFrame]) -> float:
    """The figure's height, in inches."""
    return 3.2 if "turning" in tables else sum(_rows(tables).values()) + 0.25


def _fill(figure: Figure, tables: dict[str, pd.DataFrame]) -> Axes:
    """Draw every panel, and return the spectrum's axes."""
    if "turning" in tables:
        return _turning(figure, tables["bands"], tables["edges"], tables["turning"])
    rows, field, sketch = _rows(tables), tables["field"], tables["sketch"]
    sketched, coloured, *others = rows.values()
    heights = [sketched + coloured, *others]
    if "samples" in rows:  # each is laid out alone, or their long names would squeeze the rest
        strips = figure.subfigures(len(heights), height_ratios=heights, squeeze=False).flat
        (top, whole), *below = ((strip, strip.add_gridspec()[0]) for strip in strips)
    else:  # the axes that are returned must belong to the figure itself, or it cannot be saved
        places = figure.add_gridspec(len(heights), height_ratios=heights)
        (top, whole), *below = ((figure, places[k]) for k in range(len(heights)))
    grid = whole.subgridspec(2, 3, height_ratios=[sketched, coloured], width_ratios=(2.3, 0.8, 1.7))
    rainbow = top.add_subplot(grid[1, 0])
    is_stout = panels.is_stout(sketch)
    above = top.add_subplot(grid[0, 0], sharex=None if is_stout else rainbow)
    power = top.add_subplot(grid[1, 1], sharey=rainbow)
    key, grading, last = (top.add_subplot(grid[place]) for place in [(0, 1), (0, 2), (1, 2)])
    metre, position = panels.position_axis(sketch)
    x = field["position_m"] / metre

    panels.rainbow(rainbow, tables["rainbow"], sketch)
    lifts = {rainbow: panels.cell_numbers(rainbow, x.to_numpy())}
    panels.sketch(above, sketch, is_alone=is_stout)
    hertz = _upright_spectrum(power, key, tables)
    unit, name = _unit_of(field)
    grading.plot(x, field["value"] / unit, ".-" if len(x) <= 60 else "-", color=style.INK, ms=3)
    grading.set(xlabel=position, ylabel=name)
    grading.ticklabel_format(useOffset=False)
    panels.widen(grading, "y", field["value"])
    titles = {
        above: "To scale",
        rainbow: "Response and its peak, by cell number",
        power: "Spectrum",
        grading: "Along the device",
    }
    if field["fwhm_m"].max() >= field["position_m"].diff().mean():  # or it shows no envelope
        field_lines(last, x, field)
        low, high = last.get_ylim()
        last.set(xlabel=position, ylabel="envelope", ylim=(low, high + 0.2 * (high - low)))
        at = field["frequency_hz"].iloc[0] / hertz
        titles[last] = f"Envelope at {at:.5g} {si_prefix(hertz)[1]}Hz"
    else:
        panels.cell_responses(last, tables["rainbow"])
        is_by_cell = tables["rainbow"]["position_m"].nunique() == len(x)
        titles[last] = "Response of some " + ("cells" if is_by_cell else "runs of cells")
    last.legend(**_IN_A_ROW)

    for (part, place), row in zip(below, list(rows)[2:], strict=True):
        axes = part.add_subplot(place)
        if row == "plane":
            titles[axes] = panels.plane(axes, tables[row], sketch)
        elif row == "measured":
            titles[axes] = panels.measurement(axes, tables)
        else:
            titles[axes] = panels.samples(axes, tables[row])
    for letter, (axes, title) in zip(ascii_lowercase, titles.items(), strict=False):
        style.title(axes, letter, title, lifts.get(axes, 0))
    return power


def _turning(figure: Figure, bands: pd.DataFrame, edges: pd.DataFrame, along: pd.DataFrame) -> Axes:
    """All that a band diagram tells: the bands, the gap along the device, and the model's peak."""
    axes = figure.subplot_mosaic("abc;abd", width_ratios=(1, 1.5, 1.3))
    hertz, prefix = si_prefix(edges["omega0"].max() / (2 * np.pi))
    metre, length_prefix = si_prefix(along["position_m"].max())
    unit = 2 * np.pi * hertz
    x, position = along["position_m"] / metre, f"position ({length_prefix}m)"
    band_panel(axes["a"], bands, edges, unit)
    axes["a"].set(xlabel="Bloch wavenumber", ylabel=f"frequency ({prefix}Hz)")
    # The edge that the wave meets fills the panel, since the other may be far away.
    working = along["frequency_hz"].iloc[0] / hertz
    sides = along.reindex(columns=["lower", "upper"]) / unit
    met = sides[(sides - working).abs().min().idxmin()]
    limits = met.min() - 0.15 * (met.max() - met.min()), met.max() + 0.15 * (met.max() - met.min())
    gap = sides.fillna({"upper": limits[1]})
    axes["b"].fill_between(x, gap["lower"], gap["upper"], color=style.PALE, lw=0, label="gap")
    axes["b"].plot(x, met, color=style.INK, label="edge, where it turns")
    axes["b"].axhline(working, color=style.RED, linestyle="--", label="frequency of (d)")
    axes["b"].set(xlabel=position, ylabel=f"frequency ({prefix}Hz)", ylim=limits, xmargin=0)
    axes["b"].ticklabel_format(useOffset=False)
    figure.legend(*axes["b"].get_legend_handles_labels(), loc="outside lower center", ncols=3)
    size, name = _unit_of(along)
    axes["c"].plot(x, along["value"] / size, color=style.INK)
    axes["c"].set(ylabel=name, xmargin=0)
    field_lines(axes["d"], x, along)
    axes["d"].set(xlabel=position, ylabel="envelope")
    titles = "Bands", "Where each frequency turns", "Along the device", "The model's peak"
    for letter, title in zip("abcd", titles, strict=True):
        style.title(axes[letter], letter, title)
    return axes["b"]


def _upright_spectrum(axes: Axes, key: Axes, tables: dict[str, pd.DataFrame]) -> float:
    """The spectrum beside the rainbow, with its legend in `key`. Returns the unit, in hertz."""
    hertz = panels.powers(axes, tables["spectrum"], upright=True)
    if len(elements := tables.get("elements", pd.DataFrame())):
        dots = elements.iloc[:: max(len(elements) // 50, 1)]
        look: dict[str, Any] = {"color": style.BLUE, "markersize": 2.5, "label": "by elements"}
        axes.plot(dots["absorptance"], dots["frequency_hz"] / hertz, ".", **look)
    if "harvested" in (rainbow := tables["rainbow"]):
        look = {"color": style.BLUE, "linewidth": 0.9, "label": "harvested"}
        axes.plot(rainbow["harvested"], rainbow["frequency_hz"] / hertz, **look)
    axes.tick_params(labelleft=False)
    if "wavelength_m" in rainbow:
        panels.wavelength_axis(axes, hertz, "right")
    key.set_axis_off()
    key.legend(handles=axes.lines, loc="lower center", handlelength=1.4, labelspacing=0.2, **_BARE)
    return hertz


def _unit_of(field: pd.DataFrame) -> tuple[float, str]:
    """The unit that suits the graded values, in SI, and the label of their axis."""
    name, unit = (style.plain(str(each)) for each in field[["graded", "unit"]].fillna("").iloc[0])
    size, prefix = si_prefix(field["value"].abs().max()) if takes_prefix(unit) else (1.0, "")
    return size, f"{name} ({prefix}{unit})" if unit else name


def field_lines(axes: Axes, x: pd.Series, field: pd.DataFrame) -> None:
    """The predicted envelope under the full wave's, as far as there are any."""
    if field["predicted"].notna().any():
        axes.plot(x, field["predicted"], color="#9ecae1", linewidth=2.6, label="predicted")
    if "full_wave" in field and field["full_wave"].notna().any():
        dashes = ".--" if len(x) <= 60 else "--"
        axes.plot(x, field["full_wave"], dashes, color=style.RED, linewidth=0.9, label="full wave")
    axes.margins(x=0)


def spectrum_panel(axes: Axes, spectrum: pd.DataFrame, is_optical: bool) -> None:
    """R, T and the absorptance alone. Light also gets an axis of wavelengths."""
    hertz = panels.powers(axes, spectrum, upright=False)
    if is_optical:
        panels.wavelength_axis(axes, hertz, "top")
    axes.set(ylim=(-0.03, 1.2), yticks=np.linspace(0, 1, 5))
    axes.legend(fontsize="small", handletextpad=0.4, **_IN_A_ROW)


def design_panel(axes: Axes, x: Array, g: Array, rival: str, named: Array) -> None:
    """A designed grading, cell by cell, beside the best named gradient."""
    look = style.looks([rival])[rival]
    axes.plot(x, named, color=look.colour, label=look.label)
    axes.plot(x, g, "o", color=style.INK, markersize=3, label="optimised")
    axes.set(xlabel="$X$", ylabel="$g$", xlim=(-1, 1), ylim=(-1.08, 1.08))
    axes.legend(frameon=False)


def columns_panel(axes: Axes, shares: dict[str, Array]) -> None:
    """Each free column of a design, part by part, between its two bounds."""
    for name, share in shares.items():
        axes.plot(np.arange(1, share.size + 1), share, "o-", ms=3, label=name.replace("_", " "))
    axes.set(xlabel="part", ylim=(-0.05, 1.05))
    axes.set_yticks([0, 1], ["lower bound", "upper bound"])
    axes.xaxis.get_major_locator().set_params(integer=True)  # type: ignore[call-arg]
    axes.legend(frameon=False)


def values_panel(axes: Axes, values: Array, label: str) -> None:
    """One value of a design, part by part."""
    axes.plot(np.arange(1, values.size + 1), values, "o-", color=style.INK, ms=3)
    axes.set(xlabel="part", ylabel=label)
    axes.xaxis.get_major_locator().set_params(integer=True)  # type: ignore[call-arg]
