"""Figure 3: a comb and a grating of ellipses, under a monotonic and a symmetric gradient."""

import pandas as pd
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure

from gradedmeta._plots import style


def draw(geometries: pd.DataFrame) -> Figure:
    """`geometries` holds the outline of each scatterer, and the curve through their tips."""
    figure = style.new_figure(1.45)
    panels = geometries.groupby(["family", "geometry"], sort=False)
    for axes, letter, (_, points) in zip(figure.subplots(2, 2).flat, "abcd", panels, strict=True):
        family, geometry = points[["family", "geometry"]].iloc[0]
        scatterers = points[points["part"] == "scatterer"].groupby("piece")
        outlines = [piece[["x", "y"]].to_numpy() for _, piece in scatterers]
        # Edges in the colour of the fill, so that the pieces of a comb's wall show no seams.
        axes.add_collection(PolyCollection(outlines, color=style.GREY, linewidth=0.4))
        gradient = points[points["part"] == "gradient"]
        axes.plot(gradient["x"], gradient["y"], color=style.RED, linestyle="--", clip_on=False)
        reach = geometries["x"].abs().max()
        axes.set_xlim(-reach, reach)
        axes.margins(y=0.02)
        axes.set_aspect("equal", anchor="N")
        axes.set_axis_off()
        style.title(axes, letter, f"{family.capitalize()} {geometry}")
    return figure
