"""`gradedmeta device`."""

import sys
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

from typer import Option

from gradedmeta._base.prefixes import with_unit
from gradedmeta._cli.options import ConventionOption, Detuning, FamilyOption, Gradients, Plot

if TYPE_CHECKING:
    from gradedmeta._base.types import Row, Table
    from gradedmeta._cli.terminal import Shown

_metres, _hertz = partial(with_unit, unit="m"), partial(with_unit, unit="Hz", digits=9)
_MODE: "Shown" = {"fwhm_m": ("width (FWHM)", _metres), "frequency_hz": ("frequency", _hertz)}
_LAYERS_SHOWN = 4
_DRAWN = "field", "spectrum", "rainbow"
EXAMPLES = [
    "device --material examples/bragg_mirror.yaml --family monotonic \\\n"
    "      --cells 200 --depth 0.01 --output layers.csv --plot rainbow.png",
    "device --material examples/steel_epoxy.yaml --family symmetric \\\n"
    "      --gap 1 --side lower --cells 80 --depth 0.02 --gradient 'x^4'",
]


def device(
    material: Annotated[Path, Option(metavar="FILE", help="The layers of one cell, in YAML.")],
    family: FamilyOption,
    cells: Annotated[int, Option(metavar="N", help="From 4 to 50,000; at most 100,000 layers.")],
    depth: Annotated[
        float, Option(metavar="D", help="Thicknesses change by D times g; up to 0.5.")
    ],
    gap: Annotated[int, Option(metavar="N", help="The gap's number.")] = 1,
    side: Annotated[
        Literal["lower", "upper"], Option(case_sensitive=False, help="Which edge of the gap.")
    ] = "upper",
    gradient: Gradients = None,
    detuning: Detuning = 0.0,
    convention: ConventionOption = "shifted",
    output: Annotated[Path | None, Option(metavar="FILE", help="Write the layers, as CSV.")] = None,
    csv: Annotated[
        bool, Option("--csv", help="Print the layers as CSV, and nothing else.")
    ] = False,
    plot: Plot = None,
) -> None:
    """Turn a material into a checked table of layers.

    Builds the best of the gradients that you give, or of the paper's seven if you give none.
    """
    from gradedmeta._cli.files import check_files, save_plot
    from gradedmeta._cli.terminal import progress
    from gradedmeta._devices.device import device_of
    from gradedmeta._devices.study import study
    from gradedmeta._envelope.sweeps import checked_points
    from gradedmeta._files.results import as_rows, csv_text, write_file
    from gradedmeta._gradients.sources import as_profiles
    from gradedmeta._materials.material import read_material

    file, gradients = material, gradient or []
    check_files(plot, output, [file, *gradients])
    layered = read_material(file)
    built = device_of(layered, gap, side, cells, depth)
    checked_points(family, built.t, detuning)
    given = as_profiles(gradients, family, convention) if gradients else []
    own = {profile.name: profile for profile in given}
    profiles = {each.name: each for each in as_profiles(None, family, convention)} | own
    with progress("Solving the full wave", 1) as advance:
        tables = study(layered, built, list(profiles.values()), own, detuning, advance)
    (summary,) = as_rows(tables["summary"])
    if output:
        write_file(output, csv_text(tables["layers"]))
    if plot:
        drawn = {key: table for key, table in tables.items() if key in _DRAWN}
        save_plot(plot, "device", drawn)
    if csv:
        print(csv_text(tables["layers"]), end="")
    else:
        print(f"{layered.name or file}: gap {gap}, {side} edge, {built.cells} cells")
        _print(summary, tables, output)
    if summary["warnings"]:
        sys.stdout.flush()
        print(f"Warning: the model may not apply. {summary['warnings']}", file=sys.stderr)


def _print(summary: "Row", tables: "dict[str, Table]", output: Path | None) -> None:
    from gradedmeta._cli.terminal import print_table
    from gradedmeta._files.results import as_rows

    print(f"Length {_metres(summary['length_m'])}, T/alpha = {summary['t_over_alpha']:.9g}\n")
    ranking = {"gradient": ("gradient", ""), "loc": ("loc", "#.9g"), **_MODE}
    print_table(as_rows(tables["ranking"]), ranking, f"Ranking, {summary['family']} family")
    full = {
        "fwhm_m": summary["fwhm_full_wave_m"],
        "frequency_hz": summary["frequency_full_wave_hz"],
    }
    rows = [summary | {"model": "predicted"}, full | {"model": "full wave"}]
    print_table(rows, {"model": ("", ""), **_MODE}, f"The stack graded by {summary['gradient']}")
    if summary["reflectance"] is not None:
        print(
            "Reflectance {reflectance:.6f}, transmittance {transmittance:.3g}\n".format(**summary)
        )
    layers = as_rows(tables["layers"])
    shown: Shown = {
        "layer": ("layer", "d"),
        "material": ("material", ""),
        "thickness_m": ("thickness", partial(with_unit, unit="m", digits=8)),
    }
    print_table(layers[:_LAYERS_SHOWN], shown, f"The first of {len(layers)} layers")
    print(f"Wrote every layer to {output}." if output else "--output FILE writes every layer.")
