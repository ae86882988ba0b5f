"""A source as users give it: a formula in f, a table, a function, or the name of a motion."""

import os
import re
from collections.abc import Callable
from typing import Any

import numpy as np

from gradedmeta._base.arguments import real_array
from gradedmeta._base.errors import InputError
from gradedmeta._base.paths import located
from gradedmeta._base.prefixes import with_unit
from gradedmeta._base.types import Array
from gradedmeta._base.typography import quoted
from gradedmeta._cells.kind import Kind
from gradedmeta._devices.band import Band
from gradedmeta._devices.source import Source
from gradedmeta._files.spectra import Tabulated, read_spectrum, standard_bands
from gradedmeta._files.tables.reader import label_of
from gradedmeta._gradients.arrays import as_pair
from gradedmeta._gradients.formula import Formula

SourceLike = Any  # text, a path, a DataFrame, a pair of arrays or a function; None is flat
Power = Callable[[Array], Array]  # of the frequency in hertz

_DECIBELS = re.compile(r"\b(?:db\w*|decibels?|spl)\b")
_PER_HERTZ = re.compile(r"psd|density|/ ?k?hz|per ?(?:hz|hertz)|\b\w*2 hz\b|db hz")
_POWER = re.compile(rf"{_PER_HERTZ.pattern}|power|source|intensity|energy|weight|flux|^s\b(?! ?2)")
_AMPLITUDE = re.compile(r"amplitude|magnitude|\brms\b|√|sqrt|rthz|\basd\b|pressure")
_MOTIONS = {
    "acceleration": re.compile(r"\bacc|\bg2\b|m/s2"),
    "velocity": re.compile(r"\bvel|m/s\b"),
    "displacement": re.compile(r"\bdisp|deflection"),
}
_ROUNDING = 1e-9  # relative, by which a table may seem to stop short of the band


def with_source(band: Band, given: SourceLike, kind: Kind) -> Band:
    """The band, weighted by the source if one is given."""
    if given is None:
        return band
    corners = np.empty(0)
    if _is_table(given):
        name = label_of(given, "source")
        hertz, power = _tabulated(given, name, kind)
        _require_cover(name, hertz, band)
        corners = 2 * np.pi * hertz
    elif callable(given):
        name, power = "the source", _checked(given)
    elif isinstance(given, str):
        name, power = f"the source {quoted(given)}", _from_text(given, kind)
    else:
        raise InputError(
            "a source is a formula in f, a table, a pair of arrays (hertz, power) or a function, "
            f"not {type(given).__name__}"
        )
    return band._replace(source=Source(name, power, band.low, band.high, corners))


def _is_table(given: SourceLike) -> bool:
    """Whether it is a DataFrame, two arrays, or the name of a file, present or mistyped."""
    if not isinstance(given, str):
        return isinstance(given, os.PathLike) or hasattr(given, "columns") or bool(as_pair(given))
    is_there = "\0" not in given and os.path.isfile(located(given))  # noqa: PTH113
    if is_there and given.strip().lower() in (*_MOTIONS, "flat", "f"):
        raise InputError(f"the source {given!r} is also a file here. For the file, write ./{given}")
    return is_there or bool(re.search(r"(?i)\.[a-z]{3,4}$", given))


def _from_text(text: str, kind: Kind) -> Power:
    """A motion that is the same at every frequency, or a formula."""
    word = text.strip().lower()
    if word == "flat":
        return np.ones_like
    if word in _MOTIONS:
        exponent = _exponent(word, kind)
        return lambda hertz: hertz**exponent
    if re.fullmatch(r"[^\W\d_]{3,}", word):
        names = ", ".join(["flat", *kind.source_exponents])
        raise InputError(f"unknown source {quoted(text)}: give {names}, a formula in f, or a table")
    try:
        return Formula(text, "f")
    except InputError as error:
        raise InputError(f"source: {error}") from None


def _exponent(motion: str, kind: Kind) -> float:
    """The power of f that turns a squared motion into the wave's power."""
    if motion not in kind.source_exponents:
        raise InputError(
            f"a source of {motion} is only for waves on a beam. For this material, give the "
            "incident power itself, as a formula in f or a table"
        )
    return kind.source_exponents[motion]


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


def _tabulated(given: SourceLike, name: str, kind: Kind) -> tuple[Array, Power]:
    """A table's frequencies, and its power along straight lines between them."""
    exponent = 0.0
    if not hasattr(given, "columns") and (pair := as_pair(given)):
        hertz, values = (real_array("the source", each) for each in pair)
        if hertz.shape != values.shape or hertz.ndim > 1 or not np.all(np.diff(hertz) > 0):
            raise InputError("a source's arrays (hertz, power) must be alike, with hertz rising")
    else:
        table = read_spectrum(given, "source", _fits)
        try:
            hertz, values, exponent = _as_power(table, kind)
        except InputError as error:
            raise InputError(f"{name}: {error}") from None
    return hertz, lambda at: np.interp(at, hertz, values) * at**exponent


def _fits(heading: str) -> int:
    """2 for a power or a level in dB, and 1 for what may be a spectrum of some other sort."""
    if _DECIBELS.search(heading) or _POWER.search(heading):
        return 2
    return any(each.search(heading) for each in (_AMPLITUDE, *_MOTIONS.values()))


def _as_power(table: Tabulated, kind: Kind) -> tuple[Array, Array, float]:
    """The frequencies, and values that are the power for each hertz but for a factor f^exponent."""
    hertz, values, rows, heading, titles = table
    is_power = _POWER.search(heading) and not _AMPLITUDE.search(heading)
    is_level = _DECIBELS.search(heading) or (_DECIBELS.search(titles) and not is_power)
    is_contradicted = is_power and not is_level and re.search(r"\bin db|\(db|\[db", titles)
    if is_contradicted or not (is_level or is_power):
        raise InputError(
            f"{quoted(heading) if heading else 'with no header, the second column'} is ambiguous: "
            "it could be a power, an amplitude or a level. Head it 'power' or 'level (dB)', and "
            "square an amplitude first."
        )
    if is_level:
        values = 10 ** ((values - values.max()) / 10)
    elif values.min() < 0:
        raise InputError(
            f"row {rows[values.argmin()]}: the power is negative. If these are levels, put dB in "
            "the heading."
        )
    motions = [motion for motion, pattern in _MOTIONS.items() if pattern.search(heading)]
    exponent = _exponent(motions[0], kind) if motions else 0.0
    if (edges := standard_bands(hertz)) is not None:
        if re.search(r"band|octave|third", heading) and not _PER_HERTZ.search(heading):
            # Each band's power is spread evenly over its width, which grows as its centre.
            steps = (edges * [1 + 1e-12, 1 - 1e-12]).ravel()
            return steps, np.repeat(values / edges[:, 0], 2), exponent
        if not _PER_HERTZ.search(heading):
            raise InputError(
                f"the frequencies are those of standard bands, so {quoted(heading)} is ambiguous. "
                "Head it 'band level (dB)' or 'band power' if it is for each band, or else "
                "'level (dB/Hz)' or 'psd'."
            )
    return hertz, values, exponent


def _require_cover(name: str, hertz: Array, band: Band) -> None:
    """Refuse a table that stops short of the band."""
    low, high = band.hertz
    if hertz[0] > low * (1 + _ROUNDING) or hertz[-1] < high * (1 - _ROUNDING):
        first, last, start, end = (with_unit(f, "Hz", 4) for f in (*hertz[[0, -1]], low, high))
        raise InputError(
            f"{name} runs from {first} to {last}, which does not cover the band from {start} to "
            f"{end}. Narrow the band, extend the table, or check the unit of its frequencies."
        )
