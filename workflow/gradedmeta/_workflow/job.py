"""The frame around each job's script: its log, its errors and its files."""

import os
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from gradedmeta._base.errors import ConvergenceError, InputError
from gradedmeta._files.results import Rows, TableLike, csv_text, read_rows, write_file
from gradedmeta._workflow.lock import lock_job

BAD_INPUT = "Bad input: "  # marks a log whose job refused its input


class Job:
    def __init__(self, snakemake: Any) -> None:
        self.input, self.output, self.params = snakemake.input, snakemake.output, snakemake.params

    def rows(self, name: str) -> Rows:
        """The rows of a named input, or of all its files in turn."""
        paths = self.input[name]
        paths = [paths] if isinstance(paths, str) else paths
        return [row for path in paths for row in read_rows(path)]

    def write(self, **outputs: str | bytes | TableLike) -> None:
        """Write named outputs: text or bytes as they are, and tables as CSV."""
        for name, content in outputs.items():
            whole = content if isinstance(content, str | bytes) else csv_text(content)
            write_file(self.output[name], whole)


@contextmanager
def running(script: Mapping[str, Any]) -> Iterator[Job]:
    """Run the body of a script, given its globals, where Snakemake puts the job."""
    snakemake = script["snakemake"]
    lock_job()
    with Path(snakemake.log[0]).open("w", encoding="utf-8") as log:
        os.dup2(log.fileno(), sys.stderr.fileno())
    try:
        yield Job(snakemake)
    except InputError as error:
        sys.exit(f"{BAD_INPUT}{error}")
    except ConvergenceError as error:
        sys.exit(f"Error: {error}")
