"""T, α and the lattice's bands by second methods, to check `homogenise` and `multipole`."""

import numpy as np
from numpy.polynomial import polynomial
from skfem import ElementTriP4, FacetBasis, Functional
from skfem.assembly.form.form import FormExtraParams

from gradedmeta._base.errors import ConvergenceError
from gradedmeta._base.types import Array
from gradedmeta._kinds.crystal.meshes import lattice_mesh, open_mesh
from gradedmeta._replication.planar.homogenise import HomogenisedCell, shift_below

_STRETCH = 1e-3  # the step in δ of the central difference for α


def band_curvature(cell: HomogenisedCell) -> float:
    """T from Bloch modes just inside the zone, with no use of U₁.

    (Ω² − Ω₀²) / (π − κ)² is found at three wavenumbers κ, and extrapolated to κ = π.
    """
    finest = cell.finest
    # The parabola gives way to the light line about γ²/2π from the edge.
    steps = 0.04 * cell.decay_rate**2 / (2 * np.pi) * np.arange(1, 4)
    shifts = shift_below(finest.eigenvalue) + finest.T * steps**2
    eigenvalues = [
        finest.quarter.bloch_eigenvalues(np.pi - step, shift)[0]
        for step, shift in zip(steps, shifts, strict=True)
    ]
    quotients = (np.array(eigenvalues) - finest.eigenvalue) / steps**2
    return float(polynomial.polyfit((steps / steps[0]) ** 2, quotients, 2)[0])


def stretch_response(cell: HomogenisedCell) -> float:
    """α = dΩ₀²/dδ by a central difference, from solving a taller and a shorter scatterer."""

    def eigenvalue(delta: float) -> float:
        """Ω₀² when the scatterer is stretched across the array by 1 / (1 − δ)."""
        quarter = open_mesh(cell.shape, cell.finest.density, cell.depth, stretch=1 / (1 - delta))
        return quarter.standing_wave(shift_below(cell.finest.eigenvalue))[0]

    return (eigenvalue(_STRETCH) - eigenvalue(-_STRETCH)) / (2 * _STRETCH)


def printed_alpha(cell: HomogenisedCell) -> float:
    """The paper's ∬((∂₂U₀)² − U₀ ∂₂²U₀) / ∬U₀², negated to match the sign of α here.

    By parts, the numerator is 2∬(∂₂U₀)² − ∮U₀ ∂₂U₀ n₂ ds, which needs no second derivative.
    """
    quarter, mode = cell.finest.quarter, cell.finest.mode

    def boundary_term(w: FormExtraParams) -> Array:
        """−U₀ ∂₂U₀ n₂ on the curved wall, per unit length of the straight grid's boundary."""
        # The derivatives of U₀, x and y along that boundary.
        du, dx, dy = (f.grad[0] * w.n[1] - f.grad[1] * w.n[0] for f in (w.u0, w.x1, w.x2))
        # ∇U₀ is tangential on a sound-hard wall, so walls parallel to an axis add nothing.
        return -w.u0 * du * dy * np.abs(dx) / (dx**2 + dy**2)

    walls, (x1, x2) = FacetBasis(quarter.grid, ElementTriP4(), intorder=30), quarter.nodes
    term = Functional(boundary_term).assemble(walls, u0=mode, x1=x1, x2=x2)
    return float(cell.finest.alpha + term / (mode @ quarter.mass @ mode))


def lattice_bands(radius: float, separation: float, phases: Array, count: int = 2) -> Array:
    """Ω of the lowest bands of the lattice of cylinders by finite elements: (phases, count).

    A phase is κ × separation, and lengths are in units of the spacing across the array.
    """
    previous = np.zeros((len(phases), count))
    for density in (2, 4, 8, 16):
        quarter = lattice_mesh(radius, separation, density)
        bands = np.sqrt([quarter.bloch_eigenvalues(phase, -1, count) for phase in phases])
        # The error falls like h⁸, so what is left is some 250 times less than the last change.
        if np.abs(bands - previous).max() < 1e-5 * bands.max():
            return bands
        previous = bands
    raise ConvergenceError(
        f"Finite elements do not settle for cylinders of radius {radius:g} at separation "
        f"{separation:g}."
    )
