"""A round pipe with resonators on its side, between two lossless pipes."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gradedmeta._base.prefixes import with_unit
from gradedmeta._base.types import Array
from gradedmeta._cells.capabilities import (
    SecondOpinion,
)
from gradedmeta._cells.channel.kind import ROUNDING, AirChannel, table_columns
from gradedmeta._cells.channel.limits import round_doubts
from gradedmeta._cells.channel.pipes import Pipes
from gradedmeta._cells.channel.transfer_check import by_transfer_matrices
from gradedmeta._cells.kind import ROUND_CUT_ON, Outline
from gradedmeta._cells.parts import ROUNDED, Clearance, Parts


@dataclass(frozen=True, eq=False, kw_only=True)
class RoundPipe(AirChannel):
    """The pipes before and behind it have the material's own diameter. All are coaxial."""

    across = "diameter"
    columns = table_columns(across)

    @cached_property
    def section(self) -> Pipes:
        """Plane waves and end corrections."""
        return Pipes(self.air, self.period, self.dimensions[0])

    @property
    def highest_edge(self) -> float:
        """Where a cross mode starts to travel."""
        return ROUND_CUT_ON * self.air.speed / self.dimensions[0]

    @property
    def edges_sought(self) -> str:  # type: ignore[override]
        """Where the search ends."""
        highest = with_unit(self.highest_edge / (2 * np.pi), "Hz", 4)
        return f"below {highest}, where a cross mode starts to travel in the pipe"

    def clearances(self, parts: Parts) -> list[Clearance]:
        """A neck is also no wider than the pipe that it stands on."""
        room = parts["channel_diameter"] - parts["neck_diameter"] + ROUNDING
        fault = "the neck is wider than the channel that it stands on; make it at most as wide"
        return [
            *super().clearances(parts),
            Clearance("neck_diameter", room, fault, rounding=ROUNDED / 2),
        ]

    def outlines(self, parts: Parts) -> list[Outline]:
        """A cut along the axes of the pipe and its resonators."""
        return self.sketched(parts, 0.0)

    def out_of_range(self, low: float, high: float, parts: Parts) -> Iterator[str]:
        """Beyond plane waves, or beyond end corrections that do not feel each other."""
        return round_doubts(self.sizes(parts), self.section, high)

    def second_opinion(self, parts: Parts, hertz: Array) -> SecondOpinion:
        """Transfer matrices, which check all but the end corrections themselves."""
        found = by_transfer_matrices(
            self.one_case(parts), self.section, self.rigid, 2 * np.pi * hertz
        )
        return SecondOpinion("transfer matrices", 2e-3, *found)
