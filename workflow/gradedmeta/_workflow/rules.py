"""What all rules have in common, said once.

`use rule ... with` cannot say it: it fixes the script, and a log must repeat its rule's wildcards.
"""

import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from snakemake.io import expand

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


def outputs(rule: Any) -> list[str]:
    """Every file that a rule makes."""
    bare = [re.sub(r"\{(\w+),[^}]*\}", r"{\1}", each) for each in rule.output]  # less constraints
    return expand(bare, **{name: each.values for name, each in rule.wildcard_constraints.items()})


def complete(workflow: Any) -> None:
    """Give each rule with a script its log, environment, resources and code hash."""
    for rule in filter(lambda rule: rule.script, workflow.rules):
        parts = [rule.name, *(f"{{{name}}}" for name in sorted(rule.wildcard_names))]
        rule.log_modifier = rule.output_modifier
        rule.set_log(f"logs/{'/'.join(parts)}.log")
        rule.conda_env = str(ROOT / "environment.yml")
        rule.set_params(code=fingerprint(script_of(rule)))
        _, stated = rule.ruleinfo.resources or ((), {})
        chosen = workflow.resource_settings.overwrite_resources.get(rule.name, {})
        rule.resources.update({k: v for k, v in RESOURCES.items() if k not in {*stated, *chosen}})


def script_of(rule: Any) -> Path:
    return ROOT / "workflow" / "scripts" / Path(rule.script).name
