"""A sonic crystal's table of parts: where its rows stand, and how near they may come."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from gradedmeta._base.errors import InputError
from gradedmeta._base.prefixes import with_unit
from gradedmeta._base.types import Array, Columns
from gradedmeta._base.units import LENGTH
from gradedmeta._waves.capabilities import HasMirror
from gradedmeta._waves.kind import KNOWS_ALL, Layout, Outline
from gradedmeta._waves.parts import ROUNDED, Clearance, Column, EntryError, Given, Parts, given_or

RADII = (0.001, 0.49)  # in pitches
LONGEST_CELL = 50  # in pitches, for band edges
PITCHES_SHOWN = 3
_GRAZING = 1e-10  # relatively nearer to speed/pitch, rounding spoils the ninth decimal of R
# Nearer rows would need over 90 multipoles, or over 70 diffraction orders.
_CLOSEST_DIAMETERS = 1.02
_LEAST_CLEARANCE = 0.08  # of √(distance² − diameter²), in pitches


@dataclass(eq=False)
class CrystalRows(HasMirror):
    """The values of its `Parts` are cell_length, radius, offset and start.

    A row's offset is from the middle of its cell. The start is the device's first face.
    """

    radius: float
    pitch: float
    period: float
    speed: float
    rigid: bool = False
    impedance: float | None = None

    columns = (
        Column("row", role="counter", title="row"),
        Column("position", LENGTH, -1e9, 1e9, title="position"),
        Column("cell_length", LENGTH, 1e-12, 1e5, title="cell length"),
        Column("radius", LENGTH, 1e-13, 1e4),
        Column("pitch", LENGTH, 1e-12, 1e5, role="label"),
    )
    graded, rises = "cell_length", False
    knows = KNOWS_ALL
    most_cells = 2000
    is_sound = True

    def __post_init__(self) -> None:
        """Refuse a material whose own cylinders the multipoles cannot resolve."""
        if not RADII[0] <= round(self.radius / self.pitch, 12) <= RADII[1]:
            raise InputError(
                f"The cylinders' radius is {self.radius / self.pitch:.4g} of their pitch, outside "
                f"the supported range of {RADII[0]} to {RADII[1]}. Change the radius or the pitch."
            )
        self.smallest_factor = float(self._nearest(np.array(2 * self.radius))) / self.period
        self.span = (0.0, 2 * np.pi * self.speed / self.pitch * (1 - _GRAZING))
        if not self.smallest_factor < 1:
            raise InputError(
                f"The crystal's rows are too close: cylinders of this radius and pitch need a cell "
                f"of at least {self.smallest_factor * self.period:.4g} m, and one is "
                f"{self.period:.4g} m long. Use a longer period or a smaller radius."
            )

    def _nearest(self, touching: NDArray) -> NDArray:
        """The least distance between two rows whose cylinders would touch at this one."""
        by_multipoles = _CLOSEST_DIAMETERS * touching
        by_orders = np.sqrt(touching**2 + (_LEAST_CLEARANCE * self.pitch) ** 2)
        return np.where(by_multipoles.real > by_orders.real, by_multipoles, by_orders) * (1 - 1e-12)

    def parts(self, count: int, given: Given) -> Parts:
        """A row stands in the middle of its cell. Given positions alone, cells meet halfway.

        The device then reaches half a period beyond its first row and its last.
        """
        pitch = given_or(given, "pitch", self.pitch, count)
        if (is_other := np.abs(pitch / self.pitch - 1) > 1e-6).any():
            problem = (
                f"all rows must have the material's pitch of {with_unit(self.pitch, 'm', 4)}, or "
                "the crystal would not repeat across the wave; change it in the material"
            )
            raise EntryError(int(is_other.argmax()), "pitch", problem)
        lengths = given_or(given, "cell_length", self.period, count)
        offset = start = np.zeros((count, 1))
        if "position" in given and "cell_length" not in given:
            x = given["position"]
            first, last = x[:1] - self.period / 2, x[-1:] + self.period / 2
            faces = np.vstack([first, (x[1:] + x[:-1]) / 2, last])
            lengths, offset = np.diff(faces, axis=0), x - (faces[1:] + faces[:-1]) / 2
            start = np.broadcast_to(first, x.shape)
        radius = given_or(given, "radius", self.radius, count)
        return Parts({"cell_length": lengths, "offset": offset, "start": start, "radius": radius})

    def table(self, parts: Parts) -> Columns:
        """Cell lengths are listed only if they fix the positions: from 0, each row in a middle."""
        positions, pitches = self.layout(parts).positions, np.full((len(parts), 1), self.pitch)
        table = super().table(parts.replaced({"position": positions, "pitch": pitches}))
        if np.abs([parts["offset"], parts["start"]]).max() > 1e-12 * self.period:
            del table["cell_length_m"]
        return table

    def _neighbours(self, parts: Parts) -> tuple[NDArray, NDArray]:
        """For each row and the next: their distance, and the sum of their radii.

        The last row faces its own image in a wall, or else nothing, which is as good as far away.
        """
        halves, radius = np.broadcast_arrays(parts["cell_length"] / 2, parts["radius"])
        before, after = halves + parts["offset"], halves - parts["offset"]
        last = 2 * after[-1:] if self.rigid else 0 * after[-1:] + LONGEST_CELL * self.pitch
        distances = np.vstack([after[:-1] + before[1:], last])
        return distances, radius + np.vstack([radius[1:], radius[-1:]])

    def clearances(self, parts: Parts) -> list[Clearance]:
        """Cylinders keep clear of those in their own row, in the next, and of a wall."""
        distances, touching = self._neighbours(parts)
        radius, slack = parts["radius"], 1e-12 * self.pitch
        supported = f"it must be from {RADII[0]} to {RADII[1]} of the pitch"
        return [
            Clearance("radius", radius - RADII[0] * self.pitch + slack, supported),
            Clearance("radius", RADII[1] * self.pitch - radius + slack, supported),
            Clearance(
                "position" if parts["offset"].any() else "cell_length",
                distances - self._nearest(touching),
                "these cylinders overlap or nearly touch the next row, or the wall; move them "
                "apart, or use a smaller radius",
                rounding=min(ROUNDED, 0.005 * float(touching.real.min())),
            ),
        ]

    def toleranced(self, parts: Parts) -> dict[str, Array | float]:
        """A maker gets the cells' lengths wrong. Two cells share the room between their rows."""
        room = self.clearances(parts)[-1].room
        room_before = np.vstack([np.full_like(room[:1], np.inf), room[:-1]])
        return {"cell_length": np.maximum(parts["cell_length"] - np.minimum(room, room_before), 0)}

    def layout(self, parts: Parts) -> Layout:
        """The positions are those of the rows."""
        lengths, start = parts["cell_length"], parts["start"][0]
        middles = start + np.cumsum(lengths, axis=0) - lengths / 2
        return Layout(middles + parts["offset"], lengths, start)

    def mirrored(self, parts: Parts) -> Parts:
        """A row keeps its distance from the faces of its cell."""
        return parts.flipped().replaced({"offset": -parts["offset"][::-1]})

    def outlines(self, parts: Parts) -> list[Outline]:
        """A few cylinders of each row."""
        across = (np.arange(PITCHES_SHOWN) - (PITCHES_SHOWN - 1) / 2) * self.pitch
        x, y = (axis.ravel() for axis in np.meshgrid(self.layout(parts).positions[:, 0], across))
        diameters = np.tile(2 * parts["radius"][:, 0], PITCHES_SHOWN)
        return [Outline("cylinder", "disc", x, y, diameters, diameters)]
