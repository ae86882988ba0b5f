from itertools import pairwise

import mpmath as mp
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gradedmeta import InputError, edges
from gradedmeta._kinds.layers.edges import band_edges, band_edges_of_each
from gradedmeta._kinds.layers.layers import Layers, transfer_matrix
from gradedmeta._kinds.layers.two_phase import two_phase_cell
from gradedmeta._replication.exact.layers import bloch_bands, cell_problem_T, closed_form_T

sizes = st.floats(-1, 1).map(lambda exponent: 10**exponent)
cells = st.lists(st.tuples(sizes, sizes, sizes), min_size=1, max_size=6).map(
    lambda rows: Layers(*np.transpose(rows))
)


def exact_edge(cell, edge):
    """The edge and T by Newton's method on the trace, in 80 digits."""

    def half_trace(omega):
        product = mp.eye(2)
        for d, c, z in zip(cell.thickness, cell.speed, cell.impedance, strict=True):
            cos, sin = mp.cos_sin(omega * float(d) / float(c))
            product = mp.matrix([[cos, sin / float(z)], [-sin * float(z), cos]]) * product
        return (product[0, 0] + product[1, 1]) / 2

    with mp.workdps(80):
        omega = mp.mpf(edge.omega0)
        for _ in range(4):
            value, step = half_trace(omega), omega * mp.mpf("1e-35")
            slope = (half_trace(omega + step) - value) / step
            omega -= (value - edge.parity) / slope
        return float(omega), float(-edge.parity * omega * cell.length**2 / slope)


def test_reference_edges(reference):
    for contrast, rows in reference("band_edges").groupby("contrast"):
        edges = [edge for edge in band_edges(two_phase_cell(contrast), 5) if edge.T][: len(rows)]
        found = [(edge.omega0, edge.parity, edge.T) for edge in edges]
        np.testing.assert_allclose(found, rows[["omega0", "parity", "T"]], rtol=1e-10)


@pytest.mark.parametrize(
    "cell",
    [
        *map(two_phase_cell, [1e-6, 1e6, 0.37, 2.001, 2 + 1e-8, 1 + 1e-8, 3 - 1e-8]),
        Layers([1, 1], [1, 1.3], [1, 1e6]),
        Layers([60e-9, 95e-9, 11e-9], [1.3e8, 2.07e8, 1e8], [7.7e-9, 4.8e-9, 1e-8]),
        Layers([1, 2, 3, 1], [1, 5, 2, 3], [1e-3, 1e3, 1e-2, 40]),
    ],
)
def test_edges_against_mpmath(cell):
    edges = [edge for edge in band_edges(cell, 4) if edge.T]
    assert edges
    for edge in edges:
        omega, curvature = exact_edge(cell, edge)
        assert abs(edge.omega0 / omega - 1) < 1e-14
        # The documented accuracy in a narrow gap, which is 1e-9 here wherever longdouble is longer.
        width = np.ptp([other.omega0 for other in edges if other.gap == edge.gap]) / omega
        assert abs(edge.T / curvature - 1) < max(1e-9, 10 * np.finfo(np.longdouble).eps / width)


def test_a_thousand_gaps_repeat_with_every_third_closed():
    cell = two_phase_cell(2)
    edges = band_edges(cell, 1000)
    closed = [edge for edge in edges if edge.side == "closed"]
    assert [edge.gap for edge in closed] == list(range(3, 1001, 3))
    omega = np.array([edge.omega0 for edge in edges])
    np.testing.assert_allclose(omega[5:], omega[:-5] + np.pi, rtol=1e-14)
    assert closed[0].T is closed[0].alpha is None
    assert closed_form_T(2, closed[0]) is cell_problem_T(cell, closed[0]) is None


@pytest.mark.parametrize("cell", [two_phase_cell(1), Layers([2], [1], [7])])
def test_a_uniform_medium_has_only_closed_gaps(cell):
    edges = band_edges(cell, 6)
    assert {edge.side for edge in edges} == {"closed"}
    np.testing.assert_allclose([e.omega0 for e in edges], np.arange(1, 7) * np.pi / 2, rtol=1e-14)


@pytest.mark.parametrize("contrast", [1e-6, 0.01, 0.6, 1.001, 1.5, 2, 2.001, 5, 1e3, 1e6])
def test_three_ways_to_T_agree(contrast):
    cell = two_phase_cell(contrast)
    for edge in (edge for edge in band_edges(cell, 6) if edge.T):
        assert closed_form_T(contrast, edge) == pytest.approx(edge.T, rel=1e-9, abs=0)
        assert cell_problem_T(cell, edge) == pytest.approx(edge.T, rel=1e-9, abs=0)


def test_closed_form_is_the_printed_formula():
    for edge in band_edges(two_phase_cell(2.7), 4):
        a, b, sign = edge.omega0, 2.7 * edge.omega0, edge.parity
        below = (2.7 * np.sin(a) - sign * np.sin(b)) * (np.cos(a) - sign * np.cos(b))
        printed = sign * 4 * a * np.sin(a) * np.sin(b) / below
        assert closed_form_T(2.7, edge) == pytest.approx(printed, rel=1e-12)


@given(cells)
def test_edges_of_any_cell(cell):
    edges = band_edges(cell, 4)
    omega = np.array([edge.omega0 for edge in edges])
    assert np.all(np.diff(omega) > 0)
    # A gap that was skipped would show as a point outside the bands.
    for below, above in pairwise(edges):
        inside = np.linspace(below.omega0, above.omega0, 40)[1:-1]
        if below.gap != above.gap:
            assert np.all(np.abs(np.trace(transfer_matrix(cell, inside))) < 2)
        elif above.omega0 > 1.0001 * below.omega0:
            assert cell_problem_T(cell, above) == pytest.approx(above.T, rel=1e-8)


def test_cells_solved_together_match_those_solved_alone():
    cells = [two_phase_cell(contrast) for contrast in (0.1, 1, 2, 40)]
    assert band_edges_of_each(cells, 3) == [band_edges(cell, 3) for cell in cells]


def test_bands_obey_the_kronig_penney_relation():
    kappa = np.linspace(-np.pi / 2, np.pi / 2, 21)
    omega = bloch_bands(two_phase_cell(2), kappa, 5)
    relation = np.cos(omega) * np.cos(2 * omega) - 1.25 * np.sin(omega) * np.sin(2 * omega)
    np.testing.assert_allclose(relation - np.cos(2 * kappa), 0, atol=1e-13)
    assert np.all(omega.max(axis=1)[:-1] <= omega.min(axis=1)[1:] + 1e-14)
    assert omega[0, 10] == 0
    assert omega[1, 0] == pytest.approx(1.23095941734)


@pytest.mark.parametrize(
    ("bad", "cause"),
    [
        (lambda: Layers([], [], []), "one or more layers"),
        (lambda: Layers([1, 1], [1], [1, 1]), "each with"),
        (lambda: Layers([1], [np.nan], [1]), "speed.*finite"),
        (lambda: edges(contrast=0), "contrast"),
        (lambda: band_edges(two_phase_cell(2), 1001), "gaps.*1001"),
    ],
)
def test_bad_input_is_refused(bad, cause):
    with pytest.raises(InputError, match=cause):
        bad()
