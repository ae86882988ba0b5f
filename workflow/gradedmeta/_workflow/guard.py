"""Reaches into Snakemake to put our checks around its plans and its execution.

No hook of its own would do. `onsuccess` is skipped when there is nothing to do, and a profile can
turn off the hooks and every trigger. Private parts are replaced, so pyproject.toml allows only the
series of Snakemake that is tested.
"""

import os
import sys
import textwrap
from collections.abc import AsyncIterator, Callable, Collection, Iterator, Sequence
from contextlib import closing, contextmanager
from functools import partial
from itertools import groupby
from pathlib import Path
from typing import Any

from snakemake.logging import logger

from gradedmeta._base.interrupt import RESUME, interruptible
from gradedmeta._workflow.build import VARIABLE, Build, OutdatedError
from gradedmeta._workflow.lock import lock_build, wait_for_jobs
from gradedmeta._workflow.origins import (
    NEVER_BUILT,
    causes,
    left_behind,
    note_logs,
    stale,
    upstream,
)
from gradedmeta._workflow.overruled import overruled
from gradedmeta._workflow.pool import Pool
from gradedmeta._workflow.rules import script_of, wildcard_values
from gradedmeta._workflow.slurm import mend_job_step, mend_submission
from gradedmeta._workflow.start import one_message
from gradedmeta._workflow.step import Step

_DEFAULT_RATE = (100, 1)  # Snakemake starts at most so many jobs in so many seconds


def guard(workflow: Any, build: Build) -> None:
    """Have Snakemake rebuild what is stale, and fail rather than leave a stale target."""
    execute = workflow.execute

    def execute_remote_job(**options: Any) -> None:
        # A job that fails must not delete its outputs: they may be a later build's by now.
        workflow.execution_settings.keep_incomplete = True
        if options["executor_plugin"].name == "slurm-jobstep":
            mend_job_step(options["executor_plugin"])
        execute(**options)

    if workflow.is_main_process:
        for line in overruled(workflow):
            print(f"Warning: {line}", file=sys.stderr)
        workflow.execute = partial(_Guard(workflow, build).execute, execute)
    else:
        workflow.execute = execute_remote_job


def _by_folder(paths: Sequence[str]) -> str:
    """Each path, with a line or a few for each folder."""
    lines = []
    for folder, own in groupby(sorted(paths, key=os.path.dirname), key=os.path.dirname):
        # The first is given whole, and the others by their names alone.
        text = f"{folder}/" + ", ".join(Path(path).name for path in own)
        lines += textwrap.wrap(text, 100, initial_indent="  ", subsequent_indent="      ")
    return "\n".join(lines)


class _Guard:
    def __init__(self, workflow: Any, build: Build) -> None:
        self.workflow, self.build = workflow, build
        self.made_by: dict[str, Step] = {}
        self.verb = "Would rebuild"
        # Every plan comes this way: that of a build, and those of --summary, --dag and --report.
        self.build_dag, workflow._build_dag = workflow._build_dag, self._plan

    @interruptible(RESUME)
    @one_message()
    def execute(self, execute: Callable[..., None], executor_plugin: Any, **options: Any) -> None:
        """Stands in for Snakemake's own `execute`, which is given."""
        if executor_plugin.name == "slurm":
            executor_plugin = mend_submission(executor_plugin, self._is_built)
        if executor_plugin.common_settings.dryrun_exec:
            return execute(executor_plugin, **options)
        self.verb = "Rebuilding"
        lock_build()
        self.build.claim()
        wait_for_jobs()
        self.workflow.register_envvars(VARIABLE)
        with self._workers(executor_plugin.common_settings.local_exec):
            execute(executor_plugin, **options)
        Build.current()
        why = stale({step.name: step for step in self.made_by.values()}.values())
        if left := causes(self._targets(), self.made_by, why):
            raise OutdatedError(
                "the build has left stale files. Run it again, with no option that skips jobs.\n"
                + "\n".join(left)
            )
        for reason, paths in left_behind(self.made_by, why).items():
            print(f"Warning: these files {reason}:\n{_by_folder(paths)}", file=sys.stderr)

    def _plan(self) -> None:
        dag = self.workflow.dag
        steps = [
            Step.of(self.workflow.async_run(dag.new_job(rule, wildcards_dict=values)))
            for rule in self.workflow.rules
            if rule.script
            for values in wildcard_values(rule)
        ]
        self.made_by = {path: step for step in steps for path in step.output.values()}
        why = stale(steps)
        # Unlike --forcerun, this adds no target.
        dag.forcefiles.update(name for name in why if why[name] != NEVER_BUILT)
        self.build_dag()
        if self.verb == "Rebuilding":
            note_logs(str(path) for job in dag.needrun_jobs() for path in job.log)
        for line in causes(self._targets(), self.made_by, why):
            if not line.endswith(NEVER_BUILT):
                logger.warning(f"{self.verb} {line}.")
        dag.summary = partial(self._summary, dag.summary, why)

    async def _summary(
        self, summary: Callable[..., AsyncIterator[str]], why: dict[str, str], detailed: bool
    ) -> AsyncIterator[str]:
        """The lines of --summary, with each file's status from our records and not Snakemake's."""
        async for line in summary(detailed=detailed):
            file, *columns, status, plan = line.split("\t")
            if (step := self.made_by.get(file)) and status != "missing":
                follows = any(each.name in why for each in upstream(step.reads, self.made_by))
                status = why.get(step.name, "an input is stale" if follows else "ok")
            yield "\t".join([file, *columns, status, plan])

    def _is_built(self, files: Collection[str]) -> bool:
        """Whether these files are what their records say."""
        return not stale(self.made_by[file] for file in files)

    def _targets(self) -> list[str]:
        return [path for job in self.workflow.dag.jobs for path in (*job.input, *job.output)]

    @contextmanager
    def _workers(self, is_local: bool) -> Iterator[None]:
        """Run local jobs in forks. Elsewhere Snakemake starts a fresh interpreter for each."""
        workflow = self.workflow
        rate = workflow.scheduling_settings.max_jobs_per_timespan
        if is_local and rate and (rate.max_jobs, rate.timespan) == _DEFAULT_RATE:
            # That limit is meant for a cluster's queue, and its timer delays the exit by a second.
            workflow.scheduling_settings.max_jobs_per_timespan = None
        is_plain = not workflow.deployment_settings.deployment_method

        def run(script: Path, _input: Any, output: Any, *_: Any) -> None:
            pool.run(script, self.made_by[output[0]])

        with closing(Pool()) as pool:
            # On macOS the system's libraries do not survive a fork.
            if is_local and is_plain and sys.platform == "linux":
                for rule in filter(lambda rule: rule.script, workflow.rules):
                    rule.run_func = partial(run, script_of(rule))
            yield
