import pickle

import numpy as np
import pandas as pd
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from scipy import optimize
from skfem import Functional

from gradedmeta import ConvergenceError, InputError
from gradedmeta._kinds.crystal.geometry import Comb, Ellipse
from gradedmeta._kinds.crystal.meshes import open_mesh
from gradedmeta._replication.planar import crosschecks, homogenise
from gradedmeta._replication.studies.planar.cells import cell_tables
from planar_cells import DEFAULT_CELLS

pytestmark = pytest.mark.xdist_group("default_tables")  # so that one worker solves them


def test_the_circle_matches_a_spectral_element_solution(default_tables):
    summary = default_tables["circle"]["summary"]
    found = [summary[key] for key in ("omega0", "T", "alpha")]
    np.testing.assert_allclose(found, [2.7826269, -6.855694, -3.417163], rtol=1e-6)


def test_the_comb_matches_mode_matching(default_tables):
    """Cosines in the groove and Bloch harmonics above it, extrapolated in their number."""
    comb = DEFAULT_CELLS["comb"]
    groove = 1 - comb.width

    def omega0(count):
        inside = 2 * np.pi / groove * np.arange(round(groove * count))
        outside = np.pi * (2 * np.arange(count)[:, None] + 1)
        overlaps = sum(np.sinc((outside + s * inside) * groove / (2 * np.pi)) for s in (1, -1))
        overlaps *= np.sqrt(groove * np.where(inside == 0, 0.5, 1))

        def mismatch(omega):
            rates = np.sqrt(inside**2 - omega**2 + 0j)
            grooves = np.diag(1 / (rates * np.tanh(rates * comb.height)).real)
            above = overlaps.T @ (overlaps / np.sqrt(outside**2 - omega**2))
            return np.linalg.eigvalsh(grooves + above)[0]

        return optimize.brentq(mismatch, 1, 2.5)

    first, second, third = (omega0(count) for count in (40, 80, 160))
    limit = third - (third - second) ** 2 / (third - 2 * second + first)
    assert default_tables["comb"]["summary"]["omega0"] == pytest.approx(limit, rel=2e-6)


def test_the_default_cells_pass_their_checks_at_the_expected_order(default_tables):
    for name, tables in default_tables.items():
        assert tables["summary"]["error"] <= 1e-4
        assert tables["summary"]["order"] == pytest.approx(16 / 3 if name == "comb" else 8, rel=0.2)
        for row in tables["checks"]:
            assert row.value == pytest.approx(row.reference, rel=row.tolerance)


@settings(max_examples=4)
@given(along=st.floats(0.03, 0.49), across=st.floats(0.1, 2))
@example(along=0.49, across=0.02)
def test_any_ellipse_agrees_with_its_band_and_its_stretch(along, across):
    cell = homogenise.homogenise(Ellipse(along, across))
    assert crosschecks.band_curvature(cell) == pytest.approx(cell.finest.T, rel=1e-4)
    assert crosschecks.stretch_response(cell) == pytest.approx(cell.finest.alpha, rel=1e-4)


@pytest.mark.parametrize("shape", [Ellipse(0.05, 0.1), DEFAULT_CELLS["comb"]])
def test_the_error_covers_a_finer_mesh_on_a_deeper_domain(shape):
    cell = homogenise.homogenise(shape)
    better = homogenise.solve(shape, 6, 2 * cell.depth, cell.finest.eigenvalue)
    np.testing.assert_allclose(cell.finest.coefficients, better.coefficients, rtol=cell.error)


def test_curved_elements_hold_the_area_of_the_cell():
    mesh = open_mesh(Ellipse(0.2, 0.35), density=4, depth=1)
    area = mesh.nodes[1].max() / 2 - np.pi * 0.2 * 0.35 / 4
    assert mesh.basis.dx.sum() == pytest.approx(area, rel=1e-9)


def test_the_printed_integral_matches_direct_second_derivatives():
    cell = homogenise.homogenise(DEFAULT_CELLS["ellipse"])
    basis = cell.finest.quarter.basis
    mode = basis.interpolate(cell.finest.mode)
    slope = basis.interpolate(basis.project(mode.grad[1]))
    printed = Functional(lambda _: mode.grad[1] ** 2 - mode * slope.grad[1]).assemble(basis)
    norm = Functional(lambda _: mode**2).assemble(basis)
    assert crosschecks.printed_alpha(cell) == pytest.approx(-printed / norm, rel=1e-3)


def test_the_printed_integral_is_alpha_for_the_comb_alone(default_tables):
    for name, tables in default_tables.items():
        ratio = tables["summary"]["alpha_printed"] / tables["summary"]["alpha_stretch"]
        assert (abs(ratio - 1) < 1e-4) == (name == "comb")


def test_bands_rise_under_the_light_line_to_meet_the_parabola(default_tables):
    for tables in default_tables.values():
        band = pd.DataFrame(tables["band"]).sort_values("kappa", ascending=False)
        assert (band["omega_squared"] < band["kappa"] ** 2).all()
        assert band["omega_squared"].is_monotonic_decreasing
        np.testing.assert_allclose(band["omega_squared"][:3], band["parabola"][:3], rtol=1e-4)


def test_the_field_is_compact_and_positive_on_the_right(default_tables):
    for tables in default_tables.values():
        field = pd.DataFrame(tables["field"])
        assert len(field) < 3000
        assert (np.sign(field["u0"]) * np.sign(field["x"]) >= 0).all()
        assert field["u0"].max() == pytest.approx(1, abs=0.01)


def test_results_repeat_bit_for_bit(default_tables):
    again = cell_tables("circle", DEFAULT_CELLS["circle"])
    assert pickle.dumps(again) == pickle.dumps(default_tables["circle"])


@pytest.mark.parametrize("shape", [Ellipse(0.01, 0.01), Comb(0.01, 0.01)])
def test_a_cell_that_guides_nothing_is_named(shape):
    with pytest.raises(InputError, match=r"speck.*no guided mode"):
        cell_tables("speck", shape)


def test_an_unmet_tolerance_is_an_error():
    with pytest.raises(ConvergenceError, match=r"Ellipse.*1e-14"):
        homogenise.homogenise(Ellipse(0.4, 1), tolerance=1e-14)
