"""Bands of a rectangular lattice of sound-hard cylinders, by Rayleigh's multipole method.

Waves run along the array and are even about its axis. A Bloch frequency makes the real symmetric
matrix A = lattice sums + diag(Yₙ′/Jₙ′) singular, but det A also changes sign at each pole, and a
root can lie as close to a pole as it likes. So the roots are counted instead:

    bands below Ω = negative eigenvalues of A + poles of the sums below Ω − zeros of Jₙ′ below Ω.

This singles out one eigenvalue of A for each band, which changes sign there and nowhere else.
Lengths are in units of the spacing across the array, and Ω = ω/c in those units. Jₙ′ and Yₙ′ are
taken at Ω × radius.

Sources: Rayleigh, Phil. Mag. 34, 481 (1892), for the multipoles; Wittrick and Williams, Q. J. Mech.
Appl. Math. 24, 263 (1971), for counting frequencies by the signs of a matrix's eigenvalues.
"""

from functools import cache

import numpy as np
import scipy  # its parts load on first use, so reading a material stays quick

from gradedmeta._base.errors import ConvergenceError
from gradedmeta._base.types import Array
from gradedmeta._kinds.crystal.lattice_sums import LatticeSums

TOLERANCE = 1e-6
_PHASES = np.linspace(0, np.pi, 13)  # the Bloch phases at which a band is sampled
_ROOT_TOLERANCE = 1e-12
POLE_MARGIN = 1e-9  # nearer than this, rounding in the pole's term hides the other eigenvalues


class Lattice:
    """The multipole system of one lattice, good up to band 2 and up to `frequency`."""

    def __init__(
        self, radius: float, separation: float, frequency: float = 0, finer: bool = False
    ) -> None:
        """Choose how many multipoles to keep, and prepare the lattice sums.

        `finer` takes four more multipoles and another Ewald split, to measure the error.
        """
        self.name = f"cylinders of radius {radius:g} at separation {separation:g}"
        self._radius = radius
        empty_band_2 = min(2 * np.pi / separation, np.hypot(np.pi / separation, 2 * np.pi))
        self.ceiling = max(1.5 * empty_band_2, frequency)
        # Each order gains the square of the ratio of the nearest cylinders' bipolar coordinates.
        gain = 2 * np.arccosh(min(separation, 1) / (2 * radius))
        needed = int(max(16 / gain, self.ceiling * radius + 3))
        order = needed + (6 if finer else 2)
        sums = LatticeSums(separation, 2 * order, self.ceiling, shift=1.2 if finer else 1)
        self._sums = cache(sums.at)
        self._orders = np.arange(order + 1)
        self._resonances = _disc_resonances(int(self.ceiling * radius) + 1) / radius

    def count(self, omega: float, phase: float) -> int:
        """How many bands lie below `omega` at this Bloch phase."""
        eigenvalues, offset = self._eigenvalues_and_offset(omega, phase)
        return int(np.count_nonzero(eigenvalues < 0)) + offset

    def travels(self, omega: float) -> bool:
        """Whether `omega` lies in any band: if so, the count below it changes with the phase."""
        at_centre = self.count(omega, 0.0)
        # From the zone's boundary inward, since the count most often differs there.
        return any(self.count(omega, phase) != at_centre for phase in reversed(_PHASES[1:]))

    def frequency(self, band: int, phase: float, guess: float | None = None) -> float:
        """Ω of a band, numbered from 1, at this Bloch phase. A close `guess` only saves time."""
        if band == 1 and phase == 0:
            return 0.0

        @cache
        def below_band(omega: float) -> float:
            """Positive below the band and negative above it: its eigenvalue of A, kept bounded."""
            eigenvalues, offset = self._eigenvalues_and_offset(omega, phase)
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
        return float(scipy.optimize.brentq(below_band, low, high, xtol=1e-15, rtol=_ROOT_TOLERANCE))

    def _eigenvalues_and_offset(self, omega: float, phase: float) -> tuple[Array, int]:
        """The rising eigenvalues of A, and what the poles below `omega` add to the count of bands.

        Aₘₙ = s(|m − n|) + s(m + n) + δₘₙ Yₙ′/Jₙ′, where s are the lattice sums. The last term is
        doubled for n = 0.
        """
        sums, empty_lattice = self._sums(phase)
        poles = np.concatenate([empty_lattice, self._resonances])
        while np.abs(poles - omega).min() < POLE_MARGIN * omega:
            omega *= 1 + POLE_MARGIN

        # 2Jₙ′ = Jₙ₋₁ − Jₙ₊₁, and the same for Y.
        n = self._orders
        padded = np.arange(-1, len(n) + 1)
        j = scipy.special.jv(padded, omega * self._radius)
        y = scipy.special.yn(padded, omega * self._radius)
        dj, dy = j[:-2] - j[2:], y[:-2] - y[2:]

        # Scaling rows and columns alike keeps the signs of the eigenvalues, and tames their sizes.
        scale = 1 / np.hypot(dj, dy)
        diagonal = (dy * scale) * (scale / dj)
        scale[0] /= np.sqrt(2)
        s, m = sums(omega), n[:, None]
        coupling = (s[abs(n - m)] + s[n + m]) * scale * scale[:, None]
        if not np.isfinite(coupling).all():
            raise ConvergenceError(f"The lattice sums of {self.name} overflow at Ω = {omega:g}.")

        offset = np.count_nonzero(empty_lattice < omega)
        offset -= np.count_nonzero(self._resonances < omega)
        return np.linalg.eigvalsh(coupling + np.diag(diagonal)), int(offset)


def band_extreme(lattice: Lattice, band: int, highest: bool) -> tuple[float, float]:
    """Ω at the top of a band (if `highest`) or at its bottom, and the Bloch phase there.

    That phase may be anywhere from 0 to π. A band is cut off at the lattice's ceiling.
    """

    def frequency(phase: float) -> float:
        """The band's Ω at this phase, or the ceiling if that is lower."""
        is_above_ceiling = lattice.count(lattice.ceiling, phase) < band
        return lattice.ceiling if is_above_ceiling else lattice.frequency(band, phase)

    def goes_beyond(edge: float, phase: float) -> bool:
        """Whether the band is more extreme than `edge` at this phase. It costs just one count."""
        is_above = lattice.count(edge, phase) < band
        return is_above == highest

    last = len(_PHASES) - 1
    edge, best = frequency(np.pi), last
    for index, phase in enumerate(_PHASES[:-1]):
        if goes_beyond(edge, phase):
            edge, best = frequency(phase), index
    # Bands are stationary at both ends of the zone, and so extreme there unless they turn back.
    just_inside = abs(_PHASES[best] - _PHASES[1] / 20)
    if edge == lattice.ceiling or (best in (0, last) and not goes_beyond(edge, just_inside)):
        return edge, float(_PHASES[best])

    sign = -1 if highest else 1
    found = scipy.optimize.minimize_scalar(
        lambda phase: sign * frequency(phase),
        bounds=(_PHASES[max(best - 1, 0)], _PHASES[min(best + 1, last)]),
        method="bounded",
        options={"xatol": 1e-7},
    )
    return sign * float(found.fun), float(found.x)


@cache
def _disc_resonances(limit: int) -> Array:
    """The zeros of every Jₙ′, complete up to `limit`, with that of J₀′ at the origin."""
    per_order = limit // 3 + 1  # the zeros of one order are more than π apart
    zeros = [scipy.special.jnp_zeros(n, per_order) for n in range(limit + 1)]
    return np.concatenate([[0], *zeros])
