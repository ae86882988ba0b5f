"""`gradedmeta device`."""

import sys
from pathlib import Path
from typing import Annotated, Literal

from typer import Option

from gradedmeta._base.errors import InputError
from gradedmeta._base.terms import Family
from gradedmeta._cli.options import ConventionOption, Detuning, Gradients, Plot

_SIDE_WORK = 6e6  # for an average that is only shown: about a second a gradient
EXAMPLES = [
    "device --material examples/bragg_mirror.yaml --family monotonic \\\n"
    "      --cells 200 --depth 0.01 --output layers.csv --plot rainbow.png",
    "device --material examples/steel_epoxy.yaml --family symmetric \\\n"
    "      --gap 1 --side lower --cells 80 --depth 0.02 --gradient 'x^4'",
    "device --material examples/helmholtz_duct.yaml --side lower --cells 16 --depth 0.3 \\\n"
    "      --metric absorption --band 300Hz 500Hz --optimise --part-error 1%",
]


def device(
    material: Annotated[Path, Option(metavar="FILE", help="Layers, a duct, a beam or a crystal.")],
    cells: Annotated[int, Option(metavar="N", help="From 4 to 50,000; at most 100,000 layers.")],
    depth: Annotated[
        float, Option(metavar="D", help="The graded values change by D times g; up to 0.5.")
    ],
    family: Annotated[
        Family | None, Option(case_sensitive=False, help="Required, unless you give --optimise.")
    ] = None,
    gap: Annotated[int, Option(metavar="N", help="The gap's number.")] = 1,
    side: Annotated[
        Literal["lower", "upper"], Option(case_sensitive=False, help="Which edge of the gap.")
    ] = "upper",
    gradient: Gradients = None,
    metric: Annotated[
        str | None,
        Option(metavar="M", help="What the full wave ranks by: loc, enhancement or absorption."),
    ] = None,
    band: Annotated[
        tuple[str, str] | None,
        Option(
            metavar="LOW HIGH",
            help="For the averages, as in 300Hz 1kHz or 500nm 700nm. "
            "Default: the range that the edge sweeps.",
        ),
    ] = None,
    optimise: Annotated[
        bool,
        Option(
            "--optimise", "--optimize", help="Find the best monotone grading, with every cell free."
        ),
    ] = False,
    part_error: Annotated[
        str,
        Option(
            metavar="S", help="Try builds whose parts are off by this much, as in 0.005 or 0.5%."
        ),
    ] = "0",
    detuning: Detuning = 0.0,
    convention: ConventionOption = "shifted",
    output: Annotated[Path | None, Option(metavar="FILE", help="Write the parts, as CSV.")] = None,
    spectrum: Annotated[
        Path | None,
        Option(metavar="FILE", help="Write R, T and the absorptance over the band, as CSV."),
    ] = None,
    csv: Annotated[bool, Option("--csv", help="Print the parts as CSV, and nothing else.")] = False,
    plot: Plot = None,
) -> None:
    """Turn a material into a checked table of parts.

    Builds the best of the gradients that you give, or of the paper's seven if you give none.
    """
    from gradedmeta._api.request import ask
    from gradedmeta._api.study import study
    from gradedmeta._cli.device_output import print_study
    from gradedmeta._cli.files import check_files, save_plot
    from gradedmeta._cli.terminal import progress
    from gradedmeta._devices.picture import band_spectrum
    from gradedmeta._files.results import csv_text, write_file
    from gradedmeta._gradients.sources import as_profiles
    from gradedmeta._materials.material import read_material

    if not (family or optimise):
        raise InputError("give --family symmetric or --family monotonic")
    check_files(plot, output, [material, *(gradient or [])], spectrum)
    read = read_material(material)
    question = ask(
        read, family or "monotonic", cells=cells, depth=depth, gap=gap, side=side,
        metric=metric, band=band, detuning=detuning, part_error=part_error, optimise=optimise,
    )  # fmt: skip
    own = as_profiles(gradient, question.family, convention) if gradient else []
    profiles = {each.name: each for each in [*as_profiles(None, question.family, convention), *own]}
    with progress("Optimising" if optimise else "Solving the full wave", 1) as advance:
        found = study(
            question,
            list(profiles.values()),
            [each.name for each in own],
            advance,
            side_work=0 if csv else _SIDE_WORK,
        )
    if output:
        write_file(output, csv_text(found.parts))
    if spectrum:
        with progress("Solving the spectrum", 1) as advance:
            write_file(spectrum, csv_text(band_spectrum(question, found.factors, advance)))
    if plot:
        with progress("Drawing", 1) as advance:
            save_plot(plot, "device", found.picture(advance)._asdict() | {"builds": found.builds()})
    if csv:
        print(csv_text(found.parts), end="")
    else:
        print_study(read.name or str(material), found, output)
    if found.ranking.doubts:
        sys.stdout.flush()
        doubts = " ".join(found.ranking.doubts)
        decides = f" The full wave decides, by {found.ranking.measure}." * (len(own) != 1)
        print(f"Warning: the model may not apply. {doubts}{decides}", file=sys.stderr)
