"""The standing wave U₀ at a band edge.

A state is the pair (u, Z c u'/ω), as in `layers`. The cell problems for U₀ and U₁ are those of
Craster, Kaplunov and Pichugin, "High-frequency homogenization for periodic media", Proc. R. Soc. A
466, 2341 (2010).
"""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gradedmeta._base.types import Array
from gradedmeta._kinds.layers.layers import Layers, apply, bloch_state, layer_matrices
from gradedmeta._waves.edges import Edge, require_open


def standing_wave(cell: Layers, edge: Edge) -> Array:
    """The state (2,) of U₀ at the cell's start, scaled so that ∫(Z/c) U₀² dx = ∫(Z/c) dx."""
    require_open(edge)
    state = bloch_state(cell, edge.omega0, at_edge=True)
    return state / np.sqrt(mean_product(cell, state, edge.omega0, state, edge.omega0))


def edge_amplitudes(cell: Layers, edge: Edge, states: NDArray, local_omega: Array) -> NDArray:
    """The multiple of U₀ in each stretched copy of the cell: ∫(Z/c) u U₀ dx / ∫(Z/c) U₀² dx.

    `states` (2, ...) holds the field u where each starts. Stretching a cell is the same as raising
    the frequency in the unstretched one, so `local_omega` (...) is ω times each one's stretch.
    """
    return mean_product(cell, states, local_omega, standing_wave(cell, edge), edge.omega0)


def mean_product(
    cell: Layers, first: NDArray, first_omega: ArrayLike, second: Array, second_omega: float
) -> NDArray:
    """∫(Z/c) u₁u₂ dx / ∫(Z/c) dx over the cell, in closed form, for two waves u₁ and u₂.

    Each is given by its state at the cell's start and its frequency. `second` is (2,). `first` may
    be (2, ...), with `first_omega` and the result then shaped (...).
    """
    weights = cell.impedance * cell.phases(1.0)  # Z d / c
    first_phases, second_phases = cell.phases(first_omega), cell.phases(second_omega)
    total = np.zeros(())
    for layer, impedance in enumerate(cell.impedance):
        first_phase, second_phase = first_phases[..., layer], second_phases[layer]
        first_half = layer_matrices(first_phase / 2, impedance)
        second_half = layer_matrices(second_phase / 2, impedance)

        # About the layer's middle each wave is a cosine plus a sine, and the cross terms vanish.
        first, second = apply(first_half, first), apply(second_half, second)
        cosines = first[0] * second[0]
        sines = first[1] * second[1] / impedance**2
        # The means over the layer of cos((k₁ − k₂) x) and cos((k₁ + k₂) x).
        slow = np.sinc((first_phase - second_phase) / (2 * np.pi))
        fast = np.sinc((first_phase + second_phase) / (2 * np.pi))
        total = total + weights[layer] * (cosines * (slow + fast) + sines * (slow - fast)) / 2

        first, second = apply(first_half, first), apply(second_half, second)
    return total / weights.sum()
