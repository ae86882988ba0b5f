"""Samples of modes for drawing, with their half-maximum points."""

from collections.abc import Sequence

import numpy as np

from gradedmeta._base.types import Array, Row
from gradedmeta._envelope.solver import envelopes
from gradedmeta._files.results import as_rows
from gradedmeta._gradients.profile import Profile

Shapes = tuple[list[Row], list[Row]]  # the samples, and a row of widths for each mode


def mode_shapes(profiles: Sequence[Profile], t: Sequence[float], detuning: float) -> Shapes:
    found = [envelopes(profile, t, detuning) for profile in profiles]
    widest = max(float(np.abs(mode.landmarks).max()) for modes in found for mode in modes)
    reach = max(np.pi if profiles[0].family == "monotonic" else 2.0, 1.5 * widest)
    samples: list[Row] = []
    widths: list[Row] = []
    for profile, modes in zip(profiles, found, strict=True):
        for at, mode in zip(t, modes, strict=True):
            count = 2 * int(np.clip(4 * reach / np.sqrt(at), 120, 2000)) + 1
            x = np.union1d(np.linspace(-reach, reach, count), mode.landmarks)
            rows, width = shape_rows(profile, at, x, mode(x), mode.eigenvalue, mode.landmarks)
            samples += rows
            widths.append(width)
    return samples, widths


def shape_rows(
    profile: Profile, t: float, x: Array, f: Array, eigenvalue: float, landmarks: Array | None
) -> tuple[list[Row], Row]:
    key = {"gradient": profile.name, "t_over_alpha": t}
    left, peak, right = (None,) * 3 if landmarks is None else landmarks
    width = key | {"eigenvalue": eigenvalue, "left": left, "peak": peak, "right": right}
    return as_rows(key | {"x": x, "g": profile(x), "f": f}), width
