"""Averages that a source weights, in every form that users give one."""

import math

import numpy as np
import pandas as pd
import pytest
from scipy.integrate import simpson

from gradedmeta import Device, InputError, design_device, rank_devices
from materials import BEAM, DUCT, EXAMPLES, SYSTEMS, keys

BAND, HERTZ = (350, 650), np.linspace(300, 700, 9)
POWER = np.array([1, 4, 2, 0.5, 8, 3, 1, 6, 2])
SIZE = {"cells": 6, "depth": 0.3, "side": "lower"}
DEVICE = Device(DUCT, "monotonic", "linear", **SIZE)


def absorption(source, device=DEVICE, band=BAND):
    return device.measures(band, "absorption", source=source)["absorption"]


def by_simpson(power, device=DEVICE, band=BAND):
    hertz = np.linspace(*band, 60_001)
    return simpson(power(hertz) * device.spectrum(hertz)["absorptance"]) / simpson(power(hertz))


def saved(tmp_path, header, *columns, form="{},{}"):
    rows = [form.format(*row) for row in zip(*columns, strict=True)]
    (tmp_path / "s.csv").write_text("\n".join([header, *rows]))
    return tmp_path / "s.csv"


@pytest.mark.parametrize("row", pd.read_csv(SYSTEMS / "sources.csv").to_dict("records"))
def test_the_harvester_under_each_motion(row):
    size = {key: row[key] for key in SIZE}
    device = Device(SYSTEMS / f"{row['material']}.yaml", "monotonic", row["gradient"], **size)
    found = device.measures((row["low_hz"], row["high_hz"]), source=row["source"])
    assert found["harvest"] == pytest.approx(row["harvest"], 2e-5)


def test_a_rough_table_and_a_narrow_peak_are_integrated_whole():
    hertz = np.linspace(350, 650, 3001)
    noise = np.random.default_rng(0).exponential(size=hertz.size) ** 3
    assert absorption((hertz, noise)) == pytest.approx(
        by_simpson(lambda f: np.interp(f, hertz, noise)), 1e-7
    )
    at_peak = DEVICE.spectrum(433.3)["absorptance"][0]
    assert absorption("exp(-((f - 433.3)/0.01)^2)") == pytest.approx(at_peak, 1e-5)
    assert absorption(lambda f: f > 512.3) == pytest.approx(
        absorption(None, band=(512.3, 650)), 1e-6
    )
    assert absorption(lambda f: math.sqrt(f)) == pytest.approx(by_simpson(np.sqrt), 1e-7)
    assert absorption("flat") == pytest.approx(absorption(None), 1e-12) == absorption("7")


def test_a_sharp_resonance_takes_the_power_at_its_own_frequency():
    mirror = Device(
        keys(DUCT, quality=None), "monotonic", "cubic", cells=12, depth=0.1, side="lower"
    )
    halves = [mirror.measures(each, "blocking")["blocking"] for each in [(440, 490), (490, 540)]]
    found = mirror.measures((440, 540), "blocking", source=lambda f: 1 + 2 * (f > 490))
    assert found["blocking"] == pytest.approx((halves[0] + 3 * halves[1]) / 4, 2e-6)


@pytest.mark.parametrize(
    ("header", "hertz", "values", "form"),
    [
        ("frequency_hz,power", HERTZ, POWER, "{},{}"),
        (
            "Fan, run 3\nFrequency [kHz];PSD (Pa²/Hz);Phase",
            HERTZ[::-1] / 1e3,
            POWER[::-1],
            "{};{};3",
        ),
        ("level_db\tf", 10 * np.log10(POWER) - 40, HERTZ, "{}\t{}"),
        ("Freq,SPL\nHz,dB", HERTZ, 10 * np.log10(POWER) + 70, "{},{}"),
        ("# All levels in dB\n# Hz level", HERTZ, 10 * np.log10(POWER), "{} {}"),
        ("frequency,level", HERTZ, 10 * np.log10(POWER), "{} Hz,{} dB"),
    ],
)
def test_a_table_however_it_is_saved(tmp_path, header, hertz, values, form):
    path = saved(tmp_path, header, hertz, values, form=form)
    assert absorption(path) == pytest.approx(absorption((HERTZ, POWER)), 1e-12)


def test_band_levels_are_spread_over_their_bands(tmp_path):
    thirds = np.array([315, 400, 500, 630, 800])
    white = saved(tmp_path, "frequency,band level (dB)", thirds, np.arange(5))
    assert absorption(white) == pytest.approx(absorption(None), 1e-9)
    with pytest.raises(InputError, match=r"standard bands.*ambiguous"):
        absorption(saved(tmp_path, "frequency,level (dB)", thirds, np.arange(5)))


def test_a_measured_acceleration_is_turned_into_power():
    beam, band = Device(BEAM, "monotonic", "linear", **SIZE), (140, 260)
    table = pd.DataFrame({"f": [100, 300], "acceleration PSD (g^2/Hz)": [2, 2]})
    assert absorption(table, beam, band) == pytest.approx(absorption("f^-1.5", beam, band), 1e-12)


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("f - 400", "is negative at 350"),
        ("0*f", "zero throughout"),
        ("sqrt(400 - f)", "no finite number"),
        ("1/abs(f - 500.1)", "too rough near 500.1|no finite"),
        ("x^2", "cannot use 'x'.*may use f"),
        ("velocity", "only for waves on a beam"),
        ("pink", "unknown source"),
        ("missing.csv", "missing.csv"),
        (lambda f: f[:3], "one real number for each"),
        (lambda f: 1 / 0, "raised ZeroDivisionError"),
        (3.0, "not float"),
        ((HERTZ[2:], POWER[2:]), "does not cover the band"),
        (pd.DataFrame({"f": HERTZ, "amplitude": POWER}), "'amplitude' is ambiguous"),
        (pd.DataFrame({"f": HERTZ, "value": POWER}), "'value' is ambiguous"),
        (pd.DataFrame({"f": HERTZ, "power": POWER, "dB": POWER}), "not clear which"),
        (pd.DataFrame({"f": HERTZ, "power": POWER - 1}), "row 4: the power is negative"),
        (pd.DataFrame({"f": [300, 300, 700], "power": 1}), "rows 1 and 2 have the same"),
        (pd.DataFrame({"time": HERTZ, "power": POWER}), "no column holds frequencies"),
    ],
)
def test_a_bad_source_gets_one_error(source, message):
    with pytest.raises(InputError, match=message):
        absorption(source)


def test_a_table_with_no_header_is_ambiguous(tmp_path):
    with pytest.raises(InputError, match="with no header"):
        absorption(saved(tmp_path, "", HERTZ, POWER))


def test_rankings_and_designs_follow_the_source():
    asked = {"band": BAND, "metric": "absorption", "source": "f^-8", **SIZE}
    ranked = rank_devices(DUCT, "monotonic", **asked).set_index("gradient")["absorption"]
    assert ranked["linear"] == pytest.approx(absorption("f^-8"), 1e-6)
    best, flat = design_device(DUCT, **asked), design_device(DUCT, **asked | {"source": None})
    assert best.value == pytest.approx(best.device.measures()["absorption"], 1e-6)
    assert best.value > max(ranked.max(), absorption("f^-8", flat.device)) + 0.01


def test_the_command_takes_a_measured_source_to_the_tunings(command, tmp_path):
    material = "--material examples/piezo_harvester.yaml --band 100Hz 160Hz --metric harvest"
    source = ["--source", EXAMPLES / "pump_vibration.csv"]
    status, out, _ = command(f"device {material} --cells 16 --method law --output p.csv", *source)
    assert status == 0 and "weighted by" in out and "The law promised" in out
    _, again, _ = command(f"solve {material} --parts p.csv --csv", *source)
    assert float(again.splitlines()[1].split(",")[4]) == pytest.approx(float(out.split()[4]), 1e-5)
    assert command(f"solve {material} --parts p.csv --source s.csv --output s.csv")[0] == 2
