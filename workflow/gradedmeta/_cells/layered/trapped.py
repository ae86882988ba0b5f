"""Modes trapped in a graded stack whose end cells repeat for ever outside it."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq

from gradedmeta._base.errors import ConvergenceError, InputError
from gradedmeta._base.types import Array
from gradedmeta._cells.layered.cell_problem import bloch_state
from gradedmeta._cells.layered.edges import gap_limits
from gradedmeta._cells.layered.layers import Layers, layer_matrices, whole_turns
from gradedmeta._cells.layered.propagation import march, mirrored, scan
from gradedmeta._cells.layered.stack import Stack, envelope
from gradedmeta._cells.protocol import CLOSED_WIDTH, Edge, require_open

# The largest angle allowed between the two halves of a mode where they are joined.
_JOIN_TOLERANCE = 1e-6


@dataclass(frozen=True, eq=False)
class TrappedMode:
    """`envelope` has a value a cell and peaks at 1; `states` is (u, Z c u'/ω) at every face."""

    omega: float
    envelope: Array
    states: Array


def trapped_mode(stack: Stack, edge: Edge, order: int = 0) -> TrappedMode | None:
    """The mode that detaches from `edge`: the fundamental, or the overtone with `order` nodes.

    None if that mode is not inside the gap of both end cells. Either the stack has no well for
    it, or the well is so deep that the mode has crossed the gap and leaks into the next band.
    """
    require_open(edge)
    if order < 0:
        raise InputError(f"The order of a mode counts from 0, so it cannot be {order}.")
    well = Well(stack.layers, stack.scales, edge, gap_limits(stack.cell, edge))
    omega = well.frequency(order)
    if omega is None:
        return None
    states = well.states(omega)
    amplitudes = envelope(stack, edge, omega, states[:, stack.cell_starts])
    return TrappedMode(omega, amplitudes / amplitudes.max(), states / amplitudes.max())


class Well:
    """Cells with equally many layers, in which the cell's `gap` is divided by `scales`.

    Only the two end cells must match their scales exactly.
    """

    def __init__(self, layers: Layers, scales: Array, edge: Edge, gap: tuple[float, float]) -> None:
        per_cell = len(layers) // scales.size
        self.impedance = layers.typical_impedance
        # +1 where modes come down from the band above, −1 where they rise from the band below.
        self.side = 1 if edge.side == "upper" else -1
        self.half_turns = edge.gap * scales.size
        self.directions = layers, layers[::-1]
        self.end_cells = [direction[:per_cell] for direction in self.directions]
        wave = bloch_state(self.end_cells[0], edge.omega0 / scales[0], at_edge=True)
        self.edge_waves = wave, mirrored(wave)
        # The count is right wherever the shots meet; in the deepest cell it is also smooth.
        meeting = per_cell * int(np.argmax(self.side * scales))
        self.reaches = meeting, len(layers) - meeting
        # At an edge itself, rounding would decide which Bloch wave decays.
        self.lowest = gap[0] / scales[[0, -1]].min() * (1 + CLOSED_WIDTH)
        self.highest = gap[1] / scales[[0, -1]].max() * (1 - CLOSED_WIDTH)

    def frequency(self, order: int = 0, near: tuple[float, float] | None = None) -> float | None:
        """The mode's frequency, if it is in the gap. A range `near` it only saves time."""
        half_turns = self.half_turns + self.side * order
        whole_gap = self.lowest, self.highest
        for low, high in ([np.clip(near, *whole_gap)] if near else []) + [whole_gap]:
            if low < high and self._excess(low, half_turns) < 0 < self._excess(high, half_turns):
                return brentq(
                    self._excess, low, high, (half_turns,), xtol=1e-300, rtol=1e-15, maxiter=500
                )
        return None

    def states(self, omega: float) -> Array:
        """The mode at every face, 1 in size near its peak."""
        (left, left_powers), (right, right_powers) = (
            march(layer_matrices(layers.phases(omega), layers.impedance), self._start(end, omega))
            for end, layers in enumerate(self.directions)
        )
        right, right_powers = mirrored(right)[:, ::-1], right_powers[::-1]
        # Each shot is sound only as far as the peak, which is where their product is largest.
        left_size, right_size = (np.hypot(self.impedance * u, v) for u, v in (left, right))
        peak = int(np.argmax(left_powers + right_powers + np.log2(left_size * right_size)))
        angle = self._angle(right[:, peak], left[:, peak])
        if not abs(np.sin(angle)) < _JOIN_TOLERANCE:
            raise ConvergenceError(f"The shape of the mode at ω = {omega:.12g} is not resolved.")
        head = np.ldexp(left[:, :peak], left_powers[:peak] - left_powers[peak]) / left_size[peak]
        tail = np.ldexp(right[:, peak:], right_powers[peak:] - right_powers[peak])
        return self.impedance * np.hstack([head, tail * np.sign(np.cos(angle)) / right_size[peak]])

    def _excess(self, omega: float, half_turns: int) -> float:
        """The Prüfer angle gained by both shots, beyond that of the mode. It rises with omega.

        U₀ gains π × gap in each cell, and a mode's envelope adds or removes π at each node.
        """
        gained, arrivals = -np.pi * half_turns, []
        for end, (layers, reach) in enumerate(zip(self.directions, self.reaches, strict=True)):
            start = self._start(end, omega)
            phase = omega * layers.thickness[:reach] / layers.speed[:reach]
            states, _ = scan(layer_matrices(phase, layers.impedance[:reach]), start)
            first, last = np.arctan2(self.impedance * states[0, [0, -1]], states[1, [0, -1]])
            gained += self._angle(self.edge_waves[end], start) + last - first
            gained += 2 * np.pi * float(whole_turns(states, phase))
            arrivals.append(states[:, -1])
        # The long sum settles the whole turns, and the two states give the rest in full precision.
        rest = self._angle(mirrored(arrivals[1]) * (-1) ** half_turns, arrivals[0])
        return rest + 2 * np.pi * round((gained - rest) / (2 * np.pi))

    def _start(self, end: int, omega: float) -> Array:
        """The wave that decays away from one end, signed to become U₀ as omega nears the edge."""
        state = bloch_state(self.end_cells[end], omega)
        return state if self.side * self._angle(self.edge_waves[end], state) < 0 else -state

    def _angle(self, origin: Array, state: Array) -> float:
        cross = self.impedance * (state[0] * origin[1] - state[1] * origin[0])
        dot = self.impedance**2 * state[0] * origin[0] + state[1] * origin[1]
        return float(np.arctan2(cross, dot))
