"""Builds through Snakemake's real Slurm plugins, with shell scripts for Slurm's commands."""

import os
import signal
import subprocess

import pytest

pytest.importorskip("snakemake_executor_plugin_slurm")

SCAN = "results/data/contrast_scan.csv"
# A cluster that is found only through SLURM_CONF, and has no accounting database. It runs a job at
# once, and has forgotten it when next asked.
COMMANDS = {
    "sbatch": """
        echo "$@" > "$SLURM_CONF/submitted"
        for word; do case $word in --wrap=*) job=${word#--wrap=};; esac; done
        SLURM_JOB_ID=7 sh -c "$job" > "$SLURM_CONF/log" 2>&1
        echo 7""",
    "srun": 'while [ "${1#-}" != "$1" ]; do shift; done; exec "$@"',
    "scontrol": "echo MinJobAge = 15 sec",
    "sinfo": "echo 'short*'",
    "squeue": "",
    "scancel": "",
    "sacct": "exit 1",
}


def build(project, folder, status, **commands):
    """What `run --slurm` prints, when it is itself a job and these commands replace the usual."""
    for name, body in (COMMANDS | commands).items():
        (folder / name).write_text(f'#!/bin/sh\n[ -d "$SLURM_CONF" ] || exit 1\n{body}\n')
        (folder / name).chmod(0o755)
    env = {"PATH": f"{folder}:{os.environ['PATH']}", "SLURM_CONF": folder, "SLURM_JOB_ID": 1}
    options = "--slurm-init-seconds-before-status-checks=1", "--latency-wait=0"
    env["SQUEUE_NAMES"] = "mine"
    process = project.start(SCAN, "--slurm", "--", *options, env=env, is_fresh=True)
    try:
        output, _ = process.communicate(timeout=180)
    except subprocess.TimeoutExpired:
        os.killpg(process.pid, signal.SIGKILL)
        pytest.fail(f"The build waits for ever: {process.communicate()[0]}")
    assert process.returncode == status, output
    return output


def test_a_job_that_is_done_and_forgotten_has_succeeded(project, tmp_path):
    build(project, tmp_path, status=0)
    assert " --mem 2000 " in (tmp_path / "submitted").read_text()
    assert "Nothing to be done" in project.run(SCAN)


def test_a_job_is_awaited_while_it_may_live_and_fails_if_it_leaves_nothing(project, tmp_path):
    # With so low a MinJobAge the plugin turns to sacct, which fails, and then drops its jobs.
    squeue = """
        [ -z "$SQUEUE_NAMES" ] || exit 0
        printf x >> "$SLURM_CONF/polls"
        case $(cat "$SLURM_CONF/polls") in x) echo 7;; xx) exit 1;; esac"""
    output = build(
        project, tmp_path, status=1, sbatch="echo 7", squeue=squeue, scontrol="echo MinJobAge = 2"
    )
    assert "no longer lists job 7" in output
    assert (tmp_path / "polls").read_text() == "xxx"
