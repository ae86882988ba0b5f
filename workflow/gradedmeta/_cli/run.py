"""`gradedmeta run`."""

import atexit
import gc
import os
import sys
from itertools import takewhile
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from gradedmeta._base.interrupt import RESUME, interruptible
from gradedmeta._base.paths import PACKAGE
from gradedmeta._cli.options import valued

EXAMPLES = [
    "run",
    "run figures --config mine.yaml --directory study",
    "run results/tables/regimes.csv",
    "run --slurm -- --default-resources slurm_account=waves slurm_partition=short",
]
_LAUNCHER = "import sys; sys.path.insert(0, sys.argv.pop(1)); import gradedmeta.__main__"


def run(
    targets: Annotated[
        list[str] | None,
        Argument(help="Files under results/, or data, tables, figures, validation, paper."),
    ] = None,
    config: Annotated[Path | None, valued("FILE", "Keys that override the defaults.")] = None,
    directory: Annotated[Path, valued("DIR", "Build into DIR/results.")] = Path(),
    cores: Annotated[int | None, valued("N", "Default: all.", min=1)] = None,
    slurm: Annotated[bool, Option("--slurm", help="Submit the jobs to Slurm.")] = False,
    profile: Annotated[
        str | None, valued("P", "A Snakemake profile: a name, a folder or a file.")
    ] = None,
    dry_run: Annotated[bool, Option("--dry-run", help="Only list what would be built.")] = False,
) -> None:
    """Build the figures, the tables and the report.

    Options after -- go to Snakemake.
    """
    _prefer_checkout()
    # Scanning the imported modules for garbage, again and again, would take a third of the start.
    gc.set_threshold(1_000_000)
    atexit.register(gc.freeze)

    with interruptible(RESUME):
        from gradedmeta._workflow.launch import launch, slurm_profile

        words = targets or []
        wanted = list(takewhile(lambda word: not word.startswith("-"), words))
        profiles = ([slurm_profile()] if slurm else []) + ([profile] if profile else [])
        options = ["--dry-run"] * dry_run + ([f"--cores={cores}"] if cores else [])
        raise Exit(launch(wanted, config, directory, profiles, options + words[len(wanted) :]))


def _prefer_checkout() -> None:
    """Replace this process by the same command from the checkout that it was started in, if any."""
    here = Path.cwd()
    for folder in (here, *here.parents):
        package = folder / "workflow" / "gradedmeta"
        if (folder / "Snakefile").is_file() and (package / "__main__.py").is_file():
            # Code that someone else has left in a folder above, such as /tmp, is not ours to run.
            is_meant = folder == here or package.stat().st_uid == os.getuid()
            if is_meant and not package.samefile(PACKAGE):
                command = [sys.executable, "-P", "-c", _LAUNCHER, str(package.parent)]
                os.execv(sys.executable, [*command, *sys.argv[1:]])
            return
