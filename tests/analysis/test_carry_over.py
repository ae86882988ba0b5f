"""The studies behind the report's section on devices, and that their gates can fail."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from gradedmeta._base.errors import ConvergenceError, InputError
from gradedmeta._base.gate import gate
from gradedmeta._devices import band
from gradedmeta._devices.trust import doubts, predict, predictions
from gradedmeta._devices.widths import EnvelopePeak
from gradedmeta._gradients.sources import as_profiles
from gradedmeta._kinds.beam.kind import Beam
from gradedmeta._materials.material import read_material
from gradedmeta._replication.agreement import distinct_optima, standings
from gradedmeta._replication.studies.carry_over import solver_checks
from gradedmeta._replication.studies.carry_over.arrays import array_fields, cell_lengths
from gradedmeta._replication.studies.carry_over.trust_map import (
    Thresholds,
    trust_map,
    warning_scores,
)
from gradedmeta._replication.studies.planar.cylinders import array_table
from materials import BEAM, DUCT, keys, question


def entry(path, **changes):
    plain = {"name": "a", "material": read_material(path).portable(), "family": "monotonic"}
    grid = {"gap": 1, "side": "lower", "loss": False, "cells": [25, 400], "depths": [2e-4, 0.0512]}
    return plain | grid | changes


def test_a_map_has_the_known_widths_and_the_commands_own_warnings():
    (linear,) = as_profiles(["linear"], "monotonic")
    cases = pd.DataFrame(trust_map(entry(DUCT), [linear]))
    half_length, slow = 200 * keys(DUCT)["period"], cases.iloc[2]
    widths = half_length / slow["loc"], half_length / slow["model_loc"]
    assert widths == pytest.approx([0.65889, 0.65886], rel=1e-4)
    warned = Thresholds().warn(cases)
    assert warned.any() and not warned.all()
    for case, ours in zip(cases.itertuples(), warned, strict=True):
        model = predict(question(DUCT, cells=case.cells, depth=case.depth, side="lower"), linear)
        assert model.loc == pytest.approx(case.model_loc, rel=1e-9)
        assert bool(doubts(model, EnvelopePeak(fwhm=model.fwhm))) == ours


def test_a_point_with_no_mode_does_not_spoil_those_solved_with_it():
    (leaky,) = as_profiles(["x^2 * exp(-x^2 / 2) + 0.01 * tanh(x)"], "symmetric")
    sizes = [{"cells": 400, "depth": 0.05}, {"cells": 25, "depth": 2e-4}]
    asked = [replace(question(DUCT, side="lower", **each), family="symmetric") for each in sizes]
    trapped, lost = predictions(asked, leaky)
    assert lost is None
    assert trapped.loc == predict(asked[0], leaky).loc


def test_a_map_with_no_model_is_refused():
    with pytest.raises(InputError, match=r"'a' has no prediction, since .* no T"):
        trust_map(entry(BEAM, side="upper"), as_profiles(["linear"], "monotonic"))


def test_misses_and_false_alarms_are_counted():
    point = {"name": "a", "lossy": False, "credits": None, "depth": 0.1, "shift_share": 0}
    cases = pd.DataFrame(
        point
        | {"cells": [1, 1, 2, 2, 3], "cells_wide": [9, 9, 1, 1, 1], "at_end": 0}
        | {"model_loc": [2, 1, 2, 1, 1], "loc": [np.nan, 1, 2, 1, 3]}
    )
    found = warning_scores(cases)[0]
    counts = "bad", "missed", "good", "false_alarms", "unwarned_winners", "wrong_winners"
    assert [found[key] for key in counts] == [2, 1, 3, 2, 1, 1]


def test_only_whole_and_resolved_rankings_stand():
    measures = pd.DataFrame(
        {"name": list("aabbcc"), "measure": "loc", "gradient": list("xyxyxy")}
        | {"value": [4, 3, 1, np.nan, 1, 2], "model_loc": [1, 2] * 3}
        | {"is_coarse": [False] * 5 + [True]}
    )
    assert standings(measures).to_numpy().tolist() == [["a", "loc", "x", "y", 0.75, "y", 0.75]]


def test_optima_count_only_where_searches_converged():
    starts = {"value": [1, 1.0005, 2, 3], "ending": ["converged"] * 3 + ["stopped early"]}
    found = distinct_optima(pd.DataFrame(starts).assign(name="a", measure="loc"))
    assert found.iloc[0].tolist() == ["a", "loc", 4, 3, 2]


def test_the_rows_stand_where_figure_1_has_them():
    arrays = array_table(0.25, 0.6, 1.2, steps=2)
    for _, pairs in pd.DataFrame(arrays).groupby("family"):
        lengths = cell_lengths(pairs.separation.to_numpy())
        middles = np.cumsum(lengths) - lengths / 2 - lengths[0] / 2
        np.testing.assert_allclose(middles[1:], pairs.right)
        np.testing.assert_allclose([lengths.min(), lengths.max()], [0.6, 1.2])
    field = pd.DataFrame(array_fields(arrays)["fields"]).query("family == 'monotonic' and y == 0")
    nearest = np.abs(field.x.to_numpy()[:, None] - [0, *(a["right"] for a in arrays[:4])]).min(1)
    assert ((field.amplitude == 0) == (nearest < 0.25)).all()
    beyond = array_fields([row | {"frequency": 7.0} for row in arrays])
    assert not beyond["fields"] and all("diffraction" in row["note"] for row in beyond["waves"])


@pytest.mark.parametrize(
    ("owner", "name", "check"),
    [
        (Beam, "coupling_per_size", "one dense system"),
        (Beam, "absorbed", "the absorbed power"),
        (Beam, "derivatives", "against a difference"),
        (band, "WEIGHTS", "a second rule"),
    ],
)
def test_a_small_fault_stops_the_gate(monkeypatch, owner, name, check):
    right = getattr(owner, name)

    def wrong(*given):
        found = right(*given)
        return (
            {k: 1.0001 * v for k, v in found.items()} if isinstance(found, dict) else 1.0001 * found
        )

    monkeypatch.setattr(owner, name, wrong if callable(right) else 1.0001 * right)
    with pytest.raises(ConvergenceError, match=check):
        gate(solver_checks.kind_checks("beam", 1e-9))
