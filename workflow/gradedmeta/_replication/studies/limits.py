"""The bounds on loc, and how close each gradient comes to them, as tables."""

import numpy as np

from gradedmeta._base.types import Array, Columns, Row
from gradedmeta._design.limits import best_well_level, bound, square_well, step_bound
from gradedmeta._envelope.solver import solve
from gradedmeta._files.results import as_rows
from gradedmeta._gradients.profile import Profile


def share_rows(profile: Profile, t: Array, detuning: float) -> list[Row]:
    """loc as a share of the bound. A symmetric profile is first cut off at g = 1."""
    bounded = profile.cut_off() if profile.family == "symmetric" else profile
    loc = solve(bounded, t, detuning).loc
    key = {"family": profile.family, "gradient": profile.name, "t_over_alpha": t}
    return as_rows(key | {"loc": loc, "share": loc / bound(profile.family, t, detuning)})


def bound_rows() -> list[Row]:
    """Both bounds at t = 1 against e; at other t, divide loc by sqrt(t)."""
    detuning = np.arange(-99, 100) / 100
    level = np.union1d(np.arange(1, 100) / 100, [best_well_level()])
    half_width, loc = square_well(1.0, level)
    step: Columns = {"family": "monotonic", "e": detuning, "loc": step_bound(1.0, detuning)}
    well: Columns = {"family": "symmetric", "e": level, "loc": loc, "half_width": half_width}
    return as_rows(step) + as_rows(well)
