"""A source S(f): the incident power for each hertz, which weights every average over a band.

An interval's rule integrates S times the polynomial through its nodes (product integration). So a
measured spectrum may be as rough or as peaked as it likes, and the device is solved no more often.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.polynomial.legendre import leggauss

from gradedmeta._base.errors import InputError
from gradedmeta._base.prefixes import with_unit
from gradedmeta._base.types import Array
from gradedmeta._devices.intervals import NODES, WEIGHTS, Intervals, cardinal, unresolved

_FIRST_PIECES, _MOST_PIECES = 256, 200_000
_RESOLVED = 1e-11  # of the whole power, which is all that one piece may leave uncertain
_POINTS, _GAUSS = leggauss(NODES)


def gauss_rule(stops: Array) -> tuple[Array, Array]:
    """Points and weights that integrate from the first stop to the last, piece by piece."""
    half = np.diff(stops)[:, None] / 2
    return (stops[:-1, None] + half * (1 + _POINTS)).ravel(), (half * _GAUSS).ravel()


@dataclass(eq=False)
class Source:
    """S over one band of ω, scaled to a mean of 1. It is a polynomial between any two `stops`."""

    name: str
    power: Callable[[Array], Array]  # of hertz, in any unit
    low: float
    high: float
    corners: Array  # in rad/s, where a table's straight lines meet
    reading: str  # what was taken from any table

    def __post_init__(self) -> None:
        """Halve the pieces until each resolves the power, and find its mean."""
        self._known: dict[tuple[float, float], Array] = {}
        self._mean, name, low, high = 1.0, self.name, self.low, self.high
        corners = self.corners[(self.corners > low) & (self.corners < high)]
        stops = np.union1d(np.linspace(low, high, _FIRST_PIECES + 1), corners)
        pieces = Intervals.between(stops, 1)
        while True:
            values = self(pieces.nodes).reshape(-1, NODES)
            total = float(values @ WEIGHTS @ pieces.width)
            if not (is_rough := unresolved(values) * pieces.width > _RESOLVED * total).any():
                break
            if pieces.low.size > _MOST_PIECES or pieces.width[is_rough].min() < 1e-15 * high:
                where = with_unit(pieces.low[is_rough][0] / (2 * np.pi), "Hz")
                raise InputError(f"{name} is endless or too rough near {where}; smooth it there")
            pieces = pieces.halved(is_rough)
        if not total > 0:
            raise InputError(f"{name} is zero throughout the band, so nothing can be averaged")
        self.stops, self._mean = np.append(np.sort(pieces.low), high), total / (high - low)

    def __call__(self, omega: Array) -> Array:
        """S at these frequencies, which must be a finite power."""
        values = self.power(hertz := omega / (2 * np.pi))
        if (is_wrong := ~((values >= 0) & (values < 1e290))).any():
            value, where = values[is_wrong][0], with_unit(hertz[is_wrong][0], "Hz")
            fault = "negative" if value < 0 else "no finite number"
            raise InputError(
                f"{self.name} is {fault} at {where}. It is a power, so give 0 or more all over the "
                "band; for a level L in dB, give 10^(L/10)"
            )
        return values / self._mean

    def weights(self, intervals: Intervals) -> Array:
        """What stands in for `WEIGHTS` in each interval: (intervals, NODES)."""
        ends = list(zip(intervals.low.tolist(), intervals.high.tolist(), strict=True))
        for low, high in set(ends) - self._known.keys():  # searches and samples halve alike
            first, last = np.searchsorted(self.stops, [low, high])
            omega, weights = gauss_rule(np.r_[low, self.stops[first:last], high])
            along = (omega - low) / (high - low)
            self._known[low, high] = (weights * self(omega)) @ cardinal(along) / (high - low)
        return np.array([self._known[each] for each in ends])
