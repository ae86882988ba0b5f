"""`gradedmeta design`."""

from pathlib import Path
from typing import Annotated

from gradedmeta._cli.options import Csv, FamilyOption, Plot, valued

EXAMPLES = [
    "design --family monotonic --t-over-alpha 0.01 --max-slope 4 --output best.csv",
    "design --family monotonic --t-over-alpha 0.01 --max-slope 4 \\\n"
    "      --band -0.5 0.5 --output broadband.csv --plot broadband.png",
]


def design(
    family: FamilyOption,
    t_over_alpha: Annotated[float, valued("T", "From 1e-8 to 1e8.")],
    max_slope: Annotated[float, valued("S", "The limit on |g'|, from 1 to 1e8.")],
    output: Annotated[Path, valued("FILE", "Write the table of x and g, as CSV.")],
    band: Annotated[
        tuple[float, float] | None,
        valued("LOW HIGH", "Monotonic only: the best worst loc over these detunings."),
    ] = None,
    csv: Csv = False,
    plot: Plot = None,
) -> None:
    """Find the best profile under a limit on its slope."""
    from gradedmeta._api.design import find_design
    from gradedmeta._cli.files import check_files, keeping, save_plot
    from gradedmeta._cli.terminal import Shown, print_table, progress
    from gradedmeta._design.limits import best_well_level, square_well
    from gradedmeta._files.results import as_rows, csv_text

    check_files([], output=output, plot=plot)
    with progress("Optimising") as advance:
        found = find_design(family, t_over_alpha, max_slope, band, advance)
    summary = found.summary
    with keeping(found.profile, output):
        if plot:
            fields = {"name": output.name} | found.samples()._asdict()
            save_plot(plot, "modes", {"fields": fields})
    if csv:
        print(csv_text(summary), end="")
        return
    shown: Shown = {"start": ("start", ""), "loc": ("loc", "#.9g"), "ending": ("search", "")}
    print_table(as_rows(found.starts), shown)
    where = f", the worst over the band, at detuning {summary.worst_detuning:.12g}" if band else ""
    bound = "step" if family == "monotonic" else "best square well"
    print(f"loc = {summary.loc:.12g}{where}")
    print(f"That is {summary.share_of_bound:.2%} of the {bound}, the limit for a monotone profile.")
    if family == "symmetric" and square_well(t_over_alpha, best_well_level())[0] > 1:
        print("That well is wider than a table, which ends at X = 1: lengthen the device.")
    for label, name, rival in [
        ("", summary.best_named, summary.best_named_loc),
        (" within the slope limit", summary.best_feasible, summary.best_feasible_loc),
    ]:
        if rival:
            gain = round(summary.loc / rival - 1, 9) + 0.0
            print(f"Gain over the best named gradient{label}: {gain:+.2%} ({name}, {rival:.6g})")
    print(f"The starts disagree by a relative {summary.spread:.1e}.")
    print(f"Wrote {found.profile.x.size} points to {output}.")
