"""A round pipe with resonators on its side, between two lossless pipes."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import NDArray

from gradedmeta._base.types import Array
from gradedmeta._kinds.channel.bands import own_resonances
from gradedmeta._kinds.channel.geometry import Dimensions
from gradedmeta._kinds.channel.kind import ROUNDING, AirChannel, out_of_proportion, table_columns
from gradedmeta._kinds.channel.pipes import Pipes
from gradedmeta._kinds.channel.transfer_check import by_transfer_matrices
from gradedmeta._waves.capabilities import HasLaw, Lorentzians, SecondOpinion
from gradedmeta._waves.kind import ROUND_CUT_ON
from gradedmeta._waves.parts import ROUNDED, Clearance, Parts

_SHIFT = 0.02  # of a resonance, relative, that an effect which is left out may cause


@dataclass(frozen=True, eq=False, kw_only=True)
class RoundPipe(AirChannel, HasLaw):
    """The pipes before and behind it have the material's own diameter. All are coaxial."""

    across = "diameter"
    columns = table_columns(across)
    middle = 0.0  # on the axis
    why_highest = ", where a cross mode starts to travel in the pipe"

    @cached_property
    def section(self) -> Pipes:
        return Pipes(self.air, self.period, self.dimensions[0])

    @property
    def highest_edge(self) -> float:
        """Where a cross mode starts to travel."""
        return ROUND_CUT_ON * self.air.speed / self.dimensions[0]

    def clearances(self, parts: Parts) -> list[Clearance]:
        """A neck is also no wider than the pipe that it stands on."""
        room = parts["channel_diameter"] - parts["neck_diameter"] + ROUNDING
        fault = "the neck is wider than the channel that it stands on; make it at most as wide"
        fit = Clearance("neck_diameter", room, fault, rounding=ROUNDED / 2)
        return [*super().clearances(parts), fit]

    def air_depth(self, sizes: Dimensions) -> float:
        """A neck gains half its diameter, which is more than the air under the pipe's crown."""
        in_necks = sizes.neck**2 * (sizes.neck_length + sizes.neck / 2)
        in_cavities = sizes.cavity**2 * sizes.cavity_length
        volumes = sizes.channel**2 * self.period + in_necks + in_cavities
        return float(volumes.sum()) / self.dimensions[0] ** 2

    def wavenumber(self, omega: NDArray) -> NDArray:
        return omega / self.air.speed

    def lorentzians(self, parts: Parts) -> Lorentzians:
        """As on a duct, with γ = π f² volume / (2c area). The loss along the pipe is left out."""
        sizes = self.sizes(parts)
        found = own_resonances(self.section, Dimensions(*map(np.ravel, sizes)))
        omega, quality = np.reshape(found, (2, *sizes.neck.shape))
        tuning = omega / (2 * np.pi)
        depth = sizes.cavity_length * (sizes.cavity / sizes.channel) ** 2
        gamma = np.pi * tuning**2 * depth / (2 * self.air.speed)
        return Lorentzians(tuning, tuning / (2 * quality), gamma)

    def widened(self, factor: float) -> Self:
        """The necks' corrections, and so the tunings, change a little too."""
        return replace(self, dimensions=(self.dimensions[0] * factor**0.5, *self.dimensions[1:]))

    def out_of_range(self, low: float, high: float, parts: Parts) -> Iterator[str]:
        """Beyond plane waves, or beyond end corrections that do not feel each other."""
        sizes = self.sizes(parts)
        widest = max(sizes.channel.max(), self.section.outside)
        yield from self.too_large(
            high,
            "and the end corrections are those of low frequencies",
            ("cavity", sizes.cavity.max(), np.pi, "is over half a wavelength wide"),
            ("pipe", widest, ROUND_CUT_ON / 2, "is over halfway to carrying a cross mode"),
        )
        yield from out_of_proportion(
            ("a neck's diameter", "its length", sizes.neck / sizes.neck_length, 10),
            ("a cavity's diameter", "its length", sizes.cavity / sizes.cavity_length, 10),
        )
        # The first cross mode, J₁(x r/radius) cos θ, joins each neck to both its neighbours.
        x = ROUND_CUT_ON / 2
        fading = np.exp(-ROUND_CUT_ON * self.period / sizes.channel)
        mutual = 2 * fading / (1 - fading) / (np.pi * sizes.channel * x * (1 - x**-2))
        own = (sizes.neck_length + sizes.neck / 2) / self.section.area(sizes.neck)
        shift = np.max(mutual / own)
        if len(parts) > 1 and shift > _SHIFT:
            yield (
                "the necks are so close in so wide a pipe that they feel each other, which the "
                f"model leaves out. Resonances may be off by about {shift:.0%}; a longer period "
                "cures that"
            )

    def second_opinion(self, parts: Parts, hertz: Array) -> SecondOpinion:
        """Transfer matrices, which check all but the end corrections themselves."""
        omega = 2 * np.pi * hertz
        found = by_transfer_matrices(self.one_case(parts), self.section, self.rigid, omega)
        return SecondOpinion("transfer matrices", 2e-3, *found)
