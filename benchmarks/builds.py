"""`make` in fresh clones of the last commit and of release 0.1.0, side by side."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks.timing import Result, best_times, within

_RELEASE = "7ec3402"
_ROOT = Path(__file__).parents[1]


def _clone(commit: str, folder: Path) -> Path:
    subprocess.run(["git", "clone", "--quiet", _ROOT, folder], check=True, capture_output=True)
    subprocess.run(["git", "checkout", "--quiet", commit], cwd=folder, check=True)
    return folder


def _make(clone: Path, target: str = "all") -> None:
    """With caches of its own, which are empty at first."""
    caches = ("XDG_CACHE_HOME", "PIP_CACHE_DIR", "UV_CACHE_DIR", "MPLCONFIGDIR")
    environment = {k: v for k, v in os.environ.items() if not k.startswith(("MAKE", "PYTHON"))}
    environment |= {name: f"{clone}-caches/{name}" for name in caches}
    command = ["make", target, f"PYTHON={Path(sys.executable).resolve()}"]
    done = subprocess.run(command, cwd=clone, env=environment, capture_output=True, text=True)
    if done.returncode:
        sys.exit(f"make {target} failed in {clone}:\n{done.stderr}")


def _rebuild(clone: Path) -> None:
    _make(clone, "clean")
    _make(clone)


def _one_figure(clone: Path) -> None:
    (clone / "results/figures/fig6_monotonic.pdf").unlink()
    _make(clone)


def _share(work: str, times: list[float], target: float) -> Result:
    ours, released = times
    measured = f"{ours:.1f} s, {ours / released:.2f} of {_RELEASE}'s {released:.1f} s"
    return Result(work, measured, f"at most {target:g}", ours <= target * released)


def against_release() -> Iterator[Result]:
    with tempfile.TemporaryDirectory() as name:
        ours = _clone("HEAD", Path(name, "ours"))
        both = ours, _clone(_RELEASE, Path(name, "release"))
        first = best_times(*(partial(_make, each) for each in both), repeats=1)
        yield _share("first make, no caches", first, 0.6)
        again = best_times(*(partial(_rebuild, each) for each in both), repeats=2)
        yield _share("full rebuild", again, 1)
        nothing, figure = best_times(partial(_make, ours), partial(_one_figure, ours), repeats=3)
        yield within("nothing to do", nothing, 2)
        yield within("the slowest figure and the PDF", figure, 8)
