"""What the commands and the jobs change in their own environment. The Python calls change none."""

import atexit
import os
import shutil
import sys
import tempfile
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from types import ModuleType
from typing import Any


def settle_matplotlib(spare: Path | None = None) -> None:
    """Let Matplotlib load quietly. `spare` holds its cache if its own folders cannot be written."""
    # We only write files, and a notebook passes on a backend that may not be installed here.
    os.environ["MPLBACKEND"] = "agg"
    if all(map(_can_be_written, _folders())):
        return
    if spare is None:
        spare = Path(tempfile.mkdtemp(prefix="gradedmeta-"))
        atexit.register(shutil.rmtree, spare, ignore_errors=True)
    os.environ["MPLCONFIGDIR"] = str(spare.absolute())


def _folders() -> list[Path]:
    """The folders in which Matplotlib would keep its settings and its cache."""
    if chosen := os.environ.get("MPLCONFIGDIR"):
        return [Path(chosen)]
    home = Path(os.path.expanduser("~"))  # noqa: PTH111  Path.home() raises for a user with none
    if sys.platform != "linux":
        return [home / ".matplotlib"]
    bases = {"XDG_CONFIG_HOME": home / ".config", "XDG_CACHE_HOME": home / ".cache"}
    return [Path(os.environ.get(name) or base, "matplotlib") for name, base in bases.items()]


def _can_be_written(folder: Path) -> bool:
    """Whether `folder` is an absolute path that can be written to, or created."""
    existing = next(each for each in (folder, *folder.parents) if os.access(each, os.F_OK))
    return folder.is_absolute() and existing.is_dir() and os.access(existing, os.W_OK | os.X_OK)


def postpone(*packages: str) -> None:
    """From now on, `import package` costs nothing until something in the package is used.

    importlib's LazyLoader would not do: under Python 3.11 the import statement itself sets it off.
    """
    for name in packages:
        if name not in sys.modules and (spec := find_spec(name)):
            stand_in = sys.modules[name] = _StandIn(name)
            stand_in.__spec__ = spec


class _StandIn(ModuleType):
    def __getattr__(self, attribute: str) -> Any:
        """Make way for the real package, and answer from it."""
        if sys.modules.get(self.__name__) is self:
            del sys.modules[self.__name__]
        return getattr(import_module(self.__name__), attribute)
