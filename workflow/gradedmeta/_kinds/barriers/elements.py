"""A row of barriers by finite elements in the depth: the check on the chain.

The depth is meshed ever more finely towards each barrier's tip, and the elements' own eigenvectors
serve as the modes, exact along x. The horizontal flux at each node under each barrier is then found
from one dense system. No Bessel function, singular basis or S-matrix is used.
"""

import numpy as np
import skfem
from scipy.linalg import eigh
from skfem.models import laplace, mass

from gradedmeta._base.types import Array, Complex
from gradedmeta._kinds.barriers import DENSITY, GRAVITY

ACCURACY = 1e-5  # in R and T
_DEGREE, _LAYERS, _RATIO = 4, 7, 0.17


def barriers_by_elements(
    omega: float, depth: float, drafts: Array, widths: Array, dampings: Array, rigid: bool
) -> tuple[float, float]:
    """R and T. There is one more draft than widths and dampings, and all are in SI."""
    tips = 1 - drafts / depth  # heights and widths are in depths
    around = np.outer([-1, 1], _RATIO ** np.arange(1, _LAYERS + 1)).ravel()
    nodes = np.r_[np.linspace(0, 1, 6), tips, np.add.outer(tips, around).ravel()]
    nodes = np.unique(nodes[(nodes >= 0) & (nodes <= 1)].round(12))
    basis = skfem.Basis(skfem.MeshLine(nodes), skfem.ElementLinePp(_DEGREE))
    stiffness, inertia = (form.assemble(basis).toarray() for form in (laplace, mass))
    surface, deep = basis.nodal_dofs[0, -1], omega**2 * depth / GRAVITY
    stiffness[surface, surface] -= deep
    # Solved for 1/(k² + shift), so that rounding falls on the modes that decay at once.
    shift = 2 * (deep + deep**2)
    inverse, shapes = eigh(inertia, stiffness + shift * inertia)
    inverse = np.maximum(inverse, 1e-18)
    shapes, k = shapes / np.sqrt(inverse), np.sqrt(1 / inverse - shift + 0j)
    k[-1] *= -1  # the travelling mode, exp(−kx), then goes to the right

    is_open = [nodes[:-1] < tip - 1e-10 for tip in tips[: len(tips) - rigid]]
    gaps = [np.unique(basis.element_dofs[:, each]) for each in is_open]
    ones = np.isin(np.arange(basis.N), basis.nodal_dofs)  # the coefficients of a constant
    # The potential that the fluxes raise on the right of each gap, less that on its left, is 0.
    blocks = [[np.zeros((one.size, other.size), complex) for other in gaps] for one in gaps]
    for j in [0] if rigid else [0, len(gaps) - 1]:
        blocks[j][j] += shapes[gaps[j]] / k @ shapes[gaps[j]].T
    for chamber, (width, damping) in enumerate(zip(widths / depth, dampings, strict=True)):
        decay, turbine = np.exp(-k * width), 1j * damping / (DENSITY * omega)
        faces = range(chamber, min(chamber + 2, len(gaps)))
        for i, j in ((i, j) for i in faces for j in faces):
            by_mode = (1 + decay**2 if i == j else 2 * decay) / (k * (1 - decay**2))
            water = shapes[gaps[i]] * by_mode @ shapes[gaps[j]].T
            air = turbine * np.outer(ones[gaps[i]], ones[gaps[j]])
            blocks[i][j] += (water + air) * (1 if i == j else -1)
    first, last = shapes[gaps[0], -1], shapes[gaps[-1], -1]
    matrix: Complex = np.block(blocks)
    fluxes = np.linalg.solve(matrix, np.pad(-2 * first, (0, len(matrix) - first.size)))
    reflected = 1 + first @ fluxes[: first.size] / k[-1]
    transmitted = 0 if rigid else last @ fluxes[-last.size :] / k[-1]
    return abs(reflected) ** 2, abs(transmitted) ** 2
