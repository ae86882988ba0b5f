"""Bands of a rectangular lattice of sound-hard cylinders, by Rayleigh's multipole method.

Waves run along the array and are even about its axis. A Bloch frequency makes the real symmetric
matrix A = lattice sums + diag(Yₙ′/Jₙ′) singular, but det A also changes sign at each pole, and a
root can lie as close to a pole as it likes. So the roots are counted instead:

    bands below Ω = negative eigenvalues of A + poles of the sums below Ω − zeros of Jₙ′ below Ω.

This singles out one eigenvalue of A for each band, which changes sign there and nowhere else.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy import optimize, special

from gradedmeta._base.errors import ConvergenceError, InputError
from gradedmeta._base.types import Array
from gradedmeta._cells.planar.geometry import HIGHEST_FREQUENCY, LOWEST_FREQUENCY, check_cylinders
from gradedmeta._cells.planar.lattice_sums import BlochSums, LatticeSums

TOLERANCE = 1e-6
_PHASES = np.linspace(0, np.pi, 13)
_ROOT_TOLERANCE = 1e-12
_POLE_MARGIN = 1e-9  # nearer than this, rounding in the pole's term hides the other eigenvalues


@dataclass(frozen=True)
class Gap:
    """The top of band 1 and the bottom of band 2, each with its Bloch phase κ × separation."""

    bottom: float
    top: float
    bottom_phase: float
    top_phase: float
    error: float  # relative, of either edge

    @property
    def is_open(self) -> bool:
        """False if the bands overlap or touch."""
        return self.top - self.bottom > 2 * self.error * self.top


class Lattice:
    """The multipole system of one lattice, good up to band 2 and up to `frequency`."""

    def __init__(
        self, radius: float, separation: float, frequency: float = 0, finer: bool = False
    ) -> None:
        self.name = f"cylinders of radius {radius:g} at separation {separation:g}"
        self._radius = radius
        empty_band_2 = min(2 * np.pi / separation, np.hypot(np.pi / separation, 2 * np.pi))
        self.ceiling = max(1.5 * empty_band_2, frequency)
        # Each order gains the square of the ratio of the nearest cylinders' bipolar coordinates.
        gain = 2 * np.arccosh(min(separation, 1) / (2 * radius))
        order = int(max(16 / gain, self.ceiling * radius + 3)) + (6 if finer else 2)
        sums = LatticeSums(separation, 2 * order, self.ceiling, shift=1.2 if finer else 1)
        self._sums: Callable[[float], BlochSums] = cache(sums.at)
        self._orders = np.arange(order + 1)
        self._resonances = _disc_resonances(int(self.ceiling * radius) + 1) / radius

    def count(self, omega: float, phase: float) -> int:
        """How many bands lie below `omega` at this Bloch phase."""
        eigenvalues, offset = self._spectrum(omega, phase)
        return int(np.count_nonzero(eigenvalues < 0)) + offset

    def frequency(self, band: int, phase: float, guess: float | None = None) -> float:
        """The frequency of a band, numbered from 1."""
        if band == 1 and phase == 0:
            return 0.0

        @cache
        def below_band(omega: float) -> float:
            eigenvalues, offset = self._spectrum(omega, phase)
            index = band - 1 - offset
            if 0 <= index < len(eigenvalues):
                return float(np.arctan(eigenvalues[index]))
            return float(np.sign(index)) * np.pi / 2

        if guess is not None:
            low, high = guess * (1 - TOLERANCE), guess * (1 + TOLERANCE)
        if guess is None or not below_band(low) > 0 > below_band(high):
            low, high = 0.7 * self.ceiling, self.ceiling
            if below_band(high) > 0:
                raise ConvergenceError(f"Band {band} of {self.name} lies above Ω = {high:g}.")
            while below_band(low) < 0:
                low, high = 0.7 * low, low
        return float(optimize.brentq(below_band, low, high, xtol=1e-15, rtol=_ROOT_TOLERANCE))

    def _spectrum(self, omega: float, phase: float) -> tuple[Array, int]:
        """The eigenvalues of A, and what the poles below `omega` add to the count of bands."""
        sums = self._sums(phase)
        poles = np.concatenate([sums.poles, self._resonances])
        while np.abs(poles - omega).min() < _POLE_MARGIN * omega:
            omega *= 1 + _POLE_MARGIN
        n = self._orders
        padded = np.arange(-1, len(n) + 1)
        j, y = special.jv(padded, omega * self._radius), special.yn(padded, omega * self._radius)
        dj, dy = j[:-2] - j[2:], y[:-2] - y[2:]
        # Scaling rows and columns alike keeps the signs of the eigenvalues, and tames their sizes.
        scale = 1 / np.hypot(dj, dy)
        diagonal = (dy * scale) * (scale / dj)
        scale[0] /= np.sqrt(2)
        s = sums(omega)
        matrix = (s[abs(n - n[:, None])] + s[n + n[:, None]]) * scale * scale[:, None]
        if not np.isfinite(matrix).all():
            raise ConvergenceError(f"The lattice sums of {self.name} overflow at Ω = {omega:g}.")
        offset = np.count_nonzero(sums.poles < omega) - np.count_nonzero(self._resonances < omega)
        return np.linalg.eigvalsh(matrix + np.diag(diagonal)), int(offset)


def first_gap(radius: float, separation: float) -> Gap:
    """The edges between bands 1 and 2, checked with more multipoles and another Ewald split."""
    check_cylinders(radius, separation)
    lattice = Lattice(radius, separation)
    finer = Lattice(radius, separation, finer=True)
    rough_bottom, bottom_phase = band_extreme(lattice, 1, highest=True)
    rough_top, top_phase = band_extreme(lattice, 2, highest=False)
    bottom = finer.frequency(1, bottom_phase, rough_bottom)
    top = finer.frequency(2, top_phase, rough_top)
    error = max(abs(rough_bottom / bottom - 1), abs(rough_top / top - 1), _POLE_MARGIN)
    if not error <= TOLERANCE:
        raise ConvergenceError(f"The gap of {lattice.name} is only good to {error:.1e}.")
    return Gap(bottom, top, bottom_phase, top_phase, error)


def travels(radius: float, separation: float, frequency: float) -> bool:
    """Whether `frequency` lies in any band: if so, the count below it changes with the phase."""
    if not LOWEST_FREQUENCY <= frequency <= HIGHEST_FREQUENCY:
        raise InputError(
            f"The frequency is {frequency:g}, outside the supported range of "
            f"{LOWEST_FREQUENCY:g} to {HIGHEST_FREQUENCY:g}."
        )
    check_cylinders(radius, separation)
    lattice = Lattice(radius, separation, frequency)
    lowest = lattice.count(frequency, 0.0)
    return any(lattice.count(frequency, phase) != lowest for phase in _PHASES[:0:-1])


def band_extreme(lattice: Lattice, band: int, highest: bool) -> tuple[float, float]:
    """The top or bottom of a band, or the ceiling if less, and its phase, which may be anywhere."""

    def frequency(phase: float) -> float:
        above = lattice.count(lattice.ceiling, phase) < band
        return lattice.ceiling if above else lattice.frequency(band, phase)

    def passes(edge: float, phase: float) -> bool:
        return (lattice.count(edge, phase) < band) == highest

    outward = 1 if highest else -1
    edge, best = frequency(np.pi), len(_PHASES) - 1
    for index, phase in enumerate(_PHASES[:-1]):
        # One count tells whether the band passes the edge found so far, and saves a search.
        if passes(edge, phase):
            edge, best = frequency(phase), index
    # Bands are stationary at both ends of the zone; this one is extreme unless it turns back.
    is_end = best in (0, len(_PHASES) - 1)
    if edge == lattice.ceiling or (
        is_end and not passes(edge, abs(_PHASES[best] - _PHASES[1] / 20))
    ):
        return edge, float(_PHASES[best])
    found = optimize.minimize_scalar(
        lambda phase: -outward * frequency(phase),
        bounds=(_PHASES[max(best - 1, 0)], _PHASES[min(best + 1, len(_PHASES) - 1)]),
        method="bounded",
        options={"xatol": 1e-7},
    )
    return -outward * float(found.fun), float(found.x)


@cache
def _disc_resonances(limit: int) -> Array:
    """The zeros of every Jₙ′, complete up to `limit`, with that of J₀′ at the origin."""
    return np.concatenate([[0], *(special.jnp_zeros(n, limit // 3 + 1) for n in range(limit + 1))])
