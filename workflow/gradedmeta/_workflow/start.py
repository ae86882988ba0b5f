"""What the Snakefile does before its rules: read and check the config, once."""

import difflib
import json
import os
import re
import shlex
import sys
import warnings
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from gradedmeta._base.errors import InputError
from gradedmeta._base.interrupt import RESUME, interruptible
from gradedmeta._base.paths import PACKAGE, ROOT, STATE, located
from gradedmeta._base.surroundings import settle_matplotlib
from gradedmeta._files.text import files_read
from gradedmeta._workflow.build import Build, OutdatedError, stamps
from gradedmeta._workflow.lock import lock_job

GROUPS = ("all", "data", "tables", "figures", "validation", "paper")


@dataclass(frozen=True)
class Launch:
    """What `gradedmeta run` hands to the Snakefile, which Snakemake runs in the same process."""

    build: Build
    files: list[str]  # the targets that are no groups


LAUNCH: ContextVar[Launch | None] = ContextVar("launch", default=None)


def start(workflow: Any) -> Build:
    with interruptible(RESUME), one_message():
        _prepare_jobs()
        if not workflow.is_main_process:
            # A job on a cluster. If outdated it must stop here, as Snakemake deletes outputs next.
            lock_job()
            return Build.current()
        if launch := LAUNCH.get():
            return launch.build
        return read_build(workflow.overwrite_configfiles, workflow.config_settings.config)


def read_build(configs: Sequence[str | Path], overrides: Mapping[str, Any]) -> Build:
    """The default config under the user's, resolved."""
    # Imported here, since jobs on a cluster take their settings from the build.
    from gradedmeta._replication.config.load import load
    from gradedmeta._replication.config.resolve import resolve

    files = [ROOT / "config.yaml", *map(located, configs)]
    patterns = "Snakefile", "workflow/rules/*.smk", "workflow/scripts/*.py", "paper/[!.]*[!~]"
    ours = [*PACKAGE.rglob("*.py"), *(path for each in patterns for path in ROOT.glob(each))]
    sources = stamps(ours)
    with _warnings_once(), files_read() as checksums:
        resolved = resolve(load(files, overrides))
    # Through JSON, so that a job on a cluster sees the very same values.
    settings = json.loads(json.dumps(resolved))
    for path, checksum in checksums.items():
        sources |= stamps([path])
        if not sources.get(str(path), checksum).endswith(checksum):
            raise InputError(f"{path} changed while it was being read. Run the build again.")
    return Build(settings, sources)


@contextmanager
def _warnings_once() -> Iterator[None]:
    """Python's own memory of them does not last, and a config may name one file twice."""
    with warnings.catch_warnings(record=True) as caught:
        try:
            yield
        finally:  # a warning often explains the error that follows
            for text in dict.fromkeys(str(each.message) for each in caught):
                print(f"Warning: {text}", file=sys.stderr)


def check_targets(made: Collection[str]) -> None:
    launch = LAUNCH.get()
    with one_message():
        for file in launch.files if launch else []:
            if file in made:
                continue
            closest = _meant(file, made)
            if file.startswith("results/"):
                closest = closest or difflib.get_close_matches(file, made, 1, cutoff=0)[0]
                raise InputError(f"no rule makes {file} under this config. Did you mean {closest}?")
            hint = f"did you mean {closest}? " if closest else ""
            raise InputError(
                f"unknown target {file!r}: {hint}Give a file under results/, or one of "
                f"{', '.join(GROUPS)}"
            )


def _meant(typed: str, made: Collection[str]) -> str | None:
    """The target that has the typed name, or starts with it as fig6_monotonic does, or is close."""
    name, suffix = re.sub(r"\.[a-z]+$", "", typed.lower()), Path(typed).suffix
    name = re.sub(r"^fig(?:ure)?[\W_]*(?=\d)", "fig", name.rpartition("/")[2])
    # Of the files that share a name, the one that is most like what was typed stands for them.
    likeness = {each: difflib.SequenceMatcher(None, typed, each).ratio() for each in made}
    ordered = sorted(
        made, key=lambda each: (Path(each).suffix == (suffix or ".pdf"), likeness[each])
    )
    by_name = {Path(each).stem: each for each in [*ordered, *GROUPS]}
    found = sorted(each for each in by_name if f"{each}_".startswith(f"{name}_"))
    if not found and "/" not in typed and not re.fullmatch(r"fig\d+", name):
        found = difflib.get_close_matches(name, by_name, 1)
    return by_name[found[0]] if found else None


@contextmanager
def one_message() -> Iterator[None]:
    """End without the traceback that Snakemake would print."""
    try:
        yield
    except (InputError, OutdatedError) as error:
        print(f"Error: {error}", file=sys.stderr)
        raise SystemExit(2 if isinstance(error, InputError) else 1) from None


def _prepare_jobs() -> None:
    """Have every job run this interpreter and this copy of the library."""
    settle_matplotlib(STATE / "matplotlib")
    if PACKAGE.parent == ROOT / "workflow":
        _prepend("PYTHONPATH", PACKAGE.parent)
    # Snakemake puts the interpreter's path into a shell command without quotes.
    if shlex.quote(sys.executable) != sys.executable:
        _prepend("PATH", Path(sys.executable).parent)
        sys.executable = Path(sys.executable).name


def _prepend(variable: str, folder: Path) -> None:
    os.environ[variable] = os.pathsep.join(filter(None, [str(folder), os.environ.get(variable)]))
