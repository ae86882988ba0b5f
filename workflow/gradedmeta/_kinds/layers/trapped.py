"""Modes trapped in a graded stack whose end cells repeat for ever outside it.

They are found by shooting. From each end, the Bloch wave that decays outward is carried into the
stack; at a mode's frequency the two shots are multiples of each other. The Prüfer angle, arctan2
of the state (u, Z c u'/ω), counts the nodes on the way, so each mode is the one root of a rising
function. See Pryce, Numerical Solution of Sturm–Liouville Problems (1993).
"""

from functools import cache, partial

import numpy as np
from numpy.typing import NDArray
from scipy.linalg.blas import dtbsv
from scipy.optimize import brentq

from gradedmeta._base.errors import ConvergenceError
from gradedmeta._base.types import Array
from gradedmeta._kinds.layers.cell_problem import edge_amplitudes
from gradedmeta._kinds.layers.edges import gap_limits
from gradedmeta._kinds.layers.layers import Layers, bloch_state, layer_matrices, whole_turns
from gradedmeta._waves.edges import CLOSED_WIDTH, Edge, require_open

# The largest angle allowed between the two halves of a mode where they are joined.
_JOIN_TOLERANCE = 1e-6
_RUN, _RANGE = 2048, 1e200  # a state is rescaled after so many layers, or a change of this size
_ANYWHERE = 0.0, np.inf


def stretched(cell: Layers, scales: Array) -> Layers:
    """A copy of the cell for each scale, with its thicknesses multiplied by that."""
    speed, impedance = np.tile([cell.speed, cell.impedance], scales.size)
    return Layers(np.outer(scales, cell.thickness).ravel(), speed, impedance)


def trapped_mode(
    cell: Layers, scales: Array, edge: Edge, order: int = 0
) -> tuple[float, Array] | None:
    """ω and the envelope, (cells,) with a peak of 1, of the mode that detaches from `edge`.

    It is the fundamental, or the overtone with `order` nodes.
    None if that mode is not inside the gap of both end cells. Either the `stretched` stack has no
    well for it, or one so deep that the mode has crossed the gap and leaks into the next band.
    """
    require_open(edge)
    well = Well(stretched(cell, scales), scales, edge, gap_limits(cell, edge))
    if (omega := well.frequency(order)) is None:
        return None
    states = well.states(omega)
    envelope = edge_amplitudes(cell, edge, states[:, : -1 : len(cell)], omega * scales)
    envelope *= edge.parity ** np.arange(scales.size)  # U₀ itself alternates at an odd gap
    return omega, envelope / envelope[np.abs(envelope).argmax()]


class Well:
    """The shooting problem of one graded stack. Pairs of attributes are (left end, right end)."""

    def __init__(self, layers: Layers, scales: Array, edge: Edge, gap: tuple[float, float]) -> None:
        """Set up for cells with equally many `layers`, one for each entry of `scales`.

        `edge` and `gap`, its (lowest, highest) ω, are those of the unscaled cell. A cell's own
        frequencies are these divided by its scale; only the two end cells must obey that exactly.
        """
        per_cell = len(layers) // scales.size
        self.impedance = layers.typical_impedance
        # +1 where modes come down from the band above, −1 where they rise from the band below.
        self.side = 1 if edge.side == "upper" else -1
        self.half_turns = edge.gap * scales.size  # of the Prüfer angle of U₀, over the whole stack
        self.layers_from_end = layers, layers[::-1]
        self.end_cells = [inward[:per_cell] for inward in self.layers_from_end]
        wave = bloch_state(self.end_cells[0], edge.omega0 / scales[0], at_edge=True)
        self.edge_waves = wave, _mirrored(wave)
        # The count is right wherever the shots meet; in the deepest cell it is also smooth.
        meeting = per_cell * int(np.argmax(self.side * scales))
        self.layers_to_meeting = meeting, len(layers) - meeting
        # The gap that both end cells share. At an edge, rounding would decide which wave decays.
        end_scales = scales[[0, -1]]
        self.lowest = gap[0] / end_scales.min() * (1 + CLOSED_WIDTH)
        self.highest = gap[1] / end_scales.max() * (1 - CLOSED_WIDTH)

    def frequency(self, order: int = 0, near: tuple[float, float] = _ANYWHERE) -> float | None:
        """ω of the mode whose envelope has `order` nodes, or None if it is not in the gap.

        A range of ω `near` it is searched first, which only saves time.
        """
        # Cached, since Brent's method asks again for both ends of the bracket.
        excess = cache(partial(self._excess_angle, half_turns=self.half_turns + self.side * order))
        for low, high in np.clip([near, _ANYWHERE], self.lowest, self.highest).tolist():
            if low < high and excess(low) < 0 < excess(high):
                return brentq(excess, low, high, xtol=1e-300, rtol=1e-15, maxiter=500)
        return None

    def states(self, omega: float) -> Array:
        """The state (2, layers + 1) at every face of the mode at `omega`, about 1 at its peak."""
        left, left_powers, _ = self._shoot(0, omega)
        right, right_powers, _ = self._shoot(1, omega)
        right, right_powers = _mirrored(right)[:, ::-1], right_powers[::-1]

        # Each shot is sound only as far as the peak, which is where their product is largest.
        left_size = np.hypot(self.impedance * left[0], left[1])
        right_size = np.hypot(self.impedance * right[0], right[1])
        peak = int(np.argmax(left_powers + right_powers + np.log2(left_size * right_size)))
        angle = self._angle(right[:, peak], left[:, peak])
        if not abs(np.sin(angle)) < _JOIN_TOLERANCE:
            raise ConvergenceError(f"The shape of the mode at ω = {omega:.12g} is not resolved.")

        head = np.ldexp(left[:, :peak], left_powers[:peak] - left_powers[peak]) / left_size[peak]
        tail = np.ldexp(right[:, peak:], right_powers[peak:] - right_powers[peak])
        tail = tail * np.sign(np.cos(angle)) / right_size[peak]
        return self.impedance * np.hstack([head, tail])

    def _shoot(
        self, end: int, omega: float, count: int | None = None
    ) -> tuple[Array, NDArray, Array]:
        """What `march` gives from one end, through so many layers or all, and their phases."""
        layers = self.layers_from_end[end]
        phase = omega * layers.thickness[:count] / layers.speed[:count]
        # The wave that decays outward, signed to become U₀ as omega nears the edge.
        start = bloch_state(self.end_cells[end], omega)
        if self.side * self._angle(self.edge_waves[end], start) >= 0:
            start = -start
        return *march(layer_matrices(phase, layers.impedance[:count]), start), phase

    def _excess_angle(self, omega: float, half_turns: int) -> float:
        """The Prüfer angle gained by both shots, less the mode's π × `half_turns`.

        It rises with omega. U₀ gains π × gap in each cell, and a mode's envelope adds or removes π
        at each node.
        """
        gained = -np.pi * half_turns
        arrivals = []
        for end in (0, 1):
            states, _, phase = self._shoot(end, omega, self.layers_to_meeting[end])
            first, last = np.arctan2(self.impedance * states[0, [0, -1]], states[1, [0, -1]])
            gained += self._angle(self.edge_waves[end], states[:, 0]) + last - first
            gained += 2 * np.pi * float(whole_turns(states, phase))
            arrivals.append(states[:, -1])
        # The long sum settles the whole turns, and the two states give the rest in full precision.
        from_left, from_right = arrivals
        rest = self._angle(_mirrored(from_right) * (-1) ** half_turns, from_left)
        return rest + 2 * np.pi * round((gained - rest) / (2 * np.pi))

    def _angle(self, origin: Array, state: Array) -> float:
        """The Prüfer angle from the state `origin` to `state`, between −π and π."""
        cross = self.impedance * (state[0] * origin[1] - state[1] * origin[0])
        dot = self.impedance**2 * state[0] * origin[0] + state[1] * origin[1]
        return float(np.arctan2(cross, dot))


def _mirrored(states: Array) -> Array:
    """The same states (2, ...) seen with x reversed: u stays, and u' changes sign."""
    return np.array([states[0], -states[1]])


def march(matrices: Array, start: Array) -> tuple[Array, NDArray]:
    """The states (2, layers + 1) at every face, for matrices (2, 2, layers) and the first state.

    In a gap the field grows exponentially. So each state is given as a mantissa, and the second
    result holds the binary exponents: true state = state × 2^exponent.

    The equations stateⱼ₊₁ − Mⱼ stateⱼ = 0 are a triangular banded system, which BLAS solves a
    layer at a time. Neighbouring states then agree even at a resonance, where a product of matrices
    that spans the resonator would cancel to rounding noise.
    """
    faces = matrices.shape[-1] + 1
    band = np.zeros((faces, 2, 4))  # the column of each u and u', from the diagonal down
    band[:-1, 0, 2:], band[:-1, 1, 1:3] = -matrices.transpose(1, 2, 0)
    states, exponents = np.empty((2, faces)), np.zeros(faces, dtype=np.int32)
    first, states[:, 0] = 0, start
    while first < faces - 1:
        columns = band[first : first + _RUN].reshape(-1, 4)
        known = np.append(states[:, first], np.zeros(len(columns) - 2))
        run = dtbsv(3, columns.T, known, lower=1, diag=1).reshape(-1, 2).T
        size = np.maximum(*np.abs(run))
        in_range = np.append((size < _RANGE) & (size > 1 / _RANGE), False)
        kept = max(int(in_range.argmin()), 2)
        gained, faces_kept = np.frexp(size[:kept])[1], slice(first, first + kept)
        states[:, faces_kept] = np.ldexp(run[:, :kept], -gained)
        exponents[faces_kept] = exponents[first] + gained
        first += kept - 1
    return states, exponents
