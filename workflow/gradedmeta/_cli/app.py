"""The commands and their options. Each imports its work only when it runs, so `--help` is quick."""

import sys
import warnings
from pathlib import Path
from typing import Annotated, Literal

import typer
from typer import Argument, Option

from gradedmeta import __version__
from gradedmeta._base.errors import ConvergenceError, InputError
from gradedmeta._base.terms import Convention, Family

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)

FamilyOption = Annotated[Family, Option(case_sensitive=False, help="The family of gradients.")]
Gradients = Annotated[
    list[str] | None,
    Option(metavar="G", help="A built-in name, a formula in x, or a file of x and g. Repeatable."),
]
Detuning = Annotated[float, Option(metavar="E", help="Monotonic only: e, between -1 and 1.")]
ConventionOption = Annotated[
    Convention, Option(case_sensitive=False, help="Monotonic only: h(X+1), or h((X+1)/2).")
]
Csv = Annotated[bool, Option("--csv", help="Print plain CSV at full precision, and nothing else.")]
Plot = Annotated[Path | None, Option(metavar="FILE", help="Also draw it: .pdf, .png or .svg.")]


def _examples(*commands: str) -> str:
    return "\b\nExamples:\n" + "\n".join(f"  gradedmeta {command}" for command in commands)


def _show_version(asked: bool) -> None:
    if asked:
        print(__version__)
        raise typer.Exit


@app.callback(
    epilog=_examples("run", "rank --family symmetric --t-over-alpha 0.2", "edges --contrast 2")
)
def _options(
    version: Annotated[
        bool, Option("--version", callback=_show_version, help="Show the version and exit.")
    ] = False,
) -> None:
    """Which gradient of a graded metamaterial focuses a wave best?"""


@app.command(
    epilog=_examples(
        "run", "run figures --config mine.yaml --directory study", "run results/tables/regimes.csv"
    )
)
def run(
    targets: Annotated[
        list[str] | None,
        Argument(help="Files under results/, or data, tables, figures, validation, paper."),
    ] = None,
    config: Annotated[
        Path | None, Option(metavar="FILE", help="Keys that override the defaults.")
    ] = None,
    directory: Annotated[Path, Option(metavar="DIR", help="Build into DIR/results.")] = Path(),
    cores: Annotated[int | None, Option(min=1, metavar="N", help="Default: all.")] = None,
    slurm: Annotated[bool, Option("--slurm", help="Submit the jobs to Slurm.")] = False,
    dry_run: Annotated[bool, Option("--dry-run", help="Only list what would be built.")] = False,
) -> None:
    """Build the figures, the tables and the report."""
    from gradedmeta._workflow.launch import launch

    raise typer.Exit(launch(targets or [], config, directory, cores, slurm, dry_run))


@app.command(
    epilog=_examples(
        "rank --family symmetric --t-over-alpha 0.01 --t-over-alpha 0.2",
        "rank --family symmetric --t-over-alpha 1 --gradient 'x^4' --gradient cubic --csv",
        "rank --family monotonic --t-over-alpha 0.2 --detuning 0.5 --metric peak_amplitude",
    )
)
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
    from gradedmeta._cli.rank import rank

    rank(family, t_over_alpha, gradient or [], detuning, metric, convention, csv, plot)


@app.command(
    epilog=_examples("edges --contrast 2", "edges --material examples/bragg_mirror.yaml --gaps 3")
)
def edges(
    contrast: Annotated[
        float | None, Option(metavar="R", help="Of the paper's two-phase cell.")
    ] = None,
    material: Annotated[
        Path | None, Option(metavar="FILE", help="Your own layers, in YAML.")
    ] = None,
    gaps: Annotated[
        int, Option(metavar="N", help="How many, closed ones included; up to 1000.")
    ] = 4,
    csv: Csv = False,
    plot: Plot = None,
) -> None:
    """List band edges with their coefficients T and alpha."""
    from gradedmeta._cli.edges import edges

    edges(contrast, material, gaps, csv, plot)


@app.command(
    epilog=_examples(
        "device --material examples/bragg_mirror.yaml --family monotonic \\\n"
        "      --cells 200 --depth 0.01 --output layers.csv --plot rainbow.png",
        "device --material examples/steel_epoxy.yaml --family symmetric \\\n"
        "      --gap 1 --side lower --cells 80 --depth 0.02 --gradient 'x^4'",
    )
)
def device(
    material: Annotated[Path, Option(metavar="FILE", help="The layers of one cell, in YAML.")],
    family: FamilyOption,
    cells: Annotated[int, Option(metavar="N", help="From 4 to 50,000; at most 100,000 layers.")],
    depth: Annotated[
        float, Option(metavar="D", help="Thicknesses change by D times g; up to 0.5.")
    ],
    gap: Annotated[int, Option(metavar="N", help="The gap's number.")] = 1,
    side: Annotated[
        Literal["lower", "upper"], Option(case_sensitive=False, help="Which edge of the gap.")
    ] = "upper",
    gradient: Gradients = None,
    detuning: Detuning = 0.0,
    convention: ConventionOption = "shifted",
    output: Annotated[Path | None, Option(metavar="FILE", help="Write the layers, as CSV.")] = None,
    csv: Annotated[
        bool, Option("--csv", help="Print the layers as CSV, and nothing else.")
    ] = False,
    plot: Plot = None,
) -> None:
    """Turn a material into a checked table of layers.

    Builds the best of the gradients that you give, or of the paper's seven if you give none.
    """
    from gradedmeta._cli.device import device

    shape = gap, side, cells, depth
    device(material, shape, family, gradient or [], detuning, convention, output, csv, plot)


@app.command(
    epilog=_examples(
        "design --family monotonic --t-over-alpha 0.01 --max-slope 4 --output best.csv",
        "design --family monotonic --t-over-alpha 0.01 --max-slope 4 \\\n"
        "      --band -0.5 0.5 --output broadband.csv --plot broadband.png",
    )
)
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
    from gradedmeta._cli.design import design

    design(family, t_over_alpha, max_slope, band, output, csv, plot)


@app.command(
    epilog=_examples("compare results other/results", "compare --subset tests/baseline results")
)
def compare(
    a: Annotated[Path, Argument(help="A folder of results.")],
    b: Annotated[Path, Argument(help="Another.")],
    tolerance: Annotated[float, Option(min=0, max=1, metavar="REL", help="Relative.")] = 1e-9,
    subset: Annotated[bool, Option("--subset", help="Only the files and columns in A.")] = False,
) -> None:
    """Compare two folders of results; exit with 1 if they differ."""
    from gradedmeta._workflow.compare import compare

    differences = list(compare(a, b, tolerance, subset))
    print("\n".join(differences) or f"The results agree to a relative {tolerance:g}.")
    raise typer.Exit(1 if differences else 0)


def main() -> None:
    # A terminal that cannot show a user's letters should not end the command.
    sys.stdout.reconfigure(errors="backslashreplace")  # type: ignore[union-attr]
    warnings.formatwarning = lambda message, *_, **__: f"Warning: {message}\n"
    try:
        app(prog_name="gradedmeta")
    except (InputError, ConvergenceError) as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2 if isinstance(error, InputError) else 1)
