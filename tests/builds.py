"""A copy of the workflow to build in, so that tests may edit it."""

import compileall
import multiprocessing.forkserver
import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from contextlib import chdir
from functools import cache
from pathlib import Path

ROOT = Path(__file__).parents[1]

ODD_NAME = '=$(x) #"a" \\b_{c} & 50% <i>é'
CONFIG = f"""
gradients:
  [linear, quadratic, cubic, cube_root, convex_exponential, concave_exponential, trigonometric,
   {{name: '{ODD_NAME}', table: measured.txt}}]
sweep: {{points: 61}}
periodic: {{grid_points: 384, points: 13}}
winner_map: {{points: 8, detunings: 5}}
beyond: {{points: 9}}
cylinders: {{step: 0.1}}
cells_2d: [{{name: '{ODD_NAME}', shape: ellipse, along: 0.25, across: 0.25}}]
designs: [{{name: '{ODD_NAME}', family: symmetric, t_over_alpha: 0.02, max_slope: 3}}]
devices:
  - {{name: '{ODD_NAME}', material: ../examples/steel_epoxy.yaml, cells: 24, depth: 0.05,
     family: symmetric, gradient: x^4}}
  - {{name: beam, material: ../examples/resonator_beam.yaml, cells: 4, depth: 0.05,
     family: monotonic, side: lower, metric: absorption, part_error: 0.1%}}
  - {{name: crystal, material: ../examples/sonic_crystal.yaml, cells: 5, depth: 0.02,
     family: monotonic, side: lower}}
device_designs: {{most_cells: 4}}
trust_maps:
  - {{name: '{ODD_NAME}', material: ../examples/bragg_mirror.yaml, family: monotonic,
     cells: [160, 320], depths: [0.005, 0.02]}}
  - {{name: duct, material: ../examples/helmholtz_duct.yaml, family: monotonic, side: lower,
     loss: false, cells: [160, 320], depths: [0.0003, 0.0012]}}
panels:
  - {{name: '{ODD_NAME}', material: ../examples/slit_panel.yaml, cells: 3, band: [600, 800],
     vary: {{cavity_length: [10 mm, 50 mm]}}}}
law:
  materials:
    - {{name: '{ODD_NAME}', material: ../examples/helmholtz_duct.yaml, depth: 0.2}}
    - {{name: piezo, material: ../examples/piezo_harvester.yaml, depth: 0.1}}
  strengths: [0.2, 4]
  cells: [6]
  exponents: [-3, 3]
  shown_cells: 5
figures: {{dpi: 60}}
"""
# For builds of a file or two. It leaves out what is slow to check.
BARE = "designs: []\ndevices: []\ntrust_maps: []\npanels: []\nlaw: {materials: []}\n"

# Most of a short run goes on imports, so runs are forks of a server that has made them.
_SERVER = multiprocessing.get_context("forkserver")
_SERVER.set_forkserver_preload(["warm"])
_AS_PYTHON_M = """
import gc, os, runpy, sys
gc.disable()
os.environ.clear()
os.environ.update(env)
os.chdir(folder)
sys.path.insert(0, os.getcwd())
sys.argv = words
output = os.open(log, os.O_WRONLY)
os.dup2(output, 1)
os.dup2(output, 2)
runpy.run_module(words[0], run_name="__main__", alter_sys=True)
"""


@cache
def _compile_library():
    """Each copy takes the bytecode along. Otherwise every one would compile what its jobs use."""
    compileall.compile_dir(ROOT / "workflow" / "gradedmeta", quiet=1)


class Project:
    def __init__(self, folder):
        self.folder, self.results = folder, folder / "results"
        self.config = folder / "my study" / "config.yaml"

    @classmethod
    def new(cls, folder, config=CONFIG):
        _compile_library()
        project = cls(folder)
        project.config.parent.mkdir(parents=True)
        for name in ("Snakefile", "config.yaml", "environment.yml"):
            shutil.copy(ROOT / name, folder)
        for name in ("workflow", "paper", "examples"):
            shutil.copytree(ROOT / name, folder / name)
        (folder / "profiles").symlink_to("workflow/profiles")
        project.config.write_text(config, encoding="utf-8")
        project.config.with_name("measured.txt").write_text("0 0\n0.3 0.5\n0.6 0.45\n1 1\n")
        return project

    def start(self, *arguments, **options):
        """`gradedmeta run`, from this copy of the library, in a process group of its own."""
        return _popen(self._run_words(arguments), self.folder / "workflow", **options)

    def run(self, *arguments, **options):
        """What `gradedmeta run` prints."""
        return _output(self._run_words(arguments), self.folder / "workflow", **options)

    def snakemake(self, *arguments, **options):
        words = "snakemake", *arguments, "--cores", "1", "--configfile", self.config
        return _output(words, self.folder, **options)

    def _run_words(self, arguments):
        return "gradedmeta", "run", "--config", self.config, "--directory", self.folder, *arguments

    def pending(self):
        """The rules that a build would run, each with its number of jobs."""
        rules = re.findall(r"^(?:local)?rule (\w+):", self.run("--dry-run"), re.MULTILINE)
        return {rule: rules.count(rule) for rule in rules if rule != "all"}


def _environment(changes):
    return os.environ | {name: str(value) for name, value in (changes or {}).items()}


def _popen(words, folder, env=None):
    return subprocess.Popen(
        [sys.executable, "-m", *words],
        cwd=folder,
        env=_environment(env),
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        start_new_session=True,
        # A shell has its background jobs ignore Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )


def _output(words, folder, status=0, env=None, is_fresh=False):
    """What `python -m WORDS` prints in a folder, where it must end with this status.

    If `is_fresh`, it gets a new interpreter, whose imports see the variables of `env` too.
    """
    if not is_fresh:
        with chdir(ROOT / "tests"):  # where the server finds `warm`
            multiprocessing.forkserver.ensure_running()
        with tempfile.NamedTemporaryFile("r", encoding="utf-8") as log:
            given = {"words": [*map(str, words)], "folder": folder, "log": log.name}
            given["env"] = _environment(env)
            fork = _SERVER.Process(target=exec, args=(_AS_PYTHON_M, given))
            fork.start()
            fork.join()
            output, ending = log.read(), fork.exitcode
    else:
        process = _popen(words, folder, env)
        output, ending = process.communicate()[0], process.returncode
    assert ending == status, output
    return output


def wait_for(path, process):
    while not path.exists():
        assert process.poll() is None, process.stdout.read()
        time.sleep(0.01)
