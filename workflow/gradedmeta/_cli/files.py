"""The files that commands are given, and those that they write."""

import os
import sys
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from importlib import import_module
from pathlib import Path
from typing import Any

from gradedmeta._base.errors import InputError
from gradedmeta._files.results import TableLike, csv_text, require_writable, write_file

_PLOT_FORMATS = (".pdf", ".png", ".svg")


def check_files(inputs: Sequence[str | Path | None], **outputs: Path | None) -> None:
    """Refuse, before any work, to write to the wrong place. `outputs` are named by their flags."""
    if (plot := outputs["plot"]) and plot.suffix.lower() not in _PLOT_FORMATS:
        raise InputError(f"--plot {plot}: the name must end in .pdf, .png or .svg")
    taken = [os.path.realpath(each) for each in inputs if each and "\0" not in str(each)]
    for flag, path in outputs.items():
        if path is None:
            continue
        if os.path.isdir(path):  # noqa: PTH112  Path's own raises for a name that is too long
            raise InputError(f"--{flag} {path}: that is a folder; give a file's name")
        try:
            require_writable(path)
        except InputError as error:
            raise InputError(f"--{flag} {error}") from None
        own = Path(os.path.realpath(path))
        if any(own.is_relative_to(other) or Path(other).is_relative_to(own) for other in taken):
            raise InputError(f"--{flag} {path}: this command already uses that file; give another")
        taken.append(str(own))


@contextmanager
def keeping(design: TableLike, output: Path | None, is_design: bool = True) -> Iterator[None]:
    """Write a table to `output`. If a later step fails, say where a search's table is kept."""
    text, kept = csv_text(design), None
    try:
        if output:
            write_file(output, text)
            kept = output
        yield
    except BaseException:
        if not is_design:
            raise
        if kept := kept or _rescued(text):
            print(f"A later step failed, but the design is kept in {kept}.", file=sys.stderr)
        else:
            print(f"No file can be written, so here is the design:\n{text}", file=sys.stderr)
        raise


def _rescued(text: str) -> Path | None:
    """A new file with this text, in the working folder or else in that for temporary files."""
    for folder in (".", None):
        with suppress(OSError):
            handle, name = tempfile.mkstemp(".csv", "gradedmeta-design-", folder)
            with os.fdopen(handle, "w", encoding="utf-8") as file:
                file.write(text)
            return Path(name)
    return None


def save_plot(path: Path, module: str, tables: Mapping[str, TableLike], **options: Any) -> None:
    """Draw tables with one of the figure modules, which are too slow to import otherwise."""
    from gradedmeta._files.frames import to_frame
    from gradedmeta._plots.style import render, styled

    frames = {name: to_frame(table) for name, table in tables.items()}
    with styled():
        figure = import_module(f"gradedmeta._plots.{module}").draw(**frames, **options)
    write_file(path, *render(figure, [path.suffix[1:].lower()]))
