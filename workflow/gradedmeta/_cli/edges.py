"""`gradedmeta edges`."""

import math
from pathlib import Path
from typing import Annotated, Any

from typer import Option

from gradedmeta._base.errors import InputError
from gradedmeta._base.prefixes import si_prefix, with_unit
from gradedmeta._base.terms import CONTRAST_RANGE, t_over_alpha
from gradedmeta._cli.options import Csv, Plot

_MOST_DRAWN = 50
EXAMPLES = ["edges --contrast 2", "edges --material examples/bragg_mirror.yaml --gaps 3"]


def edges(
    contrast: Annotated[
        float | None, Option(metavar="R", help="Of the paper's two-phase cell.")
    ] = None,
    material: Annotated[
        Path | None, Option(metavar="FILE", help="Your own layers, in YAML.")
    ] = None,
    gaps: Annotated[
        int, Option(metavar="N", help="How many, closed ones included; up to 1000.")
    ] = 4,
    csv: Csv = False,
    plot: Plot = None,
) -> None:
    """List band edges with their coefficients T and alpha."""
    from gradedmeta._cells.layered.two_phase import two_phase_cell
    from gradedmeta._cli.files import check_files, save_plot
    from gradedmeta._cli.terminal import Shown, print_table
    from gradedmeta._devices.device import cell_of, material_edges
    from gradedmeta._files.results import csv_text
    from gradedmeta._materials.material import read_material
    from gradedmeta._replication.studies.coefficients import band_table, edge_rows

    file = material
    check_files(plot, inputs=[file] if file else [])
    if plot and gaps > _MOST_DRAWN:
        raise InputError(f"--plot draws at most {_MOST_DRAWN} gaps; lower --gaps")
    own: Shown
    if file is not None and contrast is None:
        layered = read_material(file)
        cell, rows, title = cell_of(layered), material_edges(layered, gaps), layered.name or file
        hertz, prefix = si_prefix(rows[-1]["frequency_hz"])
        axis = {"unit": 2 * math.pi * hertz, "label": f"frequency ({prefix}Hz)"}
        own = {"frequency_hz": ("frequency", lambda value: with_unit(value, "Hz", 9))}
        units = " (m^2/s^2)", " (1/s^2)", " (m^2)"
    elif contrast is not None and file is None:
        if not CONTRAST_RANGE[0] <= contrast <= CONTRAST_RANGE[1]:
            raise InputError(
                "--contrast must be from {:g} to {:g}, not {:g}".format(*CONTRAST_RANGE, contrast)
            )
        cell, rows = two_phase_cell(contrast), edge_rows(contrast, gaps)
        title = f"Two-phase cell, contrast {contrast:.10g}"
        axis = {"unit": 1.0, "label": r"$\Omega$"}
        own = {"omega0": ("omega0", "#.10g"), "parity": ("parity", "+d")}
        units = "", "", ""
    else:
        raise InputError("give either --contrast R or --material FILE")
    for row in rows:
        row["t_over_alpha"] = row["T"] and t_over_alpha(row["T"], row["alpha"])
    if plot:
        save_plot(plot, "bands", {"bands": band_table(cell, gaps + 1), "edges": rows}, **axis)
    if csv:
        print(csv_text(rows), end="")
        return
    headers = {"T": "T", "alpha": "alpha", "t_over_alpha": "|T|/alpha"}
    shown: dict[str, Any] = {"gap": ("gap", "d"), "side": ("side", ""), **own}
    shown |= {k: (h + unit, "#.9g") for (k, h), unit in zip(headers.items(), units, strict=True)}
    print_table(rows, shown, str(title))
