"""A slit panel by finite elements, on the geometry that is drawn.

The pressure obeys Helmholtz's equation, with the boundary-layer condition of Berggren, Bernland
and Noreland (J. Comput. Phys. 371, 2018) on every wall. For every test function q,

    ∫ (∇p·∇q − k² p q) dA − ∫walls (ℓv ∂p/∂s ∂q/∂s + ℓt k² p q) ds − ∫ends q ∂p/∂n ds = 0,

where ℓv and ℓt are the air's viscous and thermal lengths. The field repeats across the pitch. At
the ends of the mesh each Floquet order m leaves with its own wavenumber, √(k² − (2πm/pitch)²).
"""

from typing import Any, NamedTuple

import numpy as np
from scipy import sparse
from skfem import Basis, ElementTriP3, FacetBasis, MeshTri
from skfem.models.poisson import laplace, mass

from gradedmeta._base.errors import InputError, warn
from gradedmeta._base.memory import free_memory
from gradedmeta._base.progress import Progress, no_progress
from gradedmeta._base.types import Array, Mask
from gradedmeta._kinds.channel.air import THINNEST, Air
from gradedmeta._kinds.channel.geometry import SAME, Dimensions, Frame
from gradedmeta._kinds.channel.mesh import air_grids, triangulated
from gradedmeta._kinds.channel.reduced import SAMPLE, Reduced, expanded

ORDERS = 3  # a higher one fades by exp(−4π) on its way to the mesh's end and back
MOST_TRIANGLES = 100_000  # they grow as the cells times the number of different channel widths
_BYTES_PER_TRIANGLE, _BYTES_BESIDES = 45e3, 2e8  # of address space, measured, with a margin


class PanelWaves(NamedTuple):
    """For a unit wave. The last axis counts the frequencies."""

    reflectance: Array
    transmittance: Array
    response: Array  # (cells, frequencies): the mean of |p|² over the back of each cavity
    absorbed: Array  # (cells, frequencies): the heat in each cell's walls, over the incident power


class _Samples(NamedTuple):
    """The quadrature points on some sides of the mesh, and sparse maps from unknowns to them."""

    x: Array
    y: Array
    ds: Array
    value: Any
    slope: Any  # along the side


def solve_panel(
    sizes: Dimensions, frame: Frame, air: Air, omega: Array, progress: Progress = no_progress
) -> PanelWaves:
    """The panel at each `omega` below 2πc/pitch, in rad/s."""
    _warn_of_thick_layers(sizes, air, omega)
    omega, asked = np.unique(omega, return_inverse=True)
    k = omega / air.speed
    mesh = affordable_mesh(sizes, frame, air, omega[-1])
    basis = Basis(mesh, ElementTriP3())
    repeat = _periodic(basis, frame.pitch)
    walls, ends = _boundaries(basis, repeat, frame, len(sizes.channel))

    viscous, thermal = air.viscous_length(omega), air.thermal_length(omega) * k**2
    terms = [
        (repeat.T @ laplace.assemble(basis) @ repeat, np.ones(k.size)),
        (repeat.T @ mass.assemble(basis) @ repeat, -(k**2)),
        (walls.slope.T @ sparse.diags(walls.ds) @ walls.slope, -viscous),
        (walls.value.T @ sparse.diags(walls.ds) @ walls.value, -thermal),
    ]
    for order in range(ORDERS + 1):
        across = 2 * np.pi * order / frame.pitch
        shapes = sparse.vstack([_harmonics(end, across) for end in ends])
        norm = frame.pitch / (2 if order else 1)
        terms.append((shapes.T @ shapes / norm, -1j * np.sqrt(k**2 - across**2 + 0j)))
    means = np.array([end.ds @ end.value for end in ends]) / frame.pitch
    matrices, coefficients = zip(*terms, strict=True)
    system = Reduced([matrix.tocsr() for matrix in matrices], np.array(coefficients), means[0])
    load = -2j * k * frame.pitch  # a unit wave's, over the system's
    weights = system.solve(progress=progress) * load
    vectors = np.ascontiguousarray(system.basis.T)

    in_cell, at_back = _places(walls, sizes, frame)
    on_walls, along_walls = walls.value @ vectors, walls.slope @ vectors
    response, absorbed = np.empty((2, len(sizes.channel), k.size))
    for block in np.array_split(np.arange(k.size), -(-k.size // SAMPLE)):  # to save memory
        pressure = np.abs(expanded(on_walls, weights[:, block])) ** 2
        flow = np.abs(expanded(along_walls, weights[:, block])) ** 2
        heat = viscous.imag[block] * flow + thermal.imag[block] * pressure
        response[:, block] = (at_back * walls.ds) @ pressure / (at_back @ walls.ds)[:, None]
        absorbed[:, block] = (in_cell * walls.ds) @ heat / (k[block] * frame.pitch)
    plane = expanded(means @ vectors, weights)
    return PanelWaves(
        np.abs(plane[0, asked] - 1) ** 2,
        np.zeros(asked.size) if frame.rigid else np.abs(plane[1, asked]) ** 2,
        response[:, asked],
        absorbed[:, asked],
    )


def affordable_mesh(sizes: Dimensions, frame: Frame, air: Air, highest: float) -> MeshTri:
    """The mesh for frequencies up to `highest`, in rad/s. One too large to solve is refused."""
    narrowest = min(sizes.channel.min(), sizes.neck.min())
    corner = min(3 * float(air.viscous_layer(highest)) or np.inf, narrowest / 5)
    largest = min(2 * np.pi * air.speed / highest / 12, frame.pitch / 4)
    free = free_memory()
    most = int(min(MOST_TRIANGLES, max(free - _BYTES_BESIDES, 0) / _BYTES_PER_TRIANGLE))
    grids = air_grids(sizes, frame, corner, largest)
    if sum(2 * (x.size - 1) * (y.size - 1) for x, y in grids) <= most:
        return triangulated(grids)
    limit = f"all that fit in the {free / 1e9:.2g} GB of memory that is free"
    raise InputError(
        f"this panel of {len(sizes.channel)} cells needs over {most:,} finite elements, which is "
        f"{limit if most < MOST_TRIANGLES else 'their limit'}. Leave out the check and trust the "
        "quick model, or use fewer cells. Each different channel width refines the whole mesh, so "
        "cells that share a few widths need far less."
    )


def _warn_of_thick_layers(sizes: Dimensions, air: Air, omega: Array) -> None:
    """Warn where the walls' condition fails."""
    narrowest = min(values.min() for values in (sizes.channel, sizes.neck, sizes.cavity))
    layer = air.viscous_layer(omega.min())
    if narrowest < THINNEST * layer:
        warn(
            f"The finite elements assume thin boundary layers, but at {omega.min() / 2 / np.pi:.4g}"
            f" Hz a slit of {1e3 * narrowest:.3g} mm is only {narrowest / layer:.2g} layers wide. "
            f"Under {THINNEST:g} they misjudge its loss."
        )


def _periodic(basis: Basis, pitch: float) -> Any:
    """The sparse map from the unknowns to all nodes: a node at y = pitch copies that at y = 0."""
    x, y = basis.doflocs
    top, bottom = np.flatnonzero(np.abs(y - pitch) < SAME), np.flatnonzero(np.abs(y) < SAME)
    source = np.arange(basis.N)
    source[top] = bottom[np.abs(x[top, None] - x[bottom]).argmin(axis=1)]
    # Neighbours get nearby numbers, so that a sparse product finds them in the processor's cache.
    _, unknown = np.unique((x + 1j * y)[source], return_inverse=True)
    return sparse.csr_matrix((np.ones(basis.N), (np.arange(basis.N), unknown)))


def _boundaries(
    basis: Basis, repeat: Any, frame: Frame, cells: int
) -> tuple[_Samples, list[_Samples]]:
    """The walls, and the open ends of the mesh: the front, and the back if there is one."""
    mesh = basis.mesh
    sides = mesh.boundary_facets()
    x = mesh.p[0, mesh.facets[:, sides]].mean(axis=0)

    def sampled(chosen: Mask) -> _Samples:
        on = FacetBasis(mesh, basis.elem, facets=sides[chosen], intorder=7)
        rows = np.tile(np.arange(on.dx.size), on.Nbfun)
        columns = np.repeat(on.element_dofs, on.dx.shape[1])
        nx, ny = np.asarray(on.normals)
        values = [np.asarray(shape) for (shape,) in on.basis]
        slopes = [nx * shape.grad[1] - ny * shape.grad[0] for (shape,) in on.basis]
        value, slope = (
            sparse.csr_matrix((np.ravel(entries), (rows, columns)), (on.dx.size, basis.N)) @ repeat
            for entries in (values, slopes)
        )
        at_x, at_y = np.asarray(on.global_coordinates()).reshape(2, -1)
        return _Samples(at_x, at_y, on.dx.ravel(), value, slope)

    ends = [x == x.min()] if frame.rigid else [x == x.min(), x == x.max()]
    return sampled((x > -SAME) & (x < cells * frame.period + SAME)), list(map(sampled, ends))


def _harmonics(end: _Samples, wavenumber: float) -> Any:
    """∫ p cos(wavenumber y) dy and the same with the sine, as a sparse (2, unknowns)."""
    waves = np.array([np.cos(wavenumber * end.y), np.sin(wavenumber * end.y)])
    return sparse.csr_matrix(waves * end.ds) @ end.value


def _places(walls: _Samples, sizes: Dimensions, frame: Frame) -> tuple[Mask, Mask]:
    """Which points of the walls are in each cell, and at its cavity's back: (cells, points).

    A step in the channel belongs to the wider cell, whose air touches it.
    """
    last = len(sizes.channel) - 1
    before, after = (
        np.clip((walls.x + shift) // frame.period, 0, last).astype(int) for shift in (-SAME, SAME)
    )
    cell = np.where(sizes.channel[after] > sizes.channel[before], after, before)
    in_cell = cell == np.arange(last + 1)[:, None]
    highest = np.where(in_cell & (before == after) & (walls.x > SAME), walls.y, 0)
    highest[-1, walls.x > (last + 1) * frame.period - SAME] = 0
    return in_cell, highest > highest.max(axis=1, keepdims=True) - SAME
