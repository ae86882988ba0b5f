"""Gradients from what users give: a built-in name, a formula, a file, or a config's entry."""

import difflib
import os
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from gradedmeta._base.errors import InputError
from gradedmeta._base.terms import FAMILIES, Convention
from gradedmeta._files.points import read_points
from gradedmeta._gradients.builtin import BUILTIN
from gradedmeta._gradients.formula import Formula
from gradedmeta._gradients.gradient import Gradient, Points
from gradedmeta._gradients.profile import Profile, place

_FILE_ENDING = re.compile(r"\.[a-z]{3,4}$", re.IGNORECASE)


def from_table(name: str, path: Path) -> Gradient:
    return Gradient(name, Points(*map(np.array, read_points(path))))


def builtin_name(text: str) -> str | None:
    """The built-in gradient that the text names, in any letter case and spacing."""
    name = re.sub(r"[\s_-]+", "_", text.strip().lower())
    return name if name in BUILTIN else None


def is_table(text: str, folder: Path) -> bool:
    """Whether the text stands for a file, present or mistyped, and not for a formula."""
    return bool(_FILE_ENDING.search(text)) or os.path.isfile(folder / text)  # noqa: PTH113


def from_formula(name: str, text: str) -> Gradient:
    """A gradient from a formula or a built-in name."""
    if known := builtin_name(text):
        return Gradient(name, Formula(BUILTIN[known]))
    if re.fullmatch(r"[^\W\d_][\w ]{2,}", text.strip()):
        close = difflib.get_close_matches(text.lower(), BUILTIN, 1)
        hint = f"did you mean {close[0]}? " if close else ""
        raise InputError(
            f"unknown gradient {text[:60]!r}: {hint}Give one of {', '.join(BUILTIN)}, "
            "a formula in x, or a file of x and g"
        )
    return Gradient(name, Formula(text))


def _from_source(source: Mapping[str, Any]) -> Gradient:
    """A gradient from its entry in a resolved config."""
    if source.get("table"):
        return from_table(source["name"], Path(source["table"]))
    return from_formula(source["name"], source["formula"])


def parse_gradient(text: str | os.PathLike[str]) -> Gradient:
    """A gradient from what a user types: a built-in name, a formula, or a file."""
    if isinstance(text, os.PathLike):
        return from_table(os.fspath(text), Path(text))
    if not isinstance(text, str):
        raise InputError("a gradient must be text: a built-in name, a formula in x, or a file")
    known = builtin_name(text)
    if not known and is_table(text, Path()):
        return from_table(text, Path(text))
    return from_formula(known or text, text)


def profiles_of(
    sources: Iterable[Mapping[str, Any]], convention: Convention = "shifted"
) -> list[Profile]:
    """Each gradient of a resolved config, in each family that it belongs to."""
    gradients = [(_from_source(source), source["families"]) for source in sources]
    return [
        place(gradient, family, convention)
        for family in FAMILIES
        for gradient, own in gradients
        if family in own
    ]
