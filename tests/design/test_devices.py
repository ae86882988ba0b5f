import numpy as np
import pandas as pd
import pytest
import tmm
from scipy.linalg import eigh_tridiagonal

from gradedmeta._base.errors import InputError
from gradedmeta._devices.device import device_of
from gradedmeta._devices.study import study
from gradedmeta._files.frames import to_frame
from gradedmeta._materials.material import read_material
from gradedmeta._workflow.paths import ROOT
from profiles import formula

BRAGG, STEEL = (read_material(ROOT / f"examples/{n}.yaml") for n in ("bragg_mirror", "steel_epoxy"))


def studied(material, family, gradient="quadratic", side="upper", cells=200, depth=0.01, e=0.0):
    device = device_of(material, 1, side, cells, depth)
    tables = study(material, device, [formula(gradient, family)], [], e)
    return {name: to_frame(table) for name, table in tables.items()}


@pytest.mark.parametrize("material", [BRAGG, STEEL])
@pytest.mark.parametrize("side", ["lower", "upper"])
@pytest.mark.parametrize(("family", "e"), [("symmetric", 0), ("monotonic", 0.3)])
def test_the_full_wave_bears_out_the_prediction(material, side, family, e):
    row = studied(material, family, side=side, cells=400, depth=0.004, e=e)["summary"].iloc[0]
    assert row.fwhm_full_wave_m == pytest.approx(row.fwhm_m, rel=0.01)
    assert row.frequency_full_wave_hz == pytest.approx(row.frequency_hz, rel=1e-5)
    assert pd.isna(row.warnings)


def test_the_layer_table_has_that_spectrum_in_tmm():
    tables = studied(BRAGG, "monotonic", cells=60, depth=0.02)
    layers, spectrum = tables["layers"], tables["spectrum"].iloc[::16]
    stack = [1, *layers["index"], 1], [np.inf, *layers.thickness_m, np.inf]
    expected = [tmm.coh_tmm("s", *stack, 0, 299792458 / f) for f in spectrum.frequency_hz]
    np.testing.assert_allclose(spectrum.reflectance, [each["R"] for each in expected], atol=1e-9)
    np.testing.assert_allclose(spectrum.transmittance, [each["T"] for each in expected], atol=1e-9)


def test_the_layer_table_has_that_mode_as_masses_and_springs():
    tables = studied(STEEL, "symmetric", side="lower", cells=100, depth=0.05)
    layers, row = tables["layers"], tables["summary"].iloc[0]
    h, rho, c = (
        np.repeat(layers[k].to_numpy(), 50) for k in ("thickness_m", "density_kg_m3", "speed_m_s")
    )
    spring, mass = rho * c**2 / (h / 50), np.convolve(rho * h / 50, [0.5, 0.5], "valid")
    matrix = (spring[1:] + spring[:-1]) / mass, -spring[1:-1] / np.sqrt(mass[1:] * mass[:-1])
    hertz = np.sqrt(eigh_tridiagonal(*matrix, True, "i", (90, 105))) / (2 * np.pi)
    assert np.abs(hertz / row.frequency_full_wave_hz - 1).min() < 2e-5


def test_the_rainbow_peak_moves_along_with_the_frequency():
    rainbow = studied(BRAGG, "monotonic", "linear")["rainbow"]
    peaks = rainbow.loc[rainbow.groupby("frequency_hz").amplitude.idxmax()].position_m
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
    assert message in studied(BRAGG, "symmetric", **changes)["summary"].warnings[0]


@pytest.mark.parametrize(
    ("shape", "message"),
    [
        ((2, "upper", 100, 0.01), "closed"),
        ((1, "upper", 10**9, 0.01), "cells must be from"),
        ((1, "upper", 100, -0.1), "depth must be from"),
        ((1, "upper", 50_000, 0.5), "T/alpha"),
    ],
)
def test_refusals(shape, message):
    with pytest.raises(InputError, match=message):
        device_of(BRAGG, *shape)
