"""What all rules have in common, said once.

`use rule ... with` cannot say it: it fixes the script, and a log must repeat its rule's wildcards.
"""

import re
from collections.abc import Iterable
from itertools import product
from pathlib import Path
from typing import Any

from snakemake.io import apply_wildcards

from gradedmeta._workflow.fingerprint import fingerprint
from gradedmeta._workflow.paths import ROOT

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
    for rule in filter(lambda rule: rule.script, workflow.rules):
        parts = [rule.name, *(f"{{{name}}}" for name in sorted(rule.wildcard_names))]
        rule.log_modifier = rule.output_modifier
        rule.set_log(f"logs/{'/'.join(parts)}.log")
        rule.conda_env = str(ROOT / "environment.yml")
        rule.set_params(code=fingerprint(script_of(rule)))
        rule.resources["_cores"] = 1  # more threads could change the order of a sum
        _, stated = rule.ruleinfo.resources or ((), {})
        chosen = workflow.resource_settings.overwrite_resources.get(rule.name, {})
        rule.resources.update({k: v for k, v in RESOURCES.items() if k not in {*stated, *chosen}})


def script_of(rule: Any) -> Path:
    return ROOT / "workflow" / "scripts" / Path(rule.script).name
