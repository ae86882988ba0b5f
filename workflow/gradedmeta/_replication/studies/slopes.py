"""loc against the slope at the turning point, in both views, and how fragile the result is."""

from collections.abc import Collection, Mapping, Sequence

from gradedmeta._base.terms import Convention
from gradedmeta._base.types import Row
from gradedmeta._gradients.profile import Profile
from gradedmeta._replication.fits import is_shown, slope_fit
from gradedmeta._replication.studies.modes import ramp_modes

_COLUMNS = "gradient", "eigenvalue", "slope", "loc", "error"


def slope_study(
    profiles: Sequence[Profile],
    t: Sequence[float],
    fitted: Collection[str],
    detuning: float,
    half_length: float,
    grid_points: int,
) -> tuple[list[Row], list[Row]]:
    """The points and the fits, for each view and T/alpha."""
    points, fits = [], []
    for view, box in {"monotonic": None, "periodic": half_length}.items():
        for at in dict.fromkeys(t):
            modes = [ramp_modes(each, [at], detuning, box, grid_points)[0] for each in profiles]
            key = {"view": view, "t_over_alpha": at}
            fits.append(key | slope_fit(modes, fitted))
            for mode in modes:
                marks = {"shown": is_shown(mode), "fitted": mode["gradient"] in fitted}
                points.append(key | {name: mode[name] for name in _COLUMNS} | marks)
    return points, fits


def sensitivity(
    conventions: Mapping[Convention, Sequence[Profile]],
    t: float,
    fitted: Collection[str],
    detuning: float,
    half_lengths: Sequence[float],
    grid_points: int,
) -> list[Row]:
    """The order and the fit for each shape convention, on the line and in each periodic box."""
    rows = []
    for convention, profiles in conventions.items():
        for half_length in dict.fromkeys([None, *half_lengths]):
            modes = [ramp_modes(p, [t], detuning, half_length, grid_points)[0] for p in profiles]
            levels = [mode["eigenvalue"] for mode in modes]
            rows.append(
                {"convention": convention, "view": "periodic" if half_length else "monotonic"}
                | {"half_length": half_length, "t_over_alpha": t}
                | {"lowest_e": min(levels), "highest_e": max(levels)}
                | slope_fit(modes, fitted)
            )
    return rows
