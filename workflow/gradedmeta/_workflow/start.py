"""What the Snakefile does before its rules: read and check the config, and take the lock."""

import difflib
import json
import os
import shlex
import sys
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from gradedmeta._base.errors import InputError
from gradedmeta._replication.config.load import load
from gradedmeta._replication.config.resolve import resolve
from gradedmeta._workflow.lock import lock_build
from gradedmeta._workflow.paths import PACKAGE, ROOT

# `gradedmeta run` passes its config file and targets under this key, since Snakemake's own reader
# takes only clean YAML and its errors are not ours.
REQUEST = "gradedmeta_request"


def start(workflow: Any) -> dict[str, Any]:
    """The resolved config."""
    overrides = {k: v for k, v in workflow.config_settings.config.items() if k != REQUEST}
    files = [Path(workflow.basedir) / "config.yaml", *workflow.overwrite_configfiles]
    files += filter(None, [_request(workflow).get("config")])
    with _one_message():
        settings = resolve(load(list(map(Path, files)), overrides))
        if workflow.is_main_process and not workflow.output_settings.dryrun:
            lock_build()
    _prepare_jobs()
    return settings


def check_targets(workflow: Any, made: Collection[str]) -> None:
    with _one_message():
        for file in _request(workflow).get("files", []):
            if file not in made:
                (closest,) = difflib.get_close_matches(file, made, 1, cutoff=0)
                raise InputError(f"no rule makes {file} under this config. Did you mean {closest}?")


def _request(workflow: Any) -> dict[str, Any]:
    return json.loads(unquote(workflow.config_settings.config.get(REQUEST, "{}")))


@contextmanager
def _one_message() -> Iterator[None]:
    """End on bad input without the traceback that Snakemake would print."""
    try:
        yield
    except InputError as error:
        print(f"Error: {error}", file=sys.stderr)
        raise SystemExit(2) from None


def _prepare_jobs() -> None:
    """Have every job run this interpreter and this copy of the library."""
    if PACKAGE.parent == ROOT / "workflow":
        _prepend("PYTHONPATH", PACKAGE.parent)
    # Snakemake puts the interpreter's path into a shell command without quotes.
    if shlex.quote(sys.executable) != sys.executable:
        _prepend("PATH", Path(sys.executable).parent)
        sys.executable = Path(sys.executable).name


def _prepend(variable: str, folder: Path) -> None:
    os.environ[variable] = os.pathsep.join(filter(None, [str(folder), os.environ.get(variable)]))
