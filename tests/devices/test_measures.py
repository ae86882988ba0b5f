"""Band averages and resonances, the narrowest included."""

import mpmath as mp
import numpy as np
import pandas as pd
import pytest
from scipy.integrate import quad_vec, simpson

from gradedmeta import Device, rank_devices
from gradedmeta._api.gradings import graded
from gradedmeta._api.outcome import Work
from gradedmeta._devices.averages import Averager
from gradedmeta._devices.widths import peaks, symmetric_peaks, well_modes
from gradedmeta._gradients.sources import as_profiles
from materials import BEAM, DAMPED, DUCT, REFERENCE, STEEL, dense, keys, question, shot

IN_STEEL = 5900 * 7850


@pytest.mark.parametrize(("name", "band"), [("duct", (350, 650)), ("beam", (140, 260))])
def test_reference_absorption(name, band):
    expected = pd.read_csv(REFERENCE / "absorption.csv").query("material == @name")
    found = rank_devices(
        REFERENCE / f"{name}.yaml", "monotonic", cells=20, depth=0.3, side="lower", band=band
    )
    assert list(found.gradient) == list(
        expected.sort_values("absorption", ascending=False).gradient
    )
    assert list(found.absorption) == pytest.approx(sorted(expected.absorption)[::-1], abs=1e-7)
    assert (found.average_error <= 1e-6).all() and (found.ranked_by == "absorption").all()


@pytest.mark.parametrize(("path", "band"), [(DUCT, (420, 560)), (BEAM, (170, 230))])
def test_averages_against_a_dense_system_and_scipy(path, band):
    size = {"cells": 4, "depth": 0.1, "side": "lower"}
    device, x = Device(path, "monotonic", "linear", **size), np.linspace(0, 0.12, 4 * 40 + 1)

    def integrand(hertz):
        reflectance, transmittance, field = dense(device, hertz)
        square = np.abs(field(x)) ** 2
        means = [simpson(square[40 * k : 40 * k + 41]) / 40 for k in range(4)]
        return np.array([1 - reflectance - transmittance, *means])

    absorbed, *means = quad_vec(integrand, *band, epsrel=1e-9)[0] / np.ptp(band)
    found = rank_devices(path, "monotonic", **size, band=band, gradients=["linear"]).iloc[0]
    assert [found.absorption, found.enhancement] == pytest.approx([absorbed, max(means)], 1e-7)


def test_resonators_far_narrower_than_any_first_grid_are_found():
    """Each is so weak that it absorbs as if alone: a Lorentzian of known area."""
    material = keys(DUCT, quality=1e7, volume=1e-11)
    size = {"cells": 4, "depth": 0.3, "side": "lower"}
    found = rank_devices(material, "monotonic", **size, band=(300, 700), gradients=["linear"])
    tuning = Device(material, "monotonic", "linear", **size).parts.frequency_hz
    radiated = np.pi * tuning / 343 * 1e-11 / 9e-4
    area = np.pi * tuning * radiated * 1e-7 / (radiated + 1e-7)
    assert found.absorption[0] == pytest.approx(area.sum() / 400, 1e-5)


def well(material, **size):
    """A quadratic well, without the band averages."""
    asked = question(material, "symmetric", metric="loc", **size)
    return graded(asked, as_profiles("quadratic", "symmetric"), work=Work(side_work=0))


def pole(parts, hertz):
    return mp.findroot(
        lambda omega: shot(parts, omega, IN_STEEL, IN_STEEL)[0],
        [2 * mp.pi * hertz * (1 + h) for h in (0, 1e-12)],
        verify=False,
    )


@pytest.mark.parametrize(
    ("cells", "least"), [(6, 1e2), (12, 1e8), (16, 1e11), (26, 1e16), (70, 1e40)]
)
def test_a_trapped_modes_q_and_its_share_of_the_enhancement_against_mpmath(cells, least):
    size = {"cells": cells, "depth": 0.3, "side": "upper"}
    found = well(STEEL, **size)
    hertz, quality = found.ranking.resonance()
    parts = pd.DataFrame(found.device.table)
    with mp.workdps(70):
        omega = pole(parts, hertz)
        assert [hertz, quality] == pytest.approx(
            [omega.real / (2 * mp.pi), -omega.real / (2 * omega.imag)], 1e-6
        )
        assert quality > least
        if cells < 16:
            return
        # Over a band in the gap about it, the middle cells hold the Lorentzian and nothing else.
        incident, _, squares = shot(parts, omega.real, IN_STEEL, IN_STEEL)
        means = (
            np.reshape(squares, (-1, 2)).sum(axis=1)
            / parts.groupby("cell_number").thickness_m.sum()
        )
        reach = 2e-3 * mp.pi * hertz
        expected = (
            max(means) / abs(incident) ** 2 * -omega.imag * mp.atan(reach / -omega.imag) / reach
        )
    band = hertz * 0.999, hertz * 1.001
    ranked = rank_devices(STEEL, "symmetric", **size, band=band, gradients=["quadratic"])
    assert ranked.enhancement[0] == pytest.approx(float(expected), 1e-6)


def test_loss_sets_the_q_of_a_deep_well():
    lossy = keys(DAMPED)
    lossy["layers"][0]["loss_factor"] = 0.02  # the same in both, so Q is nearly 1 / 0.02
    found = well(lossy, cells=40, depth=0.1).ranking.resonance()
    assert found.quality == pytest.approx(0.5 / np.tan(np.arctan(0.02) / 2), 1e-6)


@pytest.mark.parametrize("side", ["lower", "upper"])
def test_the_general_search_finds_the_mode_that_counting_finds(side):
    asked = question(STEEL, "symmetric", cells=24, depth=0.1, side=side)
    factors = asked.factors(*as_profiles(None, "symmetric"))
    for counted, well in zip(
        symmetric_peaks(asked.plan, factors), well_modes(asked.plan, factors), strict=True
    ):
        assert [well.peak.omega, well.peak.fwhm] == pytest.approx(
            [counted.omega, counted.fwhm], 1e-7
        )


def test_an_average_past_the_limit_on_work_has_a_reason_and_no_value():
    asked = question(STEEL, cells=60, depth=0.2)
    parts = asked.parts(*as_profiles("linear", "monotonic"))
    for limit in (1e3, 8e4):  # before the first round, and after it
        (found,) = Averager.of(asked.plan.kind, asked.band, ["enhancement"], most_work=limit)(parts)
        assert "enhancement" not in found.values and "too many resonances" in found.reason


def test_with_loss_loc_stays_with_the_peak_where_the_wave_turns():
    def loc(extinction):
        layers = [
            {"thickness": 6.25e-8, "index": 2.4, "k": extinction},
            {"thickness": 1.03e-7, "index": 1.46},
        ]
        asked = question({"layers": layers, "surroundings": {"index": 1}}, cells=200, depth=0.01)
        found = peaks(asked, asked.factors(*as_profiles(None, "monotonic")))
        return np.array([peak.fwhm or np.nan for peak in found])

    np.testing.assert_allclose(loc(1e-9), loc(0), rtol=1e-6)
    np.testing.assert_allclose(loc(0.002), loc(0), rtol=0.1)
    assert not np.any(loc(0.01) < 0.7 * loc(0)) and np.isnan(loc(0.1)).all()
