"""An envelope beside the profile that holds it."""

import numpy as np
from matplotlib.axes import Axes

from gradedmeta._base.types import Array
from gradedmeta._plots import style


def mode_panel(
    axes: Axes, name: str, x: Array, f: Array, g: Array, halves: tuple[float, float] | None = None
) -> None:
    """f, g and the width between `halves` share a colour, so that modes can be overlaid."""
    label = style.looks([name])[name].label
    (line,) = axes.plot(x, f, label=label)
    colour = line.get_color()
    in_view = np.where(np.abs(g) <= 1.2, g, np.nan)  # a wall would flatten the envelope
    axes.plot(x, in_view, "--", color=colour, linewidth=1)
    if halves:
        axes.plot(halves, [0.5, 0.5], "|:", color=colour, linewidth=1)
    axes.set(xlabel="$X$", ylabel="envelope $f$ (solid), profile $g$ (dashed)")
    axes.legend(loc="best", fontsize="small", handlelength=1)
