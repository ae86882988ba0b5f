"""The peak of a spline through the cells, against SciPy's own spline and root finder."""

import numpy as np
import pytest
from scipy.interpolate import CubicSpline

from gradedmeta._devices.spline_width import spline_peaks


def by_scipy(x, y):
    spline = CubicSpline(x, y, extrapolate=False)
    turns = spline.derivative().roots()
    largest = np.abs(spline(np.r_[turns, x[0], x[-1]])).max()
    peaks = turns[np.abs(spline(turns)) >= 0.997 * largest]
    if not peaks.size:
        return np.nan
    halves = spline.solve(spline(peaks[-1]) / 2)
    before, after = halves[halves < peaks[-1]], halves[halves > peaks[-1]]
    return after[0] - before[-1] if before.size and after.size else np.nan


@pytest.mark.parametrize("cells", [4, 5, 9, 40])
def test_rough_samples_at_uneven_places(cells):
    random = np.random.default_rng(cells)
    x = random.uniform(0.5, 1.5, (200, cells)).cumsum(axis=1)
    y = random.normal(size=x.shape) + random.uniform(-2, 2, (200, 1))
    expected = np.array(list(map(by_scipy, x, y)))
    assert 0 < np.isnan(expected).sum() < 190
    np.testing.assert_allclose(spline_peaks(x, y)[1], expected, rtol=1e-10)


@pytest.mark.parametrize("scale", [1e-30, -1, 1e30])
def test_a_parabola_with_its_top_and_both_halves_on_cells(scale):
    x = np.arange(-3.0, 4)[None]
    envelope, fwhm = spline_peaks(x, scale * (8 - x**2))
    np.testing.assert_allclose(envelope, 1 - x**2 / 8, rtol=1e-14)
    np.testing.assert_allclose(fwhm, 4, rtol=1e-14)


def test_a_lower_peak_is_measured_if_it_is_asked_for():
    x = np.linspace(0, 30, 601)[None]
    y = 2 * np.exp(-((x - 8) ** 2)) + np.exp(-((x - 20) ** 2) / 4)
    for near, height, width in [(None, 2, 2), (np.array([400]), 1, 4)]:
        envelope, fwhm = spline_peaks(x, y, near)
        np.testing.assert_allclose(envelope, y / height, rtol=1e-6)
        np.testing.assert_allclose(fwhm, width * np.log(2) ** 0.5, rtol=1e-6)


def test_level_samples_have_no_width():
    assert np.isnan(spline_peaks(np.arange(6.0)[None], np.ones((1, 6)))[1]).all()
