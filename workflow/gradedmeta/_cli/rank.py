"""`gradedmeta rank`."""

from typing import Annotated

from typer import Option

from gradedmeta._base.errors import InputError
from gradedmeta._cli.options import ConventionOption, Csv, Detuning, FamilyOption, Gradients, Plot

MAX_POINTS = 1000
EXAMPLES = [
    "rank --family symmetric --t-over-alpha 0.01 --t-over-alpha 0.2",
    "rank --family symmetric --t-over-alpha 1 --gradient 'x^4' --gradient cubic --csv",
    "rank --family monotonic --t-over-alpha 0.2 --detuning 0.5 --metric peak_amplitude",
]


def rank(
    family: FamilyOption,
    t_over_alpha: Annotated[list[float], Option(metavar="T", help="From 1e-8 to 1e8. Repeatable.")],
    gradient: Gradients = None,
    detuning: Detuning = 0.0,
    metric: Annotated[
        str,
        Option(metavar="M", help="loc; peak_energy, ipr (symmetric); peak_amplitude (monotonic)."),
    ] = "loc",
    convention: ConventionOption = "shifted",
    csv: Csv = False,
    plot: Plot = None,
) -> None:
    """Rank gradients; by default, the paper's seven."""
    from gradedmeta._cli.files import check_files, save_plot
    from gradedmeta._cli.terminal import print_table, progress
    from gradedmeta._envelope.sweeps import sweep_table
    from gradedmeta._files.results import as_rows, csv_text
    from gradedmeta._gradients.sources import as_profiles

    gradients = gradient or []
    check_files(plot, inputs=gradients)
    t, metric = list(dict.fromkeys(t_over_alpha)), metric.lower().replace("-", "_")
    if len(t) > MAX_POINTS:
        raise InputError(
            f"give at most {MAX_POINTS} values of T/alpha; gradedmeta.sweep takes more"
        )
    profiles = as_profiles(gradients or None, family, convention)
    with progress("Solving", len(profiles) * len(t)) as advance:
        tables = [as_rows(sweep_table(each, t, detuning, metric, advance)) for each in profiles]
    groups = [sorted(rows, key=lambda row: -row[metric]) for rows in zip(*tables, strict=True)]
    ranked = [row for rows in groups for row in rows]
    if plot:
        save_plot(plot, "ranking", {"table": ranked}, metric=metric)
    if csv:
        print(csv_text(ranked), end="")
        return
    own = ["eigenvalue"] if family == "symmetric" else ["turning_point", "slope"]
    shown = {"gradient": ("gradient", "")}
    shown |= {key: (key, "#.9g") for key in dict.fromkeys([metric, "loc", "fwhm"])}
    shown |= {key: (key, "#.14g" if key == "eigenvalue" else ".5f") for key in own}
    shown |= {"error": ("error", ".0e")}
    setting = f", detuning = {detuning:g}" if family == "monotonic" else ""
    for at, rows in zip(t, groups, strict=True):
        print_table(rows, shown, f"{family.capitalize()} family, T/alpha = {at:.10g}{setting}")
