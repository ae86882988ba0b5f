"""`gradedmeta solve`."""

from pathlib import Path
from typing import Annotated, Any

from typer import Option

from gradedmeta._base.errors import ConvergenceError
from gradedmeta._cli import options
from gradedmeta._cli.options import valued

COMMAND_CLASS = options.DeviceCommand
EXAMPLES = [
    "solve --material examples/helmholtz_duct.yaml --parts examples/duct_parts.csv \\\n"
    "      --band 300Hz 500Hz --part-error 1% --plot duct.png",
]


@options.with_outputs
def solve(
    material: options.MaterialOption,
    parts: Annotated[Path, valued("FILE", "A row for each part, with columns of device --output.")],
    band: Annotated[tuple[str, str], valued("LOW HIGH", "As in 300Hz 1kHz, or 500nm 700nm.")],
    metric: Annotated[
        str | None, valued("M", "The measure to lead with, and to sample with errors.")
    ] = None,
    source: options.SourceOption = None,
    part_error: options.PartErrorOption = "0",
    csv: Annotated[
        bool, Option("--csv", help="Print the measures as CSV, and nothing else.")
    ] = False,
    **outputs: Any,
) -> None:
    """Measure any table of parts.

    A column that the table leaves out takes the material's value.
    """
    from gradedmeta._api.outcome import Work, from_table
    from gradedmeta._api.request import Request
    from gradedmeta._cli.device_files import DeviceFiles
    from gradedmeta._cli.parts_output import measures_table
    from gradedmeta._cli.terminal import progress

    files = DeviceFiles(**outputs)
    read = files.material(material, [parts, source or ""])
    request = Request(read.kind(), metric=metric, band=band, source=source, part_error=part_error)
    with progress("Solving the full wave") as advance:
        usual = from_table(request, parts, Work(advance, files.refuse_size))
    found = files.deliver(read.name or str(material), usual, measures_table if csv else None)
    if missing := [name for name in found.metrics if name not in found.averages.values]:
        raise ConvergenceError(f"there is no {' or '.join(missing)}: {found.averages.reason}")
