"""`gradedmeta rank`."""

from pathlib import Path

from gradedmeta._base.errors import InputError
from gradedmeta._base.terms import Convention, Family
from gradedmeta._cli.files import check_files, read_profiles, save_plot
from gradedmeta._cli.terminal import print_table, progress
from gradedmeta._envelope.sweeps import sweep_table
from gradedmeta._files.results import as_rows, csv_text
from gradedmeta._gradients.builtin import BUILTIN

MAX_POINTS = 1000


def rank(
    family: Family,
    t: list[float],
    gradients: list[str],
    detuning: float,
    metric: str,
    convention: Convention,
    csv: bool,
    plot: Path | None,
) -> None:
    check_files(plot, inputs=gradients)
    t, metric = list(dict.fromkeys(t)), metric.lower().replace("-", "_")
    if len(t) > MAX_POINTS:
        raise InputError(
            f"give at most {MAX_POINTS} values of T/alpha; gradedmeta.sweep takes more"
        )
    profiles = read_profiles(gradients or BUILTIN, family, convention)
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
