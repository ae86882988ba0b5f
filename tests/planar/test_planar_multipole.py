from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import optimize, special

from gradedmeta import ConvergenceError, InputError
from gradedmeta._kinds.crystal import multipole
from gradedmeta._kinds.crystal.lattice_sums import LatticeSums
from gradedmeta._kinds.crystal.multipole import Lattice
from gradedmeta._replication.config.load import load
from gradedmeta._replication.planar.crosschecks import lattice_bands
from gradedmeta._replication.studies.planar.cylinders import (
    array_table,
    first_gap,
    gap_table,
    lattice_checks,
)


def travels(radius, separation, frequency):
    return Lattice(radius, separation, frequency).travels(frequency)


def test_gaps_match_the_reference(reference):
    expected = reference("cylinder_gap")
    found = pd.DataFrame(gap_table(0.25, expected["separation"]))
    np.testing.assert_allclose(found[expected.columns], expected, rtol=0, atol=5e-7)
    assert (found["error"] <= 1e-6).all()


def test_lattice_sums_match_a_direct_sum_under_a_wide_window():
    separation, omega, phase, width = 0.8, 1.2, 2.5, 45
    x, y = np.meshgrid(separation * np.arange(-150, 151), np.arange(-120, 121))
    points = (x + 1j * y)[(x != 0) | (y != 0)]
    window = special.erfc((abs(points) - 1.4 * width) / (width / 4)) / 2
    weights = window * np.exp(1j * phase / separation * points.real)
    direct = [
        np.sum(weights * special.yn(n, omega * abs(points)) * (points / abs(points) / 1j) ** n)
        for n in range(5)
    ]
    sums, _ = LatticeSums(separation, 4, 8).at(phase)
    np.testing.assert_allclose(sums(omega), direct, rtol=1e-8)


@settings(max_examples=8)
@given(radius=st.floats(0.02, 0.48), clearance=st.floats(0.08, 1.5))
def test_any_lattice_agrees_with_finite_elements(radius, clearance):
    for row in lattice_checks(radius, [2 * radius + clearance]):
        assert row.value == pytest.approx(row.reference, rel=row.tolerance)


def test_thin_cylinders_keep_the_roots_that_hug_a_pole():
    # First-order perturbation of the empty lattice, whose double pole is at Ω = π.
    filling = np.pi * 0.01**2
    gap = first_gap(0.01, 1)
    assert gap.bottom / np.pi - 1 == pytest.approx(-2 * filling, rel=0.01)
    assert gap.top / np.pi - 1 == pytest.approx(filling, rel=0.01)


def test_bands_are_counted_rightly_on_and_beside_every_pole():
    radius, separation, phase = 0.4, 1.1, 1.0
    bands = lattice_bands(radius, separation, [phase], count=7)[0]
    lattice = Lattice(radius, separation, frequency=9)
    waves = np.hypot((phase + 2 * np.pi * np.arange(-1, 2)) / separation, [[0], [2 * np.pi]])
    resonances = [special.jnp_zeros(n, 1)[0] / radius for n in (1, 2)]
    for pole in [*waves.ravel(), *resonances]:
        assert pole < bands[-1]
        for omega in pole * (1 + np.array([-1e-7, -1e-13, 0, 1e-13, 1e-7])):
            assert lattice.count(omega, phase) == np.sum(bands < omega)


def test_the_edges_can_lie_at_different_phases():
    gap = first_gap(0.1, 0.45)
    assert (gap.bottom_phase, gap.top_phase, gap.top > gap.bottom) == (np.pi, 0, True)
    bands = lattice_bands(0.1, 0.45, [np.pi, 0])
    np.testing.assert_allclose([gap.bottom, gap.top], bands.diagonal(), rtol=1e-6)


@pytest.mark.parametrize("band", [1, 2])
@pytest.mark.parametrize("turn", [0.1, 1.0, 3.1])
def test_an_edge_inside_the_zone_is_found(band, turn):
    class Bands:
        ceiling = 30

        def frequency(self, band, phase):
            return 10 * band + (-1) ** band * (np.cos(phase) - np.cos(turn)) ** 2

        def count(self, omega, phase):
            return sum(self.frequency(band, phase) < omega for band in (1, 2))

    found = multipole.band_extreme(Bands(), band, highest=band == 1)
    assert found == pytest.approx((10 * band, turn), rel=1e-4)


def test_overlapping_bands_leave_the_gap_empty():
    (row,) = gap_table(0.1, [0.24])
    assert row["gap_bottom"] is None and row["gap_top"] is None


def test_an_unmet_tolerance_is_an_error(monkeypatch):
    monkeypatch.setattr("gradedmeta._replication.studies.planar.cylinders.TOLERANCE", 1e-13)
    with pytest.raises(ConvergenceError, match="separation 1"):
        first_gap(0.25, 1)


def test_waves_travel_in_bands_and_in_no_gap():
    gap = first_gap(0.25, 1.2)
    for edge, below in ((gap.bottom, True), (gap.top, False)):
        assert travels(0.25, 1.2, edge * (1 - 1e-6)) == below
        assert travels(0.25, 1.2, edge * (1 + 1e-6)) != below
    bands = lattice_bands(0.4, 1.2, np.linspace(0, np.pi, 4), count=3)
    top_of_second, bottom_of_third = bands[:, 1].max(), bands[:, 2].min()
    assert top_of_second < bottom_of_third
    assert not travels(0.4, 1.2, (top_of_second + bottom_of_third) / 2)


def test_a_frequency_out_of_range_is_refused():
    with pytest.raises(InputError, match=r"frequency.*-4"):
        load([Path(__file__).parents[2] / "config.yaml"], {"cylinders": {"frequency": -4}})


@pytest.mark.parametrize("frequency", [0.5, 4, 30])
@pytest.mark.parametrize(("radius", "separation"), [(0.049, 0.1), (0.25, 0.51), (0.49, 5)])
def test_nothing_overflows_at_the_limits_or_for_a_whole_number(radius, separation, frequency):
    assert travels(radius, separation, frequency) == travels(radius, separation, frequency + 0.0)


def test_the_symmetric_array_confines_the_wave_to_its_middle():
    table = pd.DataFrame(array_table(0.25, 0.6, 1.2, frequency=4))
    np.testing.assert_allclose(table["right"] - table["left"], table["separation"])
    cutoff = optimize.brentq(lambda separation: first_gap(0.25, separation).top - 4, 0.6, 1.2)
    assert (table["travels"] == (table["separation"] > cutoff)).all()
    symmetric = table.query("family == 'symmetric'")["travels"].tolist()
    assert symmetric == symmetric[::-1] and symmetric[7] and not symmetric[0]
