"""Designs in which columns of the parts are free between bounds."""

import io

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from scipy.optimize import minimize

from gradedmeta import Device, InputError, design_device
from materials import BEAM, BRAGG, COATING, CRYSTAL, DUCT, LIGHT, keys

CLOSED = keys(DUCT) | {"substrate": "rigid"}


def test_one_resonator_is_designed_for_critical_coupling():
    """It absorbs everything where its admittance, with the stub's behind it, is the duct's own."""
    vary = {"frequency": (400, "0.6 kHz"), "quality": (2, 50)}
    best = design_device(CLOSED, cells=1, metric="absorption", band=(499.99, 500.01), vary=vary)
    k = 2 * np.pi * 500 / 343
    detuning = -1j * k * 1e-5 / 9e-4 / (1 + 1j * np.tan(k * 0.015))
    ratio = np.sqrt(1 - detuning.real)
    found = best.device.parts.iloc[0]
    assert [found.frequency_hz, found.quality] == pytest.approx(
        [500 / ratio, -ratio / detuning.imag], 1e-3
    )
    assert best.value == pytest.approx(1, abs=1e-6) and best.profile is None


def test_a_design_is_as_good_as_a_search_without_derivatives():
    band, bounds = (170, 230), {"stiffness": (800, 3000), "mass": ("0.5 g", "1.5 g")}
    best = design_device(BEAM, cells=2, metric="focus", band=band, vary=bounds)

    def loss(x):
        parts = pd.DataFrame({"stiffness (kN/m)": x[:2], "mass (g)": x[2:]})
        return -Device.from_parts(BEAM, parts).measures(band)["focus"]

    limits = [(0.8, 3)] * 2 + [(0.5, 1.5)] * 2
    plain = minimize(loss, [2, 1.5, 1.2, 1.2], bounds=limits, method="L-BFGS-B")
    assert best.value >= -plain.fun - 1e-6
    parts = best.device.parts
    assert parts.stiffness_n_m.between(800, 3000).all() and parts.mass_kg.between(5e-4, 15e-4).all()
    assert Device.from_parts(BEAM, parts).measures(band)["focus"] == pytest.approx(best.value, 1e-9)
    assert [line.get_label() for line in best.plot().lines] == ["stiffness", "mass"]
    plt.close("all")


def test_a_lossless_material_can_be_designed_a_loss():
    band, vary = (
        LIGHT / np.array([601e-9, 600e-9]),
        {"extinction": (0, 2), "thickness": (1e-9, 2e-7)},
    )
    best = design_device(BRAGG, cells=2, metric="absorption", band=band, vary=vary)
    assert best.value > 0.95 and best.device.parts.extinction.max() <= 2


@pytest.mark.parametrize(
    ("material", "band", "vary"),
    [
        (DUCT, (450, 550), {"position": (0, "40 cm")}),
        (CRYSTAL, (3000, 3300), {"position": ("15 mm", "60 mm")}),
    ],
)
def test_parts_that_move_keep_their_order_and_their_distance(material, band, vary):
    best = design_device(material, cells=3, metric="enhancement", band=band, vary=vary)
    again = Device.from_parts(material, best.device.parts)  # which refuses any overlap
    assert again.measures(band)["enhancement"] == pytest.approx(best.value, 1e-9)
    assert np.diff(best.device.parts.position_m).min() >= 0.03 / 4
    assert best.value >= best.starts.value.max() * (1 - 1e-3)


def test_a_dashpot_may_shrink_to_nothing():
    asked = {"cells": 2, "metric": "focus", "band": (180, 220)}
    from_zero, from_little = (
        design_device(BEAM, vary={"damping": (low, 1)}, **asked) for low in (0, 1e-12)
    )
    assert from_zero.value == pytest.approx(from_little.value, 1e-5)


def test_a_layer_that_becomes_another_medium_takes_its_name():
    asked = {"cells": 2, "metric": "resolution", "band": ("500nm", "600nm")}
    parts = design_device(BRAGG, vary={"index": (1.46, 1.46)}, **asked).device.parts
    assert list(Device.from_parts(BRAGG, parts).parts.material) == ["SiO2"] * 4


def test_a_design_leaves_room_for_its_errors():
    asked = {"cells": 2, "metric": "resolution", "band": (2000, 2500), "part_error": "1%"}
    best = design_device(CRYSTAL, vary={"cell_length": ("10mm", "22mm")}, **asked)
    assert 0.94 * best.device.parts.cell_length_m.mean() > 1.02 * 0.02


def test_a_design_for_errors_is_judged_on_new_builds():
    asked = {
        "cells": 2,
        "metric": "absorption",
        "band": (480, 520),
        "vary": {"frequency": (400, 600)},
    }
    nominal, robust = design_device(DUCT, **asked), design_device(DUCT, **asked, part_error="3%")
    assert robust.value < robust.device.measures()["absorption"] <= nominal.value + 1e-6
    assert robust.value == pytest.approx(robust.starts.value.max(), rel=0.05)


def test_the_command_gives_the_calls_design(command):
    line = "device --cells 2 --band 450Hz 550Hz --optimise --vary volume 1ml 30ml --vary frequency"
    status, printed, _ = command(f"{line} 400 600 --csv --plot d.svg --material", DUCT)
    vary = {"volume": (1e-6, 3e-5), "frequency": (400, 600)}
    best = design_device(DUCT, cells=2, metric="absorption", band=(450, 550), vary=vary)
    assert status == 0
    pd.testing.assert_frame_equal(pd.read_csv(io.StringIO(printed)), best.device.parts)
    assert f"{best.value:#.6g}" in command(f"{line} 400 600 --material", DUCT)[1].splitlines()[0]


@pytest.mark.parametrize(
    ("material", "changes", "cause"),
    [
        (DUCT, {"vary": {"thickness": (1, 2)}}, "'thickness'.*unknown.*frequency"),
        (BRAGG, {"vary": {"start": (0, 1)}}, "follows from"),
        (DUCT, {"vary": {"frequency": (600, 400)}}, "lower bound first"),
        (DUCT, {"vary": {"frequency": ("1 mm", 400)}}, "'1 mm'.*Hz"),
        (DUCT, {"vary": {"volume": (-1, 1)}}, "out of range"),
        (DUCT, {"vary": {"volume": 1}}, "pair"),
        (DUCT, {"vary": {}}, "dict"),
        (BEAM, {"vary": {"frequency": (100, 300), "stiffness": (500, 5e3)}}, "follows from"),
        (COATING, {"vary": {"index": (1, 2)}, "band": ("500nm", "600nm")}, "optical data"),
        (CRYSTAL, {"vary": {"cell_length": ("5 mm", "15 mm")}}, "can fit.*overlap"),
        (CRYSTAL, {"vary": {"radius": (5e-3, 1e-2)}, "metric": "focus"}, "no loss"),
        (DUCT, {"metric": "loc"}, "use design"),
        (DUCT, {"band": None}, "give a band"),
        (DUCT, {"cells": 0}, "cells must be from 1"),
        (DUCT, {"cells": 5000}, "unknowns"),
        (DUCT, {"part_error": "0.1 mm"}, "is a length.*tuning"),
        (DUCT, {"vary": None}, "depth.*vary"),
    ],
)
def test_refusals(material, changes, cause):
    band = ("500nm", "600nm") if material is BRAGG else (300, 500)
    asked = {"cells": 3, "metric": "enhancement", "band": band, "vary": {"frequency": (300, 500)}}
    with pytest.raises(InputError, match=cause):
        design_device(material, **asked | changes)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--vary volume 1ml 2ml", "--optimise"),
        ("--optimise --vary volume 1ml --csv", "its bounds"),
        ("--optimise --vary volume 1ml 2ml --vary volume 1ml 3ml", "twice"),
        ("--optimise --vary volume 1ml 2ml --gradient cubic", "no grading"),
        ("--optimise --vary volume 1ml 2ml --drawing a.dxf", "slit panel"),
        ("--optimise", "--depth"),
    ],
)
def test_the_command_refuses_in_one_line(command, options, cause):
    status, printed, error = command(f"device --cells 3 --band 300 500 {options} --material", DUCT)
    assert (status, printed, error.count("\n")) == (2, "", 1) and cause in error
