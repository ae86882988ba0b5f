"""The options that several commands share."""

from pathlib import Path
from typing import Annotated

from typer import Option

from gradedmeta._base.terms import Convention, Family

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
