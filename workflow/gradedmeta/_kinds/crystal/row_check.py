"""A sonic crystal by finite elements, with no multipoles, lattice sums or chain, for validation."""

import numpy as np
from skfem import ElementTriP4, FacetBasis, LinearForm

from gradedmeta._base.types import Array
from gradedmeta._kinds.crystal.bloch import Quarter, response
from gradedmeta._kinds.crystal.meshes import lattice_mesh

_COSINES = 12  # in the flux through a face between two cells
_DENSITY = 6  # of the meshes


def crystal_by_elements(radii: Array, lengths: Array, k: float) -> tuple[float, float]:
    """R and T of one row in the middle of each cell, at the wavenumber k. The pitch is 1.

    The unknowns are the fluxes ∂p/∂x through the faces, and the equations say that p is continuous.
    """
    faces = len(lengths) + 1
    system = np.zeros((faces, _COSINES, faces, _COSINES), dtype=complex)
    for left, (radius, length) in enumerate(zip(radii, lengths, strict=True)):
        even, odd = _face_pressures(lattice_mesh(radius, length, _DENSITY), k)
        for face, other in ((left, left + 1), (left + 1, left)):
            system[face, :, face] += (odd + even) / 2
            system[face, :, other] += (odd - even) / 2
    outgoing = 1 / (1j * np.sqrt(k**2 - (2 * np.pi * np.arange(_COSINES)) ** 2 + 0j))
    for face in (0, -1):
        system[face, :, face] -= np.diag(outgoing)
    source = np.zeros(faces * _COSINES)
    source[0] = -2
    flux = np.linalg.solve(system.reshape(len(source), -1), source)
    reflected, through = 1 - flux[0] * outgoing[0], flux[-_COSINES] * outgoing[0]
    return float(abs(reflected) ** 2), float(abs(through) ** 2)


def _face_pressures(quarter: Quarter, k: float) -> list[Array]:
    """The pressure that each cosine of flux raises on a face, in an even and in an odd field."""
    helmholtz, loads = quarter.helmholtz(k**2), _loads(quarter)
    nowhere = np.zeros_like(quarter.on_centre)
    return [loads.T @ response(helmholtz, loads, fixed) for fixed in (nowhere, quarter.on_centre)]


def _loads(quarter: Quarter) -> Array:
    """∫ v cos(2πmy) dy along the face, for each shape function v and each normalised cosine."""
    facets = np.flatnonzero(quarter.on_side[quarter.grid.facets].all(axis=0))
    face = FacetBasis(quarter.grid, ElementTriP4(), facets=facets, intorder=30)
    y = face.interpolate(quarter.nodes[1])
    stretch = np.abs(y.grad[0] * face.normals[1] - y.grad[1] * face.normals[0])  # of the grid
    form, orders = LinearForm(lambda v, w: v * w.flux), np.arange(_COSINES)
    loads = [form.assemble(face, flux=stretch * np.cos(2 * np.pi * m * y)) for m in orders]
    return np.transpose(loads) * np.where(orders, 2, np.sqrt(2))
