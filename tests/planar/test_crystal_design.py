import numpy as np
import pytest

import gradedmeta
from gradedmeta._design.local_search import Objective
from gradedmeta._kinds.crystal import row
from gradedmeta._waves.matrices import multiple_reflections, times
from materials import CRYSTAL

LONG = {"cells": 21, "depth": 0.05, "side": "lower", "metric": "enhancement"}


def test_a_long_crystal_is_monotone_beats_every_gradient_and_repeats():
    best, again = (gradedmeta.design_device(CRYSTAL, **LONG) for _ in range(2))
    np.testing.assert_array_equal(best.profile.g, again.profile.g)
    assert np.all(np.diff(best.profile.g) >= 0)
    assert len(best.starts) > 1
    named = gradedmeta.rank_devices(CRYSTAL, "monotonic", **LONG)
    assert best.value > 1.001 * named["enhancement"].max()


def test_a_rival_with_no_value_is_named(monkeypatch):
    values = Objective.values

    def without_cubic(objective, points, tolerance):
        found = values(objective, points, tolerance)
        return {name: value * (name != "cubic") for name, value in found.items()}

    monkeypatch.setattr(Objective, "values", without_cubic)
    with pytest.warns(UserWarning, match="whether its design beats cubic,"):
        gradedmeta.design_device(CRYSTAL, **LONG)


@pytest.mark.parametrize("radius", [0.01, 0.3, 0.47])
def test_the_slope_in_the_radius_matches_differences(radius):
    # At the second wavenumber, J₁′ nearly vanishes on the middle cylinder.
    k, size = np.array([0.3, 1.841184 / 0.3, 5 + 0.1j]), row.Truncation(3, 50)
    larger, smaller = (np.array(row.scattering(radius * np.exp(h), k, size)) for h in (1e-5, -1e-5))
    found = row.scattering_slope(radius, k, size)
    np.testing.assert_allclose(found, (larger - smaller) / 2e-5, rtol=1e-6, atol=1e-8)


@pytest.mark.parametrize("size", range(1, 17))
def test_small_matrices_match_numpy(size):
    real, imaginary = np.random.default_rng(size).normal(size=(2, 2, 7, size, size))
    left, right = (real + 1j * imaginary) / (4 * size)
    ours = left.transpose(1, 2, 0), right.transpose(1, 2, 0)
    inverse, determinant = multiple_reflections(ours[0])
    np.testing.assert_allclose(times(*ours).transpose(2, 0, 1), left @ right)
    np.testing.assert_allclose(inverse.transpose(2, 0, 1), np.linalg.inv(np.eye(size) - left))
    np.testing.assert_allclose(determinant, np.linalg.det(np.eye(size) - left))
