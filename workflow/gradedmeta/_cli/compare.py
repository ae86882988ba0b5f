"""`gradedmeta compare`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

EXAMPLES = ["compare results other/results", "compare --subset tests/baseline results"]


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
    raise Exit(1 if differences else 0)
