"""The work behind `rank`, apart from the call, so that the command need not load pandas."""

from numpy.typing import ArrayLike

from gradedmeta._base.arguments import real_number
from gradedmeta._base.errors import InputError
from gradedmeta._base.progress import Progress, no_progress, part_of
from gradedmeta._base.terms import METRICS, as_family, one_of
from gradedmeta._envelope.sweeps import checked_points, solve_sweep
from gradedmeta._files.results import Rows, as_rows
from gradedmeta._gradients.sources import GradientsLike, as_profiles

MAX_POINTS = 1000


def ranking(
    family: str,
    t_over_alpha: ArrayLike,
    gradients: GradientsLike,
    detuning: float,
    metric: str,
    convention: str,
    progress: Progress = no_progress,
) -> tuple[str, dict[float, Rows]]:
    """The metric's name; and for each distinct T/alpha, a row for each gradient, best first."""
    e, family = real_number("detuning", detuning), as_family(family)
    points, _ = checked_points(family, t_over_alpha, e)
    t = list(dict.fromkeys(points.tolist()))  # without repeats, in the order given
    if len(t) > MAX_POINTS:
        raise InputError(
            f"give at most {MAX_POINTS} values of T/alpha; gradedmeta.sweep takes more"
        )
    profiles = as_profiles(gradients, family, convention)
    per_point = part_of(progress, 1 / (len(profiles) * len(t)))
    metric, tables = one_of(f"the {family} family's metric", metric, METRICS[family]), {}
    sweeps = [as_rows(solve_sweep(profile, t, e, metric, per_point)) for profile in profiles]
    for at, *rows in zip(t, *sweeps, strict=True):
        tables[at] = sorted(rows, key=lambda row: -row[metric])
    return metric, tables
