"""The dimensions of the cells, and the outline of the solid that makes a slit panel.

x runs along the channel from the panel's face, and y across it from the channel's flat wall.
"""

from typing import NamedTuple

import numpy as np

from gradedmeta._base.types import Array

SAME = 1e-9  # m. Edges closer than this are one edge; only rounding tells them apart.


class Dimensions(NamedTuple):
    """Of each cell, in metres: (cells,) or (cells, cases or 1). Widths are diameters if round."""

    channel: Array
    neck: Array
    neck_length: Array
    cavity: Array
    cavity_length: Array


class Frame(NamedTuple):
    """What all the cells of a slit panel share. Lengths are in metres."""

    period: float
    pitch: float
    rigid: bool = False  # whether a wall closes the channel's far end
    wall: float = 1e-3


def solid_outlines(sizes: Dimensions, frame: Frame) -> list[Array]:
    """The solid in one pitch, as closed outlines of (corners, 2) in metres, anticlockwise.

    The channel's flat wall is the top of the next copy below. A rigid end is a plate one `wall`
    thick. The parts must fit, and then the solid is in one piece.
    """
    points = []
    for j, (floor, neck, neck_length, cavity, cavity_length) in enumerate(zip(*sizes, strict=True)):
        middle = (j + 0.5) * frame.period
        shoulder = floor + neck_length
        half = [
            (frame.period / 2, floor),
            (neck / 2, floor),
            (neck / 2, shoulder),
            (cavity / 2, shoulder),
            (cavity / 2, shoulder + cavity_length),
        ]
        points += [(middle - x, y) for x, y in half] + [(middle + x, y) for x, y in half[::-1]]
    back = len(sizes.channel) * frame.period
    if frame.rigid:
        points += [(back, 0.0), (back + frame.wall, 0.0)]
        back += frame.wall
    points += [(back, frame.pitch), (0.0, frame.pitch)]
    x, y = np.transpose(points)
    path = np.column_stack([snapped(x), snapped(y)])
    # Every side is level or upright. Leave out repeated points, and then those with no turn.
    path = path[(path != np.roll(path, 1, axis=0)).any(axis=1)]
    return [path[(np.roll(path, 1, axis=0) != np.roll(path, -1, axis=0)).all(axis=1)]]


def snapped(values: Array, within: float = SAME) -> Array:
    """The values, with each run of nearly equal ones replaced by its lowest."""
    ordered = np.sort(values, axis=None)
    kept = ordered[np.diff(ordered, prepend=-np.inf) > within]
    return kept[np.searchsorted(kept, values, side="right") - 1]
