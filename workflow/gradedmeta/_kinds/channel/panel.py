"""A slit panel: a channel with its resonators in every pitch, standing in open air."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gradedmeta._base.errors import InputError
from gradedmeta._base.prefixes import with_unit
from gradedmeta._base.progress import Progress, no_progress
from gradedmeta._base.types import Array
from gradedmeta._kinds.channel.air import THINNEST
from gradedmeta._kinds.channel.geometry import Dimensions, Frame, solid_outlines
from gradedmeta._kinds.channel.kind import ROUNDING, AirChannel, out_of_proportion, table_columns
from gradedmeta._kinds.channel.slits import Slits
from gradedmeta._waves.capabilities import HasSolid, SecondOpinion
from gradedmeta._waves.parts import ROUNDED, Clearance, Parts

AGREEMENT = 0.03  # in R and T, between the quick model and the elements
_GRAZING = 1e-9  # how near to speed/pitch, relatively, a frequency may be


@dataclass(frozen=True, eq=False, kw_only=True)
class SlitPanel(AirChannel, HasSolid):
    """It is the same all the way through in the third direction."""

    pitch: float

    across = "width"
    columns = table_columns(across)
    middle = 0.5  # it stands on its flat wall
    why_highest = " at which one wave alone travels in the channel"

    @cached_property
    def section(self) -> Slits:
        return Slits(self.air, self.period, self.pitch)

    @property
    def frame(self) -> Frame:
        """What the drawing and the elements need besides the dimensions."""
        return Frame(self.period, self.pitch, self.rigid, self.wall)

    @property
    def span(self) -> tuple[float, float]:  # type: ignore[override]
        """Up to where the panel starts to diffract."""
        return 0.0, 2 * np.pi * self.air.speed / self.pitch * (1 - _GRAZING)

    @property
    def highest_edge(self) -> float:
        """The quick model has three modes along a cell, and is trusted almost to the second."""
        return min(self.span[1], 1.9 * np.pi * self.air.speed / self.period)

    def check(self, omega: Array) -> None:
        """Refuse frequencies at which the panel also sends waves off at an angle."""
        if not np.all(omega <= self.span[1]):
            raise InputError(
                f"At {np.max(omega) / (2 * np.pi):.6g} Hz the panel diffracts: a second order "
                f"travels, which is not supported. Stay below speed/pitch = "
                f"{self.air.speed / self.pitch:.6g} Hz, or use a smaller pitch."
            )
        super().check(omega)

    def clearances(self, parts: Parts) -> list[Clearance]:
        """A wall also stands between each cavity and the next channel."""
        height = parts["channel_width"] + parts["neck_length"] + parts["cavity_length"]
        fault = (
            "the channel's width, the neck's length and the cavity's length must add up to at "
            f"most the pitch less the wall, {1e3 * (self.pitch - self.wall):.6g} mm"
        )
        room = self.pitch - self.wall - height + ROUNDING
        # Three lengths that just fit may no longer, once each is rounded.
        rounding = min(3 * ROUNDED, 0.75 * self.wall)
        fit = Clearance("cavity_length", room, fault, 1.5e-3 * self.wall, rounding)
        return [*super().clearances(parts), fit]

    def air_depth(self, sizes: Dimensions) -> float:
        """The area of the air in a cut, over the pitch. Even parts that overlap fill no more."""
        resonators = sizes.neck * sizes.neck_length + sizes.cavity * sizes.cavity_length
        depths = (sizes.channel * self.period + resonators) / self.pitch
        return float(np.minimum(depths, self.period).sum())

    def least_thickness(self, budget: float) -> float | None:
        """That of a panel on a wall that is all air; see `causal_budget`."""
        return budget * self.air.speed / (4 * np.pi**2 * self.air.gamma) if self.rigid else None

    def out_of_range(self, low: float, high: float, parts: Parts) -> Iterator[str]:
        """Beyond the proportions at which `python -m benchmarks agreement` checks the model."""
        sizes, period = self.sizes(parts), self.period
        yield from self.too_large(
            high,
            "which is beyond what the quick model was checked for",
            ("cavity", sizes.cavity.max(), np.pi / 2, "is over a quarter of a wavelength wide"),
            ("channel", sizes.channel.max(), np.pi, "carries a cross mode"),
            ("cell", period, np.pi, "is over half a wavelength long"),
        )
        yield from out_of_proportion(
            ("the period", "a channel's width", period / sizes.channel, 50),
            ("the period", "a neck's width", period / sizes.neck, 100),
            ("a channel's width", "the period", sizes.channel / period, 12),
            ("a neck's width", "its length", sizes.neck / sizes.neck_length, 20),
            ("a cavity's width", "its length", sizes.cavity / sizes.cavity_length, 20),
        )
        narrowest = min(sizes.channel.min(), sizes.neck.min())
        lowest = (THINNEST * self.air.viscous_layer(1.0) / narrowest) ** 2
        if low < lowest:
            yield (
                f"below {with_unit(lowest / (2 * np.pi), 'Hz', 4)}, a slit of "
                f"{with_unit(narrowest, 'm', 3)} is under {THINNEST:g} viscous layers wide. The "
                "loss along it is still right, but that at its ends has not been checked"
            )

    def solid(self, parts: Parts) -> list[Array]:
        return solid_outlines(self.one_case(parts), self.frame)

    def check_elements(self, parts: Parts, highest: float) -> None:
        from gradedmeta._kinds.channel.elements import affordable_mesh

        affordable_mesh(self.one_case(parts), self.frame, self.air, highest)

    def by_elements(self, parts: Parts, hertz: Array, progress: Progress) -> tuple[Array, Array]:
        from gradedmeta._kinds.channel.elements import solve_panel  # slow to load

        self.check(2 * np.pi * hertz)
        found = solve_panel(self.one_case(parts), self.frame, self.air, 2 * np.pi * hertz, progress)
        return found.reflectance, found.transmittance

    def second_opinion(self, parts: Parts, hertz: Array) -> SecondOpinion:
        """The elements, which know of no end correction."""
        found = self.by_elements(parts, hertz, no_progress)
        return SecondOpinion("finite elements", AGREEMENT, *found)
