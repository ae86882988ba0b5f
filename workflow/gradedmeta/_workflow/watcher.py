"""What `gradedmeta run` shows of Snakemake's events: a line a job, and why any job failed."""

import logging
import re
import sys
from pathlib import Path
from typing import Self

from gradedmeta._workflow.job import BAD_INPUT

_NEWS = re.compile(r"Nothing to be done|Will exit after|Job \d+ has been submitted")
_SCHEDULER_ERROR = re.compile(r"(\[.*\] )?(\S+: )?(error|Error): ")
_PADDING = re.compile(r"sbatch call:|For further error details")
_TAIL = 10  # lines of a scheduler's log that names no error


class Watcher:
    """A logging filter that lets everything through. Snakemake would remove a handler."""

    def __init__(self, logger: logging.Logger, directory: Path) -> None:
        self.logger, self.directory = logger, directory
        self.jobs: dict[int, str] = {}
        self.latest = ""
        self.full_log = ""
        self.shown: set[str] = set()  # a scheduler repeats its warnings for each job
        self.causes: dict[str, str] = {}  # each with the first rule that failed for it
        self.errors: list[str] = []  # Snakemake's own

    def __enter__(self) -> Self:
        self.logger.addFilter(self)
        return self

    def __exit__(self, *_: object) -> None:
        self.logger.removeFilter(self)

    def filter(self, record: logging.LogRecord) -> bool:
        # Not --quiet, which would empty the log on disk as well.
        for handler in self.logger.handlers:
            if isinstance(handler, logging.FileHandler):
                self.full_log = handler.baseFilename
            elif isinstance(handler, logging.StreamHandler):
                handler.setLevel(logging.CRITICAL + 1)
        fields = vars(record)
        match str(fields.get("event")):
            case "job_info":
                made = [*fields["output"], ""][0]
                self.jobs[fields["jobid"]] = f"{fields['rule_name']:27} {made}".rstrip()
            case "job_finished":
                self.latest = self.jobs.get(fields["job_id"], "")
            case "progress":
                total = str(fields["total"])
                _show(f"[{fields['done']:{len(total)}}/{total}] {self.latest}")
            case "job_error":
                cause = self._cause(fields["rule_msg"], fields["log"])
                self.causes.setdefault(cause, fields["rule_name"])
            case _ if record.levelno >= logging.ERROR:
                self.errors.append(record.getMessage())
            case _ if record.levelno == logging.WARNING or _NEWS.match(str(record.msg)):
                if (text := record.getMessage()) not in self.shown:
                    self.shown.add(text)
                    _show(text)
        return True

    @property
    def refusal(self) -> str | None:
        """The message of a job that refused its input, if there was one."""
        refusals = (cause.partition(BAD_INPUT)[2] for cause in self.causes)
        return next(filter(None, refusals), None)

    def explain(self) -> None:
        failures = [f"The rule {rule} failed. {cause}" for cause, rule in self.causes.items()]
        _show("\n".join(failures or self.errors))
        if self.full_log:
            _show(f"Snakemake's full log is {self.full_log}")

    def _cause(self, message: str | None, logs: list[str]) -> str:
        """The job's own words, and the scheduler's: its message, and the errors in its log."""
        own, *others = [*map(self._read, logs)] or [""]
        lines = [line for log in others for line in log.splitlines()]
        errors = [line for line in lines if _SCHEDULER_ERROR.match(line)]
        said = _PADDING.split(message or "")[0].strip()
        found = [own, said, *dict.fromkeys(errors or ([] if own else lines[-_TAIL:]))]
        return "\n".join(filter(None, found)) or "It left no message; it may have been killed."

    def _read(self, log: str) -> str:
        path = self.directory / log
        return path.read_text("utf-8", "replace").strip() if path.is_file() else ""


def _show(text: str) -> None:
    print(text, file=sys.stderr, flush=True)
