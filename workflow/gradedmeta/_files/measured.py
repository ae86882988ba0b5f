"""A measured absorption, as the software of an impedance tube or a spreadsheet saves it."""

import re
import warnings
from pathlib import Path
from typing import NamedTuple

import numpy as np

from gradedmeta._base.errors import InputError
from gradedmeta._base.types import Array
from gradedmeta._base.typography import quoted
from gradedmeta._files.spectra import read_spectrum, standard_bands

_ABSORPTION = re.compile(r"absor[pb]|\babs\b|alpha|alfa|α|\bsac\b|^a\b")
_ABOUT_IT = re.compile(
    r"std|dev|err|uncert|sigma|σ|±|\b(?:min|max|sd|sim|model|calc|theor|predict)"
)
_OTHER = re.compile(r"refl|transm|imped|admit|phase|coheren|\b(?:tl|db|re|im|real|imag|r|z)\b")
_NOISE = 0.2  # by which a measured value may lie outside 0 to 1


class Measurement(NamedTuple):
    """By rising frequency."""

    hertz: Array
    absorptance: Array
    edges: Array | None  # of each row's band, (rows, 2), unless the bands are narrow

    def within(self, low: float, high: float) -> "Measurement":
        """The rows from one frequency to another, in Hz."""
        kept = (self.hertz > low * (1 - 1e-9)) & (self.hertz < high * (1 + 1e-9))
        edges = None if self.edges is None else self.edges[kept]
        return Measurement(self.hertz[kept], self.absorptance[kept], edges)


def _fits(heading: str) -> int:
    """2 for an absorption, and 1 for what may only go with one, such as its error."""
    return 0 if not _ABSORPTION.search(heading) else 1 if _ABOUT_IT.search(heading) else 2


def read_measurement(path: Path, low: float, high: float) -> Measurement:
    """The rows from `low` to `high`, in Hz, must be plausible. A tube's others often are not."""
    hertz, values, rows, heading, titles = read_spectrum(path, "measured", _fits)
    if not _fits(heading) and _OTHER.search(heading):
        raise InputError(f"{path}: {quoted(heading)} is no absorption. Add a column 'absorption'.")
    edges = standard_bands(hertz)
    inside = Measurement(hertz, values, edges).within(low, high)
    if not inside.hertz.size:
        raise InputError(
            f"{path}: its frequencies, from {hertz[0]:g} to {hertz[-1]:g} Hz, are outside the "
            "band. Change the band, or put their unit in the heading."
        )
    is_per_cent = re.search(r"%|per ?cent|pct", heading) is not None
    if not is_per_cent and np.median(inside.absorptance) > 1 + 4 * _NOISE:
        is_per_cent = True
        if not re.search(r"%|per ?cent", titles):
            warnings.warn(
                f"{path}: the values are read as per cent; put % in their heading.", stacklevel=1
            )
    values = values / (100 if is_per_cent else 1)
    if (is_wild := np.isin(hertz, inside.hertz) & (np.abs(values - 0.5) > 0.5 + _NOISE)).any():
        first = int(is_wild.argmax())
        raise InputError(
            f"{path}: row {rows[first]}: an absorption of {values[first]:g} is too far outside "
            "0 to 1 for noise. Check the column, or narrow the band to where the measurement holds."
        )
    return Measurement(hertz, values, edges)
