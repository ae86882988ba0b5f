"""A process that imports what jobs need once, and forks a copy of itself for each job.

Most jobs take less time than importing SciPy does. The worker itself runs none, so no job can
leave anything behind for the next. Requests and replies are pickles on the standard streams.
"""

import ast
import gc
import os
import pickle
import signal
import sys
import traceback
from collections.abc import Iterable
from contextlib import suppress
from importlib import import_module
from pathlib import Path

from gradedmeta._workflow.job import log_to
from gradedmeta._workflow.step import Step


def serve() -> None:
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)  # the build says that it was interrupted
    replies = os.fdopen(os.dup(1), "wb", buffering=0)
    os.dup2(2, 1)
    gc.set_threshold(1_000_000)  # imports and jobs make many objects, and little garbage
    used: list[str] = []  # what the last job imported as it went
    with suppress(EOFError, BrokenPipeError):  # the build has ended
        while True:
            script, step = pickle.load(sys.stdin.buffer)
            _preload([*used, *_imports(script)])
            status, used = _fork(script, step)
            pickle.dump(status, replies)
    os._exit(0)


def _imports(script: Path) -> list[str]:
    body = ast.parse(script.read_bytes()).body
    return [node.module for node in body if isinstance(node, ast.ImportFrom) and node.module]


def _preload(modules: Iterable[str]) -> None:
    for name in modules:
        with suppress(Exception):  # the job will meet the fault again, and log it
            module = import_module(name)
            if name == "gradedmeta._plots.style":
                module.warm_up()  # or each figure would, at a twentieth of its time
            if "gradedmeta._devices.widths" in sys.modules:  # or a job would load it, and we again
                import_module("scipy.interpolate")
    gc.freeze()  # or each job would spend its time scanning these modules


def _fork(script: Path, step: Step) -> tuple[int, list[str]]:
    """The job's exit status, and the modules that it had to import."""
    reading, writing = os.pipe()
    if not (child := os.fork()):
        status = 1
        try:
            loaded = set(sys.modules)
            status = _run(script, step)
            with os.fdopen(writing, "w") as pipe:
                print(*(name for name in list(sys.modules) if name not in loaded), file=pipe)
        finally:
            os._exit(status)
    os.close(writing)
    with os.fdopen(reading) as pipe:
        used = pipe.read().split()
    return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]), used


def _run(script: Path, step: Step) -> int:
    log_to(step.log)
    try:
        exec(compile(script.read_bytes(), script, "exec"), {"__name__": "__main__", "step": step})
    except SystemExit as ending:
        print(ending, file=sys.stderr)
        return 1
    except Exception:
        traceback.print_exc()
        return 1
    finally:
        sys.stdout.flush()
        sys.stderr.flush()
    return 0


if __name__ == "__main__":
    serve()
