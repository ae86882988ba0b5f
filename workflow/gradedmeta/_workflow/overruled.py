"""A warning for each of the user's Snakemake settings that cannot take effect."""

import os
import sys
from argparse import ArgumentParser
from contextlib import chdir
from pathlib import Path
from typing import Any

from snakemake.cli import get_profile_dir
from snakemake.profiles import ProfileConfigFileParser

from gradedmeta._base.paths import PROFILES
from gradedmeta._workflow.start import LAUNCH


def overruled(workflow: Any) -> list[str]:
    lines = []
    if workflow.resource_settings.overwrite_threads:
        lines.append("set-threads has no effect: on one thread, a job's sums keep their order.")
    if not LAUNCH.get():  # plain `snakemake`, whose command line is this process's
        with chdir(workflow.workdir_init):
            lines += _under_our_profile(sys.argv[1:])
    return lines


def _under_our_profile(words: list[str]) -> list[str]:
    """Snakemake lays a workflow's own profile over the user's. Which of their keys does it hide?"""
    parser = ArgumentParser(add_help=False, allow_abbrev=False)
    parser.add_argument("--profile", action="append")
    parser.add_argument("--workflow-profile")
    given, _ = parser.parse_known_args(words)
    names = given.profile or [os.environ.get("SNAKEMAKE_PROFILE") or "none"]
    if names == ["none"] or given.workflow_profile:
        return []
    ours = _keys_of(PROFILES / "default")
    theirs = {key: value for name in names for key, value in _keys_of(name).items()}
    flags = {word.partition("=")[0] for word in words}
    return [
        f"your profile's {key} is overridden by profiles/default. "
        f"Give --{key} on the command line, or use `gradedmeta run --profile`."
        for key in ours
        if theirs.get(key, ours[key]) != ours[key] and f"--{key}" not in flags
    ]


def _keys_of(profile: str | Path) -> dict[str, set[str]]:
    """A profile as Snakemake reads it, with each value as a set of words."""
    if not (found := get_profile_dir(str(profile))):
        return {}
    with found[1].open(encoding="utf-8") as file:
        keys = ProfileConfigFileParser().parse(file)
    return {k: set(map(str, v)) if isinstance(v, list) else {v} for k, v in keys.items()}
