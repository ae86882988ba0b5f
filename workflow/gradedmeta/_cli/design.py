"""`gradedmeta design`."""

from pathlib import Path

import numpy as np

from gradedmeta._base.errors import InputError
from gradedmeta._base.terms import Family
from gradedmeta._cli.files import check_files, read_profiles, save_plot
from gradedmeta._cli.terminal import print_table, progress
from gradedmeta._design import best
from gradedmeta._design.goal import Goal
from gradedmeta._design.limits import best_well_level, square_well
from gradedmeta._design.optimise import STARTS, as_profile
from gradedmeta._envelope.solver import envelopes
from gradedmeta._files.results import csv_text, write_file
from gradedmeta._gradients.builtin import BUILTIN


def design(
    family: Family,
    t: float,
    max_slope: float,
    band: tuple[float, float] | None,
    output: Path,
    csv: bool,
    plot: Path | None,
) -> None:
    check_files(plot, output)
    if band and family == "symmetric":
        raise InputError("--band applies to the monotonic family only; leave it out")
    goal = Goal(family, t, max_slope, *(band or ()))
    with progress("Optimising", len(STARTS)) as advance:
        found = best.design(goal, read_profiles(BUILTIN, family, "shifted"), advance)
    summary = found.summary
    write_file(output, csv_text(vars(found.points)))
    if plot:
        profile = as_profile(goal, found.points)
        (mode,) = envelopes(profile, t, summary["worst_detuning"] or 0.0)
        x = np.linspace(-1, 1, 2001) * max(1, 2 * np.abs(mode.landmarks).max())
        field = {"name": output.name, "x": x, "g": profile(x), "predicted": mode(x)}
        save_plot(plot, "designs", {"fields": field})
    if csv:
        print(csv_text([summary]), end="")
        return
    shown = {"start": ("start", ""), "loc": ("loc", "#.9g"), "ending": ("search", "")}
    print_table(found.starts, shown)
    where = (
        f", the worst over the band, at detuning {summary['worst_detuning']:.12g}" if band else ""
    )
    bound = "step" if family == "monotonic" else "best square well"
    print(f"loc = {summary['loc']:.12g}{where}")
    print(
        f"That is {summary['share_of_bound']:.2%} of the {bound}, the limit for a monotone profile."
    )
    if family == "symmetric" and square_well(t, best_well_level())[0] > 1:
        print("That well is wider than a table, which ends at X = 1: lengthen the device.")
    for key, label in [("best_named", ""), ("best_feasible", " within the slope limit")]:
        rival = summary[f"{key}_loc"]
        gain = round(summary["loc"] / rival - 1, 9) + 0.0
        print(
            f"Gain over the best named gradient{label}: {gain:+.2%} ({summary[key]}, {rival:.6g})"
        )
    print(f"The starts disagree by a relative {summary['spread']:.1e}.")
    print(f"Wrote {found.points.x.size} points to {output}.")
