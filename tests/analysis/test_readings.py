"""The other readings of the paper, and the numbers that qualify the report's findings."""

import numpy as np
import pandas as pd
import pytest

from gradedmeta._gradients.builtin import BUILTIN
from gradedmeta._replication.fits import front_cells, is_ramp
from gradedmeta._replication.report.device_numbers import device_numbers
from gradedmeta._replication.studies.exact import printed_forms
from gradedmeta._replication.studies.readings import Guesses, reading_modes

AIRY_WIDTH = 2.27802751945


def modes(names, convention="shifted", detuning=0.0, boxes=(), known=()):
    sources = [{"name": n, "formula": BUILTIN[n], "families": ["monotonic"]} for n in names]
    span = {"t_min": 1e-6, "t_max": 1e-5}
    ours = Guesses(convention, detuning, boxes=boxes, known=known)
    return pd.DataFrame(reading_modes(sources, ours, span, [0.2], 64))


@pytest.mark.parametrize(
    ("reading", "name", "slope", "curvature"),
    [
        ("stretched", "concave_exponential", 0.5 / np.tanh(0.5), "concave"),
        ("e = 0.3", "quadratic", np.sqrt(2.6), "convex"),
        ("e = −0.3", "quadratic", np.sqrt(1.4), "convex"),
        ("tanh X", "trigonometric", 1 / np.tanh(1), "mixed"),
        ("tan(πX/4)", "trigonometric", np.pi / 4, "mixed"),
        ("−cos(π(X + 1)/4)", "trigonometric", np.pi * np.sqrt(3) / 4, "convex"),
    ],
)
def test_each_reading_has_its_own_slope_and_airys_width(reading, name, slope, curvature):
    first = modes([name]).query("reading == @reading").iloc[0]
    assert (first["slope"], first["monotonic_curvature"]) == (pytest.approx(slope), curvature)
    assert first["loc"] == pytest.approx(np.cbrt(slope / 5e-7) / AIRY_WIDTH, rel=5e-3)


def test_the_other_readings_are_those_that_the_config_did_not_take():
    alone, together = {"shifted", "e = −0.3", "e = 0"}, {"shifted; e = −0.3", "shifted; e = 0"}
    assert set(modes(["linear"], "stretched", 0.3).reading) == alone | together
    assert set(modes(["linear"], boxes=[3], known=["detuning", "box"]).reading) == {"stretched"}
    assert modes([]).empty


def test_a_mode_that_the_boxs_grid_cannot_hold_has_no_values():
    box = modes(["linear"], boxes=[3]).query("guess == 'box'").set_index("use")
    assert box.loc["sweep", "loc"].isna().all() and box.loc["fit", "loc"] > 0


def test_the_closed_forms_are_right_as_printed():
    forms = {each["formula"]: each for each in printed_forms()}
    for name, loc in {"trigonometric": 0.66905, "concave_exponential": 0.67232}.items():
        assert forms[name]["printed"] == pytest.approx(loc, abs=1e-5)
        assert forms[name]["reference"] == pytest.approx(forms[name]["printed"], rel=1e-10)


def test_plain_designs_are_recognised():
    x = np.array([-1, -0.25, 0, 0.25, 1])
    assert is_ramp(x, np.array([-1, -1, 0, 1, 1]))
    assert not is_ramp(x, np.array([-1, -1, 0.1, 1, 1]))
    assert [front_cells(np.array(g)) for g in ([1, 1, 1], [-1, 1, 1], [-1, 0, 1])] == [0, 1, 2]


def test_a_count_says_what_it_leaves_out_and_what_chance_gives():
    measures = pd.DataFrame(
        {"name": "a", "measure": "loc", "gradient": list("wxyz"), "value": [1, 2, 3, np.nan]}
        | {"model_loc": [1, 2, 3, 4], "is_design": False, "is_coarse": False}
    ).assign(brightest_cell=np.nan, kind="duct", family="monotonic")
    rankings = pd.DataFrame(
        {"name": "a", "measure": ["enhancement", "absorption"], "winner_share": [1, 0.8]}
    ).assign(worst_share=0.5, gain=np.nan)
    devices = pd.DataFrame({"name": ["a"], "warnings": ["too fast"]})
    tables = {"device_measures": measures, "rankings": rankings, "devices": devices}
    tables |= dict.fromkeys(["device_starts", "design_starts"], pd.DataFrame())
    no_winners = pd.DataFrame(columns=["runner_up", "ends_runner_up"])
    found = dict(device_numbers(tables | {"winners": no_winners}))
    assert (found["device_loc_pairs"], found["device_loc_pairs_left_out"]) == ("3 of 3", "3 of 6")
    assert found["device_rankings_warned"] == "2 of 2"
    assert found["device_winner_chance"] == "94\u00a0%"  # 1 - 1/16, for at most one first of two
