"""What all rules have in common, said once.

`use rule ... with` cannot say it: it fixes the script, and a log must repeat its rule's wildcards.
"""

import re
from collections.abc import Iterable
from itertools import product
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from snakemake.io import apply_wildcards
from snakemake.resources import Resources

from gradedmeta._base.paths import ROOT
from gradedmeta._workflow.fingerprint import fingerprint

RESOURCES = {"mem_mb": 2000, "runtime": 30}  # unless a rule or the user states others


class _Choice(str):
    values: list[str]


def one_of(values: Iterable[str]) -> str:
    """A wildcard constraint that remembers its values, so that `outputs` can list the files."""
    values = list(values)
    choice = _Choice("|".join(map(re.escape, values)) or "(?!)")
    choice.values = values
    return choice


def wildcard_values(rule: Any) -> list[dict[str, str]]:
    """The wildcards of each job of a rule."""
    names = sorted(rule.wildcard_names)
    choices = (rule.wildcard_constraints[name].values for name in names)
    return [dict(zip(names, values, strict=True)) for values in product(*choices)]


def outputs(rule: Any) -> list[str]:
    """Every file that a rule makes."""
    jobs = wildcard_values(rule)
    return [apply_wildcards(pattern, values) for pattern in rule.output for values in jobs]


def complete(workflow: Any) -> None:
    """Give each rule with a script its log, environment, resources and code hash."""
    defaults = {k: v for k, v in RESOURCES.items() if not _has_users_default(workflow, k)}
    for rule in filter(lambda rule: rule.script, workflow.rules):
        parts = [rule.name, *(f"{{{name}}}" for name in sorted(rule.wildcard_names))]
        rule.log_modifier = rule.output_modifier
        rule.set_log(f"logs/{'/'.join(parts)}.log")
        rule.conda_env = str(ROOT / "environment.yml")
        rule.set_params(code=fingerprint(script_of(rule)))
        rule.resources["_cores"] = 1  # more threads could change the order of a sum
        _, stated = rule.ruleinfo.resources or ((), {})
        chosen = workflow.resource_settings.overwrite_resources.get(rule.name, {})
        taken = {*Resources.from_mapping(stated), *chosen}
        rule.resources.update({k: v for k, v in defaults.items() if k not in taken})


def _has_users_default(workflow: Any, name: str) -> bool:
    """Whether `default-resources` sets this resource."""
    given = workflow.resource_settings.default_resources or {}
    if name not in given:
        return False
    filled_in = Resources.default("full")
    if given[name].raw is not None or name not in filled_in:
        return True
    # Snakemake fills in a formula of its own for `mem`, and keeps the text of no such formula.
    # So tell the user's from it by what each asks for an input of some odd size.
    job = {"input": SimpleNamespace(size_mb=1237), "attempt": 2, "threads": 1}
    job |= dict.fromkeys(["wildcards", "rulename", "async_run"])
    try:
        return bool(given[name].evaluate(**job).value != filled_in[name].evaluate(**job).value)
    except Exception:  # Snakemake's needs no more of a job than that
        return True


def script_of(rule: Any) -> Path:
    return ROOT / "workflow" / "scripts" / Path(rule.script).name
