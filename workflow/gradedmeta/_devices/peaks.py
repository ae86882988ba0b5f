"""Where a device responds most at each frequency, and how wide that peak is.

In a row of weak, lossy resonators the wave has lost the share of the law's depth D = 2πγn that lies
before it. With n resonators to the hertz and u = (f − fⱼ)/κ, resonator j then responds as

    exp(−(D/π) arctan u) / (1 + u²),

whose width at half its height is W(D) in u, and so nκW cells. This takes n as even across the peak.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gradedmeta._base.errors import warn
from gradedmeta._base.prefixes import with_unit
from gradedmeta._base.types import Array, Columns
from gradedmeta._devices.solving import observe
from gradedmeta._waves.bisection import first_past
from gradedmeta._waves.capabilities import HasLaw
from gradedmeta._waves.kind import Kind
from gradedmeta._waves.parts import Parts

LEAST_CELLS, MOST_DEPTH, MOST_SHARE, MOST_MISMATCH = 3, 5, 1 / 8, 0.25  # the law's range


class LawWidths(NamedTuple):
    """At each frequency. `faults` marks those at which each condition of the law is broken."""

    width: Array  # in m; NaN if no resonator is tuned there
    depth: Array  # D
    faults: dict[str, NDArray[np.bool_]]


def half_widths(x: Array, response: Array) -> tuple[Array, Array]:
    """The largest response's place and width, from `x` (cells,) and `response` (cells, cases).

    The cells' values are joined by straight lines. The width is NaN if an end comes first.
    """
    cell, case, top = np.arange(x.size)[:, None], np.arange(response.shape[1]), response.argmax(0)
    half, crossings = response[top, case] / 2, []
    for step in (-1, 1):
        is_beyond = (response < half) & (step * (cell - top) > 0)
        outer = np.where(is_beyond, np.abs(cell - top), x.size).argmin(axis=0)
        inner = (outer - step) % x.size
        with np.errstate(all="ignore"):
            share = (response[inner, case] - half) / (response[inner, case] - response[outer, case])
            crossing = x[inner] + share * (x[outer] - x[inner])
        crossings.append(np.where(is_beyond.any(axis=0), crossing, np.nan))
    return x[top], crossings[1] - crossings[0]


def shape_width(depth: Array) -> Array:
    """W(D). With u = tan θ the logarithm of the response is concave, with its top at u = −D/2π."""

    def log_response(theta: Array) -> Array:
        return 2 * np.log(np.cos(theta)) - depth * theta / np.pi

    top = np.arctan(-depth / (2 * np.pi))
    half, right_angle = log_response(top) - np.log(2), np.full(depth.shape, np.pi / 2)
    before = first_past(lambda theta: log_response(theta) > half, -right_angle, top)
    behind = first_past(lambda theta: log_response(theta) < half, top, right_angle)
    return np.tan(behind) - np.tan(before)


@np.errstate(all="ignore")  # a row that is not graded has an endless n
def law_widths(kind: HasLaw, parts: Parts, hertz: Array) -> LawWidths:
    """From the first pair of neighbours whose tunings fall past each frequency."""
    own, x = kind.lorentzians(parts), kind.layout(parts).positions
    tuning, kappa, gamma = (np.broadcast_to(each, x.shape)[:, 0] for each in own[:3])
    first = (np.minimum.accumulate(tuning)[:, None] > hertz).sum(axis=0).clip(1, x.size - 1) - 1
    second = np.minimum(first + 1, x.size - 1)
    per_hertz = 1 / (tuning[first] - tuning[second])
    share = (tuning[first] - hertz) * per_hertz
    is_tuned = (per_hertz > 0) & (share >= 0) & (share <= 1) & (kappa[first] > 0)
    kappa, gamma = (each[first] + share * (each[second] - each[first]) for each in (kappa, gamma))
    depth = np.where(is_tuned, 2 * np.pi * gamma * per_hertz, np.nan)
    cells = np.where(is_tuned, per_hertz * kappa * shape_width(np.nan_to_num(depth)), np.nan)
    faults = {
        "it needs lossy resonators whose tunings fall past the frequency": ~is_tuned,
        f"the peak is under {LEAST_CELLS} cells wide": cells < LEAST_CELLS,
        f"the row absorbs so strongly that D is above {MOST_DEPTH}": depth > MOST_DEPTH,
        "the peak covers over an eighth of the row": cells > MOST_SHARE * x.size,
    }
    return LawWidths(cells * (x[second, 0] - x[first, 0]), depth, faults)


def peak_table(kind: Kind, parts: Parts, hertz: Array) -> Columns:
    """The table of `Device.peaks`. It warns once if the law is out of its range anywhere."""
    x = kind.layout(parts).positions[:, 0]
    blocks = [half_widths(x, each.response) for each in observe(kind, parts, 2 * np.pi * hertz)]
    position, width = np.concatenate(blocks, axis=1)
    table = {"frequency_hz": hertz, "position_m": position, "width_m": width}
    if not isinstance(kind, HasLaw):
        return table
    law = law_widths(kind, parts, hertz)
    is_off = np.abs(width / law.width - 1) > MOST_MISMATCH
    faults = law.faults | {f"the full wave differs by over {MOST_MISMATCH:.0%}": is_off}
    where = [f"{_among(hertz[at])}, {fault}" for fault, at in faults.items() if at.any()]
    if where:
        warn(f"the law's width is out of its range: {'; '.join(where)}.")
    return table | {"law_width_m": law.width}


def _among(hertz: Array) -> str:
    low, high = (with_unit(each, "Hz", 4) for each in (hertz.min(), hertz.max()))
    return f"at {low}" if low == high else f"at {hertz.size} frequencies from {low} to {high}"
