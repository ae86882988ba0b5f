"""Sweeps of the envelope solver over T/alpha."""

import numpy as np
from numpy.typing import ArrayLike

from gradedmeta._base.arguments import real_array
from gradedmeta._base.errors import InputError
from gradedmeta._base.progress import Progress, no_progress
from gradedmeta._base.terms import DETUNING_RANGE, T_RANGE
from gradedmeta._base.types import Array, Columns
from gradedmeta._envelope.solver import solve
from gradedmeta._gradients.profile import Profile

MAX_POINTS = 1_000_000


def checked_points(family: str, t_over_alpha: ArrayLike, detuning: ArrayLike) -> list[Array]:
    """T/alpha and the detuning as arrays of one length, or an InputError."""
    t, e = _within("T/alpha", t_over_alpha, T_RANGE), _within("detuning", detuning, DETUNING_RANGE)
    if family == "symmetric" and e.any():
        raise InputError(
            "the symmetric family takes no detuning, as its mode sets the frequency; leave it out"
        )
    if len({t.size, e.size} - {1}) > 1:
        raise InputError("give one detuning, or one for each T/alpha")
    return list(np.broadcast_arrays(t, e))


def _within(name: str, given: ArrayLike, limits: tuple[float, float]) -> Array:
    """`given` as a flat array, or an InputError unless every value is within the `limits`."""
    values = real_array(name, given)
    if values.ndim > 1 or not 1 <= values.size <= MAX_POINTS:
        raise InputError(f"{name} must be a flat list of 1 to {MAX_POINTS:,} numbers")
    outside = ~((values >= limits[0]) & (values <= limits[1]))
    if outside.any():
        raise InputError(
            f"{name} must be from {limits[0]:g} to {limits[1]:g}, not {values[outside][0]:g}"
        )
    return values


def solve_sweep(
    profile: Profile,
    t_over_alpha: ArrayLike,
    detuning: ArrayLike = 0.0,
    metric: str = "loc",
    progress: Progress = no_progress,
) -> Columns:
    """The columns of the family's result file at a user's points, with the metric's."""
    t, e = map(np.copy, checked_points(profile.family, t_over_alpha, detuning))
    found = solve(profile, t, e, all_metrics=metric != "loc", progress=progress)
    table: Columns = {"gradient": profile.name, "t_over_alpha": t}
    if profile.family == "symmetric":
        table["eigenvalue"] = found.eigenvalue
    else:
        table |= {"detuning": e, "turning_point": found.turning_point, "slope": found.slope}
    table |= {"fwhm": found.fwhm, "loc": found.loc, "error": found.error}
    return table | {metric: found.metrics[metric]}
