"""`gradedmeta run`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

EXAMPLES = [
    "run",
    "run figures --config mine.yaml --directory study",
    "run results/tables/regimes.csv",
]


def run(
    targets: Annotated[
        list[str] | None,
        Argument(help="Files under results/, or data, tables, figures, validation, paper."),
    ] = None,
    config: Annotated[
        Path | None, Option(metavar="FILE", help="Keys that override the defaults.")
    ] = None,
    directory: Annotated[Path, Option(metavar="DIR", help="Build into DIR/results.")] = Path(),
    cores: Annotated[int | None, Option(min=1, metavar="N", help="Default: all.")] = None,
    slurm: Annotated[bool, Option("--slurm", help="Submit the jobs to Slurm.")] = False,
    dry_run: Annotated[bool, Option("--dry-run", help="Only list what would be built.")] = False,
) -> None:
    """Build the figures, the tables and the report."""
    from gradedmeta._workflow.launch import launch

    raise Exit(launch(targets or [], config, directory, cores, slurm, dry_run))
