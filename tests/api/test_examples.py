import doctest
import inspect
import pydoc
import re
import subprocess
import sys
from pathlib import Path

import pytest

import gradedmeta

ROOT = Path(__file__).parents[2]
PUBLIC = {name: getattr(gradedmeta, name) for name in gradedmeta.__all__}
CALLS = [
    name
    for name, each in PUBLIC.items()
    if callable(each) and not (inspect.isclass(each) and issubclass(each, Exception))
]


@pytest.mark.parametrize("name", CALLS)
def test_each_call_has_types_and_an_example_that_runs(name, monkeypatch):
    monkeypatch.chdir(ROOT)  # for examples/
    parameters = inspect.signature(PUBLIC[name]).parameters.values()
    assert all(each.annotation is not each.empty for each in parameters)
    runner = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE | doctest.ELLIPSIS)
    for example in doctest.DocTestFinder().find(PUBLIC[name], name, globs={}):
        runner.run(example)
    assert runner.tries and not runner.failures


def test_the_calls_can_be_found():
    assert set(PUBLIC) <= set(dir(gradedmeta))
    assert re.search(r"rank\(\s*family", pydoc.plain(pydoc.render_doc(gradedmeta)))
    assert not hasattr(gradedmeta, "ranking")
    # Type checkers see only these lines.
    imported = re.findall(r"from gradedmeta\._api\.\w+ import (\w+)", inspect.getsource(gradedmeta))
    assert sorted(imported) == sorted(CALLS)


def test_only_what_is_used_is_loaded():
    code = """
import sys, gradedmeta
assert "numpy" not in sys.modules
from gradedmeta._cli.app import app
app("rank --family symmetric --t-over-alpha 1".split(), standalone_mode=False)
gradedmeta.mode("symmetric", abs, 1)
assert not {"pandas", "scipy", "matplotlib"} & set(sys.modules)
"""
    subprocess.run([sys.executable, "-c", code], check=True, capture_output=True)
