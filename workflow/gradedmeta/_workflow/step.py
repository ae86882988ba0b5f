"""One job as plain data: all that decides the bytes of its outputs, but its inputs' contents."""

import hashlib
import json
from dataclasses import dataclass
from typing import Any


class Named(dict[str, Any]):
    """A job's inputs or params, by key or as attributes."""

    def __getattr__(self, name: str) -> Any:
        try:
            return self[name]
        except KeyError:
            raise AttributeError(name) from None


@dataclass(frozen=True)
class Step:
    reads: list[str]  # every input file, named or not
    input: Named
    output: dict[str, str]
    params: Named
    log: str

    @classmethod
    def of(cls, job: Any) -> "Step":
        """From one of Snakemake's jobs, or from the object that it gives a script."""
        return cls(
            reads=_plain(job.input),
            input=Named({name: _plain(each) for name, each in job.input.items()}),
            output={name: _plain(each) for name, each in job.output.items()},
            params=Named(job.params.items()),
            log=_plain(job.log[0]),
        )

    @property
    def name(self) -> str:
        """Its first output."""
        return next(iter(self.output.values()))

    @property
    def recipe(self) -> dict[str, str]:
        """A hash of each param, the code's among them, and of the lists of files."""
        parts = self.params | {"files": [self.reads, self.input, self.output]}
        return {name: _hash(value) for name, value in parts.items()}


def _plain(paths: Any) -> Any:
    # Snakemake's paths are strings that drag the whole workflow along when they are pickled.
    return "".join(paths) if isinstance(paths, str) else [_plain(each) for each in paths]


def _hash(value: Any) -> str:
    return hashlib.sha256(json.dumps(value, default=repr).encode()).hexdigest()[:16]
