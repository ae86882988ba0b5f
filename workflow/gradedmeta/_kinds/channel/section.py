"""What the quick model needs to know of a cross-section, slit or round, and the resonator in it.

An impedance Z is given as an inertance: p = −ik Z q, where q is the flow times ρc. A length of
duct has Z = length/area, and a volume has −1/(k² volume). For slits an "area" is a width.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

import numpy as np
from numpy.typing import NDArray

from gradedmeta._base.types import Array, Complex, Indices
from gradedmeta._kinds.channel.air import Air
from gradedmeta._kinds.channel.geometry import Dimensions
from gradedmeta._waves.matrices import phasor

_NUDGE = 1e-3  # of the smallest dimension


class Cells(NamedTuple):
    """Cells with the channel widths on either side: (cells, cases or 1), in metres. 0 is a wall."""

    sizes: Dimensions
    before: Array
    after: Array


class Host(NamedTuple):
    """The channel in each cell. The last two axes are (cells, cases)."""

    # (ports, ports, ...): the left face's channels, the right face's, and the neck. Flows go in.
    impedance: Complex
    cavity_end: Complex  # the end correction between the neck and the cavity
    # The continuous phase of the denominators of `impedance`: it falls by π at each of its poles.
    winding: Array | float


class SideBranch(NamedTuple):
    """A neck and its cavity, seen from the neck's lower end: (cells, cases)."""

    impedance: Complex
    back: Complex  # the pressure at the back of the cavity, for a unit flow in
    matched: Complex  # the impedance of a neck with no end
    winding: Array | float  # the continuous phase of the wave that enters, over that at the back


@dataclass(frozen=True)
class CrossSection(ABC):
    """Slits or round parts, in one air, with open air or a pipe of width `outside` at the ends."""

    channels: ClassVar[int]  # velocity profiles on a face
    air: Air
    period: float
    outside: float

    @abstractmethod
    def area(self, width: NDArray) -> NDArray:
        """Of the cross-section."""

    @abstractmethod
    def perimeter(self, width: NDArray) -> NDArray:
        """Of the cross-section: how fast its area falls as the walls move in."""

    @abstractmethod
    def slowed(self, width: NDArray, length: Complex) -> Complex:
        """The share of the cross-section that a wall layer of this complex length holds still."""

    @abstractmethod
    def host(self, omega: NDArray, cells: Cells, wind: bool = False) -> Host:
        """The channel of each cell. `winding` is found only if asked for."""

    @abstractmethod
    def mouth(self, omega: NDArray, width: Array) -> Complex:
        """What an end adds to the plane waves on its two sides: (..., channels, channels, cases).

        `width` is the channel's there, (..., cases or 1).
        """

    @abstractmethod
    def branch(self, omega: NDArray, sizes: Dimensions) -> tuple[Complex, Complex]:
        """The end corrections at the neck's lower and upper ends, on an endless channel."""

    def rough_tuning(self, sizes: Dimensions) -> Array:
        """ω by Helmholtz's formula, joined to a quarter wave along the neck and the cavity."""
        neck_length = sizes.neck_length + sizes.neck / 2
        lumped = self.area(sizes.cavity) * sizes.cavity_length * neck_length / self.area(sizes.neck)
        quarter = (2 / np.pi) ** 2 * (neck_length**2 + sizes.cavity_length**2)
        return self.air.speed / np.sqrt(lumped + quarter)

    def shift(self, width: Array, neighbour: Array | float) -> Array:
        """How far a face moves outwards as walls move in by 1: +1 on a step's narrow side.

        It passes smoothly through 0, where the step is too low to matter, so that an optimiser
        meets no corner between equal widths.
        """
        low = 0.02 / (2 / (width + neighbour) + 1 / self.period)
        return (neighbour - width) / np.hypot(neighbour - width, low)

    def viscous_length(self, omega: NDArray, width: Array) -> Complex:
        """The air's, with the higher orders that it has in a duct of this width, in metres.

        With it an end loses as some more length of that duct would, however thick the layers are.
        """
        slowed = self.slowed(width, self.air.viscous_length(omega))
        return slowed / (1 - slowed) * (self.area(width) / self.perimeter(width))

    def effective(self, omega: NDArray, width: NDArray) -> tuple[Complex, Complex]:
        """The density and the compressibility in a duct, over those of free air.

        They are 1/(1 − F(ℓ)) and 1 + (γ − 1) F(ℓ/√Pr), with F from `slowed` and ℓ the viscous
        length (Zwikker and Kosten; Stinson, J. Acoust. Soc. Am. 89, 550, 1991).
        """
        if not self.air.viscosity:
            return np.ones((1, 1)), np.ones((1, 1))
        length = self.air.viscous_length(omega)
        heated = self.slowed(width, length / self.air.prandtl**0.5)
        return 1 / (1 - self.slowed(width, length)), 1 + (self.air.gamma - 1) * heated

    def closed(self, omega: NDArray, cells: Cells, wind: bool = False) -> tuple[Host, SideBranch]:
        """Each cell's channel, with its resonator's impedance added at the neck; and that alone."""
        host = self.host(omega, cells, wind)
        resonator = self.resonator(omega, cells.sizes, host.cavity_end, wind)
        host.impedance[-1, -1] += resonator.impedance
        return host, resonator

    def resonator(
        self, omega: NDArray, sizes: Dimensions, cavity_end: Complex, wind: bool = False
    ) -> SideBranch:
        """Plane waves from the back of the cavity, where p = 1, down to the channel.

        Besides the ducts' own walls, the back and the shoulders of the cavity conduct heat.
        """
        k = omega / self.air.speed
        heat = -1j * k * self.air.thermal_length(omega)  # a wall's admittance, per area
        back, throat = self.area(sizes.cavity), self.area(sizes.neck)

        def along(width: Array, length: Array, p: Complex, q: Complex) -> tuple[Complex, ...]:
            """p and q at a duct's near end from those at its far end, its impedance and phase."""
            density, compressibility = self.effective(omega, width)
            index = np.sqrt(density * compressibility)
            matched, phase = density / (index * self.area(width)), k * length * index
            # A wave that has faded this far is gone, and would otherwise underflow to 0.
            onward = phasor(phase.real + 1j * np.minimum(phase.imag, 300))
            arriving, leaving = (p + matched * q) / (2 * onward), (p - matched * q) * (onward / 2)
            return arriving + leaving, (arriving - leaving) / matched, matched, phase

        p, q = np.ones(1), heat * back
        p, q, in_cavity, cavity_phase = along(sizes.cavity, sizes.cavity_length, p, q)
        arriving = p + in_cavity * q
        q = q + heat * np.abs(back - throat) * p
        p = p - 1j * k * cavity_end * q
        pressure, flow, in_neck, neck_phase = along(sizes.neck, sizes.neck_length, p, q)
        winding: Array | float = 0.0
        if wind:
            winding = np.angle((p + in_neck * q) / arriving) - (cavity_phase + neck_phase).real
        at_back = 1 / flow
        return SideBranch(pressure * at_back * (1j / k), at_back, in_neck * (1j / k), winding)


def runs(*sizes: Array) -> tuple[Array, Indices]:
    """Sizes, with each run of equal cases given once, and the index that brings all cases back.

    Builds come as runs of one build at many frequencies, and near fields are the same along a run.
    """
    table = np.array(np.broadcast_arrays(*sizes))
    is_new = np.diff(table.reshape(-1, table.shape[-1]), prepend=-1).any(axis=0)
    return table[..., is_new], np.cumsum(is_new) - 1 if is_new.sum() > 1 else np.zeros(1, dtype=int)


def nudges(*sizes: Array) -> Array:
    """How far walls are moved in and out to find d/dn: a small and smooth share of every size."""
    nudge = _NUDGE / np.sum(np.reciprocal(sizes), axis=0)
    return np.array([nudge, -nudge])


def with_slope(pair: Array, moved: Array) -> tuple[Array, Array]:
    """A quantity and its d/dn, from its values at the two `nudges`. It may have more axes."""
    nudge = np.expand_dims(moved[0], tuple(range(moved.ndim - pair.ndim, 0)))
    return (pair[0] + pair[1]) / 2, (pair[0] - pair[1]) / (2 * nudge)
