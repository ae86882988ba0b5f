import numpy as np
import pytest

from gradedmeta._base.errors import ConvergenceError
from gradedmeta._base.gate import Check, gate
from gradedmeta._envelope.solver import envelopes
from gradedmeta._envelope.sweeps import solve_sweep
from gradedmeta._files.results import as_rows
from gradedmeta._gradients.builtin import BUILTIN
from gradedmeta._replication.fits import power_law, scaling_exponents
from gradedmeta._replication.studies.coefficients import full_wave_rows
from gradedmeta._replication.studies.exact import sweep_checks
from gradedmeta._replication.studies.slopes import slope_study
from gradedmeta._replication.studies.winners import metric_rows, regimes, winners
from profiles import formula, table


def swept(profiles, t, e=0.0):
    return [row for profile in profiles for row in as_rows(solve_sweep(profile, t, e))]


@pytest.mark.parametrize("points", [3, 100])
def test_crossovers_do_not_depend_on_the_grid(points):
    profiles = [formula(name, "symmetric") for name in BUILTIN]
    found = regimes(profiles, swept(profiles, np.geomspace(1e-4, 1e4, points)), 0.0)
    assert [row["winner"] for row in found] == [
        "cube_root", "concave_exponential", "trigonometric", "quadratic", "cubic",
        "convex_exponential",
    ]  # fmt: skip
    ends = [row["t_to"] for row in found]
    assert ends[:4] == pytest.approx([0.00874034852, 0.121748042, 0.215751537, 0.254933845], 3e-9)
    assert ends[4:] == pytest.approx([1402.53, 1e4], 4e-6)


def test_peaks_in_the_flat_part_tie():
    profiles = [formula(name, "monotonic") for name in ("linear", "cube_root")]
    t = np.geomspace(0.01, 10, 40)
    sweep = swept(profiles, t, -0.9)
    *_, won, tied = regimes(profiles, sweep, -0.9)
    assert (won["winner"], tied["winner"]) == ("cube_root", "tie")
    around = [0.98 * tied["t_from"], 1.02 * tied["t_from"]]
    assert winners(profiles, around, -0.9) == ["cube_root", "tie"]


def test_one_shape_under_two_names_is_one_tie():
    profiles = [formula(text, "symmetric") for text in ("tanh(x)^2", "trigonometric")]
    (only,) = regimes(profiles, swept(profiles, np.geomspace(1e-3, 10, 60)), 0.0)
    assert only["winner"] == "tie"


def test_a_crossover_at_a_jump():
    # The dip between this well's two peaks rises through the half, and the width leaps.
    profiles = [formula(text, "symmetric") for text in ("abs(x - 0.3)", "quadratic")]
    first, *_ = regimes(profiles, swept(profiles, np.geomspace(1e-4, 10, 61)), 0.0)
    (mode,) = envelopes(profiles[0], first["t_to"])
    assert mode(np.zeros(1))[0] == pytest.approx(0.5, abs=1e-7)


def test_slope_fit():
    profiles = [formula(name, "monotonic") for name in BUILTIN]
    convex = set(BUILTIN) - {"cube_root", "concave_exponential"}
    _, (fixed, periodic) = slope_study(profiles, [0.2], convex, 0.0, np.pi, 512)
    assert (fixed["exponent"], fixed["r_squared"]) == pytest.approx((0.1938, 0.8119), abs=5e-5)
    assert periodic["r_squared"] == pytest.approx(0.81, abs=5e-3)
    assert fixed["order"].startswith("cube root > trigonometric > concave exponential > cubic")


def test_exponents_of_power_laws():
    sweep = swept([formula("x^6", "symmetric")], np.geomspace(1e-4, 10, 20))
    (row,) = scaling_exponents("symmetric", sweep, 1e-3, 0.2)
    assert (row["exponent"], row["exponent_at_smallest_t"]) == pytest.approx((-1 / 8, -1 / 8))
    assert 1e-3 <= row["t_from"] < row["t_to"] <= 0.2
    assert power_law([1, 2], [3, 4]).r_squared is None


def test_the_gate_names_a_wrong_point():
    sweep = swept([formula("quadratic", "symmetric")], [0.1, 0.25])
    assert len(gate(sweep_checks(sweep, [], 1e-9))) == 4
    sweep[1]["loc"] *= 1 + 3e-9
    with pytest.raises(ConvergenceError, match=r"1 of 4(.|\n)*quadratic at T/alpha = 0\.25"):
        gate(sweep_checks(sweep, [], 1e-9))
    with pytest.raises(ConvergenceError):
        gate([Check("any", "case", float("nan"), 1.0, 1.0)])


def test_a_gradient_that_traps_nothing_loses():
    leaky = table([0, 0.1, 0.2, 0.9, 1], [0, 0, 3, 3, 1], "symmetric")
    found = winners([leaky, formula("linear", "symmetric")], [0.004, 5, 1e12], 0.0)
    assert found == ["table", "linear", None]


def test_equal_peaks_have_no_leader():
    profiles = [
        formula(n, family) for n in ("linear", "cubic") for family in ("symmetric", "monotonic")
    ]
    rows = [
        r for r in metric_rows(profiles, np.array([100.0]), 0.0) if r["metric"] == "peak_amplitude"
    ]
    assert [(row["value"], row["leads"]) for row in rows] == [(pytest.approx(2), False)] * 2


def test_homogenised_defect_mode(reference):
    expected = reference("defect_mode")
    rows = full_wave_rows(2, [2, 3], expected.epsilon.unique())
    for column in ("omega_squared_full_wave", "omega_squared_homogenised"):
        assert [row[column] for row in rows] == pytest.approx(list(expected[column]), abs=6e-10)
    misfits = np.reshape([row["envelope_misfit"] for row in rows], (2, 4))
    np.testing.assert_allclose(misfits[:, -2] / misfits[:, -1], 4, rtol=0.01)
