"""The workers of a local build: one for each job that runs at the same time."""

import os
import pickle
import signal
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

from gradedmeta._workflow.step import Step

# As Snakemake sets them for a job of one thread. Sums then add up in one order on any machine.
ONE_THREAD = dict.fromkeys(
    [f"{library}_NUM_THREADS" for library in ("OMP", "GOTO", "OPENBLAS", "MKL", "NUMEXPR")], "1"
)
# Or glibc hands each large array back to the system, and the next must fault its pages in again.
KEEP_MEMORY = {"MALLOC_MMAP_THRESHOLD_": str(2**25), "MALLOC_TRIM_THRESHOLD_": str(2**28)}
KEEP_MEMORY["GLIBC_TUNABLES"] = "glibc.malloc.hugetlb=1"  # and larger pages need fewer faults


class Pool:
    def __init__(self) -> None:
        self._idle: list[subprocess.Popen[bytes]] = []

    def run(self, script: Path, step: Step) -> None:
        """Run a job to its end. Each of Snakemake's threads may call this."""
        try:
            worker = self._idle.pop()
        except IndexError:
            command = [sys.executable, "-P", "-m", "gradedmeta._workflow.worker"]
            pipe, variables = subprocess.PIPE, KEEP_MEMORY | os.environ | ONE_THREAD
            worker = subprocess.Popen(command, stdin=pipe, stdout=pipe, env=variables)
        assert worker.stdin and worker.stdout
        try:
            pickle.dump((script, step), worker.stdin)
            worker.stdin.flush()
            status = pickle.load(worker.stdout)
            self._idle.append(worker)
        except (EOFError, BrokenPipeError):
            status = _stop(worker) or 1
        if status < 0:
            hint = "; it may have run out of memory" * (status == -signal.SIGKILL)
            with Path(step.log).open("a", encoding="utf-8") as log:
                print(f"It was stopped by {signal.Signals(-status).name}{hint}.", file=log)
        if status:
            raise subprocess.CalledProcessError(status, script.name)

    def close(self) -> None:
        while self._idle:
            _stop(self._idle.pop())


def _stop(worker: "subprocess.Popen[bytes]") -> int:
    with suppress(BrokenPipeError):
        worker.communicate()
    return worker.wait()
