"""Bloch modes of a cell with two mirror lines, from real matrices on one quarter of it."""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import ArpackError, LinearOperator, SuperLU, eigsh, splu
from skfem import BilinearForm

from gradedmeta._base.errors import ConvergenceError
from gradedmeta._base.types import Array
from gradedmeta._cells.planar.meshes import CellMesh


class Quarter:
    """−Δu = Ω²u, sound-hard on the scatterer, on the axis y = 0 and on the far boundary."""

    def __init__(self, mesh: CellMesh) -> None:
        self.mesh = mesh
        self.basis = mesh.basis()
        self.stiffness = BilinearForm(
            lambda u, v, _: u.grad[0] * v.grad[0] + u.grad[1] * v.grad[1]
        ).assemble(self.basis)
        self.mass = BilinearForm(lambda u, v, _: u * v).assemble(self.basis)
        x = mesh.nodes[0]
        self.on_centre = x < 1e-12  # the line through the scatterer
        self.on_side = x > x.max() - 1e-12  # the line midway to its neighbour

    def energy(self, field: Array) -> float:
        """∬|∇u|², by quadrature: on slender elements the stiffness matrix loses eight digits."""
        gradient = sum(
            field[dofs, None] * function.grad
            for dofs, (function,) in zip(self.basis.element_dofs, self.basis.basis, strict=True)
        )
        return float(np.sum(gradient**2 * self.basis.dx))

    def standing_wave(self, shift: float) -> tuple[float, Array]:
        """The anti-periodic mode, odd about the scatterer, whose Ω² is nearest `shift`."""
        free = ~self.on_centre
        mode = np.zeros(len(free))
        mode[free] = _nearest(self.stiffness[free][:, free], self.mass[free][:, free], shift)[0]
        return self._rayleigh_quotient(mode), mode / mode[np.argmax(np.abs(mode))]

    def bloch_eigenvalues(self, phase: float, shift: float, count: int = 1) -> Array:
        """The values of Ω² nearest `shift`, for modes that gain exp(i `phase`) over a period.

        A mode can be scaled so that u(−x) is the conjugate of u(x). It is then real on the centre
        line and a real multiple of exp(i phase / 2) on the side; the unknowns are its two parts.
        """
        identity = sparse.identity(len(self.on_side), format="csc")
        side, inner = identity[:, self.on_side], ~self.on_side
        parts = sparse.bmat(
            [
                [identity[:, inner], None, np.cos(phase / 2) * side],
                [None, identity[:, inner & ~self.on_centre], np.sin(phase / 2) * side],
            ],
            format="csr",
        )
        real, imaginary = parts[: len(inner)], parts[len(inner) :]
        stiffness, mass = (
            real.T @ matrix @ real + imaginary.T @ matrix @ imaginary
            for matrix in (self.stiffness, self.mass)
        )
        modes = _nearest(stiffness, mass, shift, count)
        return np.sort([self._rayleigh_quotient(real @ mode, imaginary @ mode) for mode in modes])

    def _rayleigh_quotient(self, *parts: Array) -> float:
        return float(sum(map(self.energy, parts)) / sum(u @ (self.mass @ u) for u in parts))


def factorise(matrix: sparse.spmatrix) -> SuperLU:
    """LU factors of a symmetric matrix, in an order that keeps them sparse."""
    return splu(
        matrix.tocsc(),
        permc_spec="MMD_AT_PLUS_A",
        diag_pivot_thresh=0.01,
        options={"SymmetricMode": True},
    )


def _nearest(
    stiffness: sparse.spmatrix, mass: sparse.spmatrix, shift: float, count: int = 1
) -> Array:
    """The eigenvectors nearest `shift`, one a row."""
    inverse = LinearOperator(mass.shape, factorise(stiffness - shift * mass).solve, dtype=float)
    # Fixed for repeatable bits, and irregular so that no mode is orthogonal to it.
    start = np.random.default_rng(0).uniform(size=mass.shape[0])
    try:
        _, vectors = eigsh(
            stiffness, count, mass, sigma=shift, OPinv=inverse, v0=start, ncv=10, tol=1e-9
        )
    except ArpackError as error:
        raise ConvergenceError(f"No cell mode was found near Ω² = {shift:g}: {error}") from error
    return vectors.T
