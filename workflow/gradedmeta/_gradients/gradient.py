"""A gradient: a named shape, given by a formula or by a table of points."""

from dataclasses import dataclass

from gradedmeta._base.types import Array
from gradedmeta._gradients.formula import Formula


@dataclass(frozen=True, eq=False)
class Points:
    """Points with x ascending, joined by straight lines."""

    x: Array
    g: Array


@dataclass(frozen=True, eq=False)
class Gradient:
    name: str
    shape: Formula | Points
