"""Ω₀, T and α at the top of a grating's or a comb's first Rayleigh–Bloch band.

With period 1, Ω² ≈ Ω₀² + T (κ − π)² + α δ when the cell is stretched across by 1 / (1 − δ).
All are dimensionless: Ω = ω × period / c. ∂₁ is along the array and ∂₂ across it.

The method is high-frequency homogenisation, as in Antonakakis, Craster, Guenneau and Skelton, "An
asymptotic theory for waves guided by diffraction gratings or along microstructured surfaces",
Proc. R. Soc. A 470, 20130467 (2014).
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from skfem import Functional, LinearForm

from gradedmeta._base.errors import ConvergenceError, InputError
from gradedmeta._base.types import Array
from gradedmeta._kinds.crystal.bloch import Quarter, response
from gradedmeta._kinds.crystal.geometry import Shape
from gradedmeta._kinds.crystal.meshes import open_mesh

TOLERANCE = 1e-4
LONGEST_DECAY = 100.0  # periods; a mode that reaches further is not told apart from a plane wave
_DECAY_LENGTHS = 12  # cutting the domain there changes T by about 12² exp(−24)
_DENSITIES = (1, 2, 4, 8)


@dataclass(frozen=True)
class CellSolution:
    """The standing wave U₀ and the coefficients that one mesh gives."""

    density: int
    quarter: Quarter
    mode: Array  # U₀ at the nodes, with its peak at +1
    eigenvalue: float  # Ω₀²
    T: float
    alpha: float

    @property
    def coefficients(self) -> Array:
        """Ω₀, T and α."""
        return np.array([np.sqrt(self.eigenvalue), self.T, self.alpha])


@dataclass(frozen=True)
class HomogenisedCell:
    """A cell solved on ever finer meshes. The last one meets the tolerance."""

    shape: Shape
    depth: float
    coarse: CellSolution  # on the last mesh but one
    finest: CellSolution
    error: float  # the largest relative change of Ω₀, T or α between those two
    order: float  # the measured p, where that change falls like hᵖ

    @property
    def decay_rate(self) -> float:
        """γ, where U₀ falls off like exp(−γ|y|)."""
        return float(np.sqrt(np.pi**2 - self.finest.eigenvalue))


def homogenise(shape: Shape, tolerance: float = TOLERANCE) -> HomogenisedCell:
    """Solve the cell, halving the elements until Ω₀, T and α all settle to `tolerance`."""
    depth, estimate = _size_domain(shape)
    solutions = (solve(shape, density, depth, estimate) for density in _DENSITIES)
    changes = []
    for coarse, fine in pairwise(solutions):
        changes.append(float(np.abs(coarse.coefficients / fine.coefficients - 1).max()))
        if len(changes) < 2:  # too few to measure the order
            continue
        error, order = changes[-1], float(np.log2(changes[-2] / changes[-1]))
        # The last change bounds the error only if the changes at least halve each time.
        if error <= (tolerance if order > 1 else 0.01 * tolerance):
            return HomogenisedCell(shape, depth, coarse, fine, error, order)
    raise ConvergenceError(
        f"Ω₀, T and α of {shape} have not settled to {tolerance:g} on the finest mesh: they "
        f"change by {error:.1e}, at order {order:.1f}."
    )


def solve(shape: Shape, density: int, depth: float, estimate: float) -> CellSolution:
    """Solve the cell problems on the mesh of this `density` and `depth`, given a rough Ω₀².

    (Δ + Ω₀²) U₀ = 0,         with ∂ₙU₀ = 0 on the scatterer;
    (Δ + Ω₀²) U₁ = −2 ∂₁U₀,   with ∂ₙU₁ = −n₁U₀ on it;
    T = ∬(U₀² + U₀ ∂₁U₁ − U₁ ∂₁U₀) / ∬U₀²,   α = −2 ∬(∂₂U₀)² / ∬U₀².
    """
    quarter = open_mesh(shape, density, depth)
    eigenvalue, mode = quarter.standing_wave(shift_below(estimate))
    field = quarter.basis.interpolate(mode)
    norm = mode @ quarter.mass @ mode

    # The corrector U₁ is even about the scatterer, so it vanishes on the side. U₀ does not, and so
    # the system is regular although Ω₀² is an eigenvalue.
    source = LinearForm(lambda v, w: w.u0.grad[0] * v - w.u0 * v.grad[0])
    load = source.assemble(quarter.basis, u0=field)
    corrector = response(quarter.helmholtz(eigenvalue), load, quarter.on_side)

    # T = 1 − load·U₁ / ∬U₀². The residual is zero but for rounding in U₁, which it cancels.
    action = quarter.energy(corrector) - eigenvalue * corrector @ quarter.mass @ corrector
    residual = load @ corrector - action
    T = 1 - (load @ corrector + residual) / norm
    across = Functional(lambda w: w.u0.grad[1] ** 2).assemble(quarter.basis, u0=field)
    alpha = -2 * across / norm
    return CellSolution(density, quarter, mode, eigenvalue, float(T), float(alpha))


def shift_below(eigenvalue: float) -> float:
    """A shift just under a guided mode's Ω², and so far nearer to it than to any other."""
    return eigenvalue - 0.05 * min(eigenvalue, np.pi**2 - eigenvalue)


def band(cell: HomogenisedCell, wavenumbers: Array) -> Array:
    """Ω of the first Rayleigh–Bloch band at each of the `wavenumbers` κ, which fall from π."""
    # The mode spreads without limit as κ falls. This depth holds Ω² to 1e-6 even so.
    quarter = open_mesh(cell.shape, cell.finest.density // 2, max(cell.depth, 1000))
    binding = cell.decay_rate**2
    eigenvalues = []
    for kappa in wavenumbers:
        # κ² − Ω² shrinks with κ, so its last value puts the shift under the band.
        eigenvalues.append(quarter.bloch_eigenvalues(kappa, kappa**2 - 1.05 * binding)[0])
        binding = max(kappa**2 - eigenvalues[-1], 1e-6)
    return np.sqrt(eigenvalues)


def _size_domain(shape: Shape) -> tuple[float, float]:
    """A depth that holds enough of the mode's decay lengths, and a rough Ω₀².

    A sound-hard lid that is too near lowers Ω₀², so each pass underestimates the decay length.
    """
    depth, shift = float(_DECAY_LENGTHS), 0.0
    while True:
        eigenvalue, _ = open_mesh(shape, 2, depth).standing_wave(shift)
        if np.pi**2 - eigenvalue < LONGEST_DECAY**-2:
            raise InputError(
                f"{shape} has no guided mode that decays within {LONGEST_DECAY:g} periods of the "
                "array: it scatters too weakly. Make it reach further across the array."
            )
        needed = _DECAY_LENGTHS / float(np.sqrt(np.pi**2 - eigenvalue))
        if needed <= depth:
            return needed, eigenvalue
        depth, shift = 1.5 * needed, shift_below(eigenvalue)
