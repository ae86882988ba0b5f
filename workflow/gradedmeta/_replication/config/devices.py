"""A device or a trust map of the config as questions to the toolkit."""

from collections.abc import Iterable, Mapping
from typing import Any

from gradedmeta._api.request import ask
from gradedmeta._cells.protocol import Cell
from gradedmeta._devices.plan import Plan
from gradedmeta._devices.question import Question
from gradedmeta._materials.material import read_material

_ASKED = "cells", "depth", "gap", "side", "metric", "band", "detuning", "part_error", "optimise"
# By the key that marks a material as of that kind.
KINDS = {"layers": "layers", "duct": "duct", "beam": "beam", "cylinders": "crystal"}


def device_question(entry: Mapping[str, Any]) -> Question:
    material = read_material(entry["material"])
    return ask(material, entry["family"], **{key: entry[key] for key in _ASKED})


def kind_of(entry: Mapping[str, Any]) -> str:
    return next(kind for key, kind in KINDS.items() if key in entry["material"])


def kinds(entries: Iterable[Mapping[str, Any]]) -> list[str]:
    """Of some devices or maps. Each kind has a gate of its name."""
    return sorted({kind_of(entry) for entry in entries})


def map_cell(entry: Mapping[str, Any]) -> Cell:
    cell = read_material(entry["material"]).cell()
    return cell if entry["loss"] else cell.lossless()


def map_question(entry: Mapping[str, Any], cell: Cell, cells: int, depth: float) -> Question:
    return Question(Plan(cell, cells, depth, entry["gap"], entry["side"]), entry["family"])
