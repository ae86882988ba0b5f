"""A source as users give it: a formula in f, a table, a function, or the name of a motion."""

import os
import re
from collections.abc import Callable
from typing import Any

import numpy as np

from gradedmeta._api.parameters import SourceLike
from gradedmeta._base.arguments import real_array
from gradedmeta._base.errors import InputError, naming
from gradedmeta._base.paths import located
from gradedmeta._base.prefixes import with_unit
from gradedmeta._base.types import Array
from gradedmeta._base.typography import quoted
from gradedmeta._devices.band import Band
from gradedmeta._devices.source import Source
from gradedmeta._files.spectra.source import Power, TabulatedSource, read_source
from gradedmeta._files.spectra.source_heading import MOTIONS
from gradedmeta._files.tables.reader import label_of
from gradedmeta._gradients.arrays import as_pair
from gradedmeta._gradients.formula import Formula
from gradedmeta._waves.kind import Kind

_ROUNDING = 1e-9  # relative, by which a table may seem to stop short of the band


def with_source(band: Band, given: SourceLike, kind: Kind) -> Band:
    """The band, weighted by the source if one is given."""
    if given is None:
        return band
    corners, reading = np.empty(0), ""
    if _is_table(given):
        name = label_of(given, "source")
        hertz, power, reading = _tabulated(given, band, kind)
        corners, (low, high) = 2 * np.pi * hertz, band.hertz
        if hertz[0] > low * (1 + _ROUNDING) or hertz[-1] < high * (1 - _ROUNDING):
            first, last, start, end = (with_unit(f, "Hz", 4) for f in (*hertz[[0, -1]], low, high))
            raise InputError(
                f"{name} runs from {first} to {last}, which does not cover the band from {start} "
                f"to {end}. Narrow the band, extend the table, or check the unit of its "
                "frequencies."
            )
    elif callable(given):
        name, power = "the source", _checked(given)
    elif isinstance(given, str):
        name, power = f"the source {quoted(given)}", _from_text(given, kind)
    else:
        raise InputError(
            "a source is a formula in f, a table, a pair of arrays (hertz, power) or a function, "
            f"not {type(given).__name__}"
        )
    return band._replace(source=Source(name, power, band.low, band.high, corners, reading))


def _is_table(given: SourceLike) -> bool:
    """Whether it is a DataFrame, two arrays, or the name of a file, present or mistyped."""
    if not isinstance(given, str):
        return isinstance(given, os.PathLike) or hasattr(given, "columns") or bool(as_pair(given))
    is_there = "\0" not in given and os.path.isfile(located(given))  # noqa: PTH113
    if is_there and given.strip().lower() in (*MOTIONS, "flat", "f"):
        raise InputError(f"the source {given!r} is also a file here. For the file, write ./{given}")
    return is_there or bool(re.search(r"(?i)\.[a-z]{3,4}$", given))


def _from_text(text: str, kind: Kind) -> Power:
    """A motion that is the same at every frequency, or a formula."""
    word = text.strip().lower()
    if word == "flat":
        return np.ones_like
    if word in kind.motions():
        return kind.motions()[word]
    if word in MOTIONS:
        waves = "water" if word == "elevation" else "a beam"
        raise InputError(
            f"a source of {word} is only for waves on {waves}. For this material, give the "
            "incident power itself, as a formula in f or a table"
        )
    if re.fullmatch(r"[^\W\d_]{3,}", word):
        names = ", ".join(["flat", *kind.motions()])
        raise InputError(f"unknown source {quoted(text)}: give {names}, a formula in f, or a table")
    with naming("source", InputError):
        return Formula(text, "f")


def _checked(function: Callable[[Any], Any]) -> Power:
    """A user's function, of an array or of one number, as one that gives a real number for each."""

    def power(hertz: Array) -> Array:
        try:
            with np.errstate(all="ignore"):
                try:
                    found = function(hertz.copy())
                except (TypeError, ValueError):
                    found = [function(each) for each in hertz.tolist()]
        except Exception as error:
            raise InputError(f"the source raised {type(error).__name__}: {error}") from error
        values = np.asarray(found)
        if values.dtype.kind not in "biuf" or values.shape not in ((), hertz.shape):
            raise InputError("the source must return one real number for each frequency")
        return np.broadcast_to(values.astype(float), hertz.shape)

    return power


def _tabulated(given: SourceLike, band: Band, kind: Kind) -> TabulatedSource:
    """A file or a DataFrame; or two arrays, which are joined by straight lines."""
    if hasattr(given, "columns") or not (pair := as_pair(given)):
        return read_source(given, kind.motions(), *band.hertz)
    hertz, values = (real_array("the source", each) for each in pair)
    if hertz.shape != values.shape or hertz.ndim > 1 or not np.all(np.diff(hertz) > 0):
        raise InputError("a source's arrays (hertz, power) must be alike, with hertz rising")
    return TabulatedSource(hertz, lambda at: np.interp(at, hertz, values), "")
