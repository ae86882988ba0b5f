"""The paper's method: Fourier differentiation on a periodic box.

On an even grid, -t f'' + g f = e f becomes a matrix eigenproblem, since -f'' multiplies each
Fourier component by k^2. See Trefethen, Spectral Methods in MATLAB (2000).
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial

import numpy as np
from numpy.fft import irfft, rfft
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray
from scipy.linalg import circulant, eigh, lu_factor
from scipy.linalg.lapack import dgetrs, dstev

from gradedmeta._base.types import Array
from gradedmeta._gradients.profile import Profile
from gradedmeta._replication.exact.function_width import landmarks, last_top


@dataclass(frozen=True, eq=False)
class BoxMode:
    """One mode of the periodic box: its e, and f at the grid's points x."""

    eigenvalue: float
    x: Array
    f: Array  # 1 at the measured peak
    landmarks: Array | None  # left half, peak, right half; None if there is no width to trust

    @property
    def loc(self) -> float | None:
        """1 / FWHM, or None if there is no width to trust."""
        return None if self.landmarks is None else float(1 / np.ptp(self.landmarks))


def _lanczos(product: Callable[[Array], Array], start: Array) -> tuple[float, Array]:
    """A symmetric operator's eigenvalue of largest size, and its vector, to rounding.

    In the basis that repeated products span, it is tridiagonal (Trefethen and Bau, Numerical Linear
    Algebra, lecture 36). SciPy's `eigsh` does the same, but takes half as long again here.
    """
    basis, diagonal, beside = start[None] / np.linalg.norm(start), [], []
    for size in range(1, start.size):
        new = product(basis[-1])
        diagonal.append(basis[-1] @ new)
        for _ in range(2):  # once leaves rounding errors along the basis
            new -= (basis @ new) @ basis
        beside.append(np.sqrt(new @ new))
        values, vectors, _ = dstev(diagonal, beside[: max(size - 1, 1)])
        top = 0 if -values[0] > values[-1] else -1
        if beside[-1] * abs(vectors[-1, top]) <= 1e-16 * abs(values[top]):  # the residual
            break
        basis = np.concatenate([basis, new[None] / beside[-1]])
    return values[top], vectors[:, top] @ basis[:size]


def _nearest_zero(kinetic: Array, g: Array, start: Array) -> tuple[float, Array]:
    """The eigenvalue nearest 0 and its vector, by Lanczos on the inverse from the vector `start`.

    `kinetic` is t k^2 for each Fourier component. To solve -t f'' + g f = v, write it as
    f = G (v + (1 - g) f), where G divides each component by t k^2 + 1. Only the points at which g
    is not 1 are then unknowns (Lippmann and Schwinger), which saves two thirds of the work.
    Lanczos works on the components' real and imaginary parts, which saves half of the transforms.
    """
    green, scale = 1 / (kinetic + 1), np.ones(kinetic.size)
    scale[1 : (g.size + 1) // 2] = np.sqrt(2)  # for k and -k, so that the inverse stays symmetric
    count = np.flatnonzero(g != 1)[-1] + 1
    well = 1 - g[:count]
    response = irfft(green, g.size)[np.arange(1 - count, count)]  # by the distance between points
    matrix = sliding_window_view(response, count)[::-1] * -well[:, None]
    matrix.flat[:: count + 1] += 1
    factors, pivots = lu_factor(matrix.T, overwrite_a=True, check_finite=False)

    def solve(v: Array) -> Array:
        free = green * v.view(complex)
        inside, _ = dgetrs(factors, pivots, irfft(free / scale, g.size)[:count])
        return (free + green * scale * rfft(well * inside, g.size)).view(float)

    largest, vector = _lanczos(solve, (scale * rfft(start)).view(float))
    return 1 / largest, irfft(vector.view(complex) / scale, g.size)


def box_mode(profile: Profile, t: float, half_length: float, points: int) -> BoxMode:
    """The ground state of a symmetric profile, or a monotonic one's mode nearest e = 0.

    The box runs from X = -`half_length` to `half_length`, with `points` grid points.
    """
    x = half_length * (2 * np.arange(points) / points - 1)
    k = np.pi / half_length * np.arange(points // 2 + 1)
    g = profile(x)
    if profile.family == "monotonic":
        g[0] = 0.0  # the middle of the jump where the box wraps round, for second order
        e, f = _nearest_zero(t * k**2, g, np.exp(x / half_length))
    else:
        matrix = circulant(irfft(t * k**2, points))
        matrix[np.diag_indices(points)] += g
        (e,), vectors = eigh(matrix, subset_by_index=(0, 0), overwrite_a=True, check_finite=False)
        f = vectors[:, 0]

    spectrum = rfft(f) / points
    spectrum[1 : (points + 1) // 2] *= 2  # each of these stands for both k and -k

    def series(components: NDArray, at: float) -> float:
        """A Fourier series at any X."""
        return float((components @ np.exp(k * (1j * (at + half_length)))).real)

    value, slope = cache(partial(series, spectrum)), cache(partial(series, 1j * k * spectrum))
    # Three periods, since a peak may straddle the end of the box.
    wide = np.concatenate([x + 2 * half_length * shift for shift in (-1, 0, 1)])
    samples = np.tile(f, 3)
    if profile.family == "monotonic":
        if np.sqrt(max(e - g.min(), 0) / t) > 0.7 * k[-1]:  # the grid cannot hold its waves
            return BoxMode(float(e), x, f / np.abs(f).max(), None)
        # The peak must be in the middle period, where waves travel or one point from there.
        travels = np.zeros(wide.size)
        travels[points + 1 : 2 * points] = ((g <= e) & (x < 1))[1:]
        top = last_top(samples, np.convolve(travels, [1, 1, 1], "same") > 0)
    else:
        top = points + int(np.abs(f).argmax())
    found = landmarks(value, slope, wide, samples, top)
    height = samples[top] if found is None else value(found[1])
    return BoxMode(float(e), x, f / height, found)
