"""Whole commands, as a user waits for them."""

import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.timing import Result, best_times, within
from gradedmeta._base.paths import ROOT

_MATERIAL = "--material", str(ROOT / "examples/slit_panel.yaml")
_PANEL = (
    "device --band 400Hz 1200Hz --optimise --metric worst --target 0.9 --cells 4-16 "
    "--vary channel_width 1mm 99mm --vary neck_width 1mm 11mm --vary neck_length 1mm 99mm "
    "--vary cavity_length 1mm 99mm --check --output parts.csv --drawing panel.stl --pitches 2 "
    "--plot panel.png"
)


def _run(folder: Path, *arguments: str) -> None:
    command = [sys.executable, "-m", "gradedmeta", *arguments]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)


def commands() -> Iterator[Result]:
    design = "design --output best.csv --family monotonic --max-slope 4 --t-over-alpha"
    duct = "--family monotonic --side lower --cells 20 --depth 0.3 --metric absorption"
    cases = {
        "--help": ("--help", 0.4),
        "rank at one T/alpha": ("rank --family symmetric --t-over-alpha 0.2", 1.5),
        "design": (f"{design} 0.01", 10),
        "design over a band": (f"{design} 1e-4 --band -0.9 0.9", 10),
        "7 gradients, 20 resonators": (f"device --material duct.yaml {duct}", 1.5),
    }
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        shutil.copy(ROOT / "examples/helmholtz_duct.yaml", folder / "duct.yaml")
        for work, (arguments, target) in cases.items():
            yield within(work, best_times(partial(_run, folder, *arguments.split()))[0], target)
        (seconds,) = best_times(partial(_run, folder, *_PANEL.split(), *_MATERIAL), repeats=1)
        yield within("the tutorial's panel", seconds, 120)
        x = np.linspace(0, 1, 100_000)
        np.savetxt(
            folder / "long.csv", np.c_[x, x + np.random.default_rng(0).normal(0, 0.01, x.size)]
        )
        arguments = "rank --family symmetric --t-over-alpha 0.01 --gradient long.csv"
        (seconds,) = best_times(partial(_run, folder, *arguments.split()), repeats=2)
        yield Result("rank on 100,000 noisy rows", f"{seconds:.2f} s", "", None)
