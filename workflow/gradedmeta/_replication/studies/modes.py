"""Gradients and their modes as tables: on the line, in the box, and beside approximations."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from gradedmeta._base.terms import FAMILIES, Convention
from gradedmeta._base.types import Array, Row
from gradedmeta._envelope.solver import Envelope, envelopes, solve
from gradedmeta._envelope.survey import survey
from gradedmeta._files.results import as_rows
from gradedmeta._gradients.profile import Profile
from gradedmeta._gradients.sources import profiles_of
from gradedmeta._replication.exact.approximations import local_airy, wkb
from gradedmeta._replication.exact.fourier import BoxMode, box_mode
from gradedmeta._replication.fits import has_tangent

Shapes = tuple[list[Row], list[Row]]  # the samples, and a row of widths for each mode


def mode_shapes(profiles: Sequence[Profile], t: Sequence[float], detuning: float) -> Shapes:
    found = [envelopes(profile, t, detuning) for profile in profiles]
    widest = max(float(np.abs(mode.landmarks).max()) for modes in found for mode in modes)
    reach = max(np.pi if profiles[0].family == "monotonic" else 2.0, 1.5 * widest)
    samples, widths = [], []
    for profile, modes in zip(profiles, found, strict=True):
        for at, mode in zip(t, modes, strict=True):
            count = 2 * int(np.clip(4 * reach / np.sqrt(at), 120, 2000)) + 1
            x = np.union1d(np.linspace(-reach, reach, count), mode.landmarks)
            samples += _samples(profile, at, x, mode(x))
            widths.append(_width(profile, at, mode))
    return samples, widths


def _samples(profile: Profile, t: float, x: Array, f: Array) -> list[Row]:
    return as_rows({"gradient": profile.name, "t_over_alpha": t, "x": x, "g": profile(x), "f": f})


def _width(profile: Profile, t: float, mode: Envelope | BoxMode) -> Row:
    left, peak, right = (None,) * 3 if mode.landmarks is None else mode.landmarks
    row = {"gradient": profile.name, "t_over_alpha": t, "eigenvalue": mode.eigenvalue}
    return row | {"left": left, "peak": peak, "right": right}


# A sweep asks for one profile's turning point at every t.
_surveyed = lru_cache(maxsize=1)(survey)


def periodic_mode(profile: Profile, t: float, half_length: float, grid_points: int) -> Row:
    """One mode of the box. `error` is the change in loc from a grid half as fine."""
    mode, coarse = (box_mode(profile, t, half_length, n) for n in (grid_points, grid_points // 2))
    row: Row = {"gradient": profile.name, "t_over_alpha": t, "eigenvalue": mode.eigenvalue}
    if abs(mode.eigenvalue) >= 1 or mode.loc is None or coarse.loc is None:
        row |= dict.fromkeys(["turning_point", "slope", "fwhm", "loc", "error"])
        return row | {"note": "no width: the box is too short for the mode, or its grid too coarse"}
    s, error = _surveyed(profile).turning_point(mode.eigenvalue), abs(coarse.loc / mode.loc - 1)
    row |= {"turning_point": s + profile.origin, "slope": float(profile.slope(np.array(s)))}
    note = "under-resolved: raise periodic.grid_points" if error > 0.01 else None
    return row | {"fwhm": 1 / mode.loc, "loc": mode.loc, "error": error, "note": note}


def ramp_modes(
    profile: Profile, t: Sequence[float], detuning: float, box: float | None, grid_points: int
) -> list[Row]:
    """The mode at each t: in a periodic box of this half-length, or else on the whole line."""
    if box:
        return [periodic_mode(profile, at, box, grid_points) for at in t]
    line = solve(profile, t, detuning)
    columns = {key: getattr(line, key) for key in ("eigenvalue", "slope", "loc", "error")}
    return as_rows(columns | {"gradient": profile.name, "note": None})


def periodic_shapes(
    profiles: Sequence[Profile], t: Sequence[float], half_length: float, grid_points: int
) -> Shapes:
    samples, widths = [], []
    for profile in profiles:
        for at in t:
            mode = box_mode(profile, at, half_length, grid_points)
            samples += _samples(profile, at, mode.x, mode.f)
            widths.append(_width(profile, at, mode))
    return samples, widths


def approximation_rows(profile: Profile, t: float, detuning: float) -> list[Row]:
    """Samples; `y` is the distance from the turning point in Airy's unit."""
    found = solve(profile, t, detuning)
    x0, slope = found.turning_point[0], found.slope[0]
    if not has_tangent(slope):
        return []
    (mode,) = envelopes(profile, t, detuning)
    left, _, right = mode.landmarks
    unit = np.cbrt(t / slope)
    x = np.linspace(max(min(-1.5, left - unit), x0 - 30 * unit), max(right, x0) + 4 * unit, 600)
    return as_rows(
        {"gradient": profile.name, "t_over_alpha": t, "x": x, "y": (x - x0) / unit}
        | {"f": mode(x), "airy": local_airy(x, t, x0, slope)}
        | {"wkb": wkb(profile, x, t, detuning, x0, slope)}
    )


def definition(source: Mapping[str, Any], convention: Convention) -> Row:
    """A row for one gradient of a resolved config."""
    profiles = profiles_of([source], convention)
    text = source.get("formula") or f"table of {profiles[0].knots.size} points"
    row: Row = {"gradient": source["name"], "shape": text}
    well, ramp = ({each.family: each for each in profiles}.get(family) for family in FAMILIES)
    row["symmetric_g_at_half"] = well and float(well(np.array(0.5)))
    row["monotonic_g_at_zero"] = ramp and float(ramp(np.array(0.0)))
    return row | {"monotonic_curvature": ramp and curvature(ramp)}


def curvature(profile: Profile) -> str:
    """Which way a monotonic g bends between X = -1 and 1, by its second differences."""
    bends = np.diff(profile(np.linspace(-1, 1, 201)), 2)
    up, down = bends.max() > 1e-12, bends.min() < -1e-12
    return ["straight", "convex", "concave", "mixed"][up + 2 * down]
