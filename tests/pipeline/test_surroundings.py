"""Users' environments, profiles and schedulers."""

import logging
import os
import subprocess
import sys
from importlib import import_module

import pytest

from gradedmeta._base.paths import PACKAGE
from gradedmeta._base.surroundings import postpone
from gradedmeta._workflow.fingerprint import fingerprint
from gradedmeta._workflow.watcher import Watcher

SCAN = "results/data/contrast_scan.csv"
# No folder can be made under this home, not even by root.
HOSTILE = dict.fromkeys(["XDG_CACHE_HOME", "XDG_CONFIG_HOME", "MPLCONFIGDIR"], "") | {
    "HOME": os.devnull,
    "MPLBACKEND": "module://matplotlib_inline.backend_inline",
}
DRAWING = """
from matplotlib.figure import Figure
from gradedmeta._workflow.job import running

with running(globals()) as job:
    job.write(scan=repr(Figure()))
"""


def gradedmeta(*words, folder, env=None):
    env = os.environ | {"PYTHONPATH": str(PACKAGE.parent)} | (env or {})
    command = [sys.executable, "-m", "gradedmeta", *words]
    return subprocess.run(command, cwd=folder, env=env, capture_output=True, text=True)


def test_a_notebooks_backend_and_no_home(project):
    (project.folder / "workflow/scripts/contrast_scan.py").write_text(DRAWING)
    said = project.run(SCAN, env=HOSTILE, is_fresh=True)
    assert said.splitlines() == [f"[1/1] {'contrast_scan':28}{SCAN}"]
    project.snakemake(SCAN, "--force", env=HOSTILE, is_fresh=True)
    assert (project.folder / "logs/contrast_scan.log").read_text() == ""


def test_a_plot_there_too(tmp_path):
    words = "rank", "--family", "symmetric", "--t-over-alpha", "1", "--plot", "ranking.svg"
    done = gradedmeta(*words, folder=tmp_path, env=HOSTILE)
    assert done.returncode == 0 and "Matplotlib created" not in done.stderr
    assert (tmp_path / "ranking.svg").exists()


def test_a_checkout_runs_itself_and_ignores_the_default_profile(project, tmp_path):
    script = project.folder / "workflow/scripts/contrast_scan.py"
    script.write_text(
        DRAWING.replace("from matplotlib.figure import Figure", "import gradedmeta").replace(
            "repr(Figure())", "gradedmeta.__file__"
        )
    )
    (tmp_path / "config.yaml").write_text("dry-run: true\n")
    words = "run", SCAN, "--config", project.config
    done = gradedmeta(*words, folder=project.folder, env={"SNAKEMAKE_PROFILE": str(tmp_path)})
    assert (project.folder / SCAN).read_text().startswith(str(project.folder)), done.stderr
    (log,) = project.folder.glob(".snakemake/log/*")
    assert "rule contrast_scan:" in log.read_text()


@pytest.mark.parametrize(
    ("line", "message"),
    [("--profile nope", "--profile nope: not found"), ("-- --bogus", "arguments: --bogus")],
)
def test_bad_options_get_one_line(command, line, message):
    status, _, errors = command(f"run {line}")
    assert status == 2 and message in errors and errors.count("\n") == 1


@pytest.mark.parametrize(
    ("message", "log", "shown"),
    [
        (
            "sbatch failed: 'Invalid account'.\n    sbatch call:\n        sbatch --parsable",
            "",
            "sbatch failed: 'Invalid account'.",
        ),
        (
            "SLURM status is: 'TIMEOUT'.For further error details see the log.",
            "Building DAG of jobs...\nslurmstepd-n1: error: JOB 4 CANCELLED DUE TO TIME LIMIT\n",
            "SLURM status is: 'TIMEOUT'.\nslurmstepd-n1: error: JOB 4 CANCELLED DUE TO TIME LIMIT",
        ),
        (None, "python: No module named snakemake", "python: No module named snakemake"),
    ],
)
def test_the_schedulers_own_words(tmp_path, capsys, message, log, shown):
    (tmp_path / "4.log").write_text(log)
    logger = logging.Logger("snakemake")
    logger.addHandler(logging.NullHandler())
    event = {"event": "job_error", "rule_name": "a", "rule_msg": message, "log": ["a.log", "4.log"]}
    with Watcher(logger, tmp_path) as watcher:
        logger.error("", extra=event)
    watcher.explain()
    assert capsys.readouterr().err == f"The rule a failed. {shown}\n"


@pytest.mark.parametrize(
    "source",
    [
        "try:\n    pass\nexcept OSError:\n    import os, gradedmeta._envelope.solver as s",
        "from gradedmeta._envelope import (\n    fourier,\n    solver,\n)",
        "from gradedmeta import sweep",
    ],
)
def test_the_code_hash_follows_any_import(tmp_path, source):
    (tmp_path / "script.py").write_text(source)
    alone = fingerprint(tmp_path / "script.py")
    assert fingerprint(tmp_path / "script.py", PACKAGE / "_envelope/solver.py") == alone
    assert fingerprint(tmp_path / "script.py", PACKAGE / "_workflow/pool.py") != alone


def test_a_postponed_package_is_imported_when_it_is_used(tmp_path, monkeypatch, capsys):
    (tmp_path / "seldom").mkdir()
    (tmp_path / "seldom/__init__.py").write_text("print('imported')\nanswer = 42")
    (tmp_path / "seldom/part.py").write_text("answer = 43")
    monkeypatch.syspath_prepend(tmp_path)
    postpone("seldom", "not_installed")
    import seldom

    assert capsys.readouterr().out == "" and "not_installed" not in sys.modules
    assert (import_module("seldom.part").answer, seldom.answer) == (43, 42)
    assert capsys.readouterr().out == "imported\n"
