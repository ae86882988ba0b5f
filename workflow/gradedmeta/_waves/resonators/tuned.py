"""Resonators with one mode, given by a tuning f_r and a quality Q: those of a duct and a beam.

With ν = f/f_r, a cavity has D = 1 − ν² − iν/Q and a coupling that goes as its volume. A mass on a
spring and a dashpot differs in two ways. Its coupling has a factor 1 − iν/Q, since the dashpot acts
on the host too, and its amplitude, the stretch of the spring, has a factor ν².
"""

from abc import abstractmethod
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from numpy.typing import NDArray

from gradedmeta._base.types import Array
from gradedmeta._waves.capabilities import HasLaw, Lorentzians
from gradedmeta._waves.kind import HEAT
from gradedmeta._waves.parts import Given, Parts, given_or
from gradedmeta._waves.resonators.bands import BandedRow
from gradedmeta._waves.resonators.row import Motion


@dataclass(frozen=True, eq=False, kw_only=True)
class TunedResonators(BandedRow, HasLaw):
    """The values of its `Parts` are position, frequency, loss = 1/Q, and a mass or a volume."""

    frequency: float  # in Hz
    quality: float | None  # None for no loss

    graded, rises = "frequency", True
    size_name: ClassVar[str]  # "mass" or "volume"
    is_sprung: ClassVar[bool]

    @abstractmethod
    def coupling_per_size(self, omega: NDArray) -> NDArray:
        """ε far below the resonance, for each m³ or kg of the resonator."""

    def stated_parts(self, count: int, given: Given, size: float) -> Parts:
        """The values that are given outright, and the material's for the rest."""
        parts = self.stated(count, given, frequency=self.frequency, **{self.size_name: size})
        quality = given_or(given, "quality", self.quality or np.inf, count)
        return parts.replaced({"loss": 1 / quality})

    def sinks(self, parts: Parts) -> set[str]:
        """Heat, if any resonator has a finite Q."""
        return {HEAT} if self.keeps_loss and parts["loss"].any() else set()

    def motion(self, omega: NDArray, parts: Parts) -> Motion:
        """The module's equations."""
        ratio = omega / (2 * np.pi * parts["frequency"])
        damping = ratio * (1j * parts["loss"] if self.keeps_loss else 0j)
        coupling, squared = self.coupling_per_size(omega) * parts[self.size_name], ratio**2
        if self.is_sprung:
            return Motion(coupling * (1 - damping), 1 - squared - damping, squared)
        return Motion(coupling, 1 - squared - damping)

    def motion_slope(self, omega: Array, parts: Parts, name: str) -> Motion:
        """Exactly, by way of the derivatives of ν², of iν/Q and of the undamped coupling."""
        tuning, per_size = parts["frequency"], self.coupling_per_size(omega)
        ratio = omega / (2 * np.pi * tuning)
        damping = 1j * ratio * parts["loss"]
        if name == self.size_name:
            return Motion(per_size * (1 - damping) if self.is_sprung else per_size, 0 * damping, 0)
        d_squared = -2 * ratio**2 / tuning if name == "frequency" else 0.0
        d_damping = -damping / tuning if name == "frequency" else 1j * ratio
        if self.is_sprung:
            d_coupling = -per_size * parts[self.size_name] * d_damping
            return Motion(d_coupling, -d_squared - d_damping, d_squared)
        return Motion(np.zeros(1), -d_squared - d_damping, 0)

    def lorentzians(self, parts: Parts) -> Lorentzians:
        """Near its tuning, ε = −γ / (f − f_r + iκ), with κ = f_r/2Q and γ = coupling × f_r/2."""
        tuning = parts["frequency"]
        coupling = self.coupling_per_size(2 * np.pi * tuning) * parts[self.size_name]
        kappa = tuning * parts["loss"] * self.keeps_loss / 2
        return Lorentzians(tuning, kappa, tuning * coupling / 2)

    def gap_scale(self, parts: Parts) -> Array:
        """A resonant gap opens at each tuning."""
        return 2 * np.pi * parts["frequency"]

    def lossless_motion(self, omega: NDArray, factor: NDArray) -> Motion:
        """That of the material's resonator, with its tuning times `factor`."""
        coupling = self.coupling_per_size(omega) * float(self.cell[self.size_name][0, 0])
        return Motion(coupling, 1 - (omega / (2 * np.pi * self.frequency * factor)) ** 2)
