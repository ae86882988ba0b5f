"""The measures of how strongly each cell responds. They have a value without any loss.

enhancement = the largest, over the cells, of ⟨the host's mean squared field in the cell⟩
resolution  = exp(H(⟨p⟩) − ⟨H(p)⟩), where pⱼ = rⱼ / Σ r and H(p) = −Σ pⱼ ln pⱼ

The exponent is Shannon's mutual information between the frequency and the place of the response.
"""

import numpy as np

from gradedmeta._base.terms import CELLS_RANGE
from gradedmeta._base.types import Array
from gradedmeta._devices.measures.measure import TINY, Measure, Observed
from gradedmeta._waves.kind import FIELD, WAVES
from gradedmeta._waves.sensitivity import AdjointSource


class Enhancement(Measure):
    """It is 1 with no device, and 2 in front of a perfect mirror."""

    name, help, is_listed = "enhancement", "how loud is the loudest place in the host?", "always"
    requires = frozenset([WAVES, FIELD])
    is_share = False

    def integrands(self, observed: Observed) -> Array:
        """A row for each cell: its mean square."""
        return observed.waves.mean_squares

    def value(self, means: Array) -> Array:
        """That of the brightest cell."""
        return means.max(axis=0)

    def relative_error(self, means: Array, errors: Array) -> Array:
        """Any cell might be the brightest, so the worst counts."""
        return errors.max(axis=0) / np.maximum(means.max(axis=0), TINY)

    def adjoint_source(self, observed: Observed, means: Array) -> AdjointSource:
        """Only the brightest cell counts."""
        is_brightest = np.arange(len(means))[:, None] == means.argmax(axis=0)
        return AdjointSource(mean_squares=is_brightest.astype(float))

    def remark(self, means: Array) -> str | None:
        """Which cell is the brightest, and what it means if that is the first."""
        if means.argmax() > 0 or means.size == 1:
            return None
        return (
            "The first cell is the brightest, so enhancement only measures reflection here, as in "
            "front of a plain mirror. To judge the rainbow, use resolution, or with loss focus."
        )


def _log(shares: Array) -> Array:
    """The logarithm, kept finite where a share is 0."""
    return np.log(np.maximum(shares, TINY))


def _entropy(shares: Array) -> Array:
    """H of each column."""
    return -(shares * _log(shares)).sum(axis=0)


class Resolution(Measure):
    """It runs from 1, if all frequencies excite the cells alike, to the number of cells."""

    name, help, is_listed = "resolution", "how many bands can be told apart by place?", "always"
    is_share = False
    largest = float(np.log(CELLS_RANGE[1]))  # H is at most ln N

    def integrands(self, observed: Observed) -> Array:
        """A row for each cell's pⱼ, and a last one for H(p)."""
        shares = observed.response / np.maximum(observed.response.sum(axis=0), TINY)
        return np.vstack([shares, _entropy(shares)])

    def value(self, means: Array) -> Array:
        """exp(H(⟨p⟩) − ⟨H(p)⟩)."""
        return np.exp(_entropy(means[:-1]) - means[-1])

    def relative_error(self, means: Array, errors: Array) -> Array:
        """That of the exponent. The ⟨pⱼ⟩ sum to 1, so each counts by −ln⟨pⱼ⟩."""
        return (np.abs(_log(means[:-1])) * errors[:-1]).sum(axis=0) + errors[-1]

    def adjoint_source(self, observed: Observed, means: Array) -> AdjointSource:
        """With Lⱼ = ln(pⱼ/⟨pⱼ⟩), the derivative in rⱼ is value × (Lⱼ − Σ p L) / Σ r."""
        total = np.maximum(observed.response.sum(axis=0), TINY)
        shares = observed.response / total
        surprise = _log(shares) - _log(means[:-1])
        by_response = (surprise - (shares * surprise).sum(axis=0)) / total
        return AdjointSource(response=self.value(means) * by_response)

    def remark(self, means: Array) -> str | None:
        """What a value under 2 means."""
        if self.value(means) >= 2 or means.size <= 3:
            return None
        return (
            "Not even two bands can be told apart by place, since all the frequencies of this band "
            "excite much the same cells."
        )
