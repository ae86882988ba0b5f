"""The beam with piezoelectric cantilevers, against Rayleigh–Ritz, measurements and references."""

import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from gradedmeta import Device, InputError, design_device, edges
from gradedmeta._devices.solving import observe
from gradedmeta._kinds.harvester.ritz import by_ritz
from gradedmeta._materials.material import read_material
from gradedmeta._replication.studies.bimorphs import bimorph_rows
from materials import EXAMPLES, SYSTEMS, keys

HARVESTER = SYSTEMS / "harvester.yaml"


def changed(piezo=None, without=(), **cantilever):
    found = keys(HARVESTER)
    found["cantilever"] |= cantilever
    own = found["cantilever"]["piezo"] | (piezo or {})
    found["cantilever"]["piezo"] = {key: own[key] for key in own if key not in without}
    return found


@pytest.mark.parametrize("seed", range(8))
def test_a_cantilever_agrees_with_rayleigh_ritz_up_to_its_fourth_mode(seed):
    random = np.random.default_rng(seed)
    tip_mass, load = seed % 2 * 10 ** random.uniform(-5, -2), 10 ** random.uniform(1, 7)
    kind = read_material(
        changed(tip_mass=tip_mass, load=load, quality=random.uniform(5, 500))
    ).kind()
    omega = 2 * np.pi * 10 ** random.uniform(1, 4.3, 6)
    (seen,) = observe(kind, kind.cell, omega)
    motion = kind.motion(omega, kind.cell)
    at_clamp = np.abs(kind.drives(seen.waves) * motion.detuning)[0] ** 2
    incident = 69e9 * 0.02 * 0.002**3 / 12 * kind.wavenumber(omega) ** 3 * omega
    ritz = pd.DataFrame(
        [by_ritz(kind.bimorph, each, kind.length, tip_mass, load) for each in omega]
    )
    np.testing.assert_allclose(seen.response[0], at_clamp * ritz["bend"].abs() ** 2, 1e-8)
    np.testing.assert_allclose(seen.harvested[0], at_clamp * ritz["harvested"] / incident, 1e-8)
    np.testing.assert_allclose(seen.by_sink["heat"][0], at_clamp * ritz["heat"] / incident, 1e-6)


def test_the_measured_bimorphs():
    rows = pd.DataFrame(bimorph_rows())
    is_power = rows["unit"] == "mW"
    assert rows["ours"][~is_power].round(1).tolist() == [45.7, 48.1, 502.6, 524.4]
    assert rows["ours"][is_power].round(1).tolist() == [23.7, 24.0]


@pytest.mark.parametrize("tip_mass", [0, 3e-4])
def test_no_wave_passes_in_any_gap_and_one_does_between_them(tip_mass):
    material = changed(tip_mass=tip_mass, load=0, quality=None)
    with pytest.warns(UserWarning, match="too thick|clamp"):
        ends = edges(material, 5)["frequency_hz"].to_numpy()
        row = Device.from_parts(material, pd.DataFrame({"resonator": range(1500)}))
        inside = ends[:-1, None] + np.diff(ends)[:, None] * np.linspace(0.05, 0.95, 9)
        passed = row.spectrum(inside.ravel())["transmittance"].to_numpy().reshape(inside.shape)
    assert passed[::2].max() < 1e-3 and passed[1::2].min() > 1e-3


@pytest.mark.parametrize(
    "load", ["40 kΩ", "40k", "40K", "40 kOhm", "0.04 MΩ", "40 kilohms", "4e4 Ω"]
)
def test_a_load_as_people_type_it(load):
    assert read_material(changed(load=load)).kind().load == 40e3
    assert Device.from_parts(HARVESTER, pd.DataFrame({"load": [load]})).parts["load_ohm"][0] == 40e3


@pytest.mark.parametrize(
    "piezo",
    [
        {"d31": f"{-16.6 / 60.6e-3} pm/V", "permittivity": "25.55 nF/m"},
        {"d31": f"{16.6 / 60.6e-3} pC/N", "relative_permittivity": 25.55e-9 / 8.8541878188e-12},
        {"e31": "-16.6 C/m²", "free_relative_permittivity": 30.097194719e-9 / 8.8541878188e-12},
    ],
)
def test_the_constants_of_a_data_sheet(piezo):
    material = read_material(changed(piezo, without={"e31", "permittivity"} - set(piezo)))
    for each in (material, read_material(material.portable())):
        section = each.kind().bimorph
        assert (abs(section.e31), section.permittivity) == pytest.approx((16.6, 25.55e-9), 1e-9)


@pytest.mark.parametrize(
    ("material", "message"),
    [
        (changed(load=-5), "cantilever.load: -5 is out of range"),
        (changed(load="1 mohm"), "cantilever.load: cannot read"),
        (changed({"e31": -166}), "cantilever.piezo: the coupling is too strong"),
        (changed({"d31": -2e-10}), "give one of e31, d31"),
        (changed({"d31": -190}, ["e31"]), "d31: -190 is out of range.*in m/V"),
        (keys(HARVESTER) | {"substrate": "rigid"}, "not with 'cantilever'"),
        ({k.replace("lever", "lver"): v for k, v in keys(HARVESTER).items()}, "cantilever"),
    ],
)
def test_bad_keys_get_one_error(material, message):
    with pytest.raises(InputError, match=message):
        read_material(material)


@pytest.mark.parametrize(
    ("material", "message"),
    [(changed(length=3e-3), "too thick for Euler"), (changed(width=0.03), "do not fit side by")],
)
def test_warnings_of_range(material, message):
    with pytest.warns(UserWarning, match=message):
        Device(material, "monotonic", "linear", cells=4, depth=0.1).spectrum(500)


def test_a_shorted_harvester_only_heats_and_an_undamped_one_only_harvests():
    size = {"cells": 4, "depth": 0.1, "side": "lower"}
    shorted = Device(changed(load=0), "monotonic", "linear", **size).response(500)
    assert shorted["absorbed"].min() > 0 and not shorted["harvested"].any()
    found = Device(changed(quality=None), "monotonic", "linear", **size).measures()
    assert found["harvest"] == pytest.approx(found["absorption"], 1e-12)
    with pytest.raises(InputError, match="have no load"):
        design_device(changed(load=0), metric="harvest", **size)


def test_the_best_load_of_a_weak_harvester_matches_its_capacitance():
    """With a weak coupling the resistor takes most at 1/ωC."""
    vary = {"load": ("1k", "1M")}
    best = design_device(
        changed({"e31": -0.1}), cells=1, metric="harvest", band=(500, 505), vary=vary
    )
    capacitance = 25.55e-9 * 0.0064 * 0.02453 / (2 * 0.265e-3)
    assert best.device.parts["load_ohm"][0] * 2 * np.pi * 502.5 * capacitance == pytest.approx(
        1, 1e-2
    )


def test_the_example_is_inside_its_range(recwarn):
    Device(EXAMPLES / "piezo_harvester.yaml", "monotonic", "cubic", cells=8, depth=0.2).measures()
    assert not recwarn.list


def test_a_low_resolution_is_not_blamed_on_a_lack_of_resonators(command):
    Path("parts.csv").write_text("length_m\n0.04\n0.04\n0.04\n")
    line = "solve --parts parts.csv --band 100 160 --metric resolution --material"
    status, out, _ = command(line, EXAMPLES / "piezo_harvester.yaml")
    assert status == 0 and "Not even two bands" in out and "without resonators" not in out


@pytest.mark.parametrize(
    ("modulus", "e31", "clamped", "d31", "free"),
    [(61e9, -5.35, 827, -171e-12, 1700), (60.6e9, -6.5, 1470, -274e-12, 3400)],
    ids=["PZT-5A", "PZT-5H"],
)
def test_tabulated_constants_get_a_warning_and_a_thin_beams_do_not(
    modulus, e31, clamped, d31, free
):
    def section(**piezo):
        piezo |= {"youngs_modulus": modulus, "density": 7750}
        return read_material(changed(piezo, {"e31", "permittivity"} - set(piezo))).kind().bimorph

    with pytest.warns(UserWarning, match="not the tabulated.*d31 and free_relative_permittivity"):
        section(e31=e31, relative_permittivity=clamped)
    with warnings.catch_warnings(action="error"):
        right = section(d31=d31, free_relative_permittivity=free)
        assert section(e31=right.e31, permittivity=right.permittivity) == right


def test_the_example_has_a_clamped_permittivity_of_1500():
    section = read_material(EXAMPLES / "piezo_harvester.yaml").kind().bimorph
    assert section.permittivity / 8.8541878188e-12 == pytest.approx(1500, rel=1e-8)
