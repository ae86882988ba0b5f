"""A device of the config as a question to the toolkit."""

from collections.abc import Mapping
from typing import Any

from gradedmeta._api.request import ask
from gradedmeta._devices.question import Question
from gradedmeta._materials.material import read_material

_ASKED = "cells", "depth", "gap", "side", "metric", "band", "detuning", "part_error", "optimise"


def device_question(entry: Mapping[str, Any]) -> Question:
    material = read_material(entry["material"])
    return ask(material, entry["family"], **{key: entry[key] for key in _ASKED})
