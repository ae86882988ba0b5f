"""The options that `device` and `solve` share, and the help that lists the measures."""

from itertools import takewhile
from pathlib import Path
from typing import Annotated, Any

from typer import Option
from typer.core import TyperCommand

BETWEEN_WORDS = "\0"  # no argument can hold it

MaterialOption = Annotated[Path, Option(metavar="FILE", help="A material of any kind.")]
BandOption = Annotated[
    tuple[str, str] | None,
    Option(metavar="LOW HIGH", help="For the averages, as in 300Hz 1kHz, 500nm 700nm or 2eV 3eV."),
]
PartErrorOption = Annotated[
    str,
    Option(
        metavar="S", help="Sample devices whose parts are off by this much, as in 0.5% or 0.1mm."
    ),
]
SourceOption = Annotated[
    str | None,
    Option(
        metavar="S",
        help="The incident power for each hertz: a formula in f, a table in power or dB, or on a "
        "beam acceleration, velocity or displacement.",
    ),
]
Reverse = Annotated[
    bool,
    Option("--reverse", help="Turn the parts round: measures and files are from the other end."),
]
Output = Annotated[Path | None, Option(metavar="FILE", help="Write the parts, as CSV.")]
SpectrumFile = Annotated[
    Path | None,
    Option(metavar="FILE", help="Write R, T and the absorptance over the band, as CSV."),
]
ResponseFile = Annotated[
    Path | None,
    Option(metavar="FILE", help="Write each cell's response and absorbed share over the band."),
]
FieldFile = Annotated[
    tuple[str, Path] | None,
    Option(metavar="F FILE", help="Write the field along the device at the frequency F."),
]
Check = Annotated[
    bool, Option("--check", help="Slit panels: also solve the drawn geometry by finite elements.")
]
Drawing = Annotated[
    Path | None,
    Option(
        metavar="FILE", help="Slit panels: write the outline as .dxf or .svg, or a solid as .stl."
    ),
]
Width = Annotated[str, Option(metavar="W", help="Of an .stl solid, along its slits.")]
Pitches = Annotated[int, Option(metavar="N", help="How many channels an .stl solid has.")]
ScatteringFile = Annotated[
    Path | None,
    Option(metavar="FILE", help="Write the complex r and t, the group delay and the impedance."),
]
Thirds = Annotated[
    bool, Option("--thirds", help="Print averages over third-octave bands; with --csv, only those.")
]
MeasuredFile = Annotated[
    Path | None, Option(metavar="FILE", help="Compare with a measured absorption, and plot it too.")
]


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
