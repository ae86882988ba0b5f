"""loc against the slope at the turning point, in both views, and how fragile the result is."""

from collections.abc import Collection, Mapping, Sequence

from gradedmeta._base.terms import Convention
from gradedmeta._base.types import Row
from gradedmeta._envelope.solver import solve
from gradedmeta._gradients.profile import Profile
from gradedmeta._replication.studies.fits import on_slope_plot, slope_fit
from gradedmeta._replication.studies.periodic import periodic_row

_KEPT = ("eigenvalue", "slope", "loc", "error")


def _fixed(profiles: Sequence[Profile], t: float, detuning: float) -> list[Row]:
    solved = {profile.name: solve(profile, t, detuning) for profile in profiles}
    return [{"gradient": name} | {k: found[k][0] for k in _KEPT} for name, found in solved.items()]


def _periodic(profiles: Sequence[Profile], t: float, half_length: float, points: int) -> list[Row]:
    rows = (periodic_row(profile, t, half_length, points) for profile in profiles)
    return [{key: row[key] for key in ("gradient", *_KEPT)} for row in rows]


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
    for view in ("monotonic", "periodic"):
        for at in dict.fromkeys(t):
            if view == "monotonic":
                modes = _fixed(profiles, at, detuning)
            else:
                modes = _periodic(profiles, at, half_length, grid_points)
            key = {"view": view, "t_over_alpha": at}
            fits.append(key | slope_fit(modes, fitted))
            points += [
                key | row | {"shown": on_slope_plot(row), "fitted": row["gradient"] in fitted}
                for row in modes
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
        cases: dict[float | None, list[Row]] = {None: _fixed(profiles, t, detuning)}
        cases |= {each: _periodic(profiles, t, each, grid_points) for each in half_lengths}
        for half_length, modes in cases.items():
            levels = [row["eigenvalue"] for row in modes]
            rows.append(
                {"convention": convention, "view": "periodic" if half_length else "monotonic"}
                | {"half_length": half_length, "t_over_alpha": t}
                | {"lowest_e": min(levels), "highest_e": max(levels)}
                | slope_fit(modes, fitted)
            )
    return rows
