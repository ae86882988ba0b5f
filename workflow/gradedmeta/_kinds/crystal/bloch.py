"""Bloch modes of a cell with two mirror lines, from real matrices on one quarter of it.

Finite elements turn −Δu = Ω²u into K u = Ω² M u, with the stiffness matrix K = ∬∇φᵢ·∇φⱼ and the
mass matrix M = ∬φᵢφⱼ. The functions φ are from scikit-fem: Gustafsson and McBain, J. Open Source
Softw. 5, 2369 (2020). Ω = ω/c, in the inverse of the mesh's unit of length. A field is an array
(nodes,) of its values at the mesh's nodes.
"""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import ArpackError, LinearOperator, SuperLU, eigsh, splu
from skfem import Basis, ElementTriP4, MappingIsoparametric, MeshTri

from gradedmeta._base.errors import ConvergenceError
from gradedmeta._base.types import Array, Mask


class Quarter:
    """−Δu = Ω²u, sound-hard on the scatterer, on the axis y = 0 and on the far boundary."""

    def __init__(self, grid: MeshTri, nodes: Array) -> None:
        """Bend a straight `grid`, so that its quartic nodes lie at `nodes`: (2, nodes)."""
        self.grid, self.nodes = grid, nodes
        mapping = MappingIsoparametric(MeshTri(nodes, grid.t, elem=ElementTriP4), ElementTriP4())
        self.basis = Basis(grid, ElementTriP4(), mapping, intorder=9, disable_doflocs=True)
        functions = [each for (each,) in self.basis.basis]  # φ: (elements, quadrature points)
        self.stiffness = self._products(np.array([each.grad for each in functions]))
        self.mass = self._products(np.array(functions)[:, None])
        self.on_centre = nodes[0] < 1e-12  # the line through the scatterer
        self.on_side = nodes[0] > nodes[0].max() - 1e-12  # the line midway to its neighbour

    def _products(self, vectors: Array) -> sparse.csr_matrix:
        """The matrix ∬vᵢ·vⱼ, from v (functions, components, elements, quadrature points).

        One matrix product for each element is much quicker than scikit-fem's loop over i and j.
        """
        nodes = self.basis.element_dofs.T
        weighted = np.moveaxis(vectors * np.sqrt(self.basis.dx), 2, 0).reshape(*nodes.shape, -1)
        rows, columns = np.broadcast_arrays(nodes[:, :, None], nodes[:, None])
        entries = weighted @ weighted.swapaxes(1, 2)
        return sparse.csr_matrix((entries.ravel(), (rows.ravel(), columns.ravel())))

    def energy(self, field: Array) -> float:
        """∬|∇u|², by quadrature: on slender elements, uᵀKu would lose eight digits."""
        terms = zip(field[self.basis.element_dofs], self.basis.basis, strict=True)
        gradient = sum(values[:, None] * phi.grad for values, (phi,) in terms)
        return float(np.sum(gradient**2 * self.basis.dx))

    def helmholtz(self, omega_squared: float) -> sparse.csr_matrix:
        """K − Ω²M."""
        return self.stiffness - omega_squared * self.mass

    def standing_wave(self, shift: float) -> tuple[float, Array]:
        """Ω² and the field, with its peak at +1, of the antiperiodic mode nearest Ω² = `shift`.

        The mode is odd about the scatterer: u = 0 on the centre line, and ∂u/∂x = 0 on the side.
        """
        off_centre = sparse.identity(len(self.on_centre), format="csc")[:, ~self.on_centre]
        (eigenvalue,), ((mode,),) = self._modes([off_centre], shift)
        return float(eigenvalue), mode / mode[np.argmax(np.abs(mode))]

    def bloch_eigenvalues(self, phase: float, shift: float, count: int = 1) -> Array:
        """The `count` values of Ω² nearest `shift`, for modes that gain exp(i `phase`) in a period.

        A mode can be scaled so that u(−x) is the conjugate of u(x). It is then real on the centre
        line and a real multiple of exp(i phase / 2) on the side. So there are three groups of real
        unknowns: Re u off the side, Im u off both lines, and that multiple on the side.
        """
        identity = sparse.identity(len(self.on_side), format="csc")
        off_side = identity[:, ~self.on_side]
        off_both = identity[:, ~self.on_side & ~self.on_centre]
        side = identity[:, self.on_side]
        real = sparse.hstack([off_side, 0 * off_both, np.cos(phase / 2) * side])
        imaginary = sparse.hstack([0 * off_side, off_both, np.sin(phase / 2) * side])
        return np.sort(self._modes([real, imaginary], shift, count)[0])

    def _modes(
        self, parts: list[sparse.spmatrix], shift: float, count: int = 1
    ) -> tuple[Array, Array]:
        """The `count` values of Ω² nearest `shift`, and their fields: (count, parts, nodes).

        `parts` map the unknowns to Re u and, if u is complex, to Im u. ARPACK finds the modes by
        Lanczos iteration on (K − shift M)⁻¹ M. Then Ω² is Rayleigh's quotient, ∬|∇u|² / ∬|u|².
        """
        shifted, mass = (
            sum(part.T @ matrix @ part for part in parts)
            for matrix in (self.helmholtz(shift), self.mass)
        )
        unknowns = parts[0].shape[1]
        inverse = LinearOperator((unknowns, unknowns), _factorise(shifted).solve, dtype=float)
        # Fixed for repeatable bits, and irregular so that no mode is orthogonal to it.
        start = np.random.default_rng(0).uniform(size=unknowns)
        try:
            _, modes = eigsh(
                shifted, count, mass, sigma=0, OPinv=inverse, v0=start, ncv=4 + 2 * count, tol=1e-9
            )
        except ArpackError as error:
            raise ConvergenceError(
                f"No cell mode was found near Ω² = {shift:g}: {error}"
            ) from error
        fields = np.array([[part @ mode for part in parts] for mode in modes.T])
        energies = [sum(self.energy(u) for u in field) for field in fields]
        norms = [sum(u @ (self.mass @ u) for u in field) for field in fields]
        return np.divide(energies, norms), fields


def response(matrix: sparse.csr_matrix, load: Array, fixed: Mask) -> Array:
    """The u that is 0 on the `fixed` nodes, and solves matrix u = load on the others.

    Both u and `load` are (nodes,) or (nodes, loads).
    """
    field = np.zeros(load.shape)
    field[~fixed] = _factorise(matrix[~fixed][:, ~fixed]).solve(load[~fixed])
    return field


def _factorise(matrix: sparse.spmatrix) -> SuperLU:
    """LU factors of a symmetric matrix, in an order that keeps them sparse."""
    return splu(
        matrix.tocsc(),
        permc_spec="MMD_AT_PLUS_A",
        diag_pivot_thresh=0.01,
        panel_size=2,  # columns at a time. The default is meant for denser factors.
        options={"SymmetricMode": True},
    )
