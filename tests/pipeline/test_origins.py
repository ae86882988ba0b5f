"""After any mishaps, what counts as built is what an empty folder would give, and no more reruns.

A toy workflow runs here through the real job frame and the real records, without Snakemake.
"""

import hashlib
import json
import os
import random
import shutil
import time
from contextlib import suppress
from graphlib import TopologicalSorter
from pathlib import Path
from unittest.mock import Mock

import pytest

from gradedmeta._workflow.build import VARIABLE, Build, OutdatedError, stamps
from gradedmeta._workflow.job import Job
from gradedmeta._workflow.origins import causes, stale, upstream
from gradedmeta._workflow.step import Named, Step

READS = {"a": "", "b": "", "c": "ab", "d": "a", "e": "cd"}
ORDER = list(TopologicalSorter(READS).static_order())
CONFIG = Path("config.json")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv(VARIABLE, "")
    CONFIG.write_text(json.dumps(dict.fromkeys(READS, 0)))


def file(name):
    return f"results/{name}"


def plan():
    """Claims the folder. Each step has two outputs, and its own key of the config as a param."""
    settings = json.loads(CONFIG.read_text())
    Build(settings, stamps([CONFIG])).claim()
    steps = [
        Step(
            [*map(file, READS[n])],
            Named(),
            {"x": file(n), "y": file(n * 2)},
            Named(k=settings[n]),
            "",
        )
        for n in ORDER
    ]
    return {path: step for step in steps for path in step.output.values()}


def computed(step):
    """A job that has done all but write."""
    job = Job(step)
    text = f"{step.params.k}({','.join(Path(path).read_text() for path in step.reads)})"
    job.write(x=text, y=text[::-1])
    return job


def expected(name):
    return f"{json.loads(CONFIG.read_text())[name]}({','.join(map(expected, READS[name]))})"


def build(target, meanwhile=lambda: None):
    """The steps that were run, as Snakemake would choose them: the stale, and all that follows."""
    made_by = plan()
    needed = sorted(upstream([file(target)], made_by), key=lambda s: ORDER.index(s.name[-1]))
    why, ran = stale(needed), []
    for step in needed:
        if step.name in why or set(step.reads) & set(ran):
            job = computed(step)
            meanwhile()
            job.finish()
            ran.append(step.name)
    Build.current()
    if stale(needed):
        raise OutdatedError
    return ran


class Mishaps:
    def __init__(self, seed):
        self.random, self.queued, self.copies = random.Random(seed), [], []

    def one(self):
        kinds = [getattr(self, name) for name in sorted(vars(Mishaps)) if name.startswith("do_")]
        with suppress(FileNotFoundError, OutdatedError):
            self.random.choice(kinds)()

    def some_file(self, pattern="results/*"):
        return self.random.choice(sorted(Path().glob(pattern)) or [Path("none/none")])

    def do_change_the_config(self):
        change = {self.random.choice(ORDER): self.random.randrange(3)}
        CONFIG.write_text(json.dumps(json.loads(CONFIG.read_text()) | change))

    def do_edit_a_result_and_hide_it(self):
        path = self.some_file()
        before = path.stat()
        path.write_text("9" + path.read_text()[1:])
        os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))

    def do_delete_a_result(self):
        self.some_file().unlink()

    def do_delete_the_records(self):
        shutil.rmtree(".snakemake")

    def do_cut_a_record_short(self):
        path = self.some_file(".snakemake/origins/results/*")
        path.write_text(path.read_text()[: self.random.randrange(60)])

    def do_take_a_copy(self):
        files = self.random.choice(["results/*", ".snakemake/origins/*/*", "**/results/[ac]*"])
        self.copies.append({path: path.read_bytes() for path in Path().glob(files)})

    def do_put_a_copy_back(self):
        for path, content in self.random.choice(self.copies or [{}]).items():
            path.write_bytes(content)

    def do_kill_a_build_with_a_job_queued(self):
        job = computed(plan()[file(self.random.choice(ORDER))])
        self.queued.append((os.environ[VARIABLE], job))

    def do_let_an_old_job_finish(self):
        if self.queued:
            ours, (os.environ[VARIABLE], job) = os.environ[VARIABLE], self.queued.pop()
            try:
                job.finish()
            finally:
                os.environ[VARIABLE] = ours


@pytest.mark.parametrize("seed", range(8))
def test_a_build_that_ends_well_is_right(seed):
    mishaps, successes = Mishaps(seed), 0
    for _ in range(40):
        for _ in range(mishaps.random.randrange(4)):
            mishaps.one()
        target, is_disturbed = mishaps.random.choice(ORDER), mishaps.random.random() < 0.3
        try:
            build(target, mishaps.one if is_disturbed else lambda: None)
        except (OutdatedError, FileNotFoundError):
            assert is_disturbed
            continue
        successes += 1
        if not is_disturbed:  # so every queued job belongs to an earlier build
            for _ in list(mishaps.queued):
                with pytest.raises(OutdatedError, match="later build"):
                    mishaps.do_let_an_old_job_finish()
        assert Path(file(target)).read_text() == expected(target)
        assert Path(file(target * 2)).read_text() == expected(target)[::-1]
        assert build(target) == []
    assert successes > 20


@pytest.mark.parametrize(
    ("mishap", "line", "rerun"),
    [
        (lambda: Path("results/dd").write_text("?"), "d: dd is not what its job wrote", "de"),
        (lambda: Path("results/b").unlink(), "b: it is missing", "bce"),
        (
            lambda: CONFIG.write_text(CONFIG.read_text().replace('"c": 0', '"c": 1')),
            "c: its rule's k changed",
            "ce",
        ),
        (
            lambda: shutil.rmtree(".snakemake"),
            "a and 1 more: there is no record of how it was made",
            "abcde",
        ),
    ],
)
def test_one_line_gives_the_cause_and_only_what_follows_reruns(mishap, line, rerun):
    build("e")
    mishap()
    made_by = plan()
    assert causes([file("e")], made_by, stale(made_by.values())) == [file(line)]
    assert sorted(build("e")) == [*map(file, rerun)]


def test_an_input_that_changes_under_a_job_stops_it():
    build("a")
    job = computed(plan()[file("d")])
    Path(file("a")).write_text("?")
    with pytest.raises(OutdatedError, match="results/a changed"):
        job.finish()
    assert not Path(file("d")).exists()


@pytest.mark.parametrize("age", [0, 100], ids=["a new file", "an old file"])
def test_an_edit_during_the_build_is_seen_though_its_size_and_time_are_kept(age, monkeypatch):
    monkeypatch.setattr(time, "time", lambda: CONFIG.stat().st_ctime + age)
    plan()
    before = CONFIG.stat()
    CONFIG.chmod(0o600)  # which changes the system's mark, but no byte
    Build.current()
    while CONFIG.read_text().count("0") or CONFIG.stat().st_ctime_ns == before.st_ctime_ns:
        CONFIG.write_text(CONFIG.read_text().replace("0", "1"))
        os.utime(CONFIG, ns=(before.st_atime_ns, before.st_mtime_ns))
    with pytest.raises(OutdatedError, match="changed during the build"):
        Build.current()


@pytest.mark.parametrize(("age", "reads"), [(0, 1), (100, 0)])
def test_a_job_reads_a_source_again_only_if_its_mark_cannot_be_trusted(age, reads, monkeypatch):
    monkeypatch.setattr(time, "time", lambda: CONFIG.stat().st_ctime + age)
    plan()
    monkeypatch.setattr(hashlib, "sha256", spy := Mock(wraps=hashlib.sha256))
    Build.current()
    assert spy.call_count == reads
