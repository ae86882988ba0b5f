"""What the command and the calls choose, print, write and refuse."""

import io

import matplotlib.pyplot as plt
import pandas as pd
import pytest

import gradedmeta
from gradedmeta import InputError
from gradedmeta._materials.material import read_material
from materials import BEAM, BRAGG, COATING, CRYSTAL, DUCT, EXAMPLES, LIGHT, keys

SILVER = {
    "layers": [
        {"thickness": "15 nm", "index": "main/Ag/Johnson"},
        {"thickness": "120 nm", "index": 1.5},
    ],
    "surroundings": {"index": 1},
}


def test_the_model_chooses_where_it_applies_and_the_full_wave_elsewhere():
    shallow, deep = (
        gradedmeta.rank_devices(BRAGG, "monotonic", cells=n, depth=d, band=(5e14, 5.001e14))
        for n, d in [(100, 0.02), (20, 0.3)]
    )
    assert set(shallow.ranked_by) == {"model"} and shallow.model_loc.is_monotonic_decreasing
    assert set(deep.ranked_by) == {"loc"} and deep["loc"].dropna().is_monotonic_decreasing
    lacking = deep[deep["loc"].isna()]
    assert list(lacking.index) == list(deep.index[-len(lacking) :]) != list(deep.index)
    assert lacking.note.str.contains("half its height").all()


def test_without_a_t_there_is_a_full_wave_and_no_prediction():
    metal = gradedmeta.rank_devices(
        SILVER, "monotonic", cells=5, depth=0.1, band=("450 nm", "0.6um")
    )
    beam = gradedmeta.rank_devices(BEAM, "monotonic", cells=10, depth=0.1, side="upper")
    for found in (metal, beam):
        assert found.model_loc.isna().all() and (found.absorption > 0).all()
    with pytest.raises(InputError, match=r"metal.*give a band"):
        gradedmeta.rank_devices(SILVER, "monotonic", cells=5, depth=0.1)


def test_a_default_band_that_is_empty_or_cut_is_not_silent():
    tuned_to_bragg, size = keys(DUCT, frequency=343 / 0.06), {"cells": 6, "depth": 0.3}
    with pytest.raises(InputError, match="give a band"):
        gradedmeta.rank_devices(tuned_to_bragg, "symmetric", **size, gap=2, side="lower")
    with pytest.warns(UserWarning, match="band is cut to .* 8.574"):
        gradedmeta.rank_devices(CRYSTAL, "monotonic", **size, gap=2, side="lower", gradients="x")


def test_the_command_writes_what_the_calls_give(command):
    line = "device --family monotonic --cells 4 --depth 0.2 --band 450nm 700nm --spectrum s.csv"
    status, printed, warned = command(f"{line} --metric enhancement --csv --material", COATING)
    assert (status, warned) == (0, "")
    size = {"cells": 4, "depth": 0.2}
    band = LIGHT / 700e-9, LIGHT / 450e-9
    best = gradedmeta.rank_devices(
        COATING, "monotonic", **size, metric="enhancement", band=band
    ).gradient[0]
    device = gradedmeta.Device(COATING, "monotonic", best, **size)
    pd.testing.assert_frame_equal(pd.read_csv(io.StringIO(printed)), device.parts)
    spectrum = pd.read_csv("s.csv")
    assert list(spectrum.frequency_hz.iloc[[0, -1]]) == pytest.approx(band)
    pd.testing.assert_frame_equal(spectrum, device.spectrum(spectrum.frequency_hz), atol=1e-12)


@pytest.mark.parametrize(
    ("name", "options", "said"),
    [
        ("oxide_coating", "--family monotonic", [" nm)", "Data: main/Ta2O5/Gao"]),
        ("sonic_crystal", "--family symmetric", ["with Q = ", "rows"]),
        (
            "resonator_beam",
            "--side lower --optimise",
            ["Gain over the best named", "starts disagree", "N/m"],
        ),
        (
            "helmholtz_duct",
            "--family monotonic --side lower --part-error 1%",
            ["The lead ", "9 samples of 10"],
        ),
    ],
)
def test_each_kind_is_described_and_drawn(command, tmp_path, name, options, said):
    material = EXAMPLES / f"{name}.yaml"
    status, printed, _ = command(
        f"device --cells 4 --depth 0.2 --plot d.svg {options} --material", material
    )
    assert status == 0 and all(words in printed for words in said), printed
    assert "absorptance" in (tmp_path / "d.svg").read_text()
    assert command("edges --gaps 2 --plot e.svg --material", material)[0] == 0


def test_results_draw_themselves():
    best = gradedmeta.design_device(DUCT, cells=5, depth=0.2, side="lower", metric="absorption")
    figure, (left, right) = plt.subplots(1, 2)
    assert best.plot(left) is left and best.device.plot(right) is right
    assert [line.get_label() for line in right.lines] == [
        "reflectance",
        "transmittance",
        "absorptance",
    ]
    assert len(best.device.plot().figure.axes) > 4 and len(figure.axes) == 2
    plt.close("all")


@pytest.mark.parametrize(
    ("material", "changes", "message"),
    [
        (BRAGG, {"gap": 2}, "closed"),
        (BRAGG, {"cells": 10**9}, "cells must be from"),
        (BRAGG, {"cells": 10.5}, "whole number"),
        (BRAGG, {"depth": -0.1}, "depth must be from"),
        (BRAGG, {"side": "top"}, "lower or upper"),
        (BRAGG, {"metric": "absorption"}, "no loss"),
        (BRAGG, {"metric": "ipr"}, "the metric must be"),
        (BRAGG, {"part_error": 0.3}, "would vanish"),
        (BRAGG, {"part_error": -1}, "part error"),
        (BRAGG, {"part_error": 0.01, "cells": 3000}, "at most 4,000 parts"),
        (BRAGG, {"band": 5e14}, "a pair"),
        (
            COATING,
            {"band": ("100 nm", "500 nm")},
            "100.00 nm is outside the data of 'main/TiO2/Sarkar'",
        ),
        (CRYSTAL, {"band": (4000, 9000)}, "order"),
        (CRYSTAL, {"depth": 0.5}, "overlap"),
        (CRYSTAL, {"cells": 5000}, "the limit for this material is 2,000"),
        (keys(DUCT), {"gap": 2, "side": "lower"}, "does not move this edge"),
        (CRYSTAL, {"gap": 4}, "below speed . pitch"),
    ],
)
def test_refusals(command, material, changes, message):
    options = {"cells": 10, "depth": 0.1} | changes
    with pytest.raises(InputError, match=message):
        gradedmeta.rank_devices(material, "monotonic", **options)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("", "give --family"),
        ("--family symmetric --optimise", "monotonic family"),
        ("--optimise --metric loc", "use design"),
        ("--family monotonic --metric loc --depth 1e-5", "no gradient has a loc"),
        ("--family monotonic --spectrum a.csv --output a.csv", "already uses"),
    ],
)
def test_the_command_refuses_in_one_line(command, options, message):
    status, printed, error = command(f"device --cells 6 --depth 0.1 {options} --material", BRAGG)
    assert (status, printed, error.count("\n")) == (2, "", 1) and message in error


def test_a_round_duct_is_drawn_as_wide_as_it_is():
    kind = read_material(keys(DUCT) | {"duct": {"diameter": "50 mm", "speed": 343}}).kind()
    assert kind.outlines(kind.cell)[0].height == 0.05


def test_other_gradients_are_solved_only_where_that_is_cheap(command, monkeypatch):
    line = "device --family monotonic --side lower --cells 8 --depth 0.2 --gradient linear"
    cheap = command(f"{line} --output cheap.csv --material", DUCT)[1]
    monkeypatch.setattr("gradedmeta._devices.ranking._RIVAL_WORK", 100)
    status, dear, _ = command(f"{line} --output dear.csv --part-error 1% --material", DUCT)
    assert "cubic" in cheap and "left out" not in cheap
    assert status == 0 and "cubic" not in dear and "left out" in dear and "best" not in dear
    pd.testing.assert_frame_equal(pd.read_csv("cheap.csv"), pd.read_csv("dear.csv"))
    by_loc = command(f"{line} --metric loc --cells 30 --material", BRAGG)[1]
    assert "cubic" in by_loc and "No band averages: they would take long" in by_loc
