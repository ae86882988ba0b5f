"""The build that owns a folder: its settings, and the state of the files that it started from."""

import hashlib
import json
import os
import time
import uuid
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from gradedmeta._base.paths import STATE
from gradedmeta._files.results import write_file

VARIABLE = "GRADEDMETA_BUILD"  # tells a job which build it belongs to
_FILE = STATE / "build.json"
_TICK = 2  # seconds, of the coarsest file system's clock


class OutdatedError(Exception):
    """What a build or a job set out to make is no longer what is wanted."""


@dataclass(frozen=True)
class Build:
    settings: dict[str, Any]
    sources: dict[str, str]  # each file's stamp

    def claim(self) -> None:
        """From now on, the jobs of any earlier build in this folder write nothing."""
        os.environ[VARIABLE] = uuid.uuid4().hex
        write_file(_FILE, json.dumps({"id": os.environ[VARIABLE], **vars(self)}))

    @classmethod
    def current(cls) -> "Build":
        """The build that this process belongs to, if it still owns the folder and is up to date."""
        try:
            saved = json.loads(_FILE.read_bytes())
        except (OSError, ValueError):
            raise OutdatedError(f"{_FILE} was removed during the build. Run it again.") from None
        if saved.pop("id") != os.environ.get(VARIABLE):
            raise OutdatedError("a later build has taken over this folder.")
        for path, stamp in saved["sources"].items():
            if _stamp(path, stamp).split()[1:] != stamp.split()[1:]:
                raise OutdatedError(f"{path} changed during the build. Run it again.")
        return cls(**saved)


def stamps(files: Iterable[Path]) -> dict[str, str]:
    """A pipe has no stamp, since it can be read only once."""
    return {str(path.absolute()): _stamp(path) for path in files if path.is_file()}


def _stamp(path: str | Path, earlier: str = "") -> str:
    """The system's mark of the file's last change, its time, and its checksum.

    Each job checks some 400 files, and reads only those that have lost their `earlier` mark. A new
    file gets none, since an edit within the same tick of a coarse clock would leave it alone.
    """
    try:
        with open(path, "rb", buffering=0) as file:  # noqa: PTH123 (pathlib is slower)
            status = os.fstat(file.fileno())
            if earlier.startswith(mark := f"{status.st_ino}:{status.st_ctime_ns} "):
                return earlier
            mark = mark if time.time() > status.st_ctime + _TICK else "new "
            # The time shows an edit that was undone. Hosts may not agree on fractions of a second.
            return f"{mark}{int(status.st_mtime)} {hashlib.sha256(file.read()).hexdigest()}"
    except OSError:
        return "missing"
