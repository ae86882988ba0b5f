"""Complex coefficients, third-octave bands, and a measurement laid over our spectrum."""

import io
import re

import numpy as np
import pandas as pd
import pytest
import tmm

from gradedmeta import Device
from materials import BEAM, DUCT, EXAMPLES, LIGHT, REFERENCE, keys

PARTS = pd.DataFrame({"frequency": [620, 500, 400]})
DEVICE = Device.from_parts(DUCT, PARTS)
HERTZ = np.arange(300, 751, 1.5)


@pytest.fixture
def solve(command, tmp_path):
    PARTS.to_csv(tmp_path / "p.csv", index=False)
    return lambda more: command(f"solve --parts p.csv --band 350 700 {more} --material", DUCT)


def test_the_reference_coefficients():
    table = pd.read_csv(REFERENCE / "scattering.csv")
    device = Device(DUCT, "monotonic", "linear", cells=5, depth=0.2, side="lower")
    found = device.scattering(table["frequency_hz"])
    for column, letter in {"reflection": "r", "transmission": "t"}.items():
        expected = table[f"{letter}_real"] + 1j * table[f"{letter}_imag"]
        np.testing.assert_allclose(found[column], expected, atol=1e-9)


AIR = {"speed": 343.2, "density": 1.204}
EMPTY = {
    "duct": keys(DUCT, volume=1e-20) | {"duct": {"area": 1e-3, "speed": 343.2}, "period": 0.1},
    "layers": {"layers": [AIR | {"thickness": 0.1}] * 2},
    "crystal": {"cylinders": {"radius": 1e-4, "pitch": 0.1}, "period": 0.1, "surroundings": AIR},
    "pipe": {"channel": {"diameter": 0.1}, "period": 0.1}
    | {part: {"diameter": 1e-3, "length": 1e-3} for part in ("neck", "cavity")},
}


@pytest.mark.parametrize("name", EMPTY)
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_air_before_a_wall_is_a_spring_that_echoes_after_its_round_trip(name):
    counter = {"layers": "layer", "crystal": "row"}.get(name, "resonator")
    device = Device.from_parts(EMPTY[name] | {"substrate": "rigid"}, pd.DataFrame({counter: [1]}))
    (found,) = device.scattering(300).itertuples()
    error = 0.02 if name == "pipe" else 1e-4  # its wall has loss
    assert found.impedance == pytest.approx(1j / np.tan(2 * np.pi * 300 * 0.1 / 343.2), error)
    assert found.group_delay_s == pytest.approx(0.2 / 343.2, error) and found.transmission == 0


def test_light_against_tmm():
    layers = [{"thickness": 80e-9, "index": "2.1+0.1j"}, {"thickness": 110e-9, "index": 1.4}]
    material = {"layers": layers, "surroundings": {"index": 1}, "substrate": {"index": "1.5+0.3j"}}
    (found,) = (
        Device.from_parts(material, pd.DataFrame({"layer": [1, 2]}))
        .scattering(LIGHT / 550e-9)
        .itertuples()
    )
    theirs = tmm.coh_tmm("s", [1, 2.1 + 0.1j, 1.4, 1.5 + 0.3j], [np.inf, 80, 110, np.inf], 0, 550)
    assert found.reflection == pytest.approx(theirs["r"], 1e-12) and not hasattr(found, "impedance")
    assert found.transmission == pytest.approx(theirs["t"] * np.sqrt(1.5), 1e-12)
    assert "impedance" not in Device.from_parts(BEAM, PARTS).scattering(200)


def test_the_files_columns(solve, tmp_path):
    assert solve("--scattering s.csv")[0] == 0
    table = pd.read_csv(tmp_path / "s.csv")
    expected = DEVICE.scattering(table["frequency_hz"])
    for name in ("reflection", "transmission", "impedance"):
        np.testing.assert_allclose(
            table[f"{name}_real"] + 1j * table[f"{name}_imag"], expected[name], 1e-10
        )


def test_thirds_are_named_by_their_nominal_centres_and_averaged_between_exact_edges(solve):
    table = pd.read_csv(io.StringIO(solve("--thirds --csv")[1]))
    assert table["centre_hz"].tolist() == [400, 500, 630]
    dense = DEVICE.spectrum(np.linspace(10**2.75, 10**2.85, 20_001)).mean()
    for share in ("reflectance", "transmittance", "absorptance"):
        assert table[share][2] == pytest.approx(dense[share], abs=1e-4)
    assert re.search(rf"630 +{table['absorptance'][2]:.4f}", solve("--thirds")[1])
    assert "holds no centre" in solve("--thirds --band 410 490")[2]


@pytest.mark.parametrize(
    ("header", "row", "scale"),
    [
        ("frequency_hz,absorption", "{},{:.4f}", 1),
        (
            "Tube 2, 21 °C\n\nFreq [Hz];Reflection coefficient;Absorption coefficient [%]",
            "{};0,3;{:.2f}",
            100,
        ),
        ("f\tRe(Z)\talpha\talpha std\nHz\t-\t-\t-", "{}\t2\t{:.4f}\t0.01", 1),
        ("Frequency (Hz),α", "{},{:.2f}%", 100),
        ("", "{} {:.4f}", 1),
    ],
)
def test_a_shifted_noisy_measurement_however_it_is_saved(solve, tmp_path, header, row, scale):
    noise = np.random.default_rng(0).normal(0, 0.01, HERTZ.size)
    values = DEVICE.spectrum(HERTZ / 0.97)["absorptance"] + noise - 0.02
    rows = "\n".join(row.format(f, scale * value) for f, value in zip(HERTZ, values, strict=True))
    (tmp_path / "m.csv").write_text(f"{header}\n{rows.replace('.', ',') if ';' in row else rows}")
    status, out, _ = solve("--measured m.csv")
    inside = (HERTZ >= 350) & (HERTZ <= 700)
    expected = (values - DEVICE.spectrum(HERTZ)["absorptance"])[inside].mean()
    assert status == 0 and float(re.search(r"difference of (\S+),", out)[1]) == pytest.approx(
        expected, abs=1e-4
    )
    shifts = [float(each) for each in re.findall(r"Hz +([-+][\d.]+)%", out)]
    assert shifts == pytest.approx([-3] * 3, abs=0.21)


def test_a_measurement_in_thirds_is_held_against_band_averages(solve, tmp_path):
    thirds = pd.read_csv(io.StringIO(solve("--thirds --csv")[1]))
    table = pd.DataFrame({"Band (Hz)": thirds["centre_hz"], "alpha": thirds["absorptance"] + 0.05})
    table.to_csv(tmp_path / "m.csv", index=False)
    status, out, _ = solve("--measured m.csv --plot m.png")
    assert status == 0 and "difference of +0.0500, and of 0.0500 in size, over 3 bands" in out


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("f,reflection\n400,0.1\n500,0.2", "is no absorption"),
        ("f,alpha 1,alpha 2\n400,0.1,0.2\n500,0.2,0.3", "not clear which"),
        ("f,alpha\n0.4,0.1\n0.5,0.2", "outside the band"),
        ("f,alpha\n400,0.1\n450,0.3\n510,7", "row 4: an absorption of 7"),
    ],
)
def test_a_bad_measurement_is_refused_before_any_work(solve, tmp_path, text, message):
    (tmp_path / "m.csv").write_text(text)
    status, _, err = solve("--measured m.csv --output o.csv")
    assert status == 2 and message in err and not (tmp_path / "o.csv").exists()


def test_the_example_files_say_that_they_are_simulated():
    for name in ("panel_measured.csv", "pump_vibration.csv"):
        assert "Simulated" in (EXAMPLES / name).read_text().splitlines()[0]
