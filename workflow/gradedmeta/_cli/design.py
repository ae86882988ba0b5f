"""`gradedmeta design`."""

from pathlib import Path
from typing import Annotated

from typer import Option

from gradedmeta._base.errors import InputError
from gradedmeta._cli.options import Csv, FamilyOption, Plot

EXAMPLES = [
    "design --family monotonic --t-over-alpha 0.01 --max-slope 4 --output best.csv",
    "design --family monotonic --t-over-alpha 0.01 --max-slope 4 \\\n"
    "      --band -0.5 0.5 --output broadband.csv --plot broadband.png",
]


def design(
    family: FamilyOption,
    t_over_alpha: Annotated[float, Option(metavar="T", help="From 1e-8 to 1e8.")],
    max_slope: Annotated[float, Option(metavar="S", help="The limit on |g'|, from 1 to 1e8.")],
    output: Annotated[Path, Option(metavar="FILE", help="Write the table of x and g, as CSV.")],
    band: Annotated[
        tuple[float, float] | None,
        Option(metavar="LOW HIGH", help="Monotonic only: the best worst loc over these detunings."),
    ] = None,
    csv: Csv = False,
    plot: Plot = None,
) -> None:
    """Find the best profile under a limit on its slope."""
    import numpy as np

    from gradedmeta._cli.files import check_files, save_plot
    from gradedmeta._cli.terminal import print_table, progress
    from gradedmeta._design import best
    from gradedmeta._design.goal import Goal
    from gradedmeta._design.limits import best_well_level, square_well
    from gradedmeta._design.optimise import STARTS, as_profile
    from gradedmeta._envelope.solver import envelopes
    from gradedmeta._files.results import csv_text, write_file
    from gradedmeta._gradients.sources import as_profiles

    t = t_over_alpha
    check_files(plot, output)
    if band and family == "symmetric":
        raise InputError("--band applies to the monotonic family only; leave it out")
    goal = Goal(family, t, max_slope, *(band or ()))
    with progress("Optimising", len(STARTS)) as advance:
        found = best.design(goal, as_profiles(None, family), advance)
    summary = found.summary
    write_file(output, csv_text(found.points._asdict()))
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
