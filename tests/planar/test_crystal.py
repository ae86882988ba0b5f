from copy import copy

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import special

from gradedmeta import ConvergenceError, InputError
from gradedmeta._kinds.crystal import row
from gradedmeta._kinds.crystal.kind import Crystal
from gradedmeta._kinds.crystal.lattice_sums import row_sums
from gradedmeta._kinds.crystal.row_check import crystal_by_elements
from gradedmeta._kinds.crystal.rows import RADII
from gradedmeta._waves.scattering import Scatterer

EXAMPLE = Crystal(0.01, 0.04, 0.036, 343.0)
X = (2 * np.arange(14) + 1) / 14 - 1
LINEAR = EXAMPLE.graded_parts((1 - 0.3 * X)[:, None])
BAND = 2 * np.pi * np.array([1e-8, 0.1, 0.37, 0.62, 0.8, 0.93, 0.999, 1 - 1e-9])


def outgoing(cell, omega, factors, **options):
    parts = cell.graded_parts(np.reshape(factors, (-1, 1)))
    waves = Scatterer(cell.chain(omega, parts, **options)).solve_incident()
    return np.array([waves.to_left[0, 0], waves.to_right[-1, 0]])


def assert_converged(cell, factors):
    found = outgoing(cell, BAND, factors)
    np.testing.assert_allclose(np.sum(abs(found) ** 2, axis=0), 1, rtol=0, atol=1e-10)
    finer = outgoing(cell, BAND, factors, tolerance=1e-12)
    np.testing.assert_allclose(found, finer, rtol=0, atol=1e-10)


@pytest.mark.parametrize(
    ("name", "g"), [("linear", X), ("cube_root", 2 * np.cbrt((X + 1) / 2) - 1)]
)
def test_spectra_match_the_reference(reference, name, g):
    rows = reference("devices/spectra").query("material == 'crystal' and gradient == @name")
    assert len(rows) == 5
    parts = EXAMPLE.graded_parts(1 - 0.3 * g[:, None])
    found = EXAMPLE.powers(2 * np.pi * rows["frequency_hz"].to_numpy(), parts)
    np.testing.assert_allclose(found, rows[["reflectance", "transmittance"]].T, rtol=0, atol=1e-9)


@pytest.mark.parametrize(
    ("radius", "lengths", "k"),
    [(0.25, [1.1, 0.8, 0.65], 4.9), (0.42, [1.0, 1.3], 5.7), ([0.1, 0.4, 0.2], [0.3, 0.9, 0.6], 4)],
)
def test_spectra_match_finite_elements(radius, lengths, k):
    kind, radii = Crystal(0.5, 2, 2, 3), np.broadcast_to(radius, len(lengths))
    parts = kind.parts(
        len(lengths), {"cell_length": 2 * np.c_[lengths], "radius": 2 * np.c_[radii]}
    )
    found = kind.powers(np.array([1.5 * k]), parts)
    expected = crystal_by_elements(radii, lengths, k)
    assert 0.001 < expected[0] < 0.999
    np.testing.assert_allclose(np.ravel(found), expected, rtol=0, atol=1e-9)


@pytest.mark.parametrize("k", [0.3 + 0.1j, 3 + 0.2j, 6.2 + 0.05j, 6 + 6j])
def test_row_sums_match_the_hankel_series(k):
    orders = 2 * np.arange(20)
    direct = 2 * special.hankel1(orders, k * np.arange(1, 800)[:, None]).sum(axis=0)
    expected = direct * (k / 2) ** orders / special.factorial(orders)
    np.testing.assert_allclose(row_sums(np.array([k]), 20)[0], expected, rtol=1e-11, atol=1e-13)


@pytest.mark.parametrize("centre", [5.0, 5 - 0.9j])
def test_a_row_is_analytic_across_and_below_the_real_axis(centre):
    k = centre + 0.2 * np.append(0, np.exp(2j * np.pi * np.arange(24) / 24))
    for matrices in row.scattering(0.25, k, row.Truncation(4, 16)):
        np.testing.assert_allclose(matrices[1:].mean(axis=0), matrices[0], rtol=1e-10)
        np.testing.assert_allclose(matrices, matrices.swapaxes(1, 2), rtol=1e-11)


def test_a_rigid_end_reflects_like_a_mirrored_device_lit_from_both_sides():
    factors = np.array([1.3, 1.0, 0.7])
    reflected, through = outgoing(Crystal(0.3, 1, 1, 1, rigid=True), BAND, factors)
    mirrored = outgoing(Crystal(0.3, 1, 1, 1), BAND, np.append(factors, factors[::-1]))
    np.testing.assert_allclose(reflected, mirrored.sum(axis=0), rtol=0, atol=1e-10)
    assert not through.any()


@settings(max_examples=15)
@given(
    radius=st.floats(*RADII),
    gaps=st.lists(st.floats(0.1, 3), min_size=1, max_size=8),
    rigid=st.booleans(),
)
def test_any_crystal_converges_and_conserves_energy(radius, gaps, rigid):
    assert_converged(Crystal(radius, 1, 2, 1, rigid), radius + np.array(gaps) / 2)


@pytest.mark.parametrize("radius", [0.001, 0.25, 0.49])
def test_the_closest_rows_converge(radius):
    cell = Crystal(radius, 1, 2, 1, rigid=True)
    assert_converged(cell, np.full(2, cell.smallest_factor * (1 + 1e-9)))


@pytest.mark.parametrize("tolerance", [1e-3, 1e-4])
def test_a_coarse_tolerance_is_met_with_few_channels(tolerance):
    omega = np.linspace(0.01, 0.999, 100) * EXAMPLE.span[1]
    chain = EXAMPLE.chain(omega, LINEAR, tolerance)
    assert chain.wavenumbers.shape[1] <= 4
    error = Scatterer(chain).solve_incident().reflectance - EXAMPLE.powers(omega, LINEAR)[0]
    assert abs(error).max() < tolerance


def test_cases_keep_their_own_frequency_and_grading_through_batches():
    omega = np.array([4e4, 2e4, 4e4, 3e4, 2e4])
    factors = np.random.default_rng(0).uniform(0.8, 1.2, (4, 5))
    parts = EXAMPLE.graded_parts(factors)
    alone = [abs(outgoing(EXAMPLE, omega[[i]], factors[..., i])[:, 0]) ** 2 for i in range(5)]
    np.testing.assert_allclose(np.transpose(EXAMPLE.powers(omega, parts)), alone, atol=1e-12)
    one_at_a_time = copy(EXAMPLE)
    one_at_a_time.batch = lambda *_: 1
    np.testing.assert_allclose(np.transpose(one_at_a_time.powers(omega, parts)), alone, atol=1e-12)


def test_nothing_overflows_in_the_longest_device():
    reflectance, transmittance = EXAMPLE.powers(np.array([2.8e4]), EXAMPLE.parts(2000, {}))
    assert reflectance == pytest.approx(1, abs=1e-12) and transmittance < 1e-300


def test_parts_and_outlines_put_each_row_in_the_middle_of_its_cell():
    graded = EXAMPLE.graded_parts(np.c_[[1.5, 1.0]])
    parts, (discs,) = EXAMPLE.table(graded), EXAMPLE.outlines(graded)
    assert list(parts) == ["row", "position_m", "cell_length_m", "radius_m", "pitch_m"]
    np.testing.assert_allclose(parts["position_m"], [0.027, 0.072])
    np.testing.assert_allclose(np.unique(discs.x), parts["position_m"])
    np.testing.assert_allclose(np.unique(discs.y), [-0.04, 0, 0.04])
    np.testing.assert_allclose([discs.width, discs.height], 0.02)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Crystal(0.01, 0.04, 0.02, 343), "too close"),
        (lambda: Crystal(0.0199, 0.04, 0.05, 343), "0.001 to 0.49"),
        (lambda: Crystal(0.01, 0.04, 0.0202, 343), "at least 0.0204 m"),
        (
            lambda: EXAMPLE.chain(np.array([1e4]), EXAMPLE.graded_parts(np.c_[[0.5, 0.5]])),
            "overlap",
        ),
        (lambda: EXAMPLE.chain(np.array([2 * np.pi * 8575]), LINEAR), "second diffraction order"),
        (lambda: EXAMPLE.check(np.array([1e5])), "speed/pitch = 8.57500 kHz"),
        (lambda: EXAMPLE.check(np.array([0.0])), "positive"),
        (lambda: Crystal(0.01, 0.04, 2.1, 343).edges(1), "at most 50"),
    ],
)
def test_what_cannot_be_solved_is_refused_by_name(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_a_frequency_far_off_the_axis_is_refused():
    with pytest.raises(ConvergenceError, match="off the real axis"):
        EXAMPLE.chain(np.array([1e4 - 1e5j]), LINEAR)
