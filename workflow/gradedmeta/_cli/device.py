"""`gradedmeta device`."""

import re
from typing import Annotated, Any, Literal

from typer import BadParameter, Option

from gradedmeta._base.errors import ConvergenceError, InputError
from gradedmeta._base.terms import Family
from gradedmeta._cli import options
from gradedmeta._cli.options import choice, valued

_SIDE_WORK = 6e6  # for an average that is only shown: about a second a gradient
COMMAND_CLASS = options.DeviceCommand
EXAMPLES = [
    "device --material examples/mass_in_mass.yaml --cells 24 --ends 30kN/m 10kN/m \\\n"
    "      --metric absorption --output springs.csv",
    "device --material examples/bragg_mirror.yaml --family monotonic \\\n"
    "      --cells 200 --depth 0.01 --output layers.csv --plot rainbow.png",
    "device --material examples/steel_epoxy.yaml --family symmetric \\\n"
    "      --gap 1 --side lower --cells 80 --depth 0.02 --gradient 'x^4'",
    "device --material examples/helmholtz_duct.yaml --side lower --cells 16 --depth 0.3 \\\n"
    "      --metric focus --band 300Hz 500Hz --optimise --part-error 1%",
    "device --material examples/piezo_harvester.yaml --cells 16 --band 100Hz 160Hz \\\n"
    "      --method law --metric harvest --source examples/pump_vibration.csv",
    "device --material examples/piezo_harvester.yaml --cells 16 --band 100Hz 160Hz \\\n"
    "      --optimise --metric harvest --vary length 30mm 50mm --vary load 20k 500k",
    "device --material examples/helmholtz_duct.yaml --cells 6 --band 300Hz 500Hz \\\n"
    "      --optimise --vary frequency 250Hz 550Hz --vary volume 10ml 80ml",
]


def _share(typed: str) -> float:
    """A number, or so many per cent."""
    from gradedmeta._base.arguments import from_percent

    try:
        return float(from_percent(typed))
    except ValueError:
        raise BadParameter(f"give a number such as 0.2, or 20%, and not {typed!r}") from None


@options.with_outputs
def device(
    material: options.MaterialOption,
    cells: Annotated[
        str, valued("N", "From 4, or 1 with --vary, to 50,000. With --target, a range: 4-16.")
    ],
    depth: Annotated[
        float | None,
        valued("D", "The graded values change by D times g; up to 0.5.", parser=_share),
    ] = None,
    ends: Annotated[
        tuple[str, str] | None,
        valued("A B", "In place of a depth: the graded value in the first and last cell."),
    ] = None,
    grade: Annotated[
        str | None, valued("NAME", "The column to grade, if not the material's own.")
    ] = None,
    family: Annotated[
        Family | None, choice("Monotonic for --ends or a design, and else required.")
    ] = None,
    gap: Annotated[int, valued("N", "The gap's number.")] = 1,
    side: Annotated[Literal["lower", "upper"], choice("Which edge of the gap.")] = "upper",
    gradient: options.Gradients = None,
    metric: Annotated[
        str | None, valued("M", "The measure to rank or design by; see below.")
    ] = None,
    band: options.BandOption = None,
    optimise: Annotated[
        bool,
        Option(
            "--optimise", "--optimize", help="Find the best monotone grading, with every cell free."
        ),
    ] = False,
    vary: Annotated[
        list[str] | None,
        valued(
            "NAME LOW HIGH",
            "With --optimise: free this column of the parts, with no grading. Repeatable.",
        ),
    ] = None,
    method: Annotated[
        Literal["search", "law"], choice("law: the water-filled tunings of resonators, at once.")
    ] = "search",
    target: Annotated[
        float | None,
        valued("V", "Design the fewest cells whose metric reaches this value.", parser=_share),
    ] = None,
    source: options.SourceOption = None,
    part_error: options.PartErrorOption = "0",
    detuning: options.Detuning = 0.0,
    convention: options.ConventionOption = "shifted",
    csv: Annotated[bool, Option("--csv", help="Print the parts as CSV, and nothing else.")] = False,
    **outputs: Any,
) -> None:
    """Turn a material into a checked table of parts.

    Builds the best of the gradients that you give, or of the paper's seven if you give none. The
    default band is the range that the graded edge sweeps.
    """
    from gradedmeta._api.designs import designed
    from gradedmeta._api.gradings import best_graded
    from gradedmeta._api.outcome import BY_ELEMENTS, Work
    from gradedmeta._api.request import Request
    from gradedmeta._cli.device_files import DeviceFiles
    from gradedmeta._cli.ranking_output import warn_about_the_model
    from gradedmeta._cli.terminal import progress
    from gradedmeta._devices.measures.listed import as_metric

    has_grading, optimise = not vary and method != "law", optimise or method == "law"
    sizes = _sizes(cells)
    for name, is_given in {"--vary": vary, "--target": target is not None}.items():
        if is_given and not optimise:
            raise InputError(f"{name} goes with --optimise; add that")
    if isinstance(sizes, tuple) and target is None:
        raise InputError(f"--cells {cells} is a range, which needs --optimise and a --target")
    if not has_grading and (gradient or family == "symmetric" or detuning):
        name = "--vary" if vary else "--method law"
        raise InputError(
            f"{name} uses no grading, so give no gradient, detuning or symmetric family"
        )
    if not (family or optimise or ends):
        raise InputError("give --family monotonic for a ramp, or --family symmetric for a well")
    if depth is None and ends is None and has_grading:
        raise InputError(
            "give --depth, as in --depth 0.2; or --ends A B; or --optimise with --vary"
        )
    files = DeviceFiles(**outputs)
    read = files.material(material, [source or "", *(gradient or [])])
    asked: dict[str, Any] = {"family": family or "monotonic", "depth": depth, "ends": ends}
    asked |= {"grade": grade, "gap": gap, "side": side, "detuning": detuning}
    asked |= {"gradients": gradient, "convention": convention}
    asked |= {"metric": metric, "band": band, "source": source, "part_error": part_error}
    asked |= {"method": method, "vary": _bounds(vary) if vary else None, "target": target}
    is_judged_by_elements = target is not None and files.check
    if is_judged_by_elements and (as_metric(metric) or "absorption") not in BY_ELEMENTS:
        raise InputError(f"--check judges a target only for {' or '.join(BY_ELEMENTS)}; omit it")
    with progress("Optimising" if optimise else "Solving the full wave") as advance:
        side_work = 0 if csv else _SIDE_WORK
        work = Work(advance, files.refuse_size, side_work, not optimise, checks=files.check)
        found = (designed if optimise else best_graded)(Request(read.kind(), sizes, **asked), work)
    files.deliver(read.name or str(material), found, (lambda d: d.device.table) if csv else None)
    if found.ranking:
        warn_about_the_model(found.ranking, is_the_only_candidate=len(gradient or []) == 1)
    if found.miss:
        raise ConvergenceError("from the usual end, " * files.reverse + found.miss)


def _sizes(typed: str) -> int | tuple[int, int]:
    """`--cells 9` or `--cells 4-16`."""
    pattern = r"\s*([-+]?\d{1,18})(?:\s*(?:[-–:]|\.\.)\s*(\d{1,18}))?\s*"
    if not (found := re.fullmatch(pattern, typed)):
        raise InputError(f"--cells takes a whole number, or a range such as 4-16, not {typed!r}")
    return (int(found[1]), int(found[2])) if found[2] else int(found[1])


def _bounds(triples: list[str]) -> dict[str, tuple[str, str]]:
    """The repeated `--vary NAME LOW HIGH` as the dict that `design_device` takes."""
    bounds = {}
    for triple in triples:
        if len(words := triple.split(options.BETWEEN_WORDS)) != 3:
            raise InputError("--vary takes a column and its bounds, as in --vary volume 5ml 50ml")
        name, low, high = words
        if name in bounds:
            raise InputError(f"--vary {name} is given twice; keep one")
        bounds[name] = low, high
    return bounds
