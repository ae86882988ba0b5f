"""The resonant law, the water-filled design, the other end, and the ceilings from causality."""

import io
import re

import numpy as np
import pandas as pd
import pytest

from gradedmeta import Device, InputError, design_device, rank_devices
from gradedmeta._devices.law import by_law
from gradedmeta._materials.material import read_material
from materials import CRYSTAL, DUCT, EXAMPLES, REFERENCE, SYSTEMS, keys

WEAK = REFERENCE / "weak_duct.yaml"
SIZE = {"cells": 20, "depth": 0.3, "side": "lower"}


@pytest.mark.parametrize("row", pd.read_csv(REFERENCE / "sources.csv").to_dict("records"))
def test_the_reference_values(row):
    material, asked = REFERENCE / f"{row['material']}.yaml", {"source": row["source"]}
    asked["band"] = row["low_hz"], row["high_hz"]
    if row["gradient"] == "filled":
        device = design_device(
            material, cells=20, metric="absorption", method="law", **asked
        ).device
    else:
        device = Device(material, "monotonic", row["gradient"], **SIZE)
    over = device._over(**asked)
    found = [
        each.measures(metrics="absorption", **asked).item() for each in (device, device.reversed())
    ]
    found.append(by_law(over.kind, over.parts, over.band).absorption)
    assert found == pytest.approx([row["absorption"], row["reversed"], row["law"]], abs=1e-6)
    if row["material"] == "weak_duct":
        assert device.ceiling(**asked) == pytest.approx(row["ceiling"], abs=1e-6)


@pytest.mark.parametrize(
    "material",
    [
        keys(WEAK, quality=300, volume=2e-7),
        keys(REFERENCE / "weak_beam.yaml", quality=300, mass=2e-6),
        SYSTEMS / "harvester_heavy.yaml",
    ],
)
def test_a_lone_resonator_passes_its_lorentzian(material):
    kind = read_material(material).kind()
    tuning, kappa, gamma, load_share = (np.ravel(each)[0] for each in kind.lorentzians(kind.cell))
    device, detuning = Device._made(kind, kind.cell), kappa * np.array([-1, 0, 1])
    expected = 2 * gamma * kappa / (detuning**2 + (kappa + gamma) ** 2)
    response = device.response(tuning + detuning)
    np.testing.assert_allclose(response["absorbed"][1], expected[1], 0.02)
    np.testing.assert_allclose(response["absorbed"].mean(), expected.mean(), 0.02)
    assert response.get("harvested", [0, 0])[1] == pytest.approx(load_share * expected[1], 0.02)


def test_a_ranking_shows_the_law_and_warns_outside_its_range():
    asked = {"band": (350, 650), "metric": "absorption"}
    table = rank_devices(WEAK, "monotonic", **asked, **SIZE)
    assert (table["law_absorption"] - table["absorption"]).abs().max() < 0.04
    assert not table["note"].str.contains("Warning").any()
    rising = rank_devices(WEAK, "monotonic", **asked, **SIZE | {"side": "upper"})
    assert rising["note"].str.contains("Warning: the law is out of its range").all()
    with pytest.warns(UserWarning, match="the law is out of its range"):
        design_device(keys(WEAK, volume=4e-5, quality=200), cells=6, method="law", **asked)
    assert "law_absorption" not in rank_devices(CRYSTAL, "monotonic", cells=4, depth=0.1)


def test_the_law_holds_in_a_wide_round_pipe_and_is_refused_in_a_panel():
    pipe = keys(EXAMPLES / "round_pipe.yaml") | {"channel": {"diameter": 0.1}}
    best = design_device(pipe, cells=20, metric="absorption", band=(420, 560), method="law")
    assert best._found.law.absorption == pytest.approx(best.value, abs=0.04)
    tunings = best.device.parts["frequency_hz"]
    assert tunings.is_monotonic_decreasing and 420 < tunings.min() < tunings.max() < 560
    with pytest.raises(InputError, match="the method law needs resonators along"):
        design_device(
            EXAMPLES / "slit_panel.yaml",
            cells=4,
            metric="absorption",
            band=(300, 900),
            method="law",
        )


def test_the_laws_design_is_near_the_searched_one_and_starts_it():
    asked = {"cells": 12, "metric": "absorption", "band": (350, 650), "source": "f^3"}
    filled = design_device(WEAK, method="law", **asked)
    searched = design_device(WEAK, depth=0.3, side="lower", **asked)
    assert 0.98 * searched.value < filled.value <= searched.value < searched.device.ceiling()
    assert "the law" in searched.starts["start"].tolist() and filled.starts.empty
    assert filled.profile is None and "by the law" in repr(filled) and filled.plot().lines


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"metric": "focus"}, "the law designs for absorption or harvest"),
        ({"band": None}, "give one"),
        ({"band": (1, 2)}, "no tuning within 32 times"),
        ({"vary": {"volume": (1e-6, 2e-6)}}, "takes no vary"),
        ({"method": "guess"}, "must be search or law"),
    ],
)
def test_what_the_law_cannot_design_is_refused(changes, message):
    asked = {"cells": 4, "metric": "absorption", "band": (350, 650), "method": "law"}
    with pytest.raises(InputError, match=message):
        design_device(WEAK, **asked | changes)


def test_an_open_duct_spends_exactly_its_causal_budget():
    device = Device(DUCT, "monotonic", "cubic", cells=5, depth=0.3)
    omega = 2 * np.pi * np.geomspace(1e-2, 1e7, 400_001)
    passed = device._kind.powers(omega, device._parts)[1]
    spent = np.trapezoid(-np.log(passed) * 2 * np.pi / omega, np.log(omega))
    assert spent == pytest.approx(device._kind.causal_budget(device._parts), 1e-3)


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("seed", range(12))
def test_no_design_passes_the_ceiling(seed):
    random = np.random.default_rng(seed)
    low, source = random.uniform(150, 500), f"f^{random.uniform(-4, 4):.2f}"
    band = low, low * random.uniform(1.05, 3)
    if seed % 4 < 2:
        material = keys(WEAK, volume=10 ** random.uniform(-7, -5))
        material |= {"substrate": "rigid", "period": 1e-3} if seed % 2 else {}
        vary = {"frequency": band, "quality": (1, 200)}
    elif seed % 4 == 2:
        material, vary = (
            EXAMPLES / "slit_panel.yaml",
            {"neck_length": (1e-3, 0.04), "channel_width": (1e-3, 0.02)},
        )
    else:
        material = keys(EXAMPLES / "round_pipe.yaml") | {"substrate": "rigid"}
        vary = {"neck_diameter": (1e-3, 0.02)}
    best = design_device(
        material, cells=1 + seed % 3, metric="absorption", band=band, vary=vary, source=source
    )
    assert 0 < best.value <= best.device.ceiling() <= 1


def test_a_device_with_no_sum_rule_has_no_ceiling():
    with pytest.raises(InputError, match="has no ceiling"):
        Device(EXAMPLES / "round_pipe.yaml", "monotonic", "linear", cells=4, depth=0.1).ceiling(
            (300, 400)
        )


def test_a_rainbow_blocks_alike_from_both_ends_but_absorbs_from_one(command):
    device, names = Device(DUCT, "monotonic", "linear", **SIZE), ["absorption", "blocking"]
    usual, turned = device.measures(metrics=names), device.reversed().measures(metrics=names)
    assert turned["blocking"] == pytest.approx(usual["blocking"], 1e-6)
    assert turned["absorption"] < 0.5 * usual["absorption"]
    graded = "--family monotonic --gradient linear --cells 20 --depth 0.3 --side lower"
    status, out, _ = command(f"device {graded} --reverse --output turned.csv --material", DUCT)
    assert (
        status == 0
        and f"{usual['absorption']:#.6g}" in out
        and f"{turned['absorption']:#.6g}" in out
    )
    asked = "solve --parts turned.csv --band 350 650 --csv"
    back = pd.read_csv(io.StringIO(command(f"{asked} --reverse --material", DUCT)[1]))
    assert back["absorption"][0] == pytest.approx(device.measures((350, 650))["absorption"], 1e-6)


def test_measures_are_chosen_by_name():
    device = Device(DUCT, "monotonic", "linear", **SIZE)
    assert list(device.measures(metrics=["Blocking", "focus"]).index) == ["blocking", "focus"]
    for metrics, message in [
        (["harvest"], "no load"),
        (["loc"], "a metric must be"),
        ([], "empty"),
    ]:
        with pytest.raises(InputError, match=message):
            device.measures(metrics=metrics)


@pytest.mark.parametrize(
    "how",
    [
        "--cells 4-12 --method law --target 0.6",
        "--cells 4-12 --method law --target 60% --part-error 1%",
        "--cells 4 --optimise --depth 20% --side lower",
        "--cells 2 --optimise --vary frequency 250Hz 550Hz",
        "--cells 6 --family monotonic --depth 0.2 --side lower --metric absorption",
    ],
)
def test_a_reversed_device_is_printed_as_it_is_written(command, recwarn, how):
    line = f"device {how} --band 300Hz 500Hz --reverse --output turned.csv --material"
    status, out, _ = command(line, EXAMPLES / "helmholtz_duct.yaml")
    written = Device.from_parts(EXAMPLES / "helmholtz_duct.yaml", "turned.csv")
    turned, usual = (d.measures((300, 500))["absorption"] for d in (written, written.reversed()))
    above, below = out.split("All above is with")
    assert status == 0 and f"have absorption {turned:#.6g}" in above and "reach 0.6" not in above
    assert f"{usual:#.6g}" in below and "chosen for the usual end" in below
    if "--target" in how:
        assert turned < 0.6 <= usual and "reach 0.6 from the usual end" in below
        said = re.search(r"absorption (\S+) and miss the target of 0.6", str(recwarn[-1].message))
        assert float(said[1]) == pytest.approx(turned, abs=0.005 if "error" in how else 5e-5)


def test_the_fewest_cells_are_not_claimed_below_the_range(command):
    line = "device --band 300Hz 500Hz --method law --target 0.6 --material"
    said = [command(line, DUCT, "--cells", cells)[1] for cells in ("1-30", "30")]
    assert ["Fewer were not tried" in each for each in said] == [False, True]


def test_a_target_in_per_cent_is_the_same_target():
    asked = {"cells": (1, 30), "metric": "absorption", "band": (300, 500), "method": "law"}
    plain, typed = (design_device(DUCT, target=each, **asked) for each in (0.7, "70 %"))
    assert typed.value == plain.value >= 0.7
