"""What the commands print: tables and progress."""

import sys
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from rich import box
from rich.console import Console
from rich.progress import Progress
from rich.table import Table

_QUIET_SECONDS = 2.0

# For each column: its header, and a format specification or function.
Shown = dict[str, tuple[str, str | Callable[[Any], str]]]


def print_table(rows: Sequence[Mapping[str, Any]], shown: Shown, title: str = "") -> None:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for header, style in shown.values():
        table.add_column(header, justify="right" if style else "left", no_wrap=True)
    for row in rows:
        table.add_row(*(_text(row[key], style) for key, (_, style) in shown.items()))
    # Wide enough that no digit is ever cut, and with users' text never read as markup.
    console = Console(width=10_000, markup=False, emoji=False, highlight=False)
    if title:
        console.print(title, style="bold")
    console.print(table)
    console.print()


def _text(value: Any, style: str | Callable[[Any], str]) -> str:
    if value is None:
        return "-"
    return style(value) if callable(style) else format(value, style)


@contextmanager
def progress(label: str) -> Iterator[Callable[[float], None]]:
    """A function to call with each share that is done. Short work shows nothing."""
    bar = Progress(console=Console(stderr=True), transient=True, disable=not sys.stderr.isatty())
    task, due = bar.add_task(label, total=1), time.monotonic() + _QUIET_SECONDS

    def advance(amount: float) -> None:
        nonlocal due
        bar.advance(task, amount)
        if time.monotonic() < due:
            return
        if bar.disable:  # in a log, a line now and then
            print(f"{label}: {bar.tasks[0].percentage:.0f}%", file=sys.stderr)
            due = time.monotonic() + 2 * _QUIET_SECONDS
        else:
            bar.start()

    try:
        yield advance
    finally:
        if not bar.disable:
            bar.stop()
