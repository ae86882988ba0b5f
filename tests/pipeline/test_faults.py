"""Killed builds, rival builds and failing jobs."""

import os
import signal

import pytest

from builds import BARE, wait_for

SCAN = "results/data/contrast_scan.csv"
HELD = """
import pathlib, time
from gradedmeta._workflow.job import running

with running(globals()) as job:
    pathlib.Path("started").touch()
    while not pathlib.Path("go").exists():
        time.sleep(0.01)
    job.write(scan="whole")
"""


@pytest.fixture
def held(project):
    """A build whose one job waits for the file `go`."""
    (project.folder / "workflow/scripts/contrast_scan.py").write_text(HELD)
    with project.start(SCAN) as process:
        wait_for(project.folder / "started", process)
        yield process
        (project.folder / "go").touch()


@pytest.mark.parametrize("kill", [os.killpg, os.kill], ids=["with its jobs", "leaving its jobs"])
def test_a_killed_build_is_finished_with_the_same_bytes(project, held, kill):
    kill(held.pid, signal.SIGKILL)
    held.wait()
    (project.folder / SCAN).write_text("half")  # as if the job had died while writing
    with project.start(SCAN) as second:
        if kill is os.kill:
            assert any("Waiting for the jobs" in line for line in second.stdout)
        (project.folder / "go").touch()
        second.communicate()
    assert second.returncode == 0
    assert (project.folder / SCAN).read_text() == "whole"


def test_a_live_build_is_never_unlocked(project, held):
    assert f"another build (process {held.pid})" in project.run(SCAN, status=2)
    (project.folder / "go").touch()
    held.communicate()
    assert held.returncode == 0


def test_ctrl_c_says_how_to_resume(held):
    os.killpg(held.pid, signal.SIGINT)
    output, _ = held.communicate()
    assert held.returncode == 130
    assert output.startswith("The build was interrupted. Run the same") and output.count("\n") == 1


def test_a_config_that_is_edited_during_the_build(project, held):
    project.config.write_text(BARE.replace("points: 10", "points: 11"))
    (project.folder / "go").touch()
    output, _ = held.communicate()
    assert held.returncode == 1 and "config.yaml changed during the build" in output
    assert not (project.folder / SCAN).exists()


@pytest.mark.parametrize(
    ("config", "target", "status", "cause"),
    [
        (
            "validation: {tolerance: 1e-17}\ngradients: [linear, cubic]\nsweep: {points: 11}",
            "validation/closed_forms",
            1,
            "linear at T/alpha",
        ),
        (
            "cells_2d: [{name: speck, shape: ellipse, along: 0.01, across: 0.01}]",
            "tables/cells_2d",
            2,
            "guided mode",
        ),
        ("", "tables/regime", 2, "Did you mean results/tables/regimes.csv"),
    ],
)
def test_a_failure_shows_its_cause(project, config, target, status, cause):
    project.config.write_text(BARE + config)
    output = project.run(f"results/{target}.csv", status=status)
    assert cause in output and "Traceback" not in output
    assert not (project.results / f"{target}.csv").exists()
