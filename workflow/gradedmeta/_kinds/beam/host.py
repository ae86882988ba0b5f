"""An endless beam as the host of resonators, each of which pushes on it with a force Fⱼ w.

    EI w⁗ − ρA ω² w = Σ Fⱼ w δ(x − xⱼ).

This is Euler–Bernoulli theory (Graff, *Wave Motion in Elastic Solids*, on flexural waves in thin
rods), and the field is the deflection w. A second, evanescent channel holds the near field.
"""

from abc import abstractmethod
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import NDArray

from gradedmeta._base.prefixes import with_unit
from gradedmeta._base.types import Array, Complex
from gradedmeta._waves.capabilities import HasSecondMethod, SecondOpinion
from gradedmeta._waves.kind import beyond
from gradedmeta._waves.parts import Parts
from gradedmeta._waves.resonators.dense import dense_system
from gradedmeta._waves.resonators.row import ResonatorRow

# In Timoshenko's theory, shear and rotary inertia lower a wave's frequency by the share
# (1 + E/κG) (k height)² / 24. For a rectangle with Poisson's ratio 0.3, E/κG is 3.12.
_LOWERED_PER_KH_SQUARED = (1 + 3.12) / 24
_MOST_LOWERED = 0.02


def too_thick(name: str, height: float, bending: float, high: float) -> Iterator[str]:
    """A sentence if a beam is not thin beside the wavelength, up to the ω `high`.

    `height` is in m, and `bending` is √(EI/ρA) in m²/s.
    """
    limit = bending * _MOST_LOWERED / (_LOWERED_PER_KH_SQUARED * height**2)
    if high > limit:
        cause = (
            f"a {name} {with_unit(height, 'm', 3)} high is too thick for Euler–Bernoulli "
            "theory: shear and rotary inertia, which it leaves out, lower a wave's frequency "
            f"by over {100 * _MOST_LOWERED:g} %"
        )
        yield beyond(limit, high, cause)


@dataclass(frozen=True, eq=False, kw_only=True)
class BeamHost(ResonatorRow, HasSecondMethod):
    """All in SI. It bends about its width."""

    width: float
    height: float
    youngs_modulus: float
    density: float

    wavenumber_ratios = np.array([1, 1j])
    weights = np.sqrt(wavenumber_ratios)

    def motions(self) -> Mapping[str, Callable[[Array], Array]]:
        """A wave brings the power EI k³ω |w|², and k goes as √f."""
        exponents = {"acceleration": -1.5, "velocity": 0.5, "displacement": 2.5}
        return {name: lambda hertz, p=p: hertz**p for name, p in exponents.items()}

    @property
    def _bending(self) -> float:
        """√(EI/ρA), in m²/s, so that ω = this × k²."""
        return (self.youngs_modulus * self.height**2 / (12 * self.density)) ** 0.5

    def wavenumber(self, omega: NDArray) -> NDArray:
        """k = (ρA ω²/EI)^(1/4)."""
        return np.sqrt(omega / self._bending)

    def coupling_per_size(self, omega: NDArray) -> NDArray:
        """ε for each kg: k/4ρA, as the Green's function is [i exp(ik|x|) − exp(−k|x|)] / 4EIk³."""
        return self.wavenumber(omega) / (4 * self.density * self.width * self.height)

    def widened(self, factor: float) -> Self:
        return replace(self, width=self.width * factor)

    def out_of_range(self, low: float, high: float, parts: Parts) -> Iterator[str]:
        return too_thick("beam", self.height, self._bending, high)

    @abstractmethod
    def forces(self, parts: Parts, hertz: Array) -> Complex:
        """Fⱼ in N/m, (resonators, cases), for the second method. So it must not call `motion`."""

    def second_opinion(self, parts: Parts, hertz: Array) -> SecondOpinion:
        """The module's equation, as one system for all the resonators."""
        stiffness = self.youngs_modulus * self.width * self.height**3 / 12  # EI
        omega = 2 * np.pi * hertz
        k = (self.density * self.width * self.height * omega**2 / stiffness) ** 0.25
        strengths = self.forces(parts, hertz) / (4 * stiffness * k**3)
        return dense_system(parts["position"][:, 0], strengths, k, near=-1)
