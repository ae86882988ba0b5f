"""A copy of the workflow to build in, so that tests may edit it."""

import compileall
import multiprocessing.forkserver
import os
import re
import shutil
import subprocess
import sys
import time
from contextlib import chdir, suppress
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
BARE += "contrast_scan: {points: 10}\n"  # the job that many tests run

# Most of a short run goes on imports, so runs are forks of a server that has made them.
_SERVER = multiprocessing.get_context("forkserver")
_SERVER.set_forkserver_preload(["warm"])
_AS_PYTHON_M = """
import gc, os, runpy, signal, sys
gc.disable()
os.setsid()
signal.signal(signal.SIGINT, signal.default_int_handler)  # a shell's background jobs ignore it
os.environ.clear()
os.environ.update(env)
os.chdir(folder)
sys.path.insert(0, os.getcwd())
sys.argv = words
os.dup2(output.fileno(), 1)
os.dup2(output.fileno(), 2)
output.close()
sys.stdout, sys.stderr = (open(k, "w", 1, "utf-8", closefd=False) for k in (1, 2))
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
            shutil.copytree(ROOT / name, folder / name, copy_function=_copy)
        (folder / "profiles").symlink_to("workflow/profiles")
        project.config.write_text(config, encoding="utf-8")
        project.config.with_name("measured.txt").write_text("0 0\n0.3 0.5\n0.6 0.45\n1 1\n")
        return project

    def start(self, *arguments, cores=1, **options):
        """`gradedmeta run`, from this copy of the library. Each further core costs a worker."""
        words = "gradedmeta", "run", "--config", self.config, "--directory", self.folder
        words = *words, f"--cores={cores}", *arguments
        return _started(words, self.folder / "workflow", **options)

    def run(self, *arguments, status=0, **options):
        """What it prints."""
        return _output(self.start(*arguments, **options), status)

    def snakemake(self, *arguments, status=0, **options):
        words = "snakemake", *arguments, "--cores", "1", "--configfile", self.config
        return _output(_started(words, self.folder, **options), status)

    def pending(self):
        """The rules that a build would run, each with its number of jobs."""
        rules = re.findall(r"^(?:local)?rule (\w+):", self.run("--dry-run"), re.MULTILINE)
        return {rule: rules.count(rule) for rule in rules if rule != "all"}


class _Fork:
    """A fork of the server, with as much of `Popen` as the tests use."""

    def __init__(self, words, folder, env):
        with chdir(ROOT / "tests"):  # where the server finds `warm`
            multiprocessing.forkserver.ensure_running()
        reading, writing = _SERVER.Pipe(duplex=False)
        with reading, writing:
            given = {"words": words, "folder": folder, "env": env, "output": writing}
            self._process = _SERVER.Process(target=exec, args=(_AS_PYTHON_M, given))
            self._process.start()
            self.stdout = os.fdopen(os.dup(reading.fileno()), encoding="utf-8")
        self.pid, self.wait = self._process.pid, self._process.join

    def poll(self):
        return self._process.exitcode

    returncode = property(poll)

    def communicate(self):
        with self:
            return self.stdout.read(), None

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.wait()
        self.stdout.close()


def _started(words, folder, env=None, is_fresh=False):
    """`python -m WORDS` in a folder, and in a process group of its own.

    If `is_fresh`, it gets a new interpreter, whose imports see the variables of `env` too.
    """
    words = [str(word) for word in words]
    env = os.environ | {name: str(value) for name, value in (env or {}).items()}
    if not is_fresh:
        return _Fork(words, folder, env)
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    command = [sys.executable, "-m", *words]
    return subprocess.Popen(command, cwd=folder, env=env, start_new_session=True, **pipes)


def _output(process, status):
    """What a process prints. It must end with this status."""
    output, _ = process.communicate()
    assert process.returncode == status, output
    return output


def _copy(source, target):
    """Bytecode is only ever replaced whole, so a link to it is as safe as a copy, and quicker."""
    with suppress(OSError):  # it cannot cross file systems
        if source.endswith(".pyc"):
            return os.link(source, target)
    shutil.copy2(source, target)


def wait_for(path, process):
    while not path.exists():
        assert process.poll() is None, process.stdout.read()
        time.sleep(0.01)
