"""Air, and the viscous and thermal layers that it forms on a hard wall at constant temperature."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from gradedmeta._base.types import Complex

ROOM = 293.15  # K
SUTHERLAND = 110.4, 194.0  # K, in Sutherland's law for the viscosity and the conductivity of air
# Nitrogen and oxygen: the share of air's molecules, and the temperature hν/k of their vibration.
_MOLECULES = (0.781, 3353.0), (0.209, 2239.0)
THINNEST = 4.0  # the narrowest slit, in viscous layers, whose walls' layers are still apart


@dataclass(frozen=True)
class Air:
    """Dry air at one atmosphere, in SI units. With no viscosity it conducts no heat either."""

    speed: float = 343.2
    density: float = 1.204
    viscosity: float = 1.82e-5
    gamma: float = 1.4  # c_p / c_v
    prandtl: float = 0.71

    @classmethod
    def at(cls, kelvin: float) -> "Air":
        """An ideal gas, scaled from 20 °C: c ∝ √(γT), ρ ∝ 1/T, and Pr = μ c_p / conductivity.

        The viscosity and the conductivity each go as T^(3/2) / (T + S), by Sutherland's law. The
        heat capacity grows as the molecules start to vibrate, which lowers γ = 1 + R/c_v.
        """
        ratio = kelvin / ROOM
        viscosity, conductivity = (ratio**1.5 * (ROOM + s) / (kelvin + s) for s in SUTHERLAND)
        added = _vibration(kelvin) - _vibration(ROOM)
        # γ and c_p over their values at 20 °C, where c_v = R/(γ − 1).
        heat_capacity = 1 + added * (cls.gamma - 1) / cls.gamma
        gamma = heat_capacity / (1 + added * (cls.gamma - 1))
        return cls(
            speed=cls.speed * (gamma * ratio) ** 0.5,
            density=cls.density / ratio,
            viscosity=cls.viscosity * viscosity,
            gamma=cls.gamma * gamma,
            prandtl=cls.prandtl * viscosity * heat_capacity / conductivity,
        )

    def viscous_layer(self, omega: NDArray | float) -> NDArray:
        """The layer's thickness δ = √(2μ/ρω), in metres."""
        return np.sqrt(2 * self.viscosity / (self.density * omega))

    def viscous_length(self, omega: NDArray | float) -> Complex:
        """(1 + i) δ/2: to the flow, a wall seems to stand this much further into the air."""
        return (1 + 1j) / 2 * self.viscous_layer(omega)

    def thermal_length(self, omega: NDArray | float) -> Complex:
        """(γ − 1)(1 + i) δ/(2 √Pr): a wall adds this depth to the air that can be compressed."""
        return (self.gamma - 1) / self.prandtl**0.5 * self.viscous_length(omega)


def _vibration(kelvin: float) -> float:
    """What vibration adds to c_v/R: Σ share × (x / sinh x)², with x = hν/2kT (Einstein's model)."""
    halves = [(share, quantum / (2 * kelvin)) for share, quantum in _MOLECULES]
    return sum(share * (x / math.sinh(x)) ** 2 for share, x in halves)
