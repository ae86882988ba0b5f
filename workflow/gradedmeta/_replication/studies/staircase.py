"""The defect mode of the paper's graded two-phase medium, with no homogenisation.

u'' + Ω² (1 − ε² g(εξ))² u / c(ξ)² = 0, with g = 1 − sech². Staircases of uniform layers stand in
for the smooth grading. Their error is even in the step, so it is extrapolated away.
"""

from dataclasses import dataclass

import numpy as np

from gradedmeta._base.errors import ConvergenceError
from gradedmeta._base.types import Array
from gradedmeta._kinds.layers.edges import gap_limits
from gradedmeta._kinds.layers.layers import Layers
from gradedmeta._kinds.layers.trapped import Well
from gradedmeta._kinds.layers.two_phase import two_phase_cell
from gradedmeta._waves.edges import Edge, require_open

TOLERANCE = 1e-11
# Beyond |εξ| = 14 the grading is within 3e-12 of its limit, and is taken as flat.
_GRADED_RANGE = 14
_REFINEMENTS = 1, 2, 3, 4, 6, 8, 12, 16
_MAX_LAYERS = 2_000_000


@dataclass(frozen=True, eq=False)
class DefectMode:
    """Ω², the estimate of its relative error, samples of u, and the crests of |u| between them.

    The tallest crest is 1.
    """

    omega_squared: float
    error: float
    xi: Array
    u: Array
    crest_xi: Array
    crest_height: Array


def defect_mode(contrast: float, edge: Edge, epsilon: float) -> DefectMode | None:
    """The first mode below an upper `edge`, or None if the grading pushes it across the gap."""
    require_open(edge)
    cell = two_phase_cell(contrast)
    gap = gap_limits(cell, edge)
    cells = 2 * int(np.ceil(_GRADED_RANGE / epsilon / cell.length)) + 1
    # Steps of at most two radians, so that even the coarsest staircase opens no gap of its own.
    coarsest = np.ceil(cell.phases(edge.omega0 / (1 - epsilon**2)) / 2).astype(int)

    row: list[float] = []
    near = edge.omega0, np.inf
    for level, refinement in enumerate(_REFINEMENTS):
        if cells * refinement * coarsest.sum() > _MAX_LAYERS:
            break
        xi, layers, scales = _staircase(cell, coarsest * refinement, cells, epsilon)
        well = Well(layers, scales, edge, gap)
        omega = well.frequency(near=near)
        if omega is None:
            return None
        near = omega * (1 - epsilon**4 / 10), omega * (1 + epsilon**4 / 10)
        # Neville's scheme in the square of the step.
        previous, row = row, [omega**2]
        for coarser, estimate in zip(_REFINEMENTS[:level][::-1], previous, strict=True):
            row.append(row[-1] + (row[-1] - estimate) / ((refinement / coarser) ** 2 - 1))
        if level >= 2 and (error := abs(row[-1] / row[-2] - 1)) < TOLERANCE:
            states = well.states(omega)
            crest_xi, height = _crests(xi, layers, omega, states)
            u = states[0] * np.sign(states[0, np.abs(states[0]).argmax()]) / height.max()
            # The floor stands for rounding, and for the grading that was cut off.
            return DefectMode(row[-1], max(error, 1e-14), xi, u, crest_xi, height / height.max())
    raise ConvergenceError(
        f"The defect mode did not converge at contrast {contrast:g}, gap {edge.gap}, "
        f"epsilon {epsilon:g}."
    )


def _crests(xi: Array, layers: Layers, omega: float, states: Array) -> tuple[Array, Array]:
    """Where u' vanishes, and |u| there. Inside a layer u is a sinusoid."""
    turning = np.flatnonzero(states[1, :-1] * states[1, 1:] < 0)
    u, slope = states[0, turning], states[1, turning] / layers.impedance[turning]
    phase = np.arctan2(slope, u) % np.pi
    return xi[turning] + phase * layers.speed[turning] / omega, np.hypot(u, slope)


def _staircase(cell: Layers, steps: Array, cells: int, eps: float) -> tuple[Array, Layers, Array]:
    """Faces, layers and cell scales, with `steps` layers in each phase. ξ = 0 is mid-cell."""
    parent = np.repeat(np.arange(len(cell)), steps.astype(int))
    thickness = (cell.thickness / steps)[parent]
    ends = (np.arange(cells)[:, None] - cells / 2) * cell.length + np.cumsum(thickness)
    scale = 1 - (eps * np.tanh(eps * (ends - thickness / 2))) ** 2
    scale[[0, -1]] = 1 - eps**2
    speed = (cell.speed[parent] / scale).ravel()
    layers = Layers(np.tile(thickness, cells), speed, 1 / speed)
    return np.append(-cells / 2 * cell.length, ends), layers, scale.mean(axis=1)
