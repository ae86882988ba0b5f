"""The panels of a device's plot, which the report's figures use too."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib import rcParams
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.font_manager import FontProperties
from matplotlib.image import BboxImage
from matplotlib.lines import Line2D
from matplotlib.markers import TICKRIGHT
from matplotlib.ticker import LogLocator, MaxNLocator, NullLocator
from matplotlib.transforms import Bbox, TransformedBbox

from gradedmeta._base.prefixes import is_wide, si_prefix, with_unit
from gradedmeta._base.types import Array
from gradedmeta._base.units import SPEED_OF_LIGHT
from gradedmeta._plots import style

_FILLS = ("#8c8c8c", "#8ec4e8", style.BLUE, "#f3d9a4", style.GREEN, style.RED)
_PEAK = "#00b4e6"  # stands out on both ends of the colour map
_SPREAD: dict[str, Any] = {"color": style.INK, "lw": 0.8, "markevery": [1], "ms": 6}
_NOMINAL: dict[str, Any] = {"mfc": "white", "mec": style.INK, "ms": 3.5, "mew": 0.7}
_TURN = np.linspace(0, 2 * np.pi, 40)
_SHAPES = {
    "box": np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]]) / 2,
    "disc": np.column_stack([np.cos(_TURN), np.sin(_TURN)]) / 2,
}
_POWERS = {
    "reflectance": (style.INK, "-"),
    "transmittance": (style.GREEN, "--"),
    "absorptance": (style.RED, "-"),
}


def extent(pieces: pd.DataFrame, along: str) -> tuple[float, float]:
    """The least and the greatest "x" or "y" that a sketch reaches, in m."""
    half = pieces["width" if along == "x" else "height"] / 2
    return float((pieces[along] - half).min()), float((pieces[along] + half).max())


def _ends(pieces: pd.DataFrame) -> tuple[float, float]:
    """Where a sketch starts and ends along the wave, in m. It starts at 0 unless it is far away."""
    start, end = extent(pieces, "x")
    return 0 if 0 <= start < end / 5 else start, end


def widen(axes: Axes, which: str, values: Any) -> None:
    """Make the axis "x" or "y" logarithmic, with plain numbers, if these values call for that."""
    if is_wide(values):
        axes.set(**{f"{which}scale": "log"})
        axis = getattr(axes, f"{which}axis")
        steps = (1, 2, 5) if max(values) < 150 * min(values) else (1,)
        axis.set_major_locator(LogLocator(subs=steps))
        axis.set_major_formatter("{x:g}")
        axis.set_minor_locator(NullLocator())  # they are slow to draw


def position_axis(pieces: pd.DataFrame) -> tuple[float, str]:
    """The unit of length that suits a sketch, in metres, and the label of an axis in it."""
    metre, prefix = si_prefix(max(map(abs, _ends(pieces))))
    return metre, f"position ({prefix}m)"


def _outlines(axes: Axes, pieces: pd.DataFrame) -> None:
    """Fill each piece, with a colour for each label."""
    metre, _ = position_axis(pieces)
    for k, (label, same) in enumerate(pieces.groupby("label", sort=False)):
        centre = same[["x", "y"]].to_numpy(float)[:, None] / metre
        size = same[["width", "height"]].to_numpy(float)[:, None] / metre
        corners = centre + size * _SHAPES[same["shape"].iloc[0]]
        fill = style.INK if label == "wall" else _FILLS[k % len(_FILLS)]
        shapes = PolyCollection(list(corners), facecolor=fill, linewidth=0, snap=False)
        # What a kind lists last is the background.
        shapes.set(zorder=1 - k / 100, label=style.plain(str(label)))
        axes.add_collection(shapes)


def is_stout(pieces: pd.DataFrame) -> bool:
    """Whether a sketch is too tall to stand, to scale, over the whole width of its rainbow."""
    return bool(np.ptp(extent(pieces, "y")) > 0.3 * np.ptp(_ends(pieces)))


def sketch(axes: Axes, pieces: pd.DataFrame, is_alone: bool = False) -> None:
    """To scale: over the x range that the axes share with another, or `alone` with its own axes."""
    _outlines(axes, pieces)
    if is_alone:
        _, position = position_axis(pieces)
        axes.margins(0.01)
        axes.autoscale_view()
        axes.set(aspect="equal", anchor="SW", xlabel=position, ylabel=position.split()[-1][1:-1])
        axes.spines[["top", "right"]].set_visible(False)
        handles = [each for each in axes.collections if each.get_label() != "wall"]
        axes.legend(handles=handles, loc="center left", bbox_to_anchor=(1, 0.5), handlelength=1)
        return
    axes.set_aspect("equal", adjustable="datalim")
    axes.autoscale_view(scalex=False)
    axes.set_axis_off()
    if len(pieces) <= 2 and (label := pieces["label"].iloc[0]).endswith(" cells"):
        axes.text(0.5, 0.5, label, transform=axes.transAxes, c="white", ha="center", va="center")


def rainbow(axes: Axes, table: pd.DataFrame, pieces: pd.DataFrame, bar: bool = True) -> float:
    """Each cell's response against frequency, with a line through the cell where it peaks.

    Each frequency is scaled to its own peak, or a resonance would hide the rest. Returns the unit
    of frequency, in hertz.
    """
    grid = table.pivot(index="frequency_hz", columns="position_m", values="response")
    (metre, position), (hertz, prefix) = position_axis(pieces), si_prefix(grid.index.max())
    x, y = grid.columns.to_numpy(float) / metre, grid.index.to_numpy(float) / hertz
    faces = np.append(table["start_m"].unique(), table["end_m"].max()) / metre
    start, end = faces[0], max(faces[-1], _ends(pieces)[1] / metre)
    response = grid.to_numpy()
    scaled = response / np.maximum(response.max(axis=1, keepdims=True), 1e-300)
    rows = np.r_[y[0], (y[1:] + y[:-1]) / 2, y[-1]]
    axes.pcolormesh(faces, rows, scaled, cmap="magma", vmin=0, vmax=1, rasterized=True)

    # The line breaks where the peak jumps, so that it never crosses cells that are quiet.
    peak = response.argmax(axis=1)
    jumps = np.flatnonzero(np.abs(np.diff(peak)) > max(1, x.size / 20)) + 1
    line = np.insert(x[peak], jumps, np.nan), np.insert(y, jumps, np.nan)
    axes.plot(*line, ".-", color=_PEAK, linewidth=0.9, markersize=0.9, label="peak")
    axes.set(xlabel=position, ylabel=f"frequency ({prefix}Hz)", xlim=(start, end), ylim=y[[0, -1]])
    axes.ticklabel_format(useOffset=False)
    widen(axes, "y", y)
    if bar:
        _colour_bar(axes)
    return hertz


def _colour_bar(axes: Axes) -> None:
    """The scale from 0 to 1 beside a rainbow. Matplotlib's own would cost a tenth of the figure."""
    left, right = 1.015, 1.04
    box = TransformedBbox(Bbox([[left, 0], [right, 1]]), axes.transAxes)
    shades = np.linspace(0, 1, 256)[:, None]
    axes.add_artist(BboxImage(box, data=shades, cmap="magma", origin="lower", clip_on=False))
    colour, width = rcParams["axes.edgecolor"], rcParams["axes.linewidth"]
    frame = Line2D([right, right, left, left, right], [0, 1, 1, 0, 0], color=colour, lw=width)
    frame.set(marker=TICKRIGHT, markevery=[0, 1], markersize=2.5, markeredgewidth=width)
    axes.add_artist(frame).set(transform=axes.transAxes, clip_on=False)
    for end in (0, 1):
        number = axes.annotate(str(end), (right, end), (6, 0), "axes fraction", "offset points")
        number.set(va="center_baseline", size=rcParams["ytick.labelsize"])


def cell_numbers(axes: Axes, positions: Array) -> float:
    """Number some cells along the top, at positions in the axes' unit. Returns the height in pt."""
    ticks = MaxNLocator(10, integer=True, steps=style.ROUND).tick_values(0, positions.size)
    numbers = np.array([n for n in ticks if 1 <= n <= positions.size and n % 1 == 0], dtype=int)
    # As minor ticks, since a second axis would be slow.
    axes.xaxis.remove_overlapping_locs = False
    axes.set_xticks(positions[numbers - 1], map(str, numbers), minor=True)
    axes.xaxis.set_tick_params("minor", bottom=False, labelbottom=False, top=True, labeltop=True)
    axes.xaxis.set_tick_params("minor", length=2.5, pad=1)
    return 3.5 + FontProperties(size=rcParams["xtick.labelsize"]).get_size()


def wavelength_axis(axes: Axes, hertz: float, side: str | float) -> None:
    """Wavelengths in vacuum along one side, where the frequency is in units of `hertz`.

    `side` is "top", "right", or a place across the axes for an upright scale.
    """
    is_upright = side != "top"
    low, high = hertz * np.array(axes.get_ylim() if is_upright else axes.get_xlim())
    metre, prefix = si_prefix(SPEED_OF_LIGHT / high)
    shortest, longest = SPEED_OF_LIGHT / high / metre, SPEED_OF_LIGHT / low / metre
    round_values = MaxNLocator(5, steps=style.ROUND).tick_values(shortest, longest)
    ticks = np.array([tick for tick in round_values if shortest <= tick <= longest])
    places = SPEED_OF_LIGHT / (ticks * metre) / hertz
    # Long waves crowd together on an axis that is even in frequency.
    is_clear = np.abs(np.diff(places, prepend=np.inf)) > 0.07 * (high - low) / hertz
    second = axes.secondary_yaxis(side) if is_upright else axes.secondary_xaxis(side)  # type: ignore[arg-type]
    second.set_ticks(places[is_clear], [f"{tick:.10g}" for tick in ticks[is_clear]])
    (second.set_ylabel if is_upright else second.set_xlabel)(f"wavelength ({prefix}m)")


def cell_responses(axes: Axes, table: pd.DataFrame) -> None:
    """The response of a few cells against frequency, as a bank of filters."""
    grid = table.pivot(index="frequency_hz", columns="position_m", values="response")
    hertz, prefix = si_prefix(grid.index.max())
    cells = np.unique(np.linspace(0.1, 0.9, 4) * grid.shape[1] // 1).astype(int)
    colours = style.BLUE, style.GREEN, style.ORANGE, style.RED
    for cell, colour in zip(cells, colours, strict=False):
        axes.plot(grid.index / hertz, grid.iloc[:, cell], color=colour, lw=0.9, label=str(cell + 1))
    axes.set(xlabel=f"frequency ({prefix}Hz)", ylabel="response", xlim=grid.index[[0, -1]] / hertz)
    axes.set_ylim(0, 1.25 * axes.get_ylim()[1])
    axes.ticklabel_format(axis="x", useOffset=False)
    widen(axes, "x", grid.index)


def powers(axes: Axes, spectrum: pd.DataFrame, upright: bool) -> float:
    """R, T and the absorptance. Returns the unit of frequency, in hertz."""
    hertz, prefix = si_prefix(spectrum["frequency_hz"].max())
    frequency, share = spectrum["frequency_hz"] / hertz, "share of the power"
    for column, (colour, dashes) in _POWERS.items():
        line = (spectrum[column], frequency) if upright else (frequency, spectrum[column])
        axes.plot(*line, dashes, color=colour, linewidth=0.9, label=column)
    if upright:
        axes.set(xlabel=share, xlim=(-0.06, 1.06), xticks=[0, 0.5, 1])
    else:
        axes.set(xlabel=f"frequency ({prefix}Hz)", ylabel=share, xlim=frequency.iloc[[0, -1]])
        widen(axes, "x", frequency)
    return hertz


def plane(axes: Axes, table: pd.DataFrame, pieces: pd.DataFrame) -> str:
    """The field around the scatterers. Returns a title."""
    grid = table.pivot(index="y", columns="x", values="amplitude")
    metre, position = position_axis(pieces)
    x, y = grid.columns.to_numpy(float) / metre, grid.index.to_numpy(float) / metre
    box = x[0], x[-1], y[0], y[-1]
    image = axes.imshow(grid, "magma", origin="lower", extent=box, vmin=0, interpolation="bilinear")
    image.set_interpolation_stage("data")  # or each colour would be interpolated apart
    _outlines(axes, pieces)
    axes.set(xlabel=position, xlim=x[[0, -1]], ylim=y[[0, -1]], yticks=[])
    axes.figure.colorbar(image, cax=axes.inset_axes((1.008, 0, 0.014, 1)))
    return f"Amplitude for a unit wave at {with_unit(table['frequency_hz'].iloc[0], 'Hz', 5)}"


def measurement(axes: Axes, tables: dict[str, pd.DataFrame]) -> str:
    """A measured absorption over ours, and over that by any finite elements. Returns a title."""
    hertz, prefix = si_prefix(tables["spectrum"]["frequency_hz"].max())
    dots = 2 if len(tables["measured"]) > 60 else 5
    looks: dict[str, dict[str, Any]] = {
        "spectrum": {"color": style.RED, "label": "computed"},
        "elements": {"color": style.BLUE, "linestyle": "--", "label": "by elements"},
        "measured": {"color": style.INK, "ls": "", "marker": "o", "ms": dots, "label": "measured"},
    }
    shown = tables["measured"].columns[-1]
    for name, look in looks.items():
        if len(table := tables.get(name, pd.DataFrame())):
            values = table[shown] if shown in table else 1 - table["reflectance"]
            axes.plot(table["frequency_hz"] / hertz, values, lw=0.9, mew=0, **look)
    axes.set(xlabel=f"frequency ({prefix}Hz)", ylabel=shown.replace("unreflected", "1 − R"))
    widen(axes, "x", tables["spectrum"]["frequency_hz"])
    axes.margins(x=0.005)
    axes.legend(ncols=3, borderaxespad=0.2, **style.BESIDE_TITLE)
    return "Measured and computed"


def samples(axes: Axes, table: pd.DataFrame) -> str:
    """The distribution of the measure over each gradient's samples. Returns a title."""
    looks, labels = style.looks(table["gradient"]), []
    for row, (name, own) in enumerate(table.groupby("gradient", sort=False)):
        look, values = looks[str(name)], own["value"].dropna().to_numpy(float)
        missing = 1 - values.size / len(own)
        labels.append(look.label + (f" ({missing:.0%} with none)" if missing >= 0.005 else ""))
        if values.size > 1 and np.ptp(values) > 0:
            violin = axes.violinplot(
                [values], [row], orientation="horizontal", widths=0.85, showextrema=False
            )
            violin["bodies"][0].set(facecolor=look.colour, alpha=0.45)  # type: ignore[index]
            spread = np.quantile(values, [0.05, 0.5, 0.95])
            axes.plot(spread, [row] * 3, "|-", label="median, and 5 to 95 %", **_SPREAD)
        nominal = own["nominal"].astype(float).iloc[:1]
        axes.plot(nominal, [row], "o", label="without errors", **_NOMINAL)
    axes.set_yticks(range(len(labels)), labels)
    axes.set(ylim=(len(labels) - 0.4, -0.6), xlabel=table["metric"].iloc[0])
    axes.ticklabel_format(axis="x", useOffset=False)
    handles = {line.get_label(): line for line in axes.lines}.values()
    axes.legend(handles=handles, ncols=2, borderaxespad=0.2, frameon=False, **style.BESIDE_TITLE)
    return f"Samples with errors of {table['error_text'].iloc[0]}"
