"""How one endless row of sound-hard cylinders scatters, by Rayleigh's multipole method.

The method is that of Linton and McIver, *Handbook of Mathematical Techniques for Wave/Structure
Interactions*, on arrays of cylinders.

Lengths are in pitches, so the wavenumber k is below 2π. The row stands on the y axis, and fields
are even in y. Channel m is the diffraction order √(εₘk/γₘ) cos(2πmy) exp(±iγₘx), with ε₀ = 1 and
εₘ = 2. Multipole n is sₙ Hₙ(kρ) cos nθ, and sₙ = (k radius/2)ⁿ/n! keeps it finite on the cylinder.
Even multipoles are even in x and odd ones odd, so the two families are solved apart.

Where k is an array it may be complex, and the first axis of every result counts its values.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import scipy  # its parts load on first use, so reading a material stays quick
from numpy.typing import ArrayLike

from gradedmeta._base.types import Array, Complex, Indices
from gradedmeta._kinds.crystal.lattice_sums import row_sums

CUTOFF = 2 * np.pi  # where a second order starts to travel
_ROUNDING = 1e-12  # more terms than this tolerance takes gain nothing
_SERIES = np.arange(1, 24)  # the powers of z²/4 in Jₙ(z), enough for |z| up to 6
_FAR_CHANNELS = 48  # they reach 1e-13 at _NEAR from the cylinders
_NEAR = 0.1
_REGULAR = 36  # multipoles for all but the three nearest cylinders; each gains a factor of 2


class Truncation(NamedTuple):
    """How many diffraction orders and multipoles are kept."""

    channels: int
    multipoles: int


def truncation(
    radius: ArrayLike, other: ArrayLike, distance: ArrayLike, wavenumber: float, tolerance: float
) -> Truncation:
    """What pairs of rows need, up to this wavenumber. `other` is the second row's radius.

    The images of two cylinders in each other gather at two points, the foci of bipolar coordinates,
    which are `clear` apart. A diffraction order matters as much as it decays between the foci, and
    a multipole as much as it does from a focus out to its cylinder's surface.
    """
    distance, radius, other = np.broadcast_arrays(distance, radius, other)
    digits = -math.log(max(tolerance, _ROUNDING))
    # Resonances between rows magnify an error, and a tight tolerance has to outlast sharper ones.
    digits += 0.8 * max(digits - 10, 0)
    squared = (distance**2 - (radius + other) ** 2) * (distance**2 - (radius - other) ** 2)
    clear = float((np.sqrt(squared) / distance).min())
    # The orders that distant rows exchange are the few that a row radiates most strongly.
    decay = (digits + 6 * min(clear, 1) - 2.5) / clear
    channels = math.ceil(math.hypot(decay, wavenumber) / CUTOFF)

    larger, smaller = np.maximum(radius, other), np.minimum(radius, other)
    facing = (distance**2 + larger**2 - smaller**2) / (2 * distance * larger)
    beside = 1 / (2 * larger)  # the same for its neighbour in the row
    gain = 2 * math.acosh(np.minimum(facing, beside).min())
    multipoles = math.ceil(digits / gain + wavenumber * larger.max()) + 2
    return Truncation(max(channels, 1), multipoles)


def along(k: Complex, channels: int) -> Complex:
    """Each channel's wavenumber along x, γₘ = √(k² − (2πm)²): (k, channel)."""
    across = CUTOFF * np.arange(channels)
    gamma = 1j * np.sqrt((across - k[:, None]) * (across + k[:, None]))
    gamma[:, 0] = k
    return gamma


def pressures(k: Complex, channels: int) -> Complex:
    """The pressure √(εₘk/γₘ) of a unit amplitude in each channel: (k, channel)."""
    pressure = np.sqrt(2 * k[:, None] / along(k, channels))
    pressure[:, 0] = 1
    return pressure


def projections(radius: float, k: Complex, size: Truncation) -> Complex:
    """How much of each regular multipole a rightward channel holds, over εₙ: (k, n, channel)."""
    across = CUTOFF * np.arange(size.channels)
    both = 1j * along(k, size.channels) + np.array([across, -across])[:, None]
    steps = both[:, :, None] * (radius / 2 / np.maximum(np.arange(size.multipoles), 1))[:, None]
    steps[:, :, 0] = pressures(k, size.channels) / 2
    return np.cumprod(steps, axis=2).sum(axis=0)


def bessels(z: Complex, count: int) -> Complex:
    """Jₙ(z) over (z/2)ⁿ/n!, by its power series, for the first `count` orders: (z, n)."""
    terms = np.cumprod(-1 / (_SERIES * (_SERIES + np.arange(count)[:, None])), axis=1)
    return 1 + (z[:, None] ** 2 / 4) ** _SERIES @ terms.T


def hankels(z: Complex, surface: Complex | float, count: int) -> Complex:
    """Hₙ(z) times (surface/2)ⁿ/n!, by upward recurrence, for the first `count` orders: (z, n)."""
    values = np.empty((count, len(z)), dtype=complex)
    values[0], values[1] = scipy.special.hankel1(0, z), scipy.special.hankel1(1, z) * surface / 2
    ratio, square = surface / z, surface**2 / 4
    for n in range(1, count - 1):
        values[n + 1] = (n * ratio * values[n] - square / n * values[n - 1]) / (n + 1)
    return values.T


def coupling(radius: float, k: Complex, sums: Complex, to: Indices, of: Indices) -> Complex:
    """The regular multipoles `to`, over εₙ, that the other cylinders' multipoles `of` bring.

    This is Graf's addition theorem. Both sets of orders are of one family.
    """
    n = to[:, None]
    total, apart, least = n + of, abs(n - of), np.minimum(n, of)
    signs = (-1.0) ** (apart // 2) * radius**total / 2
    log_gamma = scipy.special.gammaln
    logs = log_gamma(apart + 1) - log_gamma(n + 1) - log_gamma(of + 1)
    powers = np.vander(k**2 / 4, least.max() + 1, increasing=True)
    direct = signs * np.exp(logs) * powers[:, least] * sums[:, apart // 2]
    return direct + signs * scipy.special.binom(total, n) * sums[:, total // 2]


@lru_cache(maxsize=4)
def _shared_sums(k: bytes, count: int) -> Complex:
    """`row_sums`, which rows of every radius share. The wavenumbers are given as bytes."""
    return row_sums(np.frombuffer(k, dtype=complex), count)


def responses(radius: float, k: Complex, size: Truncation) -> tuple[Complex, Complex]:
    """The `projections`, and the multipoles that a unit rightward wave in each channel excites.

    On the cylinder, the radial slope of each order vanishes: Hₙ′ bₙ + Jₙ′ (incident + Σ coupling b)
    = 0. Both arrays are (k, n, channel).
    """
    count, z = size.multipoles, k * radius
    orders = np.arange(count)
    j, h = bessels(z, count + 1), hankels(z, z, count + 1)
    j_slope = orders * j[:, :-1] - z[:, None] ** 2 / (2 * orders + 2) * j[:, 1:]
    j_slope[:, 1:] *= 2
    h_slope = orders * h[:, :-1] - (2 * orders + 2) * h[:, 1:]
    sums, incident = _shared_sums(k.astype(complex).tobytes(), count), projections(radius, k, size)
    excited = np.empty_like(incident)
    for odd in (0, 1):
        n = orders[odd::2]
        slope = j_slope[:, odd::2, None]
        system = slope * coupling(radius, k, sums, n, n)
        system[:, n // 2, n // 2] += h_slope[:, odd::2]
        excited[:, odd::2] = np.linalg.solve(system, -slope * incident[:, odd::2])
    return incident, excited


def scattering(radius: float, k: Complex, size: Truncation) -> tuple[Complex, Complex]:
    """The row's s11 and s21, both symmetric and referred to its axis: (k, channel, channel)."""
    incident, excited = responses(radius, k, size)
    radiated = incident.swapaxes(1, 2) * (2 / k[:, None, None])
    even, odd = (radiated[:, :, first::2] @ excited[:, first::2] for first in (0, 1))
    return even + odd, np.eye(size.channels) + even - odd


def scattering_slope(radius: float, k: Complex, size: Truncation) -> tuple[Complex, Complex]:
    """The derivatives of s11 and s21 in ln(radius), from the pressure on the cylinder.

    By Hadamard's formula for a hard wall, the entry between two waves u and v changes by
    (i/2k) ∮ (∂u/∂θ ∂v/∂θ − z² u v) dθ, with z = k radius. By the Wronskian, a multipole of
    amplitude b leaves the pressure −(2i/π) sₙ b cos nθ / z Jₙ′(z) there.
    """
    _, excited = responses(radius, k, size)
    orders, z = np.arange(size.multipoles), (k * radius)[:, None]
    j = bessels(k * radius, size.multipoles + 1)
    j_slope = orders * j[:, :-1] - z**2 / (2 * orders + 2) * j[:, 1:]
    surface = -2j / np.pi * excited / j_slope[..., None]
    round_it = np.where(orders == 0, 2 * np.pi, np.pi)  # ∮ cos² nθ dθ
    weights = 0.5j / k[:, None] * round_it * (orders**2 - z**2)
    weighted = surface.swapaxes(1, 2) * weights[:, None]
    even, odd = (weighted[:, :, first::2] @ surface[:, first::2] for first in (0, 1))
    return even + odd, even - odd


def field_around(
    radius: float, k: float, arriving: Complex, multipoles: int, x: Array, y: Array
) -> Complex:
    """The pressure at each y by each x from the row's axis; NaN inside a cylinder.

    `arriving` has the waves that meet the row: (from the left and from the right, x, channels).
    """
    wavenumber, channels = np.array([k + 0j]), arriving.shape[-1]
    heights, unfold = np.unique(np.abs(y - np.round(y)).round(14), return_inverse=True)
    rightward, leftward = arriving
    excited = responses(radius, wavenumber, Truncation(channels, multipoles))[1][0]
    mirrored = (-1.0) ** np.arange(multipoles)
    strengths = rightward @ excited.T + leftward @ excited.T * mirrored

    field = _orders(wavenumber, rightward, x, heights) + _orders(wavenumber, leftward, -x, heights)
    far = np.abs(x) > radius + _NEAR
    size = Truncation(_FAR_CHANNELS, multipoles)
    onward = strengths[far] * np.where(x[far, None] > 0, mirrored, 1)
    radiated = 2 / k * onward @ projections(radius, wavenumber, size)[0]
    field[:, far] += _orders(wavenumber, radiated, np.abs(x[far]), heights)
    field[:, ~far] += _beside_row(radius, k, strengths[~far], x[~far] + 1j * heights[:, None])
    return field[unfold]


def _orders(k: Complex, amplitudes: Complex, x: Array, y: Array) -> Complex:
    """Rightward channels, with a set of amplitudes for each x."""
    channels = amplitudes.shape[1]
    exponents = np.where(amplitudes == 0, 0, 1j * along(k, channels) * x[:, None])
    waves = amplitudes * pressures(k, channels) * np.exp(exponents)
    return np.cos(CUTOFF * y[:, None] * np.arange(channels)) @ waves.T


def _beside_row(radius: float, k: float, strengths: Complex, points: Complex) -> Complex:
    """Three cylinders by their own multipoles, and the rest by a series about the middle one."""
    field = np.full(points.shape, np.nan, dtype=complex)
    outside = np.abs(points) >= radius * (1 - 1e-12)
    columns, points = np.nonzero(outside)[1], points[outside]
    count, wavenumber = strengths.shape[1], np.array([k + 0j])
    orders, regular = np.arange(count), np.arange(_REGULAR)

    total = np.zeros(len(points), dtype=complex)
    for offset in (points - 1j, points, points + 1j):
        waves = hankels(k * np.abs(offset), k * radius, count)
        angles = np.vander(offset / np.abs(offset), count, increasing=True).real
        total += np.sum(strengths[columns] * waves * angles, axis=1)

    sums = row_sums(wavenumber, (count + _REGULAR) // 2)
    sums -= 2 * hankels(wavenumber, k, 2 * sums.shape[1])[:, ::2]
    rest = np.empty((len(strengths), _REGULAR), dtype=complex)
    for odd in (0, 1):
        brought = coupling(radius, wavenumber, sums, regular[odd::2], orders[odd::2])[0]
        rest[:, odd::2] = strengths[:, odd::2] @ brought.T
    rest[:, 1:] *= 2
    harmonics = np.vander(points / radius, _REGULAR, increasing=True).real
    total += np.sum(rest[columns] * harmonics * bessels(k * np.abs(points), _REGULAR), axis=1)
    field[outside] = total
    return field
