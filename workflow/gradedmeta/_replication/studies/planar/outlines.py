"""Outlines of scatterers, and the four graded geometries of figure 3."""

from collections.abc import Callable

import numpy as np

from gradedmeta._base.errors import InputError
from gradedmeta._base.types import Array, Row
from gradedmeta._files.results import as_rows
from gradedmeta._kinds.crystal.geometry import Comb, Ellipse, Shape

Gradient = Callable[[Array], Array]
_WALL = 0.12  # the thickness at which a comb's wall is drawn
_PER_SIDE = 5  # periods on each side of an array's middle


def outline(shape: Shape, points: int = 65) -> tuple[Array, Array]:
    """The closed outline of one period's scatterer. A tooth comes with its piece of the wall."""
    if isinstance(shape, Ellipse):
        angles = np.linspace(0, 2 * np.pi, points)
        return shape.along * np.cos(angles), shape.across * np.sin(angles)
    half, top = shape.width / 2, shape.height
    x = [-0.5, -0.5, -half, -half, half, half, 0.5, 0.5, -0.5]
    return np.array(x), np.array([-_WALL, 0, 0, top, top, 0, 0, -_WALL, -_WALL])


def geometry_table(
    monotonic: Gradient, symmetric: Gradient, ellipse: Ellipse, comb: Comb, strength: float = 0.45
) -> list[Row]:
    """Points of the four arrays, each stretched across by 1 / (1 − `strength` g(X)).

    X runs from −1 to 1 over the periods on both sides of the middle one. `part` is "scatterer",
    numbered by `piece`, or "gradient", the curve through the scatterers' tips.
    """
    centres = np.arange(-_PER_SIDE, _PER_SIDE + 1)
    # The samples crowd towards X = −1 and X = 0, where a gradient may have a cusp.
    half = np.sin(np.linspace(0, np.pi / 2, 41)) ** 2
    along = _PER_SIDE * np.append(half[:-1] - 1, half)
    rows = []
    for family, gradient in (("monotonic", monotonic), ("symmetric", symmetric)):
        at_centres = _stretch(gradient, centres / _PER_SIDE, strength)
        on_curve = _stretch(gradient, along / _PER_SIDE, strength)
        for name, shape in (("comb", comb), ("ellipses", ellipse)):
            x, y = outline(shape, points=41)
            wall = (y < 0) & isinstance(shape, Comb)
            array = {"family": family, "geometry": name}
            for piece, (centre, stretch) in enumerate(zip(centres, at_centres, strict=True)):
                points = {"x": x + centre, "y": np.where(wall, y, y * stretch)}
                rows += as_rows(array | {"part": "scatterer", "piece": piece} | points)
            tips = {"x": along, "y": shape.top * on_curve}
            rows += as_rows(array | {"part": "gradient", "piece": 0} | tips)
    return rows


def _stretch(gradient: Gradient, positions: Array, strength: float) -> Array:
    values = gradient(positions)
    shrink = 1 - strength * values
    if shrink.min() <= 0:
        raise InputError(
            f"A gradient that reaches {values[np.argmin(shrink)]:g} cannot be drawn at strength "
            f"{strength:g}: the stretch 1 / (1 − strength × g) must stay positive."
        )
    return 1 / shrink
