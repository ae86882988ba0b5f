"""`gradedmeta rank`."""

from typing import Annotated

from gradedmeta._cli.options import (
    ConventionOption,
    Csv,
    Detuning,
    FamilyOption,
    Gradients,
    Plot,
    valued,
)

EXAMPLES = [
    "rank --family symmetric --t-over-alpha 0.01 --t-over-alpha 0.2",
    "rank --family symmetric --t-over-alpha 1 --gradient 'x^4' --gradient cubic --csv",
    "rank --family monotonic --t-over-alpha 0.2 --detuning 0.5 --metric peak_amplitude",
]


def rank(
    family: FamilyOption,
    t_over_alpha: Annotated[list[float], valued("T", "From 1e-8 to 1e8. Repeatable.")],
    gradient: Gradients = None,
    detuning: Detuning = 0.0,
    metric: Annotated[
        str, valued("M", "loc; peak_energy, ipr (symmetric); peak_amplitude (monotonic).")
    ] = "loc",
    convention: ConventionOption = "shifted",
    csv: Csv = False,
    plot: Plot = None,
) -> None:
    """Rank gradients; by default, the paper's seven."""
    from gradedmeta._api.ranking import ranking
    from gradedmeta._cli.files import check_files, save_plot
    from gradedmeta._cli.terminal import Shown, print_table, progress
    from gradedmeta._files.results import csv_text

    check_files(gradient or [], plot=plot)
    with progress("Solving") as advance:
        metric, tables = ranking(
            family, t_over_alpha, gradient or None, detuning, metric, convention, advance
        )
    every_row = [row for rows in tables.values() for row in rows]
    if plot:
        save_plot(plot, "ranking", {"table": every_row}, metric=metric)
    if csv:
        print(csv_text(every_row), end="")
        return
    own = ["eigenvalue"] if family == "symmetric" else ["turning_point", "slope"]
    shown: Shown = {"gradient": ("gradient", "")}
    shown |= {key: (key, "#.9g") for key in dict.fromkeys([metric, "loc", "fwhm"])}
    shown |= {key: (key, "#.14g" if key == "eigenvalue" else ".5f") for key in own}
    shown |= {"error": ("error", ".0e")}
    setting = f", detuning = {detuning:g}" if family == "monotonic" else ""
    for at, rows in tables.items():
        print_table(rows, shown, f"{family.capitalize()} family, T/alpha = {at:.10g}{setting}")
