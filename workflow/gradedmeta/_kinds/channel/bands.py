"""The Bloch bands of equal, lossless cells, and the resonance of one resonator alone.

With the neck closed by its resonator, a cell has a matrix Z between its left and right faces.
A Bloch wave has (Z_LL − cos κd Z_LR) q = 0. Its frequencies are found by counting those below a
trial value (Wittrick and Williams, Q. J. Mech. Appl. Math. 24, 263, 1971), so no gap is missed,
however narrow: the count is that of Z's poles less that of the matrix's negative eigenvalues.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from gradedmeta._base.types import Array, Complex, Indices
from gradedmeta._kinds.channel.geometry import Dimensions
from gradedmeta._kinds.channel.section import Cells, CrossSection
from gradedmeta._waves.bisection import first_past
from gradedmeta._waves.cauchy import cauchy_derivative
from gradedmeta._waves.edges import CLOSED_WIDTH, PINNED, BandEnd, Edge, band_end, edges_of

_STEP = 1e-5  # relative, of a cavity's length or a frequency
_SCAN_RATIO, _SCAN_STEPS = 2**0.25, 40  # from 1/128 of a rough tuning to 8 times it


@dataclass(frozen=True, eq=False)
class PeriodicChannel:
    """An endless row of one cell, whose `sizes` are (1, 1). The model holds up to `highest`."""

    section: CrossSection
    sizes: Dimensions
    highest: float  # rad/s

    def _matrix(self, omega: NDArray, factor: Array | float) -> tuple[Complex, Array]:
        """Z over both faces and the neck, (cases, ports, ports), and its poles below `omega`."""
        sizes = self.sizes._replace(cavity_length=self.sizes.cavity_length * factor)
        cells = Cells(sizes, sizes.channel, sizes.channel)
        host, resonator = self.section.closed(omega, cells, wind=True)
        # The channel and the resonator each have one more at ω = 0.
        poles = 2 + np.round(-host.winding / np.pi) + np.floor(-resonator.winding / np.pi)
        return np.moveaxis(host.impedance[:, :, 0], 2, 0), poles[0]

    def _bands_below(self, omega: Array, factor: Array | float, parity: Array) -> Array:
        """How many Bloch waves with cos κd = `parity` have a lower frequency."""
        (matrix, poles), n = self._matrix(omega, factor), self.section.channels
        flows = np.zeros((omega.size, 2 * n + 1, n + 1))
        flows[:, :n, :n], flows[:, -1, -1] = np.eye(n), 1
        flows[:, n:-1, :n] = -parity[:, None, None] * np.eye(n)
        return poles - (np.linalg.eigvalsh(flows.swapaxes(1, 2) @ matrix.real @ flows) < 0).sum(1)

    def cosines(self, omega: NDArray) -> Complex:
        """cos κd of each Bloch wave: (cases, channels)."""
        (matrix, _), n = self._matrix(omega, 1.0), self.section.channels
        faces = matrix[:, :n, :-1] - matrix[:, :n, -1:] * matrix[:, -1:, :-1] / matrix[:, -1:, -1:]
        # Their reciprocals are better behaved, since an evanescent wave's cosine can be huge.
        secants = np.linalg.eigvals(np.linalg.solve(faces[..., :n], faces[..., n:]))
        return 1 / np.where(secants == 0, 1e-300, secants)

    def edges(self, gaps: int) -> list[Edge]:
        """Up to `highest`, or up to where two bands overlap because a cross mode travels."""
        top, signs = np.full(2, self.highest), np.array([1.0, -1.0])
        counts = self._bands_below(top, 1.0, signs)
        bands = int(min(gaps + 1, counts.min() + 1))
        cases = np.meshgrid(np.exp([0, _STEP, -_STEP]), range(1, bands + 1), signs, indexing="ij")
        factors, band, parity = map(np.ravel, cases)
        # The first band starts at ω = 0, so that end is left out of the search.
        is_origin = (band == 1) & (parity > 0)
        ends = first_past(
            lambda omega: self._bands_below(omega, factors, parity) >= band,
            np.where(is_origin, self.highest, 0.0),
            np.full(band.size, self.highest),
        )
        omega, longer, shorter = np.where(is_origin, 0, ends).reshape(3, bands, 2)
        shifts = (longer**2 - shorter**2) / (4 * _STEP)  # ω dω/d ln factor
        shifts *= 2 * np.abs(shifts) > PINNED * omega**2

        def end(band: int, sign: np.intp) -> BandEnd:
            at, cosine = omega[band, sign], signs[sign]
            slope, period = self._cosine_slope(at, cosine), self.section.period
            return band_end(at, cosine, period, at * slope, slope * shifts[band, sign] / at)

        found = []
        for gap in range(1, bands):
            top_sign, bottom_sign = omega[gap - 1].argmax(), omega[gap].argmin()
            if omega[gap, bottom_sign] < omega[gap - 1, top_sign] * (1 - CLOSED_WIDTH):
                break
            is_inside = omega[gap, bottom_sign] < self.highest
            found.append((end(gap - 1, top_sign), end(gap, bottom_sign) if is_inside else None))
        return edges_of(found)

    def _cosine_slope(self, omega: float, parity: float) -> float:
        """d(cos κd)/dω of the Bloch wave that stands at this frequency."""

        def cosine(change: complex) -> Complex:
            cosines = self.cosines(np.array([omega + change]))[0]
            return cosines[np.abs(cosines - parity).argmin()]

        return float(cauchy_derivative(cosine, _STEP * omega).real)


def own_resonances(section: CrossSection, sizes: Dimensions) -> tuple[Array, Array]:
    """ω and Q of the lowest resonance of each resonator, alone on an endless channel.

    At ω its reactance X rises through zero, so it blocks the channel best. Q = ω X′/2R counts its
    own resistance R, and not what it radiates into the channel. `sizes` and the results are
    (resonators,). Both are NaN for one that is too damped to resonate.
    """
    from scipy.optimize.elementwise import find_root  # slow to load

    sizes = Dimensions(*(each[None] for each in sizes))

    def impedance(omega: Array) -> Complex:
        lower, upper = section.branch(omega, sizes)
        # Under a neck that is wider than the channel, the correction turns negative. That only
        # stands for the piece of channel which the opening replaces, and is no part of a resonator.
        lower = np.where(lower.real > 0, lower, 0)
        return (section.resonator(omega, sizes, upper).impedance + lower)[0]

    # X has more zeros higher up, so a wide bracket could lead to any of them. It stays positive
    # for about an octave above the first, so small steps up from far below cannot miss that one.
    high = section.rough_tuning(sizes)[0] / 128
    reactance, is_rising = np.full(high.size, -np.inf), np.ones(high.size, dtype=bool)
    for _ in range(_SCAN_STEPS):
        before, reactance = reactance, impedance(high).real
        is_rising &= reactance >= before
        if not (is_below := is_rising & (reactance <= 0)).any():
            break
        high = np.where(is_below, high * _SCAN_RATIO, high)
    omega = high / _SCAN_RATIO

    def reactances(trial: Array, unsolved: Indices) -> Array:
        """The solved ones are evaluated too, since near fields are kept for a whole table."""
        every = high.copy()
        every[unsolved] = trial
        return impedance(every).real[unsolved]

    root = find_root(reactances, (omega, high), args=(np.arange(high.size),))
    omega = np.where(root.success, root.x, omega)
    if not section.air.viscosity:
        return omega, np.full(omega.size, np.inf)
    here, above, below = (impedance(omega * np.exp(step)) for step in (0, _STEP, -_STEP))
    quality = (above - below).real / (4 * _STEP * here.imag)
    return np.where(reactance > 0, omega, np.nan), np.where(reactance > 0, quality, np.nan)
