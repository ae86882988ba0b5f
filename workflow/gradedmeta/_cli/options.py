"""The options that several commands share, and the help that lists the measures."""

import inspect
from collections.abc import Callable
from itertools import takewhile
from pathlib import Path
from typing import Annotated, Any

from typer import Option
from typer.core import TyperCommand

from gradedmeta._base.terms import Convention, Family

BETWEEN_WORDS = "\0"  # no argument can hold it


def valued(placeholder: str, help: str, **settings: Any) -> Any:
    """An option that is followed by a value, which the help shows as `placeholder`."""
    return Option(metavar=placeholder, help=help, **settings)


def choice(help: str) -> Any:
    """An option that takes one of its type's words, in any letter case."""
    return Option(case_sensitive=False, help=help)


FamilyOption = Annotated[Family, choice("The family of gradients.")]
Gradients = Annotated[
    list[str] | None,
    valued("G", "A built-in name, a formula in x, or a file of x and g. Repeatable."),
]
Detuning = Annotated[float, valued("E", "Monotonic only: e, between -1 and 1.")]
ConventionOption = Annotated[Convention, choice("Monotonic only: h(X+1), or h((X+1)/2).")]
Csv = Annotated[bool, Option("--csv", help="Print plain CSV at full precision, and nothing else.")]
Plot = Annotated[Path | None, valued("FILE", "Also draw it: .pdf, .png or .svg.")]
MaterialOption = Annotated[Path, valued("FILE", "A material of any kind.")]
BandOption = Annotated[
    tuple[str, str] | None,
    valued("LOW HIGH", "For the averages, as in 300Hz 1kHz, 500nm 700nm or 2eV 3eV."),
]
PartErrorOption = Annotated[
    str, valued("S", "Sample devices whose parts are off by this much, as in 0.5% or 0.1mm.")
]
SourceOption = Annotated[
    str | None,
    valued(
        "S",
        "The incident power for each hertz: a formula in f, a table in power or dB, or on a "
        "beam acceleration, velocity or displacement.",
    ),
]


def _file(help: str) -> Any:
    return Option(None, metavar="FILE", help=help)


def _flag(name: str, help: str) -> Any:
    return Option(False, name, help=help)


class Outputs:
    """What `device` and `solve` can write or print."""

    reverse: bool = _flag(
        "--reverse", "Turn the parts round: measures and files are from the other end."
    )
    check: bool = _flag("--check", "Slit panels: also solve the drawn geometry by finite elements.")
    output: Path | None = _file("Write the parts, as CSV.")
    spectrum: Path | None = _file("Write R, T and the absorptance over the band, as CSV.")
    response: Path | None = _file("Write each cell's response and absorbed share over the band.")
    peaks: Path | None = _file(
        "Write the place and the width of the largest response over the band."
    )
    field: tuple[str, Path] | None = Option(
        None, metavar="F FILE", help="Write the field along the device at the frequency F."
    )
    drawing: Path | None = _file(
        "Slit panels: write the outline as .dxf or .svg, or a solid as .stl."
    )
    width: str = Option("50mm", metavar="W", help="Of an .stl solid, along its slits.")
    pitches: int = Option(1, metavar="N", help="How many channels an .stl solid has.")
    scattering: Path | None = _file("Write the complex r and t, the group delay and the impedance.")
    thirds: bool = _flag(
        "--thirds", "Print averages over third-octave bands; with --csv, only those."
    )
    measured: Path | None = _file(
        "Compare with a measured absorption, r or impedance, and plot it too."
    )
    plot: Plot = None

    def __init__(self, **given: Any) -> None:
        vars(self).update(given)


def with_outputs(command: Callable[..., None]) -> Callable[..., None]:
    """Spell out a command's `**outputs` in its signature, where Typer looks for options."""
    *own, _ = inspect.signature(command).parameters.values()
    for name, annotation in inspect.get_annotations(Outputs).items():
        kind, option = inspect.Parameter.KEYWORD_ONLY, getattr(Outputs, name)
        own.append(inspect.Parameter(name, kind, default=option, annotation=annotation))
    command.__signature__ = inspect.Signature(own)  # type: ignore[attr-defined]
    return command


class DeviceCommand(TyperCommand):
    """A command whose help lists the measures, and whose `--vary` takes three words."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        """Typer has no list of triples, so the words after each `--vary` are joined into one."""
        words, joined = list(args), []
        while words:
            joined.append(word := words.pop(0))
            if word == "--vary":
                triple = list(takewhile(lambda each: not each.startswith("--"), words[:3]))
                joined.append(BETWEEN_WORDS.join(triple))
                del words[: len(triple)]
        return super().parse_args(ctx, joined)

    def format_epilog(self, ctx: Any, formatter: Any) -> None:
        """The measures are imported only now, so that other commands start without NumPy."""
        from gradedmeta._devices.measures.listed import MEASURES

        with formatter.section("Measures"):
            loc = "loc", "how narrow is the peak at one frequency? Gradings only."
            formatter.write_dl([*((each.name, each.help) for each in MEASURES.values()), loc])
        super().format_epilog(ctx, formatter)
