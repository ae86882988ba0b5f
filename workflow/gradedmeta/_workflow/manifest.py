"""The record of a build: its config, its packages, and where each file came from."""

import json
import platform
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from gradedmeta import __version__
from gradedmeta._workflow.fingerprint import DEPENDENCIES, installed_version
from gradedmeta._workflow.origins import Checksums

FORMAT_VERSION = 1


def versions() -> dict[str, str]:
    packages = sorted([*DEPENDENCIES.values(), "pydantic", "snakemake"])
    ours = {"gradedmeta": __version__, "python": platform.python_version()}
    return ours | {name: installed_version(name) for name in packages}


def manifest(
    settings: Mapping[str, Any], versions: dict[str, str], rules: dict[str, str], sha256: Checksums
) -> str:
    """`rules` names the rule that made each file."""
    record = {
        "format_version": FORMAT_VERSION,
        "config": _portable(settings),
        "versions": versions,
        "outputs": {
            Path(path).relative_to("results").as_posix(): {"sha256": sha256[path], "rule": rule}
            for path, rule in sorted(rules.items())
        },
    }
    return json.dumps(record, indent=2, ensure_ascii=False) + "\n"


def _portable(value: Any) -> Any:
    """The settings with each table's path as it was typed, so that no folder shows."""
    if isinstance(value, list):
        return [_portable(item) for item in value]
    if not isinstance(value, Mapping):
        return value
    kept = {key: _portable(item) for key, item in value.items() if key != "typed"}
    return kept | ({"table": value["typed"]} if "typed" in value else {})
