"""The measures of where the power goes. Cell j absorbs the share aⱼ.

absorption = ⟨Σ aⱼ⟩ = ⟨1 − R − T⟩
harvest    = ⟨the share of the power that reaches the resistors or the turbines⟩
blocking   = ⟨1 − T⟩
focus      = ⟨Σ aⱼ² / Σ aⱼ⟩: the absorbed power, over the number of cells that share it
worst      = the least absorptance anywhere in the band, whatever the source
"""

import numpy as np

from gradedmeta._base.types import Array
from gradedmeta._devices.measures.measure import TINY, Measure, Observed, SumOfSinks
from gradedmeta._waves.kind import HEAT, LOAD, REFLECTED
from gradedmeta._waves.sensitivity import AdjointSource

_SMALLEST = 0.01  # the error of a worst below this value counts as a share of this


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


class Focus(Measure):
    """The absorption if one cell takes all at each frequency, and 1/n of it if n share alike."""

    name, help, is_listed = "focus", "how much can one small harvester take?", "always"
    needs = frozenset([HEAT, LOAD])
    largest = 1.0

    def integrands(self, observed: Observed) -> Array:
        """One row: Σ aⱼ² / Σ aⱼ."""
        absorbed = observed.absorbed
        total = np.maximum(absorbed.sum(axis=0), TINY)
        return (absorbed * (absorbed / total)).sum(axis=0, keepdims=True)

    def adjoint_source(self, observed: Observed, means: Array) -> AdjointSource:
        """With sⱼ = aⱼ / Σ a, the derivative in aⱼ is 2sⱼ − Σ s²."""
        shares = observed.absorbed / np.maximum(observed.absorbed.sum(axis=0), TINY)
        return AdjointSource(absorbed=2 * shares - (shares**2).sum(axis=0))


class Worst(Measure):
    """It is the least of the polynomials that resolve the spectrum, and not of their samples."""

    name, help = "worst", "how much does it absorb at its worst frequency?"
    needs = frozenset([HEAT, LOAD])
    is_least = True

    def integrands(self, observed: Observed) -> Array:
        """One row: the absorptance."""
        return observed.absorbed.sum(axis=0, keepdims=True)

    def relative_error(self, means: Array, errors: Array) -> Array:
        """A worst near 0 is found to so many decimals, and not digits."""
        return errors[0] / np.maximum(means[0], _SMALLEST)
