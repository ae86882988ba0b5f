"""The list of commands. Each imports its work only when it runs, so `--help` is quick."""

import sys
import warnings
from typing import Annotated

import typer
from typer import Option

from gradedmeta import __version__
from gradedmeta._base.errors import ConvergenceError, InputError
from gradedmeta._base.interrupt import interruptible
from gradedmeta._base.surroundings import settle_matplotlib
from gradedmeta._cli import compare, design, device, edges, rank, run, solve

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)

# Each module holds its EXAMPLES, a function of its own name, and perhaps a COMMAND_CLASS.
COMMANDS = run, rank, edges, device, solve, design, compare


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


for _module in COMMANDS:
    _name = _module.__name__.rpartition(".")[2]
    _class = getattr(_module, "COMMAND_CLASS", None)
    app.command(cls=_class, epilog=_examples(*_module.EXAMPLES))(getattr(_module, _name))


def main() -> None:
    # A terminal that cannot show a user's letters should not end the command.
    sys.stdout.reconfigure(errors="backslashreplace")  # type: ignore[union-attr]
    warnings.formatwarning = lambda message, *_, **__: f"Warning: {message}\n"
    settle_matplotlib()
    try:
        with interruptible("Interrupted."):
            app(prog_name="gradedmeta")
    except (InputError, ConvergenceError) as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2 if isinstance(error, InputError) else 1)
    except MemoryError:
        print("Error: the memory ran out. Use fewer cells, or a narrower band.", file=sys.stderr)
        sys.exit(1)
