"""The same numbers by other routes, for validation."""

import numpy as np
from numpy.polynomial import polynomial
from skfem import ElementTriP4, FacetBasis, Functional
from skfem.assembly.form.form import FormExtraParams

from gradedmeta._base.errors import ConvergenceError
from gradedmeta._base.types import Array
from gradedmeta._cells.planar.bloch import Quarter
from gradedmeta._cells.planar.geometry import check_cylinders
from gradedmeta._cells.planar.homogenise import Cell, shift_below
from gradedmeta._cells.planar.meshes import lattice_mesh, open_mesh

_STRETCH = 1e-3


def band_curvature(cell: Cell) -> float:
    """T from Bloch modes just inside the zone, with no use of U₁."""
    finest = cell.finest
    # The parabola gives way to the light line about γ²/2π from the edge.
    steps = 0.04 * cell.decay_rate**2 / (2 * np.pi) * np.arange(1, 4)
    shift = shift_below(finest.eigenvalue) + finest.T * steps**2
    drops = [
        finest.quarter.bloch_eigenvalues(np.pi - step, below)[0] - finest.eigenvalue
        for step, below in zip(steps, shift, strict=True)
    ]
    return float(polynomial.polyfit((steps / steps[0]) ** 2, drops / steps**2, 2)[0])


def stretch_response(cell: Cell) -> float:
    """α from meshing and solving a taller and a shorter scatterer."""
    taller, shorter = (
        Quarter(
            open_mesh(cell.shape, cell.finest.density, cell.depth, stretch=1 / (1 - delta))
        ).standing_wave(shift_below(cell.finest.eigenvalue))[0]
        for delta in (_STRETCH, -_STRETCH)
    )
    return (taller - shorter) / (2 * _STRETCH)


def printed_alpha(cell: Cell) -> float:
    """The paper's ∬((∂₂U₀)² − U₀ ∂₂²U₀) / ∬U₀², negated to match the sign of α here.

    By parts, the numerator is 2∬(∂₂U₀)² − ∮U₀ ∂₂U₀ n₂ ds, which needs no second derivative.
    """
    finest = cell.finest
    mesh, mode = finest.quarter.mesh, finest.mode

    def boundary_term(w: FormExtraParams) -> Array:
        # ∇U₀ is tangential on a sound-hard wall, so walls parallel to an axis add nothing.
        du, dx, dy = (f.grad[0] * w.n[1] - f.grad[1] * w.n[0] for f in (w.u0, w.x1, w.x2))
        return -w.u0 * du * dy * np.abs(dx) / (dx**2 + dy**2)

    walls = FacetBasis(mesh.grid, ElementTriP4(), intorder=30)
    term = Functional(boundary_term).assemble(walls, u0=mode, x1=mesh.nodes[0], x2=mesh.nodes[1])
    return float(finest.alpha + term / (mode @ finest.quarter.mass @ mode))


def lattice_bands(radius: float, separation: float, phases: Array, count: int = 2) -> Array:
    """The lowest frequencies of the lattice of cylinders by finite elements, phase by band."""
    check_cylinders(radius, separation)
    previous = np.zeros((len(phases), count))
    for density in (2, 4, 8, 16):
        quarter = Quarter(lattice_mesh(radius, separation, density))
        bands = np.sqrt([quarter.bloch_eigenvalues(phase, -1, count) for phase in phases])
        # The error falls like h⁸, so what is left is some 250 times less than the last change.
        if np.abs(bands - previous).max() < 1e-5 * bands.max():
            return bands
        previous = bands
    raise ConvergenceError(
        f"Finite elements do not settle for cylinders of radius {radius:g} at separation "
        f"{separation:g}."
    )
