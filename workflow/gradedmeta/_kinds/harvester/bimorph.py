"""A piezoelectric bimorph cantilever on a moving base, solved exactly, with all its modes.

The model is that of Erturk and Inman (Smart Mater. Struct. 18, 025009, 2009), without their sum
over modes. The cantilever obeys EI w⁗ = m ω² w, and its base moves by u without turning. Its tip
carries a mass M, and the voltage v across the resistor R acts there as a moment θv, with

    (1/R − iωC) v = −iωθ w′(L).

So the circuit is a spring K = −iωRθ² / (1 − iωRC) against the tip's rotation. With λ⁴ = mω²L⁴/EI,
μ = M/mL and κ = KL/EI, the tip's two conditions have the determinant

    D = (1 + cosh λ cos λ)/2 − μλ⁴ P₃ + κ P₁ − κμ (1 − cosh λ cos λ)/2,

where P₁ = (cosh λ sin λ + sinh λ cos λ)/2λ and P₃ = (cosh λ sin λ − sinh λ cos λ)/2λ³.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gradedmeta._base.types import Array, Complex
from gradedmeta._waves.bisection import first_past


class Ply(NamedTuple):
    """One layer of the cantilever, in SI."""

    thickness: float
    youngs_modulus: float
    density: float


class Bending(NamedTuple):
    """How a cantilever answers a unit move of its base. Divide each by `determinant`.

    None has a pole at a real frequency. All share a factor exp(−λ), so that none overflows.
    """

    determinant: Complex
    mass: Complex  # the force on the base over ω², in kg
    bend: Complex  # w(L) − u
    slope: Complex  # w′(L), in 1/m


@dataclass(frozen=True)
class Bimorph:
    """The cross-section, in SI: a core between two piezoelectric skins that are wired in series."""

    width: float
    core: Ply
    skin: Ply
    e31: float
    permittivity: float  # at constant strain
    loss: float = 0.0  # 1/Q, in a bending stiffness EI (1 − i/Q)

    @property
    def thickness(self) -> float:
        """Of all three layers, in m."""
        return self.core.thickness + 2 * self.skin.thickness

    @property
    def stiffness(self) -> float:
        """EI with the electrodes shorted, in N m²."""
        inner, outer = self.core.thickness**3, self.thickness**3
        moments = self.core.youngs_modulus * inner + self.skin.youngs_modulus * (outer - inner)
        return self.width * moments / 12

    @property
    def line_mass(self) -> float:
        """m, in kg/m."""
        core, skin = self.core, self.skin
        return self.width * (core.density * core.thickness + 2 * skin.density * skin.thickness)

    @property
    def theta(self) -> float:
        """θ, the moment for each volt, in N m/V."""
        return self.e31 * self.width * (self.core.thickness + self.skin.thickness) / 2

    def capacitance(self, length: NDArray | float) -> NDArray | float:
        """C of the two skins in series, in F."""
        return self.permittivity * self.width * length / (2 * self.skin.thickness)

    def tip_spring(self, omega: NDArray, length: NDArray, load: NDArray) -> Complex:
        """K, in N m. The resistor takes the mean power −ω Im K |w′(L)|²/2."""
        rate = -1j * omega * load
        return rate * self.theta**2 / (1 + rate * self.capacitance(length))

    def bending(
        self, omega: NDArray, length: NDArray, tip_mass: NDArray | float, spring: NDArray | float
    ) -> Bending:
        """The module's solution, for arguments in SI that broadcast. It is real if they are."""
        stiffness = self.stiffness * (1 - 1j * self.loss) if self.loss else self.stiffness
        own_mass = self.line_mass * length
        mu, kappa = tip_mass / own_mass, spring * length / stiffness
        x = (self.line_mass / stiffness) ** 0.25 * np.sqrt(omega) * length  # λ
        one = np.exp(-x)
        cosh, sinh, cos, sin = (1 + one**2) / 2, (1 - one**2) / 2, np.cos(x), np.sin(x)
        p0, p1 = cosh * cos, (cosh * sin + sinh * cos) / (2 * x)
        tip_inertia = mu * x * (cosh * sin - sinh * cos) / 2  # μλ⁴P₃
        determinant = (one + p0) / 2 - tip_inertia + kappa * (p1 - mu * (one - p0) / 2)
        mass = p1 + mu * p0 + kappa * (sinh * sin / x**2 + mu * p1)
        cos, sin = one * cos, one * sin  # where they stand alone
        tip = (cosh + cos + kappa * (sinh + sin) / x) / 2
        slope = x * (sinh - sin + mu * x * (cosh - cos)) / (2 * length)
        return Bending(determinant, own_mass * mass, tip - determinant, slope)

    def omega_of(self, x: NDArray | float, length: NDArray | float) -> Array:
        """The ω at which λ has the value x, without damping."""
        return np.square(x / length) * np.sqrt(self.stiffness / self.line_mass)

    def resonance(self, length: Array, tip_mass: Array, spring: Array | float = 0.0) -> Array:
        """The lowest natural ω without damping, with a real K: 0 if shorted, and θ²/C if open.

        Even an endless K leaves λ below 2.37, and the second mode has λ above 3.9.
        """
        top = self.omega_of(np.pi + 0 * (length + tip_mass + spring), length)
        undamped = replace(self, loss=0.0)

        def is_past(omega: Array) -> NDArray:
            return undamped.bending(omega, length, tip_mass, spring).determinant < 0

        return first_past(is_past, 0 * top, top)

    def antiresonances(self, count: int, length: float, tip_mass: float) -> Array:
        """The first ω at which a shorted, undamped cantilever puts no force on its base.

        They are the roots of tan λ + tanh λ + 2μλ, one just below each multiple of π.
        """
        ends, mu = np.linspace(np.pi, count * np.pi, count), tip_mass / (self.line_mass * length)
        roots = first_past(
            lambda x: np.tan(x) + np.tanh(x) + 2 * mu * x > 0, ends - np.pi / 2, ends
        )
        return self.omega_of(roots, length)
