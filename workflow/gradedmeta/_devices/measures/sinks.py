"""The measures that are the mean power in some sinks.

absorption = ⟨Σ aⱼ⟩ = ⟨1 − R − T⟩
harvest    = ⟨the share of the power that reaches the resistors or the turbines⟩
blocking   = ⟨1 − T⟩
"""

from gradedmeta._base.types import Array
from gradedmeta._devices.measures.measure import SumOfSinks
from gradedmeta._waves.kind import HEAT, LOAD, REFLECTED


class Absorption(SumOfSinks):
    """The share of the band's power that the whole device absorbs."""

    name, help, is_listed = "absorption", "how much of the band does it absorb?", "always"
    sinks = HEAT, LOAD
    needs = frozenset(sinks)


class Harvest(SumOfSinks):
    """The part of the absorption that does useful work, and is not lost as heat."""

    name, help, is_listed = "harvest", "how much of the band reaches its loads?", "if offered"
    sinks = (LOAD,)
    needs = frozenset(sinks)


class Blocking(SumOfSinks):
    """By reciprocity it is the same from both ends, unlike the absorption."""

    name, help = "blocking", "how much of the band does it keep from passing?"
    sinks = REFLECTED, HEAT, LOAD

    def remark(self, means: Array) -> str | None:
        """Why a value of 1 tells gradients apart no more."""
        if means[0] < 1 - 1e-6:
            return None
        return "Next to nothing passes, as before a wall, so blocking cannot tell devices apart."
