"""`gradedmeta solve`."""

from functools import partial
from pathlib import Path
from typing import Annotated

from typer import Option

from gradedmeta._cli import device_options as shared
from gradedmeta._cli.options import Plot

COMMAND_CLASS = shared.DeviceCommand
EXAMPLES = [
    "solve --material examples/helmholtz_duct.yaml --parts examples/duct_parts.csv \\\n"
    "      --band 300Hz 500Hz --part-error 1% --plot duct.png",
]


def solve(
    material: shared.MaterialOption,
    parts: Annotated[
        Path, Option(metavar="FILE", help="A row for each part, with columns of device --output.")
    ],
    band: Annotated[
        tuple[str, str], Option(metavar="LOW HIGH", help="As in 300Hz 1kHz, or 500nm 700nm.")
    ],
    metric: Annotated[
        str | None, Option(metavar="M", help="The measure to lead with, and to try on builds.")
    ] = None,
    part_error: shared.PartErrorOption = "0",
    check: shared.Check = False,
    output: shared.Output = None,
    spectrum: shared.SpectrumFile = None,
    response: shared.ResponseFile = None,
    field: shared.FieldFile = None,
    drawing: shared.Drawing = None,
    csv: Annotated[
        bool, Option("--csv", help="Print the measures as CSV, and nothing else.")
    ] = False,
    plot: Plot = None,
) -> None:
    """Measure any table of parts.

    A column that the table leaves out takes the material's value.
    """
    from gradedmeta._api.assembly import Assembly, meaningful, require_band
    from gradedmeta._api.request import as_band, as_part_error
    from gradedmeta._base.errors import ConvergenceError
    from gradedmeta._base.terms import one_of
    from gradedmeta._cli.device_files import DeviceFiles
    from gradedmeta._cli.parts_output import measures_row, print_solved
    from gradedmeta._cli.terminal import progress
    from gradedmeta._devices.band import warn_out_of_range
    from gradedmeta._devices.measures.listed import MEASURES
    from gradedmeta._devices.picture import picture
    from gradedmeta._devices.question import require_loss
    from gradedmeta._files.results import csv_text, write_file
    from gradedmeta._materials.material import read_material
    from gradedmeta._materials.parts import read_parts

    files = DeviceFiles(output, spectrum, response, field, drawing, plot, check)
    files.refuse_clashes([material, parts])
    read, error = read_material(material), as_part_error(part_error)
    kind = read.kind()
    files.refuse_for(kind)
    device = Assembly(kind, read_parts(kind, parts), require_band(as_band(band, kind)))
    metric = metric and one_of("the metric", metric, list(MEASURES))
    require_loss(metric, kind.has_loss(device.parts))
    error.check(kind, device.parts)
    files.refuse_size(device)
    warn_out_of_range(kind, device.parts, device.band)

    names = [metric] if metric else meaningful(kind, device.parts)
    with progress("Solving the full wave", 1 + bool(error)) as advance:
        averages = device.measured(advance)
        builds = device.builds(error, names, advance) if error else None
    draw = partial(picture, kind, device.parts, device.band, None, None)
    if output:
        write_file(output, csv_text(kind.table(device.parts)))
    elements = files.write(device, draw, builds.rows() if builds else [])
    if csv:
        print(csv_text([measures_row(averages, builds, elements)]), end="")
    else:
        print_solved(read.name or str(material), device, averages, names[0], builds, elements)
    if missing := [name for name in names if name not in averages.values]:
        raise ConvergenceError(f"there is no {' or '.join(missing)}: {averages.reason}")
