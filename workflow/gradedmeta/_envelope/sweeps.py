"""Sweeps of the envelope solver, as tables."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from gradedmeta._base.errors import InputError
from gradedmeta._base.terms import DETUNING_RANGE, METRICS, T_RANGE
from gradedmeta._base.types import Array, Columns
from gradedmeta._envelope.solver import solve
from gradedmeta._gradients.profile import Profile

MAX_POINTS = 1_000_000
_COLUMNS = {
    "symmetric": ("eigenvalue", "fwhm", "loc", "error"),
    "monotonic": ("turning_point", "slope", "fwhm", "loc", "error"),
}


def log_grid(t_min: float, t_max: float, points: int) -> Array:
    return np.geomspace(t_min, t_max, points)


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
    try:
        if np.iscomplexobj(given):
            raise TypeError
        values = np.array(given, dtype=float, ndmin=1)
    except (TypeError, ValueError):
        raise InputError(f"{name} must be a real number or a list of them") from None
    if values.ndim > 1 or not 1 <= values.size <= MAX_POINTS:
        raise InputError(f"{name} must be a flat list of 1 to {MAX_POINTS:,} numbers")
    outside = ~((values >= limits[0]) & (values <= limits[1]))
    if outside.any():
        raise InputError(
            f"{name} must be from {limits[0]:g} to {limits[1]:g}, not {values[outside][0]:g}"
        )
    return values


def sweep_table(
    profile: Profile,
    t_over_alpha: ArrayLike,
    detuning: ArrayLike = 0.0,
    metric: str = "loc",
    progress: Callable[[int], object] = lambda points: None,
) -> Columns:
    """The columns of the family's result file, and the metric's if it is not loc."""
    t, e = checked_points(profile.family, t_over_alpha, detuning)
    if metric not in METRICS[profile.family]:
        choices = ", ".join(METRICS[profile.family])
        raise InputError(f"the {profile.family} family's metrics are {choices}, not {metric!r}")
    found = solve(profile, t, e, all_metrics=metric != "loc", progress=progress)
    table: Columns = {"gradient": profile.name, "t_over_alpha": t.copy()}
    if profile.family == "monotonic":
        table["detuning"] = e.copy()
    return table | {name: found[name] for name in (*_COLUMNS[profile.family], metric)}
