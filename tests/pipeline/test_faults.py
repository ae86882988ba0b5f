"""Killed builds, rival builds and failing jobs."""

import os
import signal
import time

import pytest

from builds import Project

TARGETS = "results/figures/fig4_bands.png", "results/tables/cells_2d.tex"


def wait_for(path, process):
    while not path.exists():
        assert process.poll() is None, process.stdout.read()
        time.sleep(0.01)


@pytest.mark.parametrize("kill", [os.killpg, os.kill], ids=["with its jobs", "leaving its jobs"])
def test_a_killed_build_is_finished_with_the_same_bytes(built, tmp_path, kill):
    project = Project.new(tmp_path / "killed")
    with project.start(*TARGETS) as first:
        wait_for(project.folder / "logs/figure_fig4_bands.log", first)
        kill(first.pid, signal.SIGKILL)
    # As if the job had died while writing.
    (project.results / "figures").mkdir(exist_ok=True)
    for ending in ("pdf", "png"):
        (project.results / f"figures/fig4_bands.{ending}").write_bytes(b"half")
    project.run(*TARGETS, "--cores", "1")
    made = [path.relative_to(project.folder) for path in project.results.rglob("*.*")]
    assert set(TARGETS) <= set(map(str, made))
    for path in made:
        assert (project.folder / path).read_bytes() == (built.folder / path).read_bytes(), path


def test_a_live_build_is_never_unlocked(tmp_path):
    project = Project.new(tmp_path / "busy")
    with project.start(TARGETS[0]) as first:
        wait_for(project.folder / "logs", first)
        os.killpg(first.pid, signal.SIGSTOP)
        try:
            refusal = project.run(TARGETS[0], status=2)
        finally:
            os.killpg(first.pid, signal.SIGCONT)
        first.communicate()
    assert f"another build (process {first.pid})" in refusal
    assert first.returncode == 0


@pytest.mark.parametrize(
    ("config", "target", "status", "cause"),
    [
        (
            "validation: {tolerance: 1e-17}\ngradients: [linear, cubic]",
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
def test_a_failure_shows_its_cause(tmp_path, config, target, status, cause):
    project = Project.new(tmp_path / "failing")
    project.config.write_text(config)
    output = project.run(f"results/{target}.csv", status=status)
    assert cause in output and "Traceback" not in output
    assert not (project.results / f"{target}.csv").exists()
