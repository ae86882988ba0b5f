"""How the flow under each barrier drives the water's vertical modes.

The method is that of Porter and Evans (J. Fluid Mech. 294, 155, 1995). With y the height above the
bed, the flow through a gap of height c is a sum of the terms

    ψₚ(y) = (2/π) T₂ₚ(y/c) / √(c² − y²),

which have the right singularity at the barrier's tip. Only the first carries any net flux. The
overlap of ψₚ with a mode cos ky is bₚ(k) = (−1)ᵖ J₂ₚ(kc).

In water of depth h, with K = ω²/g, one mode travels. The others have k tan kh = −K and decay as
exp(−k|x|). Through a chamber of width w they give the added-mass matrices

    Σ b bᵀ coth(kw) / kN  of a gap on itself,    Σ b b′ᵀ / (kN sinh kw)  on the next,

where N is the mode's norm. Summed as they stand, these converge slowly, and need new Bessel
functions at each frequency. So each is split in two. Its limit for K → ∞, where k = (n + ½)π/h, is
found once. By the residue theorem the rest is an integral around the positive real axis,

    (1/πi) ∮ b b′ᵀ {coth kw or 1/sinh kw} / [cos² kh (k tan kh + K)] dk,

which converges exponentially, and whose nodes do not depend on the frequency.

Lengths are in m. The first axis of an array counts the barriers, or the chambers.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import scipy  # its parts load on first use, so reading a material stays quick
from numpy.typing import NDArray

from gradedmeta._base.types import Array, Complex
from gradedmeta._kinds.barriers import GRAVITY

MOST_TERMS, _MOST_MODES = 64, 8000


class CutOffs(NamedTuple):
    """Where each of the sums is cut off."""

    terms: int  # ψₚ in each gap
    modes: int  # in the limit K → ∞
    step: float  # along the contour
    nodes: int  # on each of its two arms


def reachable_error(depth: float, drafts: Array, widths: Array) -> float:
    """The least relative error that the limits on the series allow, for these barriers."""
    by_modes = np.pi * _MOST_MODES * widths.min() / depth
    return math.exp(-min(_rate(depth, drafts, widths) * (MOST_TERMS - 1), by_modes))


def _rate(depth: float, drafts: Array, widths: Array) -> float:
    """The Galerkin error falls as exp(−rate × terms).

    A Chebyshev series converges by the ellipse through the nearest singularity (Trefethen,
    *Approximation Theory and Approximation Practice*). That is a neighbour's tip, or the image of
    the barrier's own in the surface. The series is even, and Galerkin's method squares its error.
    """
    gaps = depth - drafts
    nearest = [
        (depth + drafts) / gaps,
        (gaps[1:] + 1j * widths) / gaps[:-1],
        (gaps[:-1] + 1j * widths) / gaps[1:],
    ]
    return 4 * float(min(np.arccosh(each).real.min() for each in nearest))


def series_for(depth: float, drafts: Array, widths: Array, tolerance: float) -> CutOffs:
    """Enough for a relative error of `tolerance`, if `reachable_error` allows it."""
    e_folds = math.log(1 / max(tolerance, 1e-14))
    terms = 1 + math.ceil(e_folds / _rate(depth, drafts, widths))
    modes = 1 + math.ceil(e_folds * depth / (np.pi * widths.min()))
    # The trapezoidal rule's error is exp(−2π a/step), for poles a = π/4 off the path. The
    # integrand falls as exp(−2 draft |Im k|).
    e_folds += 4  # for the size of the residues, as measured
    step = np.pi**2 / (2 * e_folds)
    reach = math.asinh(math.sqrt(2) * e_folds * depth / (np.pi * drafts.min()))
    return CutOffs(min(terms, MOST_TERMS), min(modes, _MOST_MODES), step, math.ceil(reach / step))


class Travelling(NamedTuple):
    """The mode cosh ky / cosh kh, at each frequency: (cases,)."""

    wavenumber: NDArray  # in 1/m
    scale: NDArray  # √(kN), by which an amplitude is divided so that its square is a power


def travelling(omega: NDArray, depth: float) -> Travelling:
    """The root of k tanh kh = ω²/g, by Newton's method from a guess that is within 5 %."""
    deep = omega**2 * depth / GRAVITY
    x = deep / np.sqrt(np.tanh(deep))
    for _ in range(5):
        tanh = np.tanh(x)
        x = x - (x * tanh - deep) / (tanh + x * (1 - tanh**2))
    tanh = np.tanh(x)
    return Travelling(x / depth, np.sqrt((tanh + x * (1 - tanh**2)) / 2))


def overlaps(wave: Travelling, depth: float, drafts: Array, terms: int) -> NDArray:
    """F = I₂ₚ(kc) / (√(kN) cosh kh), of each ψₚ with that mode: (barriers, cases, terms)."""
    k, gaps = wave.wavenumber, depth - drafts
    size = 2 * np.exp(k.real * gaps - k * depth) / (1 + np.exp(-2 * k * depth)) / wave.scale
    return scipy.special.ive(2 * np.arange(terms), (k * gaps)[..., None]) * size[..., None]


def added_masses(
    omega: NDArray, depth: float, drafts: Array, widths: Array, series: CutOffs
) -> tuple[Complex, Complex]:
    """The evanescent modes' matrices in one device, each (barriers, cases, terms, terms).

    The first is that of each gap on itself, from both its sides, with open sea at the two ends. The
    second joins each gap to the next, and is 0 for the last.
    """
    k, overlap, matrices = _geometry(depth, drafts.tobytes(), widths.tobytes(), series)
    by_node = 1 / (k * np.tan(k * depth) + omega[:, None] ** 2 / GRAVITY)
    found = []
    for limit, weighted in matrices:
        products = (overlap[..., None] * weighted[:, :, None]).reshape(len(drafts), k.size, -1)
        rest = (by_node @ products).reshape(len(drafts), omega.size, *limit.shape[1:])
        rest += limit[:, None]
        found.append(rest)
    return found[0], found[1]


@lru_cache(maxsize=24)
def _geometry(
    depth: float, drafts: bytes, widths: bytes, series: CutOffs
) -> tuple[Complex, Complex, list[tuple[Array, Complex]]]:
    """All that does not depend on the frequency. Arrays are given as bytes, to be cached.

    Returns the contour's nodes; b/cos kh there, (barriers, nodes, terms); and for each of the two
    matrices its limit, and the integral's other factors.
    """
    gaps, orders = (depth - np.frombuffer(drafts))[:, None, None], 2 * np.arange(series.terms)
    signs = (-1.0) ** np.arange(series.terms)

    def chambers(k: NDArray, b: NDArray) -> tuple[NDArray, NDArray]:
        """b times the coth kw of both sides, and the next barrier's b over sinh kw."""
        decay = np.pad(np.exp(-np.outer(np.frombuffer(widths), k)), [(1, 1), (0, 0)])[..., None]
        coth, csch = (1 + decay**2) / (1 - decay**2), 2 * decay / (1 - decay**2)
        return b * (coth[:-1] + coth[1:]), np.roll(b, -1, axis=0) * csch[1:]

    k = (np.arange(series.modes) + 0.5) * np.pi / depth
    b = signs * scipy.special.jv(orders, k[:, None] * gaps)
    own, to_next = chambers(k, b)
    over_norm = (b / (k * depth / 2)[:, None]).swapaxes(1, 2)
    # Only what the chambers add to the open sea's sum converges quickly.
    limits = 2 * _open_sea(gaps / depth, series.terms) + over_norm @ (own - 2 * b)
    limits_to_next = over_norm @ to_next

    # A hyperbola, halfway between the poles on the real axis and those of the travelling mode.
    angle = np.pi / 4 + 1j * series.step * np.arange(0.5 - series.nodes, series.nodes)
    k = np.pi * np.cos(angle) / (2 * depth)
    dk_over_pi_i = -np.sin(angle) * series.step / (2 * depth)
    # The two arms are mirror images. jve leaves out exp(c Im k), and cos kh is scaled to match.
    upper = k[: series.nodes, None]
    cos = np.exp(-1j * upper.real * depth) * (1 + np.exp(2j * upper * depth)) / 2
    b = signs * scipy.special.jve(orders, upper * gaps) * np.exp(upper.imag * (gaps - depth)) / cos
    b = np.concatenate([b, b[:, ::-1].conj()], axis=1)
    own, to_next = (dk_over_pi_i[:, None] * each for each in chambers(k, b))
    return k, b, [(limits, own), (limits_to_next, to_next)]


def _open_sea(gaps: Array, terms: int) -> Array:
    """Σ b bᵀ/kN for K → ∞, with gaps as shares of the depth: (barriers, terms, terms).

    The modes sum to the kernel −(1/π) ln|tan(π(y ∓ y′)/4h)|. Its logarithm is diagonal in the ψₚ,
    and the smooth rest is integrated by the Gauss–Chebyshev rule.
    """
    count = 4 * terms + 8
    angles = np.pi * (np.arange(count) + 0.5) / count
    chebyshev = np.cos(np.outer(2 * np.arange(terms), angles)) / count
    apart = np.pi / 4 * gaps * np.subtract.outer(np.cos(angles), np.cos(angles))
    matrix = -chebyshev @ np.log(np.sinc(apart / np.pi) / np.cos(apart)) @ chebyshev.T
    matrix[:, 1:, 1:] += np.diag(1 / (4 * np.arange(1, terms)))
    matrix[:, 0, 0] += np.log(8 / (np.pi * gaps.ravel()))
    return 2 / np.pi * matrix
