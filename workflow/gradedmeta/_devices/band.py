"""A band of frequencies, and the warnings for one that a kind's model does not cover."""

from typing import NamedTuple

import numpy as np

from gradedmeta._base.errors import warn
from gradedmeta._base.prefixes import with_unit
from gradedmeta._base.types import Array
from gradedmeta._devices.intervals import NODES, WEIGHTS, Intervals
from gradedmeta._devices.source import Source, gauss_rule
from gradedmeta._waves.kind import Kind
from gradedmeta._waves.parts import Parts

_FAR = 100  # a band that is this many times below or above every gap was probably mistyped


class Band(NamedTuple):
    """Its ends in rad/s, and the source that weights its averages. None is a flat one."""

    low: float
    high: float
    source: Source | None = None

    @property
    def hertz(self) -> tuple[float, float]:
        """The same in Hz."""
        return self.low / (2 * np.pi), self.high / (2 * np.pi)

    def weights(self, intervals: Intervals) -> Array:
        """(intervals, NODES). Times its values and its width, a row integrates one interval."""
        if self.source:
            return self.source.weights(intervals)
        return np.broadcast_to(WEIGHTS, (intervals.low.size, NODES))

    def fine_rule(self) -> tuple[Array, Array, Array]:
        """For what is cheap to evaluate: thousands of frequencies, their widths df in Hz, and S."""
        stops = self.source.stops if self.source else np.linspace(self.low, self.high, 257)
        omega, widths = gauss_rule(stops)
        power = self.source(omega) if self.source else np.ones(omega.size)
        return omega / (2 * np.pi), widths / (2 * np.pi), power


def range_warnings(kind: Kind, parts: Parts, band: Band, gap: int = 1) -> list[str]:
    """A sentence for each limit of the model that the band goes beyond.

    A band may be meant for a higher `gap`, which lies up to that many times above the first.
    """
    found = list(kind.out_of_range(band.low, band.high, parts))
    scales = kind.gap_scale(parts)
    lowest, highest = scales.min(), scales.max()
    is_below = band.high < lowest / _FAR
    if is_below or band.low > highest * gap * _FAR:
        asked, nearest = (band.high, lowest) if is_below else (band.low, highest)
        asked_text, gap_text = (with_unit(each / (2 * np.pi), "Hz", 3) for each in (asked, nearest))
        decades, where = abs(np.log10(asked / nearest)), "below" if is_below else "above"
        found.append(
            f"{asked_text} is {decades:.1f} decades {where} the first gap, which lies near "
            f"{gap_text}. Check the units of the frequencies and of the parts"
        )
    return found


def warned(sentences: list[str]) -> list[str]:
    """Issue a warning for each sentence, and hand them on."""
    for sentence in sentences:
        warn(f"{sentence}.")
    return sentences
