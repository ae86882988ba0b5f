"""The full wave in the two arrays of figure 1."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from gradedmeta._plots import device_panels, style


def draw(fields: pd.DataFrame, waves: pd.DataFrame, arrays: pd.DataFrame) -> Figure:
    figure = style.new_figure(2.6)
    for letter, axes, (_, wave) in zip("ab", figure.subplots(2), waves.iterrows(), strict=True):
        family, pairs = wave["family"], arrays[arrays["family"] == wave["family"]]
        style.title(axes, letter, rf"{family.capitalize()} array, $\Omega = {wave['frequency']:g}$")
        if pd.notna(wave["note"]):
            axes.text(0.5, 0.5, f"not solved: {wave['note']}", ha="center", va="center")
            axes.set(xticks=[], yticks=[])
            continue
        x, y = np.meshgrid(np.append(pairs["left"], pairs["right"].iloc[-1]), [-1, 0, 1])
        size = 2 * pairs["radius"].iloc[0]
        discs = {"label": "cylinder", "shape": "disc", "width": size, "height": size}
        field = fields[fields["family"] == family].assign(
            frequency_hz=wave["frequency"] / 2 / np.pi
        )
        # Zeros inside the cylinders would bleed into a dark rim.
        field["amplitude"] = field["amplitude"].where(field["amplitude"] > 0).interpolate()
        device_panels.plane(axes, field, pd.DataFrame(discs | {"x": x.ravel(), "y": y.ravel()}))
        for _, pair in pairs[pairs["travels"]].iterrows():
            axes.hlines(1.09, pair["left"], pair["right"], style.ORANGE, lw=2.5, clip_on=False)
        axes.set_title(axes.get_title("left"), loc="left", pad=7)
        axes.tick_params(labelbottom=letter == "b")
        axes.set_xlabel("position along the array" * (letter == "b"))
    return figure
