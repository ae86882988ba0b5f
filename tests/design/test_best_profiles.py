from functools import cache

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import minimize_scalar

from gradedmeta import ConvergenceError, InputError
from gradedmeta._design.best import best_profile
from gradedmeta._design.goal import Goal
from gradedmeta._design.limits import best_well_level, bound, square_well, step_bound
from gradedmeta._design.optimise import SEGMENTS, Search
from gradedmeta._envelope.solver import solve
from gradedmeta._gradients.builtin import BUILTIN
from gradedmeta._replication.exact.closed_forms import ramp
from gradedmeta._replication.studies.design_check import check_design
from profiles import formula, table

FAMILIES = ["symmetric", "monotonic"]


@cache
def designed(*goal):
    return best_profile(Goal(*goal), [formula(name, goal[0]) for name in BUILTIN])


def test_the_step_bound_is_a_steep_tables_loc():
    e = np.array([-0.9, -0.5, -0.2, 0, 0.6, 0.95])
    step = table([0, 0.5, 0.5 + 1e-9, 1], [0, 0, 1, 1], "monotonic")
    np.testing.assert_allclose(solve(step, 0.03, e).loc, step_bound(0.03, e), rtol=1e-8)
    assert step_bound(1) == pytest.approx(0.458890, abs=5e-7)


def test_the_best_well_is_found_by_search_too():
    def loc(half_width):
        well = table([0, half_width, half_width + 1e-10, 1], [0, 0, 1, 1], "symmetric")
        return solve(well, 0.25).loc[0]

    found = minimize_scalar(lambda a: -loc(a), bounds=(0.1, 0.9), options={"xatol": 1e-8})
    assert square_well(0.25, best_well_level()) == pytest.approx((found.x, -found.fun), rel=1e-5)
    assert square_well(1, best_well_level()) == pytest.approx((0.91874, 0.317456), abs=2e-6)


def test_cutting_off_a_table_that_overshoots():
    cut = table([0, 0.2, 0.7, 1], [0, 1.7, 0.6, 1], "symmetric").cut_off()
    by_hand = table([0, 0.2 / 1.7, 0.2 + 0.5 * 7 / 11, 0.7, 1], [0, 1, 1, 0.6, 1], "symmetric")
    assert solve(cut, 0.02).loc == pytest.approx(solve(by_hand, 0.02).loc, rel=1e-11)


@given(st.sampled_from(FAMILIES), st.integers(0, 10**6))
def test_no_monotone_profile_passes_the_bound(family, seed):
    random = np.random.default_rng(seed)
    x, g = np.cumsum(random.random((2, 8)) ** 4 + 1e-6, axis=1)
    t, e = 10 ** random.uniform(-4, 2, 9), random.uniform(-0.95, 0.95, 9) * (family == "monotonic")
    assert (solve(table(x, g, family), t, e).loc <= bound(family, t, e) * (1 + 1e-9)).all()


@pytest.mark.parametrize("family", FAMILIES)
def test_the_gradient_against_differences(family):
    search = Search(Goal(family, 0.03, 5.0))
    slack = np.random.default_rng(0).uniform(0.01, 0.1, SEGMENTS + 1)
    steps = 1e-6 * np.eye(slack.size)
    expected = [
        (search.log_loc(slack + h)[0] - search.log_loc(slack - h)[0])[0] / 2e-6 for h in steps
    ]
    np.testing.assert_allclose(search.log_loc(slack)[1][0], expected, atol=5e-4)


def test_the_ramp_is_found():
    summary = designed("monotonic", 0.01, 4).summary
    assert summary.loc == pytest.approx(3.231972, abs=1e-6)
    assert summary.loc == pytest.approx(ramp(0.01, 0, 4).loc, rel=1e-7)
    assert (summary.best_named, summary.best_feasible) == ("cube_root", "cubic")
    assert summary.best_named_loc == pytest.approx(2.5169, abs=5e-5)


def test_every_start_reaches_the_same_well():
    found = designed("symmetric", 0.01, 4)
    assert found.summary.spread < 1e-7
    assert {start.ending for start in found.starts} == {"converged"}


@pytest.mark.parametrize("family", FAMILIES)
def test_steeper_designs_approach_the_bound(family):
    shares = [designed(family, 0.02, slope).summary.share_of_bound for slope in (2, 20, 1e4)]
    assert shares[0] < shares[1] < shares[2] <= 1 + 1e-9
    assert shares[2] > 0.99999


@pytest.mark.parametrize(
    "goal",
    [
        ("monotonic", 0.2, 1),
        ("monotonic", 1e-5, 1.3),
        ("monotonic", 0.05, 3, -0.8, 0.6),
        ("symmetric", 0.3, 1),
        ("symmetric", 5.0, 3),
        ("symmetric", 1e-4, 1e8),
    ],
)
def test_a_design_keeps_its_constraints_and_beats_the_named(goal):
    found = designed(*goal)
    slopes = np.diff(found.points.g) / np.diff(found.points.x)
    assert slopes.min() >= 0 and slopes.max() <= goal[2] * (1 + 1e-6)
    assert found.summary.loc >= found.summary.best_feasible_loc * (1 - 1e-9)
    detunings = np.linspace(*goal[3:], 301) if goal[3:] else 0.0
    loc = solve(Goal(*goal).placed(found.points), goal[1], detunings).loc
    assert found.summary.loc == pytest.approx(loc.min(), rel=1e-6)


@pytest.mark.parametrize(
    ("goal", "message"),
    [
        (("monotonic", 0.1, 0.9), r"slope.*0\.9"),
        (("monotonic", 0.1, float("nan")), "slope.*nan"),
        (("monotonic", 0.1, 2, 0.5, -0.5), r"band.* 0\.5.*-0\.5"),
        (("monotonic", 0.1, 2, -1, 0.5), "detuning.*-1$"),
        (("symmetric", 0.1, 2, 0, 0.5), "band.*monotonic"),
    ],
)
def test_constraints_that_cannot_be_met(goal, message):
    with pytest.raises(InputError, match=message):
        Goal(*goal)


def test_the_full_wave_check_can_fail():
    goal = "symmetric", 0.01, 4
    found = designed(*goal)
    checked, _ = check_design("mine", Goal(*goal), found, 2, 0.002, 0.02)
    assert checked["loc_full_wave"] == pytest.approx(found.summary.loc, rel=0.005)
    with pytest.raises(ConvergenceError, match="'mine'"):
        check_design("mine", Goal(*goal), found, 2, 0.002, 1e-5)
