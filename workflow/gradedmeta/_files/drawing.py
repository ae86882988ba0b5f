"""Closed outlines in millimetres: as a drawing for CAD or a cutter, or as a solid to print."""

import io
import struct
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from gradedmeta._base.arguments import whole_number
from gradedmeta._base.errors import InputError, naming, warn
from gradedmeta._base.prefixes import with_unit
from gradedmeta._base.types import Array
from gradedmeta._base.units import LENGTH, text_or_float
from gradedmeta._files.results import write_file

DECIMALS = 6  # of a millimetre
_WIDEST, _MOST_PITCHES = 3, 100
THINNEST = 0.45  # mm: one line of a 0.4 mm nozzle
WHICH_WAY_UP = (
    "Print it as it is saved, lying on a side wall: every slit then stands upright and needs no "
    "support, which could not be taken out. The upper side wall has to bridge the channels."
)
_STL_DECIMALS = 3  # an STL file's 32-bit numbers would merge corners that are closer
_FACET = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])


class Extrusion(NamedTuple):
    """The size of a solid: its width along the slits in m, and its number of channels."""

    width: float = 0.05
    pitches: int = 1


def as_extrusion(path: str | Path, wall: float, width: Any, pitches: Any) -> Extrusion:
    """Refuse a file whose ending names no format of drawing, and a size that it cannot have."""
    ending = Path(path).suffix.lower()
    if ending not in (".dxf", ".svg", ".stl"):
        raise InputError(f"{path}: a drawing's name must end in .dxf, .svg or .stl.")
    with naming("the solid's width or pitches"):
        size = Extrusion(LENGTH.in_si(text_or_float(width)), whole_number("pitches", pitches))
    if ending != ".stl" and size != Extrusion():
        raise InputError(
            f"{path} is the outline of one pitch. For a width or more pitches, use .stl."
        )
    if ending == ".stl" and not 2 * wall < size.width <= _WIDEST:
        raise InputError(
            f"a width of {with_unit(size.width, 'm', 3)} cannot be printed: it must be over its "
            f"two side walls, {with_unit(2 * wall, 'm', 3)}, and at most {_WIDEST} m. Add a unit, "
            "as in 50mm."
        )
    if not 1 <= size.pitches <= _MOST_PITCHES:
        raise InputError(f"pitches must be from 1 to {_MOST_PITCHES}, not {size.pitches}.")
    return size


def write_drawing(
    path: str | Path, outlines: Sequence[Array], wall: float, size: Extrusion
) -> None:
    """Write outlines, each (corners, 2) in metres, in the format that the file's ending names."""
    ending = Path(path).suffix.lower()
    data = stl_bytes(outlines, wall, *size) if ending == ".stl" else drawing_text(outlines, ending)
    write_file(path, data)


def drawing_text(outlines: Sequence[Array], ending: str) -> str:
    """The same as the text of a file, whose ending is ".dxf" or ".svg".

    The page runs from the origin to the outlines' furthest corner. For a panel that is one whole
    pitch with its channel, so pages that are stacked leave the channels open.
    """
    millimetres = [np.round(1e3 * outline, DECIMALS) + 0.0 for outline in outlines]  # no −0
    return _dxf(millimetres) if ending == ".dxf" else _svg(millimetres)


def _dxf(outlines: list[Array]) -> str:
    """One closed polyline for each outline, on the layer SOLID."""
    import ezdxf  # slow to import, and seldom needed

    # Otherwise each file holds the time and random identifiers, and no two builds are the same.
    options = ezdxf.options
    was_fixed = options.write_fixed_meta_data_for_testing
    options.write_fixed_meta_data_for_testing = True
    try:
        # R2000 is the oldest version that declares its units, so the most programs read it.
        document = ezdxf.new("R2000", units=ezdxf.units.MM)
        document.layers.add("SOLID")
        space = document.modelspace()
        for outline in outlines:
            space.add_lwpolyline(outline.tolist(), close=True, dxfattribs={"layer": "SOLID"})
        corners = np.vstack(outlines)
        low, high = corners.min(axis=0), corners.max(axis=0)
        space.reset_extents((*low, 0), (*high, 0))
        space.reset_limits((0, 0), tuple(high))
        # ezdxf copies no extents to the header if one of them is the origin.
        document.header["$EXTMIN"], document.header["$EXTMAX"] = (*low, 0), (*high, 0)
        document.set_modelspace_vport(1.1 * (high - low).max(), tuple((low + high) / 2))
        text = io.StringIO()
        document.write(text)
    finally:
        options.write_fixed_meta_data_for_testing = was_fixed
    return text.getvalue()


def _svg(outlines: list[Array]) -> str:
    """One filled path at true scale. SVG's y points down, so the outlines are turned over."""
    high = np.vstack(outlines).max(axis=0)
    width, height = (f"{size:.12g}" for size in high)
    loops = []
    for outline in outlines:
        placed = np.round([outline[:, 0], high[1] - outline[:, 1]], DECIMALS).T
        loops.append("M " + " L ".join(f"{x:.12g},{y:.12g}" for x, y in placed) + " Z")
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}mm" height="{height}mm" '
        f'viewBox="0 0 {width} {height}">\n'
        f'<path fill="black" fill-rule="evenodd" d="{" ".join(loops)}"/>\n</svg>\n'
    )


def stl_bytes(outlines: Sequence[Array], wall: float, width: float, pitches: int) -> bytes:
    """Copies of one pitch's outlines, stacked on a floor and extruded between two side walls.

    All arguments are in m. x runs into the panel, y across its slits, and z along them. The side
    walls are within the `width`. They and the floor are one `wall` thick, and hold the copies.
    """
    from manifold3d import CrossSection, Manifold

    loops = [np.round(1e3 * each, _STL_DECIMALS) for each in outlines]
    (depth, pitch), wall, width = np.vstack(loops).max(axis=0), 1e3 * wall, 1e3 * width
    shifts = np.outer(np.arange(pitches), [0, pitch])
    copies = [np.round(each + shift, _STL_DECIMALS) for shift in shifts for each in loops]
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

    half = THINNEST / 2 - 10.0**-_STL_DECIMALS
    kept = section.offset(-half, JoinType.Miter).offset(half + 1e-6, JoinType.Miter)
    if lost := [piece for piece in (section - kept).decompose() if piece.area() > 1e-4]:
        left, bottom, right, top = max(lost, key=lambda piece: piece.area()).bounds()
        warn(
            f"walls under {THINNEST:g} mm are too thin to print with a 0.4 mm nozzle. The panel "
            f"has one at {(left + right) / 2:.1f} mm deep and {(bottom + top) / 2:.1f} mm across. "
            "A wall may be half the material's `wall`, so raise that."
        )
