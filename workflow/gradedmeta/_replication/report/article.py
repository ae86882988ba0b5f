"""The report: Jinja2 fills the templates in paper/, and Typst sets them."""

import re
import shutil
import tempfile
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

import jinja2
import pandas as pd
import typst

from gradedmeta._base.prefixes import with_unit
from gradedmeta._files.frames import frame_rows
from gradedmeta._gradients.builtin import TIE, display_name
from gradedmeta._replication import formats
from gradedmeta._replication.agreement import crossovers
from gradedmeta._replication.report.layouts import LAYOUTS


class Code(str):
    """Typst source. Any other value that a template prints is set as plain text."""


def literal(value: Any) -> Code:
    """A Typst string or array that holds the value and can mean nothing else."""
    if isinstance(value, list):
        return Code("(" + "".join(f"{literal(item)}, " for item in value) + ")")
    escaped = re.sub(r'[\\"\x00-\x1f]', lambda c: f"\\u{{{ord(c[0]):x}}}", str(value))
    return Code(f'"{escaped}"')


def typeset(
    templates: Path,
    results: Mapping[str, pd.DataFrame],
    numbers: Mapping[str, str],
    settings: Mapping[str, Any],
    figures: Sequence[str],
    described: Callable[[Mapping[str, Any]], str],
) -> bytes:
    """`figures` are the paths of PDF files, and `described` puts a material in words."""
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(templates),
        undefined=jinja2.StrictUndefined,
        finalize=lambda value: value if isinstance(value, Code) else f"#{literal(value)};",
        comment_start_string="{##",  # {# is common in Typst
        trim_blocks=True,
        lstrip_blocks=True,
    )
    shown = "number", "short", "percent", "listed", "quoted", "joined", "in_words"
    environment.filters |= {name: getattr(formats, name) for name in shown}
    environment.filters |= {"name": display_name, "literal": literal, "code": Code}
    environment.filters |= {"with_unit": with_unit, "described": described}
    regimes, ledger = results["regimes"], results["claims"].set_index("id")
    source = environment.get_template("article.typ.j2").render(
        n=numbers,
        settings=settings,
        tie=TIE,
        crossovers=lambda family: len(crossovers(regimes[regimes["family"] == family])),
        rows=lambda name: frame_rows(results.get(name, pd.DataFrame())),
        layouts=LAYOUTS,
        verdict=ledger["verdict"].to_dict(),
        our_reading=ledger["our_reading"].to_dict(),
    )
    with tempfile.TemporaryDirectory() as folder:
        for path in [*figures, *(str(each) for each in templates.glob("*.*"))]:
            shutil.copy(path, folder)
        main = Path(folder) / "article.typ"
        main.write_text(source, encoding="utf-8")
        # Typst's own fonts only, so that the bytes do not depend on the machine.
        return typst.compile(main, ignore_system_fonts=True)
