"""A search is called converged only if it is."""

from types import SimpleNamespace

import pytest

from gradedmeta import design_device
from gradedmeta._design import local_search
from materials import EXAMPLES

DUCT = EXAMPLES / "helmholtz_duct.yaml"
PROBLEMS = [
    {"cells": 4, "depth": 0.2, "side": "lower"},
    {"cells": 2, "band": (300, 500), "vary": {"frequency": (250, 550)}},
    {"cells": 3, "band": (300, 500), "vary": {"frequency": (250, 550), "position": (0, 0.3)}},
]


def endings(problem):
    return set(design_device(DUCT, metric="absorption", **problem).starts.ending)


@pytest.mark.parametrize("problem", PROBLEMS)
def test_a_true_gradient_converges_and_a_false_one_does_not(problem, monkeypatch):
    assert "converged" in endings(problem)
    true = local_search.Objective.gradient
    monkeypatch.setattr(local_search.Objective, "gradient", lambda *given: -true(*given))
    found = design_device(DUCT, metric="absorption", **problem).starts
    # A start in a corner of the bounds may have nowhere to go.
    assert (found.ending == "stalled").mean() > 0.5


@pytest.mark.parametrize("problem", PROBLEMS)
def test_an_optimiser_that_gives_up_has_failed(problem, monkeypatch):
    monkeypatch.setattr("scipy.optimize.minimize", lambda *_, **__: SimpleNamespace(success=False))
    assert endings(problem) == {"failed"}
