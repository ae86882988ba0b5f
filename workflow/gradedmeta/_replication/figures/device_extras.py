"""The figures of devices that the report does not show."""

from string import ascii_lowercase

import numpy as np
import pandas as pd
from matplotlib.artist import Artist
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from gradedmeta._plots import device_panels, style
from gradedmeta._replication.figures import number_grid


def array_fields(fields: pd.DataFrame, waves: pd.DataFrame, arrays: pd.DataFrame) -> Figure:
    """The full wave in the two arrays of figure 1."""
    figure = style.new_figure(2.6)
    for letter, axes, (_, wave) in zip("ab", figure.subplots(2), waves.iterrows(), strict=True):
        family, pairs = wave["family"], arrays[arrays["family"] == wave["family"]]
        title = rf"{family.capitalize()} array, $\Omega = {wave['frequency']:g}$"
        style.title(axes, letter, title, lift=3)  # over the bars that mark where the wave travels
        if pd.notna(wave["note"]):
            axes.text(0.5, 0.5, f"not solved: {wave['note']}", ha="center", va="center")
            axes.set(xticks=[], yticks=[])
            continue
        x, y = np.meshgrid(np.append(pairs["left"], pairs["right"].iloc[-1]), [-1, 0, 1])
        size = 2 * pairs["radius"].iloc[0]
        discs = {"label": "cylinder", "shape": "disc", "width": size, "height": size}
        hertz = wave["frequency"] / 2 / np.pi
        field = fields[fields["family"] == family].assign(frequency_hz=hertz)
        # Zeros inside the cylinders would bleed into a dark rim.
        field["amplitude"] = field["amplitude"].where(field["amplitude"] > 0).interpolate()
        device_panels.plane(axes, field, pd.DataFrame(discs | {"x": x.ravel(), "y": y.ravel()}))
        for _, pair in pairs[pairs["travels"]].iterrows():
            axes.hlines(1.09, pair["left"], pair["right"], style.ORANGE, lw=2.5, clip_on=False)
        axes.tick_params(labelbottom=letter == "b")
        axes.set_xlabel("position along the array" * (letter == "b"))
    return figure


def gradings(problems: list[list[str]], **profiles: pd.DataFrame) -> Figure:
    """The monotone gradings that are best for each measure, in each device.

    `problems` pairs devices with measures. `profile0` is that of the first pair, and so on.
    """
    devices, measures = (list(dict.fromkeys(each)) for each in zip(*problems, strict=True))
    figure = style.new_figure(1.75)
    row, keys = figure.subplots(1, len(measures), sharey=True, squeeze=False)[0], {}
    for k, (name, measure) in enumerate(problems):
        # The first and the last row of a profile are its ends, and no cells.
        if len(cells := profiles[f"profile{k}"].iloc[1:-1]):
            axes, colour = row[measures.index(measure)], f"C{devices.index(name)}"
            label = style.shortened(name)
            (keys[name],) = axes.plot(cells["x"], cells["g"], ".-", c=colour, label=label)
    for letter, measure, axes in zip(ascii_lowercase, measures, row, strict=False):
        axes.set(xlabel="$X$", ylabel="$g$" * (letter == "a"), xlim=(-1, 1))
        style.title(axes, letter, f"For {measure}")
    figure.legend(handles=list(keys.values()), loc="outside upper center", ncols=6, borderpad=0.1)
    return figure


def panel(outline: pd.DataFrame, spectrum: pd.DataFrame, parts: pd.DataFrame) -> Figure:
    """A designed panel: its drawing, what it absorbs, and how its resonators are tuned."""
    figure = style.new_figure(2.05)
    drawing, absorbed, tunings = figure.subplots(1, 3, width_ratios=(1, 1.45, 1))
    for _, loop in outline.groupby("outline"):
        drawing.fill(1e3 * loop["x_m"], 1e3 * loop["y_m"], color=style.GREY, linewidth=0)
    drawing.set(xlabel="depth (mm)", ylabel="across (mm)", aspect="equal")
    style.title(drawing, "a", "One pitch, to scale")

    hertz = spectrum["frequency_hz"]
    absorbed.plot(hertz, spectrum["absorptance"], color=style.INK, label="finite elements")
    absorbed.plot(hertz, spectrum["absorptance_quick"], "--", color=style.RED, label="quick model")
    absorbed.set(xlabel="frequency (Hz)", ylabel="share absorbed", ylim=(0, 1.04))
    absorbed.margins(x=0)
    absorbed.legend(loc="lower center")
    style.title(absorbed, "b", "Absorption")

    place, tuning = np.arange(1, len(parts) + 1), parts["frequency_hz"]
    if len(parts) > 2:
        line = np.polyval(np.polyfit(place, tuning, 1), place)
        tunings.plot(place, line, "--", color=style.GREY, linewidth=0.8)
    tunings.plot(place, tuning, "o", color=style.BLUE)
    tunings.set(xlabel="resonator, from the face", ylabel="its own frequency (Hz)")
    tunings.xaxis.set_major_locator(MaxNLocator(9, integer=True, min_n_ticks=1))
    style.title(tunings, "c", "Tunings")
    return figure


def part_errors(names: list[str], **tables: pd.DataFrame) -> Figure:
    """The gradients' measures when every part has an error.

    Takes `builds0` and `ranking0` for the first name, and so on.
    """
    columns = min(len(names), 2)
    rows = -(-len(names) // columns)
    most = max(len(tables[f"ranking{k}"]) for k in range(len(names)))
    figure = style.new_figure(0.2 + rows * (0.55 + 0.17 * most))
    keys: dict[object, Artist] = {}
    for k, name in enumerate(names):
        axes, samples = figure.add_subplot(rows, columns, k + 1), tables[f"builds{k}"]
        device_panels.samples(axes, samples)
        keys |= {line.get_label(): line for line in axes.lines}
        axes.legend(handles=[]).remove()
        shares = tables[f"ranking{k}"]["win_share"]
        wins = axes.secondary_yaxis("right")
        wins.set_yticks(range(len(shares)), [f"{100 * share:.0f}" for share in shares])
        wins.set_ylabel("wins (%)")
        error = samples["error_text"].iloc[0]
        style.title(axes, ascii_lowercase[k], f"{style.shortened(name)}, errors of {error}")
    figure.legend(handles=list(keys.values()), loc="outside lower center", ncols=2, borderpad=0.1)
    return figure


def rankings(measures: pd.DataFrame) -> Figure:
    """How the gradients rank in each device, by each measure."""
    named = measures[~(measures["is_design"] | measures["is_coarse"])]
    best = named.groupby(["name", "measure"])["value"].transform("max")
    shares = named.assign(share=100 * named["value"] / best)
    devices, gradients = (measures[key].unique() for key in ("name", "gradient"))
    figure = style.new_figure(1.5 + 0.2 * len(devices))
    panels, shown = figure.subplots(1, 3, sharey=True), ("loc", "enhancement", "absorption")
    for letter, axes, measure in zip("abc", panels, shown, strict=True):
        own = shares[shares["measure"] == measure]
        table = own.pivot(index="name", columns="gradient", values="share")
        table = table.reindex(index=devices, columns=gradients).rename(index=style.shortened)
        number_grid(axes, table, "Blues", (50, 150))
        style.title(axes, letter, f"{measure}, % of the best")
    return figure
