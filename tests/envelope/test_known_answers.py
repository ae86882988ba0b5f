"""The solver against reference values, closed forms and another library."""

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gradedmeta._envelope.solver import envelopes, solve
from gradedmeta._gradients.builtin import BUILTIN
from gradedmeta._replication.exact import closed_forms
from gradedmeta._replication.exact.approximations import local_airy, wkb
from gradedmeta._replication.exact.fourier import box_mode
from profiles import formula

WHOLE_RANGE = np.geomspace(1e-6, 1e4, 21)


@pytest.mark.parametrize("name", BUILTIN)
def test_symmetric_reference(reference, name):
    expected = reference("symmetric").query("gradient == @name")
    found = solve(formula(name, "symmetric"), expected.t_over_alpha)
    np.testing.assert_allclose(found.loc, expected["loc"], rtol=1e-10)
    np.testing.assert_allclose(found.eigenvalue, expected.eigenvalue, rtol=1e-10)


@pytest.mark.parametrize("name", BUILTIN)
def test_monotonic_reference(reference, name):
    expected = reference("monotonic").query("gradient == @name")
    found = solve(formula(name, "monotonic"), expected.t_over_alpha, expected.detuning)
    np.testing.assert_allclose(found.loc, expected["loc"], rtol=1e-10)


@pytest.mark.parametrize("name", closed_forms.SYMMETRIC)
def test_symmetric_closed_forms_within_the_error_estimate(name):
    found = solve(formula(name, "symmetric"), WHOLE_RANGE)
    eigenvalue, loc = np.transpose([closed_forms.SYMMETRIC[name](t) for t in WHOLE_RANGE])
    np.testing.assert_allclose(found.eigenvalue, eigenvalue, rtol=1e-10)
    assert (np.abs(found.loc / loc - 1) <= found.error).all()
    assert (found.error <= 1e-9).all()


@pytest.mark.parametrize("e", [-0.95, -0.3, 0.0, 0.95])
def test_ramp_within_the_error_estimate(e):
    found = solve(formula("linear", "monotonic"), WHOLE_RANGE, e)
    loc = [closed_forms.ramp(t, e).loc for t in WHOLE_RANGE]
    assert (np.abs(found.loc / loc - 1) <= found.error).all()
    np.testing.assert_allclose(found.turning_point, e, atol=1e-15)


def test_quartic_oscillator():
    found = solve(formula("x**4", "symmetric"), 1.0)
    assert found.eigenvalue[0] == pytest.approx(1.0603620904841829, rel=1e-14)


def test_bessel_order_against_mpmath():
    expected = mpmath.findroot(lambda nu: mpmath.besselj(nu, 2 * mpmath.sqrt(10), 1), 4.9)
    assert closed_forms.bessel_order(0.1) == pytest.approx(float(expected), rel=1e-13)
    assert pytest.approx(2.27802751945, rel=1e-11) == closed_forms.AIRY_WIDTH


@pytest.mark.parametrize("text", ["log(1+3*x)", "tanh(2*x)", "cosh(x)"])
def test_eigenvalue_against_pyslise(text):
    pyslise = pytest.importorskip("pyslise", reason="make setup-bench installs pyslise")
    profile, t = formula(text, "symmetric"), 0.05
    problem = pyslise.Pyslise(lambda x: profile(np.array(x)) / t, 0, 8, tolerance=1e-12)
    expected = t * problem.eigenvaluesByIndex(0, 1, (1, 0), (0, 1))[0][1]
    assert solve(profile, t).eigenvalue[0] == pytest.approx(expected, rel=1e-10)


@given(st.floats(0.05, 12), st.floats(-6, 4))
def test_power_laws_scale(power, log_t):
    t = 10**log_t
    found = solve(formula(f"x^{power!r}", "symmetric"), [1.0, t])
    assert found.loc[1] / found.loc[0] == pytest.approx(t ** (-1 / (power + 2)), rel=1e-10)


@given(st.sampled_from(list(BUILTIN)), st.sampled_from(["symmetric", "monotonic"]), st.randoms())
def test_a_point_does_not_depend_on_its_batch(name, family, random):
    t = [10 ** random.uniform(-6, 4) for _ in range(5)]
    e = [random.uniform(-0.95, 0.95) for _ in t]
    profile = formula(name, family)
    alone = solve(profile, t[2], e[2]).loc[0]
    assert solve(profile, t, e).loc[2] == pytest.approx(alone, rel=1e-10)


def test_a_sweep_of_many_batches_keeps_its_order():
    t = np.random.default_rng(1).permutation(np.geomspace(1e-5, 1e3, 700))
    loc = solve(formula("quadratic", "symmetric"), t).loc
    np.testing.assert_allclose(loc, closed_forms.quadratic(t).loc, rtol=1e-11)


@pytest.mark.parametrize("name", BUILTIN)
def test_airy_limit(name):
    found = solve(formula(name, "monotonic"), 1e-8)
    assert found.loc == pytest.approx(closed_forms.airy_limit(1e-8, found.slope), rel=3e-3)


def test_gaussian_metrics():
    t = np.array([1e-4, 0.3, 50])
    found = solve(formula("quadratic", "symmetric"), t, all_metrics=True)
    np.testing.assert_allclose(found.metrics["peak_energy"], (np.pi**2 * t) ** -0.25, rtol=1e-11)
    np.testing.assert_allclose(found.metrics["ipr"], (4 * np.pi**2 * t) ** -0.25, rtol=1e-11)


def test_envelope_is_the_gaussian():
    (mode,) = envelopes(formula("quadratic", "symmetric"), 0.04)
    x = np.linspace(-9, 9, 91)
    np.testing.assert_allclose(mode(x), np.exp(-(x**2) / 0.4), atol=1e-7)
    np.testing.assert_allclose(mode(mode.landmarks), [0.5, 1, 0.5], atol=1e-12)


def test_fourier_is_exact_for_a_smooth_well():
    mode = box_mode(formula("quadratic", "symmetric"), 0.1, 6.0, 128)
    assert (mode.eigenvalue, mode.loc) == pytest.approx(closed_forms.quadratic(0.1), rel=1e-11)


def test_periodic_view_gives_the_papers_order():
    modes = {name: box_mode(formula(name, "monotonic"), 0.2, np.pi, 512) for name in BUILTIN}
    assert sorted(modes, key=lambda name: -modes[name].loc) == [
        "cube_root", "cubic", "concave_exponential", "quadratic", "convex_exponential",
        "trigonometric", "linear",
    ]  # fmt: skip
    levels = [mode.eigenvalue for mode in modes.values()]
    assert (min(levels), max(levels)) == pytest.approx((-0.33, 0.31), abs=0.01)


def test_a_box_mode_that_never_halves_has_no_width():
    assert box_mode(formula("linear", "monotonic"), 100.0, np.pi, 64).loc is None


def test_approximations_hold_where_they_should():
    profile, t = formula("quadratic", "monotonic"), 1e-4
    found = solve(profile, t)
    x0, slope = found.turning_point[0], found.slope[0]
    (mode,) = envelopes(profile, t)
    near, far = x0 + np.linspace(-0.05, 0.1, 31), np.linspace(-1.5, x0 - 0.3, 400)
    np.testing.assert_allclose(local_airy(near, t, x0, slope), mode(near), atol=0.02)
    np.testing.assert_allclose(wkb(profile, far, t, 0.0, x0, slope), mode(far), atol=0.01)


@pytest.mark.parametrize(
    ("shape", "half_length"), [("cubic", np.pi), ("x + sin(4*x)", 2.0), ("linear", 0.8)]
)
def test_a_ramps_box_mode_is_that_of_the_dense_matrix(shape, half_length):
    profile, t, points = formula(shape, "monotonic"), 0.01, 96
    mode = box_mode(profile, t, half_length, points)
    k = 2 * np.pi * np.fft.fftfreq(points, 2 * half_length / points)
    kinetic = np.fft.ifft(t * k[:, None] ** 2 * np.fft.fft(np.eye(points), axis=0), axis=0).real
    values, vectors = np.linalg.eigh(kinetic + np.diag(np.r_[0, profile(mode.x[1:])]))
    nearest = np.abs(values).argmin()
    assert mode.eigenvalue == pytest.approx(values[nearest], abs=1e-12)
    assert abs(mode.f @ vectors[:, nearest]) == pytest.approx(np.linalg.norm(mode.f), rel=1e-12)
