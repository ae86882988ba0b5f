"""The envelope model beside the full wave."""

import numpy as np
import pandas as pd
import pytest
import tmm
from scipy.linalg import eigh_tridiagonal

from gradedmeta import rank_devices
from gradedmeta._files.frames import to_frame
from gradedmeta._replication.config.entries import DeviceEntry
from gradedmeta._replication.studies.devices import device_tables
from materials import BRAGG, COATING, CRYSTAL, DUCT, STEEL, keys


def studied(
    material, family, gradient="quadratic", side="upper", cells=100, depth=0.01, e=0.0, band=None
):
    size = {"side": side, "cells": cells, "depth": depth, "detuning": e, "band": band}
    entry = DeviceEntry(name="it", material=str(material), family=family, **size).model_dump()
    sources = [{"name": gradient, "formula": gradient, "families": [family]}]
    return {name: to_frame(t) for name, t in device_tables(entry, {"sources": sources}).items()}


@pytest.mark.parametrize(
    ("side", "depth", "width"), [("lower", 2e-4, 0.65889), ("upper", 0.01, 2.0348)]
)
def test_a_shallow_duct_agrees_with_the_model(side, depth, width):
    size = {"cells": 400, "depth": depth, "side": side, "band": (100, 101)}
    row = rank_devices(keys(DUCT, quality=None), "monotonic", **size, gradients=["linear"]).iloc[0]
    assert row.fwhm_m == pytest.approx(width, rel=1e-4)
    assert row.fwhm_m == pytest.approx(row.model_fwhm_m, rel=3e-3) and row.ranked_by == "model"


@pytest.mark.parametrize("family", ["symmetric", "monotonic"])
@pytest.mark.parametrize(
    ("material", "band"), [(COATING, (5e14, 5.001e14)), (CRYSTAL, (1000, 1001))]
)
def test_the_model_holds_with_dispersion_and_for_cylinders(material, band, family):
    row = rank_devices(material, family, cells=150, depth=0.01, band=band, gradients=["x^2"]).iloc[
        0
    ]
    assert row.fwhm_m == pytest.approx(row.model_fwhm_m, rel=0.01)
    assert row.frequency_hz == pytest.approx(row.model_frequency_hz, rel=2e-5)


@pytest.mark.parametrize("material", [BRAGG, STEEL])
@pytest.mark.parametrize("side", ["lower", "upper"])
@pytest.mark.parametrize(("family", "e"), [("symmetric", 0), ("monotonic", 0.3)])
def test_the_full_wave_bears_out_the_prediction(material, side, family, e):
    row = studied(
        material,
        family,
        side=side,
        cells=400,
        depth=0.004,
        e=e,
        band=[1e12, 1.1e12] if material is BRAGG else [1, 2],
    )["summary"].iloc[0]
    assert row.fwhm_full_wave_m == pytest.approx(row.fwhm_m, rel=0.01)
    assert row.frequency_full_wave_hz == pytest.approx(row.frequency_hz, rel=1e-5)
    assert pd.isna(row.warnings)


def test_the_layer_table_has_that_spectrum_in_tmm():
    tables = studied(BRAGG, "monotonic", cells=60, depth=0.02)
    layers, spectrum = tables["parts"], tables["spectrum"].iloc[::100]
    stack = [1, *layers["index"], 1], [np.inf, *layers.thickness_m, np.inf]
    expected = [tmm.coh_tmm("s", *stack, 0, 299792458 / f) for f in spectrum.frequency_hz]
    np.testing.assert_allclose(spectrum.reflectance, [each["R"] for each in expected], atol=1e-9)
    np.testing.assert_allclose(spectrum.transmittance, [each["T"] for each in expected], atol=1e-9)


def test_the_layer_table_has_that_mode_as_masses_and_springs():
    tables = studied(STEEL, "symmetric", side="lower", cells=100, depth=0.05)
    layers, row = tables["parts"], tables["summary"].iloc[0]
    h, rho, c = (
        np.repeat(layers[k].to_numpy(), 50) for k in ("thickness_m", "density_kg_m3", "speed_m_s")
    )
    spring, mass = rho * c**2 / (h / 50), np.convolve(rho * h / 50, [0.5, 0.5], "valid")
    matrix = (spring[1:] + spring[:-1]) / mass, -spring[1:-1] / np.sqrt(mass[1:] * mass[:-1])
    hertz = np.sqrt(eigh_tridiagonal(*matrix, True, "i", (90, 105))) / (2 * np.pi)
    assert np.abs(hertz / row.frequency_full_wave_hz - 1).min() < 2e-5


def test_the_rainbow_peak_moves_along_with_the_frequency():
    rainbow = studied(BRAGG, "monotonic", "linear", cells=200)["rainbow"]
    peaks = rainbow.loc[rainbow.groupby("frequency_hz").response.idxmax()].position_m
    assert np.all(np.diff(peaks.iloc[40:130:5]) > 0)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"depth": 0.2}, "of the gap's width"),
        ({"cells": 4, "depth": 0.3}, "cells wide"),
        ({"cells": 20, "depth": 1e-4}, "reaches an end"),
    ],
)
def test_warnings(changes, message):
    assert (
        message
        in studied(BRAGG, "symmetric", band=[5e14, 5.001e14], **changes)["summary"].warnings[0]
    )
