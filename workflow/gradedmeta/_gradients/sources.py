"""Gradients from what users give: a name, a formula, a file, a function, arrays or a design."""

import difflib
import os
import re
import reprlib
from collections.abc import Callable, Iterable, Mapping
from itertools import count
from pathlib import Path
from typing import Any, Protocol

import numpy as np
from numpy.typing import ArrayLike

from gradedmeta._base.errors import InputError
from gradedmeta._base.terms import FAMILIES, MAX_GRADIENTS
from gradedmeta._files.points import read_points
from gradedmeta._gradients.arrays import as_pair, checked_table
from gradedmeta._gradients.builtin import BUILTIN, GEOMETRIC, TIE
from gradedmeta._gradients.formula import Formula
from gradedmeta._gradients.function import Function
from gradedmeta._gradients.profile import Points, Profile, Shape, place

_FILE_ENDING = re.compile(r"\.[a-z]{3,4}$", re.IGNORECASE)


class Designed(Protocol):
    """A design of any kind."""

    @property
    def profile(self) -> Points:
        """The designed shape, as a table of points."""


GradientLike = (
    str | os.PathLike[str] | Callable[[Any], Any] | tuple[ArrayLike, ArrayLike] | Designed
)
GradientsLike = GradientLike | Iterable[GradientLike] | Mapping[str, GradientLike] | None


def builtin_name(text: str) -> str | None:
    """The built-in gradient that the text names, in any letter case and spacing."""
    name = re.sub(r"[\s_-]+", "_", text.strip().lower())
    return name if name in BUILTIN else None


def is_table(text: str, folder: Path) -> bool:
    """Whether the text stands for a file, present or mistyped, and not for a formula."""
    return bool(_FILE_ENDING.search(text)) or os.path.isfile(folder / text)  # noqa: PTH113


def _formula(text: str) -> Formula:
    """The formula that is typed, or that a built-in name stands for."""
    if known := builtin_name(text):
        return Formula(BUILTIN[known])
    if text.strip().lower() == GEOMETRIC:
        raise InputError(
            "the gradient geometric needs a device with two different ends of one sign"
        )
    looks_like_a_name = re.fullmatch(r"[^\W\d_][\w ]{2,}", text.strip())
    if looks_like_a_name:
        close = difflib.get_close_matches(text.lower(), BUILTIN, 1)
        hint = f"did you mean {close[0]}? " if close else ""
        raise InputError(
            f"unknown gradient {text[:60]!r}: {hint}Give one of {', '.join(BUILTIN)}, "
            "a formula in x, or a file of x and g"
        )
    return Formula(text)


def _shape(name: str, given: Any) -> Shape:
    """A gradient's shape, from any form that a user may give."""
    if isinstance(given, os.PathLike) or (isinstance(given, str) and _names_file(given)):
        return Points(*map(np.array, read_points(Path(given))))
    if isinstance(given, str):
        return _formula(given)
    if pair := as_pair(getattr(given, "profile", given)):
        return checked_table(name, *pair)
    if callable(given):
        return Function(name, given)
    raise InputError(
        "a gradient must be a built-in name, a formula in x, a file, a function, a pair of "
        f"arrays (x, g) or a design, not {reprlib.repr(given)}"
    )


def _names_file(text: str) -> bool:
    """Whether the text names a file. A pipe counts too, since a call reads it only once."""
    is_there = os.path.exists(text) and not os.path.isdir(text)  # noqa: PTH110, PTH112
    return not builtin_name(text) and (is_there or is_table(text, Path()))


def _own_name(given: Any) -> str:
    """The name that a gradient goes by when the user gives it none."""
    if isinstance(given, str):
        return builtin_name(given) or given
    if isinstance(given, os.PathLike):
        return os.fspath(given)
    if hasattr(given, "profile"):
        return str(getattr(given, "name", None) or "design")
    if not callable(given):
        return "table"
    name = str(getattr(given, "__name__", "<>"))
    if name in (*BUILTIN, TIE):  # it need not be the paper's shape of that name
        return f"{name}(x)"
    return "function" if name.startswith("<") else name


def as_profile(gradient: GradientLike, family: str, convention: str = "shifted") -> Profile:
    """One gradient, in any form that a user may give, placed in a family."""
    return as_profiles([gradient], family, convention)[0]


def as_profiles(
    gradients: GradientsLike, family: str, convention: str = "shifted", geometric: str | None = None
) -> list[Profile]:
    """Profiles with distinct names, from a list, a dict by name or one gradient.

    None stands for the paper's seven. A gradient that a list repeats counts once. A device
    gives the formula that the name `geometric` stands for.
    """
    named = _by_name(list(BUILTIN) if gradients is None else gradients)
    if not named:
        raise InputError("give at least one gradient, or None for the paper's seven")
    if len(named) > MAX_GRADIENTS:
        raise InputError(f"give at most {MAX_GRADIENTS} gradients at a time")
    profiles = []
    for name, given in named.items():
        if geometric and isinstance(given, str) and given.strip().lower() == GEOMETRIC:
            given = geometric
        profiles.append(place(name, _shape(name, given), family, convention))
    return profiles


def _by_name(gradients: Any) -> Mapping[str, Any]:
    """One gradient, a list or a dict of them, as a dict with a distinct name for each.

    Different gradients that would share a name are numbered: "function", "function 2", and so on.
    """
    if isinstance(gradients, Mapping):
        named = {str(name): given for name, given in gradients.items()}
        if len(named) < len(gradients) or not all(map(str.strip, named)):
            raise InputError("give each gradient a name of its own that is not empty")
        return named
    is_one = isinstance(gradients, str | bytes) or hasattr(gradients, "profile")
    if is_one or callable(gradients) or not np.iterable(gradients) or as_pair(gradients):
        gradients = [gradients]
    # Text is the same by its name, and anything else by its identity.
    distinct = {
        _own_name(given) if isinstance(given, str | os.PathLike) else id(given): given
        for given in gradients
    }
    named = {}
    for key, given in distinct.items():
        name = own = _own_name(given)
        numbers = count(2)
        while name != key and (name in named or name in distinct):
            name = f"{own} {next(numbers)}"
        named[name] = given
    return named


def profiles_of(sources: Iterable[Mapping[str, Any]], convention: str = "shifted") -> list[Profile]:
    """Each gradient of a resolved config, in each family that it belongs to."""
    profiles = []
    for source in sources:
        name, table = source["name"], source.get("table")
        shape = _shape(name, Path(table)) if table else _formula(source["formula"])
        families = [family for family in FAMILIES if family in source["families"]]
        profiles += [place(name, shape, family, convention) for family in families]
    return sorted(profiles, key=lambda profile: FAMILIES.index(profile.family))
