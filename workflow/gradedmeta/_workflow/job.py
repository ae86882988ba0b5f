"""The frame around each job's script: its log, its errors, its files and their record."""

import hashlib
import os
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from gradedmeta._base.errors import ConvergenceError, InputError
from gradedmeta._files.results import Rows, TableLike, csv_text, read_rows, write_file
from gradedmeta._workflow.build import Build, OutdatedError
from gradedmeta._workflow.lock import lock_job
from gradedmeta._workflow.origins import checksum_if_any, record
from gradedmeta._workflow.step import Step

BAD_INPUT = "Bad input: "  # marks a log whose job refused its input


class Job:
    def __init__(self, step: Step) -> None:
        self.input, self.output, self.params = step.input, step.output, step.params
        self._step = step
        self.checksums = {path: checksum_if_any(path) for path in step.reads}
        self._contents: dict[str, bytes] = {}

    def rows(self, name: str) -> Rows:
        """The rows of a named input, or of all its files in turn."""
        paths = self.input[name]
        paths = [paths] if isinstance(paths, str) else paths
        return [row for path in paths for row in read_rows(path)]

    def write(self, **outputs: str | bytes | TableLike) -> None:
        """Give named outputs: text or bytes as they are, and tables as CSV."""
        for name, content in outputs.items():
            whole = content if isinstance(content, str | bytes) else csv_text(content)
            self._contents[self.output[name]] = whole.encode() if isinstance(whole, str) else whole

    def finish(self) -> None:
        """Write the outputs and their record, unless the ground has moved under the job."""
        Build.current()
        for path, before in self.checksums.items():
            if checksum_if_any(path) != before:
                raise OutdatedError(f"{path} changed while it was being read. Run the build again.")
        for path, content in self._contents.items():
            write_file(path, content)
        written = {path: hashlib.sha256(each).hexdigest() for path, each in self._contents.items()}
        record(self._step, self.checksums, written)


@contextmanager
def running(script: Mapping[str, Any]) -> Iterator[Job]:
    """Run the body of a script, given its globals, where a worker or Snakemake puts the job."""
    step = script.get("step") or Step.of(script["snakemake"])
    lock_job()
    log_to(step.log)
    try:
        job = Job(step)
        yield job
        job.finish()
    except InputError as error:
        sys.exit(f"{BAD_INPUT}{error}")
    except (ConvergenceError, OutdatedError) as error:
        sys.exit(f"Error: {error}")


def log_to(path: str) -> None:
    with Path(path).open("w", encoding="utf-8") as log:
        os.dup2(log.fileno(), sys.stderr.fileno())
