"""A panel's outline made into one watertight solid to print, as an STL file in millimetres."""

import struct
from collections.abc import Sequence
from typing import Any

import numpy as np

from gradedmeta._base.errors import warn
from gradedmeta._base.types import Array

THINNEST = 0.45  # mm: one line of a 0.4 mm nozzle
WHICH_WAY_UP = (
    "Print it as it is saved, lying on a side wall: every slit then stands upright and needs no "
    "support, which could not be taken out. The upper side wall has to bridge the channels."
)
_DECIMALS = 3  # of a millimetre; an STL file's 32-bit numbers would merge corners that are closer
_FACET = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])


def stl_bytes(outlines: Sequence[Array], wall: float, width: float, pitches: int) -> bytes:
    """Copies of one pitch's outlines, stacked on a floor and extruded between two side walls.

    All arguments are in m. x runs into the panel, y across its slits, and z along them. The side
    walls are within the `width`. They and the floor are one `wall` thick, and hold the copies.
    """
    from manifold3d import CrossSection, Manifold

    loops = [np.round(1e3 * each, _DECIMALS) for each in outlines]
    (depth, pitch), wall, width = np.vstack(loops).max(axis=0), 1e3 * wall, 1e3 * width
    shifts = np.outer(np.arange(pitches), [0, pitch])
    copies = [np.round(each + shift, _DECIMALS) for shift in shifts for each in loops]
    section = CrossSection(copies) + CrossSection.square((depth, wall)).translate((0, -wall))
    _warn_of_thin_walls(section)
    low, high = np.reshape(section.bounds(), (2, 2))
    block = CrossSection.square(high - low).translate(low)
    # The air is cut out of a block, and reaches beyond its faces so that no skin is left over.
    air = (block.offset(1.0) - section).extrude(width - 2 * wall).translate((0, 0, wall))
    mesh = (Manifold.extrude(block, width) - air).translate((0, wall, 0)).to_mesh()
    corners = np.asarray(mesh.vert_properties)[np.asarray(mesh.tri_verts), :3]
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    facets = np.zeros(len(corners), _FACET)
    facets["normal"] = normals / np.maximum(np.linalg.norm(normals, axis=1, keepdims=True), 1e-30)
    facets["corners"] = corners
    header = struct.pack("<80sI", b"A slit panel from gradedmeta, in millimetres", len(facets))
    return header + facets.tobytes()


def _warn_of_thin_walls(section: Any) -> None:
    """A wall is too thin if it vanishes when the section is shrunk and grown again."""
    from manifold3d import JoinType

    half = THINNEST / 2 - 10.0**-_DECIMALS
    kept = section.offset(-half, JoinType.Miter).offset(half + 1e-6, JoinType.Miter)
    if lost := [piece for piece in (section - kept).decompose() if piece.area() > 1e-4]:
        left, bottom, right, top = max(lost, key=lambda piece: piece.area()).bounds()
        warn(
            f"walls under {THINNEST:g} mm are too thin to print with a 0.4 mm nozzle. The panel "
            f"has one at {(left + right) / 2:.1f} mm deep and {(bottom + top) / 2:.1f} mm across. "
            "A wall may be half the material's `wall`, so raise that."
        )
