"""A device of the config as a question to the toolkit, and what its material is."""

from collections.abc import Iterable, Mapping
from typing import Any

from gradedmeta._api.request import ask
from gradedmeta._devices.measures.listed import MEASURES
from gradedmeta._devices.question import Question
from gradedmeta._materials.material import read_material, schema_of
from gradedmeta._waves.capabilities import require_waves

_ASKED = "cells depth ends grade gap side metric band detuning part_error optimise"


def device_question(entry: Mapping[str, Any]) -> Question:
    """What an entry of `devices` asks."""
    material = read_material(entry["material"])
    require_waves(material.kind(), "a device in the report")
    return ask(material, entry["family"], **{key: entry[key] for key in _ASKED.split()})


def kind_of(entry: Mapping[str, Any]) -> str:
    """The name of the kind of the entry's material."""
    return schema_of(entry["material"]).kind_name


def is_resonant(entry: Mapping[str, Any]) -> bool:
    """Whether the cells of the entry's material have resonators."""
    return schema_of(entry["material"]).has_resonators


def kinds(entries: Iterable[Mapping[str, Any]]) -> list[str]:
    """Of some devices or maps. Each kind has a gate of its name."""
    return sorted({kind_of(entry) for entry in entries})


def designed_for(device: Mapping[str, Any]) -> list[str]:
    """The measures that the report optimises a device for.

    Focus and resolution are taken up only in resonators, where they mean most and cost least.
    """
    names = ["enhancement", "absorption"] + (["focus", "resolution"] if is_resonant(device) else [])
    names = [*names, "harvest"] if device["designs"] else []
    traits = {*device["sinks"], *device["knows"]}
    return [name for name in names if MEASURES[name].is_offered(traits)]
