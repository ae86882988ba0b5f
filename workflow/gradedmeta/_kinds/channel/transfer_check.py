"""A round pipe by plain transfer matrices, as a check on its chain.

Pressure and flow are carried from the far end to the entrance, one element at a time, in SI. The
end corrections are those of `pipes`. Each small wall conducts heat where it is, while the chain
spreads that over the cell, so the two differ slightly.
"""

import numpy as np
import scipy  # its parts load on first use, so reading a material stays quick

from gradedmeta._base.types import Array, Complex
from gradedmeta._kinds.channel.geometry import Dimensions
from gradedmeta._kinds.channel.pipes import Pipes


def by_transfer_matrices(
    sizes: Dimensions, pipes: Pipes, rigid: bool, omega: Array
) -> tuple[Array, Array]:
    """R and T at each `omega`. `sizes` are (cells,). A state is a pressure and a flow."""
    air, area = pipes.air, pipes.area
    stiffness = air.density * air.speed**2

    def tube(state: Complex, diameter: Array, length: float) -> Complex:
        """Zwikker and Kosten's series impedance and shunt admittance, per metre."""
        series = -1j * omega * air.density / area(diameter)
        shunt = -1j * omega * area(diameter) / stiffness
        if air.viscosity:
            x = diameter / 2 * np.sqrt(1j * omega * air.density / air.viscosity)
            series = -series * scipy.special.jve(0, x) / scipy.special.jve(2, x)
            y = x * air.prandtl**0.5
            heated = scipy.special.jve(2, y) / scipy.special.jve(0, y)
            shunt = shunt * (air.gamma + (air.gamma - 1) * heated)
        rate = np.sqrt(series * shunt)
        through = np.array([series * state[1], shunt * state[0]]) / rate
        return state * np.cosh(rate * length) + through * np.sinh(rate * length)

    def mass(state: Complex, inertance: Complex) -> Complex:
        return np.array([state[0] - 1j * omega * air.density * inertance * state[1], state[1]])

    def wall(state: Complex, surface: Array) -> Complex:
        admittance = -1j * omega * air.thermal_length(omega) * surface / stiffness
        return np.array([state[0], state[1] + admittance * state[0]])

    def step(state: Complex, behind: Array, before: Array) -> Complex:
        half, face = pipes.half_step(omega, behind, before), area(behind) - area(before)
        return wall(mass(wall(state, np.maximum(face, 0)), 2 * half), np.maximum(-face, 0))

    outside, closed = np.array([pipes.outside]), np.array([np.ones(omega.size), 0j * omega])
    admittance = area(outside) / (air.density * air.speed)
    state = wall(closed, area(sizes.channel[-1])) if rigid else closed[0] * [[1], admittance]
    behind = sizes.channel[-1:] if rigid else outside
    for row in np.transpose(sizes)[::-1]:
        cell = Dimensions(*row[:, None])
        (lower, upper), series = pipes.branch(omega, cell), pipes.series(omega, cell)
        side = tube(wall(closed, area(cell.cavity)), cell.cavity, cell.cavity_length[0])
        side = mass(wall(side, area(cell.cavity) - area(cell.neck)), upper)
        side = mass(tube(side, cell.neck, cell.neck_length[0]), lower - series / 4)
        state = tube(step(state, behind, cell.channel), cell.channel, pipes.period / 2)
        state = wall(mass(state, series / 2), -area(cell.neck))
        state[1] += state[0] * side[1] / side[0]
        state, behind = tube(mass(state, series / 2), cell.channel, pipes.period / 2), cell.channel
    pressure, flow = step(state, behind, outside)
    incident = (pressure + flow / admittance) / 2
    return np.abs(pressure / incident - 1) ** 2, (not rigid) / np.abs(incident) ** 2
