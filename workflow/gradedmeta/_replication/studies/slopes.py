"""loc against the slope at the turning point, in both views, and how fragile the result is."""

from collections.abc import Collection, Mapping, Sequence

from gradedmeta._base.terms import Convention
from gradedmeta._base.types import Row
from gradedmeta._gradients.profile import Profile
from gradedmeta._replication.fits import SlopePoint, slope_fit
from gradedmeta._replication.studies.modes import ramp_modes


def _points(
    profiles: Sequence[Profile], t: float, detuning: float, box: float | None, grid_points: int
) -> list[SlopePoint]:
    """Each gradient's mode: in a periodic box of this half-length, or else on the whole line."""
    modes = [ramp_modes(profile, [t], detuning, box, grid_points)[0] for profile in profiles]
    return [SlopePoint(*(mode[key] for key in SlopePoint._fields)) for mode in modes]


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
            modes = _points(profiles, at, detuning, box, grid_points)
            key = {"view": view, "t_over_alpha": at}
            fits.append(key | slope_fit(modes, fitted))
            points += [
                key | mode._asdict() | {"shown": mode.is_shown, "fitted": mode.gradient in fitted}
                for mode in modes
            ]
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
            modes = _points(profiles, t, detuning, half_length, grid_points)
            levels = [mode.eigenvalue for mode in modes]
            rows.append(
                {"convention": convention, "view": "periodic" if half_length else "monotonic"}
                | {"half_length": half_length, "t_over_alpha": t}
                | {"lowest_e": min(levels), "highest_e": max(levels)}
                | slope_fit(modes, fitted)
            )
    return rows
