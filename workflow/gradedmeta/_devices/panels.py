"""Stretches of a band, each integrated by the Clenshaw–Curtis rule, for many devices at once."""

from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np
from numpy.polynomial.chebyshev import chebvander

from gradedmeta._base.types import Array, Indices, Mask

NODES = 17  # with both ends, so that nothing can hide between two panels
_ALONG = (1 - np.cos(np.linspace(0, np.pi, NODES))) / 2
_COEFFICIENTS = np.linalg.inv(chebvander(2 * _ALONG - 1, NODES - 1))
WEIGHTS = (1 / (1 - np.arange(0, NODES, 2) ** 2.0)) @ _COEFFICIENTS[::2]  # they sum to 1


def unresolved(values: Array) -> Array:
    """How far the values at a panel's nodes are from being a polynomial of lower degree."""
    return np.abs(values @ _COEFFICIENTS[-3:].T).max(axis=-1)


class Panels(NamedTuple):
    low: Array
    high: Array
    owner: Indices  # the device that each belongs to

    @classmethod
    def between(cls, stops: Array, owners: int) -> Self:
        each = np.repeat(np.arange(owners), stops.size - 1)
        return cls(np.tile(stops[:-1], owners), np.tile(stops[1:], owners), each)

    @classmethod
    def joined(cls, each: Sequence["Panels"]) -> Self:
        """Those of several devices, which are numbered anew."""
        low, high, _ = map(np.concatenate, zip(*each, strict=True))
        return cls(low, high, np.repeat(np.arange(len(each)), [own.low.size for own in each]))

    @property
    def width(self) -> Array:
        return self.high - self.low

    @property
    def nodes(self) -> Array:
        return (self.low[:, None] + self.width[:, None] * _ALONG).ravel()

    def only(self, chosen: Mask | slice) -> "Panels":
        return Panels(self.low[chosen], self.high[chosen], self.owner[chosen])

    def merged(self) -> tuple["Panels", Indices]:
        """Each run of panels that touch as one, and the run that each belongs to."""
        order = np.lexsort((self.low, self.owner))
        low, high, owner = (each[order] for each in self)
        starts = np.append(True, (low[1:] != high[:-1]) | (owner[1:] != owner[:-1]))
        run = np.empty_like(order)
        run[order] = np.cumsum(starts) - 1
        return Panels(low[starts], high[np.append(starts[1:], True)], owner[starts]), run

    def halved(self, chosen: Mask) -> "Panels":
        """The others stay as they are."""
        middle = (self.low + self.high)[chosen] / 2
        high = self.high.copy()
        high[chosen] = middle
        first, second = (
            (self.low, high, self.owner),
            (middle, self.high[chosen], self.owner[chosen]),
        )
        return Panels(*map(np.concatenate, zip(first, second, strict=True)))  # type: ignore[arg-type]
