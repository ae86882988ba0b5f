import gc
import os
import shlex
import sys
from pathlib import Path

from gradedmeta._workflow.pool import KEEP_MEMORY, ONE_THREAD

# As for the build's jobs, and before NumPy loads. The tests fill every core already, and BLAS's
# threads spin while they wait. pytest-xdist's workers inherit the settings for memory.
os.environ.update(ONE_THREAD | KEEP_MEMORY)

import pytest
from hypothesis import settings

from gradedmeta._cli.app import main

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=25, database=None)
settings.load_profile("seeded")


def pytest_sessionstart():
    gc.disable()  # until the tests are collected


def pytest_collection_modifyitems(items):
    """The slow tests of set-up and of builds go first, so that no worker is left with one."""
    items.sort(key=lambda item: not {"pipeline", "test_install.py"} & set(item.path.parts[-2:]))


def pytest_collection_finish():
    """All that is loaded by now stays, so the garbage collector need not scan it again."""
    gc.freeze()
    gc.set_threshold(50_000)
    gc.enable()


@pytest.fixture(scope="session")
def reference():
    """Values from separate, slow solvers, by file name."""
    import pandas as pd  # here, or pytest-xdist's workers would wait for it to load

    return lambda name: pd.read_csv(Path(__file__).parent / "reference" / f"{name}.csv")


@pytest.fixture
def command(capsys, monkeypatch, tmp_path):
    """Runs the command in an empty folder, and returns its status, output and errors."""
    monkeypatch.chdir(tmp_path)

    def run(line, *more):
        monkeypatch.setattr(sys, "argv", ["gradedmeta", *shlex.split(line), *map(str, more)])
        with pytest.raises(SystemExit) as ending:
            main()
        return ending.value.code, *capsys.readouterr()

    return run
