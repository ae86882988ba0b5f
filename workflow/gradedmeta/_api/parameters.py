"""The parameters that several calls share, typed and described once."""

import inspect
import re
from collections.abc import Callable
from typing import Any, TypeVar

BandLike = tuple[float | str, float | str]
Ends = tuple[float | str, float | str]
SourceLike = Any  # text, a path, a DataFrame, a pair of arrays or a function; None is flat

_Call = TypeVar("_Call", bound=Callable[..., Any])
_SHARED = """
material : path, dict or Cell
    A material file, a dict with its keys, or a `Cell`. Values are in SI, or text with a unit.
family : {"symmetric", "monotonic"}
    Whether g is a well about the middle, or runs from −1 to 1 along the device.
gradient : str, path, callable, pair of arrays or design
    A built-in name such as "linear", a formula in x, the path of a table of x and g, a function
    of x, the arrays (x, g), or a design.
t_over_alpha : float
    The dimensionless t = T/α, from 1e-8 to 1e8.
cells : int
    How many cells the device has.
depth : float, optional
    The relative depth δ of the grading, up to 0.5. The graded values change by δ g.
ends : (A, B), optional
    In place of a depth and a side, the graded value in the first cell and in the last. A
    symmetric device has A at both its ends, and B in its middle.
grade : str, optional
    The column of the parts to grade, if it is not the material's own.
gap : int
    The number of the band gap that is graded, from 1.
side : {"lower", "upper"}
    Which edge of that gap.
band : (low, high), optional
    In Hz, or as text with units such as "1.2 kHz" or "550 nm". By default, the band of a
    design, or the range that a graded edge sweeps.
source : str, path, DataFrame, pair of arrays or callable, optional
    The incident power for each hertz, which weights the averages: a formula in f such as
    "f^-2", a table, the arrays (hertz, power), a function of hertz, or on a beam
    "acceleration", "velocity" or "displacement". By default it is flat.
part_error : float or str
    The standard deviation of a normal error in every part: a share such as 0.01 or "1%", or a
    length such as "0.1 mm".
detuning : float
    Monotonic only: the frequency as the value e of g at which the wave turns, from −1 to 1.
convention : {"shifted", "stretched"}
    How a shape h fills the monotonic family's interval: as h(X + 1), or as h((X + 1)/2).
frequencies : float or array
    In Hz; up to a million.
ax : matplotlib.axes.Axes, optional
    Where to draw. By default, in a new figure.
"""


def _entries(text: str) -> dict[str, str]:
    return {each[1]: each[0] for each in re.finditer(r"(?m)^(\w+) : .*\n(?:    .*\n)+", text)}


def with_parameters(call: _Call) -> _Call:
    """Complete a docstring's Parameters, in the order of the signature. Its own entries stand."""
    if text := inspect.getdoc(call):  # There is none under python -OO.
        heading = "Parameters\n----------\n"
        own = re.search(rf"{heading}((?:.+\n)*)\n?", text + "\n")
        entries = _entries(_SHARED) | _entries(own[1] if own else "")
        names = [name for name in inspect.signature(call).parameters if name not in ("self", "cls")]
        text = (text + "\n").replace(own[0], "") if own else text
        section = heading + "".join(entries[name] for name in names) + "\n"
        summary, *rest = re.split(r"(?m)^(?=\w+\n-+$)", text, maxsplit=1)
        call.__doc__ = summary + section + "".join(rest)
    return call
