"""Run the workflow in any folder."""

# ruff: noqa: E402  Two lines must run before Snakemake is imported.

import io
import os
import shlex
import shutil
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from contextlib import redirect_stderr
from importlib.util import find_spec
from pathlib import Path

from gradedmeta._base.surroundings import postpone
from gradedmeta._workflow.pool import ONE_THREAD

# For notebooks, the Slurm plugin's efficiency report, and sources on the web. Together they would
# take a sixth of a build with nothing to do.
postpone("nbformat", "pandas", "requests")
os.environ.update(ONE_THREAD)  # before NumPy loads, or its idle threads would spin

from snakemake.cli import args_to_api, get_profile_dir, parse_args, parse_config
from snakemake.logging import logger
from snakemake.utils import available_cpu_count

from gradedmeta._base.errors import InputError
from gradedmeta._base.paths import PROFILES, ROOT
from gradedmeta._workflow.start import GROUPS, LAUNCH, Launch, read_build
from gradedmeta._workflow.watcher import Watcher

# The slurm extra of pyproject.toml, which an installed package does not hold. A test compares them.
PLUGINS = (
    "snakemake-executor-plugin-slurm>=2.8,<2.9",
    "snakemake-executor-plugin-slurm-jobstep>=0.6.1,<0.7",
)


def launch(
    targets: Sequence[str],
    config: Path | None,
    directory: Path,
    profiles: Sequence[str],
    options: Sequence[str],
) -> int:
    """Snakemake's exit status, given its own `options`. A job's bad input is raised again."""
    wanted = [_target(each, directory.resolve()) for each in targets]
    parser, arguments = _parse([*wanted, *_own_options(directory, profiles), *options])
    if arguments.executor == "slurm" and not arguments.dryrun and not shutil.which("sbatch"):
        raise InputError("Slurm's sbatch is not on the PATH. Run this on a cluster's login node")
    configs = [*(arguments.configfile or []), *filter(None, [config])]
    build = read_build(configs, parse_config(arguments.config))  # before a folder is made
    try:
        directory.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{directory}: cannot be used as a folder ({error.strerror})") from None
    if not os.access(directory, os.W_OK):
        raise InputError(f"{directory.resolve()}: cannot be written. Give another --directory")
    LAUNCH.set(Launch(build, [each for each in wanted if each not in GROUPS]))
    if arguments.dryrun:
        return 0 if args_to_api(arguments, parser) else 1
    with Watcher(logger, directory.resolve()) as watcher:
        if args_to_api(arguments, parser):
            return 0
    if watcher.refusal:
        raise InputError(watcher.refusal)
    watcher.explain()
    return 1


def slurm_profile() -> str:
    if not find_spec("snakemake_executor_plugin_slurm"):
        raise InputError(
            "--slurm needs the slurm extra: `make setup-slurm` in a checkout, "
            f"or else `pip install {shlex.join(PLUGINS)}`"
        )
    return str(PROFILES / "slurm")


def _own_options(directory: Path, profiles: Sequence[str]) -> list[str]:
    """Snakemake's options for our workflow. Each profile overrides those before it."""
    options = ["--snakefile", str(ROOT / "Snakefile"), "--directory", str(directory.resolve())]
    # Ours goes first, and not as the workflow's profile, which would override the user's.
    # Naming any profile also turns off SNAKEMAKE_PROFILE.
    for profile in [str(PROFILES / "default"), *profiles]:
        if not get_profile_dir(profile):
            raise InputError(
                f"--profile {profile}: not found. Give a YAML file, a folder with a config.yaml, "
                "or the name of one in ~/.config/snakemake"
            )
        options += ["--profile", profile]
    return [*options, "--workflow-profile", "none"]


def _parse(words: list[str]) -> tuple[ArgumentParser, Namespace]:
    try:
        with redirect_stderr(io.StringIO()) as said:  # pages of usage come before an error
            parser, arguments = parse_args(words)
        parse_config(arguments.config)
    except (Exception, SystemExit) as error:
        if isinstance(error, SystemExit) and not error.code:
            raise  # after --help
        reason = (
            said.getvalue().rpartition("error: ")[2] if isinstance(error, SystemExit) else error
        )
        raise InputError(f"Snakemake cannot use these options: {str(reason).strip()}") from None
    if arguments.cores is None and arguments.jobs is None:
        arguments.cores = available_cpu_count()
    return parser, arguments


def _target(text: str, directory: Path) -> str:
    """A group's name, or a file's path from the folder, as Snakemake knows it.

    Anything else is refused once the rules are read, since only they know what can be built.
    """
    if text in GROUPS:
        return text
    for path in (directory / text, Path(text).resolve()):
        if path.is_relative_to(directory / "results"):
            inside = path.relative_to(directory)
            return inside.name if inside.name in GROUPS and len(inside.parts) == 2 else str(inside)
    return text
