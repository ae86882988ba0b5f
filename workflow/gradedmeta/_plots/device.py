"""A device: its full-wave field beside the prediction."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from gradedmeta._base.prefixes import si_prefix
from gradedmeta._plots import style


def field_lines(axes: Axes, x: pd.Series, field: pd.DataFrame) -> None:
    axes.plot(x, field["predicted"], color="#9ecae1", linewidth=2.6, label="predicted")
    if "full_wave" in field and field["full_wave"].notna().any():
        axes.plot(x, field["full_wave"], "--", color=style.RED, linewidth=0.9, label="full wave")
    axes.margins(x=0)


def draw(
    field: pd.DataFrame, spectrum: pd.DataFrame | None = None, rainbow: pd.DataFrame | None = None
) -> Figure:
    figure = style.new_figure(2.1)
    metre, prefix = si_prefix(field["position_m"].max())
    position = f"position ({prefix}m)"
    if spectrum is None or rainbow is None:
        grading, mode = figure.subplots(1, 2)
        grading.plot(field["position_m"] / metre, 100 * (field["scale"] - 1), color=style.INK)
        grading.set(xlabel=position, ylabel="thickness change (%)")
        grading.margins(x=0)
        style.title(grading, "a", "Grading")
        style.title(mode, "b", "Trapped mode")
    else:
        picture, power, mode = figure.subplots(1, 3, width_ratios=(1.5, 0.7, 1.5))
        hertz, prefix = si_prefix(spectrum["frequency_hz"].max())
        _rainbow(picture, rainbow, metre, hertz)
        picture.set(xlabel=position, ylabel=f"frequency ({prefix}Hz)")
        for column, colour, dashes in [
            ("reflectance", style.INK, "-"),
            ("transmittance", style.GREEN, "--"),
        ]:
            frequency = spectrum["frequency_hz"] / hertz
            power.plot(
                spectrum[column], frequency, dashes, color=colour, label=f"${column[0].upper()}$"
            )
        power.set(
            xlabel="share of the power", xlim=(-0.06, 1.06), ylim=picture.get_ylim(), yticks=[]
        )
        power.legend(loc="center", handlelength=1.4)
        style.title(picture, "a", "Rainbow")
        style.title(power, "b", "$R$ and $T$")
        style.title(mode, "c", "At the working frequency")
    field_lines(mode, field["position_m"] / metre, field)
    mode.set(xlabel=position, ylabel="envelope")
    mode.set_ylim(top=1 + 0.22 * (1 - mode.get_ylim()[0]))
    mode.legend(loc="upper center", ncols=2, handlelength=1.5, borderpad=0)
    return figure


def _rainbow(axes: Axes, rainbow: pd.DataFrame, metre: float, hertz: float) -> None:
    """Each frequency is scaled to its own peak, or entrance resonances would hide the rest."""
    table = rainbow.pivot(index="frequency_hz", columns="position_m", values="amplitude")
    x, y = table.columns.to_numpy(float) / metre, table.index.to_numpy(float) / hertz
    scaled = table.to_numpy() / np.maximum(table.to_numpy().max(axis=1, keepdims=True), 1e-300)
    mesh = axes.pcolormesh(x, y, scaled, cmap="magma", vmin=0, vmax=1, rasterized=True)
    axes.set_xlim(x[0], x[-1])
    axes.ticklabel_format(useOffset=False)
    bar = axes.figure.colorbar(mesh, ax=axes, pad=0.02, aspect=25, ticks=[0, 1])
    bar.set_label("amplitude / its peak", labelpad=-3, fontsize=8)
