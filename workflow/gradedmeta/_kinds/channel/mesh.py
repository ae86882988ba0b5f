"""A mesh of the air in and around one pitch of a slit panel.

The air is a union of rectangles. Each gets a grid whose steps grow away from the solid's corners,
where the velocity is singular, and rectangles that touch share their grid lines.
"""

from collections.abc import Sequence
from itertools import cycle, pairwise

import numpy as np
from skfem import MeshTri

from gradedmeta._base.types import Array
from gradedmeta._kinds.channel.geometry import Dimensions, Frame, snapped

OPEN_AIR = 0.25  # how much air is meshed before and behind the panel, in pitches
GROWTH = 5.0  # of one step over the last
SLIVER = 1e-6  # in pitches. A thinner step in a wall is left out, since it spoils the matrices.
Grid = tuple[Array, Array]  # the x and the y of a rectangle's lines


def air_grids(sizes: Dimensions, frame: Frame, corner: float, largest: float) -> list[Grid]:
    """Each rectangle's, with steps that grow from `corner` at the corners to `largest`, in m."""

    def graded(breaks: Sequence[float] | Array, *first_steps: tuple[float, float]) -> Array:
        """Lines through the breaks. Each gap has its own pair of first steps, or all share one."""
        pairs = zip(pairwise(breaks), cycle(first_steps))
        return np.unique(np.concatenate([_steps(*ends, *first, largest) for ends, first in pairs]))

    def blunt(width: Array) -> Array:
        """The first step at a channel's corner, where the flow is slower than at a neck's."""
        return np.clip(width / 30, corner, GROWTH * corner)

    flat = np.inf  # the first step where there is no corner
    sliver, margin = SLIVER * frame.pitch, OPEN_AIR * frame.pitch
    floors = snapped(sizes.channel, sliver)
    levels = np.unique([0.0, *floors, frame.pitch])
    across = graded(levels, *((step, corner) for step in blunt(np.maximum(levels, levels[1]))))
    faces = frame.period * np.arange(floors.size + 1)
    grids = [(graded([-margin, 0.0], (flat, corner)), across)]
    if not frame.rigid:
        grids.append((graded([faces[-1], faces[-1] + margin], (corner, flat)), across))
    beside = np.array([frame.pitch, *floors, floors[-1] if frame.rigid else frame.pitch])
    narrower = np.minimum(beside[:-1], beside[1:])
    at_faces = np.where(np.diff(beside) == 0, flat, blunt(narrower))
    for j, floor in enumerate(floors):
        middle = (faces[j] + faces[j + 1]) / 2
        widths = snapped(np.array([sizes.neck[j], sizes.cavity[j]]), sliver)
        neck, cavity = (middle + np.array([-0.5, 0.5]) * width for width in widths)
        shoulder = floor + sizes.neck_length[j]
        # The neck and the cavity share the lines of whichever is the narrower.
        breaks = np.unique([*neck, *cavity])
        is_sharp = (breaks >= neck[0]) & (breaks <= neck[1])
        lines = graded(breaks, *pairwise(np.where(is_sharp, corner, flat)))
        in_neck, in_cavity = (lines[(lines >= a) & (lines <= b)] for a, b in (neck, cavity))
        before = graded([faces[j], neck[0]], (at_faces[j], corner))
        after = graded([neck[1], faces[j + 1]], (corner, at_faces[j + 1]))
        grids += [
            (np.unique([*before, *in_neck, *after]), across[across <= floor]),
            (in_neck, graded([floor, shoulder], (corner, corner))),
            (in_cavity, graded([shoulder, shoulder + sizes.cavity_length[j]], (corner, flat))),
        ]
    return grids


def _steps(start: float, end: float, first: float, last: float, largest: float) -> Array:
    """Points from `start` to `end`, both exactly. Steps grow from at most `first` and `last`."""
    reach = min((end - start) / (2 if max(first, last) < np.inf else 1), largest)

    def offsets(smallest: float) -> Array:
        count = np.ceil(np.log(max(reach / smallest, 1)) / np.log(GROWTH))
        return np.array([0.0, *(reach / GROWTH ** np.arange(count, 0, -1))])

    low, high = start + offsets(first), end - offsets(last)[::-1]
    between = int(np.ceil((high[0] - low[-1]) / reach - 1e-9))
    return np.array([*low, *np.linspace(low[-1], high[0], between + 1)[1:-1], *high])


def triangulated(grids: list[Grid]) -> MeshTri:
    """One mesh, with two triangles in each box. Points that are exactly equal are one point."""
    meshes = [MeshTri.init_tensor(x, y) for x, y in grids]
    firsts = np.cumsum([0] + [mesh.nvertices for mesh in meshes[:-1]])
    triangles = np.hstack([mesh.t + first for mesh, first in zip(meshes, firsts, strict=True)])
    points, number = np.unique(np.hstack([mesh.p for mesh in meshes]), axis=1, return_inverse=True)
    return MeshTri(np.ascontiguousarray(points), np.ascontiguousarray(number.ravel()[triangles]))
