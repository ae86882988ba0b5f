"""Bands that are a fraction of an octave wide, as ISO 266 and IEC 61260 lay them out."""

from typing import NamedTuple

import numpy as np

from gradedmeta._base.types import Array, Indices

# The preferred numbers of ISO 266, from which third-octave bands take their names.
_PREFERRED = np.array([1, 1.25, 1.6, 2, 2.5, 3.15, 4, 5, 6.3, 8])
_OCTAVES = 10**0.3, 2.0  # in base 10 and in base 2
_USUAL = 1, 3, 2, 6, 12, 24, 48  # bands to an octave
_ROUNDED = 0.02  # relative, by which a band's name may miss its exact centre


def nominal_centres(bands: Array) -> Array:
    """The names, in Hz, of the third-octave bands whose exact centres are 10^(band/10)."""
    decade, step = np.divmod(bands.astype(int), 10)
    return np.array([float(f"{_PREFERRED[k]}e{e}") for e, k in zip(decade, step, strict=True)])


def band_edges(centres: Array, ratio: float = 10**0.1) -> Array:
    """Where bands start and end, (bands, 2), if each ends at `ratio` times its start."""
    return centres[:, None] * ratio ** np.array([-0.5, 0.5])


class Bands(NamedTuple):
    """Row j of a table is the band whose exact centre is first × ratio^steps[j], in Hz."""

    per_octave: float
    first: float
    ratio: float
    steps: Indices
    is_standard: bool  # whether 1 kHz is a centre or, as for even fractions, an edge

    @property
    def name(self) -> str:
        return f"bands of 1/{self.per_octave:g} octave".replace("1/1 ", "an ")

    @property
    def centres(self) -> Array:
        return self.first * self.ratio**self.steps


def find_bands(hertz: Array, per_octave: float | None = None) -> Bands | None:
    """The widest bands that have these rising frequencies as centres, most of them in a row.

    If the number `per_octave` is stated, any rows may be missing.
    """
    if hertz[0] <= 0 or (hertz.size < 3 and not per_octave):
        return None
    is_nominal = np.allclose(hertz, nominal_centres(np.rint(10 * np.log10(hertz))), rtol=1e-9)
    # The names of fine bands are rounded by much of their width. Few rows could fit so by chance.
    slack = 0.3 if per_octave or hertz.size > 30 else 0.1  # in bands
    for count in [per_octave] if per_octave else dict.fromkeys([*_USUAL, *range(4, 97)]):
        fits = []
        for octave in _OCTAVES[: 1 if is_nominal else 2]:
            width = np.log(octave) / count
            places = np.log(hertz / 1e3) / width  # in bands from 1 kHz
            steps = np.rint(places - places[0]).astype(int)
            start = float(np.mean(places - steps))
            allowed = min(_ROUNDED / width, slack)
            standard = round(2 * start) / 2 if count % 2 == 0 else round(start)
            if is_standard := abs(start - standard) <= min(allowed, 0.1):
                start = standard
            misfit = np.abs(places - steps - start).max()
            in_a_row = per_octave or np.mean(np.diff(steps) == 1) > 0.6
            if misfit <= allowed and np.diff(steps).min() > 0 and in_a_row:
                bands = Bands(count, 1e3 * np.exp(start * width), np.exp(width), steps, is_standard)
                fits.append((misfit, bands))
        if fits:
            return min(fits, key=lambda fit: fit[0])[1]
    return None
