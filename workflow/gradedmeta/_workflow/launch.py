"""Run the workflow in any folder."""

import difflib
import json
from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path
from urllib.parse import quote

from snakemake.cli import main as snakemake
from snakemake.logging import logger

from gradedmeta._base.errors import InputError
from gradedmeta._files.yaml_file import read_yaml
from gradedmeta._replication.config.load import load
from gradedmeta._replication.config.resolve import resolve
from gradedmeta._workflow.paths import ROOT
from gradedmeta._workflow.start import REQUEST
from gradedmeta._workflow.watcher import Watcher

GROUPS = ("all", "data", "tables", "figures", "validation", "paper")


def launch(
    targets: Sequence[str],
    config: Path | None,
    directory: Path,
    cores: int | None,
    slurm: bool = False,
    dry_run: bool = False,
) -> int:
    """Snakemake's exit status. A job that refused its input raises that error again."""
    resolve(load([ROOT / "config.yaml", *filter(None, [config])]))  # before a folder is made
    try:
        directory.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{directory}: cannot be used as a folder ({error.strerror})") from None
    directory = directory.resolve()
    arguments = [_target(each, directory) for each in targets]
    request = {
        "config": config and str(config.absolute()),
        "files": [each for each in arguments if each not in GROUPS],
    }
    arguments += ["--config", f"{REQUEST}={quote(json.dumps(request), safe='')}"]
    arguments += ["--snakefile", str(ROOT / "Snakefile"), "--directory", str(directory)]
    # The default profile goes as flags, since Snakemake announces a profile even when quiet.
    profile = read_yaml(ROOT / "workflow/profiles/default/config.yaml")
    arguments += [f"--{key}" + ("" if on is True else f"={on}") for key, on in profile.items()]
    arguments += ["--workflow-profile", "none"]
    arguments += ["--dry-run"] * dry_run
    if slurm:
        if not find_spec("snakemake_executor_plugin_slurm"):
            raise InputError(
                "--slurm needs the slurm extra: pip install '.[slurm]' in the checkout"
            )
        arguments += ["--profile", str(ROOT / "workflow/profiles/slurm")]
    if cores or not slurm:
        arguments += ["--cores", str(cores or "all")]
    return _status(arguments) if dry_run else _watched([*arguments, "--quiet", "all"])


def _watched(arguments: list[str]) -> int:
    watcher = Watcher()
    logger.addFilter(watcher)
    status = _status(arguments)
    if watcher.refusal:
        raise InputError(watcher.refusal)
    if status == 1:
        watcher.explain()
    return status


def _status(arguments: list[str]) -> int:
    try:
        snakemake(arguments)
    except SystemExit as ending:
        return int(ending.code or 0)
    return 0


def _target(text: str, directory: Path) -> str:
    """A group's name, or a file's path from the folder, as Snakemake knows it."""
    if text in GROUPS:
        return text
    for path in (directory / text, Path(text).resolve()):
        if path.is_relative_to(directory / "results"):
            inside = path.relative_to(directory)
            return inside.name if inside.name in GROUPS and len(inside.parts) == 2 else str(inside)
    close = difflib.get_close_matches(text, GROUPS, 1)
    hint = f"did you mean {close[0]}? " if close else ""
    raise InputError(
        f"unknown target {text!r}: {hint}Give a file under results/, or one of {', '.join(GROUPS)}"
    )
