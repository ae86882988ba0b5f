import numpy as np
import pytest

from gradedmeta._kinds.crystal import row_bands
from gradedmeta._kinds.crystal.kind import Crystal
from gradedmeta._kinds.crystal.multipole import Lattice
from gradedmeta._replication.planar.crosschecks import lattice_bands
from gradedmeta._replication.studies.planar.cylinders import first_gap
from gradedmeta._waves.scattering import Scatterer

EXAMPLE = Crystal(0.01, 0.04, 0.036, 343.0)
CELLS = [EXAMPLE, Crystal(0.06, 2, 5.4, 3), Crystal(0.47, 1, 1.2, 1)]
STEPS, WEIGHTS = np.array([-2, -1, 1, 2]), np.array([1, -8, 8, -1]) / 12


def test_the_first_gap_is_that_of_the_lattice():
    gap, (lower, upper) = first_gap(0.25, 0.9), EXAMPLE.edges(1)
    found = np.array([lower.omega0, upper.omega0]) * 0.04 / 343
    np.testing.assert_allclose(found, [gap.bottom, gap.top], rtol=1e-9)


def test_a_long_cell_has_every_gap_that_finite_elements_find_below_the_cutoff():
    edges = Crystal(0.3, 1, 1.5, 1).edges(10)
    bands = np.sort(lattice_bands(0.3, 1.5, [0, np.pi], count=4), axis=None)[1:]
    np.testing.assert_allclose([edge.omega0 for edge in edges], bands[bands < 2 * np.pi], rtol=1e-6)
    assert [(edge.gap, edge.side, edge.parity) for edge in edges] == [
        (gap, side, (-1) ** gap) for gap in (1, 2, 3) for side in ("lower", "upper")
    ]


def test_edges_stop_at_the_cutoff():
    assert [edge.side for edge in EXAMPLE.edges(4)] == ["lower", "upper", "lower"]
    assert Crystal(0.05, 1, 0.3, 1).edges(4) == []


@pytest.mark.parametrize("cell", CELLS)
def test_coefficients_match_differences(cell):
    edges = cell.edges(2)
    stretched = [[edge.omega0**2 for edge in cell.scaled(np.exp(1e-4 * n)).edges(2)] for n in STEPS]
    alphas = abs(WEIGHTS @ stretched) / 1e-4
    np.testing.assert_allclose([edge.alpha for edge in edges], alphas, rtol=1e-8)
    for edge in edges:
        step = 1e-4 * edge.omega0
        assert cell.bloch_cosine(np.array([edge.omega0])) == pytest.approx(edge.parity, abs=1e-12)
        slope = WEIGHTS @ cell.bloch_cosine(edge.omega0 + step * STEPS) / step
        expected = -edge.parity * edge.omega0 * cell.period**2 / slope
        np.testing.assert_allclose(edge.T, expected, rtol=1e-8)


def test_the_bloch_cosine_follows_the_lattices_bands():
    lattice, phases = Lattice(0.25, 0.9, finer=True), np.array([0.4, np.pi / 2, 2.9])
    for band in (1, 2):
        omega = np.array([lattice.frequency(band, phase) for phase in phases]) * 343 / 0.04
        np.testing.assert_allclose(EXAMPLE.bloch_cosine(omega), np.cos(phases), atol=1e-9)


@pytest.mark.parametrize("edge", EXAMPLE.edges(2))
def test_amplitudes_at_an_edge_fall_in_a_straight_line(edge):
    # There the envelope obeys f″ = 0, while the other symmetry's share is constant.
    omega, parts = np.array([edge.omega0]), EXAMPLE.parts(30, {})
    waves = Scatterer(EXAMPLE.chain(omega, parts)).solve_incident()
    envelope = EXAMPLE.amplitudes(edge, omega, parts, waves)[:, 0] * edge.parity ** np.arange(30)
    np.testing.assert_allclose(np.diff(envelope[8:-8], 2), 0, atol=1e-9)
    assert abs(envelope[0]) > 10 * abs(envelope[-1])


def test_a_gap_closes_where_its_even_and_odd_edges_cross():
    def signed_width(length):
        lower, upper = Crystal(0.42, 1, length, 1).edges(3)[4:]
        is_odd = row_bands.is_odd(0.42, length, lower.omega0, lower.parity)
        return (upper.omega0 - lower.omega0) * (-1) ** is_odd

    closing = 1.5
    for step in (1e-3, 1e-4, 1e-5):
        below, above = signed_width(closing - step), signed_width(closing + step)
        closing -= step * (above + below) / (above - below)
    closed = Crystal(0.42, 1, closing, 1).edges(3)[4:]
    assert [(edge.gap, edge.side, edge.T) for edge in closed] == [(3, "closed", None)]


def test_an_extreme_inside_the_zone_has_alpha_but_no_curvature(monkeypatch):
    def at_one_phase(lattice, band, highest):
        return lattice.frequency(band, 2.0), 2.0

    monkeypatch.setattr(row_bands, "band_extreme", at_one_phase)
    edge = row_bands.band_edges.__wrapped__(0.25, 0.9, 1)[0]
    squares = [Lattice(0.25, 0.9 * np.exp(1e-3 * n)).frequency(1, 2.0) ** 2 for n in STEPS]
    assert edge.T is None
    assert edge.alpha == pytest.approx(abs(WEIGHTS @ squares) / 1e-3, rel=1e-7)
