"""`gradedmeta device`."""

import sys
from functools import partial
from pathlib import Path

from gradedmeta._base.prefixes import with_unit
from gradedmeta._base.terms import Convention, Family
from gradedmeta._base.types import Row, Table
from gradedmeta._cli.files import check_files, read_profiles, save_plot
from gradedmeta._cli.terminal import Shown, print_table, progress
from gradedmeta._devices.device import device_of
from gradedmeta._devices.study import study
from gradedmeta._envelope.sweeps import checked_points
from gradedmeta._files.results import as_rows, csv_text, write_file
from gradedmeta._gradients.builtin import BUILTIN
from gradedmeta._materials.material import read_material

_metres, _hertz = partial(with_unit, unit="m"), partial(with_unit, unit="Hz", digits=9)
_MODE: Shown = {"fwhm_m": ("width (FWHM)", _metres), "frequency_hz": ("frequency", _hertz)}
_LAYERS_SHOWN = 4
_DRAWN = "field", "spectrum", "rainbow"


def device(
    file: Path,
    shape: tuple[int, str, int, float],
    family: Family,
    gradients: list[str],
    detuning: float,
    convention: Convention,
    output: Path | None,
    csv: bool,
    plot: Path | None,
) -> None:
    """`shape` is the gap, its side, the number of cells and the depth."""
    check_files(plot, output, [file, *gradients])
    material = read_material(file)
    built = device_of(material, *shape)
    checked_points(family, built.t, detuning)
    own = {profile.name: profile for profile in read_profiles(gradients, family, convention)}
    profiles = {each.name: each for each in read_profiles(BUILTIN, family, convention)} | own
    with progress("Solving the full wave", 1) as advance:
        tables = study(material, built, list(profiles.values()), own, detuning, advance)
    (summary,) = as_rows(tables["summary"])
    if output:
        write_file(output, csv_text(tables["layers"]))
    if plot:
        drawn = {key: table for key, table in tables.items() if key in _DRAWN}
        save_plot(plot, "device", drawn)
    if csv:
        print(csv_text(tables["layers"]), end="")
    else:
        print(f"{material.name or file}: gap {shape[0]}, {shape[1]} edge, {built.cells} cells")
        _print(summary, tables, output)
    if summary["warnings"]:
        sys.stdout.flush()
        print(f"Warning: the model may not apply. {summary['warnings']}", file=sys.stderr)


def _print(summary: Row, tables: dict[str, Table], output: Path | None) -> None:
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
