"""`gradedmeta edges`."""

import math
from pathlib import Path
from typing import Annotated

from gradedmeta._base.errors import InputError
from gradedmeta._base.prefixes import si_prefix, with_unit
from gradedmeta._cli.options import Csv, Plot, valued

_MOST_DRAWN = 50
EXAMPLES = ["edges --contrast 2", "edges --material examples/bragg_mirror.yaml --gaps 3"]


def edges(
    contrast: Annotated[float | None, valued("R", "Of the paper's two-phase cell.")] = None,
    material: Annotated[Path | None, valued("FILE", "A material of any kind.")] = None,
    gaps: Annotated[int, valued("N", "How many, closed ones included; up to 1000.")] = 4,
    csv: Csv = False,
    plot: Plot = None,
) -> None:
    """List band edges with their coefficients T and alpha."""
    from gradedmeta._api.edge_table import edge_table
    from gradedmeta._cli.files import check_files, save_plot
    from gradedmeta._cli.terminal import Shown, print_table
    from gradedmeta._files.results import csv_text

    check_files([material], plot=plot)
    if plot and gaps > _MOST_DRAWN:
        raise InputError(f"--plot draws at most {_MOST_DRAWN} gaps; lower --gaps")
    name, kind, rows = edge_table(material, gaps, contrast)
    own: Shown = {"omega0": ("omega0", "#.10g"), "parity": ("parity", "+d")}
    axis, units = {"unit": 1.0, "label": r"$\Omega$"}, ("", "", "")
    if material:
        hertz, prefix = si_prefix(rows[-1]["frequency_hz"])
        axis = {"unit": 2 * math.pi * hertz, "label": f"frequency ({prefix}Hz)"}
        own = {"frequency_hz": ("frequency", lambda value: with_unit(value, "Hz", 9))}
        if kind.is_optical:
            own["wavelength_m"] = "wavelength", lambda value: with_unit(value, "m", 9)
        units = " (m^2/s^2)", " (1/s^2)", " (m^2)"
    if plot:
        save_plot(plot, "bands", {"bands": kind.bands(gaps), "edges": rows}, **axis)
    if csv:
        print(csv_text(rows), end="")
        return
    is_fitted = "kappa" in rows[0]  # to a band diagram
    digits = "#.5g" if is_fitted else "#.9g"
    headers = {"T": "T", "alpha": "alpha", "t_over_alpha": "|T|/alpha"}
    shown: Shown = {"gap": ("gap", "d"), "side": ("side", ""), **own}
    for (key, header), unit in zip(headers.items(), units, strict=True):
        shown[key] = header + unit, digits
    if is_fitted:
        shown |= {"T_error": ("T +/-", ".2%"), "alpha_error": ("alpha +/-", ".2%")}
        shown["kappa"] = "k (pi/d)", lambda kappa: f"{kappa * kind.period / math.pi:.4f}"
    print_table(rows, shown, name or str(material))
    if any(row["T"] is None and row["side"] != "closed" for row in rows):
        print("An open edge with no T is one at which the band is no parabola.")
    if any(row["alpha"] == 0 for row in rows):
        print(f"An edge whose alpha is 0 does not move with the {kind.graded_title}.")
    if sum(2 if row["side"] == "closed" else 1 for row in rows) < 2 * gaps:
        print(f"There is no other edge of these gaps {kind.edges_sought}.")
    for credit in kind.credits:
        print(f"Data: {credit}")
