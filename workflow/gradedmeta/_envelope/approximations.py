"""The WKB and local Airy approximations of a monotonic mode, scaled so that Ai peaks at 1."""

import numpy as np
from scipy.integrate import quad_vec
from scipy.special import airy

from gradedmeta._base.types import Array
from gradedmeta._envelope.closed_forms import AIRY_HEIGHT
from gradedmeta._gradients.profile import Profile


def local_airy(x: Array, t: float, turning_point: float, slope: float) -> Array:
    """The mode of the tangent to g at the turning point."""
    return airy(np.cbrt(slope / t) * (x - turning_point))[0] / AIRY_HEIGHT


def wkb(
    profile: Profile, x: Array, t: float, e: float, turning_point: float, slope: float
) -> Array:
    """The WKB solution at ascending x, joined across the turning point. It is infinite there."""

    def rate(at: Array) -> Array:
        return np.sqrt(np.abs(profile(at) - e) / t)

    # With the kinks among the stops, every stretch is smooth inside.
    stops = np.union1d(x, [turning_point, -1.0, 1.0])
    gaps = np.diff(stops)
    pieces, _ = quad_vec(
        lambda u: rate(stops[:-1] + gaps * np.sin(u) ** 2) * gaps * np.sin(2 * u),
        0,
        np.pi / 2,
        epsrel=1e-9,
        limit=100,  # a noisy table would use many more, to no visible end
    )
    total = np.concatenate([[0.0], np.cumsum(pieces)])
    phase = np.abs(np.interp(x, stops, total) - np.interp(turning_point, stops, total))
    wave = np.where(x < turning_point, np.cos(phase - np.pi / 4), np.exp(-phase) / 2)
    with np.errstate(divide="ignore"):
        return wave * np.sqrt(np.cbrt(slope / t) / (np.pi * rate(x))) / AIRY_HEIGHT
