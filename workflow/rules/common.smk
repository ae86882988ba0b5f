# Names and helpers that the rules share.
#
# A rule states its input, output, params and script, and `one_of` the values of each wildcard.
# `complete` then adds what all rules have in common.

import json

from gradedmeta._base.terms import FAMILIES
from gradedmeta._workflow.fingerprint import fingerprint
from gradedmeta._base.paths import PACKAGE
from gradedmeta._workflow.rules import complete, one_of, outputs
from gradedmeta._replication.config.resolve import slug

ROOT = Path(workflow.basedir)
CAPTION = "../report/caption.rst"

GRADIENTS = settings["gradients"]
DETUNING = settings["monotonic"]["detuning"]
CONVENTION = settings["monotonic"]["convention"]
BOTH_FAMILIES = {"sources": GRADIENTS, "convention": CONVENTION}
BOX = {key: settings["periodic"][key] for key in ("half_length", "grid_points")}

# The periodic view is a second look at the monotonic family.
VIEWS = {"symmetric": "symmetric", "monotonic": "monotonic", "periodic": "monotonic"}


def by_slug(entries):
    return {slug(entry["name"]): entry for entry in entries}


def members(family, gradients=GRADIENTS):
    """All that decides one family's profiles, and nothing else: arguments for `profiles_of`."""
    sources = [each | {"families": [family]} for each in gradients if family in each["families"]]
    return {"sources": sources} | ({"convention": CONVENTION} if family == "monotonic" else {})


def rivals(device):
    """The gradients that a device ranks. Between two ends, they include the geometric one."""
    named = {each["name"]: each for each in [*GRADIENTS, device["geometric"]] if each}
    return members(device["family"], named.values())


def detuning_of(family):
    return DETUNING if family == "monotonic" else 0.0


def grid(section, points=None):
    """A section's values of T/alpha, as arguments for `np.geomspace`."""
    own = settings[section]
    return {"start": own["t_min"], "stop": own["t_max"], "num": points or own["points"]}


def inert(value):
    """A param as JSON with no markup, since `--report` copies params into its page unescaped."""
    return json.dumps(value).replace("<", "\\u003c")


def passed(*gates):
    """The gates that check a rule's data, as inputs."""
    return [f"results/validation/{gate}.csv" for gate in gates]
