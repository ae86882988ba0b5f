"""Quartic isoparametric triangles on a quarter of a cell, x ≥ 0 and y ≥ 0.

Every mesh is a tensor grid with one block cut out, bent into place. `density` is the number of
elements along each stretch of the grid, so doubling it halves them all.
"""

from collections.abc import Callable
from dataclasses import dataclass
from math import ceil

import numpy as np
from skfem import Basis, ElementTriP4, MeshTri

from gradedmeta._base.types import Array
from gradedmeta._kinds.crystal.bloch import Quarter
from gradedmeta._kinds.crystal.geometry import Comb, Shape, check_cylinders

_HEADROOM = 0.5  # between the scatterer and the flat layers of the far field
_CORNER_GRADING = 4  # the r^(2/3) field at a tooth's corner then costs h^(16/3), and not h^(4/3)


def open_mesh(shape: Shape, density: int, depth: float, stretch: float = 1) -> Quarter:
    """The mesh of a grating's or a comb's cell, out to `depth` periods beyond the scatterer's box.

    `stretch` makes the scatterer taller and keeps the number of elements, so that the error of the
    mesh drops out of a difference.
    """
    # Above the box the field only decays, so the layers of elements thicken geometrically.
    growth = np.log1p(depth / _HEADROOM)
    layers = _HEADROOM * np.expm1(np.linspace(0, growth, density * ceil(growth) + 1)[1:])
    top = stretch * shape.top
    if isinstance(shape, Comb):
        half_width = shape.width / 2
        x = _towards_corner(half_width, 0.5, density)
        y = _towards_corner(top, top + _HEADROOM, density)
        y = np.append(y, y[-1] + layers)
        return _bend(x, y, cut=lambda p: (p[0] < half_width) & (p[1] < top), place=lambda p: p)
    unstretched = _Ring(shape.along, shape.top, 0.5, shape.top + _HEADROOM)
    return _Ring(shape.along, top, 0.5, top + _HEADROOM).mesh(*unstretched.grid(density), layers)


def lattice_mesh(radius: float, separation: float, density: int) -> Quarter:
    """The mesh of a cell of the lattice of cylinders, `separation` along the array by 1 across."""
    check_cylinders(radius, separation)
    # A ring in a tall, narrow box is badly skewed, so such a cell is a square one and layers.
    box_height = separation / 2 if separation < 0.7 else 0.5
    ring = _Ring(radius, radius, separation / 2, box_height)
    rest = 0.5 - ring.height
    layers = np.linspace(0, rest, density * ceil(rest / 0.25) + 1)[1:]
    return ring.mesh(*ring.grid(density), layers)


@dataclass(frozen=True)
class _Ring:
    """The space between an ellipse and a box, in elliptic coordinates ρ + iθ.

    They are conformal, so the elements shrink by themselves at a sharp tip or a small scatterer.
    On the grid, u runs up the box's side from 0 to 1 and along its lid to 2; v runs from the
    ellipse at 0 to the box at 1, and then straight up from the lid.
    """

    along: float  # the ellipse's semi-axes
    across: float
    width: float  # of the quarter of the box
    height: float

    @property
    def _corner(self) -> complex:
        """ρ + iθ at the box's corner."""
        return complex(self._coordinates(self.width + 1j * self.height))

    def grid(self, density: int) -> tuple[Array, Array]:
        """The grid lines in u and in v, with `density` elements to each 0.6 of length or angle."""
        corner = self._corner
        on_side = density * ceil(max(corner.imag, self.height) / 0.6)
        on_lid = density * ceil(max(np.pi / 2 - corner.imag, self.width) / 0.6)
        outward = density * ceil(corner.real / 0.6)
        u = np.append(np.linspace(0, 1, on_side + 1), np.linspace(1, 2, on_lid + 1)[1:])
        return u, np.linspace(0, 1, outward + 1)

    def mesh(self, u: Array, v: Array, layers: Array) -> Quarter:
        """The mesh on these grid lines, with `layers` beyond the lid but not beyond the side."""
        v = np.append(v, 1 + layers)
        return _bend(u, v, cut=lambda p: (p[0] < 1) & (p[1] > 1), place=self._place)

    def _place(self, points: Array) -> Array:
        """The positions (x, y) in the cell of grid points (u, v). Both arrays are (2, points)."""
        u, v = points
        corner = self._corner.imag
        theta = np.interp(u, [0, 1, 2], [0, corner, np.pi / 2])
        # ρ on the box: that of the confocal ellipse which meets the side, or the lid, at this θ
        to_side = self._coordinates(self.width / np.cos(np.minimum(theta, corner)) + 0j)
        to_lid = self._coordinates(1j * self.height / np.sin(np.maximum(theta, corner)))
        rho = np.minimum(v, 1) * np.minimum(to_side.real, to_lid.real)
        x = (self.along * np.cosh(rho) + self.across * np.sinh(rho)) * np.cos(theta)
        y = (self.across * np.cosh(rho) + self.along * np.sinh(rho)) * np.sin(theta)
        return np.array([x, y + np.maximum(v - 1, 0)])

    def _coordinates(self, z: complex | np.ndarray) -> np.ndarray:
        """ρ + iθ of the point z = x + iy, with ρ = 0 on the ellipse.

        For the semi-axes a and b, this inverts z = a cosh(ρ + iθ) + b sinh(ρ + iθ).
        """
        root = np.sqrt(z**2 - self.along**2 + self.across**2)
        return np.log((z + root) / (self.along + self.across))


def _towards_corner(corner: float, end: float, density: int) -> Array:
    """Points from 0 to `end` that crowd in on `corner` from both sides."""
    offsets = np.linspace(0, 1, 2 * density + 1) ** _CORNER_GRADING
    return np.append(corner * (1 - offsets[::-1]), corner + (end - corner) * offsets[1:])


def _bend(
    u: Array, v: Array, cut: Callable[[Array], np.ndarray], place: Callable[[Array], Array]
) -> Quarter:
    """Triangles on the grid `u` by `v`, without those whose centre `cut` selects.

    `place` then moves every quartic node into the cell. Both functions take points (2, n).
    """
    grid = MeshTri.init_tensor(u, v).remove_elements(cut)
    straight_nodes = Basis(grid, ElementTriP4(), intorder=1).doflocs
    return Quarter(grid, place(straight_nodes))
