"""A unit such as `(in/s)^2/Hz`, read as a size in SI and powers of the base units.

Pint was tried for this job. It reads `G^2/Hz` in gauss, drops the root of `Pa/√Hz` in silence,
refuses `m2/Hz` and `kg m-3`, and adds half a second to the reading of every config.
"""

import math
import re
import unicodedata
from collections import defaultdict
from functools import lru_cache
from typing import NamedTuple

from gradedmeta._base.typography import plain_minus

Powers = tuple[float, ...]  # of the metre, kilogram, second, ampere and radian
Factors = dict[str, float]  # the exponent of each symbol


class Unit(NamedTuple):
    size: float
    powers: Powers


_PREFIXES = {"f": -15, "p": -12, "n": -9, "u": -6, "m": -3, "c": -2, "d": -1, "h": 2}
_PREFIXES |= {"k": 3, "M": 6, "G": 9, "T": 12}
_BASE = "m", "kg", "s", "A", "rad"
# Each symbol's size in terms of earlier ones. Only those of the first table take a prefix.
_METRIC = {"g": (1e-3, "kg"), "l": (1e-3, "m3"), "Hz": (1, "1/s"), "N": (1, "kg m/s2")}
_METRIC |= {"Pa": (1, "N/m2"), "bar": (1e5, "Pa"), "J": (1, "N m"), "W": (1, "J/s")}
_METRIC |= {"eV": (1.602176634e-19, "J"), "C": (1, "A s"), "V": (1, "W/A"), "F": (1, "C/V")}
_METRIC |= {"ohm": (1, "V/A"), "S": (1, "A/V"), "H": (1, "V s/A"), "rayl": (1, "Pa s/m")}
_OTHER = {"in": (0.0254, "m"), "ft": (12, "in"), "Å": (1e-10, "m"), "t": (1e3, "kg")}
_OTHER |= {"lb": (0.45359237, "kg"), "lbf": (9.80665, "lb m/s2"), "psi": (1, "lbf/in2")}
_OTHER |= {"min": (60, "s"), "h": (60, "min"), "rpm": (1, "1/min"), "PHz": (1e15, "Hz")}
_OTHER |= {"deg": (math.pi / 180, "rad")}

_PREFIX_NAMES = {"pico": "p", "nano": "n", "micro": "u", "milli": "m", "centi": "c", "deci": "d"}
_PREFIX_NAMES |= {"kil(?:o(?!hm))?": "k", "mega?": "M", "giga": "G", "tera": "T"}
_NAMES = {"met(?:er|re)": "m", "gram": "g", "sec(?:ond)?": "s", "hertz": "Hz", "pascal": "Pa"}
_NAMES |= {"lit(?:er|re)": "l", "newton": "N", "watt": "W", "electron ?volt": "eV", "volt": "V"}
_NAMES |= {"rad(?:ian)?": "rad", "ohm": "ohm", "rayl": "rayl", "deg(?:ree)?": "deg"}
_NAMES |= {"inch(?:e)?|zoll": "in", "foot|feet": "ft", "micron": "um", "[aå]ngstr[oö]e?m": "Å"}
_NAMES |= {"[rc]pm": "rpm", "cps|cycles?/s": "Hz", "кгц": "kHz", "гц": "Hz"}
_MARKS = {'"': "in", "''": "in", "′′": "in", "”": "in", "in.": "in", "'": "ft", "′": "ft"}
_MARKS |= {"°": "deg", "cc": "cm3", "ccm": "cm3"}
# In order: each pattern, and what it becomes.
_REWRITES = {
    r"(?i)\b([kmg])[- ]ohm": r"\1ohm",
    r"\b([mucd]?)L\b": r"\1l",
    r"(?i)[ _]?\bper\b[ _]?": "/",
    r"(?i)sqrt ?|\b(?:rt|root) ?(?=k?hz)": "√",
    r"(?<![a-zA-Z])([kM]?(?:N|Pa|V))([sm])(?![a-zA-Z])": r"\1 \2",  # Ns/m, Pas/m and N/Vm
    r"(?<![a-zA-Z])([cmu]?m)s(?=\^?[({]?-)": r"\1 s",  # ms-1 is a speed
}
_EXPONENT = r"[-+]?(?:1/2|3/2|\d+(?:\.\d+)?)"
_POWER = re.compile(rf" ?(?:\^|\*\*) ?[({{]({_EXPONENT})[)}}]|(?: ?(?:\^|\*\*) ?)?({_EXPONENT})")
_FACTOR = re.compile(r"(√?)(?:([^\W\d_]+)|1(?= ?/)|(\())")
_JOINT = re.compile(r" ?([/·⋅*.]) ?| |(?<=[\d)])(?=[^\W\d_]|√)")


def _respelt(text: str) -> str:
    """The unit with symbols in place of names such as "kilo-ohms"."""
    text = plain_minus(unicodedata.normalize("NFKC", text)).strip()
    text = _MARKS.get(text, text).replace("μ", "u").replace("⁄", "/")
    text = re.sub("[Ωω]", "ohm", " ".join(text.split())).replace("[", "(").replace("]", ")")
    for name, symbol in _NAMES.items():
        text = re.sub(rf"(?i)(?:{name})s?(?![a-z])", symbol, text)
    for name, symbol in _PREFIX_NAMES.items():
        text = re.sub(rf"(?i)\b{name}[- ]?(?=[^\W\d])", symbol, text)
    for pattern, plain in _REWRITES.items():
        text = re.sub(pattern, plain, text)
    return text


@lru_cache(4096)
def factors_of(text: str) -> Factors | None:
    """The symbols of a unit, known or not, or None if it is no product of powers of symbols."""
    text = re.sub(r"^/", "1/", _respelt(text[:100]))
    try:
        factors, end = _product(text, 0)
    except ValueError:
        return None
    return dict(factors) if end == len(text) else None


def _product(text: str, at: int) -> tuple[Factors, int]:
    """The factors up to a closing bracket, and where they end. All that follows a / divides."""
    factors: Factors = defaultdict(float)
    sign = 1
    while True:
        if not (found := _FACTOR.match(text, at)):
            raise ValueError
        inner, at = {found[2]: 1.0} if found[2] else {}, found.end()
        if found[3]:
            inner, at = _product(text, at)
            if text[at : (at := at + 1)] != ")":
                raise ValueError
        exponent = 0.5 if found[1] else 1.0
        if power := _POWER.match(text, at):
            above, _, below = (power[1] or power[2]).partition("/")
            exponent, at = exponent * float(above) / float(below or 1), power.end()
        for symbol, each in inner.items():
            factors[symbol] += sign * exponent * each
        if not (joint := _JOINT.match(text, at)):
            return factors, at
        sign, at = -1 if joint[1] == "/" else sign, joint.end()


def combined(factors: Factors | None, symbols: dict[str, Unit]) -> Unit | None:
    """The product of these powers of symbols, or None if one is unknown."""
    if not factors or any(name not in symbols or abs(n) > 9 for name, n in factors.items()):
        return None
    size = math.prod(symbols[name].size ** n for name, n in factors.items())
    powers = (sum(symbols[name].powers[k] * n for name, n in factors.items()) for k in range(5))
    # Rounded, so that a cubic millimetre is the very same float as 1e-9.
    return Unit(float(f"{size:.15g}"), tuple(powers))


def _symbols() -> dict[str, Unit]:
    """Every symbol, with each prefix that it may take."""
    symbols = {name: Unit(1, tuple(float(name == each) for each in _BASE)) for name in _BASE}
    for name, (size, definition) in (_METRIC | _OTHER).items():
        unit = combined(_product(definition, 0)[0], symbols)
        assert unit
        symbols[name] = Unit(size * unit.size, unit.powers)
    prefixed = {
        prefix + name: Unit(10.0**power * symbols[name].size, symbols[name].powers)
        for prefix, power in _PREFIXES.items()
        for name in ("m", "s", "A", "rad", *_METRIC)
    }
    return prefixed | symbols


SYMBOLS = _symbols()


@lru_cache(4096)
def read_unit(text: str) -> Unit | None:
    """The unit, with its letter case as typed: MH is a megahenry and mH a millihenry."""
    return combined(factors_of(text), SYMBOLS)
