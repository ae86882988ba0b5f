"""The worst frequency, designs for it, and the fewest cells that reach a target."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from gradedmeta import Device, InputError, design_device, rank_devices
from gradedmeta._materials.material import KINDS, read_material
from materials import DUCT, EXAMPLES, keys

PANEL = EXAMPLES / "slit_panel.yaml"
LOSSY = [s for kind in KINDS.values() for s in kind.specimens if read_material(s.keys).kind().lossy]
NECKS = "--vary neck_length 1mm 40mm --vary channel_width 2mm 25mm"


def scanned(device, band):
    """The least absorptance, from ever finer scans around the lowest sample."""
    for _ in range(3):
        found = device.spectrum(np.linspace(*band, 601))
        lowest = found["absorptance"].idxmin()
        band = found["frequency_hz"][[max(lowest - 1, 0), min(lowest + 1, 600)]]
    return found["absorptance"].min()


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("specimen", LOSSY, ids=lambda each: each.name)
def test_the_worst_is_the_true_least_for_every_lossy_kind(specimen):
    device = Device(specimen.keys, "monotonic", "linear", cells=4, depth=0.1, side="lower")
    band = np.interp([0.35, 0.6], [0, 1], specimen.band)
    assert device.measures(band, "worst").item() == pytest.approx(scanned(device, band), abs=1e-6)


def test_a_narrow_dip_between_two_resonators_is_found_whatever_the_source():
    tunings = pd.DataFrame({"frequency": np.delete(np.linspace(520, 480, 41), 17)})
    device = Device.from_parts(keys(DUCT, quality=2000, volume=1e-7), tunings)
    found = device.measures((485, 515), "worst", source="f^9").item()
    assert found == pytest.approx(scanned(device, (502, 504)), abs=1e-6)
    assert found < 0.5 * device.measures((485, 515))["absorption"]


def test_a_design_for_the_worst_beats_the_others_and_levels_its_dips():
    asked = {"cells": 6, "depth": 0.3, "side": "lower", "band": (420, 580)}
    best = design_device(DUCT, metric="worst", **asked)
    for_mean = design_device(DUCT, metric="absorption", **asked).device.measures(metrics="worst")
    ranked = rank_devices(DUCT, "monotonic", metric="worst", **asked)
    assert best.value > max(ranked["worst"][0], for_mean.item()) + 0.01
    values = best.device.spectrum(np.linspace(420, 580, 2001))["absorptance"].to_numpy()
    is_dip = np.diff(np.sign(np.diff(values, prepend=2, append=2))) > 0
    assert np.sum(values[is_dip] < best.value + 1e-3) >= 4


def test_errors_in_the_parts_are_designed_for():
    asked = {"cells": 3, "metric": "worst", "band": (460, 540), "vary": {"frequency": (400, 600)}}
    robust, nominal = design_device(DUCT, part_error="2%", **asked), design_device(DUCT, **asked)
    assert robust.device.measures(metrics="worst").item() < nominal.value
    unprepared = replace(nominal._found, part_error=robust._found.part_error).sampled()
    assert robust.value > unprepared.values["parts"]


@pytest.mark.parametrize(("metric", "method"), [("worst", "search"), ("absorption", "law")])
@pytest.mark.filterwarnings("ignore:the law is out")
def test_a_target_takes_the_fewest_cells(metric, method):
    asked = {"metric": metric, "band": (450, 550), "method": method}
    asked |= {"vary": {"frequency": (400, 600)}} if method == "search" else {}
    best = design_device(DUCT, cells=(1, 12), target=0.7, **asked)
    cells = len(best.device.parts)
    assert design_device(DUCT, cells=cells - 1, **asked).value < 0.7 <= best.value and cells > 2


def test_what_causality_forbids_is_refused_with_the_least_thickness():
    asked = {
        "band": (400, 1200),
        "vary": {"cavity_length": (1e-3, 0.099), "channel_width": (1e-3, 0.099)},
    }
    least = -np.log(0.1) * (1 / 400 - 1 / 1200) * 343.2 / (4 * np.pi**2 * 1.4)
    with pytest.raises(InputError, match=f"causality forbids.*at least {1e3 * least:.1f} mm"):
        design_device(PANEL, cells=(1, 1), metric="worst", target=0.9, **asked)
    with pytest.raises(InputError, match="causality forbids absorption"):
        design_device(PANEL, cells=1, metric="absorption", target=0.9, **asked)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--cells 2-4", "needs --optimise and a --target"),
        ("--cells 4-2 --target 0.5", "a pair .fewest, most."),
        ("--cells few", "a whole number, or a range"),
        ("--cells 2-4 --target 90", "below 1, as in 0.9"),
        ("--cells 2-4 --target 0.5 --metric focus --check", "only for absorption or worst"),
    ],
)
def test_a_bad_target_gets_one_error(command, options, message):
    status, _, err = command(
        f"device --band 600 700 --optimise {NECKS} {options} --material", PANEL
    )
    assert status == 2 and re.search(message, err)


def test_a_miss_keeps_the_best_design_and_fails(command, tmp_path):
    asked = f"device --band 500 800 --optimise --metric worst {NECKS} --cells 1-2 --target 0.8"
    status, out, err = command(f"{asked} --output p.csv --material", PANEL)
    assert status == 1 and "None reaches 0.8" in out and "no design reaches worst 0.8" in err
    assert len(pd.read_csv(tmp_path / "p.csv")) == 2
    with pytest.warns(UserWarning, match="no design reaches"):
        design_device(
            DUCT,
            cells=1,
            metric="worst",
            target=0.4,
            band=(450, 550),
            vary={"frequency": (400, 600)},
        )


def test_the_elements_have_the_last_word(command, monkeypatch):
    vary = "--vary cavity_length 1mm 50mm"
    asked = f"device --band 600 640 --optimise --metric worst {vary} --cells 1-3 --target 0.5"
    assert "that reach 0.5: 1 cell," in command(f"{asked} --material", PANEL)[1]

    def by_elements(kind, parts, hertz, progress):
        return np.full(hertz.size, 0.6 if len(parts) == 1 else 0.4), np.zeros(hertz.size)

    monkeypatch.setattr(type(read_material(PANEL).kind()), "by_elements", by_elements)
    assert "that reach 0.5: 2 cells," in command(f"{asked} --check --material", PANEL)[1]
