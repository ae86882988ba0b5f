"""The winner by each measure, and its two trials."""

import numpy as np
import pandas as pd
import pytest

from gradedmeta._devices.assembly import Assembly
from gradedmeta._devices.averages import Averager
from gradedmeta._devices.measures.listed import listed
from gradedmeta._devices.monte_carlo import Sampler
from gradedmeta._devices.part_error import PartError
from gradedmeta._gradients.builtin import TIE
from gradedmeta._gradients.sources import as_profiles
from gradedmeta._replication.report.device_numbers import device_numbers
from gradedmeta._replication.studies.carry_over.winners import (
    GradientSamples,
    is_settled,
    podium,
    values_with_ends,
)
from materials import DUCT, question

PROFILES = as_profiles(["linear", "cube_root"], "monotonic")


@pytest.fixture(scope="module")
def duct():
    return question(DUCT, cells=6, depth=0.1, side="lower")


def test_the_margin_is_over_the_runner_up():
    found = podium({"a": 1.0, "b": 3.0, "c": 2.0})
    assert found == {"ranked": 3, "winner": "b", "value": 3, "runner_up": "c", "margin": 0.5}
    assert podium({"a": 1.0, "b": 1.0})["winner"] == TIE
    assert podium({"a": 1.0})["winner"] is None


def test_flat_ends_are_cells_at_the_two_ends_of_g(duct):
    g = np.r_[-1, -1, np.arange(-5, 6, 2) / 6, 1, 1]
    parts = duct.plan.kind.graded_parts(1 - 0.1 * g[:, None])
    (expected,) = Averager.of(duct.plan.kind, duct.band, listed(duct.traits))(parts)
    found = values_with_ends(duct, PROFILES, 2)
    assert {m: found[m]["linear"] for m in expected.values} == pytest.approx(expected.values, 1e-4)


def test_a_few_builds_can_sink_a_lead_but_not_prove_one():
    assert is_settled(0.5, 5) and not is_settled(1.0, 20) and is_settled(1.0, 40)


@pytest.mark.parametrize(("error", "survives"), [(1e-4, True), (0.1, False)])
def test_a_lead_survives_small_errors_only(duct, error, survives):
    kind, error = duct.plan.kind, PartError(error)
    nominal = Averager.of(kind, duct.band, ["absorption"])(duct.parts(*PROFILES))
    order = np.argsort([-each.values["absorption"] for each in nominal])
    pair = [PROFILES[k] for k in order]
    builds = GradientSamples(duct, PROFILES, ["absorption"], error)
    found = builds.lead("absorption", *(each.name for each in pair))
    assert (found["survives"], found["is_settled"]) == (survives, True)
    # These are the first of the builds that `device --part-error` makes.
    ours, theirs = (
        Sampler(Assembly.of(duct, p), p.name).values(["absorption"], error)["absorption"]
        for p in pair
    )
    count = found["builds"]
    assert found["lead_share"] == pytest.approx(np.mean(ours[:count, None] > theirs[:count]))


def test_an_error_that_the_parts_have_no_room_for_gives_no_verdict(duct):
    builds = GradientSamples(duct, PROFILES, ["focus"], PartError(0.5))
    assert set(builds.lead("focus", "linear", "cube_root").values()) == {None}


def test_the_reports_counts_of_winners():
    values = {"absorption": [1.0, 0.9], "focus": [0.2, 0.8]}
    measures = pd.DataFrame(
        {"measure": measure, "gradient": name, "value": value}
        for measure, pair in values.items()
        for name, value in zip(["linear", "cube_root"], pair, strict=True)
    ).assign(name="a", kind="beam", family="monotonic", is_design=False, model_loc=1.0)
    winners = pd.DataFrame(
        {"name": "a", "measure": list(values), "winner": ["linear", "cube_root"]}
        | {"runner_up": "any", "margin": [1 / 9, 3], "survives": [False, True], "is_settled": True}
        | {"ends_winner": "cube_root", "ends_runner_up": "any", "ends_winner_share": [0.99, 1]}
    )
    measures = measures.assign(is_coarse=False, brightest_cell=np.nan)
    empty = dict.fromkeys(["device_starts", "design_starts", "devices", "rankings"], pd.DataFrame())
    found = dict(device_numbers({"winners": winners, "device_measures": measures} | empty))
    expected = {"winner_devices_split": "1 of 1", "winner_survives": "1 of 2"}
    expected |= {"crossed_gradient": "linear", "crossed_share": "25\u00a0%"}
    expected |= {"ends_changed": "1 of 2", "ends_changed_clearly": "0", "ends_leader_wins": "2"}
    assert found.items() >= (expected | {"beam_cube_root_focus": "4.00"}).items()
